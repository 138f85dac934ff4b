//! One solver on every problem of a plan.

use super::block::BLOCK;
use super::caller::{Caller, require_answers};
use super::coverage::{Counter, Counting};
use super::evaluate::Evaluator;
use super::memory::Memory;
use super::plan::{Plan, Progress};
use super::tally::{Origin, RunningTally};
use super::zones::Claim;
use crate::checks::list::Check;
use crate::error::Error;
use crate::results::document::{Direction, FORMAT_VERSION, Replay, Results, Setup, SolverReport};
use crate::results::source::Source;
use crate::results::verdict::Verdict;
use dambreak_cases::Family;
use dambreak_core::{Problem, Solver};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Problems in one parallel task: enough to repay setting up its buffers.
const TASK: u64 = 32 * BLOCK as u64;

/// One solver's share of the results.
pub(crate) struct SolverResults {
    pub(crate) report: SolverReport,
    pub(crate) verdicts: Vec<Verdict>,
}

impl SolverResults {
    pub(crate) fn absorb(mut self, other: Self) -> Self {
        self.report.absorb(other.report);
        self.verdicts.iter_mut().zip(other.verdicts).for_each(|(sum, part)| sum.absorb(part));
        self
    }
}

/// A solver under a plan.
pub(crate) struct SolverRun<'a> {
    pub(crate) solver: &'a dyn Solver,
    pub(crate) plan: &'a Plan,
    pub(crate) checks: Vec<&'static Check>,
    pub(crate) claims: Vec<Claim>,
    pub(crate) counter: Option<Counter>,
    pub(crate) memory: Memory,
}

impl<'a> SolverRun<'a> {
    pub(crate) fn new(solver: &'a dyn Solver, plan: &'a Plan) -> Result<Self, Error> {
        require_answers(solver)?;
        let located = |message| format!("in the claims of {}: {message}", solver.name());
        plan.catalogue.validate_claims(&solver.claims()).map_err(located)?;
        let checks = plan.selected_checks();
        let counter = plan.coverage.then(|| Counter::new(solver)).flatten();
        Ok(Self {
            solver,
            plan,
            claims: Claim::of_each(solver, &checks),
            checks,
            counter,
            memory: Memory::of(solver, plan),
        })
    }

    pub(crate) fn counting(&self) -> Option<Counting<'_>> {
        self.counter.as_ref()?.counting()
    }

    pub(crate) fn running_tally(&self, source: Source) -> RunningTally<'_> {
        RunningTally::new(source, &self.checks, &self.claims)
    }

    pub(crate) fn results(&self, running: RunningTally) -> SolverResults {
        let name = self.solver.name();
        let skipped =
            (running.skipped > 0).then(|| (running.source.name().to_owned(), running.skipped));
        let report = SolverReport {
            name: name.to_owned(),
            routine: self.solver.x_direction().unwrap_or(name).to_owned(),
            direction: self.solver.x_direction().map_or(Direction::X, |_| Direction::Y),
            support: self.solver.support(),
            description: None,
            inferred: BTreeMap::new(),
            call: Vec::new(),
            notes: Vec::new(),
            changed_settings: Vec::new(),
            kind: None,
            offered: Vec::new(),
            problems: running.problems,
            skipped: BTreeMap::from_iter(skipped),
            stalls: running.stalls,
            unsuited_cases: 0,
            hint: None,
            snapshot: None,
            snapshot_untested: Vec::new(),
            arguments: vec![name.to_owned()],
            replay: Replay::Installed,
            limited: Vec::new(),
            digest: None,
            imports: BTreeMap::new(),
            coverage: None,
        };
        SolverResults { report, verdicts: running.verdicts(name) }
    }

    /// Results with no problems in them yet.
    pub(crate) fn blank(&self) -> SolverResults {
        let mut found = self.results(self.running_tally(Source::Curated));
        for (verdict, claim) in found.verdicts.iter_mut().zip(&self.claims) {
            verdict.has_claim = self.plan.is_reached_by(claim);
            verdict.settle();
        }
        found
    }

    fn run_range(
        &self,
        source: Source,
        range: Range<u64>,
        progress: Progress,
    ) -> Result<SolverResults, Error> {
        let cases = self.plan.cases_of(source);
        let pair = self.memory.pair(self.solver);
        // A crash on one case says little about the next, so cases get more restarts.
        let caller = Caller::within(self.solver, pair.as_ref())
            .counting_stalls()
            .with_more_restarts(if cases.is_empty() { 1 } else { 2 });
        let (mut evaluator, mut running) =
            (Evaluator::new(caller, &self.checks), self.running_tally(source));
        let (support, mut counting) = (evaluator.support(), self.counting());
        let (mut problems, mut numbers): (Vec<Problem>, Vec<u64>) = Default::default();
        for start in range.clone().step_by(BLOCK) {
            let block = start..range.end.min(start + BLOCK as u64);
            if evaluator.caller.is_out_of_restarts() {
                running.skipped += range.end - start;
                progress(range.end - start);
                break;
            }
            problems.clear();
            numbers.clear();
            if let Source::Family(family) = source {
                problems = family.try_problems(self.plan.seed, block.clone(), support)?;
                numbers.extend(block.clone());
            } else {
                let fitted = block.clone().filter_map(|number| {
                    Some((support.fit(&cases[number as usize].problem)?, number))
                });
                (problems, numbers) = fitted.unzip();
            }
            let done = evaluator.evaluate(&problems, start, |trial, margins| {
                let number = numbers[trial.index];
                let case = cases.get(number as usize);
                let family = match (source, case) {
                    (Source::Family(family), _) => family,
                    (_, Some(case)) => case.family.unwrap_or_else(|| Family::of(&case.problem)),
                    (_, None) => Family::of(trial.problem),
                };
                running.record(
                    trial,
                    margins,
                    &Origin { family, number, case: case.map(|case| case.name.as_str()) },
                );
            })?;
            running.skipped += (problems.len() - done) as u64;
            counting.iter_mut().for_each(|counting| counting.count(&problems[..done]));
            progress(block.end - block.start);
        }
        running.stalls = evaluator.caller.stalls();
        Ok(self.results(running))
    }

    /// Runs the plan, without shrinking what it finds.
    pub(crate) fn run(&self, progress: Progress) -> Result<SolverResults, Error> {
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
}

pub(crate) fn assemble(
    command: &str,
    samples: Option<u64>,
    plan: &Plan,
    all_found: Vec<SolverResults>,
) -> Results {
    let setup = Setup {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        command: command.to_owned(),
        seed: plan.seed,
        samples,
        checks: plan
            .catalogue
            .checks()
            .filter(|check| plan.checks.contains(check))
            .map(|check| check.name().to_owned())
            .collect(),
        families: plan
            .catalogue
            .sources()
            .filter(|source| plan.sources.contains(source))
            .map(|source| source.name().to_owned())
            .collect(),
        cases_digest: plan.cases_digest(),
        own_checks: BTreeMap::from_iter(
            plan.catalogue
                .own_checks
                .iter()
                .map(|check| (check.name().to_owned(), check.summary().to_owned())),
        ),
        own_families: BTreeMap::from_iter(
            plan.catalogue
                .own_families
                .iter()
                .map(|family| (family.name().to_owned(), family.summary().to_owned())),
        ),
    };
    let (solvers, verdicts): (Vec<_>, Vec<_>) =
        all_found.into_iter().map(|found| (found.report, found.verdicts)).unzip();
    Results {
        format_version: FORMAT_VERSION,
        setup,
        shard: plan.shard,
        interrupted: false,
        interrupted_shards: BTreeSet::new(),
        solvers,
        results: verdicts.concat(),
    }
}
