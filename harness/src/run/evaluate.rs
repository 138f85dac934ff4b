//! Solves a block of problems and their variants, and applies the checks to each.

use super::caller::Caller;
use crate::checks::distance::Distance;
use crate::checks::forgiveness::{is_doubtful, reconsider};
use crate::checks::list::Check;
use crate::checks::margins::Margins;
use crate::checks::support::is_damp;
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use crate::checks::trial::{Trial, middle_depth};
use crate::checks::variant::{Variant, VariantBatch};
use crate::error::Error;
use dambreak_core::{Answer, Answers, Detail, Failure, Problem, Support};
use dambreak_exact::Exact;

/// Problems in a block: few enough that all their answers stay in cache.
pub(crate) const BLOCK: usize = 256;

pub(crate) struct Evaluator<'a> {
    pub(crate) caller: Caller<'a>,
    pub(crate) support: Support,
    checks: &'a [&'static Check],
    reference: Caller<'static>,
    exact: Answers,
    answers: Answers,
    variants: [VariantBatch; Variant::COUNT],
    alone: Vec<(usize, Result<Answer, Failure>)>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(caller: Caller<'a>, checks: &'a [&'static Check]) -> Self {
        Self {
            support: caller.solver.support(),
            caller,
            checks,
            reference: Caller::new(&Exact),
            exact: Answers::default(),
            answers: Answers::default(),
            variants: Default::default(),
            alone: Vec::new(),
        }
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
        let done = self.caller.solve(problems, &mut self.answers, Detail::Waves)?;
        let problems = &problems[..done];
        self.reference.solve(problems, &mut self.exact, Detail::Waves)?;
        self.alone.clear();
        // One call each, so that each gets a loop compiled for its own variant.
        self.solve_variant(Variant::Reordered, problems)?;
        self.solve_variant(Variant::Uniform, problems)?;
        self.solve_variant(Variant::Mirrored, problems)?;
        self.solve_variant(Variant::Deeper, problems)?;
        self.solve_variant(Variant::Heavier, problems)?;
        self.solve_variant(Variant::Lifted, problems)?;
        if self.needs(Variant::Reordered) {
            self.solve_alone(problems, first)?;
        }

        let mut alone = self.alone.iter().peekable();
        for (index, problem) in problems.iter().enumerate() {
            let (answer, exact) = (self.answers.get(index), self.exact.get(index));
            let scale = Scale::new(problem, middle_depth(problem, &exact), &self.support);
            let mut trial = Trial {
                problem,
                support: &self.support,
                answer: &answer,
                failure: self.answers.failure(index),
                exact: &exact,
                scale,
                is_ordinary: !problem.has_step()
                    && !is_damp(problem, &self.support)
                    && scale.conditioned <= MAX_ALLOWANCE,
                alone: alone.next_if(|(row, _)| *row == index).map(|(_, answer)| answer),
                allowance: Distance::default(),
                variants: &self.variants,
                index,
            };
            let mut margins = Margins::NONE;
            for (margin, check) in margins.values.iter_mut().zip(self.checks) {
                *margin = check.margin(&trial);
            }
            if is_doubtful(&mut trial, self.checks, &margins) {
                let allowance = self.caller.allowance(problem, &scale, &self.support)?;
                reconsider(&mut trial, self.checks, allowance, &mut margins);
            }
            visit(&trial, &margins);
        }
        Ok(done)
    }

    fn needs(&self, variant: Variant) -> bool {
        self.checks.iter().any(|check| check.variants.contains(&variant))
    }

    /// Solves `variant` of each problem that has an answer.
    #[inline(always)]
    fn solve_variant(&mut self, variant: Variant, problems: &[Problem]) -> Result<(), Error> {
        if !self.needs(variant) {
            return Ok(());
        }
        let batch = &mut self.variants[variant as usize];
        batch.problems.clear();
        batch.rows.clear();
        batch.rows.resize(problems.len(), None);
        // In reverse, so that no problem has the neighbours that it had the first time.
        for (index, problem) in problems.iter().enumerate().rev() {
            if let Some(derived) =
                variant.of(problem, &self.support).filter(|_| self.answers.failure(index).is_none())
            {
                batch.rows[index] = Some(batch.problems.len());
                batch.problems.push(derived);
            }
        }
        if !batch.problems.is_empty() {
            let done = self.caller.solve(&batch.problems, &mut batch.answers, variant.detail())?;
            batch.rows.iter_mut().for_each(|row| *row = row.filter(|&row| row < done));
        }
        Ok(())
    }

    /// A lone call is slow across a process boundary, so only a sample of problems gets one.
    fn solve_alone(&mut self, problems: &[Problem], first: u64) -> Result<(), Error> {
        for (index, (number, problem)) in (first..).zip(problems).enumerate() {
            if (number < 64 || number % 16 == 0)
                && self.answers.failure(index).is_none()
                && !self.caller.is_out_of_restarts()
            {
                self.alone.push((index, self.caller.alone(problem)?));
            }
        }
        Ok(())
    }
}
