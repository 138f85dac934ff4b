//! Compilers that take GCC's options, and what can be read from the libraries that they build.

mod assembly;
pub(crate) mod compile;
pub(crate) mod debug_info;
mod edited;
pub(crate) mod hosted;
pub(crate) mod symbols;
mod traced;
