//! Names the lines of a solver's source that are behind a failure. `docs/locations.md` gives the method.

mod branches;
mod counterpart;
mod edge;
mod evidence;
pub(crate) mod failure;
mod mirror;
mod origin;
mod regime;
mod sample;
mod stale;
mod suspects;
pub(crate) mod traced;
mod values;

use crate::checks::list::Check;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::verdict::{Location, Verdict, Witness};
use dambreak_cases::Family;
use dambreak_core::trace::Instrument;
use dambreak_core::{Solver, Turning};
use failure::{Failure, Places, UNDECIDED};
use rayon::prelude::*;
use traced::Traced;

const MOST_PLACES: usize = 3;

impl Failure<'_> {
    fn places(&self, traced: &Traced) -> Result<Places, Error> {
        let runs: Vec<_> = sample::problems_read(self.check, &self.problem, &traced.support)
            .iter()
            .map(|question| traced.run_with(question))
            .collect();
        if let Some(run) = runs.iter().find(|run| !traced.is_finite(run)) {
            return origin::of_bad_output(self.solver, traced, run);
        }
        if let Some(places) = origin::of_undefined_behaviour(self.solver, &runs)? {
            return Ok(places);
        }
        match self.check.name() {
            "rotation" if traced.support.turning == Turning::Twin => {
                Err("no one line is named, as either of its x and y routines may be the wrong one"
                    .to_owned()
                    .into())
            }
            "repeatability" => stale::places(traced, &self.problem),
            _ => suspects::places(self, traced),
        }
    }

    /// The places, or why there are none. `None` if the solver has no source.
    pub(crate) fn locate(&self) -> Option<Result<Vec<Location>, String>> {
        let traced = Traced::new(self.solver, Instrument::Values)?
            .map_err(|cause| format!("no line is named, as it cannot be traced: {cause}"));
        Some(traced.and_then(|traced| {
            let places = self.places(&traced).map_err(|error| error.to_string())?;
            let (program, mut locations) = (traced.program(), Vec::<Location>::new());
            for (line, why) in places {
                let file = program.files[line.file].path.clone();
                if locations.iter().all(|other| (&other.file, other.line) != (&file, line.number)) {
                    locations.push(Location {
                        file,
                        line: line.number,
                        text: program.text(line).to_owned(),
                        why,
                    });
                }
            }
            locations.truncate(MOST_PLACES);
            Ok(locations)
        }))
    }
}

/// One fault often breaks several checks, and one of them may show its line more plainly. So a witness with
/// room to spare takes the first place of another check, and one that is undecided takes them all.
fn add_shared_suspects(verdicts: &mut [Verdict]) {
    let mut suspects: Vec<(usize, String, Location)> = Vec::new();
    // A failure that comes of a NaN is traced to that in any case.
    for verdict in verdicts.iter().filter(|verdict| verdict.check != "finite") {
        for (rank, place) in
            verdict.witness.iter().flat_map(|witness| &witness.locations).enumerate()
        {
            let why =
                format!("it is suspected for {}, which may have the same cause", verdict.check);
            suspects.push((rank, verdict.solver.clone(), Location { why, ..place.clone() }));
        }
    }
    suspects.sort_by_key(|(rank, ..)| *rank);
    for Verdict { solver, witness, .. } in verdicts {
        let Some(Witness { locations, unlocated, .. }) = witness else { continue };
        let is_undecided = unlocated.as_ref().is_some_and(|why| why.starts_with(UNDECIDED));
        let room = if is_undecided { MOST_PLACES } else { (2 * locations.len()).min(MOST_PLACES) };
        for (rank, other, place) in &suspects {
            let is_new =
                locations.iter().all(|own| (&own.file, own.line) != (&place.file, place.line));
            if other == solver && is_new && locations.len() < room && (is_undecided || *rank == 0) {
                locations.push(place.clone());
                *unlocated = None;
            }
        }
    }
}

/// Adds to the witness of each broken claim the lines that may be at fault, for those of `solvers` that
/// were given as source. `known` are sound solvers to compare with. No verdict changes.
pub fn locate(results: &mut Results, solvers: &[&dyn Solver], known: &[&dyn Solver]) {
    // The y direction of a routine most often fails as its x direction does, and then for the same reason.
    let twin_of = |verdict: &Verdict| {
        let x = verdict.solver.strip_suffix("@y")?;
        results.results.iter().position(|other| {
            other.solver == x && other.check == verdict.check && other.witness == verdict.witness
        })
    };
    let twins: Vec<Option<usize>> = results.results.iter().map(twin_of).collect();
    results.results.par_iter_mut().zip(&twins).with_max_len(1).for_each(|(verdict, twin)| {
        let mut locate = || {
            let witness =
                verdict.witness.as_mut().filter(|witness| witness.broken && twin.is_none())?;
            let failure = Failure {
                solver: *solvers.iter().find(|solver| solver.name() == verdict.solver)?,
                check: Check::named(&verdict.check).ok()?,
                problem: witness.problem,
                family: Family::named(&witness.family).ok()?,
                is_fault: witness.cause.is_none(),
                known,
            };
            match failure.locate()? {
                Ok(locations) => witness.locations = locations,
                Err(why) => witness.unlocated = Some(why),
            }
            Some(())
        };
        locate();
    });
    add_shared_suspects(&mut results.results);
    for (y, x) in twins.into_iter().enumerate().filter_map(|(y, x)| Some((y, x?))) {
        results.results[y].witness = results.results[x].witness.clone();
    }
}
