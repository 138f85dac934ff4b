//! The rows of a CSV, TSV or space-aligned table, whether it holds cases or the points of a bed.

use super::ReadError;
use std::borrow::Cow;
use std::io::SeekFrom;

/// How far down the header may be.
pub(super) const SEARCHED_LINES: usize = 1000;
pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// In the order in which they are tried. A space stands for any run of white space.
pub(super) const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];

/// What a row of sums is called, in the languages in which spreadsheets are most often kept.
const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "subtotal",
    "grandtotal",
    "sum",
    "sums",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "totaal",
    "suma",
];

/// Alone on a line, any other may be a comment such as `#FIXME!`.
const USUAL_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// Where a table's rows start, and how they are split.
pub(super) struct Layout {
    /// The line before the first row, and the offset of that row.
    pub(super) line: usize,
    pub(super) end: usize,
    pub(super) delimiter: u8,
    /// Empty if it has no header.
    pub(super) headings: Vec<String>,
    /// Whether the first column holds a number, and so no name like `#1`.
    pub(super) starts_with_number: bool,
}

/// Whether `cell` is what a spreadsheet shows in place of a value: `#N/A`, `#REF!` or `#NAME?`, in any language.
fn is_error_value(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|name| {
        name.contains(char::is_uppercase)
            && !name.contains(|c: char| c.is_lowercase() || c.is_whitespace())
            && (name.ends_with(['!', '?'])
                || name.contains('/')
                || ["NV", "SAKNAS", "GETTING_DATA"].contains(&name))
    })
}

/// The text of a comment line. A row that starts with a spreadsheet's error is none.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = ["#", "!", "%", "//"].iter().find_map(|mark| line.strip_prefix(mark))?;
    let (first, rest) = line.split_at(
        line.find(|c: char| ",;|".contains(c) || c.is_whitespace()).unwrap_or(line.len()),
    );
    let next = rest.trim_start_matches(|c: char| ",;|\"".contains(c) || c.is_whitespace());
    let goes_on_as_row = next.starts_with(|c: char| c.is_ascii_digit() || "+-.#".contains(c));
    let is_delimited = rest.starts_with([',', ';', '|', '\t']);
    // A number that is too wide for its column is shown as `####`.
    let is_too_wide =
        first.len() > 2 && first.bytes().all(|byte| byte == b'#') && is_delimited && goes_on_as_row;
    let is_row = is_too_wide
        || (is_error_value(first)
            && (is_delimited
                || goes_on_as_row
                || (next.is_empty() && USUAL_ERRORS.contains(&first))));
    (!is_row).then_some(text)
}

/// In lower case, with nothing but its letters and digits.
pub(super) fn letters(text: &str) -> String {
    let plain = text.replace('²', "2").replace('¹', "1").to_lowercase();
    plain.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Refuses a row that a spreadsheet has spoilt, or has added.
fn require_data(line: usize, cells: &[&str]) -> Result<(), ReadError> {
    let Some((column, first)) = (1..).zip(cells).find(|(_, cell)| !cell.is_empty()) else {
        return Ok(());
    };
    let why = if is_error_value(first) {
        "is a spreadsheet's error: mend that cell, or delete the row"
    } else if first.len() < 24
        && first.starts_with(char::is_alphabetic)
        && TOTALS.contains(&letters(first.split('(').next().unwrap_or(first)).as_str())
    {
        "looks like a sum of the other rows: delete the row, or if it is no sum, rename it"
    } else {
        return Ok(());
    };
    Err(ReadError::at(line, column, format!("`{first}` {why}")))
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<std::io::Cursor<&str>> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(std::io::Cursor::new(text))
}

/// The trimmed cells of `record`.
fn cells(record: &csv::StringRecord, delimiter: u8) -> impl Iterator<Item = &str> {
    record.iter().map(str::trim).filter(move |cell| delimiter != b' ' || !cell.is_empty()).map(
        |cell| {
            // A quote after a space is not special to the reader.
            cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).map_or(cell, str::trim)
        },
    )
}

/// The cells of one line, up to the last that is filled. With spaces, a unit in brackets stays with its heading.
pub(super) fn split(line: &str, delimiter: u8) -> Vec<String> {
    let line = if delimiter == b' ' { line.replace('\t', " ") } else { line.to_owned() };
    let mut record = csv::StringRecord::new();
    if reader(&line, delimiter).read_record(&mut record).is_err() {
        return Vec::new();
    }
    let mut headings: Vec<String> = Vec::new();
    for cell in cells(&record, delimiter) {
        match headings.last_mut() {
            Some(last) if delimiter == b' ' && cell.starts_with(['(', '[']) => {
                *last = format!("{last} {cell}")
            }
            _ => headings.push(cell.to_owned()),
        }
    }
    while headings.last().is_some_and(String::is_empty) {
        headings.pop();
    }
    // Several tabs in a row align columns; they do not leave cells empty.
    if delimiter == b'\t'
        && headings.iter().skip(1).any(String::is_empty)
        && !line.starts_with("\t\t")
    {
        headings.clear();
    }
    headings
}

/// Calls `visit` with the line and cells of each row that is not blank, a comment or the header again.
pub(super) fn for_each_row(
    text: &str,
    header: &Layout,
    mut visit: impl FnMut(usize, &[&str]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let body = &text[header.end..];
    let body = if header.delimiter == b' ' {
        Cow::Owned(body.replace('\t', " "))
    } else {
        Cow::Borrowed(body)
    };
    let body = &*body;
    let (mut reader, mut record) = (reader(body, header.delimiter), csv::StringRecord::new());
    let (mut offset, mut line) = (0, header.line + 1);
    while let Some(first) = body[offset..].split_inclusive('\n').next() {
        let fail = |message: &str| ReadError::at(line, 1, message);
        if first.len() > MAX_LINE_BYTES {
            return Err(fail("the line is longer than the limit of 1 MiB"));
        }
        // Comments are skipped unparsed: a stray quote in one would swallow the rows below.
        let remark = comment(first);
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
        let cells: Vec<&str> = cells(&record, header.delimiter).collect();
        let repeats_header = !header.headings.is_empty()
            && header.headings.iter().eq(cells.iter().take(header.headings.len()));
        let is_rule =
            raw.trim().len() > 3 && raw.chars().all(|c| "-=|+:".contains(c) || c.is_whitespace());
        let quoted_remark = cells.first().is_some_and(|cell| comment(cell).is_some());
        let blank = cells.iter().skip(usize::from(quoted_remark)).all(|cell| cell.is_empty());
        if !(repeats_header || is_rule || blank) {
            require_data(line, &cells)?;
            visit(line, &cells)?;
        }
        (offset, line) = (offset + raw.len(), line + raw.matches('\n').count());
    }
    Ok(())
}

/// Whether the text after a comment mark could be a row whose first cell is a name like `#1`.
fn looks_like_numbered_row(rest: &str, header: &Layout) -> bool {
    !header.starts_with_number
        && rest.starts_with(|c: char| c.is_ascii_digit())
        && rest.matches(char::from(header.delimiter)).count() + 1 >= header.headings.len()
}
