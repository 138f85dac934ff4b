//! The stored types: verdicts, witnesses and snapshots.

pub(crate) mod advice;
pub(crate) mod document;
pub(crate) mod gate;
pub(crate) mod merge;
pub(crate) mod real;
pub(crate) mod shard;
pub(crate) mod snapshot;
pub(crate) mod source;
pub(crate) mod verdict;

pub use document::{FORMAT_VERSION, Results, Setup, SolverReport};
pub use real::Real;
pub use snapshot::{Change, Snapshot};
pub use verdict::{Status, Tally, Verdict, Witness};
