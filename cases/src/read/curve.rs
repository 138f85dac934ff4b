//! A file of points: `x` and a value on each line, as spreadsheets and programs save them.

use super::number::Marks;
use super::{MAX_TOML_BYTES, ReadError, read_text};
use crate::Curve;
use std::path::Path;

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

pub(super) fn from_file(path: &Path) -> Result<Curve, ReadError> {
    from_text(&read_text(path, MAX_TOML_BYTES)?).map_err(|error| error.in_file(path))
}

fn from_text(text: &str) -> Result<Curve, ReadError> {
    let is_filled =
        |line: &str| line.contains(char::is_alphanumeric) && !line.trim_start().starts_with('#');
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines()).filter(|(_, line)| is_filled(line)).collect();
    let last = lines.last().map_or("", |(_, line)| line.trim());
    let delimiter =
        [b';', b'\t', b'|', b','].into_iter().find(|&mark| last.contains(char::from(mark)));
    let cells = |line: &str| -> Vec<String> {
        let cells: Vec<&str> = match delimiter {
            Some(mark) => line.split(char::from(mark)).collect(),
            None => line.split_whitespace().collect(),
        };
        cells.iter().map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
    };
    // Titles and headings come before the first line that starts with a number.
    let is_heading = |(_, line): &&(usize, &str)| {
        cells(line).iter().find(|cell| !cell.is_empty()).is_none_or(|first| {
            Marks::default().read(first, 0, 0).is_err()
                && first.starts_with(char::is_alphabetic)
                && !first.eq_ignore_ascii_case("nan")
        })
    };
    let is_x = |heading: &String| {
        heading.split([' ', '(', '[']).next().is_some_and(|word| word.eq_ignore_ascii_case("x"))
    };
    let headings = lines.iter().take_while(is_heading).last().map(|(_, line)| cells(line));
    let [x, value] =
        if headings.is_some_and(|cells| cells.get(1).is_some_and(is_x)) { [2, 1] } else { [1, 2] };
    let (mut marks, mut points, mut numbers) = (Marks::default(), Vec::new(), Vec::new());
    for &(number, line) in lines.iter().skip_while(is_heading) {
        let mut cells = cells(line);
        while cells.len() > 2 && cells.pop_if(|last| last.is_empty()).is_some() {}
        if cells.len() > 2 {
            return Err(ReadError::at(number, 3, "a line has two numbers: x, and the value there"));
        }
        let mut cell = |column: usize| match cells.get(column - 1).filter(|text| !text.is_empty()) {
            Some(text) => marks
                .read(text, number, column)
                .map_err(|why| ReadError::at(number, column, format!("there is a gap: {why}"))),
            None => Err(ReadError::at(number, column, "there is a gap: this cell is empty")),
        };
        points.push([cell(x)?, cell(value)?]);
        numbers.push(number);
    }
    if let Some(((line, column, text), why)) = marks.doubt(delimiter.unwrap_or(b' ')) {
        return Err(ReadError::at(line, column, format!("`{text}` {why}")));
    } else if points.len() < 2 {
        return Err(ReadError::new("it needs at least two points"));
    }
    checked(points).map_err(|(index, why)| ReadError::at(numbers[index], x, why))
}
