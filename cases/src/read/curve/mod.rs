//! A file of points along a channel, as spreadsheets, surveys and programs save them.

mod columns;
mod heading;
mod layout;
mod stated;

use super::number::Marks;
use super::rows::for_each_row;
use super::{MAX_TOML_BYTES, ReadError, read_text};
use crate::Curve;
use columns::Choice;
use heading::{FOOT, METRE, Unit};
use layout::Table;
pub(super) use stated::{Curved, File};
use std::path::Path;

/// What grids and surveys write where they have no value.
const NO_DATA: [f64; 4] = [-9999.0, -99999.0, -32767.0, -32768.0];

/// `points` as a curve, or the first that is wrong and why.
pub(super) fn checked(points: Vec<[f64; 2]>) -> Result<Curve, (usize, String)> {
    for (index, &[x, y]) in points.iter().enumerate() {
        let before = index.checked_sub(1).map_or(x, |earlier| points[earlier][0]);
        if !(x.abs() <= 1e30 && y.abs() <= 1e30) {
            return Err((
                index,
                "there is a gap: a number is not finite, or is beyond 1e30".to_owned(),
            ));
        } else if x < before {
            return Err((index, format!("x goes back from {before} to {x}")));
        }
    }
    Ok(Curve(points))
}

impl File {
    pub(super) fn named(file: &str) -> Self {
        Self { file: file.to_owned(), ..Self::default() }
    }

    /// Checks the keys, and gives the stated units of `x` and of the value.
    fn units(&self, curved: Curved) -> Result<[Option<Unit>; 2], ReadError> {
        let fail = |why: &str| Err(ReadError::new(why));
        if self.spacing.is_some_and(|spacing| !(1e-30..=1e30).contains(&spacing)) {
            return fail("`spacing` must be positive");
        } else if self.spacing.is_some() && self.x.is_some() {
            return fail("give `x` or `spacing`, and not both");
        } else if self.depth_below.is_some_and(|level| curved != Curved::Bed || !level.is_finite())
        {
            return fail("`depth_below` is a finite level, and is for a bed only");
        }
        let unit = |name: &Option<String>| {
            let unknown = |name| {
                ReadError::new(format!(
                    "there is no unit `{name}`; the units are {}",
                    Unit::names()
                ))
            };
            name.as_ref()
                .map(|name| Unit::named(&name.to_lowercase()).ok_or_else(|| unknown(name)))
                .transpose()
        };
        Ok([unit(&self.x_unit)?, unit(&self.unit)?])
    }

    /// Reads it from `folder`, for a channel with this `gravity`.
    pub(super) fn read(
        &self,
        folder: &Path,
        curved: Curved,
        gravity: f64,
    ) -> Result<Curve, ReadError> {
        let (path, units) = (folder.join(&self.file), self.units(curved)?);
        // The Earth's gravity in feet says that the channel is in feet.
        let usual = if (32.0..32.4).contains(&gravity) { FOOT } else { METRE };
        let text = read_text(&path, MAX_TOML_BYTES)?;
        self.points(&text, curved, usual, units).map_err(|error| error.in_file(&path))
    }

    fn points(
        &self,
        text: &str,
        curved: Curved,
        usual: Unit,
        units: [Option<Unit>; 2],
    ) -> Result<Curve, ReadError> {
        let table = Table::find(text, self.spacing.is_some())?;
        let reading = Choice { table: &table, file: self, curved, usual }.reading(units)?;
        let width = table.layout.headings.len().max(table.filled.last().map_or(0, |last| last + 1));
        let (mut marks, mut points, mut lines) = (Marks::default(), Vec::new(), Vec::new());
        for_each_row(text, &table.layout, |line, cells| {
            let is_short = table.layout.delimiter == b' ' && cells.len() < width && width > 2;
            if is_short || cells.iter().skip(width).any(|cell| !cell.is_empty()) {
                let why = format!("the row has {} cells and the others have {width}", cells.len());
                return Err(ReadError::at(line, cells.len().min(width) + 1, why));
            }
            let mut number = |column: usize| {
                let cell = cells
                    .get(column)
                    .filter(|cell| !cell.is_empty())
                    .ok_or("this cell is empty".to_owned());
                let number = cell.and_then(|cell| marks.read(cell, line, column + 1));
                number.map_err(|why| {
                    ReadError::at(line, column + 1, format!("there is a gap: {why}"))
                })
            };
            let even = points.len() as f64 * self.spacing.unwrap_or(0.0);
            let (x, value) = (reading.x.map_or(Ok(even), &mut number)?, number(reading.value)?);
            if NO_DATA.contains(&value) {
                return Err(ReadError::at(
                    line,
                    reading.value + 1,
                    format!("there is a gap: {value} stands for no data"),
                ));
            }
            let value = value * reading.factors[1];
            points.push([
                x * reading.factors[0],
                self.depth_below.map_or(value, |level| level - value),
            ]);
            lines.push(line);
            Ok(())
        })?;
        if let Some(((line, column, text), why)) = marks.doubt(table.layout.delimiter) {
            return Err(ReadError::at(line, column, format!("`{text}` {why}")));
        } else if points.len() < 2 {
            return Err(ReadError::new("it needs at least two points"));
        }
        // With no x, a row that is passed over would move all that follow.
        if let Some(pair) =
            lines.windows(2).find(|pair| reading.x.is_none() && pair[1] > pair[0] + 1)
        {
            return Err(ReadError::at(
                pair[0] + 1,
                1,
                "there is a gap: a row is empty, or is no number, among evenly spaced points",
            ));
        }
        checked(points)
            .map_err(|(index, why)| ReadError::at(lines[index], reading.x.unwrap_or(0) + 1, why))
    }
}
