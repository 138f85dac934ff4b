//! What a report measures of one solver beyond its verdicts: maps, errors and convergence.

use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::tolerance::ROUNDING;
use crate::error::Error;
use crate::results::real::Real;
use crate::run::inspect::{Finding, inspect_all};
use crate::studies::converge::flow::Flow;
use crate::studies::converge::method::Method;
use crate::studies::converge::study::{Study, study};
use dambreak_cases::{Family, curated};
use dambreak_core::{Problem, Solver, State, Support};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// A map has this many cells each way.
pub const MAP_CELLS: usize = 64;
/// It spans Froude numbers from minus this to this.
pub const MAP_FROUDE: f64 = 4.0;
/// A cell's error level is the number of these that its relative flux error exceeds.
pub const ERROR_LEVELS: [f64; 6] = [1e-12, 1e-3, 1e-2, 3e-2, 1e-1, 3e-1];
/// A cell shows the first of these checks that it fails.
pub const MAPPED_CHECKS: [&str; 6] = [
    CheckId::Finite.name(),
    CheckId::Positivity.name(),
    CheckId::StepPositivity.name(),
    CheckId::Entropy.name(),
    CheckId::Conservation.name(),
    CheckId::SpeedBounds.name(),
];
/// The shares at which distributions are summarised.
pub const QUANTILES: [f64; 5] = [0.0, 0.05, 0.5, 0.95, 1.0];

const DEPTH_RATIOS: [f64; 3] = [1.0, 0.25, 0.01];
const SURVEYED: u64 = 2000;
const STUDIED: [&str; 3] = ["dam-break", "transonic-dam-break", "ritter"];

/// The plane of the two Froude numbers at one depth ratio.
///
/// Each string is a row, from the least right Froude number up, with a character for each cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Map {
    /// `h_r / h_l`.
    pub ratio: f64,
    /// The error level as a digit; `x` where the flux is not finite, and `?` where it was not tested.
    pub errors: Vec<String>,
    /// The position in [`MAPPED_CHECKS`] as a digit; `o` for another check, `.` for none, and `?` as above.
    pub checks: Vec<String>,
}

/// A solver's flux error in one family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The family's name.
    pub family: String,
    /// The [`QUANTILES`] of the finite errors, relative to the problem's scale.
    pub quantiles: Option<[Real; 5]>,
    /// The problems whose flux was not finite.
    pub not_finite: usize,
}

/// What is measured of one solver beyond its verdicts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Profile {
    /// The solver's name.
    pub solver: String,
    /// One line on what it is.
    pub summary: String,
    /// Its failure maps.
    pub maps: Vec<Map>,
    /// Its flux error in each flat family.
    pub spreads: Vec<Spread>,
    /// The [`QUANTILES`] of its top speed over the exact one.
    pub tightness: Option<[Real; 5]>,
    /// First order on three dam breaks, then second order on the smooth wave.
    pub studies: Vec<Study>,
}

/// The Froude number at the centre of cell `index` of a map.
fn froude(index: usize) -> f64 {
    MAP_FROUDE * ((2 * index + 1) as f64 / MAP_CELLS as f64 - 1.0)
}

fn map(solver: &dyn Solver, ratio: f64) -> Result<Map, Error> {
    let support = solver.support();
    let problem = |cell: usize| {
        let (left, right) = (
            State::new(1.0, froude(cell % MAP_CELLS)),
            State::new(ratio, froude(cell / MAP_CELLS) * ratio.sqrt()),
        );
        // Deep enough to clear any dry tolerance.
        support.fit(&Problem::new(left, right, 1.0).rescaled(256.0, 1.0))
    };
    let findings =
        inspect_all(solver, &(0..MAP_CELLS * MAP_CELLS).filter_map(problem).collect::<Vec<_>>())?;
    let rows = |letter: &dyn Fn(&Finding) -> char| {
        let row = |row: usize| {
            (0..MAP_CELLS)
                .map(|column| findings.get(row * MAP_CELLS + column).map_or('?', letter))
                .collect()
        };
        (0..MAP_CELLS).map(row).collect()
    };
    let digit = |value: usize| char::from(b'0' + value as u8);
    let rounding = ROUNDING * support.precision.epsilon();
    let errors = rows(&|finding| match finding.flux_error {
        error if error.is_finite() => {
            digit(ERROR_LEVELS.iter().filter(|&&level| error > level.max(rounding)).count())
        }
        _ => 'x',
    });
    let checks = rows(&|finding| {
        let first = MAPPED_CHECKS.iter().position(|name| {
            finding.failed.iter().map(|check| Check::name(check)).any(|failed| failed == *name)
        });
        first.map_or(if finding.failed.is_empty() { '.' } else { 'o' }, digit)
    });
    Ok(Map { ratio, errors, checks })
}

fn quantiles(mut values: Vec<f64>) -> Option<[Real; 5]> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(QUANTILES.map(|share| Real(values[(share * last as f64).round() as usize])))
}

pub(super) fn profile(solver: &dyn Solver, seed: u64) -> Result<Profile, Error> {
    let (support, mut spreads, mut ratios) = (solver.support(), Vec::new(), Vec::new());
    for family in Family::all().iter().filter(|family| family.suits(&Support::default())) {
        let findings =
            inspect_all(solver, &family.problems(seed, 0..SURVEYED, support).collect::<Vec<_>>())?;
        let errors: Vec<f64> = findings
            .iter()
            .map(|finding| finding.flux_error)
            .filter(|error| error.is_finite())
            .collect();
        spreads.push(Spread {
            family: family.name().to_owned(),
            not_finite: findings.len() - errors.len(),
            quantiles: quantiles(errors),
        });
        ratios.extend(
            findings.iter().filter(|_| family.is_wet()).filter_map(|finding| finding.speed_ratio),
        );
    }

    let first_order = Method { cells: vec![50, 100, 200, 400, 800], ..Method::default() };
    let second_order = Method { second_order: true, ..first_order.clone() };
    let flows = curated()
        .iter()
        .filter(|case| STUDIED.contains(&case.name.as_str()))
        .map(|case| (Flow::unchecked(case), &first_order));
    let studies = flows
        .chain([(Flow::smooth_wave(), &second_order)])
        .map(|(flow, method)| study(solver, &flow, method, &|_| {}));
    Ok(Profile {
        solver: solver.name().to_owned(),
        summary: solver.summary().to_owned(),
        maps: DEPTH_RATIOS
            .into_par_iter()
            .map(|ratio| map(solver, ratio))
            .collect::<Result<_, _>>()?,
        spreads,
        tightness: quantiles(ratios),
        studies: studies.collect::<Result<_, _>>()?,
    })
}
