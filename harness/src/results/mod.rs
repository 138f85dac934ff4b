//! The stored types: verdicts, witnesses and snapshots.

pub(crate) mod advice;
pub(crate) mod coverage;
pub(crate) mod document;
pub(crate) mod file_name;
pub(crate) mod gate;
pub(crate) mod kind;
pub(crate) mod merge;
pub(crate) mod real;
pub(crate) mod settings;
pub(crate) mod shard;
pub(crate) mod snapshot;
pub(crate) mod source;
pub(crate) mod verdict;

pub use crate::checks::margins::Cause;
pub use coverage::{Coverage, FileCoverage};
#[doc(hidden)]
pub use document::Replay;
pub use document::{Direction, FORMAT_VERSION, Results, Setup, SolverReport};
pub use kind::{Exception, Kind};
pub use real::Real;
#[doc(hidden)]
pub use settings::Setting;
pub use snapshot::{Change, Snapshot};
pub use verdict::{Location, Status, Tally, Verdict, Witness};
