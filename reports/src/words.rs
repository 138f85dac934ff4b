//! Numbers and problems, written for a reader.

use dambreak_core::{Problem, State};
use dambreak_harness::brief;

/// The shortest text that reads back as exactly `x`.
pub(crate) fn exact(x: f64) -> String {
    if x == 0.0 || (1e-4..1e7).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") }
}

/// `1234567` as `1,234,567`.
pub(crate) fn count(number: u64) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub(crate) fn plural(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// As in `left h=1 u=-1.5   right h=1 u=1.5   g=1`.
pub(crate) fn describe(problem: &Problem) -> String {
    let (left, right) = (problem.left, problem.right);
    // More digits of a single-precision number would only show its rounding.
    let single = problem.to_array()[..8].iter().all(|&x| f64::from(x as f32) == x);
    let digits = if single { 7 } else { 12 };
    let side = |q: State| {
        let mut text = format!("h={} u={}", brief(q.h, digits), brief(q.u(), digits));
        if left.hv != 0.0 || right.hv != 0.0 {
            text += &format!(" v={}", brief(q.v(), digits));
        }
        if left.bed != 0.0 || right.bed != 0.0 {
            text += &format!(" bed={}", brief(q.bed, digits));
        }
        text
    };
    format!("left {}   right {}   g={}", side(left), side(right), brief(problem.gravity, digits))
}

/// All of `names` if there are at most `most`, and otherwise the first few and a count.
pub(crate) fn few(names: &[impl AsRef<str>], most: usize) -> String {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    if names.len() <= most {
        return names.join(", ");
    }
    format!("{} and {} more", names[..most - 1].join(", "), names.len() + 1 - most)
}

/// As in `a, b and c`.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
