//! The exact solution of the shallow-water Riemann problem on a flat bed.
//!
//! [`Exact`] is the solver; [`Solution`] samples the flow anywhere and traces paths through it;
//! [`oracle`] repeats the job by another method, in double-double arithmetic.
//!
//! ```
//! use dambreak_core::{Problem, State};
//! use dambreak_exact::{Solution, WaveKind};
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! let solution = Solution::new(&dam);
//! assert_eq!(solution.kinds(), [WaveKind::Fan, WaveKind::Shock]);
//! assert!((solution.sample(0.5).h - 2.206_987_707_67).abs() < 1e-11);
//! ```

mod middle;
pub mod oracle;
mod paths;
mod pattern;
mod solution;

pub use paths::Path;
pub use pattern::Pattern;
pub use solution::{Force, Solution, WaveKind};

use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Godunov's flux, to full accuracy, for every wave pattern and for dry states.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exact;

impl Kernel<3> for Exact {
    const LAYOUT: Layout = Layout::FANS;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        Pattern::exact(face).outcome(face)
    }
}

impl Solver for Exact {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "exact"
    }

    fn summary(&self) -> &str {
        "the exact solution, by Newton's method on the middle celerity"
    }

    fn claims(&self) -> Claims {
        Claims::built_in().everywhere(&[
            "roe-exactness",
            "positivity",
            "step-positivity",
            "entropy",
            "expansion-shock",
            "speed-bounds",
            "speed-consistency",
            "upwinding",
            "contact-exactness",
            "tracer-upwinding",
        ])
    }
}
