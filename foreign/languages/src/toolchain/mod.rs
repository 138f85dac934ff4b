//! Compilers, the cache of what they build, and what can be read from it.

mod assembly;
pub(crate) mod cache;
pub(crate) mod compile;
pub(crate) mod debug_info;
pub(crate) mod edited;
pub(crate) mod hosted;
pub(crate) mod symbols;
pub(crate) mod traced;
