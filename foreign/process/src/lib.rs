//! The child processes that run a user's solver: starting them, the protocol, and the hosts of compiled code.
//!
//! This crate is internal to dambreak and promises nothing, except for what `dambreak-external` exports.

#![allow(missing_docs, reason = "only dambreak's own crates use it")]

#[doc(hidden)]
pub mod child;
#[doc(hidden)]
pub mod host;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod revision;
#[doc(hidden)]
pub mod turning;
