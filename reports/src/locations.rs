//! The lines at fault, in words.

use crate::names::printable;
use dambreak_harness::results::Location;

const LONGEST_TEXT: usize = 72;

/// A line of source, on one line and of a readable length.
pub(crate) fn excerpt(text: &str, longest: usize) -> String {
    let text = printable(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// Two lines for each place, and one on why the traces point to none.
pub(crate) fn lines(locations: &[Location], unlocated: Option<&str>) -> Vec<String> {
    let each =
        locations.iter().enumerate().flat_map(|(rank, Location { file, line, text, why, .. })| {
            let word = if rank == 0 { "at" } else { "or" };
            [
                format!("{word} {}:{line}  `{}`", printable(file), excerpt(text, LONGEST_TEXT)),
                format!("   {}", printable(why)),
            ]
        });
    each.chain(unlocated.map(printable)).collect()
}
