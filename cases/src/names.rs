//! The message for a name that is not known.

/// "unknown `kind` `name`", with the nearest of `known` if one is near.
pub fn unknown_name<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let typed: String = name.chars().take(80).collect::<String>().to_lowercase();
    let nearest = known
        .into_iter()
        .map(|candidate| {
            let start = if candidate.starts_with(&typed) { 0.5 } else { 0.0 };
            (strsim::normalized_damerau_levenshtein(&typed, candidate) + start, candidate)
        })
        .reduce(|best, next| if next.0 > best.0 { next } else { best });
    match nearest {
        Some((likeness, candidate)) if likeness >= 0.3 => {
            format!("unknown {kind} `{name}`; did you mean `{candidate}`?")
        }
        _ => format!("unknown {kind} `{name}`"),
    }
}
