//! Central fluxes for shallow water: the mean of the two fluxes, less a multiple of the jump.
//!
//! ```
//! use dambreak_central::Rusanov;
//! use dambreak_core::{Problem, Solver, Speeds, State};
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! assert_eq!(Rusanov.solve(&dam).speeds, Some(Speeds::Max(2.0)));
//! ```

mod dissipation;
mod lax_friedrichs;
mod rusanov;

pub use lax_friedrichs::LaxFriedrichs;
pub use rusanov::Rusanov;
