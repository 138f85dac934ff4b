//! Cases from the rows of a CSV, TSV or space-aligned table.

use super::header::{self, GRAVITY, Header, MAX_LINE_BYTES, NAME, Quantity, slot};
use super::number::Marks;
use super::{CaseFile, ReadError, momentum, state_fault};
use crate::Case;
use dambreak_core::{Problem, State};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::SeekFrom;

const MAX_ROWS: usize = 4_000_000;

/// Reads [decoded](super::decode) text as a table of cases.
///
/// # Errors
/// Anything invalid or ambiguous, with its line and column.
pub fn from_table(text: &str) -> Result<CaseFile, ReadError> {
    let header = Header::find(text)?;
    let body = &text[header.end..];
    let body = if header.delimiter == b' ' {
        Cow::Owned(body.replace('\t', " "))
    } else {
        Cow::Borrowed(body)
    };
    let (mut cases, mut lines, mut marks) = (Vec::new(), Vec::new(), Marks::default());
    for_each_row(&body, &header, |line, cells| {
        if cases.len() == MAX_ROWS {
            return Err(ReadError::at(
                line,
                1,
                format!("a table may have at most {MAX_ROWS} cases"),
            ));
        }
        cases.push(Row { header: &header, line, cells, marks: &mut marks }.case(cases.len() + 1)?);
        lines.push(line);
        Ok(())
    })?;

    if let Some(((line, column, text), why)) = marks.doubt(header.delimiter) {
        return Err(ReadError::at(line, column, format!("`{text}` {why}")));
    }
    if cases.is_empty() {
        return Err(ReadError::at(header.line, 1, "there are no cases under the header"));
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
    let ignored =
        header.headings.iter().enumerate().filter(unused).map(|(_, heading)| heading.clone());
    Ok(CaseFile {
        channels: Vec::new(),
        cases,
        ignored: ignored.collect(),
        guessed_encoding: false,
    })
}

/// Calls `visit` with the line and cells of each row that is not blank, a comment or the header again.
fn for_each_row(
    body: &str,
    header: &Header,
    mut visit: impl FnMut(usize, &[&str]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (mut reader, mut record) =
        (header::reader(body, header.delimiter), csv::StringRecord::new());
    let (mut offset, mut line) = (0, header.line + 1);
    while let Some(first) = body[offset..].split_inclusive('\n').next() {
        let fail = |message: &str| ReadError::at(line, 1, message);
        if first.len() > MAX_LINE_BYTES {
            return Err(fail("the line is longer than the limit of 1 MiB"));
        }
        // Comments are skipped unparsed: a stray quote in one would swallow the rows below.
        let remark = header::comment(first);
        if remark.is_some_and(|rest| looks_like_numbered_row(rest, header)) {
            return Err(fail(
                "this may be a comment or a case: quote the name, or put a space after the mark",
            ));
        }
        if remark.is_some() || first.trim().is_empty() {
            (offset, line) = (offset + first.len(), line + 1);
            continue;
        }
        if reader.position().byte() != offset as u64 {
            let mut position = csv::Position::new();
            position.set_byte(offset as u64);
            reader
                .seek_raw(SeekFrom::Start(offset as u64), position)
                .map_err(|error| fail(&error.to_string()))?;
        }
        if !reader.read_record(&mut record).map_err(|error| fail(&error.to_string()))? {
            break;
        }
        let raw = &body[offset..reader.position().byte() as usize];
        if raw.len() > first.len()
            && (raw.matches('"').count() % 2 == 1 || raw.len() > MAX_LINE_BYTES)
        {
            return Err(fail("a quote is opened and never closed"));
        }
        let cells: Vec<&str> = header::cells(&record, header.delimiter).collect();
        let repeats_header = header.headings.iter().eq(cells.iter().take(header.headings.len()));
        let is_rule =
            raw.trim().len() > 3 && raw.chars().all(|c| "-=|+:".contains(c) || c.is_whitespace());
        let quoted_remark = cells.first().is_some_and(|cell| header::comment(cell).is_some());
        let blank = cells.iter().skip(usize::from(quoted_remark)).all(|cell| cell.is_empty());
        if !(repeats_header || is_rule || blank) {
            visit(line, &cells)?;
        }
        (offset, line) = (offset + raw.len(), line + raw.matches('\n').count());
    }
    Ok(())
}

/// Whether the text after a comment mark could be a row whose first cell is a name like `#1`.
fn looks_like_numbered_row(rest: &str, header: &Header) -> bool {
    let numeric_first = header.columns[..NAME].contains(&Some(0));
    !numeric_first
        && rest.starts_with(|c: char| c.is_ascii_digit())
        && rest.matches(char::from(header.delimiter)).count() + 1 >= header.headings.len()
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
        ReadError::at(self.line, column + 1, format!("{}: {message}", self.header.headings[column]))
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
        let expected = self.header.headings.len();
        let last_used = self.header.columns.iter().flatten().max().map_or(0, |column| column + 1);
        let needed = if self.header.delimiter == b' ' { expected } else { last_used };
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
