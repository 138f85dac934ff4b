//! How far a solver departs from the equations, in one flow.
//!
//! Each defect is a pure number that vanishes for every sound solver that takes the water as it is.
//! Whatever else a solver does, such as an entropy fix with an absolute width, leaves no trace here.

use super::probe::Probe;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::numbers::worse;
use dambreak_core::{Answer, Problem, Wave, WaveForm};

/// A depth and a velocity.
pub(super) type Flow = [f64; 2];

/// Between equal states, the flux must be the physical one and the speeds must reach `u ∓ c`.
fn of_uniform(problem: &Problem, answer: &Answer, scale: &Scale) -> [f64; 4] {
    let (q, g) = (problem.left, problem.gravity);
    let [mass, momentum, tracer] =
        [0, 1, 2].map(|k| (q.flux(g)[k] - answer.flux_left[k]) / scale.flux()[k]);
    let shortfall = answer.speeds.map_or(0.0, |speeds| {
        let [slowest, fastest] = speeds.interval();
        worse(worse(slowest - (q.u() - q.celerity(g)), q.u() + q.celerity(g) - fastest), 0.0)
    });
    [mass, momentum, tracer, shortfall / scale.speed]
}

/// Across a jump, both sides must see one flux, and the waves must add up.
fn of_jump(problem: &Problem, answer: &Answer, scale: &Scale) -> [f64; 4] {
    let (waves, is_flux) = (answer.waves(), answer.wave_form() == WaveForm::Flux);
    let lost = |k: usize| (answer.flux_left[k] - answer.flux_right[k]) / scale.flux()[k];
    let left_over = |k: usize| {
        if waves.is_empty() || waves.iter().any(Wave::is_fan) {
            return 0.0;
        }
        let moved: f64 =
            waves.iter().map(|wave| wave.jump[k] * if is_flux { 1.0 } else { wave.edges[0] }).sum();
        let [left, right] = [problem.left, problem.right].map(|q| q.flux(problem.gravity)[k]);
        (moved - (right - left)) / scale.flux()[k]
    };
    [lost(0), lost(1), left_over(0), left_over(1)]
}

/// The defects of each of `flows`: uniform, and with a slower right side.
pub(super) fn defects(probe: &Probe, flows: &[Flow]) -> Result<Vec<[f64; 8]>, Error> {
    let problems: Vec<Problem> = flows
        .iter()
        .flat_map(|&[h, u]| [1.0, 0.5].map(|share| probe.problem([h, u], [h, share * u])))
        .collect();
    let answers = probe.solve(&problems)?;
    let both = |(problems, answers): (&[Problem], &[Answer])| {
        let scale = Scale::new(&problems[0], 0.0, &probe.support);
        let parts = [
            of_uniform(&problems[0], &answers[0], &scale),
            of_jump(&problems[1], &answers[1], &scale),
        ];
        std::array::from_fn(|k| parts[k / 4][k % 4])
    };
    Ok(problems.chunks(2).zip(answers.chunks(2)).map(both).collect())
}

/// The greatest difference between two lists of defects. One that is finite in only one list differs by 1.
pub(super) fn difference(a: &[f64], b: &[f64]) -> f64 {
    let gap = |(a, b): (&f64, &f64)| {
        if a.is_finite() && b.is_finite() {
            (a - b).abs()
        } else {
            f64::from(a.is_finite() != b.is_finite())
        }
    };
    a.iter().zip(b).map(gap).fold(0.0, f64::max)
}
