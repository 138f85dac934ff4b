//! Where the points start in a file, which may have titles, headings, both or neither.

use super::heading::{self, Holds, Unit};
use crate::read::ReadError;
use crate::read::number::Marks;
use crate::read::rows::{DELIMITERS, Layout, SEARCHED_LINES, comment, split};

/// The rows from which the delimiter and the number of columns are told.
const SAMPLED: usize = 50;

pub(super) struct Table<'a> {
    pub(super) layout: Layout,
    /// The columns that have something in them, from 0.
    pub(super) filled: Vec<usize>,
    /// The lines above the rows, with their numbers, but for the header.
    pub(super) titles: Vec<Numbered<'a>>,
}

fn is_number(cell: &str) -> bool {
    Marks::default().read(cell, 0, 0).is_ok()
}

/// Whether `cell` is a number, or what a slip of the hand or a missing value makes of one.
fn is_like_number(cell: &str) -> bool {
    let mended: String = cell.chars().map(|c| if "OolI".contains(c) { '1' } else { c }).collect();
    is_number(&mended)
        || ["nan", "inf", "na", "n/a", "null"].contains(&cell.to_lowercase().as_str())
}

fn starts_with_digit(line: &str) -> bool {
    line.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_numeric)
}

/// The cells of a row. Unlike headings, they may have gaps between tabs.
fn cells(line: &str, delimiter: u8) -> Vec<String> {
    if delimiter == b'\t' { split(&line.replace('\t', "|"), b'|') } else { split(line, delimiter) }
}

fn numbers(cells: &[String]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

/// The delimiter that makes most sense of `rows`. `0,5 1,5` has two numbers, and not `0`, `5 1` and `5`.
fn delimiter(rows: &[&str]) -> u8 {
    let is_present =
        |&mark: &u8| mark == b' ' || rows.iter().any(|row| row.contains(char::from(mark)));
    let sense = |mark: u8| {
        let is_spoilt = |cell: &&String| {
            !is_number(cell)
                && cell.split([',', ';', '|', '\t', ' ']).filter(|part| is_number(part)).count() > 1
        };
        let of_row = |row: &&str| {
            let cells = cells(row, mark);
            numbers(&cells).cast_signed() - cells.iter().filter(is_spoilt).count().cast_signed()
        };
        rows.iter().map(of_row).sum::<isize>()
    };
    // Of equals the first is taken, as `max_by_key` takes the last.
    DELIMITERS.into_iter().rev().filter(is_present).max_by_key(|&mark| sense(mark)).unwrap_or(b' ')
}

/// `line` as the headings of `width` columns. A comment need not have the delimiter of the rows.
fn headings(line: &str, delimiter: u8, width: usize) -> Option<Vec<String>> {
    let text = comment(line)
        .filter(|rest| !rest.starts_with([',', ';']))
        .unwrap_or(line)
        .trim_matches([' ', '\n']);
    let aligned = text
        .split("  ")
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
        .map(str::to_owned)
        .collect();
    let ways = [delimiter]
        .into_iter()
        .chain(DELIMITERS)
        .map(|mark| split(text, mark))
        .chain([aligned, text.split_whitespace().map(str::to_owned).collect()]);
    let fits = |cells: &Vec<String>| {
        let known = cells.iter().filter(|cell| heading::holds(cell).is_some()).count();
        // A column of remarks may be empty in most rows.
        (cells.len() == width
            || (cells.len() > width
                && delimiter != b' '
                && text.contains(char::from(delimiter))
                && known > 1))
            && !cells.iter().any(|cell| is_like_number(cell))
    };
    ways.into_iter()
        .find(fits)
        .filter(|_| numbers(&cells(text, delimiter)) == 0 && !starts_with_digit(text))
}

/// Whether `cells` are a row of units, such as `m, (ft)`, under the headings.
fn are_units(cells: &[String]) -> bool {
    let is_unit = |cell: &String| {
        heading::words(cell).first().is_some_and(|word| Unit::named(word).is_some())
    };
    cells.iter().any(is_unit)
        && cells.iter().all(|cell| is_unit(cell) || heading::holds(cell).is_none())
}

/// A line, with its number from 1.
type Numbered<'a> = (usize, &'a str);

/// The header among the lines `above` the rows: its first line, its last, and its headings with any units.
fn header(above: &[Numbered], delimiter: u8, width: usize) -> Option<(usize, usize, Vec<String>)> {
    let read = |&(number, line): &Numbered| {
        Some((number, comment(line).is_none(), headings(line, delimiter, width)?))
    };
    let known = |cells: &[String]| {
        cells.iter().filter(|cell| heading::holds(cell).is_some()).count().min(2)
    };
    // Headings that mean nothing here can still have units, if they stand just above the rows.
    let is_last =
        |number: usize| delimiter != b' ' && above.last().is_some_and(|(last, _)| *last == number);
    let (first, _, mut headings) = above
        .iter()
        .filter_map(read)
        .filter(|(number, is_bare, cells)| known(cells) > 0 || (*is_bare && is_last(*number)))
        .max_by_key(|(number, is_bare, cells)| (known(cells), *is_bare, *number))?;
    let next = above.iter().find(|(number, _)| *number > first).and_then(read);
    let Some((last, _, units)) = next.filter(|(.., cells)| are_units(cells)) else {
        return Some((first, first, headings));
    };
    headings.iter_mut().zip(units).for_each(|(heading, unit)| *heading += &format!(" ({unit})"));
    Some((first, last, headings))
}

/// With no header to say where the rows start, refuses a title that could be the first of them.
fn require_title(
    &(number, title): &Numbered,
    delimiter: u8,
    width: usize,
) -> Result<(), ReadError> {
    let cells = cells(title, delimiter);
    let is_word = |cell: &String| {
        cell.len() > 3 && cell.chars().all(char::is_alphabetic) && !is_like_number(cell)
    };
    let has_number = cells.iter().any(|cell| is_like_number(cell) || cell.starts_with('#'));
    let could_be_row = comment(title).is_none()
        && (starts_with_digit(title)
            || (cells.len() <= width
                && has_number
                && !(delimiter == b' ' && cells.iter().any(is_word))));
    if !could_be_row {
        return Ok(());
    }
    let column = cells.iter().position(|cell| !is_number(cell)).unwrap_or(cells.len()) + 1;
    Err(ReadError::at(
        number,
        column,
        format!(
            "`{}` may be a title or a mistyped row: mend it, or put `# ` before it",
            title.trim()
        ),
    ))
}

/// Whether rows like `4,5` are each one number. `others` are the lines that are no rows.
fn has_decimal_commas(sample: &[&str], others: &[&str], is_spaced: bool) -> bool {
    let is_one_name = |line: &&str| {
        heading::words(line).len() <= 2
            && heading::holds(line).is_some_and(|holds| holds != Holds::Other)
    };
    sample.iter().all(|line| is_number(line.trim()))
        && !others.iter().any(|line| line.contains(',') && headings(line, b',', 2).is_some())
        && (is_spaced || others.last().is_some_and(is_one_name))
}

impl<'a> Table<'a> {
    /// `is_spaced` says that the case file gives the spacing, so that one column is enough.
    pub(super) fn find(text: &'a str, is_spaced: bool) -> Result<Self, ReadError> {
        let lines: Vec<&str> = text.split_inclusive('\n').take(SEARCHED_LINES + SAMPLED).collect();
        let has_number = |line: &&str| {
            comment(line).is_none()
                && DELIMITERS.iter().any(|&mark| numbers(&cells(line, mark)) > 0)
        };
        let filled_lines = lines.iter().filter(|line| line.contains(char::is_alphanumeric));
        let (sample, others): (Vec<&str>, Vec<&str>) = filled_lines.copied().partition(has_number);
        // The last are the likeliest to be rows.
        let sample = &sample[sample.len().saturating_sub(SAMPLED)..];
        let delimiter = match delimiter(sample) {
            b',' if has_decimal_commas(sample, &others, is_spaced) => b' ',
            found => found,
        };

        let rows: Vec<Vec<String>> = sample.iter().map(|line| cells(line, delimiter)).collect();
        let count = |width: usize| rows.iter().filter(|row| row.len() == width).count();
        let width = rows.iter().map(Vec::len).max_by_key(|&width| (count(width), width));
        let width = width.ok_or_else(|| ReadError::at(1, 1, "it has no rows of numbers"))?;
        let is_filled = |&column: &usize| {
            rows.iter().any(|row| numbers(row) > 0 && row.len() == width && !row[column].is_empty())
        };
        let filled: Vec<usize> = (0..width).filter(is_filled).collect();

        let is_row = |line: &&str| {
            comment(line).is_none() && numbers(&cells(line, delimiter)) >= filled.len().min(2)
        };
        let first = lines.iter().position(is_row).unwrap_or(lines.len());
        let mut titles: Vec<Numbered> = (1..).zip(lines[..first].iter().copied()).collect();
        titles.retain(|(_, line)| line.contains(char::is_alphanumeric));
        let (line, headings) = match header(&titles, delimiter, width) {
            Some((first, last, headings)) => {
                titles.retain(|(number, _)| !(first..=last).contains(number));
                (last, headings)
            }
            None => {
                titles.iter().try_for_each(|title| require_title(title, delimiter, width))?;
                (first, Vec::new())
            }
        };
        let end = lines[..line].iter().map(|line| line.len()).sum();
        Ok(Self {
            layout: Layout { line, end, delimiter, headings, starts_with_number: true },
            filled,
            titles,
        })
    }
}
