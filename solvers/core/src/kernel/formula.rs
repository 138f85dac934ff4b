//! What a kernel is, and what it gives.

use super::physics::{Conserved, Interface};
use crate::WaveForm;
use crate::lanes::Lanes;

/// A solver with `WAVES` waves, as one branch-free formula.
pub trait Kernel<const WAVES: usize> {
    /// Which parts of an [`Outcome`] carry meaning.
    const LAYOUT: Layout = Layout::JUMPS;

    /// Solves the problem in each lane.
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, WAVES>;
}

/// A transverse solver, as one branch-free formula.
#[doc(hidden)]
pub trait Splitter {
    /// The [parts](crate::extra::Parts) of the `vectors` that enter the left and the right cell.
    fn split<T: Lanes>(&self, face: &Interface<T>, vectors: [Conserved<T>; 2])
    -> [Conserved<T>; 4];
}

/// Which parts of an [`Outcome`] a kernel fills. The rest is neither computed nor stored.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// Whether the kernel reads the bed and gives each side its own flux.
    pub bed: bool,
    /// Whether only the second speed counts, as a lone maximum.
    pub max_speed: bool,
    /// Whether a wave's two edges can differ.
    pub fans: bool,
    /// What the waves add up to.
    pub form: WaveForm,
}

impl Layout {
    /// One flux, a pair of speeds and jumps in the state.
    pub const JUMPS: Self =
        Self { bed: false, max_speed: false, fans: false, form: WaveForm::State };
    /// Jumps, with a lone maximum speed.
    pub const MAX_SPEED: Self = Self { max_speed: true, ..Self::JUMPS };
    /// Jumps or fans.
    pub const FANS: Self = Self { fans: true, ..Self::JUMPS };
    /// Jumps in the flux.
    pub const F_WAVES: Self = Self { form: WaveForm::Flux, ..Self::JUMPS };

    /// The same over a bed step.
    #[must_use]
    pub const fn with_bed(self) -> Self {
        Self { bed: true, ..self }
    }
}

/// A [`Wave`](crate::Wave) in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Front<T> {
    /// The speeds of the left and right edges.
    pub edges: [T; 2],
    /// The change from left to right.
    pub jump: Conserved<T>,
}

impl<T: Lanes> Front<T> {
    /// A discontinuity that moves at `speed`.
    #[inline(always)]
    pub fn new(speed: T, jump: Conserved<T>) -> Self {
        Self { edges: [speed; 2], jump }
    }
}

/// An [`Answer`](crate::Answer) in each lane.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Outcome<T, const WAVES: usize> {
    /// The flux out of the left cell.
    pub flux_left: Conserved<T>,
    /// The flux into the right cell.
    pub flux_right: Conserved<T>,
    /// The slowest and the fastest speed.
    pub speeds: [T; 2],
    /// The waves, from left to right.
    pub waves: [Front<T>; WAVES],
    /// The middle depth and velocity, where the kernel knows them better than its jumps tell.
    pub middle: Option<[T; 2]>,
}

impl<T: Lanes, const WAVES: usize> Outcome<T, WAVES> {
    /// One flux for both sides.
    #[inline(always)]
    pub fn new(flux: Conserved<T>, speeds: [T; 2], waves: [Front<T>; WAVES]) -> Self {
        Self { flux_left: flux, flux_right: flux, speeds, waves, middle: None }
    }
}

/// What every kernel takes: a tracer, and a bed if its layout has one.
pub fn support<K: Kernel<WAVES>, const WAVES: usize>(_: &K) -> crate::Support {
    crate::Support { bed: K::LAYOUT.bed, ..crate::Support::default().with_tracer() }
}
