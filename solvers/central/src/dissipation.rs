//! The central flux for a given dissipation speed.

use dambreak_core::kernel::{Front, Interface, Outcome};
use dambreak_core::lanes::Lanes;

/// The larger `|u| + c` of the two sides.
#[inline(always)]
pub(crate) fn fastest_signal<T: Lanes>(face: &Interface<T>) -> T {
    (face.left.u.abs() + face.left.c).max(face.right.u.abs() + face.right.c)
}

/// `F = (f_l + f_r)/2 − a Δq/2`, which is the flux of two waves at `∓a`.
#[inline(always)]
pub(crate) fn central<T: Lanes>(face: &Interface<T>, a: T) -> Outcome<T, 2> {
    let (left, right) = (&face.left, &face.right);
    let flux = ((left.f + left.q * a) + (right.f - right.q * a)).half();
    let middle = ((left.q + right.q) - (right.f - left.f) * a.recip_or_zero()).half();
    Outcome::new(flux, [-a, a], [Front::new(-a, middle - left.q), Front::new(a, right.q - middle)])
}
