use crate::waves::{Waves, shared_claims};
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Roe's solver with no entropy fix: `F = f_l + Σ min(s, 0) W`.
///
/// Exact on an isolated shock, and for that same reason it keeps a standing expansion shock.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roe;

impl Kernel<3> for Roe {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let waves = Waves::new(face);
        waves.outcome(waves.flux(face))
    }
}

impl Solver for Roe {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "roe"
    }

    fn summary(&self) -> &str {
        "Roe's linearisation, with no entropy fix"
    }

    fn claims(&self) -> Claims {
        shared_claims()
            .everywhere(&["roe-exactness", "upwinding"])
            .on(
                "step-positivity",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "small-jump",
                    "dam-break",
                    "supercritical",
                ],
            )
            .on("entropy", &["isolated-shock", "collision", "contact", "supercritical"])
            .on(
                "tracer-upwinding",
                &["isolated-shock", "expansion-shock", "contact", "supercritical"],
            )
    }
}
