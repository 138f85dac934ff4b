//! Checks that compare two answers of the same solver.

use super::finite::is_finite;
use super::residuals::{COMPONENTS, Residuals};
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::brief;
use dambreak_core::{Answer, Problem, Vector};

/// Whether the values are equal and finite.
#[inline(always)]
fn identical(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).fold(true, |same, (a, b)| same & (a - b == 0.0))
}

/// Requires the trial's fluxes to be `expected`, within `widening` tolerances.
#[inline(always)]
fn same_fluxes(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: [Vector; 2],
    widening: f64,
    source: &dyn Fn() -> String,
) {
    // Exact agreement is the rule, and needs no tolerance.
    let got = [trial.answer.flux_left, trial.answer.flux_right];
    if identical(got.as_flattened(), expected.as_flattened()) {
        return residuals.pass();
    }
    let relative = widening * trial.scale.conditioned + trial.sensitivity;
    let tolerance = trial.scale.flux().map(|unit| unit * relative);
    residuals.equal_fluxes(trial.answer, expected, tolerance, trial.carried(), source);
}

#[inline(always)]
fn same_speeds(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: Option<[f64; 2]>,
    source: &dyn Fn() -> String,
) {
    match (trial.answer.speeds, expected) {
        (Some(speeds), Some(expected)) if identical(&speeds.interval(), &expected) => {
            residuals.pass()
        }
        (Some(speeds), Some(expected)) => {
            let got = speeds.interval();
            let unit = trial.scale.speed.max(got[0].abs()).max(got[1].abs());
            let tolerance = unit * (trial.scale.conditioned + trial.sensitivity);
            for (k, name) in ["slowest", "fastest"].into_iter().enumerate() {
                residuals.equal(got[k], expected[k], tolerance, |got, expected| {
                    format!("the {name} speed is {got}; {} {expected}", source())
                });
            }
        }
        (None, None) => {}
        _ => residuals.require(f64::INFINITY, 1.0, || {
            format!("speeds are reported only once; {} otherwise", source())
        }),
    }
}

#[inline(always)]
fn same_answer(
    trial: &Trial,
    residuals: &mut Residuals,
    other: &Answer,
    source: &dyn Fn() -> String,
) {
    same_fluxes(trial, residuals, [other.flux_left, other.flux_right], 1.0, source);
    same_speeds(trial, residuals, other.speeds.map(|speeds| speeds.interval()), source);
}

pub(super) fn repeatability(trial: &Trial, residuals: &mut Residuals) {
    if let Some((_, again)) = trial.variant(Variant::Reordered) {
        // A NaN both times is for `finite` to report, and says nothing either way here.
        if !is_finite(&again, trial.carried()) && !is_finite(trial.answer, trial.carried()) {
            return;
        }
        same_answer(trial, residuals, &again, &|| "elsewhere in a batch it is".to_owned());
    }
    let Some(Ok(alone)) = trial.alone else { return };
    same_answer(trial, residuals, alone, &|| "solved alone it is".to_owned());
    let units = match alone.wave_form() {
        dambreak_core::WaveForm::Flux => trial.scale.flux(),
        _ => trial.scale.state(),
    };
    for (number, (wave, other)) in (1..).zip(trial.answer.waves().iter().zip(alone.waves())) {
        for k in 0..trial.carried() {
            let tolerance = trial.scale.conditioned * units[k].max(wave.jump[k].abs());
            residuals.equal(wave.jump[k], other.jump[k], tolerance, |got, alone| {
                format!(
                    "the {} jump of wave {number} is {got}; solved alone it is {alone}",
                    COMPONENTS[k]
                )
            });
        }
    }
}

pub(super) fn symmetry(trial: &Trial, residuals: &mut Residuals) {
    let Some((_, mirrored)) = trial.variant(Variant::Mirrored) else { return };
    let source = &|| "the mirrored problem implies".to_owned();
    let turn = |[h, hu, hv]: Vector| [-h, hu, -hv];
    same_fluxes(
        trial,
        residuals,
        [turn(mirrored.flux_right), turn(mirrored.flux_left)],
        1.0,
        source,
    );
    let speeds = mirrored.speeds.map(|speeds| speeds.interval()).map(|[slow, fast]| [-fast, -slow]);
    same_speeds(trial, residuals, speeds, source);
}

/// Requires `answer`, to the rescaled problem `scaled`, to be the trial's in other units.
#[inline(always)]
fn same_in_other_units(
    trial: &Trial,
    residuals: &mut Residuals,
    scaled: &Problem,
    answer: &Answer,
) {
    let depth = if scaled.greatest_depth() > 0.0 {
        trial.problem.greatest_depth() / scaled.greatest_depth()
    } else {
        1.0
    };
    let gravity = trial.problem.gravity / scaled.gravity;
    let speed = (depth * gravity).sqrt();
    let back = |[h, hu, hv]: Vector| [h, hu * speed, hv * speed].map(|flux| flux * depth * speed);
    let source = &|| {
        let (name, factor) = if gravity == 1.0 { ("depths", depth) } else { ("gravity", gravity) };
        format!("the same flow with its {name} times {} implies", brief(factor.recip(), 6))
    };
    same_fluxes(trial, residuals, [back(answer.flux_left), back(answer.flux_right)], 1.0, source);
    same_speeds(
        trial,
        residuals,
        answer.speeds.map(|speeds| speeds.interval().map(|s| s * speed)),
        source,
    );
}

pub(super) fn scaling(trial: &Trial, residuals: &mut Residuals) {
    // A solver may apply its dry tolerance to a middle state too, and that does not scale.
    let tolerance = trial.support.dry_tolerance;
    let clear = |scaled: &Problem| {
        let shrinking = (scaled.greatest_depth() / trial.problem.greatest_depth()).min(1.0);
        tolerance == 0.0 || trial.middle_depth() * shrinking > 4.0 * tolerance
    };
    if let Some((scaled, answer)) =
        trial.variant(Variant::Deeper).filter(|(scaled, _)| clear(scaled))
    {
        same_in_other_units(trial, residuals, scaled, &answer);
    }
    if let Some((scaled, answer)) = trial.variant(Variant::Heavier) {
        same_in_other_units(trial, residuals, scaled, &answer);
    }
    if let Some((lifted, answer)) = trial.variant(Variant::Lifted) {
        // Only the fluxes: a speed is the root of a depth, which lifting may round away from 0.
        let lift = lifted.left.bed - trial.problem.left.bed;
        let widening = 1.0 + (lift.abs() / trial.scale.depth).max(0.0);
        same_fluxes(trial, residuals, [answer.flux_left, answer.flux_right], widening, &|| {
            format!("with both beds moved by {} it is", brief(lift, 6))
        });
    }
}
