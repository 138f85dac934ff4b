//! The HLLC solution for a given pair of speeds.

use crate::two_waves::{flux, middle, through_ray};
use dambreak_core::kernel::{Conserved, Front, Interface, Outcome};
use dambreak_core::lanes::Lanes;

/// HLL for depth and momentum. The contact moves at the middle mass flux over the middle depth, the
/// one speed that conserves the tracer.
#[inline(always)]
pub(crate) fn three_waves<T: Lanes>(face: &Interface<T>, speeds: [T; 2]) -> Outcome<T, 3> {
    let (left, right) = (&face.left, &face.right);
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
