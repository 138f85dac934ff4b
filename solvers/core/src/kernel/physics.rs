//! The quantities that most kernels start from.

use crate::NEGLIGIBLE_DEPTH;
use crate::lanes::Lanes;
use std::ops::{Add, Mul, Sub};

/// A state, flux or jump in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Conserved<T> {
    /// The mass component.
    pub h: T,
    /// The momentum component.
    pub hu: T,
    /// The tracer component.
    pub hv: T,
}

impl<T: Lanes> Conserved<T> {
    /// `h` times `(1, u, v)`: a state, or a wave along an outer eigenvector.
    #[inline(always)]
    pub fn along(h: T, u: T, v: T) -> Self {
        Self { h, hu: h * u, hv: h * v }
    }

    /// A jump in the tracer alone.
    #[inline(always)]
    pub fn tracer(hv: T) -> Self {
        Self { h: hv.splat(0.0), hu: hv.splat(0.0), hv }
    }

    /// The physical flux of the state `(h, u, v)`.
    #[inline(always)]
    pub fn flux(h: T, u: T, v: T, g: T) -> Self {
        let flux = Self::along(h * u, u, v);
        Self { hu: flux.hu + g * h * h * 0.5, ..flux }
    }

    /// `yes` where `mask` is set and `no` elsewhere.
    #[inline(always)]
    pub fn select(mask: T::Mask, yes: Self, no: Self) -> Self {
        Self {
            h: T::select(mask, yes.h, no.h),
            hu: T::select(mask, yes.hu, no.hu),
            hv: T::select(mask, yes.hv, no.hv),
        }
    }

    /// Half of each component.
    #[inline(always)]
    #[must_use]
    pub fn half(self) -> Self {
        self * self.h.splat(0.5)
    }

    /// `[h, hu, hv]`.
    #[inline(always)]
    pub fn to_array(self) -> [T; 3] {
        [self.h, self.hu, self.hv]
    }
}

impl<T: Lanes> Add for Conserved<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { h: self.h + other.h, hu: self.hu + other.hu, hv: self.hv + other.hv }
    }
}

impl<T: Lanes> Sub for Conserved<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { h: self.h - other.h, hu: self.hu - other.hu, hv: self.hv - other.hv }
    }
}

impl<T: Lanes> Mul<T> for Conserved<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self { h: self.h * factor, hu: self.hu * factor, hv: self.hv * factor }
    }
}

/// One side of an interface. A dry side is zero throughout, its velocity too.
///
/// Costs one division and one square root.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Side<T: Lanes> {
    /// The state.
    pub q: Conserved<T>,
    /// The physical flux.
    pub f: Conserved<T>,
    /// The velocity across the interface.
    pub u: T,
    /// The tracer.
    pub v: T,
    /// The celerity `√(gh)`.
    pub c: T,
    /// The height of the bed.
    pub bed: T,
    /// Whether it holds water.
    pub wet: T::Mask,
}

impl<T: Lanes> Side<T> {
    /// From the conserved variables. It is dry at [`NEGLIGIBLE_DEPTH`] or less.
    #[inline(always)]
    pub fn new(q: Conserved<T>, bed: T, g: T) -> Self {
        Self::dry_below(NEGLIGIBLE_DEPTH, q, bed, g)
    }

    /// A state inside a solution, which is dry only at zero depth: a threshold there would break the
    /// scaling of a film that is well above it.
    #[inline(always)]
    pub fn inner(q: Conserved<T>, bed: T, g: T) -> Self {
        Self::dry_below(0.0, q, bed, g)
    }

    #[inline(always)]
    fn dry_below(threshold: f64, q: Conserved<T>, bed: T, g: T) -> Self {
        Self::finished(threshold, q, bed, g, Self::slow_parts(threshold, q.h, g))
    }

    /// `1/h` and the celerity.
    #[inline(always)]
    fn slow_parts(threshold: f64, h: T, g: T) -> [T; 2] {
        let wet = h.above(g.splat(threshold));
        [(g.splat(1.0) / h).keep(wet), (g * h.keep(wet)).sqrt()]
    }

    #[inline(always)]
    fn finished(threshold: f64, q: Conserved<T>, bed: T, g: T, [per_depth, c]: [T; 2]) -> Self {
        let wet = q.h.above(g.splat(threshold));
        let q = Conserved { h: q.h.keep(wet), hu: q.hu.keep(wet), hv: q.hv.keep(wet) };
        Self { c, ..Self::assemble(q, q.hu * per_depth, q.hv * per_depth, bed, g, wet) }
    }

    /// The same velocities and bed under the depth `h`. Costs one square root.
    #[inline(always)]
    fn with_depth(&self, h: T, g: T) -> Self {
        let wet = h.positive();
        let (u, v) = (self.u.keep(wet), self.v.keep(wet));
        Self::assemble(Conserved::along(h.keep(wet), u, v), u, v, self.bed, g, wet)
    }

    #[inline(always)]
    fn pressure_below(&self, above: &Self, g: T) -> T {
        g * (self.q.h - above.q.h) * (self.q.h + above.q.h) * 0.5
    }

    #[inline(always)]
    fn assemble(q: Conserved<T>, u: T, v: T, bed: T, g: T, wet: T::Mask) -> Self {
        let gh = g * q.h;
        let f = Conserved { h: q.hu, hu: q.hu * u + gh * q.h * 0.5, hv: q.hu * v };
        Self { q, f, u, v, c: gh.sqrt(), bed, wet }
    }
}

/// A Riemann problem in each lane.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Interface<T: Lanes> {
    /// The left side.
    pub left: Side<T>,
    /// The right side.
    pub right: Side<T>,
    /// Gravity.
    pub g: T,
    /// `Δx/Δt`, under a time stepper.
    pub grid_speed: Option<f64>,
}

impl<T: Lanes> Interface<T> {
    /// From values in the order of [`Problem::to_array`](crate::Problem::to_array).
    #[inline(always)]
    pub fn new(x: [T; 9], grid_speed: Option<f64>) -> Self {
        Self::finished(x, Self::slow_parts(x), grid_speed)
    }

    /// The division and the root of each side, on which all else waits.
    #[inline(always)]
    pub(super) fn slow_parts(x: [T; 9]) -> [[T; 2]; 2] {
        [
            Side::slow_parts(NEGLIGIBLE_DEPTH, x[0], x[8]),
            Side::slow_parts(NEGLIGIBLE_DEPTH, x[4], x[8]),
        ]
    }

    /// The same as [`new`](Self::new), given its [slow parts](Self::slow_parts).
    #[inline(always)]
    pub(super) fn finished(x: [T; 9], slow: [[T; 2]; 2], grid_speed: Option<f64>) -> Self {
        let (left, right) =
            (Conserved { h: x[0], hu: x[1], hv: x[2] }, Conserved { h: x[4], hu: x[5], hv: x[6] });
        Self {
            left: Side::finished(NEGLIGIBLE_DEPTH, left, x[3], x[8], slow[0]),
            right: Side::finished(NEGLIGIBLE_DEPTH, right, x[7], x[8], slow[1]),
            g: x[8],
            grid_speed,
        }
    }

    /// This interface between other sides.
    #[inline(always)]
    #[must_use]
    pub fn between(&self, left: Side<T>, right: Side<T>) -> Self {
        Self { left, right, ..*self }
    }

    /// Roe's average of the two sides.
    #[inline(always)]
    pub fn roe_average(&self) -> RoeAverage<T> {
        let (left, right) = (&self.left, &self.right);
        // The celerities stand in for the weights √h, which saves two square roots.
        let per_weight = (left.c + right.c).recip_or_zero();
        RoeAverage {
            u: (left.c * left.u + right.c * right.u) * per_weight,
            v: (left.c * left.v + right.c * right.v) * per_weight,
            c: (self.g * (left.q.h + right.q.h) * 0.5).sqrt(),
            h: (left.c * right.q.h + right.c * left.q.h) * per_weight,
        }
    }

    /// Davis's estimate: the outermost characteristic speeds of the two sides.
    #[inline(always)]
    pub fn davis_speeds(&self) -> [T; 2] {
        let (left, right) = (&self.left, &self.right);
        [(left.u - left.c).min(right.u - right.c), (left.u + left.c).max(right.u + right.c)]
    }

    /// Einfeldt's estimate: each side's own speed, or the Roe speed if that lies further out.
    ///
    /// Exact for an isolated shock. Not a bound: a dam-break bore outruns it.
    #[inline(always)]
    pub fn einfeldt_speeds(&self) -> [T; 2] {
        let (left, right, roe) = (&self.left, &self.right, self.roe_average());
        [(left.u - left.c).min(roe.u - roe.c), (right.u + right.c).max(roe.u + roe.c)]
    }

    /// The middle celerity if both waves are fans. It is at least the true one, and not positive
    /// when the sides pull apart fast enough to leave the middle dry.
    #[inline(always)]
    pub fn two_fan_celerity(&self) -> T {
        (self.left.c + self.right.c) * 0.5 + (self.left.u - self.right.u) * 0.25
    }

    /// The momentum that the bed step supplies: `−g(h_l + h_r)(b_r − b_l)/2`.
    #[inline(always)]
    pub fn bed_source(&self) -> T {
        self.g * (self.left.q.h + self.right.q.h) * (self.left.bed - self.right.bed) * 0.5
    }

    /// The flat problem between the water that stands above the higher bed, on each side.
    #[inline(always)]
    #[must_use]
    pub fn above_step(&self) -> Self {
        let (left, right, zero) = (&self.left, &self.right, self.g.splat(0.0));
        let rise = right.bed - left.bed;
        self.between(
            left.with_depth(left.q.h - rise.max(zero), self.g),
            right.with_depth(right.q.h + rise.min(zero), self.g),
        )
    }

    /// The two fluxes of the problem [`above`](Self::above_step), each raised by the pressure of
    /// its side's water against the step.
    #[inline(always)]
    pub fn restore_step(
        &self,
        above: &Self,
        left: Conserved<T>,
        right: Conserved<T>,
    ) -> [Conserved<T>; 2] {
        [
            Conserved { hu: left.hu + self.left.pressure_below(&above.left, self.g), ..left },
            Conserved { hu: right.hu + self.right.pressure_below(&above.right, self.g), ..right },
        ]
    }

    /// The flux of `v` that the mass flux `mass` carries from its upwind side.
    #[inline(always)]
    pub fn upwind_tracer(&self, mass: T) -> T {
        mass * T::select(mass.positive(), self.left.v, self.right.v)
    }
}

/// The state at which the Jacobian turns `Δq` into `Δf`.
///
/// Costs one division and one square root.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RoeAverage<T> {
    /// The velocity, weighted by `√h`.
    pub u: T,
    /// The tracer, weighted by `√h`.
    pub v: T,
    /// The celerity at the mean depth.
    pub c: T,
    /// `√(h_l h_r)`, which turns a jump in velocity into a jump in momentum.
    pub h: T,
}
