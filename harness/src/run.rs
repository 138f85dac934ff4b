//! The gate: every check on every problem of a plan.

use crate::coverage::Coverage;
use crate::examiner::{BLOCK, Examiner};
use crate::guard::Guard;
use crate::ledger::{Ledger, Origin};
use crate::results::{FORMAT_VERSION, Setup, SolverReport, Verdict};
use crate::{Check, Error, Plan, Progress, Results, Source, hints, shrink};
use dambreak_cases::Family;
use dambreak_core::{Problem, Solver};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;

/// Problems in one parallel task: enough to repay setting up its buffers.
const TASK: u64 = 32 * BLOCK as u64;

/// One solver's share of the results.
pub(crate) struct Account {
    pub(crate) report: SolverReport,
    pub(crate) verdicts: Vec<Verdict>,
}

impl Account {
    pub(crate) fn absorb(mut self, other: Self) -> Self {
        self.report.absorb(other.report);
        self.verdicts.iter_mut().zip(other.verdicts).for_each(|(sum, part)| sum.absorb(part));
        self
    }
}

/// A solver under a plan.
pub(crate) struct Subject<'a> {
    pub(crate) solver: &'a dyn Solver,
    pub(crate) plan: &'a Plan,
    pub(crate) checks: Vec<&'static Check>,
    pub(crate) claims: Vec<Coverage>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(solver: &'a dyn Solver, plan: &'a Plan) -> Result<Self, Error> {
        let checks = plan.selected_checks();
        Ok(Self { solver, plan, claims: Coverage::claimed(solver, &checks)?, checks })
    }

    pub(crate) fn ledger(&self, source: Source) -> Ledger<'_> {
        Ledger::new(source, &self.checks, &self.claims)
    }

    pub(crate) fn account(&self, ledger: Ledger) -> Account {
        let name = self.solver.name();
        let skipped =
            (ledger.skipped > 0).then(|| (ledger.source.name().to_owned(), ledger.skipped));
        let report = SolverReport {
            name: name.to_owned(),
            support: self.solver.support(),
            problems: ledger.problems,
            skipped: BTreeMap::from_iter(skipped),
            unsuited_cases: 0,
            hint: None,
            snapshot: None,
            arguments: vec![name.to_owned()],
            limited: Vec::new(),
            digest: None,
        };
        Account { report, verdicts: ledger.verdicts(name) }
    }

    /// An account with no problems in it yet.
    pub(crate) fn blank(&self) -> Account {
        let mut account = self.account(self.ledger(Source::Curated));
        let sources = self.plan.selected_sources();
        let has_cases = sources.iter().any(|&source| !self.plan.cases_of(source).is_empty());
        for (verdict, claim) in account.verdicts.iter_mut().zip(&self.claims) {
            let selected = |family| has_cases || sources.contains(&Source::Family(family));
            verdict.has_claim = claim.zones().any(|zone| selected(zone.family));
            verdict.settle();
        }
        account
    }

    fn run_range(
        &self,
        source: Source,
        range: Range<u64>,
        progress: Progress,
    ) -> Result<Account, Error> {
        let cases = self.plan.cases_of(source);
        // A crash on one case says little about the next, so cases get more restarts.
        let guard = Guard::new(self.solver).patient(if cases.is_empty() { 1 } else { 2 });
        let (mut examiner, mut ledger) = (Examiner::new(guard, &self.checks), self.ledger(source));
        let support = examiner.support;
        let (mut problems, mut numbers): (Vec<Problem>, Vec<u64>) = Default::default();
        for start in range.clone().step_by(BLOCK) {
            let block = start..range.end.min(start + BLOCK as u64);
            if examiner.guard.is_spent() {
                ledger.skipped += range.end - start;
                progress(range.end - start);
                break;
            }
            problems.clear();
            numbers.clear();
            if let Source::Family(family) = source {
                problems.extend(family.problems(self.plan.seed, block.clone(), support));
                numbers.extend(block.clone());
            } else {
                let fitted = block.clone().filter_map(|number| {
                    Some((support.fit(&cases[number as usize].problem)?, number))
                });
                (problems, numbers) = fitted.unzip();
            }
            let done = examiner.examine(&problems, start, |trial, margins| {
                let number = numbers[trial.index];
                let case = cases.get(number as usize);
                let family = match (source, case) {
                    (Source::Family(family), _) => family,
                    (_, Some(case)) => case.family.unwrap_or_else(|| Family::of(&case.problem)),
                    (_, None) => Family::of(trial.problem),
                };
                ledger.record(
                    trial,
                    margins,
                    &Origin { family, number, case: case.map(|case| case.name.as_str()) },
                );
            })?;
            ledger.skipped += (problems.len() - done) as u64;
            progress(block.end - block.start);
        }
        Ok(self.account(ledger))
    }

    /// Runs the plan, without shrinking what it finds.
    pub(crate) fn run(&self, progress: Progress) -> Result<Account, Error> {
        let support = self.solver.support();
        let of_source = |source: Source| {
            let range = self.plan.range(source);
            let size = range.end - range.start;
            if matches!(source, Source::Family(family) if !family.suits(&support)) {
                progress(size);
                return Ok(self.blank());
            }
            // A foreign solver takes a source in one piece, so that where its restarts run out does
            // not depend on the threads.
            let task = if self.solver.is_foreign() { size.max(1) } else { TASK };
            let starts = (0..size.div_ceil(task)).into_par_iter().map(|k| range.start + k * task);
            starts
                .map(|start| self.run_range(source, start..range.end.min(start + task), progress))
                .try_reduce(|| self.blank(), |a, b| Ok(a.absorb(b)))
        };
        let sources = self.plan.selected_sources().into_par_iter().with_max_len(1);
        sources.map(of_source).try_reduce(|| self.blank(), |a, b| Ok(a.absorb(b)))
    }

    /// Shrinks the witnesses, and looks for a setting that would explain the broken claims.
    pub(crate) fn finish(&self, mut account: Account) -> Result<Account, Error> {
        account.verdicts.par_iter_mut().enumerate().try_for_each(
            |(k, verdict)| match &mut verdict.witness {
                Some(witness) if witness.case.is_none() => {
                    shrink::shrink(self.solver, self.checks[k], self.claims[k], witness)
                }
                _ => Ok(()),
            },
        )?;
        if account.verdicts.iter().any(Verdict::is_broken) && account.report.skipped.is_empty() {
            account.report.hint = hints::explain_broken_claims(self.solver, self.plan)?;
        }
        Ok(account)
    }
}

pub(crate) fn assemble(
    command: &str,
    samples: Option<u64>,
    plan: &Plan,
    accounts: Vec<Account>,
) -> Results {
    let setup = Setup {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        command: command.to_owned(),
        seed: plan.seed,
        samples,
        checks: Check::all()
            .iter()
            .filter(|check| plan.checks.contains(check))
            .map(|check| check.name().to_owned())
            .collect(),
        families: Source::all()
            .filter(|source| plan.sources.contains(source))
            .map(|source| source.name().to_owned())
            .collect(),
        cases_digest: plan.cases_digest(),
    };
    let (solvers, verdicts): (Vec<_>, Vec<_>) =
        accounts.into_iter().map(|account| (account.report, account.verdicts)).unzip();
    Results {
        format_version: FORMAT_VERSION,
        setup,
        shard: plan.shard,
        solvers,
        results: verdicts.concat(),
    }
}

/// Checks each solver on the problems of `plan`, on the current rayon pool.
///
/// # Errors
/// If a claim names an unknown check or family, or a foreign solver cannot be run.
pub fn check(solvers: &[&dyn Solver], plan: &Plan, progress: Progress) -> Result<Results, Error> {
    let one = |&solver: &&dyn Solver| {
        let subject = Subject::new(solver, plan)?;
        let mut account = subject.finish(subject.run(progress)?)?;
        let support = solver.support();
        account.report.unsuited_cases =
            plan.cases.iter().filter(|case| support.fit(&case.problem).is_none()).count() as u64;
        Ok(account)
    };
    let accounts = solvers.par_iter().with_max_len(1).map(one).collect::<Vec<_>>();
    Ok(assemble(
        "check",
        Some(plan.samples),
        plan,
        accounts.into_iter().collect::<Result<_, Error>>()?,
    ))
}
