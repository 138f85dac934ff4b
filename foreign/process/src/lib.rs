//! The child processes that run a user's solver: starting them, the protocol, and the hosts of compiled code.
//!
//! This crate is internal to dambreak, and promises nothing.

#![doc(hidden)]

mod child;
pub mod host;
mod launch;
mod pool;
pub mod protocol;
mod revision;
mod turning;

pub use launch::Launch;
pub use pool::Pool;
pub use revision::Revision;
pub use turning::Frame;
