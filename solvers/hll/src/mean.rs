use crate::two_waves::two_waves;
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// HLL at the means of the two sides' `u − c` and `u + c`.
///
/// The waves lie inside a rarefaction, so the middle depth can be negative.
#[derive(Clone, Copy, Debug, Default)]
pub struct HllMean;

impl Kernel<2> for HllMean {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        let (u, c) = ((face.left.u + face.right.u) * 0.5, (face.left.c + face.right.c) * 0.5);
        two_waves(face, [u - c, u + c])
    }
}

impl Solver for HllMean {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hll-mean"
    }

    fn summary(&self) -> &str {
        "HLL at the mean characteristic speeds, which are too narrow"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&["speed-consistency", "upwinding"])
            .on("positivity", &["isolated-shock", "collision", "contact", "small-jump"])
            .on(
                "step-positivity",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "small-jump",
                    "supercritical",
                ],
            )
            .on("entropy", &["contact", "supercritical"])
            .on("speed-bounds", &["contact"])
            .on("tracer-upwinding", &["isolated-shock", "expansion-shock", "supercritical"])
    }
}
