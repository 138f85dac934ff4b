//! Running counts for one solver on one source. Its size does not grow with the number of problems.

use super::zones::{Claim, Zone};
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::margins::{Cause, Margins, UNTESTED};
use crate::checks::set::CheckSet;
use crate::checks::speeds::speed_ratio;
use crate::checks::support::thinnest;
use crate::checks::trial::Trial;
use crate::results::real::Real;
use crate::results::source::Source;
use crate::results::verdict::{Status, Tally, Verdict, Witness};
use dambreak_cases::Family;
use std::collections::BTreeMap;

/// Where a problem came from.
pub(crate) struct Origin<'a> {
    pub(crate) family: &'static Family,
    pub(crate) number: u64,
    pub(crate) case: Option<&'a str>,
}

#[derive(Clone, Default)]
struct Entry {
    tally: Tally,
    witness: Option<Witness>,
    causes: BTreeMap<Cause, u64>,
    thickest_film: Option<Real>,
    /// The failures in a claimed zone that their cause puts outside the claim.
    excused: u64,
}

#[derive(Clone)]
struct ZoneTally {
    zone: Zone,
    /// The checks that are claimed here, and those that have failed here.
    claimed: CheckSet,
    failed: CheckSet,
    /// The problems that each check was tested on.
    tested: Vec<u64>,
}

#[derive(Clone)]
pub(crate) struct RunningTally<'a> {
    pub(crate) source: Source,
    checks: &'a [&'static Check],
    claims: &'a [Claim],
    entries: Vec<Entry>,
    /// The zones that have had a problem: one or two, unless the source is a list of cases.
    zones: Vec<ZoneTally>,
    worst: Margins,
    tightness: [f64; 2],
    pub(crate) problems: u64,
    pub(crate) skipped: u64,
    pub(crate) stalls: u64,
}

impl<'a> RunningTally<'a> {
    pub(crate) fn new(source: Source, checks: &'a [&'static Check], claims: &'a [Claim]) -> Self {
        let entries = vec![Entry::default(); checks.len()];
        Self {
            source,
            checks,
            claims,
            entries,
            zones: Vec::new(),
            worst: Margins::new(checks.len()),
            tightness: [f64::INFINITY, 0.0],
            problems: 0,
            skipped: 0,
            stalls: 0,
        }
    }

    #[inline]
    pub(crate) fn record(&mut self, trial: &Trial, margins: &Margins, origin: &Origin) {
        self.problems += 1;
        let zone = Zone::new(origin.family, trial.problem, trial.support);
        let place = self.zones.iter().position(|seen| seen.zone == zone).unwrap_or_else(|| {
            let (claimed, tested) = (zone.covered_by(self.claims), vec![0; self.checks.len()]);
            self.zones.push(ZoneTally { zone, claimed, failed: CheckSet::EMPTY, tested });
            self.zones.len() - 1
        });
        let here = &mut self.zones[place];
        for ((tested, worst), &margin) in
            here.tested.iter_mut().zip(&mut self.worst.values).zip(&margins.values)
        {
            *tested += u64::from(margin > UNTESTED);
            *worst = if margin > *worst { margin } else { *worst };
        }
        margins.untested().for_each(|k| self.entries[k].tally.untested += 1);
        margins.forgiven.iter().for_each(|k| self.entries[k].tally.forgiven += 1);
        for k in margins.failures() {
            let (entry, covered, cause) =
                (&mut self.entries[k], here.claimed.contains(k), margins.causes[k]);
            let claimed = covered && !margins.excused.contains(k);
            entry.excused += u64::from(covered && !claimed);
            if let Some(cause) = cause {
                *entry.causes.entry(cause).or_default() += 1;
            }
            if cause == Some(Cause::Film) {
                let depth = thinnest(trial.problem);
                entry.thickest_film =
                    Some(Real(entry.thickest_film.map_or(depth, |film| film.0.max(depth))));
            }
            let finite = self.checks[k].reads_finite(trial);
            entry.tally.violations += 1;
            entry.tally.broken += u64::from(claimed);
            entry.tally.not_finite += u64::from(!finite);
            here.failed.insert(k);
            if entry.witness.as_ref().is_none_or(|best| {
                (claimed, cause.is_none(), finite)
                    > (best.broken, best.cause.is_none(), best.finite)
            }) {
                let (explanation, problem) = self.checks[k].explain(trial);
                entry.witness = Some(Witness {
                    problem,
                    explanation,
                    source: self.source.name().to_owned(),
                    number: origin.number,
                    case: origin.case.map(str::to_owned),
                    family: origin.family.name().to_owned(),
                    broken: claimed,
                    finite,
                    cause,
                    also: Vec::new(),
                    textbook: false,
                    locations: Vec::new(),
                    unlocated: None,
                });
            }
        }
        if let Some(ratio) = speed_ratio(trial) {
            self.tightness = [self.tightness[0].min(ratio), self.tightness[1].max(ratio)];
        }
    }

    /// This tally as verdicts, one for each check, ready to be [absorbed](Verdict::absorb).
    pub(crate) fn verdicts(self, solver: &str) -> Vec<Verdict> {
        let tightness = (self.tightness[0] <= self.tightness[1]).then(|| self.tightness.map(Real));
        let verdict = |(k, mut entry): (usize, Entry)| {
            let check = self.checks[k];
            let count = |keep: &dyn Fn(&&ZoneTally) -> bool| {
                self.zones.iter().filter(keep).map(|seen| seen.tested[k]).sum::<u64>()
            };
            (entry.tally.tested, entry.tally.wet) =
                (count(&|_| true), count(&|seen| !seen.zone.dry));
            entry.tally.under_claim = count(&|seen| seen.claimed.contains(k)) - entry.excused;
            let tested = entry.tally.tested > 0;
            Verdict {
                solver: solver.to_owned(),
                check: check.name().to_owned(),
                claimed: false,
                status: Status::NotApplicable,
                total: entry.tally,
                families: (tested || entry.tally.untested > 0)
                    .then(|| (self.source.name().to_owned(), entry.tally))
                    .into_iter()
                    .collect(),
                witness: entry.witness,
                margin: self.worst.get(k).map(|margin| Real(margin + 0.0)),
                tightness: tightness.filter(|_| tested && check.id() == CheckId::SpeedBounds),
                random: None,
                has_claim: false,
                causes: entry.causes,
                thickest_film: entry.thickest_film,
                fails_on: self
                    .zones
                    .iter()
                    .filter(|seen| seen.failed.contains(k))
                    .map(|seen| seen.zone.name())
                    .collect(),
            }
        };
        self.entries.into_iter().enumerate().map(verdict).collect()
    }
}
