//! All that dambreak knows of a user's source code: how to read it, build it and call it.
//!
//! This crate is internal to dambreak and promises nothing, except for what `dambreak-external` exports.

mod binding;
mod c;
#[path = "../../../solvers/external/src/code.rs"]
mod code;
mod fortran;
mod language;
mod load;
mod matlab;
mod project;
mod python;
mod settings;
#[path = "../../../solvers/external/src/solver.rs"]
mod solver;
mod syntax;
mod toolchain;
mod tracing;

pub use binding::Binding;
pub use code::Code;
use dambreak_process::revision::Revision;
#[cfg(fuzzing)]
pub use fortran::scan_arbitrary_source;
pub use load::{load, wrap};
pub use settings::{Parameter, Settings};
pub use solver::External;
