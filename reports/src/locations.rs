//! The lines at fault, in words.

use crate::layout::wrap;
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

/// The lines of `text`, the first after `lead` spaces. They fit the page when a verdict indents them.
fn filled(lead: usize, text: &str) -> Vec<String> {
    const INDENT: usize = 6;
    // Wrapping would drop leading spaces, so other characters hold their place.
    let margin = INDENT + lead;
    let wrapped = wrap(&("_".repeat(margin) + &printable(text)), &" ".repeat(INDENT + 3));
    let wrapped = " ".repeat(margin) + &wrapped[margin..];
    wrapped.lines().map(|line| line[INDENT..].to_owned()).collect()
}

/// Each place with its reason, and what is known beyond them.
pub(crate) fn lines(locations: &[Location], unlocated: Option<&str>) -> Vec<String> {
    let each =
        locations.iter().enumerate().flat_map(|(rank, Location { file, line, text, why, .. })| {
            let word = if rank == 0 { "at" } else { "or" };
            let place =
                format!("{word} {}:{line}  `{}`", printable(file), excerpt(text, LONGEST_TEXT));
            [place].into_iter().chain(filled(3, why))
        });
    each.chain(unlocated.into_iter().flat_map(|text| filled(0, text))).collect()
}
