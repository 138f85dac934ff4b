//! Running counts for one solver on one source. Its size does not grow with the number of problems.

use super::zones::{Zone, ZoneSet};
use crate::checks::list::Check;
use crate::checks::margins::{COUNT, Cause, Margins, UNTESTED, positions};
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
    fails_on: ZoneSet,
    witness: Option<Witness>,
    causes: BTreeMap<Cause, u64>,
    thickest_film: Option<Real>,
    /// The failures in a claimed zone that their cause puts outside the claim.
    excused: u64,
}

#[derive(Clone)]
pub(crate) struct RunningTally<'a> {
    pub(crate) source: Source,
    checks: &'a [&'static Check],
    claims: &'a [ZoneSet],
    entries: Vec<Entry>,
    /// For each zone, the problems that each check applied to.
    tested: Vec<[u64; COUNT]>,
    worst: Margins,
    tightness: [f64; 2],
    pub(crate) problems: u64,
    pub(crate) skipped: u64,
    pub(crate) stalls: u64,
}

impl<'a> RunningTally<'a> {
    pub(crate) fn new(source: Source, checks: &'a [&'static Check], claims: &'a [ZoneSet]) -> Self {
        let entries = vec![Entry::default(); checks.len()];
        Self {
            source,
            checks,
            claims,
            entries,
            tested: vec![[0; COUNT]; Zone::all().count()],
            worst: Margins::NONE,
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
        let (bit, tested) = (zone.bit(), &mut self.tested[zone.index()]);
        for ((tested, worst), &margin) in
            tested.iter_mut().zip(&mut self.worst.values).zip(&margins.values)
        {
            *tested += u64::from(margin > UNTESTED);
            *worst = if margin > *worst { margin } else { *worst };
        }
        margins.untested().for_each(|k| self.entries[k].tally.untested += 1);
        positions(margins.forgiven).for_each(|k| self.entries[k].tally.forgiven += 1);
        for k in margins.failures() {
            let (entry, covered, cause) =
                (&mut self.entries[k], self.claims[k].covers(zone), margins.causes[k]);
            let claimed = covered && margins.excused >> k & 1 == 0;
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
            entry.fails_on.0 |= bit;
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
            let count = |keep: &dyn Fn(&Zone) -> bool| {
                Zone::all().filter(keep).map(|zone| self.tested[zone.index()][k]).sum::<u64>()
            };
            (entry.tally.tested, entry.tally.wet) = (count(&|_| true), count(&|zone| !zone.dry));
            entry.tally.under_claim = count(&|&zone| self.claims[k].covers(zone)) - entry.excused;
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
                tightness: tightness.filter(|_| tested && check.name() == "speed-bounds"),
                random: None,
                has_claim: false,
                causes: entry.causes,
                thickest_film: entry.thickest_film,
                fails_on: entry.fails_on.zones().map(Zone::name).collect(),
            }
        };
        self.entries.into_iter().enumerate().map(verdict).collect()
    }
}
