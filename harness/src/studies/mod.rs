//! Measurements beyond the gate: comparisons, convergence, timings and the data behind a report.

#[doc(hidden)]
pub mod benchmark;
pub mod case_study;
pub mod compare;
pub mod converge;
#[doc(hidden)]
pub mod explain;
pub mod profile;
#[doc(hidden)]
pub mod report_data;
#[doc(hidden)]
pub mod rounded;
pub mod timing;
