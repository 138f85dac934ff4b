//! Checks that no depth goes negative.

use super::residuals::{Requirement, Residuals};
use super::trial::Trial;
use crate::numbers::{brief, worse};

pub(super) fn positivity(trial: &Trial, residuals: &mut Residuals) {
    let tolerance = trial.scale.conditioned * trial.scale.depth;
    for [h, ..] in trial.answer.inner_states(trial.problem) {
        residuals.require(Requirement::Other(0), -h, tolerance, || {
            let exact = dambreak_exact::Solution::new(trial.problem).middle().h;
            format!("the middle depth is {}; the exact one is {}", brief(h, 6), brief(exact, 6))
        });
    }
}

pub(super) fn step_positivity(trial: &Trial, residuals: &mut Residuals) {
    let (left, right, g) = (trial.problem.left, trial.problem.right, trial.problem.gravity);
    let speed = match trial.answer.speeds.map(|speeds| speeds.interval()) {
        Some([slowest, fastest]) => worse(worse(slowest.abs(), fastest.abs()), trial.scale.speed),
        None => {
            (left.u().abs() + 2.0 * left.celerity(g)).max(right.u().abs() + 2.0 * right.celerity(g))
        }
    };
    if speed == 0.0 {
        return;
    }
    let after = [
        ("left", left.h - (trial.answer.flux_left[0] - left.hu) / speed),
        ("right", right.h + (trial.answer.flux_right[0] - right.hu) / speed),
    ];
    let tolerance =
        trial.scale.conditioned * trial.scale.depth * (trial.scale.speed / speed).max(1.0);
    for (number, (side, h)) in (1..).zip(after) {
        residuals.require(Requirement::Other(number), -h, tolerance, || {
            format!(
                "a step at Courant number 1/2 leaves the {side} side a depth of {}",
                brief(h, 6)
            )
        });
    }
}
