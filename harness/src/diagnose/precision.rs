//! Whether a solver computes in single precision.
//!
//! Errors near 1e-7 do not show it, since one short constant in double-precision code makes those too.

use super::probe::{Probe, typed};
use crate::error::Error;
use dambreak_core::{Answer, Precision, Problem, Speeds};

/// Each output of an answer, as a flux and as a net update: the solver returned one or the other.
fn outputs(problem: &Problem, answer: &Answer) -> Vec<[f64; 2]> {
    let sides = [(answer.flux_left, problem.left), (answer.flux_right, problem.right)];
    let fluxes = sides.into_iter().flat_map(|(flux, side)| {
        let physical = side.flux(problem.gravity);
        [0, 1].map(|k| [flux[k], flux[k] - physical[k]])
    });
    fluxes
        .chain(answer.speeds.into_iter().flat_map(Speeds::interval).map(|speed| [speed; 2]))
        .collect()
}

/// Single if every output is a 4-byte real, or if every input is rounded to one.
pub(super) fn precision(probe: &Probe) -> Result<Precision, Error> {
    let single = probe.support.with_precision(Precision::Single);
    let shapes = [[1.3, 0.7, 0.9, -0.3], [2.1, -0.4, 3.7, 0.6], [0.7, 0.9, 1.9, 1.3]];
    let rounded = shapes
        .map(|[h_l, u_l, h_r, u_r]| probe.problem([h_l, u_l], [h_r, u_r]))
        .map(|problem| single.fit(&problem).unwrap_or(problem));
    let nudged = rounded.map(|problem| {
        let mut values = problem.to_array();
        // Each by its own amount, too small for a 4-byte real to hold.
        (0..8).for_each(|k| values[k] *= 1.0 + 2e-9 * (k + 1) as f64);
        Problem::from_array(values)
    });
    let all = |problems: &[Problem]| -> Result<Vec<[f64; 2]>, Error> {
        Ok(problems
            .iter()
            .zip(probe.solve(problems)?)
            .flat_map(|(problem, answer)| outputs(problem, &answer))
            .collect())
    };
    let (before, after) = (all(&rounded)?, all(&nudged)?);
    // These fluxes are under 100, so a net update is recovered from one to within this.
    let close = |a: f64, b: f64| (a - b).abs() <= 100.0 * f64::EPSILON;
    let short_outputs =
        after.iter().all(|forms| forms.iter().any(|&x| close(x, Precision::Single.round(x))));
    let short_inputs =
        before.iter().zip(&after).all(|(before, after)| (0..2).any(|k| close(before[k], after[k])));
    // A solver that returns round numbers, such as 0, says nothing of its arithmetic.
    let computes = after.iter().any(|forms| forms.iter().all(|&x| typed(x, 4, 1e-12).is_none()));
    Ok(if computes && (short_outputs || short_inputs) {
        Precision::Single
    } else {
        Precision::Double
    })
}
