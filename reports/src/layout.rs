//! Colours, tables and wrapping.

#[derive(Clone, Copy)]
pub(crate) enum Colour {
    Bold = 1,
    Faint = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

pub(crate) fn paint(colour: Colour, text: &str) -> String {
    format!("\x1b[{}m{text}\x1b[0m", colour as u8)
}

/// The width of `text` without its colours.
pub(crate) fn width(text: &str) -> usize {
    let pieces = text.split('\x1b').enumerate();
    pieces
        .map(|(k, piece)| {
            if k == 0 { piece } else { piece.split_once('m').map_or("", |(_, rest)| rest) }
                .chars()
                .count()
        })
        .sum()
}

pub(crate) fn pad(text: &str, to: usize) -> String {
    format!("{text}{}", " ".repeat(to.saturating_sub(width(text))))
}

/// Lays out rows in columns, two spaces apart. The last cell of a short row runs on.
pub fn table(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |k: usize| {
        rows.iter().filter(|row| k + 1 < row.len()).map(|row| width(&row[k])).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub(crate) fn headings(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| paint(Colour::Bold, name)).collect()
}

/// Fills lines of at most 100 columns, each after the first starting with `indent`.
pub(crate) fn wrap(text: &str, indent: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        let last = lines.len() - 1;
        if lines[last].is_empty() {
            lines[last] += word;
        } else if width(&lines[last]) + 1 + width(word) <= 100 {
            lines[last] += &format!(" {word}");
        } else {
            lines.push(format!("{indent}{word}"));
        }
    }
    lines.join("\n") + "\n"
}

/// `text` wrapped beside a `label`, in a column of its own.
pub(crate) fn labelled(label: &str, text: &str) -> String {
    const COLUMN: usize = 10;
    // Wrapping would drop the label's padding, so other characters hold its place.
    let wrapped = wrap(&format!("{}{text}", "_".repeat(COLUMN)), &" ".repeat(COLUMN + 2));
    pad(label, COLUMN) + &wrapped[COLUMN..]
}
