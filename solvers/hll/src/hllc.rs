use crate::two_waves::{flux, middle, through_ray};
use dambreak_core::kernel::{Conserved, Front, Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// [`Hlle`](crate::Hlle) for depth and momentum, with a contact that carries the tracer.
///
/// The contact moves at the middle mass flux over the middle depth, the one speed that conserves
/// the tracer. Costs 4 divisions and 3 square roots, and one more division for the waves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hllc;

impl Kernel<3> for Hllc {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right, speeds) = (&face.left, &face.right, face.einfeldt_speeds());
        let flux = flux(face, speeds);
        let flux = Conserved { hv: face.upwind_tracer(flux.h), ..flux };

        let from_left = through_ray(left, speeds[0], face.g).h;
        let from_right = -through_ray(right, speeds[1], face.g).h;
        let gathered = from_left + from_right;
        let weighted = (speeds[1] * from_left + speeds[0] * from_right) / gathered;
        let contact = T::select(gathered.positive(), weighted, (speeds[0] + speeds[1]) * 0.5);

        let middle = middle(face, speeds);
        let waves = [
            Front::new(speeds[0], Conserved { hv: middle.h * left.v, ..middle } - left.q),
            Front::new(contact, Conserved::tracer(middle.h * (right.v - left.v))),
            Front::new(speeds[1], right.q - Conserved { hv: middle.h * right.v, ..middle }),
        ];
        Outcome::new(flux, speeds, waves)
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
