//! Roe's solver for shallow water, and three cures for its standing expansion shocks.
//!
//! None of them hides the weakness that they share: a strong rarefaction gives a negative middle
//! depth. All report the Roe speeds `û ∓ ĉ`.
//!
//! ```
//! use dambreak_core::{Problem, Solver, State};
//! use dambreak_roe::Roe;
//!
//! let parting = Problem::new(State::new(1.0, -1.5), State::new(1.0, 1.5), 1.0);
//! assert_eq!(Roe.solve(&parting).middle(&parting).unwrap().h, -0.5);
//! ```

mod floor;
mod harten_hyman;
mod plain;
mod resolve;
mod transverse;
mod waves;

pub use floor::RoeFloor;
pub use harten_hyman::RoeHartenHyman;
pub use plain::Roe;
pub use resolve::RoeResolve;
pub use transverse::TransverseRoe;
