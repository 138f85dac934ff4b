//! Fuzzing.

pub(crate) mod fuzz;
