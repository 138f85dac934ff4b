//! The settings of a transverse solver.

use super::probe::{Probe, edge, typed};
use crate::checks::finite::is_finite;
use crate::checks::tolerance::ORDINARY_DEPTH;
use crate::error::Error;
use dambreak_core::{DrySide, Problem, State, Support, extra};

/// The gravity that still water of depth `h` shows, when it is given `told`. Splitting mass there gives
/// two waves that carry `gh` times it in the tracer.
fn felt(probe: &Probe, h: f64, told: f64) -> Result<f64, Error> {
    let still = State::new(h, 0.0);
    let parts = extra::parts(&probe.solve_one(Problem::new(still, still, told))?);
    Ok((parts[0][2] + parts[1][2]) / (h * h))
}

pub(super) fn settings(probe: &Probe) -> Result<Support, Error> {
    let mut support = probe.support;
    let (first, second) = (felt(probe, 1024.0, 4.0)?, felt(probe, 1024.0, 16.0)?);
    if (first / second - 1.0).abs() < 1e-5 && (1e-3..1e4).contains(&first) {
        support.gravity = typed(first, 7, 1e-7).or(Some(first));
    }
    let gravity = support.gravity.unwrap_or(4.0);
    let shore = Problem::new(State::new(2.0, 0.0), State::new(0.0, 0.0), gravity);
    if !probe.solve(&[shore, shore.mirrored()])?.iter().any(|answer| is_finite(answer, 3)) {
        support.dry = DrySide::Unsupported;
    }
    let deep = felt(probe, 1.0, gravity)?;
    let is_dry = |h: f64| Ok(felt(probe, h, gravity)?.abs() < 1e-3 * deep.abs());
    for h in (2..=16).map(|power| 0.1_f64.powi(power)) {
        if is_dry(0.5 * h)? {
            support.dry_tolerance = edge(5.0 * h, 0.5 * h, is_dry)?.min(ORDINARY_DEPTH);
            break;
        }
    }
    Ok(support)
}
