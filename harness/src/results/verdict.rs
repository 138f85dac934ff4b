//! The verdict of one check on one solver: its counts and its witness.

use super::real::Real;
use super::source::Source;
use crate::checks::id::CheckId;
use crate::checks::margins::Cause;
use dambreak_core::Problem;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// Whether a check held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// On every problem that it applied to.
    Holds,
    /// Not on at least one problem.
    Fails,
    /// It was tested on none.
    NotApplicable,
}

/// Counts of problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Those that the check was tested on.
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
    /// Those tested on which it held only within the solver's own rounding beside them.
    #[serde(default)]
    pub forgiven: u64,
    /// Those that it applied to, but on which its allowance passed 1%. They are not among the `tested`.
    #[serde(default)]
    pub untested: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        self.tested = self.tested.saturating_add(other.tested);
        self.violations = self.violations.saturating_add(other.violations);
        self.under_claim = self.under_claim.saturating_add(other.under_claim);
        self.broken = self.broken.saturating_add(other.broken);
        self.not_finite = self.not_finite.saturating_add(other.not_finite);
        self.wet = self.wet.saturating_add(other.wet);
        self.forgiven = self.forgiven.saturating_add(other.forgiven);
        self.untested = self.untested.saturating_add(other.untested);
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
    /// The choice of design that explains the failure, if one does.
    #[serde(default)]
    pub cause: Option<Cause>,
    /// The other checks that fail on it.
    #[serde(default)]
    pub also: Vec<String>,
    /// Whether the built-in solver of the same kind fails this check on it too.
    #[serde(default)]
    pub textbook: bool,
    /// Up to three places in the solver's source that may be at fault, the likeliest first.
    #[serde(default)]
    pub locations: Vec<Location>,
    /// Why the traces point to no line, if one was sought. There may still be a place that an edit mends.
    #[serde(default)]
    pub unlocated: Option<String>,
}

/// A line of source that is suspected.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// The file's path, relative to the folder of the run if it is below that.
    pub file: String,
    /// The line's number, from 1.
    pub line: u32,
    /// Its text.
    pub text: String,
    /// The evidence against it.
    pub why: String,
}

impl Witness {
    /// Of two witnesses, the lesser is shown. The order is total, so neither threads nor shards
    /// can change the choice.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        let source = Source::order(&self.source);
        (!self.broken, self.cause.is_some(), !self.finite, source, self.number)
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
    /// The first failure, preferring one that breaks a claim, and then one with no cause.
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
    /// How many of the violations each choice of design explains.
    #[serde(default)]
    pub causes: BTreeMap<Cause, u64>,
    /// The depth of the thickest film on which it failed.
    #[serde(default)]
    pub thickest_film: Option<Real>,
}

impl Verdict {
    /// Which check it is of.
    #[doc(hidden)]
    pub fn check_id(&self) -> CheckId {
        CheckId::of(&self.check)
    }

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

    /// The tallies of the built-in sources in the order in which they are tried, and then a user's own.
    pub fn all_tallies(&self) -> Vec<(&str, Tally)> {
        let mut all =
            Vec::from_iter(self.families.iter().map(|(name, tally)| (name.as_str(), *tally)));
        all.sort_by_cached_key(|(name, _)| Source::order(name));
        all
    }

    /// The tallies of the built-in sources alone.
    pub fn tallies(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        Source::all().filter_map(|source| Some((source.name(), *self.families.get(source.name())?)))
    }
}
