use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};
use dambreak_exact::Pattern;

/// The all-shock solution. It meets Rankine-Hugoniot everywhere, and so keeps expansion shocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct TwoShock;

impl Kernel<3> for TwoShock {
    const LAYOUT: Layout = Layout::FANS;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        Pattern::all_shock(face).outcome(face)
    }
}

impl Solver for TwoShock {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "two-shock"
    }

    fn summary(&self) -> &str {
        "the all-shock solution, iterated"
    }

    fn claims(&self) -> Claims {
        crate::claims::shared()
            .everywhere(&["roe-exactness", "step-positivity", "speed-consistency"])
            .on("entropy", &["isolated-shock", "collision", "contact"])
            .on("speed-bounds", &["isolated-shock", "collision", "contact"])
            .on("upwinding", &["isolated-shock", "collision", "contact"])
    }
}
