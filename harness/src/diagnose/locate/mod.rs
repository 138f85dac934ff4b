//! Names the lines of a solver's source that are behind a failure. `docs/locations.md` gives the method.

mod branches;
mod counterpart;
mod edge;
mod evidence;
pub(crate) mod failure;
mod mirror;
mod origin;
mod processor;
mod ranking;
mod regime;
mod repair;
mod sample;
mod stale;
mod suspects;
pub(crate) mod traced;
mod trials;
mod values;

use crate::checks::id::CheckId;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::verdict::{Location, Verdict};
use dambreak_cases::Family;
use dambreak_core::trace::Instrument;
use dambreak_core::{Solver, Turning};
use failure::{Failure, Finding, Located, MOST_PLACES, is_same_line, location};
use rayon::prelude::*;
use traced::Traced;

impl Failure<'_> {
    fn finding(&self, traced: &Traced) -> Result<Finding, Error> {
        let runs: Vec<_> = sample::problems_read(self.check, &self.problem, &traced.support)
            .iter()
            .map(|question| traced.run_with(question))
            .collect();
        if let Some(run) = runs.iter().find(|run| !traced.is_finite(run)) {
            return origin::of_bad_output(self.solver, traced, run).map(Finding::Lines);
        }
        if let Some(places) = origin::of_undefined_behaviour(self.solver, &runs)? {
            return Ok(Finding::Lines(places));
        }
        match self.check.id() {
            CheckId::Rotation if traced.support.turning == Turning::Twin => {
                Err("no one line is named, as either of its x and y routines may be the wrong one"
                    .to_owned()
                    .into())
            }
            CheckId::Repeatability => stale::places(traced, &self.problem).map(Finding::Lines),
            _ => suspects::places(self, traced),
        }
    }

    /// What its traces point to. `None` if the solver has no source. Its work counts `haste` times.
    fn trace(&self, haste: u64) -> Option<Located> {
        let remark = |text: String| Located { remark: Some(text), ..Located::default() };
        let traced = match Traced::new(self.solver, Instrument::Values)? {
            Ok(traced) => traced.hurried(haste),
            Err(cause) => {
                return Some(remark(format!("no line is named, as it cannot be traced: {cause}")));
            }
        };
        Some(match self.finding(&traced) {
            Ok(Finding::Lines(lines)) => {
                let mut places = Vec::new();
                for place in
                    lines.into_iter().map(|(line, why)| location(&traced.program(), line, why))
                {
                    if places.len() < MOST_PLACES
                        && !places.iter().any(|other| is_same_line(other, &place))
                    {
                        places.push(place);
                    }
                }
                Located { places, ..Located::default() }
            }
            Ok(Finding::Formula(shows)) => Located {
                regime: Some(shows.clone()),
                ..remark(format!(
                    "no branch is to blame, so suspect a formula on every path: {shows}"
                ))
            },
            Ok(Finding::Undecided(shows)) => {
                Located { is_undecided: true, ..remark(format!("no one line stands out: {shows}")) }
            }
            Err(error) => remark(error.to_string()),
        })
    }
}

/// One fault often breaks several checks, and one of them may show its line more plainly. So a failure with
/// room to spare takes the first place of another, and one that is undecided takes them all.
fn add_shared_suspects(failures: &[Failure], all: &mut [Located]) {
    let mut suspects: Vec<(usize, Location)> = Vec::new();
    // A failure that comes of a NaN is traced to that in any case.
    for (failure, located) in
        failures.iter().zip(&*all).filter(|(failure, _)| failure.check.id() != CheckId::Finite)
    {
        let why =
            format!("it is suspected for {}, which may have the same cause", failure.check.name());
        suspects.extend(
            located
                .places
                .iter()
                .map(|place| Location { why: why.clone(), ..place.clone() })
                .enumerate(),
        );
    }
    suspects.sort_by_key(|(rank, _)| *rank);
    for Located { places, is_undecided, .. } in all {
        let room = if *is_undecided { MOST_PLACES } else { (2 * places.len()).min(MOST_PLACES) };
        for (_, place) in suspects.iter().filter(|(rank, _)| *is_undecided || *rank == 0) {
            if places.len() < room && !places.iter().any(|own| is_same_line(own, place)) {
                places.push(place.clone());
            }
        }
    }
}

/// The places behind each of the `failures` of one solver. `None` if it has no source.
pub(crate) fn locate_all(failures: &[Failure]) -> Option<Vec<Located>> {
    let trace = |is_chosen: &(dyn Fn(usize) -> bool + Sync), all: &mut [Located]| {
        // However many there are, they take about as long as a few.
        let haste = (0..failures.len()).filter(|&k| is_chosen(k)).count().clamp(1, 4) as u64;
        let chosen = all.par_iter_mut().enumerate().with_max_len(1).filter(|(k, _)| is_chosen(*k));
        chosen.try_for_each(|(k, located)| {
            processor::on_one(|| failures[k].trace(haste)).map(|found| *located = found)
        })
    };
    // The traces of these tell most. The rest need none if one edit mends them.
    let is_first = |k: usize| {
        k == 0
            || failures.len() == 2
            || [CheckId::Symmetry, CheckId::Scaling].contains(&failures[k].check.id())
    };
    let undecided = |_| Located { is_undecided: true, ..Located::default() };
    let mut all: Vec<Located> = failures.iter().map(undecided).collect();
    let broken: Vec<&Failure> = failures.iter().filter(|failure| failure.is_broken).collect();
    // If the edits cannot be built, the traces stand alone.
    let search = || processor::on_one(|| repair::search(&broken).ok());
    let (repairs, traced) = rayon::join(search, || trace(&is_first, &mut all));
    traced?;
    let is_mended = |k: usize| {
        repairs.as_ref().is_some_and(|repairs| ranking::is_settled(&failures[k], repairs))
    };
    trace(&|k| !is_first(k) && !is_mended(k), &mut all)?;
    add_shared_suspects(failures, &mut all);
    for (failure, located) in failures.iter().zip(&mut all) {
        repairs.iter().for_each(|repairs| ranking::add_repairs(failure, located, repairs));
    }
    for located in all.iter_mut().filter(|located| !located.places.is_empty()) {
        located.remark = located.regime.take();
    }
    Some(all)
}

/// Adds to the witness of each broken claim the lines that may be at fault, for those of `solvers` that
/// were given as source. `known` are sound solvers to compare with. No verdict changes.
pub fn locate(results: &mut Results, solvers: &[&dyn Solver], known: &[&dyn Solver]) {
    // The y direction of a routine most often fails as its x direction does, and then for the same reason.
    let twin_of = |verdict: &Verdict| {
        let x = results.x_direction(&verdict.solver)?;
        results.results.iter().position(|other| {
            other.solver == x && other.check == verdict.check && other.witness == verdict.witness
        })
    };
    let twins: Vec<Option<usize>> = results.results.iter().map(twin_of).collect();
    let of_solver = |&solver: &&dyn Solver| {
        let failure = |(row, verdict): (usize, &Verdict)| {
            let is_own = verdict.solver == solver.name() && twins[row].is_none();
            let witness = verdict.witness.as_ref().filter(|witness| witness.broken && is_own)?;
            let check = verdict.check_id().check()?;
            let family =
                Family::named(&witness.family).unwrap_or_else(|_| Family::of(&witness.problem));
            let (problem, is_fault) = (witness.problem, witness.cause.is_none());
            Some((
                row,
                Failure { solver, check, problem, family, is_broken: true, is_fault, known },
            ))
        };
        let (rows, failures): (Vec<usize>, Vec<Failure>) =
            results.results.iter().enumerate().filter_map(failure).unzip();
        rows.into_iter().zip(locate_all(&failures).unwrap_or_default()).collect::<Vec<_>>()
    };
    let found: Vec<_> = solvers.par_iter().with_max_len(1).flat_map_iter(of_solver).collect();
    for (row, Located { places, remark, .. }) in found {
        if let Some(witness) = &mut results.results[row].witness {
            (witness.locations, witness.unlocated) = (places, remark);
        }
    }
    for (y, x) in twins.into_iter().enumerate().filter_map(|(y, x)| Some((y, x?))) {
        results.results[y].witness = results.results[x].witness.clone();
    }
}
