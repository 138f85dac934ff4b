//! Approximate-state solvers for shallow water: estimate the middle state, then take the physical
//! flux at the interface.
//!
//! Each gives both cells one flux, so a finite-volume scheme built on it is conservative. Only the
//! waves of [`TwoShock`] also add up to the jump in the flux, as a wave-propagation scheme needs.
//! Beside a dry side, all give the exact fan.
//!
//! ```
//! use dambreak_approximate_state::TwoRarefaction;
//! use dambreak_core::{Problem, Solver, State};
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! let middle = TwoRarefaction.solve(&dam).middle(&dam).unwrap();
//! assert_eq!((middle.h, middle.u), (2.25, 1.0));
//! ```

mod claims;
mod dukowicz;
mod flux_invariants;
mod two_rarefaction;
mod two_shock;

pub use dukowicz::Dukowicz;
pub use flux_invariants::FluxInvariants;
pub use two_rarefaction::TwoRarefaction;
pub use two_shock::TwoShock;
