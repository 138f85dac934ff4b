//! The problems that are derived from the one on trial, and their answers.

use dambreak_core::{Answers, Detail, Problem, Support};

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

    /// How much of its answer the checks read.
    pub(crate) fn detail(self) -> Detail {
        if matches!(self, Self::Uniform | Self::Lifted) { Detail::Flux } else { Detail::Waves }
    }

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
pub(crate) struct VariantBatch {
    pub(crate) problems: Vec<Problem>,
    pub(crate) answers: Answers,
    /// The row of each problem of the block, if it has this variant and the solver got to it.
    pub(crate) rows: Vec<Option<usize>>,
}
