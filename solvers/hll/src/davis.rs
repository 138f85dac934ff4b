use crate::two_waves::two_waves;
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// HLL with Davis's speeds. Costs 3 divisions and 2 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct HllDavis;

impl Kernel<2> for HllDavis {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        two_waves(face, face.davis_speeds())
    }
}

impl Solver for HllDavis {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hll-davis"
    }

    fn summary(&self) -> &str {
        "HLL between the outermost characteristic speeds of the two sides"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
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
