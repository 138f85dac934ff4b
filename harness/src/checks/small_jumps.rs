//! Checks on a small jump, where every sound solver agrees to leading order.

use super::residuals::{COMPONENTS, Requirement, Residuals};
use super::tolerance::{NEXT_ORDER, Scale};
use super::trial::Trial;
use super::variant::{Variant, jump_size};
use crate::numbers::brief;
use dambreak_core::{Problem, State, Vector};

/// What a check reads of its small jump.
struct Jump<'a> {
    problem: &'a Problem,
    /// Out of the left cell, and into the right.
    fluxes: [Vector; 2],
    /// `ε`.
    size: f64,
    /// The relative error that the next order and rounding may make in a term of first order.
    tolerance: f64,
}

impl<'a> Jump<'a> {
    #[inline(always)]
    fn of(trial: &'a Trial, variant: Variant) -> Option<Self> {
        let (problem, answer) = trial.variant(variant)?;
        let (size, scale) = (jump_size(problem), Scale::new(problem, 0.0, trial.support));
        let pace = scale.tracer / problem.left.celerity(problem.gravity);
        Some(Self {
            problem,
            fluxes: [answer.flux_left, answer.flux_right],
            size,
            tolerance: (NEXT_ORDER * size + scale.conditioned / size) * pace * pace,
        })
    }
}

/// Tadmor's `Δw·F − Δψ ≤ 0` to second order. The mean of the two physical fluxes makes it zero to that
/// order, so only the rest of `F` is weighed, which keeps rounding out of the difference.
pub(super) fn dissipation(trial: &Trial, residuals: &mut Residuals) {
    let Some(Jump { problem, fluxes, size, tolerance }) = Jump::of(trial, Variant::SmallJump)
    else {
        return;
    };
    let Problem { left, right, gravity: g } = *problem;
    let with_tracer = trial.conserved() == 3;
    let variables = |q: State| {
        let (u, v) = (q.u(), if with_tracer { q.v() } else { 0.0 });
        [g * q.h - 0.5 * (u * u + v * v), u, v]
    };
    let ([w_l, w_r], [f_l, f_r]) = ([left, right].map(variables), [left, right].map(|q| q.flux(g)));
    let term = |k: usize| {
        let excess = (fluxes[0][k] - f_l[k]) + (fluxes[1][k] - f_r[k]);
        0.5 * (w_r[k] - w_l[k]) * excess
    };
    let created: f64 = (0..trial.conserved()).map(term).sum();
    let c = left.celerity(g);
    residuals.on_behalf_of(problem, |residuals| {
        residuals.require(Requirement::Other(0), created, tolerance * size * size * left.h * c * c * c, || {
            let feeding: Vec<&str> = (0..trial.conserved()).filter(|&k| term(k) > 0.05 * created).map(|k| COMPONENTS[k]).collect();
            format!("the flux makes this small jump grow, creating energy at the rate {}: check the sign of its dissipation in {}", brief(created, 3), feeding.join(" and "))
        });
    });
}

pub(super) fn bed_source(trial: &Trial, residuals: &mut Residuals) {
    let Some(Jump { problem, fluxes, tolerance, .. }) = Jump::of(trial, Variant::SmallStep) else {
        return;
    };
    let Problem { left, right, gravity: g } = *problem;
    let (got, force) = (fluxes[1][1] - fluxes[0][1], -g * left.h * (right.bed - left.bed));
    residuals.on_behalf_of(problem, |residuals| {
        residuals.require(Requirement::Flux(1), (got - force).abs(), tolerance * force.abs(), || {
            format!(
                "the momentum flux changes by {} across this small step; its force, -g h db, is {}",
                brief(got, 4),
                brief(force, 4)
            )
        });
    });
}
