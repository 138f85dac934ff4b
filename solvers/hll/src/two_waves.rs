//! The HLL solution for a given pair of speeds.

use dambreak_core::kernel::{Conserved, Front, Interface, Outcome, Side};
use dambreak_core::lanes::Lanes;

/// `f − s q`: what crosses a ray at speed `s`.
///
/// Written in `u − s`, so that its mass keeps the right sign however thin the water is.
#[inline(always)]
pub(crate) fn through_ray<T: Lanes>(side: &Side<T>, speed: T, g: T) -> Conserved<T> {
    let carried = side.q * (side.u - speed);
    Conserved { hu: carried.hu + g * side.q.h * side.q.h * 0.5, ..carried }
}

/// The middle state `(s_r q_r − s_l q_l − Δf)/(s_r − s_l)`.
#[inline(always)]
pub(crate) fn middle<T: Lanes>(face: &Interface<T>, [slow, fast]: [T; 2]) -> Conserved<T> {
    let gathered = through_ray(&face.left, slow, face.g) - through_ray(&face.right, fast, face.g);
    // In a thin moving film the speeds round to one value, and any middle state will do.
    let width = fast - slow;
    let mean = (face.left.q + face.right.q).half();
    Conserved::select(width.positive(), gathered * width.recip_or_zero(), mean)
}

/// The flux at `x = 0`.
#[inline(always)]
pub(crate) fn flux<T: Lanes>(face: &Interface<T>, [slow, fast]: [T; 2]) -> Conserved<T> {
    let (left, right) = (&face.left, &face.right);
    let weighted = through_ray(left, slow, face.g) * fast - through_ray(right, fast, face.g) * slow;
    let inner = weighted * (fast - slow).recip_or_zero();
    Conserved::select(slow.negative(), Conserved::select(fast.positive(), inner, right.f), left.f)
}

/// The whole answer. Costs one division beyond the speeds.
#[inline(always)]
pub(crate) fn two_waves<T: Lanes>(face: &Interface<T>, speeds: [T; 2]) -> Outcome<T, 2> {
    let middle = middle(face, speeds);
    let waves =
        [Front::new(speeds[0], middle - face.left.q), Front::new(speeds[1], face.right.q - middle)];
    Outcome::new(flux(face, speeds), speeds, waves)
}

/// The given speeds or, beside a dry side, the edges of the exact fan.
#[inline(always)]
pub(crate) fn beside_dry<T: Lanes>(face: &Interface<T>, [slow, fast]: [T; 2]) -> [T; 2] {
    let (left, right) = (&face.left, &face.right);
    let slow =
        T::select(left.wet, T::select(right.wet, slow, left.u - left.c), right.u - right.c * 2.0);
    let fast =
        T::select(right.wet, T::select(left.wet, fast, right.u + right.c), left.u + left.c * 2.0);
    [slow, fast]
}
