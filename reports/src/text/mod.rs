//! Text for a terminal. It carries ANSI colours, which the writer strips where they are not wanted;
//! no colour means anything that the words do not.

mod check;
mod compare;
mod converge;
mod explain;
mod solve;
mod summary;
mod timing;

pub use check::{results, snapshot_changes};
pub use compare::comparison;
#[cfg(feature = "documents")]
pub(crate) use converge::brief_conclusion;
pub use converge::studies;
pub use explain::explanation;
pub(crate) use solve::objections;
pub use solve::{forced, solutions};
pub use timing::timings;
#[doc(hidden)]
pub use {check::moved_snapshot, compare::comparison_in, summary::summary, timing::UNOPTIMISED};

#[doc(hidden)]
pub use crate::layout::table;
