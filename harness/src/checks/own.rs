//! What a user's check is given, and how it states a requirement.

use super::residuals::{Requirement, Residuals};
use super::trial::Trial;
use crate::panics::caught;
use dambreak_core::{Answer, Problem, Vector};

/// One problem and a solver's answer to it, for a [check of your own](crate::Check::own) to judge.
///
/// A problem on which the check requires nothing is not counted as tested.
pub struct OwnTrial<'a> {
    trial: &'a Trial<'a>,
    /// Each residual and its tolerance, with the explanation if it fails.
    requirements: Vec<(f64, f64, String)>,
}

impl OwnTrial<'_> {
    /// The problem, as the solver was given it.
    pub fn problem(&self) -> Problem {
        *self.trial.problem
    }

    /// The solver's answer, with its waves.
    pub fn answer(&self) -> Answer {
        *self.trial.answer
    }

    /// The exact solver's answer, on a flat bed.
    pub fn exact(&self) -> Answer {
        *self.trial.exact
    }

    /// The same solver's answer to another problem. It is all NaN if the solver gives none, or if that problem
    /// is invalid, or has a step or a gravity that the solver does not take.
    pub fn solve(&self, problem: &Problem) -> Answer {
        let support = self.trial.support;
        let is_taken = problem.validate().is_ok()
            && support.gravity.is_none_or(|gravity| gravity == problem.gravity);
        let answer = support.fit(problem).filter(|_| is_taken).and_then(self.trial.solve);
        answer.unwrap_or_else(Answer::unwritten)
    }

    /// How far rounding may move each component of a flux on this problem, in the solver's precision.
    pub fn flux_tolerance(&self) -> Vector {
        self.trial.scale.flux().map(|unit| unit * self.trial.scale.conditioned)
    }

    /// The same for a state, or a wave's jump in one.
    pub fn state_tolerance(&self) -> Vector {
        self.trial.scale.state().map(|unit| unit * self.trial.scale.conditioned)
    }

    /// The same for a speed.
    pub fn speed_tolerance(&self) -> f64 {
        self.trial.scale.speed * self.trial.scale.rounding
    }

    /// Requires `residual ≤ tolerance`, which a NaN never meets. `explain` says what is wrong if it is not so.
    ///
    /// `fuzz` climbs toward the problems on which the one is greatest beside the other.
    pub fn require(&mut self, residual: f64, tolerance: f64, explain: impl FnOnce() -> String) {
        let holds = residual <= tolerance && residual < f64::INFINITY;
        self.requirements.push((
            residual,
            tolerance,
            if holds { String::new() } else { explain() },
        ));
    }
}

pub(super) fn judge(own: fn(&mut OwnTrial), trial: &Trial, residuals: &mut Residuals) {
    if let Some(failure) = trial.failure {
        return residuals
            .require(Requirement::Other(0), f64::INFINITY, 1.0, || failure.to_string());
    }
    let mut shown = OwnTrial { trial, requirements: Vec::new() };
    if let Err(rest) = caught(|| own(&mut shown)) {
        residuals.require(Requirement::Other(0), f64::INFINITY, 1.0, || {
            format!("the check panicked{rest}")
        });
    }
    for (number, (residual, tolerance, explanation)) in (1..).zip(shown.requirements) {
        // A margin is a ratio, which a negative tolerance would turn round.
        let shift = tolerance.min(0.0);
        residuals.require(Requirement::Other(number), residual - shift, tolerance - shift, || {
            explanation
        });
    }
}
