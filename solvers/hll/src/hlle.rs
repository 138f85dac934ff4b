use crate::two_waves::two_waves;
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// HLL with Einfeldt's speeds. Costs 4 divisions and 3 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hlle;

impl Kernel<2> for Hlle {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        two_waves(face, face.einfeldt_speeds())
    }
}

impl Solver for Hlle {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hlle"
    }

    fn summary(&self) -> &str {
        "HLL with Einfeldt's speeds: positive, and exact on a shock"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
                "roe-exactness",
                "positivity",
                "step-positivity",
                "entropy",
                "expansion-shock",
                "speed-consistency",
                "upwinding",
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
            .on("tracer-upwinding", &["isolated-shock", "expansion-shock", "supercritical"])
    }
}
