use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};
use dambreak_exact::Pattern;

/// Dukowicz's solver: each wave moves at `c + A|Δu|` through its water, which makes the pressure
/// `P = gh²/2` piecewise quadratic in the middle velocity.
///
/// In a strong collision the two speeds cross.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dukowicz;

impl Kernel<3> for Dukowicz {
    const LAYOUT: Layout = Layout::FANS;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right) = (&face.left, &face.right);
        let u = middle_velocity(face);
        let (left_squeeze, right_squeeze) = (left.u - u, u - right.u);

        // Both sides give one pressure, but the shallower side's has less rounding in it.
        let from_left = pressure(left.q.h, left.c, left_squeeze);
        let from_right = pressure(right.q.h, right.c, right_squeeze);
        let level =
            T::select(left.q.h.above(right.q.h), from_right, (from_left + from_right) * 0.5);
        let pressure = T::select(left.q.h.below(right.q.h), from_left, level).max(u.splat(0.0));

        let pattern = Pattern {
            h: (pressure * 2.0 / face.g).sqrt(),
            u,
            left: [left.u - wave_speed(left.c, left_squeeze); 2],
            right: [right.u + wave_speed(right.c, right_squeeze); 2],
        };
        pattern.or_dry(face, left.wet & right.wet).outcome(face)
    }
}

impl Solver for Dukowicz {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "dukowicz"
    }

    fn summary(&self) -> &str {
        "two shocks with a linear speed law, solved in closed form"
    }

    fn claims(&self) -> Claims {
        crate::claims::shared()
            .everywhere(&["step-positivity"])
            .on("conservation", &["contact"])
            .on("entropy", &["isolated-shock", "contact"])
            .on("speed-bounds", &["expansion-shock", "separation", "contact", "dry-state"])
            .on("speed-consistency", &UNCROSSED)
            .on("speed-order", &UNCROSSED)
            .on("upwinding", &["contact"])
    }
}

/// The families in which its speeds never cross.
const UNCROSSED: [&str; 6] =
    ["expansion-shock", "separation", "contact", "dry-state", "near-vacuum", "small-jump"];

/// The slope of a weak shock's speed against its jump in velocity.
const A: f64 = 0.75;

#[inline(always)]
fn wave_speed<T: Lanes>(c: T, squeeze: T) -> T {
    c + squeeze.abs() * A
}

/// The pressure behind a wave that slows water of depth `h` by `squeeze`.
#[inline(always)]
fn pressure<T: Lanes>(h: T, c: T, squeeze: T) -> T {
    h * (c * c * 0.5 + wave_speed(c, squeeze) * squeeze)
}

/// The velocity at which the two sides' pressures agree.
#[inline(always)]
fn middle_velocity<T: Lanes>(face: &Interface<T>) -> T {
    let (left, right, zero) = (&face.left, &face.right, face.g.splat(0.0));
    // Only the ratio of the depths matters, and squares of thin ones would underflow.
    let per_depth = (left.q.h + right.q.h).recip_or_zero();
    let (h_l, h_r) = (left.q.h * per_depth, right.q.h * per_depth);
    let closing = left.u - right.u;

    // A wave compresses if the other side, brought to its velocity, would press harder.
    let (rest_l, rest_r) = (pressure(h_l, left.c, zero), pressure(h_r, right.c, zero));
    let bend_l = T::select(pressure(h_r, right.c, closing).above(rest_l), h_l, -h_l) * A;
    let bend_r = T::select(pressure(h_l, left.c, closing).above(rest_r), h_r, -h_r) * A;

    // a x² + b x + c = 0 for x = u_m − (u_l + u_r)/2, at the root where the slope is positive.
    let (half, stiff_l, stiff_r) = (closing * 0.5, h_l * left.c, h_r * right.c);
    let a = bend_r - bend_l;
    let b = (stiff_l + stiff_r) + closing * (bend_l + bend_r);
    let c = (rest_r - rest_l) + half * (stiff_r - stiff_l) + a * half * half;
    let root = (b * b - a * c * 4.0).max(zero).sqrt();
    let x =
        T::select(b.positive(), c * -2.0, root - b) / T::select(b.positive(), b + root, a * 2.0);
    (left.u + right.u) * 0.5 + x
}
