//! The same problem across an edge that points another way.

use super::forgiveness::is_unforgivable;
use super::invariance::{same_fluxes, same_speeds};
use super::residuals::Residuals;
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::brief;
use dambreak_core::{Problem, Support, Turning};

/// The normal that `problem` is tried with, given `choice`, from 0 to 1.
///
/// An oblique one rounds the velocities, so a problem that sits exactly on a switch gets an axis.
pub(super) fn normal(problem: &Problem, support: &Support, choice: f64) -> [f64; 2] {
    let quarter = (16.0 * choice) as usize % 4;
    if support.turning == Turning::Twin {
        [0.0, 1.0]
    } else if choice < 0.25 || is_unforgivable(problem) {
        [[0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0]][quarter]
    } else {
        // From the tangent of half the angle, which needs no function that platforms round differently.
        let t = (4096.0 * choice).fract();
        let [c, s] = [1.0 - t * t, 2.0 * t].map(|part| part / (1.0 + t * t));
        [[c, s], [-s, c], [-c, -s], [s, -c]][quarter]
    }
}

pub(super) fn rotation(trial: &Trial, residuals: &mut Residuals) {
    let Some((_, turned)) = trial.variant(Variant::Turned) else { return };
    let source = &|| match Variant::Turned.extra(trial.problem, trial.support) {
        Some([x, y, ..]) if trial.support.turning == Turning::Any => {
            format!("turned back from the normal ({}, {}) it is", brief(x, 6), brief(y, 6))
        }
        _ => "the same problem across y gives".to_owned(),
    };
    // Turning mixes the velocity along the edge, and its rounding, into that across it.
    let mixing = if trial.scale.speed > 0.0 {
        (trial.scale.tracer / trial.scale.speed).powi(2)
    } else {
        1.0
    };
    let relative = trial.scale.conditioned * mixing;
    same_fluxes(trial, residuals, [turned.flux_left, turned.flux_right], relative, source);
    same_speeds(trial, residuals, turned.speeds.map(|speeds| speeds.interval()), relative, source);
}
