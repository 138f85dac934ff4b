//! Checks on the speeds from which a scheme chooses its time step.

use super::gauge::Gauge;
use crate::real::contrast;
use crate::trial::{Trial, Variant};
use dambreak_core::Speeds;

pub(super) fn speed_bounds(trial: &Trial, gauge: &mut Gauge) {
    let (Some(reported), Some(exact)) = (trial.answer.speeds, trial.exact.speeds) else { return };
    let ([slowest, fastest], [exact_slowest, exact_fastest]) =
        (reported.interval(), exact.interval());
    for (name, got, exact, outward) in
        [("slowest", slowest, exact_slowest, -1.0), ("fastest", fastest, exact_fastest, 1.0)]
    {
        gauge.require(outward * (exact - got), trial.scale.rounding * trial.scale.speed, || {
            let (got, exact) = contrast(got, exact);
            format!("the {name} speed is {got}; the exact one is {exact}")
        });
    }
}

pub(super) fn speed_consistency(trial: &Trial, gauge: &mut Gauge) {
    let Some([slowest, fastest]) = trial.answer.speeds.map(Speeds::interval) else { return };
    gauge.require(slowest - fastest, trial.scale.rounding * trial.scale.speed, || {
        let (slowest, fastest) = contrast(slowest, fastest);
        format!("the speeds cross: the slowest is {slowest} and the fastest {fastest}")
    });

    let Some((uniform, answer)) =
        trial.variant(Variant::Uniform).filter(|(uniform, _)| uniform.left.h > 0.0)
    else {
        return;
    };
    let (u, c) = (uniform.left.u(), uniform.left.celerity(uniform.gravity));
    gauge.on_behalf_of(uniform, |gauge| {
        let mut require = |name: &str, got: f64, formula: &str, expected: f64| {
            gauge.equal(got, expected, trial.scale.rounding * (u.abs() + c), |got, expected| {
                format!("between equal states the {name} speed is {got}; {formula} is {expected}")
            });
        };
        match answer.speeds {
            Some(Speeds::Pair(slowest, fastest)) => {
                require("slowest", slowest, "u - c", u - c);
                require("fastest", fastest, "u + c", u + c);
            }
            Some(Speeds::Max(greatest)) => require("greatest", greatest, "|u| + c", u.abs() + c),
            None => {}
        }
    });
}
