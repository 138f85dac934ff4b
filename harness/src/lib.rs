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
mod diagnose;
mod error;
#[doc(hidden)]
pub mod gate;
mod numbers;
mod panics;
pub mod results;
mod run;
mod search;
pub mod studies;

pub use checks::list::Check;
pub use checks::own::OwnTrial;
pub use diagnose::check::check;
pub use diagnose::infer::{Inference, infer};
pub use diagnose::kind::recognise;
pub use diagnose::locate::locate;
pub use error::Error;
pub use results::Results;
pub use results::merge::merge;
pub use results::shard::Shard;
pub use results::source::Source;
pub use run::inspect::{Inspection, Outcome, inspect};
pub use run::plan::{Plan, Progress};
pub use search::fuzz::{Campaign, fuzz};

#[doc(hidden)]
pub use {
    checks::id::CheckId, numbers::brief, results::file_name::file_stem, run::catalogue::Catalogue,
    run::inspect::inspect_among,
};

// The paths of the first release.
#[doc(hidden)]
pub use {
    results::Real,
    studies::{compare, converge, timing},
};

/// A path of the first release.
#[doc(hidden)]
pub mod dossier {
    pub use crate::studies::profile::*;
    pub use crate::studies::report_data::ReportData as Dossier;
}

/// A path of the first release.
#[doc(hidden)]
pub mod portrait {
    pub use crate::studies::case_study::{Attempt, CELLS, CaseStudy as Portrait, dyed};
}

/// A path of the first release.
#[doc(hidden)]
pub mod snapshot {
    pub use crate::results::{Change, Snapshot};
}

/// A path of the first release.
#[doc(hidden)]
pub mod survey {
    pub use crate::run::inspect::{Finding, Inspection, inspect, inspect_all as survey};
}
