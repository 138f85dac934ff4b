//! Shallow-water solvers that keep still water still over a step in the bed.
//!
//! ```
//! use dambreak_core::{Problem, Solver, State};
//! use dambreak_well_balanced::FWave;
//!
//! let lake = Problem::new(State::new(2.0, 0.0), State::new(1.0, 0.0).with_bed(1.0), 1.0);
//! let answer = FWave.solve(&lake);
//! assert_eq!(answer.flux_left, lake.left.flux(1.0));
//! assert_eq!(answer.flux_right, lake.right.flux(1.0));
//! ```

mod bernoulli;
mod f_wave;
mod hydrostatic;

pub use bernoulli::Bernoulli;
pub use f_wave::FWave;
pub use hydrostatic::Hydrostatic;

/// `hydrostatic-hllc` and `bernoulli-hllc`, compiled here so that they are optimised whoever calls them.
#[doc(hidden)]
#[inline(never)]
pub fn over_hllc() -> [Box<dyn dambreak_core::Solver>; 2] {
    [Box::new(Hydrostatic::new(dambreak_hll::Hllc)), Box::new(Bernoulli::new(dambreak_hll::Hllc))]
}
