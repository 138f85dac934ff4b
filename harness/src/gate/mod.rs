//! The one way from a solver and its project to finished results. The command line, and through it the
//! Python package, and a Rust crate's tests all come this way:
//!
//! 1. [`Project::open`] reads `dambreak.toml`.
//! 2. [`Subject`] gives a solver the settings and claims of its entry there.
//! 3. [`Project::plan`] adds the project's cases and counterexamples to a [`Request`].
//! 4. [`Project::check`] or [`Project::fuzz`] runs that, and finishes the results.
//! 5. [`Results::conclusion`](crate::Results::conclusion) says whether they pass.

#![allow(missing_docs, reason = "it is plumbing between our own crates")]

pub mod config;
mod pipeline;
mod project;
mod request;
mod snapshots;
mod subject;

pub use pipeline::Lines;
pub use project::{Program, Project};
pub use request::Request;
pub use subject::{Subject, solvers};
