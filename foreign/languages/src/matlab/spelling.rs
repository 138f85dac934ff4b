//! How a call is written in MATLAB.

use crate::language::{Argument, Habits, Prelude, Spelling, Type};

pub(super) struct Octave;

impl Spelling for Octave {
    fn habits(&self) -> Habits {
        Habits { first_index: 1, comment: "[%#].*", ..Habits::default() }
    }

    fn element(&self, array: &str, k: usize) -> String {
        format!("{array}({})", k + 1)
    }

    /// A matrix comes of adding a row to a column, and so of states in the wrong direction.
    fn element_or(&self, array: &str, _: &Type, k: usize, filler: f64) -> String {
        let values = format!("{array}(:) * (numel({array}) == length({array}))");
        self.element(&format!("[{values}; repmat({filler:e}, 16, 1)]"), k)
    }

    fn flattened(&self, table: &str) -> String {
        format!("{table}(:)")
    }

    fn table(
        &self,
        _: &Argument,
        name: &str,
        shape: &[usize],
        values: &[String],
        to: &mut Prelude,
    ) {
        let rows = if shape.len() == 2 { shape[0] } else { 1 };
        to.assign(name, &format!("reshape([{}], {rows}, [])", values.join(", ")));
    }

    fn transposed(&self, array: &str) -> String {
        format!("{array}.'")
    }

    fn receive(&self, places: &[String], call: &str) -> String {
        match places {
            [] => call.to_owned(),
            [place] => format!("{place} = {call}"),
            _ => format!("[{}] = {call}", places.join(", ")),
        }
    }
}
