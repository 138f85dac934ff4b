//! Writing a solver once, over [`Lanes`](crate::lanes::Lanes), for both single problems and vectorised batches.
//!
//! Everything that a kernel calls must be `#[inline(always)]`: a function that is not inlined into
//! the dispatch loses the vector instructions. Closures cannot be trusted to inline, so kernels use
//! none. Formulas are arranged so that the mirrored problem rounds in the same way.

mod drive;
mod formula;
mod physics;

pub use drive::{solve, solve_batch};
#[doc(hidden)]
pub use drive::{split, split_batch};
#[doc(hidden)]
pub use formula::Splitter;
pub use formula::{Front, Kernel, Layout, Outcome, support};
pub use physics::{Conserved, Interface, RoeAverage, Side};

/// Inside `impl Solver`, writes `solve`, `solve_batch` and `support` from the type's [`Kernel`].
#[macro_export]
macro_rules! solve_by_kernel {
    () => {
        fn solve(&self, problem: &$crate::Problem) -> $crate::Answer {
            $crate::kernel::solve(self, problem)
        }

        fn solve_batch(
            &self,
            batch: &$crate::Batch,
            answers: &mut $crate::Answers,
        ) -> Result<(), $crate::Failure> {
            $crate::kernel::solve_batch(self, batch, answers);
            Ok(())
        }

        fn support(&self) -> $crate::Support {
            $crate::kernel::support(self)
        }
    };
}
