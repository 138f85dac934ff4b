//! States and Riemann problems.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A state, flux or jump, in the order `(h, hu, hv)`.
pub type Vector = [f64; 3];

/// The depth at or below which the built-in solvers take a side as dry.
///
/// Below it, `h²` and the flux of energy come near the underflow threshold of a double.
pub const NEGLIGIBLE_DEPTH: f64 = 1e-110;

/// Bounds that keep the cube of a speed, times a depth, well inside the range of a double.
const LARGEST: f64 = 1e30;
const GRAVITY: std::ops::RangeInclusive<f64> = 1e-10..=1e10;

/// One side of a Riemann problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Depth.
    pub h: f64,
    /// Momentum across the interface.
    pub hu: f64,
    /// Depth times the tracer.
    pub hv: f64,
    /// Height of the bed.
    pub bed: f64,
}

impl State {
    /// Depth `h` moving at velocity `u`, with no tracer, on a bed at height 0.
    pub fn new(h: f64, u: f64) -> Self {
        Self::conserved([h, h * u, 0.0])
    }

    /// The state `(h, hu, hv)` on a bed at height 0.
    pub fn conserved([h, hu, hv]: Vector) -> Self {
        Self { h, hu, hv, bed: 0.0 }
    }

    /// This state carrying the tracer value `v`.
    #[must_use]
    pub fn with_tracer(self, v: f64) -> Self {
        Self { hv: self.h * v, ..self }
    }

    /// This state on a bed at height `bed`.
    #[must_use]
    pub fn with_bed(self, bed: f64) -> Self {
        Self { bed, ..self }
    }

    /// `(h, hu, hv)`.
    #[inline]
    pub fn vector(&self) -> Vector {
        [self.h, self.hu, self.hv]
    }

    /// The velocity across the interface; 0 when dry.
    #[inline]
    pub fn u(&self) -> f64 {
        if self.h == 0.0 { 0.0 } else { self.hu / self.h }
    }

    /// The tracer; 0 when dry.
    #[inline]
    pub fn v(&self) -> f64 {
        if self.h == 0.0 { 0.0 } else { self.hv / self.h }
    }

    /// The celerity `√(gh)`.
    #[inline]
    pub fn celerity(&self, gravity: f64) -> f64 {
        (gravity * self.h).sqrt()
    }

    /// The physical flux `(hu, hu² + gh²/2, huv)`.
    #[inline]
    pub fn flux(&self, gravity: f64) -> Vector {
        let u = self.u();
        [self.hu, self.hu * u + 0.5 * gravity * self.h * self.h, self.hv * u]
    }

    /// The energy `h(u² + v²)/2 + gh²/2`, which is the entropy of these equations.
    pub fn energy(&self, gravity: f64) -> f64 {
        0.5 * (self.hu * self.u() + self.hv * self.v() + gravity * self.h * self.h)
    }

    fn fault(&self) -> Option<String> {
        let Self { h, hu, hv, bed } = *self;
        if !h.is_finite() || h < 0.0 {
            return Some(format!("depth is {h:?}: it must be finite and not negative"));
        }
        if h == 0.0 && (hu != 0.0 || hv != 0.0) {
            return Some(format!("state is dry but has momentum (hu={hu:?}, hv={hv:?})"));
        }
        let values = [("depth", h), ("velocity", self.u()), ("tracer", self.v()), ("bed", bed)];
        let (name, value) = values.into_iter().find(|(_, x)| x.is_nan() || x.abs() > LARGEST)?;
        Some(if value.is_nan() {
            format!("{name} is NaN")
        } else {
            format!("{name} is {value:e}: beyond {LARGEST:e} the fluxes could overflow")
        })
    }
}

/// Two states that meet at `x = 0` at `t = 0`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The state at `x < 0`.
    pub left: State,
    /// The state at `x > 0`.
    pub right: State,
    /// The acceleration `g`.
    pub gravity: f64,
}

impl Problem {
    /// A problem, not yet [validated](Self::validate).
    pub fn new(left: State, right: State, gravity: f64) -> Self {
        Self { left, right, gravity }
    }

    /// The same flow seen with `x` reversed.
    #[must_use]
    #[inline]
    pub fn mirrored(&self) -> Self {
        // Subtracting from zero keeps still water free of negative zeros.
        let turn = |q: State| State { hu: 0.0 - q.hu, ..q };
        Self::new(turn(self.right), turn(self.left), self.gravity)
    }

    /// The same flow with heights multiplied by `depth` and under the acceleration `gravity`.
    #[must_use]
    #[inline]
    pub fn rescaled(&self, depth: f64, gravity: f64) -> Self {
        let momentum = depth * (depth * gravity / self.gravity).sqrt();
        let scale = |q: State| State {
            h: q.h * depth,
            hu: q.hu * momentum,
            hv: q.hv * momentum,
            bed: q.bed * depth,
        };
        Self::new(scale(self.left), scale(self.right), gravity)
    }

    /// Whether the bed has a step at the interface.
    #[inline]
    pub fn has_step(&self) -> bool {
        self.left.bed != self.right.bed
    }

    /// The lesser of the two depths.
    #[inline]
    pub fn least_depth(&self) -> f64 {
        self.left.h.min(self.right.h)
    }

    /// The greater of the two depths.
    #[inline]
    pub fn greatest_depth(&self) -> f64 {
        self.left.h.max(self.right.h)
    }

    /// Checks that the problem is physical and that solving it cannot overflow.
    ///
    /// # Errors
    /// Names the side and the value at fault.
    pub fn validate(&self) -> Result<(), InvalidProblem> {
        if !GRAVITY.contains(&self.gravity) {
            return Err(InvalidProblem(format!(
                "gravity is {:?}: it must be positive, from {:e} to {:e}",
                self.gravity,
                GRAVITY.start(),
                GRAVITY.end()
            )));
        }
        for (side, state) in [("left", self.left), ("right", self.right)] {
            if let Some(fault) = state.fault() {
                return Err(InvalidProblem(format!("the {side} {fault}")));
            }
        }
        Ok(())
    }

    /// `h, hu, hv, bed` on the left, the same on the right, then `g`.
    #[inline]
    pub fn to_array(&self) -> [f64; 9] {
        let (l, r) = (self.left, self.right);
        [l.h, l.hu, l.hv, l.bed, r.h, r.hu, r.hv, r.bed, self.gravity]
    }

    /// The inverse of [`to_array`](Self::to_array).
    #[inline]
    pub fn from_array(x: [f64; 9]) -> Self {
        let side = |k: usize| State { h: x[k], hu: x[k + 1], hv: x[k + 2], bed: x[k + 3] };
        Self::new(side(0), side(4), x[8])
    }
}

/// Why a problem cannot be solved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidProblem(String);

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InvalidProblem {}
