//! HLL solvers for shallow water: two waves around the one middle state that conserves everything.
//!
//! They differ in their estimate of the two speeds. [`Hllc`] restores the contact.
//!
//! ```
//! use dambreak_core::{Problem, Solver, Speeds, State};
//! use dambreak_hll::HllDavis;
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! let answer = HllDavis.solve(&dam);
//! assert_eq!(answer.speeds, Some(Speeds::Pair(-2.0, 2.0)));
//! assert_eq!(answer.flux_left, [3.0, 4.25, 0.0]);
//! ```

mod bounded;
mod davis;
mod hllc;
mod hlle;
mod mean;
mod three_waves;
mod two_fan;
mod two_waves;

pub use bounded::HllBounded;
pub use davis::HllDavis;
pub use hllc::Hllc;
pub use hlle::Hlle;
pub use mean::HllMean;
pub use two_fan::HllcTwoFan;
