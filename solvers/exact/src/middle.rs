//! Finding the middle celerity `c`, where the two wave curves meet.
//!
//! The curves are written in `c`, in which a fan is a straight line, and shifted by `2c_K` so that
//! nothing cancels near vacuum: the root solves `ψ_l(c) + ψ_r(c) = 2(c_l + c_r) + u_l − u_r`.

use dambreak_core::kernel::Interface;
use dambreak_core::lanes::Lanes;
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

/// Newton's method doubles the digits, so a step this small leaves an error below rounding.
const LAST_STEP: f64 = 1e-8;
/// Far above what any valid problem needs; it ends the loop on invalid ones.
const MAX_STEPS: usize = 24;

/// One side's wave curve.
#[derive(Clone, Copy)]
pub(crate) struct Curve<T> {
    c: T,
    per_c: T,
}

impl<T: Lanes> Curve<T> {
    #[inline(always)]
    pub(crate) fn new(c: T) -> Self {
        Self { c, per_c: c.recip_or_zero() }
    }

    /// The root mean square of the two celerities.
    #[inline(always)]
    fn mean(self, c: T) -> T {
        ((c * c + self.c * self.c) * 0.5).sqrt()
    }

    /// The jump in velocity across a shock to celerity `c`, and the shock's speed relative to the
    /// outer water.
    #[inline(always)]
    pub(crate) fn shock(self, c: T, per_c: T) -> (T, T) {
        let ratio = self.mean(c) * self.per_c;
        ((c - self.c) * ((c + self.c) * per_c) * ratio, c * ratio)
    }

    /// The same jump, and its slope in `c` as a fraction, which spares Newton's step a division.
    #[inline(always)]
    fn shock_with_slope(self, c: T, per_c: T) -> Point<T> {
        let ratio = self.mean(c) * self.per_c;
        let widening = (c - self.c) * ((c + self.c) * per_c);
        let above = ratio * ratio * 2.0 - widening * per_c * 0.5;
        Point { value: widening * ratio, above, below: ratio }
    }

    /// `ψ` on the admissible curve.
    #[inline(always)]
    fn admissible(self, c: T, per_c: T) -> Point<T> {
        let (shock, is_shock) = (self.shock_with_slope(c, per_c), c.above(self.c));
        Point {
            value: T::select(is_shock, shock.value + self.c * 2.0, c * 2.0),
            above: T::select(is_shock, shock.above, c.splat(2.0)),
            below: T::select(is_shock, shock.below, c.splat(1.0)),
        }
    }
}

/// A value on a curve, whose slope is `above / below`.
#[derive(Clone, Copy)]
struct Point<T> {
    value: T,
    above: T,
    below: T,
}

/// Newton's step toward `left + right = target`.
#[inline(always)]
fn newton_step<T: Lanes>(left: Point<T>, right: Point<T>, target: T) -> T {
    let per_slope =
        left.below * right.below / (left.above * right.below + right.above * left.below);
    (left.value + right.value - target) * per_slope
}

/// The root if both shocks were very strong, or the larger celerity: an upper bound either way.
#[inline(always)]
fn two_shock_bound<T: Lanes>(face: &Interface<T>, left: Curve<T>, right: Curve<T>) -> T {
    let closing = (face.left.u - face.right.u) * SQRT_2 + (left.c + right.c);
    (closing / (left.per_c + right.per_c)).sqrt().max(left.c.max(right.c))
}

/// The middle celerity of the entropy solution; 0 where the middle or a side is dry.
///
/// The curves are convex, so Newton's method falls monotonically from an upper bound. The least of
/// three bounds is within a fifth of the root at any depth ratio, and five steps suffice.
/// Costs 3 divisions and 2 square roots, then 2 and 2 for each step.
#[inline(always)]
pub(crate) fn admissible<T: Lanes>(face: &Interface<T>, left: Curve<T>, right: Curve<T>) -> T {
    let two_fans = face.two_fan_celerity();
    let (target, shallow) = (two_fans * 4.0, left.c.min(right.c));
    let wet = face.left.wet & face.right.wet & two_fans.positive();
    let mut active = wet & two_fans.above(shallow);

    // A very strong shock into the shallower side, against a fan.
    let (one, rest) = (target.splat(1.0), target - shallow * (2.0 - FRAC_1_SQRT_2));
    let one_shock =
        rest / (one + (one + rest * left.per_c.max(right.per_c) * FRAC_1_SQRT_2).sqrt());
    let bound = one_shock.min(two_shock_bound(face, left, right)).min(two_fans);
    let mut c = T::select(active, bound, two_fans);

    for _ in 0..MAX_STEPS {
        if !T::any(active) {
            break;
        }
        let per_c = one / c;
        let step = newton_step(left.admissible(c, per_c), right.admissible(c, per_c), target);
        // A lane stops on its own, so that its neighbours in the vector cannot change its result.
        c = T::select(active, c - step, c);
        active = active & step.above(c * LAST_STEP);
    }
    c.keep(wet)
}

/// The middle celerity when both waves are taken as shocks; 0 where a side is dry.
///
/// The Hugoniot locus is not convex, so bisection on the exponent first closes in on the root.
#[inline(always)]
pub(crate) fn all_shock<T: Lanes>(face: &Interface<T>, left: Curve<T>, right: Curve<T>) -> T {
    let (wet, target) = (face.left.wet & face.right.wet, face.left.u - face.right.u);
    let (one, squares) = (target.splat(1.0), left.c * left.c + right.c * right.c);
    let parting = (-target).max(one.splat(0.0));
    let mut low = (squares / ((parting + squares.sqrt()) * SQRT_2)).min(left.c.min(right.c));
    let mut high = two_shock_bound(face, left, right);

    let mut c = low * (high / low).sqrt();
    for _ in 0..MAX_STEPS {
        let wide = wet & high.above(low * 2.0);
        if !T::any(wide) {
            break;
        }
        let per_c = one / c;
        let too_high = (left.shock(c, per_c).0 + right.shock(c, per_c).0).above(target);
        high = T::select(wide & too_high, c, high);
        low = T::select(wide & !too_high, c, low);
        c = low * (high / low).sqrt();
    }

    let mut active = wet;
    for _ in 0..MAX_STEPS {
        if !T::any(active) {
            break;
        }
        let per_c = one / c;
        let step =
            newton_step(left.shock_with_slope(c, per_c), right.shock_with_slope(c, per_c), target);
        c = T::select(active, c - step, c);
        active = active & step.abs().above(c * LAST_STEP);
    }
    c.keep(wet)
}
