//! Adding up parts of a run. Every operation is associative and commutative, so the way in which a
//! run is divided does not show in its results.

use super::document::{Results, SolverReport};
use super::real::Real;
use super::verdict::{Verdict, Witness};
use crate::error::Error;
use std::collections::BTreeMap;

fn either<T>(a: Option<T>, b: Option<T>, both: impl FnOnce(T, T) -> T) -> Option<T> {
    match (a, b) {
        (Some(a), Some(b)) => Some(both(a, b)),
        (a, b) => a.or(b),
    }
}

impl Verdict {
    pub(crate) fn absorb(&mut self, other: Self) {
        for (source, tally) in other.families {
            self.families.entry(source).or_default().add(tally);
        }
        self.witness = either(self.witness.take(), other.witness, |a, b| {
            std::cmp::min_by_key(a, b, Witness::rank)
        });
        self.margin = either(self.margin, other.margin, |a, b| Real(a.0.max(b.0)));
        self.tightness = either(self.tightness, other.tightness, |a, b| {
            [Real(a[0].0.min(b[0].0)), Real(a[1].0.max(b[1].0))]
        });
        self.random = either(self.random, other.random, u64::saturating_add);
        for (cause, count) in other.causes {
            let total = self.causes.entry(cause).or_default();
            *total = total.saturating_add(count);
        }
        self.thickest_film =
            either(self.thickest_film, other.thickest_film, |a, b| Real(a.0.max(b.0)));
        self.has_claim |= other.has_claim;
        self.fails_on.extend(other.fails_on);
        self.settle();
    }
}

impl SolverReport {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.problems = self.problems.saturating_add(other.problems);
        for (source, count) in other.skipped {
            let total = self.skipped.entry(source).or_default();
            *total = total.saturating_add(count);
        }
        self.stalls = self.stalls.saturating_add(other.stalls);
        self.imports.extend(other.imports);
        if let Some(coverage) = other.coverage {
            self.coverage.get_or_insert_default().absorb(coverage);
        }
        self.snapshot_untested.extend(other.snapshot_untested);
        self.hint = self.hint.take().or(other.hint);
        self.snapshot = self.snapshot.take().or(other.snapshot);
    }
}

/// The first way in which `other` is not a shard of the same run as `first`.
fn mismatch(first: &Results, other: &Results) -> Option<String> {
    let (a, b) = (&first.setup, &other.setup);
    let solvers = |results: &Results| -> Vec<_> {
        results
            .solvers
            .iter()
            .map(|solver| (solver.name.clone(), solver.support, solver.digest.clone()))
            .collect()
    };
    let claims = |results: &Results| -> Vec<_> {
        results
            .results
            .iter()
            .map(|verdict| (verdict.solver.clone(), verdict.check.clone(), verdict.has_claim))
            .collect()
    };
    let differences = [
        ("version of dambreak", a.version != b.version),
        ("command", a.command != b.command),
        ("seed", a.seed != b.seed),
        // A search that was cut short does not record its samples.
        ("number of samples", a.samples != b.samples && !first.interrupted && !other.interrupted),
        ("choice of checks", a.checks != b.checks || a.own_checks != b.own_checks),
        ("choice of families", a.families != b.families || a.own_families != b.own_families),
        ("set of cases", a.cases_digest != b.cases_digest),
        (
            "number of shards",
            first.shard.map(|shard| shard.count) != other.shard.map(|shard| shard.count),
        ),
        ("solver, or version of one", solvers(first) != solvers(other)),
        ("set of claims", claims(first) != claims(other)),
    ];
    // A module that is imported on first use may be missing from some shards.
    let changed_import = first.solvers.iter().zip(&other.solvers).find_map(|(a, b)| {
        let differs = |(name, version): &(&String, &String)| {
            b.imports.get(*name).is_some_and(|other| other != *version)
        };
        a.imports.iter().find(differs).map(|(name, _)| format!("version of the module `{name}`"))
    });
    differences
        .into_iter()
        .find(|(_, differs)| *differs)
        .map(|(what, _)| what.to_owned())
        .or(changed_import)
}

/// Joins all the shards of a run, each given with the name of its file.
///
/// # Errors
/// Names a shard that is missing, repeated, or from another run.
pub fn merge(
    shards: impl IntoIterator<Item = Result<(String, Results), Error>>,
) -> Result<Results, Error> {
    let mut whole: Option<(String, Results)> = None;
    let mut seen = BTreeMap::new();
    for shard in shards {
        let (name, mut part) = shard?;
        let shard = part.shard.filter(|shard| shard.is_valid());
        let shard =
            shard.ok_or_else(|| format!("{name} is not a shard: it was not run with --shard"))?;
        if let Some((first, whole)) = &whole
            && let Some(what) = mismatch(whole, &part)
        {
            return Err(Error(format!(
                "{name} does not belong with {first}: it has a different {what}"
            )));
        }
        if let Some(earlier) = seen.insert(shard.index, name.clone()) {
            return Err(Error(format!(
                "shard {shard} is repeated: it is in {earlier} and in {name}"
            )));
        }
        part.interrupted_shards.extend(part.interrupted.then_some(shard.index));
        match &mut whole {
            None => whole = Some((name, part)),
            Some((_, whole)) => {
                whole.interrupted |= part.interrupted;
                whole.interrupted_shards.extend(part.interrupted_shards);
                whole.setup.samples = part.setup.samples.and(whole.setup.samples);
                whole.solvers.iter_mut().zip(part.solvers).for_each(|(sum, part)| sum.absorb(part));
                whole.results.iter_mut().zip(part.results).for_each(|(sum, part)| sum.absorb(part));
            }
        }
    }
    let (_, mut whole) = whole.ok_or_else(|| "there are no shards to merge".to_owned())?;
    let count = whole.shard.take().map_or(0, |shard| shard.count);
    let missing: Vec<String> = (1..=count)
        .filter(|index| !seen.contains_key(index))
        .map(|index| format!("{index}/{count}"))
        .collect();
    match missing.len() {
        0 => Ok(whole),
        1 => Err(Error(format!("shard {} is missing", missing[0]))),
        2..=20 => Err(Error(format!("shards {} are missing", missing.join(", ")))),
        more => {
            Err(Error(format!("{more} shards are missing, from {} on", missing[..20].join(", "))))
        }
    }
}
