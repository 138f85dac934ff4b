//! Shallow-water states, wave theory, and the interface between a Riemann solver and dambreak.
//!
//! The state is `q = (h, hu, hv)`, the flux is `f = (hu, hu² + gh²/2, huv)` and the celerity is
//! `c = √(gh)`. `v` is a passive tracer or, equally, the velocity along the interface.
//!
//! A solver implements [`Solver`]; the one-problem method is enough:
//!
//! ```
//! use dambreak_core::{Answer, Problem, Solver, State};
//!
//! struct Average;
//!
//! impl Solver for Average {
//!     fn name(&self) -> &str {
//!         "average"
//!     }
//!
//!     fn solve(&self, problem: &Problem) -> Answer {
//!         let [left, right] = [problem.left, problem.right].map(|q| q.flux(problem.gravity));
//!         Answer::new([0, 1, 2].map(|k| 0.5 * (left[k] + right[k])))
//!     }
//! }
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! assert_eq!(Average.solve(&dam).flux_left, [0.0, 4.25, 0.0]);
//! ```

mod answer;
mod batch;
mod claims;
#[doc(hidden)]
pub mod extra;
mod failure;
#[doc(hidden)]
pub mod inputs;
pub mod kernel;
pub mod lanes;
mod problem;
mod solver;
mod support;
pub mod theory;
#[doc(hidden)]
pub mod trace;

pub use answer::{Answer, MAX_WAVES, Middle, Speeds, Wave, WaveForm};
#[doc(hidden)]
pub use batch::{AnswerColumns, WaveColumns};
pub use batch::{Answers, Batch, Detail};
pub use claims::{Claims, Scope};
pub use failure::Failure;
pub use problem::{InvalidProblem, NEGLIGIBLE_DEPTH, Problem, State, Vector};
pub use solver::Solver;
#[doc(hidden)]
pub use solver::{Edited, ForeignCode, Instrumented};
pub use support::{Cap, Damping, DrySide, Precision, Pressure, Support, Tracer, Turning};
