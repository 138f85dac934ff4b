//! A dissipation that follows the grid, and not the flow.

use super::probe::Probe;
use crate::error::Error;
use dambreak_core::Problem;

/// Whether it damps every jump at one speed, as Lax and Friedrichs's flux does on a given grid. That cannot scale.
pub(super) fn has_fixed_speed(probe: &Probe) -> Result<bool, Error> {
    let jumps = [([2.0, 0.0], [1.0, 0.0]), ([32.0, 3.0], [8.0, -1.0]), ([0.25, -9.0], [0.5, -7.0])];
    let problems = jumps.map(|(left, right)| probe.problem(left, right));
    let speeds = problems.iter().zip(probe.solve(&problems)?).flat_map(
        |(Problem { left, right, gravity }, answer)| {
            let excess = |k: usize| {
                left.flux(*gravity)[k] + right.flux(*gravity)[k] - 2.0 * answer.flux_left[k]
            };
            [excess(0) / (right.h - left.h), excess(1) / (right.hu - left.hu)]
        },
    );
    // The first jump has none in momentum.
    let speeds = Vec::from_iter(speeds.enumerate().filter(|(k, _)| *k != 1).map(|one| one.1));
    // A speed that was forgotten, or a ratio that is upside down, is too low for a metre of still water.
    Ok(speeds[0] > 1.01 * probe.gravity().sqrt()
        && speeds.iter().all(|speed| (speed / speeds[0] - 1.0).abs() < 1e-3))
}
