//! Users' names, made safe to print, to fit and to use for a file.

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

/// A file name, without its extension, that is safe anywhere and differs for different `name`s.
pub fn file_stem(name: &str) -> String {
    let plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-' || c == '_';
    if (1..=60).contains(&name.len()) && name.chars().all(plain) && !name.starts_with('-') {
        return name.to_owned();
    }
    let kept: String =
        name.to_lowercase().chars().map(|c| if plain(c) { c } else { '_' }).collect();
    let kept = kept[kept.len().saturating_sub(50)..].trim_start_matches(['-', '_']);
    // FNV-1a. Stored files are found by this name, so it must never change.
    let hash = name
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}.{hash:08x}", if kept.is_empty() { "unnamed" } else { kept })
}
