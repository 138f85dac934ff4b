//! The median of rounds that may drift, and its interval.

use statrs::distribution::{Binomial, DiscreteCDF};

/// Neighbouring rounds share their noise, so the interval rests on this many stretches of them.
const STRETCHES: usize = 16;

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

fn middle(sorted: &[f64]) -> f64 {
    0.5 * (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2])
}

/// The median of the stretches' medians, and the sign test's interval for it at this `confidence`.
pub(super) fn median(rounds: &[f64], confidence: f64) -> Option<(f64, [f64; 2])> {
    let count = Some(rounds.len().min(STRETCHES)).filter(|&count| count > 0)?;
    let stretch = |k: usize| &rounds[k * rounds.len() / count..(k + 1) * rounds.len() / count];
    let medians = sorted((0..count).map(|k| middle(&sorted(stretch(k).iter().copied()))));
    let below = Binomial::new(0.5, count as u64).ok()?;
    let left_out = (1..).take_while(|&k| 2.0 * below.cdf(k) <= 1.0 - confidence).count();
    Some((middle(&medians), [medians[left_out], medians[count - 1 - left_out]]))
}

#[cfg(test)]
mod tests {
    use super::median;

    #[test]
    fn the_interval_is_the_sign_tests() {
        // Of 16 tosses, at most 2 are heads with probability 137/65536, and at most 3 with 697/65536.
        let rounds: Vec<f64> = (1..=16).map(f64::from).collect();
        assert_eq!(median(&rounds, 0.99), Some((8.5, [3.0, 14.0])));
        assert_eq!(median(&rounds, 0.95), Some((8.5, [4.0, 13.0])));
    }

    #[test]
    fn interrupted_rounds_move_nothing_and_a_long_disturbance_widens_it() {
        let rounds = |slow: fn(usize) -> bool| -> Vec<f64> {
            (0..160).map(|k| if slow(k) { 9.0 } else { 1.0 }).collect()
        };
        assert_eq!(median(&rounds(|k| k % 3 == 0), 0.99), Some((1.0, [1.0, 1.0])));
        assert_eq!(median(&rounds(|k| k < 50), 0.99), Some((1.0, [1.0, 9.0])));
    }
}
