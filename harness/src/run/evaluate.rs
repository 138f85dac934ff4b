//! Applies the checks to a block of problems, and finds what explains each failure.

use super::block::Block;
use super::caller::Caller;
use super::resized::{Resized, deepenings};
use crate::checks::causes::{could_be_threshold, evident_cause, fails_only_later_part};
use crate::checks::forgiveness::{is_doubtful, reconsider};
use crate::checks::list::Check;
use crate::checks::margins::{Cause, Margins, fails};
use crate::checks::set::CheckSet;
use crate::checks::support::reaches_cap;
use crate::checks::trial::Trial;
use crate::error::Error;
use dambreak_core::{Cap, Problem, Scope, Support};

pub(crate) struct Evaluator<'a> {
    pub(crate) caller: Caller<'a>,
    checks: &'a [&'static Check],
    block: Block,
    /// The checks that are claimed as [`Scope::Usual`].
    usual: CheckSet,
    first_format: bool,
    /// The deeper waters that the solver has so far survived.
    deepenings: Vec<f64>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(caller: Caller<'a>, checks: &'a [&'static Check]) -> Self {
        let (support, claims) = (caller.solver.support(), caller.solver.claims());
        let is_usual = |k: usize| claims.scope(checks[k].name()) == Some(&Scope::Usual);
        Self {
            caller,
            checks,
            block: Block::new(support),
            usual: CheckSet::matching(checks.len(), is_usual),
            first_format: claims.is_of_first_format(),
            deepenings: deepenings(support.precision),
        }
    }

    pub(crate) fn support(&self) -> Support {
        self.block.support
    }

    /// Calls `visit` on each problem that the solver gets to, in order, and returns their count.
    /// `first` is the number of the first problem in its source.
    pub(crate) fn evaluate(
        &mut self,
        problems: &[Problem],
        first: u64,
        mut visit: impl FnMut(&Trial, &Margins),
    ) -> Result<usize, Error> {
        if problems.is_empty() {
            return Ok(0);
        }
        let done = self.block.solve(&mut self.caller, self.checks, problems, first)?;
        let problems = &problems[..done];
        let thresholds =
            if self.usual.is_empty() { Vec::new() } else { self.thresholds(problems)? };
        for (index, problem) in problems.iter().enumerate() {
            self.block.with_trial(self.caller.solver, index, problem, |trial| {
                let mut margins = Margins::new(self.checks.len());
                for (margin, check) in margins.values.iter_mut().zip(self.checks) {
                    *margin = check.margin(trial);
                }
                if is_doubtful(trial, self.checks, &margins) {
                    let allowance = self.caller.allowance(problem, &trial.scale, trial.support)?;
                    reconsider(trial, self.checks, allowance, &mut margins);
                }
                for k in margins.failures() {
                    let is_later =
                        self.first_format && fails_only_later_part(self.checks[k], trial);
                    let threshold = thresholds.get(index).filter(|set| set.contains(k));
                    margins.causes[k] = is_later
                        .then_some(Cause::LaterRequirement)
                        .or_else(|| evident_cause(self.checks[k], trial))
                        .or(threshold.map(|_| Cause::Threshold));
                    if is_later || (self.usual.contains(k) && margins.causes[k].is_some()) {
                        margins.excused.insert(k);
                    }
                }
                visit(trial, &margins);
                Ok::<_, Error>(())
            })?;
        }
        Ok(done)
    }

    /// For each problem, the usual claims that fail on it, but not in deeper water.
    fn thresholds(&mut self, problems: &[Problem]) -> Result<Vec<CheckSet>, Error> {
        let suspects = |trial: &mut Trial| {
            let is_suspect = |&k: &usize| {
                let (check, margin) = (self.checks[k], self.checks[k].margin(trial));
                fails(margin)
                    && could_be_threshold(check, trial, margin)
                    && evident_cause(check, trial).is_none()
            };
            self.usual.iter().filter(is_suspect).collect()
        };

        let mut open: Vec<CheckSet> = (0..problems.len())
            .map(|index| {
                self.block.with_trial(self.caller.solver, index, &problems[index], suspects)
            })
            .collect();
        let mut found = vec![CheckSet::EMPTY; problems.len()];
        for factor in self.deepenings.clone() {
            let rows: Vec<usize> =
                (0..problems.len()).filter(|&index| !open[index].is_empty()).collect();
            let wanted: Vec<usize> = CheckSet::union_of(&open).iter().collect();
            if rows.is_empty() {
                break;
            }
            let checks: Vec<&Check> = wanted.iter().map(|&k| self.checks[k]).collect();
            let resized = Resized { solver: self.caller.solver, factor };
            let mut deeper = Evaluator::new(Caller::new(&resized).counting_stalls(), &checks);
            let chosen: Vec<Problem> = rows.iter().map(|&index| problems[index]).collect();
            // The closure's type is erased, or this function would be compiled without end.
            let visit: &mut dyn FnMut(&Trial, &Margins) = &mut |trial, margins| {
                // Past a cap on speed, deeper water can no longer tell a threshold from a fault.
                let is_capped = !matches!(trial.support.cap, Some(Cap::Froude(_)))
                    && reaches_cap(&resized.there(trial.problem), trial.support, 2.0);
                let holds =
                    |(place, _): &(usize, &usize)| is_capped || !fails(margins.values[*place]);
                let held: CheckSet =
                    wanted.iter().enumerate().filter(holds).map(|(_, &k)| k).collect();
                let index = rows[trial.index];
                found[index] |= open[index] & held;
                open[index] = open[index] - held;
            };
            deeper.evaluate(&chosen, 0, visit)?;
            if deeper.caller.is_out_of_restarts() {
                self.deepenings.retain(|&other| other != factor);
            }
        }
        Ok(found)
    }
}
