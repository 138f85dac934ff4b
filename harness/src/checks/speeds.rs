//! Checks on the speeds from which a scheme chooses its time step.

use super::residuals::{Requirement, Residuals};
use super::support::{is_altered, is_obstructed};
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::contrast;
use dambreak_core::{Answer, Speeds};

pub(super) fn speed_bounds(trial: &Trial, residuals: &mut Residuals) {
    let (Some(reported), Some(exact)) = (trial.answer.speeds, trial.exact.speeds) else { return };
    residuals.allowing(trial.scale.rounding);
    let ([slowest, fastest], [exact_slowest, exact_fastest]) =
        (reported.interval(), exact.interval());
    for (name, got, exact, outward) in
        [("slowest", slowest, exact_slowest, -1.0), ("fastest", fastest, exact_fastest, 1.0)]
    {
        residuals.require(
            Requirement::Speed(usize::from(outward > 0.0)),
            outward * (exact - got),
            trial.scale.rounding * trial.scale.speed,
            || {
                let (got, exact) = contrast(got, exact);
                format!("the {name} speed is {got}; the exact one is {exact}")
            },
        );
    }
}

/// Requires ordered speeds, and that those between equal states be the characteristic ones.
/// `residual` is given how far each falls short of that.
#[inline(always)]
fn ordered_and_characteristic(
    trial: &Trial,
    residuals: &mut Residuals,
    residual: impl Fn(f64) -> f64,
) {
    let Some([slowest, fastest]) = trial.answer.speeds.map(Speeds::interval) else { return };
    residuals.allowing(trial.scale.rounding);
    residuals.require(
        Requirement::Speed(2),
        slowest - fastest,
        trial.scale.rounding * trial.scale.speed,
        || {
            let (slowest, fastest) = contrast(slowest, fastest);
            format!("the speeds cross: the slowest is {slowest} and the fastest {fastest}")
        },
    );

    let Some((uniform, answer)) =
        trial.variant(Variant::Uniform).filter(|(uniform, _)| uniform.left.h > 0.0)
    else {
        return;
    };
    let (u, c) = (uniform.left.u(), uniform.left.celerity(uniform.gravity));
    residuals.on_behalf_of(uniform, |residuals| {
        let mut require = |name: &str, got: f64, formula: &str, expected: f64, outward: f64| {
            residuals.require(
                Requirement::Speed(3 + usize::from(outward > 0.0)),
                residual(outward * (expected - got)),
                trial.scale.rounding * (u.abs() + c),
                || {
                    let (got, expected) = contrast(got, expected);
                    format!(
                        "between equal states the {name} speed is {got}; {formula} is {expected}"
                    )
                },
            );
        };
        match answer.speeds {
            Some(Speeds::Pair(slowest, fastest)) => {
                require("slowest", slowest, "u - c", u - c, -1.0);
                require("fastest", fastest, "u + c", u + c, 1.0);
            }
            Some(Speeds::Max(greatest)) => {
                require("greatest", greatest, "|u| + c", u.abs() + c, 1.0)
            }
            None => {}
        }
    });
}

pub(super) fn speed_consistency(trial: &Trial, residuals: &mut Residuals) {
    ordered_and_characteristic(trial, residuals, f64::abs);
}

/// Speeds that are too fast cost only time, so they pass.
pub(super) fn speed_order(trial: &Trial, residuals: &mut Residuals) {
    ordered_and_characteristic(trial, residuals, |shortfall| shortfall);
}

/// The greatest reported speed over the greatest exact one.
#[inline]
pub(crate) fn speed_ratio(trial: &Trial) -> Option<f64> {
    let top = |answer: &Answer| {
        answer.speeds.map(|speeds| speeds.interval()).map(|[a, b]| a.abs().max(b.abs()))
    };
    let ratio = top(trial.answer)? / top(trial.exact)?;
    (ratio.is_finite()
        && !is_obstructed(trial.problem, trial.support)
        && !is_altered(trial.problem, trial.support))
    .then_some(ratio)
}
