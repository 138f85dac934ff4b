//! Lays a problem out on a row of cells, for a routine that takes many cells or many edges.
//!
//! The problem is at the edge between the third and the fourth cell. Trials find the outputs that belong to it.

use super::names;
use super::parts::Part;
use super::states::turned;
use crate::language::Storage;

/// How many cells or edges a routine is told of.
pub(super) const COUNT: usize = 6;
/// The place of the problem's left cell, from 0.
pub(super) const LEFT: usize = 2;
/// What an array holds where the routine cannot see its length, and may reach into ghost cells.
const WITH_GHOSTS: usize = COUNT + 4;

/// What the cells away from the problem hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pattern {
    /// Each side runs on, but for still water of this depth at the ends, so that only one edge feels both.
    Apart(f64),
    /// Each side runs on.
    Level,
    /// The two sides take turns. A wrong index then finds the wrong state, and a limited slope is still zero.
    Alternating,
}

/// What an array over the cells holds.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cells {
    pub(super) quantities: Vec<&'static str>,
    /// The cell of its first element: 1 for the states on the right of edges.
    pub(super) first: usize,
}

impl Cells {
    /// Its extents, and its values with the first index running fastest. `number` spells a constant.
    pub(super) fn table(
        &self,
        part: &Part,
        by_cell: bool,
        pattern: Pattern,
        number: &dyn Fn(f64) -> String,
    ) -> (Vec<usize>, Vec<String>) {
        let is_bare = part.is_pointer
            || part.kind.array().is_some_and(|array| array.storage == Storage::Plain);
        // A grid in two dimensions repeats the row.
        let width = if self.quantities.len() == 1 && part.rank() == Some(2) {
            COUNT
        } else {
            self.quantities.len()
        };
        let cells = if is_bare && (width == 1 || !by_cell) { WITH_GHOSTS } else { COUNT };
        let value = |cell: usize, k: usize| {
            let (cell, quantity) = (cell + self.first, self.quantities[k % self.quantities.len()]);
            let is_left =
                if pattern == Pattern::Alternating { cell % 2 == LEFT % 2 } else { cell <= LEFT };
            match (pattern, quantity) {
                (Pattern::Apart(h), "h" | "eta") if !(1..COUNT - 1).contains(&cell) => number(h),
                (Pattern::Apart(_), _) if !(1..COUNT - 1).contains(&cell) => number(0.0),
                _ => format!("${quantity}_{}", if is_left { "l" } else { "r" }),
            }
        };
        let values = (0..cells * width).map(|k| {
            if by_cell { value(k % cells, k / cells) } else { value(k / width, k % width) }
        });
        let shape = if width == 1 {
            vec![cells]
        } else if by_cell {
            vec![cells, width]
        } else {
            vec![width, cells]
        };
        (shape, values.collect())
    }
}

/// Each way to find the cells among `parts`: the arrays, with the quantities in each.
pub(super) fn readings(parts: &[Part], lengths: &[usize]) -> Vec<Vec<(usize, Vec<&'static str>)>> {
    let is_array = |one: &Part| {
        one.may_be_array()
            && one.is_real()
            && !one.is_result
            && one.len().is_none()
            && !names::is_flux(&one.name)
    };
    let arrays = Vec::from_iter(parts.iter().enumerate().filter(|(_, one)| is_array(one)));
    let mut apart: Vec<(usize, Vec<&str>)> = Vec::new();
    for (k, quantity) in
        arrays.iter().filter_map(|&(k, one)| Some((k, names::quantity(&one.name)?)))
    {
        apart
            .extend(apart.iter().all(|(_, held)| held[0] != quantity).then(|| (k, vec![quantity])));
    }
    let has = |all: &[(usize, Vec<&str>)], quantities: [&str; 2]| {
        all.iter().any(|(_, held)| quantities.contains(&held[0]))
    };
    if has(&apart, ["h", "h"]) {
        if !has(&apart, ["u", "hu"]) {
            apart.iter_mut().for_each(|(_, held)| held[0] = turned(held[0]));
        }
        return Vec::from_iter(has(&apart, ["u", "hu"]).then_some(apart));
    }
    let is_state = |one: &Part| names::is_state(&one.name) || one.rank() == Some(2);
    let Some(&(k, state)) = arrays.iter().find(|(_, one)| is_state(one)) else { return Vec::new() };
    let declared =
        state.kind.array().and_then(|array| array.dimensions.iter().find_map(|one| one.extent));
    let lengths =
        declared.filter(|len| (2..=3).contains(len)).map_or(lengths.to_vec(), |len| vec![len]);
    apart.retain(|(other, held)| *other != k && held[0] == "b");
    let of = |&len: &usize| {
        [["h", "hu", "hv"], ["h", "u", "v"]]
            .map(|form| [vec![(k, form[..len].to_vec())], apart.clone()].concat())
    };
    lengths.iter().flat_map(of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::{Argument, Type};

    #[test]
    fn the_problem_is_at_the_same_edge_in_every_pattern() {
        let part = Part::whole(&Argument::new("q", Type::Undeclared), "q".into(), false);
        let row = |quantities: &[&'static str], first, pattern| {
            Cells { quantities: quantities.to_vec(), first }
                .table(&part, false, pattern, &|x| x.to_string())
                .1
                .concat()
        };
        assert_eq!(row(&["h"], 0, Pattern::Apart(40.0)), "40$h_l$h_l$h_r$h_r40");
        assert_eq!(row(&["h"], 1, Pattern::Alternating), "$h_r$h_l".repeat(3));
        assert_eq!(
            row(&["h", "u"], 0, Pattern::Level),
            "$h_l$u_l".repeat(3) + &"$h_r$u_r".repeat(3)
        );
    }
}
