//! The outcome of `check` and `fuzz`: one versioned type that every report renders and shards merge.

use crate::snapshot::Change;
use crate::{Error, Real, Shard, Source};
use dambreak_cases::Family;
use dambreak_core::{Problem, Support};
use serde::{Deserialize, Serialize};
use statrs::distribution::{Beta, ContinuousCDF};
use std::collections::{BTreeMap, BTreeSet};

/// The version of every JSON document that dambreak writes.
pub const FORMAT_VERSION: u32 = 1;

/// Every verdict of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    /// [`FORMAT_VERSION`], when written.
    pub format_version: u32,
    /// What was asked.
    #[serde(flatten)]
    pub setup: Setup,
    /// The part of the run that this is, until it is merged.
    pub shard: Option<Shard>,
    /// The solvers, in the order given.
    pub solvers: Vec<SolverReport>,
    /// One entry for each solver and check.
    pub results: Vec<Verdict>,
}

/// What all the shards of one run have in common.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Setup {
    /// The version of dambreak.
    pub version: String,
    /// `check` or `fuzz`.
    pub command: String,
    /// The seed.
    pub seed: u64,
    /// Random problems in each family; `None` for a search limited by time.
    pub samples: Option<u64>,
    /// The checks asked for by name; empty for all.
    pub checks: Vec<String>,
    /// The families asked for by name; empty for all.
    pub families: Vec<String>,
    /// A digest of the user's cases and the saved ones.
    pub cases_digest: String,
}

/// What concerns a solver as a whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolverReport {
    /// Its name.
    pub name: String,
    /// What it takes.
    pub support: Support,
    /// The problems that it was given.
    pub problems: u64,
    /// For each family, the problems left out after too many crashes or hangs.
    pub skipped: BTreeMap<String, u64>,
    /// The user's cases that have a bed step, if it takes none.
    pub unsuited_cases: u64,
    /// A setting that would explain all its broken claims.
    pub hint: Option<String>,
    /// What has moved since its snapshot, if it has one.
    pub snapshot: Option<Vec<Change>>,
    /// The arguments that select it in a printed command.
    pub arguments: Vec<String>,
    /// The checks for which a configuration file records a limit, which may since have gone.
    pub limited: Vec<String>,
    /// A digest of its code, if that is foreign.
    pub digest: Option<String>,
}

/// Whether a check held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// On every problem that it applied to.
    Holds,
    /// Not on at least one problem.
    Fails,
    /// It applied to none.
    NotApplicable,
}

/// Counts of problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Those that the check applied to.
    pub tested: u64,
    /// Those on which it failed.
    pub violations: u64,
    /// Those tested under a claim.
    pub under_claim: u64,
    /// Violations under a claim.
    pub broken: u64,
    /// Violations on which the answer was not even finite.
    pub not_finite: u64,
    /// Those tested with water on both sides.
    pub wet: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        self.tested = self.tested.saturating_add(other.tested);
        self.violations = self.violations.saturating_add(other.violations);
        self.under_claim = self.under_claim.saturating_add(other.under_claim);
        self.broken = self.broken.saturating_add(other.broken);
        self.not_finite = self.not_finite.saturating_add(other.not_finite);
        self.wet = self.wet.saturating_add(other.wet);
    }
}

/// A problem on which a check fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Witness {
    /// The problem, shrunk if it was generated.
    #[serde(flatten)]
    pub problem: Problem,
    /// What goes wrong on it.
    pub explanation: String,
    /// The family or list of cases in which it was found.
    pub source: String,
    /// Its number there.
    pub number: u64,
    /// Its name, if it is a case.
    pub case: Option<String>,
    /// The family whose claims apply to it.
    pub family: String,
    /// Whether it breaks a claim.
    pub broken: bool,
    /// Whether the answer to it is finite.
    pub finite: bool,
}

impl Witness {
    /// Of two witnesses, the lesser is shown. The order is total, so neither threads nor shards
    /// can change the choice.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        let source = Source::all().position(|source| source.name() == self.source);
        (!self.broken, !self.finite, source, self.number)
    }
}

/// One check on one solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The solver's name.
    pub solver: String,
    /// The check's name.
    pub check: String,
    /// Whether a claim stands behind the status. A check that fails only outside its claim is a
    /// known limit, and is not `claimed`; so `claimed` and `fails` together are a broken claim.
    pub claimed: bool,
    /// Whether it held.
    pub status: Status,
    /// The counts over all families.
    #[serde(flatten)]
    pub total: Tally,
    /// The counts for each family or list of cases.
    pub families: BTreeMap<String, Tally>,
    /// The first failure, preferring one that breaks a claim.
    pub witness: Option<Witness>,
    /// The greatest residual, in tolerances.
    pub margin: Option<Real>,
    /// For `speed-bounds`, the least and greatest ratio of the reported top speed to the exact one.
    pub tightness: Option<[Real; 2]>,
    /// For `fuzz`, the tested problems that were drawn at random and not searched for.
    pub random: Option<u64>,
    /// Whether the solver claims the check on any of the selected families.
    pub has_claim: bool,
    /// Where it failed, such as `lake:dry` or `general:wet`. Cases count under their family.
    pub fails_on: BTreeSet<String>,
}

impl Verdict {
    /// Whether a claim is broken.
    pub fn is_broken(&self) -> bool {
        self.total.broken > 0
    }

    /// Brings `total`, `status` and `claimed` into line with the tallies.
    pub(crate) fn settle(&mut self) {
        self.total = Tally::default();
        self.families.values().for_each(|&tally| self.total.add(tally));
        (self.status, self.claimed) = match self.total {
            Tally { tested: 0, .. } => (Status::NotApplicable, self.has_claim),
            Tally { violations: 0, under_claim, .. } => (Status::Holds, under_claim > 0),
            Tally { broken, .. } => (Status::Fails, broken > 0),
        };
    }

    /// The tallies in the order in which their sources are tried.
    pub fn tallies(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        Source::all().filter_map(|source| Some((source.name(), *self.families.get(source.name())?)))
    }

    /// The families on which it held, as a claim names them, and whether each is claimed already.
    ///
    /// A family in which the check seldom applies is left out: it would be thin evidence for a claim.
    pub fn holding(&self) -> Vec<(String, bool)> {
        let generated = Family::all().iter().filter_map(|family| self.families.get(family.name()));
        let enough = generated.map(|tally| tally.tested).max().unwrap_or(0) / 20;
        let held = Family::all().iter().filter_map(|family| {
            let (name, tally) = (
                family.name(),
                self.families.get(family.name()).filter(|tally| tally.tested > enough)?,
            );
            let fails = |part: &str| self.fails_on.contains(&format!("{name}:{part}"));
            match (fails("wet"), fails("dry")) {
                (false, false) => Some((name.to_owned(), tally.under_claim == tally.tested)),
                (false, true) if tally.wet > 0 => {
                    Some((format!("{name}:wet"), tally.under_claim >= tally.wet))
                }
                _ => None,
            }
        });
        held.collect()
    }

    /// Why this failure, claimed or not, looks like a fault: no textbook solver has it.
    pub fn suspicion(&self) -> Option<&'static str> {
        let finite_failures = |tally: &Tally| tally.violations.saturating_sub(tally.not_finite);
        let in_family = |name: &str| self.families.get(name).map_or(0, finite_failures);
        match self.check.as_str() {
            "entropy" if finite_failures(&self.total) > self.total.tested / 2 => {
                Some("it creates energy on most problems; check the sign of its dissipation")
            }
            "lake-at-rest" if self.fails_on.contains("lake:wet") => Some(
                "it takes a bed, but does not keep even a wet lake at rest; check its source term",
            ),
            "symmetry" if in_family("dry-state") > 0 && in_family("general") == 0 => {
                Some("it treats a dry left side and a dry right side differently")
            }
            _ => None,
        }
    }

    /// For a check that held under `fuzz`, the 95% upper confidence bound (Clopper-Pearson) on the
    /// share of random problems that fail it.
    pub fn failure_rate_bound(&self) -> Option<f64> {
        let draws = self.random.filter(|&draws| draws > 0 && self.status == Status::Holds)?;
        let posterior = Beta::new(1.0, draws as f64).ok()?;
        // Bisection on the logarithm, since the bound may be 1e-10.
        let (low, high) = (0..60).fold((1e-30_f64, 1.0_f64), |(low, high), _| {
            let middle = (low * high).sqrt();
            if posterior.cdf(middle) < 0.95 { (middle, high) } else { (low, middle) }
        });
        Some((low * high).sqrt())
    }
}

impl Results {
    /// Whether no claim is broken and no snapshot has moved.
    pub fn passed(&self) -> bool {
        let moved = |solver: &SolverReport| {
            solver.snapshot.as_ref().is_some_and(|changes| !changes.is_empty())
        };
        !self.results.iter().any(Verdict::is_broken) && !self.solvers.iter().any(moved)
    }

    /// The verdicts on the solver called `name`.
    pub fn of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Verdict> {
        self.results.iter().filter(move |verdict| verdict.solver == name)
    }

    /// Checks that the run tested what it was meant to.
    ///
    /// A run narrowed to some families may leave a claim unexercised, unless that check was asked for
    /// by name. A shard is judged once it is merged.
    ///
    /// # Errors
    /// If no problem exercised a claim, which must not pass for its holding.
    pub fn require_exercised(&self) -> Result<(), Error> {
        if self.shard.is_some() {
            return Ok(());
        }
        let narrowed = !self.setup.families.is_empty() || self.setup.command == "fuzz";
        for solver in &self.solvers {
            if self.of(&solver.name).all(|verdict| verdict.total.tested == 0)
                && solver.problems == 0
            {
                return Err(Error(format!("none of the selected problems suits {}", solver.name)));
            }
        }
        let idle = |verdict: &&Verdict| {
            verdict.has_claim
                && verdict.total.under_claim == 0
                && (!narrowed || self.setup.checks.contains(&verdict.check))
        };
        match self.results.iter().find(idle) {
            Some(Verdict { solver, check, .. }) => Err(Error(format!(
                "{solver} claims `{check}`, but no problem exercised it: the solver does not report what the \
                 check needs, or the families and samples that were run hold no problem that it applies to"
            ))),
            None => Ok(()),
        }
    }
}
