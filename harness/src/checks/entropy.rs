//! Checks that the solver picks the physical solution.

use super::residuals::{Requirement, Residuals};
use super::tolerance::{CLEAR_SIGNAL, ENTROPY, IMPURITY};
use super::trial::Trial;
use crate::numbers::{brief, contrast};
use dambreak_cases::regime;
use dambreak_core::{Problem, State, Vector};

/// Tadmor's condition `Δw·F − Δψ ≤ 0`, with each side's own flux.
pub(super) fn entropy(trial: &Trial, residuals: &mut Residuals) {
    let (Problem { left, right, gravity: g }, scale) = (*trial.problem, &trial.scale);
    let tracers = if trial.conserved() == 3 { [left.v(), right.v()] } else { [0.0; 2] };
    // Measured from its mean, a large tracer does not bury the other terms in its rounding.
    let mean = 0.5 * (tracers[0] + tracers[1]);
    let energy_flux = |q: State, v: f64, flux: Vector| {
        let (u, v) = (q.u(), v - mean);
        let carried = if v == 0.0 { 0.0 } else { v * (flux[2] - mean * flux[0]) };
        (g * q.h - 0.5 * (u * u + v * v)) * flux[0] + u * flux[1] + carried - 0.5 * g * q.h * q.hu
    };
    let created = energy_flux(right, tracers[1], trial.answer.flux_right)
        - energy_flux(left, tracers[0], trial.answer.flux_left);
    let unit = scale.flux()[1] * scale.speed + scale.flux()[2] * (tracers[1] - tracers[0]).abs();
    residuals.require(Requirement::Other(0), created, ENTROPY * scale.conditioned * unit, || {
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
        residuals.require(Requirement::Flux(0), noise, (mass - standing) * (exact - standing).signum(), || {
            let (exact, standing) = contrast(exact, standing);
            let mass = brief(mass, 6);
            format!("the mass flux is {mass}; to open this expansion shock it must move from {standing} toward {exact}")
        });
    }
}
