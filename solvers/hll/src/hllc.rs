use crate::three_waves::three_waves;
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// [`Hlle`](crate::Hlle) for depth and momentum, with a contact that carries the tracer.
///
/// Costs 4 divisions and 3 square roots, and one more division for the waves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hllc;

impl Kernel<3> for Hllc {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        three_waves(face, face.einfeldt_speeds())
    }
}

impl Solver for Hllc {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hllc"
    }

    fn summary(&self) -> &str {
        "HLLE with a contact, so that the tracer stays sharp"
    }

    fn claims(&self) -> Claims {
        crate::Hlle.claims().everywhere(&["contact-exactness", "tracer-upwinding"])
    }
}
