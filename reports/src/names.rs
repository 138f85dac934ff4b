//! Users' names, made safe to print, to fit and to use for a file.

/// A file name, without its extension, that is safe anywhere and differs for different `name`s.
pub fn file_stem(name: &str) -> String {
    dambreak_harness::file_stem(name)
}

/// `text` with control characters written out, so that it cannot move a cursor or end a line.
pub fn printable(text: &str) -> String {
    let hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars()
        .flat_map(|c| if hidden(c) { c.escape_default().collect() } else { vec![c] })
        .collect()
}

/// The end of a long name, which in a path is what tells it apart.
pub(crate) fn shortened(name: &str, limit: usize) -> String {
    let letters: Vec<char> = printable(name).chars().collect();
    let skipped = letters.len().saturating_sub(limit);
    if skipped == 0 {
        letters.iter().collect()
    } else {
        "…".chars().chain(letters[skipped + 1..].iter().copied()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_move_the_cursor_or_turn_the_text() {
        assert_eq!(printable("é\n\u{1b}[2J\u{202e}"), "é\\n\\u{1b}[2J\\u{202e}");
    }

    #[test]
    fn a_long_name_keeps_its_end() {
        assert_eq!([8, 7].map(|limit| shortened("é/flux.c", limit)), ["é/flux.c", "…flux.c"]);
    }
}
