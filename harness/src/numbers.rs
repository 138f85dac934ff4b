//! Rounding numbers, and writing them in messages.

pub(crate) use dambreak_cases::round_to_digits;

/// `x` to at most `digits` significant digits, with an exponent only when it is very large or small.
pub fn brief(x: f64, digits: usize) -> String {
    let rounded = round_to_digits(x, digits) + 0.0;
    if rounded == 0.0 || !rounded.is_finite() || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// Two numbers, with enough digits to tell them apart.
pub(crate) fn contrast(a: f64, b: f64) -> (String, String) {
    let digits = (4..17).find(|&digits| brief(a, digits) != brief(b, digits)).unwrap_or(17);
    (brief(a, digits + 2), brief(b, digits + 2))
}

/// The greater of two numbers, or NaN if either is: a NaN must never hide behind a maximum.
#[inline]
pub(crate) fn worse(a: f64, b: f64) -> f64 {
    let greater = if a > b { a } else { b };
    if a.is_nan() { a } else { greater }
}
