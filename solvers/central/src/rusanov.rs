use crate::dissipation::{central, fastest_signal};
use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// The local Lax-Friedrichs flux, at the larger `|u| + c`. Costs 2 divisions and 2 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rusanov;

impl Kernel<2> for Rusanov {
    const LAYOUT: Layout = Layout::MAX_SPEED;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        central(face, fastest_signal(face))
    }
}

impl Solver for Rusanov {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "rusanov"
    }

    fn summary(&self) -> &str {
        "a central flux, damped at the faster side's signal speed"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
                "positivity",
                "step-positivity",
                "entropy",
                "expansion-shock",
                "speed-consistency",
            ])
            .on(
                "speed-bounds",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "separation",
                    "dry-state:wet",
                ],
            )
            .on("tracer-upwinding", &["isolated-shock", "expansion-shock"])
    }
}
