//! Cases from the rows of a CSV, TSV or space-aligned table.

use super::ReadError;
use super::contents::{CaseFile, momentum, state_fault};
use super::header::{GRAVITY, Header, NAME, Quantity, slot};
use super::number::Marks;
use super::rows::{for_each_row, letters};
use crate::Case;
use dambreak_core::{Problem, State};
use std::collections::HashMap;

const MAX_ROWS: usize = 4_000_000;

/// Reads [decoded](super::decode) text as a table of cases.
///
/// # Errors
/// Anything invalid or ambiguous, with its line and column.
pub fn from_table(text: &str) -> Result<CaseFile, ReadError> {
    let header = Header::find(text)?;
    let (mut cases, mut lines, mut marks) = (Vec::new(), Vec::new(), Marks::default());
    for_each_row(text, &header.layout, |line, cells| {
        if cases.len() == MAX_ROWS {
            return Err(ReadError::at(
                line,
                1,
                format!("a table may have at most {MAX_ROWS} cases"),
            ));
        }
        let case = Row { header: &header, line, cells, marks: &mut marks }.case(cases.len() + 1)?;
        let label = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&"");
        if is_statistic(label, &case, &cases) {
            return Err(ReadError::at(
                line,
                1,
                format!("`{label}` is a statistic of the rows above, and no case: delete the row"),
            ));
        }
        cases.push(case);
        lines.push(line);
        Ok(())
    })?;

    if let Some(((line, column, text), why)) = marks.doubt(header.layout.delimiter) {
        return Err(ReadError::at(line, column, format!("`{text}` {why}")));
    }
    if cases.is_empty() {
        return Err(ReadError::at(header.layout.line, 1, "there are no cases under the header"));
    }
    if let Some(column) = header.columns[NAME] {
        let mut seen = HashMap::with_capacity(cases.len());
        for (case, &line) in cases.iter().zip(&lines) {
            if let Some(first) = seen.insert(&case.name, line) {
                let message = format!("the name `{}` is already used on line {first}", case.name);
                return Err(ReadError::at(line, column + 1, message));
            }
        }
    }
    let unused = |(column, heading): &(usize, &String)| {
        !heading.is_empty() && !header.columns.contains(&Some(*column))
    };
    let ignored = header
        .layout
        .headings
        .iter()
        .enumerate()
        .filter(unused)
        .map(|(_, heading)| heading.clone());
    Ok(CaseFile {
        channels: Vec::new(),
        cases,
        ignored: ignored.collect(),
        guessed_encoding: false,
    })
}

/// Whether `case` is the mean, or an extreme, of those `above`. Its label is not enough: `max` may name a case.
fn is_statistic(label: &str, case: &Case, above: &[Case]) -> bool {
    if above.len() < 2 || !label.starts_with(['a', 'A', 'm', 'M']) {
        return false;
    }
    let word = letters(label);
    let agrees = |depth: fn(&Case) -> f64| {
        let depths = above.iter().map(depth);
        let statistic = match word.as_str() {
            "average" | "avg" | "mean" | "mittelwert" | "moyenne" => {
                depths.sum::<f64>() / above.len() as f64
            }
            "max" | "maximum" => depths.fold(0.0, f64::max),
            "min" | "minimum" => depths.fold(f64::MAX, f64::min),
            _ => return false,
        };
        (depth(case) - statistic).abs() <= 5e-3 * statistic
    };
    agrees(|case| case.problem.left.h) && agrees(|case| case.problem.right.h)
}

struct Row<'a> {
    header: &'a Header,
    line: usize,
    cells: &'a [&'a str],
    marks: &'a mut Marks,
}

impl Row<'_> {
    fn fail(&self, slot: usize, message: &str) -> ReadError {
        let column = self.header.columns[slot].unwrap_or(0);
        ReadError::at(
            self.line,
            column + 1,
            format!("{}: {message}", self.header.layout.headings[column]),
        )
    }

    fn cell(&self, slot: usize) -> Option<(usize, &str)> {
        let column = self.header.columns[slot]?;
        self.cells.get(column).filter(|cell| !cell.is_empty()).map(|cell| (column, *cell))
    }

    fn number(&mut self, slot: usize) -> Result<Option<f64>, ReadError> {
        let Some((column, _)) = self.cell(slot) else { return Ok(None) };
        let read = self.marks.read(self.cells[column], self.line, column + 1);
        read.map(Some).map_err(|message| self.fail(slot, &message))
    }

    fn state(&mut self, side: usize) -> Result<State, ReadError> {
        let [h, u, hu, v, hv, bed] =
            [Quantity::H, Quantity::U, Quantity::Hu, Quantity::V, Quantity::Hv, Quantity::Bed]
                .map(|q| slot(side, q));
        let depth = self.number(h)?.ok_or_else(|| self.fail(h, "the depth is empty"))?;
        let moving =
            if self.cell(hu).is_some() || self.header.columns[u].is_none() { hu } else { u };
        if self.cell(moving).is_none() && depth > 0.0 {
            return Err(self.fail(moving, "the cell is empty; write 0 for water at rest"));
        }
        let mut carried = |velocity: usize, given: usize| {
            momentum(depth, self.number(velocity)?, self.number(given)?).ok_or_else(|| {
                self.fail(
                    given,
                    "this disagrees with the depth times the velocity; keep one of the two columns",
                )
            })
        };
        let state = State::conserved([depth, carried(u, hu)?, carried(v, hv)?]);
        let state = state.with_bed(self.number(bed)?.unwrap_or(0.0));
        match state_fault(state, side == 0) {
            Some((message, depth_at_fault)) => {
                Err(self.fail(if depth_at_fault { h } else { moving }, &message))
            }
            None => Ok(state),
        }
    }

    fn case(mut self, number: usize) -> Result<Case, ReadError> {
        let expected = self.header.layout.headings.len();
        let last_used = self.header.columns.iter().flatten().max().map_or(0, |column| column + 1);
        let needed = if self.header.layout.delimiter == b' ' { expected } else { last_used };
        if self.cells.len() < needed
            || self.cells.iter().skip(expected).any(|cell| !cell.is_empty())
        {
            let (found, column) = (self.cells.len(), self.cells.len().min(expected) + 1);
            let message = format!(
                "the row has {found} cells and the header has {expected}; is a cell missing, or does one hold the delimiter?"
            );
            return Err(ReadError::at(self.line, column, message));
        }
        let problem =
            Problem::new(self.state(0)?, self.state(1)?, self.number(GRAVITY)?.unwrap_or(9.81));
        problem.validate().map_err(|invalid| self.fail(GRAVITY, &invalid.to_string()))?;
        let name =
            self.cell(NAME).map_or_else(|| format!("case-{number}"), |(_, name)| name.to_owned());
        Ok(Case::new(name, problem))
    }
}
