//! The number type that kernels are written over: one double, a vector of them, or a wider float.
//!
//! No operation is fused or approximate, so every vector level gives the scalar result bit for bit.

use fearless_simd::prelude::*;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};
use std::sync::OnceLock;

/// The number of doubles in the widest vector.
pub(crate) const WIDEST: usize = 8;

/// Lane-wise real arithmetic, with masks in place of branches.
pub trait Lanes:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
{
    /// One truth value for each lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    /// `value` in every lane. A vector needs `self` as proof that its instructions exist.
    fn splat(self, value: f64) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The magnitude.
    fn abs(self) -> Self;
    /// `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// `yes` where `mask` is set and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// Whether any lane is set.
    fn any(mask: Self::Mask) -> bool;

    /// `self > other`.
    #[inline(always)]
    fn above(self, other: Self) -> Self::Mask {
        other.below(self)
    }

    /// `self > 0`.
    #[inline(always)]
    fn positive(self) -> Self::Mask {
        self.above(self.splat(0.0))
    }

    /// `self < 0`.
    #[inline(always)]
    fn negative(self) -> Self::Mask {
        self.below(self.splat(0.0))
    }

    /// The lesser; `other` if either is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.below(other), self, other)
    }

    /// The greater; `other` if either is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(self.above(other), self, other)
    }

    /// `self` where `mask` is set and 0 elsewhere.
    #[inline(always)]
    fn keep(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.splat(0.0))
    }

    /// `1/self` where `self` is positive and 0 elsewhere.
    #[inline(always)]
    fn recip_or_zero(self) -> Self {
        (self.splat(1.0) / self).keep(self.positive())
    }
}

impl Lanes for f64 {
    type Mask = bool;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }
    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }
}

/// As many doubles as fill one register.
#[derive(Clone, Copy)]
pub(crate) struct Packed<S: Simd>(pub(crate) S::f64s);

macro_rules! lane_wise {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Packed<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0))
            }
        }
    )*};
}
lane_wise!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Mul<f64> for Packed<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

impl<S: Simd> Neg for Packed<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Lanes for Packed<S> {
    type Mask = S::mask64s;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn below(self, other: Self) -> Self::Mask {
        self.0.simd_lt(other.0)
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }
    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        mask.any_true()
    }
    // These instructions give `other` on a NaN or a tie, as the portable forms do. ARM's do not.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

/// A set of vector instructions that this machine has.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    name: &'static str,
    pub(crate) instructions: fearless_simd::Level,
}

impl Level {
    /// Every level that this machine has, from the portable one to the widest.
    pub fn available() -> &'static [Self] {
        static LEVELS: OnceLock<Vec<Level>> = OnceLock::new();
        LEVELS.get_or_init(|| {
            use fearless_simd::Level as Set;
            let best = Set::new();
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            let sets = [
                ("portable", Some(Set::baseline())),
                ("sse4.2", best.as_sse4_2().map(Set::Sse4_2)),
                ("avx2", best.as_avx2().map(Set::Avx2)),
                ("avx512", best.as_avx512().map(Set::Avx512)),
            ];
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            let sets = [("portable", Some(best))];
            let level = |(name, set): (_, Option<Set>)| Some(Self { name, instructions: set? });
            sets.into_iter().filter_map(level).collect()
        })
    }

    /// The widest level that this machine has.
    pub fn best() -> Self {
        let levels = Self::available();
        levels[levels.len() - 1]
    }

    /// Runs `work` with these instructions, so that the loops inlined into it may use them.
    #[doc(hidden)]
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        fearless_simd::dispatch!(self.instructions, _simd => work())
    }

    /// `portable`, `sse4.2`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        self.name
    }
}
