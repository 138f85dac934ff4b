//! The evidence that the checks judge: one problem, its exact solution and the solver's answers.

use super::distance::Distance;
use super::support::{carried, conserved};
use super::tolerance::Scale;
use super::variant::{Variant, VariantBatch};
use dambreak_core::{Answer, Failure, Problem, Support, WaveForm};

pub(crate) struct Trial<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) support: &'a Support,
    pub(crate) answer: &'a Answer,
    pub(crate) failure: Option<&'a Failure>,
    pub(crate) exact: &'a Answer,
    pub(crate) scale: Scale,
    /// Whether it is flat, left as it is by the solver's settings and well conditioned, so that every check may judge it.
    pub(crate) is_ordinary: bool,
    /// The answer from solving the problem on its own, where that was asked.
    pub(crate) alone: Option<&'a Result<Answer, Failure>>,
    /// What is forgiven, once the solver is found to jump beside this problem.
    pub(crate) allowance: Distance,
    pub(crate) variants: &'a [VariantBatch; Variant::COUNT],
    pub(crate) index: usize,
    /// Solves one more problem. Only a user's check needs it: ours have their variants solved in batches.
    pub(crate) solve: &'a dyn Fn(Problem) -> Option<Answer>,
}

impl Trial<'_> {
    /// The batch of `variant`, and this problem's row in it.
    #[inline(always)]
    fn row(&self, variant: Variant) -> Option<(&VariantBatch, usize)> {
        let batch = &self.variants[variant as usize];
        Some((batch, (*batch.rows.get(self.index)?)?))
    }

    #[inline(always)]
    pub(crate) fn variant(&self, variant: Variant) -> Option<(&Problem, Answer)> {
        let (batch, row) = self.row(variant)?;
        Some((&batch.problems[row], batch.answers.get_without_waves(row)))
    }

    /// The same, with the answer's waves.
    #[inline(always)]
    pub(crate) fn variant_with_waves(&self, variant: Variant) -> Option<(&Problem, Answer)> {
        let (batch, row) = self.row(variant)?;
        Some((&batch.problems[row], batch.answers.get(row)))
    }

    /// The derived problem alone.
    #[inline(always)]
    pub(crate) fn derived(&self, variant: Variant) -> Option<&Problem> {
        let (batch, row) = self.row(variant)?;
        Some(&batch.problems[row])
    }

    /// Whether the answer to `variant` is exactly this one, when its depths are multiplied by `depth` and its
    /// velocities along `x` by `speed`. That is the rule, and is quicker to see than the answer is to read.
    #[inline(always)]
    pub(crate) fn is_image_of(&self, variant: Variant, depth: f64, speed: f64) -> bool {
        let Some((batch, row)) = self.row(variant) else { return false };
        let state = [depth, depth * speed, depth * speed.abs()];
        let flux = [state[0] * speed, state[1] * speed, state[2] * speed];
        // A jump is read from left to right, so in a mirror it changes sign.
        let [h, hu, hv] = if self.answer.wave_form() == WaveForm::Flux { flux } else { state };
        let sign = speed.signum();
        !self.support.transverse
            && batch.answers.gives(row, self.answer, flux, speed, [h * sign, hu * sign, hv * sign])
    }

    /// A derived problem on which the solver gave no answer, and why.
    #[inline]
    pub(crate) fn derived_failure(&self) -> Option<(&Problem, &Failure)> {
        let alone = self.alone.and_then(|alone| alone.as_ref().err());
        alone.map(|failure| (self.problem, failure)).or_else(|| {
            self.variants[..Variant::UNDER_FINITE].iter().find_map(|batch| {
                let row = (*batch.rows.get(self.index)?)?;
                Some((&batch.problems[row], batch.answers.failure(row)?))
            })
        })
    }

    /// How many components the solver returns.
    #[inline]
    pub(crate) fn carried(&self) -> usize {
        carried(self.support)
    }

    /// How many of them it conserves.
    #[inline]
    pub(crate) fn conserved(&self) -> usize {
        conserved(self.support)
    }

    #[inline]
    pub(crate) fn middle_depth(&self) -> f64 {
        middle_depth(self.problem, self.exact)
    }
}

#[inline]
pub(crate) fn middle_depth(problem: &Problem, exact: &Answer) -> f64 {
    problem.left.h + exact.waves()[0].jump[0]
}
