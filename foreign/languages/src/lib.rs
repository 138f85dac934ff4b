//! All that dambreak knows of a user's source code: how to read it, build it and call it.
//!
//! This crate is internal to dambreak, and promises only what `dambreak-external` exports.

#![allow(missing_docs, reason = "only dambreak's own crates use it")]

mod binding;
mod c;
mod cache;
mod database;
mod error;
mod fortran;
mod language;
mod load;
mod matlab;
mod omitted;
mod project;
mod python;
mod request;
mod rust;
mod search;
mod settings;
mod survey;
mod syntax;
mod toolchain;
mod tracing;

#[cfg(fuzzing)]
pub use fortran::scan_arbitrary_source;
pub use settings::{Binding, Parameter, Settings};
#[doc(hidden)]
pub use {
    error::Error,
    language::{Loaded, Runnable},
    load::{Place, is_source, load},
    survey::survey,
    toolchain::is_library,
    tracing::trace,
};
