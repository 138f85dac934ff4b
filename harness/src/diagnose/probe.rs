//! Asks a solver a few chosen problems, to learn one of its settings.

use crate::checks::tolerance::ROUNDING;
use crate::error::Error;
use crate::numbers::round_to_digits;
use crate::run::caller::Caller;
use dambreak_core::{Answer, Pressure, Problem, Solver, State, Support};

/// A solver, and what is known of it so far.
pub(super) struct Probe<'a> {
    pub(super) solver: &'a dyn Solver,
    pub(super) support: Support,
}

impl Probe<'_> {
    pub(super) fn gravity(&self) -> f64 {
        self.support.gravity.unwrap_or(9.81)
    }

    /// A flat problem of `[h, u]` on each side, with a tracer if the solver has one.
    pub(super) fn problem(&self, left: [f64; 2], right: [f64; 2]) -> Problem {
        let g = self.gravity();
        let state = |[h, u]: [f64; 2]| State::new(h, u).with_tracer(0.25 * (g * h).sqrt());
        let problem = Problem::new(state(left), state(right), g);
        self.support.fit(&problem).unwrap_or(problem)
    }

    /// The answers, with NaN where there is none. Each call has its own allowance of crashes, so
    /// that a fault which one probe meets does not starve the next.
    pub(super) fn solve(&self, problems: &[Problem]) -> Result<Vec<Answer>, Error> {
        let mut support = self.solver.support();
        // The later probes read the pressure, and need this form undone.
        if self.support.pressure == Pressure::Relative {
            support.pressure = Pressure::Relative;
        }
        let answers =
            Caller::judged_by(self.solver, &support).counting_stalls().answers(problems)?;
        Ok(answers.into_iter().map(|answer| answer.unwrap_or_else(Answer::unwritten)).collect())
    }

    pub(super) fn solve_one(&self, problem: Problem) -> Result<Answer, Error> {
        Ok(self.solve(&[problem])?[0])
    }

    /// What rounding amounts to, relative to a problem's scale.
    pub(super) fn noise(&self) -> f64 {
        ROUNDING * self.support.precision.epsilon()
    }
}

/// The number of at most `digits` digits within a `relative` error of `x`, with as few as will do.
pub(super) fn typed(x: f64, digits: usize, relative: f64) -> Option<f64> {
    (1..=digits)
        .map(|digits| round_to_digits(x, digits))
        .find(|short| (short - x).abs() <= relative * x.abs())
}

/// Where `is_beyond` turns true, between `inside` and `beyond`, as its author would have typed it.
pub(super) fn edge(
    mut inside: f64,
    mut beyond: f64,
    mut is_beyond: impl FnMut(f64) -> Result<bool, Error>,
) -> Result<f64, Error> {
    for _ in 0..20 {
        let middle = (inside * beyond).sqrt();
        *(if is_beyond(middle)? { &mut beyond } else { &mut inside }) = middle;
    }
    // An edge that is no round number is moved inward, so that all that lies beyond it is covered.
    let covering = inside * if inside > beyond { 1.005 } else { 0.995 };
    Ok(typed(inside, 3, 2e-4).unwrap_or_else(|| round_to_digits(covering, 3)))
}
