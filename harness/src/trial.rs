//! The evidence that the checks judge: one problem, its exact solution and the solver's answers.

use crate::real::worse;
use crate::tolerance::Scale;
use dambreak_core::{Answer, Answers, Failure, NEGLIGIBLE_DEPTH, Problem, Support, Tracer};

/// How far the beds are moved, in depths: enough to put the surface on either side of the datum.
pub(crate) const LIFT: f64 = 4.0;

/// A problem that is derived from the one on trial, and solved beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    /// The same problem, elsewhere in another batch.
    Reordered,
    /// The left state on both sides.
    Uniform,
    Mirrored,
    /// Depths scaled by a power of 4.
    Deeper,
    /// Gravity scaled by a power of 4.
    Heavier,
    /// Both beds raised or lowered.
    Lifted,
}

impl Variant {
    pub(crate) const COUNT: usize = Self::Lifted as usize + 1;

    /// The derived problem, if the solver can take it. It depends on `problem` alone, so a witness
    /// fails in the same way wherever it is replayed.
    #[inline(always)]
    pub(crate) fn of(self, problem: &Problem, support: &Support) -> Option<Problem> {
        let bits = problem.left.h.to_bits() ^ problem.right.hu.to_bits().rotate_left(29);
        let pick = |count: u64| ((bits.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) % count) as usize;
        match self {
            Self::Reordered => Some(*problem),
            Self::Uniform => Some(Problem { right: problem.left, ..*problem }),
            Self::Mirrored => Some(problem.mirrored()),
            Self::Deeper => {
                let factor = [4.0, 1024.0, 0.25, 1.0 / 1024.0, 64.0, 1.0 / 64.0][pick(6)];
                let factor = [factor, 1.0 / factor, 4.0, 0.25]
                    .into_iter()
                    .find(|&factor| stays_in_range(problem, factor, support))?;
                Some(problem.rescaled(factor, problem.gravity))
            }
            Self::Heavier => {
                let gravity = problem.gravity * [4.0, 0.25][pick(2)];
                support.gravity.is_none().then(|| problem.rescaled(1.0, gravity))
            }
            Self::Lifted if support.bed => {
                let lift = [LIFT, -LIFT][pick(2)] * problem.greatest_depth();
                let [left, right] = [problem.left, problem.right].map(|q| q.with_bed(q.bed + lift));
                support.fit(&Problem { left, right, ..*problem })
            }
            Self::Lifted => None,
        }
    }
}

/// Whether scaling the depths keeps them among those of the wet families, and clear of the solver's
/// dry tolerance. A solver is not blamed in one family for what it does in another.
#[inline]
fn stays_in_range(problem: &Problem, factor: f64, support: &Support) -> bool {
    let [shallowest, deepest] = dambreak_cases::Family::DEPTHS;
    let greatest = problem.greatest_depth();
    let least = if problem.least_depth() > 0.0 { problem.least_depth() } else { greatest };
    if factor > 1.0 {
        greatest * factor <= deepest
    } else {
        least * factor >= shallowest && least * factor > support.dry_tolerance
    }
}

/// One variant of every problem in a block, and the answers.
#[derive(Default)]
pub(crate) struct Sitting {
    pub(crate) problems: Vec<Problem>,
    pub(crate) answers: Answers,
    /// The row of each problem of the block, if it has this variant and the solver got to it.
    pub(crate) rows: Vec<Option<usize>>,
}

pub(crate) struct Trial<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) support: &'a Support,
    pub(crate) answer: &'a Answer,
    pub(crate) failure: Option<&'a Failure>,
    pub(crate) exact: &'a Answer,
    pub(crate) scale: Scale,
    /// Whether it is flat, not [damp](is_damp) and well conditioned, so that every check may judge it.
    pub(crate) is_ordinary: bool,
    /// The answer from solving the problem on its own, where that was asked.
    pub(crate) alone: Option<&'a Result<Answer, Failure>>,
    /// A further allowance, relative to the scale, once the problem is found to be ill-conditioned.
    pub(crate) sensitivity: f64,
    pub(crate) sittings: &'a [Sitting; Variant::COUNT],
    pub(crate) index: usize,
}

impl Trial<'_> {
    #[inline(always)]
    pub(crate) fn variant(&self, variant: Variant) -> Option<(&Problem, Answer)> {
        let sitting = &self.sittings[variant as usize];
        let row = (*sitting.rows.get(self.index)?)?;
        Some((&sitting.problems[row], sitting.answers.get_without_waves(row)))
    }

    /// A derived problem on which the solver gave no answer, and why.
    #[inline]
    pub(crate) fn derived_failure(&self) -> Option<(&Problem, &Failure)> {
        let alone = self.alone.and_then(|alone| alone.as_ref().err());
        alone.map(|failure| (self.problem, failure)).or_else(|| {
            self.sittings.iter().find_map(|sitting| {
                let row = (*sitting.rows.get(self.index)?)?;
                Some((&sitting.problems[row], sitting.answers.failure(row)?))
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
        if self.support.tracer == Tracer::Conserved { 3 } else { 2 }
    }

    #[inline]
    pub(crate) fn middle_depth(&self) -> f64 {
        middle_depth(self.problem, self.exact)
    }
}

/// Whether a side holds water that the solver is entitled to take as none.
#[inline]
pub(crate) fn is_damp(problem: &Problem, support: &Support) -> bool {
    let tolerance = dry_tolerance(support);
    [problem.left.h, problem.right.h].iter().any(|&h| h > 0.0 && h <= tolerance)
}

#[inline]
pub(crate) fn carried(support: &Support) -> usize {
    if support.tracer == Tracer::None { 2 } else { 3 }
}

/// The solver's dry tolerance, taken generously enough to cover its rounding to single precision.
#[inline]
pub(crate) fn dry_tolerance(support: &Support) -> f64 {
    support.dry_tolerance.max(support.precision.round(support.dry_tolerance)).max(NEGLIGIBLE_DEPTH)
}

#[inline]
pub(crate) fn middle_depth(problem: &Problem, exact: &Answer) -> f64 {
    problem.left.h + exact.waves()[0].jump[0]
}

/// The greatest difference between two answers' fluxes, relative to the scale.
#[inline]
pub(crate) fn flux_distance(a: &Answer, b: &Answer, scale: &Scale, components: usize) -> f64 {
    let units = scale.flux();
    (0..components).fold(0.0, |far, k| {
        let gap = worse(
            (a.flux_left[k] - b.flux_left[k]).abs(),
            (a.flux_right[k] - b.flux_right[k]).abs(),
        );
        worse(far, if gap == 0.0 { 0.0 } else { gap / units[k] })
    })
}

/// The same for their speeds, if both have them.
pub(crate) fn speed_distance(a: &Answer, b: &Answer, scale: &Scale) -> f64 {
    let (Some(a), Some(b)) = (a.speeds, b.speeds) else { return 0.0 };
    let (a, b) = (a.interval(), b.interval());
    let gap = worse((a[0] - b[0]).abs(), (a[1] - b[1]).abs());
    if gap == 0.0 { 0.0 } else { gap / scale.speed.max(a[0].abs()).max(a[1].abs()) }
}
