//! Problems with fewer digits, among which a failure is sought again.

use dambreak_core::{Problem, State};

/// `x` to `digits` significant digits.
pub fn round_to_digits(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits.saturating_sub(1)).parse().unwrap_or(x)
}

/// `h, u, v, bed` on each side, then `g`: the numbers that a reader sees.
type Numbers = [f64; 9];

fn numbers(problem: &Problem) -> Numbers {
    // The shortest velocity that gives the same momentum.
    let tidy = |h: f64, momentum: f64, velocity: f64| {
        (1..16)
            .map(|digits| round_to_digits(velocity, digits))
            .find(|short| short * h == momentum)
            .unwrap_or(velocity)
    };
    let [l, r] = [problem.left, problem.right]
        .map(|q| [q.h, tidy(q.h, q.hu, q.u()), tidy(q.h, q.hv, q.v()), q.bed]);
    [l[0], l[1], l[2], l[3], r[0], r[1], r[2], r[3], problem.gravity]
}

fn problem(x: &Numbers) -> Problem {
    let side = |k: usize| {
        State::conserved([x[k], x[k] * x[k + 1] + 0.0, x[k] * x[k + 2] + 0.0])
            .with_bed(x[k + 3] + 0.0)
    };
    Problem::new(side(0), side(4), x[8])
}

/// How hard the numbers are to read. Every accepted step lowers it, so shrinking ends.
pub(crate) fn cost(x: &[f64]) -> u32 {
    let one = |x: f64| {
        if x == 0.0 {
            return 0;
        }
        let digits = format!("{:e}", x.abs())
            .split('e')
            .next()
            .map_or(0, |mantissa| mantissa.replace('.', "").len());
        // A third digit weighs far more than a second: two read at a glance.
        let weight = if digits <= 2 { 4 * digits } else { 40 + 4 * digits };
        weight as u32 + x.abs().log10().abs().round() as u32 + u32::from(x.abs() != 1.0)
    };
    x.iter().copied().map(one).sum()
}

/// Numbers near `value` that have `digits` digits; for 0, bolder guesses.
pub(crate) fn roundings(value: f64, digits: i32) -> Vec<f64> {
    let decade = 10_f64.powf(value.abs().log10().floor());
    if digits == 0 {
        vec![
            0.0,
            value.signum(),
            round_to_digits(value.signum() * value.abs().sqrt(), 1),
            round_to_digits(value * 10_f64.powf(-decade.log10().signum()), 1),
        ]
    } else {
        let unit = decade / 10_f64.powi(digits - 1);
        [0.0, unit, -unit].map(|step| round_to_digits(value + step, digits as usize)).to_vec()
    }
}

/// Simpler problems to try, boldest first.
fn candidates(x: &Numbers) -> Vec<Numbers> {
    let whole = problem(x);
    let mut frames = Vec::new();
    for depth in
        [whole.greatest_depth(), whole.least_depth(), 1.0].into_iter().filter(|&depth| depth > 0.0)
    {
        for gravity in [1.0, x[8]] {
            let mut scaled = numbers(&whole.rescaled(depth.recip(), gravity));
            [scaled[0], scaled[4]] = [x[0] / depth, x[4] / depth];
            frames.push(scaled);
        }
    }
    let mut all: Vec<Numbers> = Vec::new();
    let edit = |changes: &[(usize, f64)]| {
        let mut changed = *x;
        changes.iter().for_each(|&(slot, value)| changed[slot] = value);
        changed
    };
    all.extend([
        edit(&[(2, 0.0), (6, 0.0)]),
        edit(&[(3, 0.0), (7, x[7] - x[3])]),
        edit(&[(1, 0.0), (5, 0.0)]),
    ]);
    for digits in [1, 2, 3, 17] {
        all.extend(frames.iter().map(|frame| frame.map(|value| round_to_digits(value, digits))));
    }
    // A lake stays level only if its step follows its depths.
    for digits in [1, 2] {
        let (left, right) = (round_to_digits(x[0], digits), round_to_digits(x[4], digits));
        all.push(edit(&[(0, left), (4, right), (3, 0.0), (7, round_to_digits(left - right, 8))]));
    }
    all.extend([
        edit(&[(0, x[4])]),
        edit(&[(4, x[0])]),
        edit(&[(1, 0.0), (5, x[5] - x[1])]),
        edit(&[(5, 0.0), (1, x[1] - x[5])]),
    ]);
    for digits in 0..=8 {
        for (slot, &value) in x.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            all.extend(roundings(value, digits).into_iter().map(|option| edit(&[(slot, option)])));
        }
    }
    let limit = cost(x);
    all.retain(|candidate| cost(candidate) < limit && problem(candidate).validate().is_ok());
    all.dedup();
    all
}

/// A problem, with the numbers that it was made from: dividing its momenta might not give them back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written {
    pub(crate) problem: Problem,
    pub(crate) numbers: Numbers,
}

impl Written {
    /// `problem`, in the fewest digits that give it.
    pub(crate) fn new(problem: Problem) -> Self {
        Self { problem, numbers: numbers(&problem) }
    }

    /// Problems that are easier to read, boldest first.
    pub(crate) fn simpler(&self) -> Vec<Self> {
        let written = |numbers| Self { problem: problem(&numbers), numbers };
        candidates(&self.numbers).into_iter().map(written).collect()
    }
}
