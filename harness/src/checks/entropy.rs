//! Checks that the solver picks the physical solution.

use super::residuals::Residuals;
use super::tolerance::{CLEAR_SIGNAL, ENTROPY, IMPURITY};
use super::trial::Trial;
use crate::numbers::{brief, contrast};
use dambreak_cases::regime;
use dambreak_core::{State, Vector};

/// Tadmor's condition `Δw·F − Δψ ≤ 0`, with each side's own flux.
pub(super) fn entropy(trial: &Trial, residuals: &mut Residuals) {
    let (g, with_tracer) = (trial.problem.gravity, trial.conserved() == 3);
    let energy_flux = |q: State, flux: Vector| {
        let (u, v, carried) = if with_tracer { (q.u(), q.v(), flux[2]) } else { (q.u(), 0.0, 0.0) };
        (g * q.h - 0.5 * (u * u + v * v)) * flux[0] + u * flux[1] + v * carried
            - 0.5 * g * q.h * q.hu
    };
    let created = energy_flux(trial.problem.right, trial.answer.flux_right)
        - energy_flux(trial.problem.left, trial.answer.flux_left);
    let scale = &trial.scale;
    residuals.require(created, ENTROPY * scale.conditioned * scale.flux()[1] * scale.speed, || {
        format!("the flux creates energy at the rate {}; it may only destroy it", brief(created, 6))
    });
}

pub(super) fn expansion_shock(trial: &Trial, residuals: &mut Residuals) {
    let Some(impurity) = regime::expansion_shock(trial.problem, trial.support.precision.epsilon())
    else {
        return;
    };
    let (standing, exact) = (trial.problem.left.hu, trial.exact.flux_left[0]);
    let noise = (trial.scale.conditioned + IMPURITY * impurity) * trial.scale.flux()[0];
    if (exact - standing).abs() < CLEAR_SIGNAL * noise {
        return;
    }
    for mass in [trial.answer.flux_left[0], trial.answer.flux_right[0]] {
        // The flux must move by more than noise, so the roles of residual and tolerance swap.
        residuals.require(noise, (mass - standing) * (exact - standing).signum(), || {
            let (exact, standing) = contrast(exact, standing);
            let mass = brief(mass, 6);
            format!("the mass flux is {mass}; to open this expansion shock it must move from {standing} toward {exact}")
        });
    }
}
