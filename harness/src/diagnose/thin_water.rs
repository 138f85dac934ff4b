//! The depth below which a solver takes water as dry, or damps its velocity.
//!
//! The same flows are solved at depths that fall by fours, and each depth's defects are set against
//! those of the one before. A fault that scales with the problem is the same in both, and cancels.

use super::defects::{Flow, defects, difference};
use super::probe::{Probe, edge};
use crate::checks::tolerance::ORDINARY_DEPTH;
use crate::error::Error;
use crate::numbers::round_to_digits;
use dambreak_core::{Damping, DrySide, Precision, Problem};

/// A change this large is water taken as dry or at rest. A smaller one is not, and is left to the checks.
const LARGE: f64 = 0.05;

/// The defects of a few flows at each of `depths`.
fn profiles(probe: &Probe, depths: &[f64]) -> Result<Vec<Vec<f64>>, Error> {
    // A limit on the Froude number of thin water shows only in fast flow, which a cap would clip too.
    let froudes = [1.25, if probe.support.cap.is_some() { -1.25 } else { -16.0 }];
    let flows: Vec<Flow> = depths
        .iter()
        .flat_map(|&h| froudes.map(|froude| [h, froude * (probe.gravity() * h).sqrt()]))
        .collect();
    let mut profiles: Vec<Vec<f64>> =
        defects(probe, &flows)?.chunks(2).map(<[_]>::concat).collect();
    if probe.support.dry != DrySide::Unsupported {
        // A tolerance on the sum or the mean of the two depths reaches furthest beside dry land.
        let shores: Vec<Problem> =
            flows.iter().step_by(2).map(|&flow| probe.problem(flow, [0.0; 2])).collect();
        for ((profile, shore), answer) in
            profiles.iter_mut().zip(&shores).zip(probe.solve(&shores)?)
        {
            let (lost, is_skipped) =
                (answer.flux_left[0] - answer.flux_right[0], answer.flux_left[1] == 0.0);
            profile.extend([lost / shore.left.hu, f64::from(is_skipped)]);
        }
    }
    Ok(profiles)
}

/// The power law that the first changes above `noise` follow, if they follow one. `changes[k]` is
/// between `depths[k]` and a quarter of it.
fn power_law(depths: &[f64], changes: &[f64], noise: f64) -> Option<Damping> {
    let first = changes.iter().position(|&change| change > 2.0 * noise)?;
    let (upper, lower) = (changes[first], *changes.get(first + 1)?);
    let measured = (lower / upper).log(4.0);
    let power = (2.0 * measured).round() / 2.0;
    let is_smooth = first == 0 || changes[first - 1] >= 0.5 * upper / 4_f64.powf(power);
    let fits = upper < LARGE
        && (0.5..=6.0).contains(&power)
        && (measured - power).abs() < 0.2
        && is_smooth;
    let error = upper / (1.0 - 4_f64.powf(-power));
    let depth = round_to_digits(0.25 * depths[first] * error.powf(power.recip()), 1);
    (fits && depth <= 0.2 * ORDINARY_DEPTH).then_some(Damping { depth, power })
}

/// The depth up to which flowing water carries nothing, if that is ordinary water, and deeper water does carry.
pub(super) fn deep_cut_off(probe: &Probe) -> Result<Option<f64>, Error> {
    const DEEP: f64 = 64.0;
    let is_dry = |h: f64| {
        Ok::<_, Error>(probe.solve_one(probe.problem([h, 1.0], [h, 1.0]))?.flux_left[0] == 0.0)
    };
    (is_dry(1.01 * ORDINARY_DEPTH)? && !is_dry(DEEP)?)
        .then(|| edge(DEEP, ORDINARY_DEPTH, is_dry))
        .transpose()
}

/// The dry tolerance, and the damping that is left above it.
pub(super) fn thin_water(probe: &Probe) -> Result<(f64, Option<Damping>), Error> {
    // Down to 1e-30, or to where single precision starts to underflow.
    let steps = if probe.support.precision == Precision::Double { 52 } else { 22 };
    let depths: Vec<f64> = (0..steps).map(|step| 4_f64.powi(1 - step)).collect();
    let ladder = profiles(probe, &depths)?;
    let changes: Vec<f64> = ladder.windows(2).map(|pair| difference(&pair[0], &pair[1])).collect();

    // A fault at one depth must not hide the damping below it, so the fit may start lower down.
    let damping =
        (0..changes.len()).take_while(|&k| k == 0 || changes[k - 1] < LARGE).find_map(|k| {
            power_law(&depths[k..], &changes[k..], probe.noise())
                .filter(|_| k == 0 || changes[k] <= 2.0 * probe.noise())
        });
    let expected = |h: f64| probe.noise() + damping.map_or(0.0, |damping| 4.0 * damping.at(h));
    let is_unexplained = |k: usize| changes[k] > expected(depths[k + 1]);
    let damped = damping.map_or(0.0, |damping| damping.depth);

    let is_candidate = |k: &usize| depths[k + 1] < ORDINARY_DEPTH && is_unexplained(*k);
    for mut k in (0..changes.len()).filter(is_candidate).filter(|&k| changes[k] > LARGE) {
        // A smooth cut-off starts a step or two above its steepest part.
        while k > 0 && is_candidate(&(k - 1)) {
            k -= 1;
        }
        let is_changed =
            |h: f64| Ok(difference(&ladder[k], &profiles(probe, &[h])?[0]) > expected(h));
        let tolerance = edge(depths[k], depths[k + 1], is_changed)?;
        if tolerance <= ORDINARY_DEPTH {
            return Ok((tolerance.max(damped), damping));
        }
    }
    Ok((damped, damping))
}
