//! The name under which something of a solver is stored.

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

#[cfg(test)]
mod tests {
    #[test]
    fn a_stem_is_the_name_if_that_is_plain_and_otherwise_ends_in_its_hash() {
        assert_eq!(super::file_stem("my-roe_2"), "my-roe_2");
        // By another implementation of FNV-1a.
        assert_eq!(super::file_stem("src/Flux.c"), "src_flux_c.8a444376");
    }
}
