//! What a solver does beside level dry land.

use super::probe::Probe;
use crate::checks::finite::is_finite;
use crate::error::Error;
use dambreak_core::{Answer, DrySide, Problem, State, Vector};

pub(super) fn dry_side(probe: &Probe) -> Result<DrySide, Error> {
    let shores = |froudes: &[f64]| -> Vec<Problem> {
        let shore =
            |&froude: &f64| probe.problem([2.0, froude * (2.0 * probe.gravity()).sqrt()], [0.0; 2]);
        froudes.iter().map(shore).flat_map(|problem| [problem, problem.mirrored()]).collect()
    };
    let is_answered = |problems: &[Problem]| {
        Ok::<_, Error>(probe.solve(problems)?.iter().any(|answer| is_finite(answer, 2)))
    };
    let still = probe.solve(&shores(&[0.0]))?;
    if !still.iter().any(|answer| is_finite(answer, 2))
        && !is_answered(&shores(&[0.3, -0.3, 0.8, -0.8]))?
    {
        // Supercritical flow gets its upstream flux even from a solver with no thought of dry land. It
        // counts as an answer only beside a sign of such thought: a front's speed, or two dry sides solved.
        let front = 1.5 * (2.0 * probe.gravity()).sqrt();
        let has_front = still[0].speeds.is_some_and(|speeds| speeds.interval()[1] > front);
        let means_to = has_front || is_answered(&[probe.problem([0.0; 2], [0.0; 2])])?;
        if !(means_to && is_answered(&shores(&[1.5, -1.5, 3.0, -3.0]))?) {
            return Ok(DrySide::Unsupported);
        }
    }
    // Speeds that are NaN skip every branch, and leave no update at all. Any film of water still gets one.
    let moving = shores(&[0.0, 0.3, -0.3, 0.8, -0.8]);
    let is_skipped = |(problem, answer): (&Problem, Answer)| {
        let sides = [(problem.left, answer.flux_left), (problem.right, answer.flux_right)];
        sides.iter().all(|(side, flux)| {
            (0..2).all(|k| {
                (flux[k] - side.flux(problem.gravity)[k]).abs() <= probe.noise() * problem.gravity
            })
        })
    };
    if moving.iter().zip(probe.solve(&moving)?).all(is_skipped) {
        let film = probe.problem([2.0, 0.0], [1e-30, 0.0]);
        // A fault in code for dry land leaves no update either, but shows finite speeds, or does not skip a NaN.
        let mut spoilt = probe.problem([2.0, 0.0], [1.0, 0.0]);
        spoilt.right.hu = f64::NAN;
        let [got, own] = [probe.solve_one(spoilt)?.flux_left, spoilt.left.flux(spoilt.gravity)];
        let skips_nan = (0..2).all(|k| (got[k] - own[k]).abs() <= probe.noise() * own[1]);
        let has_speeds = still[0].speeds.is_some_and(|speeds| speeds.interval()[1].is_finite());
        if skips_nan && !has_speeds && !is_skipped((&film, probe.solve_one(film)?)) {
            return Ok(DrySide::Unsupported);
        }
    }
    let [mass, pressure, _] = State::new(2.0, 0.0).flux(probe.gravity());
    let is_held = |flux: Vector| {
        (flux[0] - mass).abs() <= probe.noise() && (flux[1] / pressure - 1.0).abs() < 0.1
    };
    Ok(if is_held(still[0].flux_left) && is_held(still[1].flux_right) {
        DrySide::Wall
    } else {
        DrySide::Floods
    })
}

/// Whether a dam break moves any water at once. A flux with no dissipation only starts to push it.
pub(super) fn spreads(probe: &Probe) -> Result<bool, Error> {
    let answer = probe.solve_one(probe.problem([2.0, 0.0], [1.0, 0.0]))?;
    Ok(answer.flux_left[0].is_nan() || answer.flux_left[0].abs() > probe.noise())
}
