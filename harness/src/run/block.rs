//! A block of problems, with every answer that the checks read.

use super::caller::Caller;
use crate::checks::distance::Distance;
use crate::checks::list::Check;
use crate::checks::support::{is_altered, is_obstructed};
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use crate::checks::trial::{Trial, middle_depth};
use crate::checks::variant::{Variant, VariantBatch};
use crate::error::Error;
use dambreak_core::extra::Extra;
use dambreak_core::{Answer, Answers, Detail, Failure, Problem, Solver, Support};
use dambreak_exact::Exact;

/// Problems in a block: few enough that all their answers stay in cache.
pub(crate) const BLOCK: usize = 256;

pub(crate) struct Block {
    pub(crate) support: Support,
    reference: Caller<'static>,
    exact: Answers,
    answers: Answers,
    variants: [VariantBatch; Variant::COUNT],
    alone: Vec<Option<Result<Answer, Failure>>>,
}

impl Block {
    pub(crate) fn new(support: Support) -> Self {
        Self {
            support,
            reference: Caller::new(&Exact),
            exact: Answers::default(),
            answers: Answers::default(),
            variants: Default::default(),
            alone: Vec::new(),
        }
    }

    /// Solves `problems` and the variants that `checks` read, and returns how many the solver got to.
    /// `first` is the number of the first problem in its source.
    pub(crate) fn solve(
        &mut self,
        caller: &mut Caller,
        checks: &[&Check],
        problems: &[Problem],
        first: u64,
    ) -> Result<usize, Error> {
        let done = caller.solve(problems, &mut self.answers, Detail::Waves)?;
        let problems = &problems[..done];
        self.reference.solve(problems, &mut self.exact, Detail::Waves)?;
        let support = self.support;
        let needs = |variant: Variant| {
            variant.suits(&support)
                && checks
                    .iter()
                    .any(|check| check.suits(&support) && check.variants.contains(&variant))
        };
        // One call each, so that each gets a loop compiled for its own variant.
        macro_rules! solve_variants {
            ($($variant:ident),*) => {$(
                if needs(Variant::$variant) {
                    self.solve_variant(caller, Variant::$variant, problems)?;
                }
            )*};
        }
        solve_variants!(
            Reordered,
            Uniform,
            Mirrored,
            Deeper,
            Heavier,
            Lifted,
            SmallJump,
            SmallStep,
            SameTracer,
            Turned,
            Flipped,
            UnitMass,
            UnitMomentum,
            UnitTracer
        );
        self.alone.clear();
        if needs(Variant::Reordered) {
            self.solve_alone(caller, problems, first)?;
        }
        Ok(done)
    }

    /// Calls `judge` on the evidence for `problem`, which is number `index` of the block.
    #[inline(always)]
    pub(crate) fn with_trial<T>(
        &self,
        solver: &dyn Solver,
        index: usize,
        problem: &Problem,
        judge: impl FnOnce(&mut Trial) -> T,
    ) -> T {
        let (answer, exact, support) =
            (self.answers.get(index), self.exact.get(index), &self.support);
        let scale = Scale::new(problem, middle_depth(problem, &exact), support);
        judge(&mut Trial {
            problem,
            support,
            answer: &answer,
            failure: self.answers.failure(index),
            exact: &exact,
            scale,
            is_ordinary: !is_obstructed(problem, support)
                && !is_altered(problem, support)
                && scale.conditioned <= MAX_ALLOWANCE,
            alone: self.alone.get(index).and_then(Option::as_ref),
            allowance: Distance::default(),
            variants: &self.variants,
            index,
            solve: &|other| Caller::judged_by(solver, support).alone(&other).ok()?.ok(),
        })
    }

    /// Solves `variant` of each problem that has an answer.
    #[inline(always)]
    fn solve_variant(
        &mut self,
        caller: &mut Caller,
        variant: Variant,
        problems: &[Problem],
    ) -> Result<(), Error> {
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
            let extras: Vec<Extra> = batch
                .problems
                .iter()
                .map_while(|derived| variant.extra(derived, &self.support))
                .collect();
            let own = caller.solver;
            caller.solver = caller.second.filter(|_| variant == Variant::Reordered).unwrap_or(own);
            let done =
                caller.solve_with(&batch.problems, &extras, &mut batch.answers, variant.detail());
            caller.solver = own;
            let done = done?;
            batch.rows.iter_mut().for_each(|row| *row = row.filter(|&row| row < done));
        }
        Ok(())
    }

    /// A lone call is slow across a process boundary, so only a sample of problems gets one.
    fn solve_alone(
        &mut self,
        caller: &mut Caller,
        problems: &[Problem],
        first: u64,
    ) -> Result<(), Error> {
        for (index, (number, problem)) in (first..).zip(problems).enumerate() {
            let sampled = (number < 64 || number % 16 == 0)
                && self.answers.failure(index).is_none()
                && !caller.is_out_of_restarts();
            self.alone.push(if sampled { Some(caller.alone(problem)?) } else { None });
        }
        Ok(())
    }
}
