//! Riemann problems to throw at a solver: curated ones, generated families, and users' files.
//!
//! ```
//! use dambreak_cases::Family;
//! use dambreak_core::Support;
//!
//! let collisions = Family::named("collision").unwrap();
//! for problem in collisions.problems(1, 0..100, Support::default()) {
//!     assert!(problem.left.u() > problem.right.u());
//! }
//! assert!(dambreak_cases::curated().iter().any(|case| case.name == "stoker"));
//! ```

mod case;
mod channel;
mod curated;
mod families;
mod names;
pub mod read;
#[doc(hidden)]
pub mod regime;
mod round;
mod sampler;
#[doc(hidden)]
pub mod strategy;
mod tree;

pub use case::{Case, wave_pattern};
pub use channel::{Boundary, Channel, Curve};
pub use curated::curated;
pub use families::Family;
#[doc(hidden)]
pub use names::unknown_name;
#[doc(hidden)]
pub use round::round_to_digits;
#[doc(hidden)]
pub use sampler::Draws;
