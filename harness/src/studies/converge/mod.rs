//! Does a finite-volume scheme built on a solver converge to the right solution, and how fast?

mod balance;
mod channels;
mod definition;
mod errors;
mod faces;
pub(crate) mod fit;
pub(crate) mod flow;
mod grid;
pub(crate) mod method;
mod planes;
pub(crate) mod scheme;
mod steady;
pub(crate) mod stepper;
pub(crate) mod study;
mod sweep;
mod waves;

pub use fit::Order;
pub use flow::Flow;
pub use method::{Limiter, MAX_CELLS, MAX_PLANAR_CELLS, Method, Scheme, Variable};
pub use scheme::{Breakdown, Run};
pub use stepper::Solvers;
pub use study::{Outcome, Study, study, study_with, unsuited};
