//! Compilers that take GCC's options, and what can be read from the libraries that they build.

mod assembly;
mod compile;
mod copies;
mod debug_info;
mod edited;
mod hosted;
mod symbols;
mod traced;

pub use compile::is_library;
pub(crate) use {compile::*, debug_info::*, symbols::*};
