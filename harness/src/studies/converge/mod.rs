//! Does a finite-volume scheme built on a solver converge to the right solution, and how fast?

pub(crate) mod fit;
pub(crate) mod flow;
pub(crate) mod method;
pub(crate) mod scheme;
pub(crate) mod study;

pub use fit::Order;
pub use flow::Flow;
pub use method::{MAX_CELLS, Method, Variable};
pub use scheme::{Breakdown, Run};
pub use study::{Outcome, Study, study};
