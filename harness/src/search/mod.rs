//! Fuzzing.

pub(crate) mod fuzz;
pub(crate) mod guided;
