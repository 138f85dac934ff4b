//! What water does at level dry land.

use super::residuals::{Requirement, Residuals};
use super::support::dry_tolerance;
use super::trial::Trial;
use crate::numbers::brief;
use dambreak_core::DrySide;

/// Still water must be this many dry tolerances deep, so that what flows from it is still wet.
const CLEARANCE: f64 = 16.0;

pub(super) fn wetting(trial: &Trial, residuals: &mut Residuals) {
    let (problem, support) = (trial.problem, trial.support);
    if problem.least_depth() > 0.0
        || problem.has_step()
        || problem.greatest_depth() <= CLEARANCE * dry_tolerance(support)
    {
        return;
    }
    let (wet, toward_land) =
        if problem.left.h > 0.0 { (problem.left, 1.0) } else { (problem.right, -1.0) };
    let noise = trial.scale.conditioned * trial.scale.flux()[0];
    for mass in [trial.answer.flux_left[0], trial.answer.flux_right[0]] {
        match support.dry {
            DrySide::Wall => residuals.require(Requirement::Flux(0), mass.abs(), noise, || {
                format!("the mass flux is {}, at a dry side that it otherwise treats as a wall", brief(mass, 6))
            }),
            // The flux must exceed the noise, so the roles of residual and tolerance swap.
            DrySide::Floods if wet.hu == 0.0 => residuals.require(Requirement::Flux(0), noise, mass * toward_land, || {
                format!("the mass flux is {}; this water must flow onto the dry land, where the exact one is {}", brief(mass, 6), brief(trial.exact.flux_left[0], 6))
            }),
            _ => {}
        }
    }
}
