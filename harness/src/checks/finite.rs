use super::residuals::{COMPONENTS, Requirement, Residuals};
use super::trial::Trial;
use dambreak_core::extra::{PART_NAMES, parts};
use dambreak_core::{Answer, WaveForm};

/// Whether every output is finite, in its first `components`.
#[inline]
pub(crate) fn is_finite(answer: &Answer, components: usize) -> bool {
    // A product with zero is NaN exactly for what is not finite, and a sum needs no branches.
    let vector =
        |q: &[f64; 3]| q[0] * 0.0 + q[1] * 0.0 + if components > 2 { q[2] * 0.0 } else { 0.0 };
    let pair = |[a, b]: [f64; 2]| a * 0.0 + b * 0.0;
    let waves: f64 = answer.waves().iter().map(|wave| pair(wave.edges) + vector(&wave.jump)).sum();
    let speeds = answer.speeds.map_or(0.0, |speeds| pair(speeds.interval()));
    (vector(&answer.flux_left) + vector(&answer.flux_right)) + (speeds + waves) == 0.0
}

pub(super) fn finite(trial: &Trial, residuals: &mut Residuals) {
    let residual = if is_finite(trial.answer, trial.carried()) { 0.0 } else { f64::INFINITY };
    residuals.require(Requirement::Other(0), residual, 1.0, || match trial.failure {
        Some(failure) => failure.to_string(),
        None => first_bad_output(trial.answer, trial.carried()),
    });
    if let Some((problem, failure)) = trial.derived_failure() {
        residuals.on_behalf_of(problem, |residuals| {
            residuals.require(Requirement::Other(0), f64::INFINITY, 1.0, || failure.to_string())
        });
    }
}

pub(crate) fn first_bad_output(answer: &Answer, components: usize) -> String {
    let (name, value) = bad_output(answer, components);
    format!("{name} is {value}{}", if value.is_nan() { ", or was never written" } else { "" })
}

/// The name and value of the first output that is not finite.
pub(crate) fn bad_output(answer: &Answer, components: usize) -> (String, f64) {
    let mut outputs = Vec::new();
    for (part, values) in
        PART_NAMES.iter().zip(parts(answer)).filter(|_| answer.wave_form() == WaveForm::Parts)
    {
        outputs.extend(
            COMPONENTS
                .iter()
                .zip(values)
                .map(|(name, value)| (format!("the {name} of the {part}"), value)),
        );
    }
    for (k, name) in COMPONENTS.iter().enumerate().take(components) {
        let (left, right) = (answer.flux_left[k], answer.flux_right[k]);
        let side = match (left.is_finite(), right.is_finite()) {
            (true, false) => " into the right cell",
            (false, true) => " out of the left cell",
            _ => "",
        };
        outputs.extend([left, right].map(|value| (format!("the {name} flux{side}"), value)));
    }
    outputs.extend(
        answer
            .speeds
            .iter()
            .flat_map(|speeds| speeds.interval())
            .map(|s| ("a speed".to_owned(), s)),
    );
    for (number, wave) in (1..).zip(answer.waves()) {
        outputs.extend(wave.edges.map(|speed| (format!("the speed of wave {number}"), speed)));
        let jumps = COMPONENTS.iter().zip(wave.jump).take(components);
        outputs
            .extend(jumps.map(|(name, jump)| (format!("the {name} jump of wave {number}"), jump)));
    }
    outputs.into_iter().find(|(_, value)| !value.is_finite()).unwrap_or_default()
}
