//! Checks that compare two answers of the same solver.

use super::distance::wave_gaps;
use super::finite::is_finite;
use super::residuals::{COMPONENTS, Requirement, Residuals};
use super::tolerance::widened;
use super::transverse;
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::brief;
use dambreak_core::{Answer, MAX_WAVES, Problem, Speeds, Vector, Wave, WaveForm, extra};

/// Whether the values are equal and finite.
#[inline(always)]
fn identical(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).fold(true, |same, (a, b)| same & (a - b == 0.0))
}

/// Two answers that may differ by `relative` are identical.
#[inline(always)]
fn pass(residuals: &mut Residuals, relative: f64) {
    residuals.allowing(relative);
    residuals.pass();
}

/// Requires the trial's fluxes to be `expected`, within a `relative` tolerance.
#[inline(always)]
pub(super) fn same_fluxes(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: [Vector; 2],
    relative: f64,
    source: &dyn Fn() -> String,
) {
    residuals.allowing(relative);
    // Exact agreement is the rule, and needs no tolerance.
    let got = [trial.answer.flux_left, trial.answer.flux_right];
    if identical(got.as_flattened(), expected.as_flattened()) {
        return residuals.pass();
    }

    let tolerance = widened(trial.scale.flux(), relative, trial.allowance.flux);
    residuals.equal_fluxes(trial.answer, expected, tolerance, trial.carried(), source);
}

#[inline(always)]
pub(super) fn same_speeds(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: Option<[f64; 2]>,
    relative: f64,
    source: &dyn Fn() -> String,
) {
    match (trial.answer.speeds, expected) {
        (Some(speeds), Some(expected)) if identical(&speeds.interval(), &expected) => {
            residuals.pass()
        }
        (Some(speeds), Some(expected)) => {
            let got = speeds.interval();
            let unit = trial.scale.speed.max(got[0].abs()).max(got[1].abs());
            let tolerance = unit * (relative + trial.allowance.speeds);
            for (k, name) in ["slowest", "fastest"].into_iter().enumerate() {
                residuals.equal(
                    Requirement::Speed(k),
                    got[k],
                    expected[k],
                    tolerance,
                    |got, expected| format!("the {name} speed is {got}; {} {expected}", source()),
                );
            }
        }
        (None, None) => {}
        _ => residuals.require(Requirement::Speed(2), f64::INFINITY, 1.0, || {
            format!("speeds are reported only once; {} otherwise", source())
        }),
    }
}

/// Requires the trial's waves to be those that `convert` makes, by index, from the waves of `other`.
#[inline(always)]
fn same_waves(
    trial: &Trial,
    residuals: &mut Residuals,
    other: &Answer,
    convert: impl Fn(usize) -> Wave,
    relative: f64,
    source: &dyn Fn() -> String,
) {
    let (got, count) = (trial.answer.waves(), other.waves().len());
    let same = |(index, wave): (usize, &Wave)| {
        let other = convert(index);
        identical(&wave.edges, &other.edges) & identical(&wave.jump, &other.jump)
    };
    if got.len() == count && got.iter().enumerate().all(same) {
        return;
    }
    let expected: [Wave; MAX_WAVES] =
        std::array::from_fn(|index| if index < count { convert(index) } else { Wave::default() });
    let expected = &expected[..count];
    let gaps = wave_gaps(got, expected, trial.answer.wave_form(), &trial.scale);
    for k in 0..trial.conserved() {
        residuals.require(
            Requirement::Waves(k),
            gaps[k],
            relative + trial.allowance.waves[k],
            || {
                let digits = ((2.0 - gaps[k].log10()) as usize).clamp(6, 17);
                let [got, expected] = [got, expected].map(|waves| list_waves(waves, k, digits));
                format!("in {}, the waves are {got}; {} {expected}", COMPONENTS[k], source())
            },
        );
    }
}

/// As in `1.5 at speed -2, 0.5 at speed 2`, for the waves that carry any of `component`.
pub(super) fn list_waves(waves: &[Wave], component: usize, digits: usize) -> String {
    let carrying = waves.iter().filter(|wave| wave.jump[component] != 0.0);
    let each: Vec<String> = carrying
        .map(|wave| {
            format!(
                "{} at speed {}",
                brief(wave.jump[component], digits),
                brief(wave.edges[0], digits)
            )
        })
        .collect();
    if each.is_empty() { "none".to_owned() } else { each.join(", ") }
}

#[inline(always)]
fn same_answer(
    trial: &Trial,
    residuals: &mut Residuals,
    other: &Answer,
    relative: f64,
    source: &dyn Fn() -> String,
) {
    if trial.support.transverse {
        return transverse::same_parts(trial, residuals, extra::parts(other), relative, source);
    }
    same_fluxes(trial, residuals, [other.flux_left, other.flux_right], relative, source);
    same_speeds(trial, residuals, other.speeds.map(|speeds| speeds.interval()), relative, source);
    same_waves(trial, residuals, other, |index| other.waves()[index], relative, source);
}

pub(super) fn repeatability(trial: &Trial, residuals: &mut Residuals) {
    if trial.is_image_of(Variant::Reordered, 1.0, 1.0) {
        pass(residuals, trial.scale.undamped);
    } else if let Some((_, again)) = trial.variant_with_waves(Variant::Reordered) {
        // A NaN both times is for `finite` to report, and says nothing either way here.
        if !is_finite(&again, trial.carried()) && !is_finite(trial.answer, trial.carried()) {
            return;
        }
        same_answer(trial, residuals, &again, trial.scale.undamped, &|| {
            "elsewhere in a batch it is".to_owned()
        });
    }
    let Some(Ok(alone)) = trial.alone else { return };
    same_answer(trial, residuals, alone, trial.scale.undamped, &|| "solved alone it is".to_owned());
}

pub(super) fn symmetry(trial: &Trial, residuals: &mut Residuals) {
    if trial.support.transverse {
        return transverse::symmetry(trial, residuals);
    }
    if trial.is_image_of(Variant::Mirrored, 1.0, -1.0) {
        return pass(residuals, trial.scale.undamped);
    }
    let Some((_, mirrored)) = trial.variant_with_waves(Variant::Mirrored) else { return };
    let source = &|| "the mirrored problem implies".to_owned();
    let turn = |[h, hu, hv]: Vector| [-h, hu, -hv];
    same_fluxes(
        trial,
        residuals,
        [turn(mirrored.flux_right), turn(mirrored.flux_left)],
        trial.scale.undamped,
        source,
    );
    let speeds = mirrored.speeds.map(|speeds| speeds.interval()).map(|[slow, fast]| [-fast, -slow]);
    same_speeds(trial, residuals, speeds, trial.scale.undamped, source);
    // A jump is read from left to right, so it turns as its quantity does, and then changes sign.
    let sign = if mirrored.wave_form() == WaveForm::Flux { -1.0 } else { 1.0 };
    let turned = |index: usize| {
        let Wave { edges, jump, .. } = mirrored.waves()[mirrored.waves().len() - 1 - index];
        Wave::fan([-edges[1], -edges[0]], turn(jump).map(|jump| sign * jump))
    };
    same_waves(trial, residuals, &mirrored, turned, trial.scale.undamped, source);
}

/// `answer` with its depths multiplied by `depth`, and its speeds by `speed`.
#[inline(always)]
pub(crate) fn in_other_units(answer: &Answer, depth: f64, speed: f64) -> Answer {
    let state = |[h, hu, hv]: Vector, factor: f64| [h, hu * speed, hv * speed].map(|x| x * factor);
    let mut converted = Answer::two_sided(
        state(answer.flux_left, depth * speed),
        state(answer.flux_right, depth * speed),
    );
    converted.speeds = answer.speeds.map(|speeds| match speeds {
        Speeds::Pair(slowest, fastest) => Speeds::Pair(slowest * speed, fastest * speed),
        Speeds::Max(greatest) => Speeds::Max(greatest * speed),
    });
    let factor = if answer.wave_form() == WaveForm::State { depth } else { depth * speed };
    let mut waves = [Wave::default(); MAX_WAVES];
    for (converted, wave) in waves.iter_mut().zip(answer.waves()) {
        *converted = Wave::fan(wave.edges.map(|edge| edge * speed), state(wave.jump, factor));
    }
    converted.with_waves(answer.wave_form(), &waves[..answer.waves().len()])
}

/// Requires the answer to `variant`, the rescaled problem `scaled`, to be the trial's in other units.
#[inline(always)]
fn same_in_other_units(
    trial: &Trial,
    residuals: &mut Residuals,
    scaled: &Problem,
    variant: Variant,
) {
    let depth = if scaled.greatest_depth() > 0.0 {
        trial.problem.greatest_depth() / scaled.greatest_depth()
    } else {
        1.0
    };
    let gravity = trial.problem.gravity / scaled.gravity;
    let speed = (depth * gravity).sqrt();
    if trial.is_image_of(variant, depth, speed) {
        return pass(residuals, trial.scale.conditioned);
    }
    let Some((_, answer)) = trial.variant_with_waves(variant) else { return };
    let answer = &in_other_units(&answer, depth, speed);
    let source = &|| {
        let (name, factor) = if gravity == 1.0 { ("depths", depth) } else { ("gravity", gravity) };
        format!("the same flow with its {name} times {} implies", brief(factor.recip(), 6))
    };
    same_answer(trial, residuals, answer, trial.scale.conditioned, source);
}

pub(super) fn scaling(trial: &Trial, residuals: &mut Residuals) {
    // A solver may apply its dry tolerance to a middle state too, and that does not scale.
    let tolerance = trial.support.dry_tolerance;
    let clear = |scaled: &Problem| {
        let shrinking = (scaled.greatest_depth() / trial.problem.greatest_depth()).min(1.0);
        tolerance == 0.0 || trial.middle_depth() * shrinking > 4.0 * tolerance
    };
    if let Some(scaled) = trial.derived(Variant::Deeper).filter(|scaled| clear(scaled)) {
        same_in_other_units(trial, residuals, scaled, Variant::Deeper);
    }
    if let Some(scaled) = trial.derived(Variant::Heavier) {
        same_in_other_units(trial, residuals, scaled, Variant::Heavier);
    }
    if let Some((lifted, answer)) = trial.variant(Variant::Lifted) {
        // Only the fluxes: a speed is the root of a depth, which lifting may round away from 0.
        let lift = lifted.left.bed - trial.problem.left.bed;
        let widening = 1.0 + (lift.abs() / trial.scale.depth).max(0.0);
        same_fluxes(
            trial,
            residuals,
            [answer.flux_left, answer.flux_right],
            widening * trial.scale.conditioned,
            &|| format!("with both beds moved by {} it is", brief(lift, 6)),
        );
    }
}
