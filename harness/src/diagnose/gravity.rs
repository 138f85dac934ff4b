//! Whether a solver has its gravity built in, and the form of its pressure.

use super::probe::{Probe, typed};
use crate::error::Error;
use dambreak_core::{Precision, Pressure, Problem, State};

/// Deep enough that no threshold or damping shows.
const DEPTH: f64 = 1024.0;

/// What still water shows of a solver's gravity.
#[derive(Default)]
pub(super) struct Gravity {
    /// Its one value, if it takes no notice of the one that it is given.
    pub(super) fixed: Option<f64>,
    /// Whether that is a constant of single precision, in a solver of double.
    pub(super) is_shortened: bool,
    /// Whether its celerity is `g√h`, which a fixed gravity hides from `scaling`.
    pub(super) misplaces_root: bool,
}

/// The gravity that explains the pressure, the one that explains the speeds, and the mass flux of a dam break.
fn felt(probe: &Probe, told: f64) -> Result<[f64; 3], Error> {
    let still =
        |right: f64| Problem::new(State::new(DEPTH, 0.0), State::new(right * DEPTH, 0.0), told);
    let (level, dam) = (probe.solve_one(still(1.0))?, probe.solve_one(still(0.5))?);
    let pressure = 2.0 * level.flux_left[1] / (DEPTH * DEPTH);
    // Net updates vanish on level water, but those of a dam break add up to its jump in pressure.
    let from_updates = told - (dam.flux_left[1] - dam.flux_right[1]) / (0.375 * DEPTH * DEPTH);
    let speeds = level.speeds.map_or(0.0, |speeds| speeds.interval()[1].powi(2) / DEPTH);
    // With each side's own pressure taken off, only that jump is left.
    let pressure = if pressure == told {
        from_updates
    } else if pressure.abs() < 1e-6 {
        from_updates - told
    } else {
        pressure
    };
    Ok([pressure, speeds, dam.flux_left[0]])
}

fn is_earthly(gravity: f64) -> bool {
    (9.78..=9.84).contains(&gravity) || (32.1..=32.3).contains(&gravity)
}

pub(super) fn gravity(probe: &Probe) -> Result<Gravity, Error> {
    let (first, second) = (felt(probe, 3.0)?, felt(probe, 5.0)?);
    let near = |a: f64, b: f64| (a - b).abs() <= 1e-5 * a.abs();
    let [pressure, speeds, _] = first;
    // Gravity that is built into one formula and given to another is a fault.
    if !(1e-3..1e4).contains(&pressure) || !first.into_iter().zip(second).all(|(a, b)| near(a, b)) {
        return Ok(Gravity::default());
    }
    // A pressure that has lost or gained a factor of 2, or that its speeds belie, must not pass for another planet's.
    let candidates = [pressure, 0.5 * pressure, 2.0 * pressure, speeds];
    let meant = candidates.into_iter().find(|&gravity| is_earthly(gravity)).unwrap_or(pressure);
    let shortened = typed(meant, 7, 6e-8)
        .filter(|&gravity| (Precision::Single.round(gravity) - meant).abs() <= 1e-13 * meant);
    let fixed = typed(meant, 9, 8.0 * probe.support.precision.epsilon())
        .or(shortened)
        .or(typed(meant, 6, 1e-9))
        .unwrap_or(meant);
    Ok(Gravity {
        fixed: Some(fixed),
        is_shortened: probe.support.precision == Precision::Double
            && shortened == Some(fixed)
            && Precision::Single.round(fixed) != fixed,
        misplaces_root: is_earthly(fixed) && near(speeds, fixed * fixed),
    })
}

pub(super) fn pressure(probe: &Probe) -> Result<Pressure, Error> {
    // A pressure that is simply lost leaves the two sides' fluxes equal.
    let [level, dam] = [1.0, 0.5].map(|right| {
        probe.solve_one(Problem::new(
            State::new(4.0, 0.0),
            State::new(4.0 * right, 0.0),
            probe.gravity(),
        ))
    });
    let (level, dam, own) = (level?, dam?, 8.0 * probe.gravity());
    if level.flux_left[1].abs() < 1e-5 * own
        && ((dam.flux_right[1] - dam.flux_left[1]) / (0.75 * own) - 1.0).abs() < 1e-3
    {
        return Ok(Pressure::Relative);
    }
    if !probe.support.bed {
        return Ok(Pressure::Standard);
    }
    let lake = |bed: f64| {
        let still = State::new(4.0, 0.0).with_bed(bed);
        Problem::new(still, still, probe.gravity())
    };
    let beds = [0.0, 3.0, -6.0];
    let answers = probe.solve(&beds.map(lake))?;
    // Against the bed at 0, so that a fault in the pressure itself does not hide its form.
    let is_lower = |k: usize| {
        let drop = answers[0].flux_left[1] - answers[k].flux_left[1];
        (drop / (0.5 * probe.gravity() * beds[k] * beds[k]) - 1.0).abs() < 1e-3
    };
    Ok(if is_lower(1) && is_lower(2) { Pressure::PreBalanced } else { Pressure::Standard })
}
