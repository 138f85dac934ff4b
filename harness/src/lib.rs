//! The checks that dambreak applies to a solver, and the runs that apply them. Nothing here prints.
//!
//! ```
//! use dambreak_exact::Exact;
//! use dambreak_harness::{Plan, check};
//!
//! let mut plan = Plan::default();
//! plan.samples = 200;
//! let results = check(&[&Exact], &plan, &|_| {})?;
//! assert!(results.passed());
//! # Ok::<(), dambreak_harness::Error>(())
//! ```

mod checks;
pub mod compare;
pub mod converge;
mod coverage;
pub mod dossier;
mod examiner;
mod fuzz;
mod guard;
mod hints;
mod ledger;
mod margins;
mod merge;
mod plan;
pub mod portrait;
mod real;
pub mod results;
mod run;
mod sensitivity;
mod shrink;
pub mod snapshot;
pub mod survey;
pub mod timing;
mod tolerance;
mod trial;

pub use checks::Check;
pub use fuzz::{Campaign, fuzz};
pub use merge::merge;
pub use plan::{Plan, Shard, Source};
pub use real::{Real, brief};
pub use results::Results;
pub use run::check;

use std::fmt;

/// Why a run could not be made. It is never a verdict on a solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self(message)
    }
}

/// Told of each piece of work as it is done, from any thread.
pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);
