//! The exact solution again, to about 30 digits, as the judge of [`Exact`](crate::Exact).
//!
//! It shares no root finding or sampling with that solver: it bisects on the depth, along the
//! textbook wave curves, in double-double arithmetic.

use dambreak_core::lanes::Lanes;
use dambreak_core::theory::wave_curve;
use dambreak_core::{Problem, State};
use qd::Quad;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A double-double number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extended(Quad);

impl Extended {
    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        self.0.0
    }
}

impl From<f64> for Extended {
    fn from(value: f64) -> Self {
        Self(Quad::from_f64(value))
    }
}

// `Quad`'s own `+` and `-` lose their low half when the operands cancel.
macro_rules! operator {
    ($($operator:ident $method:ident $inner:ident),*) => {$(
        impl $operator for Extended {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(Quad::$inner(self.0, other.0))
            }
        }
    )*};
}
operator!(Add add add_accurate, Sub sub sub_accurate, Mul mul mul, Div div div);

impl Mul<f64> for Extended {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * Self::from(factor)
    }
}

impl Neg for Extended {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Lanes for Extended {
    type Mask = bool;

    fn splat(self, value: f64) -> Self {
        value.into()
    }
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    fn below(self, other: Self) -> bool {
        Quad::lt(self.0, other.0)
    }
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    fn any(mask: bool) -> bool {
        mask
    }
}

/// The oracle's solution.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The middle depth.
    pub h: Extended,
    /// The middle velocity; `None` where the middle is dry.
    pub u: Option<Extended>,
    /// The slowest and the fastest speed.
    pub speeds: [Extended; 2],
    /// The flux at `x = 0`.
    pub flux: [Extended; 3],
}

/// One side, seen as a left side: the right one has its velocity reversed.
#[derive(Clone, Copy)]
struct Side {
    h: Extended,
    u: Extended,
    v: Extended,
    c: Extended,
}

impl Side {
    fn new(state: State, direction: f64, g: Extended) -> Option<Self> {
        let h = Extended::from(state.h);
        (state.h > 0.0).then(|| Self {
            h,
            u: Extended::from(direction * state.hu) / h,
            v: Extended::from(state.hv) / h,
            c: (g * h).sqrt(),
        })
    }

    fn front(self) -> Extended {
        self.u + self.c * 2.0
    }

    /// The outer edge of the wave to the middle depth `h`.
    fn head(self, h: Extended, g: Extended) -> Extended {
        if h.above(self.h) {
            self.u - (g * h * 0.5 * ((h + self.h) / self.h)).sqrt()
        } else {
            self.u - self.c
        }
    }

    /// The flux at `x = 0`, given that this side's water is there.
    fn flux(self, h: Extended, u: Extended, g: Extended) -> [Extended; 3] {
        let (h, u) = if self.head(h, g).positive() {
            (self.h, self.u)
        } else if !h.above(self.h) && u.above((g * h).sqrt()) {
            let critical = self.front() / Extended::from(3.0);
            (critical * critical / g, critical)
        } else {
            (h, u)
        };
        [h * u, h * u * u + g * h * h * 0.5, h * u * self.v]
    }
}

/// Solves a valid problem, ignoring its bed.
pub fn solve(problem: &Problem) -> Reference {
    let (g, zero) = (Extended::from(problem.gravity), Extended::from(0.0));
    let (left, right) = (Side::new(problem.left, 1.0, g), Side::new(problem.right, -1.0, g));
    let (h, u) = match (left, right) {
        (Some(left), Some(right)) if (left.front() + right.front()).positive() => {
            let h = middle_depth(left, right, g);
            let change = wave_curve(right.h, h, g) - wave_curve(left.h, h, g);
            (h, Some((left.u - right.u + change) * 0.5))
        }
        _ => (zero, None),
    };

    // Each side's water reaches to the contact, or to its own front if the middle is dry.
    let left_reach = left.map(|side| (side, u.unwrap_or(side.front())));
    let right_reach = right.map(|side| (side, u.map_or(side.front(), |u| -u)));
    let flux = match (left_reach, right_reach) {
        (Some((side, reach)), _) if !reach.negative() => side.flux(h, reach, g),
        (_, Some((side, reach))) if reach.positive() => {
            let [mass, momentum, tracer] = side.flux(h, reach, g);
            [-mass, momentum, -tracer]
        }
        _ => [zero; 3],
    };

    let outermost = |near: Option<Side>, far: Option<Side>| {
        near.map(|side| side.head(h, g)).or(far.map(|side| -side.front())).unwrap_or(zero)
    };
    Reference { h, u, speeds: [outermost(left, right), -outermost(right, left)], flux }
}

fn middle_depth(left: Side, right: Side, g: Extended) -> Extended {
    let closing = left.u + right.u;
    let (mut low, mut high) = (Extended::from(1e-200), Extended::from(1e100));
    // The geometric mean halves the bracket's logarithm: 10 steps for the exponent, 106 for the rest.
    for _ in 0..120 {
        let h = low.sqrt() * high.sqrt();
        if (wave_curve(left.h, h, g) + wave_curve(right.h, h, g)).above(closing) {
            high = h;
        } else {
            low = h;
        }
    }
    (low + high) * 0.5
}
