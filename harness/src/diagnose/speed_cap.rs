//! The speed at which a solver clips a flow that is too fast to be real.

use super::defects::{Flow, defects, difference};
use super::probe::{Probe, edge, typed};
use crate::error::Error;
use dambreak_core::Cap;

/// The velocity at which water of depth `h` starts to be clipped, in the direction of `sign`.
///
/// A cap sets in gradually, only ever slows the flow, and takes most of it in the end. Anything
/// else is a fault, and is left to the checks.
fn onset(probe: &Probe, h: f64, sign: f64) -> Result<Option<f64>, Error> {
    let speeds: Vec<f64> = (1..20).map(|power| 2_f64.powi(power)).collect();
    let at = |speeds: &[f64]| {
        defects(probe, &speeds.iter().map(|&u| [h, sign * u]).collect::<Vec<Flow>>())
    };
    let size = |found: &[f64; 8]| difference(found, &[0.0; 8]);
    // Most solvers have no cap, which the fastest flow shows at once.
    let fastest = at(&speeds[speeds.len() - 1..])?[0];
    if size(&fastest) < 0.3
        || fastest[..2].iter().any(|defect| !defect.is_finite())
        || fastest[1] < -probe.noise()
    {
        return Ok(None);
    }
    let ladder = at(&speeds)?;
    let c = (probe.gravity() * h).sqrt();
    // In single precision, the bound on rounding would pass any defect at the top of the ladder.
    let is_clipped = |u: f64, found: &[f64; 8]| {
        size(found) > (probe.noise() * (1.0 + u / c)).min(0.25) + 16.0 * size(&ladder[0])
    };
    let Some(last) = (0..speeds.len())
        .rfind(|&k| !is_clipped(speeds[k], &ladder[k]))
        .filter(|last| last + 1 < speeds.len())
    else {
        return Ok(None);
    };
    let onset = edge(speeds[last], speeds[last + 1], |u| Ok(is_clipped(u, &at(&[u])?[0])))?;
    Ok((size(&at(&[1.02 * onset])?[0]) < 0.1).then_some(onset))
}

/// A cap in one direction only is for `symmetry` to find, so a fault in the other hides nothing.
pub(super) fn speed_cap(probe: &Probe) -> Result<Option<Cap>, Error> {
    cap_toward(probe, 1.0)?.map_or_else(|| cap_toward(probe, -1.0), |cap| Ok(Some(cap)))
}

fn cap_toward(probe: &Probe, sign: f64) -> Result<Option<Cap>, Error> {
    let depths = [1.0, 4.0];
    let Some(first) = onset(probe, depths[0], sign)? else { return Ok(None) };
    let Some(second) = onset(probe, depths[1], sign)? else { return Ok(None) };
    let [c_first, c_second] = depths.map(|h| (probe.gravity() * h).sqrt());
    // The probes carry a tracer, which a cap on the whole velocity counts too.
    let same = |a: f64, b: f64, least: f64| {
        let cap = a.min(b);
        ((a / b - 1.0).abs() < 0.015 && cap >= 0.98 * least)
            .then(|| typed(cap, 2, 0.015).filter(|short| *short <= 1.01 * cap).unwrap_or(cap))
    };
    // Real water reaches lower values than these.
    let cap = (same(first, second, 10.0).map(Cap::Velocity))
        .or(same(first + c_first, second + c_second, 20.0).map(Cap::WaveSpeed))
        .or(same(first / c_first, second / c_second, 5.0).map(Cap::Froude));
    Ok(cap)
}
