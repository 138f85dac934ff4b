//! Judges an edited solver by the settings and claims of the one that it was made from.

use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::margins::fails;
use crate::checks::set::CheckSet;
use crate::checks::trial::Trial;
use crate::error::Error;
use crate::run::block::Block;
use crate::run::caller::Caller;
use crate::run::evaluate::Evaluator;
use crate::run::zones::{Claim, Zone};
use dambreak_cases::Family;
use dambreak_core::{Answer, Answers, Batch, Claims, Failure, Problem, Solver, Support, Turning};

/// A problem, and the family whose claims apply to it.
pub(super) type Probe = (Problem, &'static Family);

/// Past the first problems of a source, few are solved a second time, alone.
const FIRST_NUMBER: u64 = (1 << 20) + 1;

pub(super) struct Verdicts {
    /// For each probe, the checks whose claims it breaks.
    pub(super) broken: Vec<CheckSet>,
    /// The count of the failures that break no claim.
    pub(super) limits: usize,
}

struct Judged<'a> {
    inner: &'a dyn Solver,
    original: &'a dyn Solver,
}

impl Solver for Judged<'_> {
    fn name(&self) -> &str {
        self.inner.name()
    }

    fn support(&self) -> Support {
        self.original.support()
    }

    fn claims(&self) -> Claims {
        self.original.claims()
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.inner.solve(problem)
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.inner.try_solve(problem)
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.inner.solve_batch(batch, answers)
    }
}

pub(super) struct Trials<'a> {
    solver: &'a dyn Solver,
    checks: Vec<&'static Check>,
    claims: Vec<Claim>,
}

impl<'a> Trials<'a> {
    pub(super) fn new(solver: &'a dyn Solver) -> Self {
        // An edited build has no twin for the other direction.
        let is_judged = |check: &&Check| {
            check.id() != CheckId::Rotation || solver.support().turning == Turning::Any
        };
        let checks: Vec<&Check> = Check::all().iter().filter(is_judged).collect();
        Self { solver, claims: Claim::of_each(solver, &checks), checks }
    }

    /// The set of `check` alone; empty if it is not judged.
    pub(super) fn only(&self, check: &Check) -> CheckSet {
        CheckSet::matching(self.checks.len(), |place| self.checks[place] == check)
    }

    pub(super) fn checks_in(&self, set: CheckSet) -> Vec<&'static Check> {
        set.iter().map(|place| self.checks[place]).collect()
    }

    pub(super) fn judge(&self, inner: &dyn Solver, probes: &[Probe]) -> Result<Verdicts, Error> {
        let (solver, count) = (Judged { inner, original: self.solver }, probes.len());
        let problems: Vec<Problem> = probes.iter().map(|(problem, _)| *problem).collect();
        // A problem that it never gets to has failed.
        let every_check = (0..self.checks.len()).collect();
        let mut found = Verdicts { broken: vec![every_check; count], limits: 0 };
        Evaluator::new(Caller::new(&solver).counting_stalls(), &self.checks).evaluate(
            &problems,
            FIRST_NUMBER,
            |trial, margins| {
                let (row, zone) =
                    (trial.index, Zone::new(probes[trial.index].1, trial.problem, trial.support));
                let claimed: CheckSet =
                    margins.failures().filter(|&k| self.claims[k].covers(zone)).collect();
                found.broken[row] = claimed - margins.excused;
                found.limits += margins.failures().count() - found.broken[row].len();
            },
        )?;
        Ok(found)
    }

    pub(super) fn screen(&self, check: &'static Check) -> Screen {
        Screen { check, block: Block::new(self.solver.support()) }
    }
}

/// One check with nothing forgiven, which takes the fewest calls.
pub(super) struct Screen {
    check: &'static Check,
    block: Block,
}

impl Screen {
    /// Whether the one of `problems` at `row` passes.
    pub(super) fn passes(
        &mut self,
        solver: &dyn Solver,
        problems: &[Problem],
        row: usize,
    ) -> Result<bool, Error> {
        let mut caller = Caller::judged_by(solver, &self.block.support).counting_stalls();
        let done = self.block.solve(&mut caller, &[self.check], problems, FIRST_NUMBER)?;
        let passes =
            |trial: &mut Trial| self.check.reads_finite(trial) && !fails(self.check.margin(trial));
        Ok(row < done && self.block.with_trial(solver, row, &problems[row], passes))
    }
}
