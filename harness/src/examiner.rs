//! Solves a block of problems and their variants, and applies the checks to each.

use crate::Error;
use crate::checks::Check;
use crate::guard::Guard;
use crate::margins::Margins;
use crate::sensitivity::{is_doubtful, sensitivity};
use crate::tolerance::{BLIND, Scale};
use crate::trial::{Sitting, Trial, Variant, is_damp, middle_depth};
use dambreak_core::{Answer, Answers, Detail, Failure, Problem, Support};
use dambreak_exact::Exact;

/// Problems in a block: few enough that all their answers stay in cache.
pub(crate) const BLOCK: usize = 256;

pub(crate) struct Examiner<'a> {
    pub(crate) guard: Guard<'a>,
    pub(crate) support: Support,
    checks: &'a [&'static Check],
    reference: Guard<'static>,
    exact: Answers,
    answers: Answers,
    sittings: [Sitting; Variant::COUNT],
    alone: Vec<(usize, Result<Answer, Failure>)>,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(guard: Guard<'a>, checks: &'a [&'static Check]) -> Self {
        Self {
            support: guard.solver.support(),
            guard,
            checks,
            reference: Guard::new(&Exact),
            exact: Answers::default(),
            answers: Answers::default(),
            sittings: Default::default(),
            alone: Vec::new(),
        }
    }

    /// Calls `visit` on each problem that the solver gets to, in order, and returns their count.
    /// `first` is the number of the first problem in its source.
    pub(crate) fn examine(
        &mut self,
        problems: &[Problem],
        first: u64,
        mut visit: impl FnMut(&Trial, &Margins),
    ) -> Result<usize, Error> {
        if problems.is_empty() {
            return Ok(0);
        }
        let done = self.guard.solve(problems, &mut self.answers, Detail::Waves)?;
        let problems = &problems[..done];
        self.reference.solve(problems, &mut self.exact, Detail::Waves)?;
        self.alone.clear();
        // One call each, so that each gets a loop compiled for its own variant.
        self.sit(Variant::Reordered, problems)?;
        self.sit(Variant::Uniform, problems)?;
        self.sit(Variant::Mirrored, problems)?;
        self.sit(Variant::Deeper, problems)?;
        self.sit(Variant::Heavier, problems)?;
        self.sit(Variant::Lifted, problems)?;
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
                    && scale.conditioned <= BLIND,
                alone: alone.next_if(|(row, _)| *row == index).map(|(_, answer)| answer),
                sensitivity: 0.0,
                sittings: &self.sittings,
                index,
            };
            let mut margins = Margins::NONE;
            for (margin, check) in margins.0.iter_mut().zip(self.checks) {
                *margin = check.margin(&trial);
            }
            if is_doubtful(&mut trial, self.checks, &margins) {
                trial.sensitivity = sensitivity(&mut self.guard, &trial)?;
                for k in margins.failures() {
                    margins.0[k] = self.checks[k].margin(&trial);
                }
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
    fn sit(&mut self, variant: Variant, problems: &[Problem]) -> Result<(), Error> {
        if !self.needs(variant) {
            return Ok(());
        }
        let sitting = &mut self.sittings[variant as usize];
        sitting.problems.clear();
        sitting.rows.clear();
        sitting.rows.resize(problems.len(), None);
        // In reverse, so that no problem has the neighbours that it had the first time.
        for (index, problem) in problems.iter().enumerate().rev() {
            if let Some(derived) =
                variant.of(problem, &self.support).filter(|_| self.answers.failure(index).is_none())
            {
                sitting.rows[index] = Some(sitting.problems.len());
                sitting.problems.push(derived);
            }
        }
        if !sitting.problems.is_empty() {
            let done = self.guard.solve(&sitting.problems, &mut sitting.answers, Detail::Flux)?;
            sitting.rows.iter_mut().for_each(|row| *row = row.filter(|&row| row < done));
        }
        Ok(())
    }

    /// A lone call is slow across a process boundary, so only a sample of problems gets one.
    fn solve_alone(&mut self, problems: &[Problem], first: u64) -> Result<(), Error> {
        for (index, (number, problem)) in (first..).zip(problems).enumerate() {
            if (number < 64 || number % 16 == 0)
                && self.answers.failure(index).is_none()
                && !self.guard.is_spent()
            {
                self.alone.push((index, self.guard.alone(problem)?));
            }
        }
        Ok(())
    }
}
