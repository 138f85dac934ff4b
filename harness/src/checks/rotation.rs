//! The same problem across an edge that points another way.

use super::invariance::{same_fluxes, same_speeds};
use super::residuals::Residuals;
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::brief;
use dambreak_core::Turning;
use dambreak_core::extra::Extra;

pub(super) fn rotation(trial: &Trial, residuals: &mut Residuals) {
    let Some((_, turned)) = trial.variant(Variant::Turned) else { return };
    let source = &|| match Variant::Turned.extra(trial.problem, trial.support) {
        Some(Extra::Normal([x, y])) if trial.support.turning == Turning::Any => {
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
