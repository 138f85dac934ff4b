//! Why a solver gave no answer.

use std::fmt;

/// Why a solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// It panicked or raised an exception, and can go on.
    Raised(String),
    /// Its process ended.
    Crashed(String),
    /// It ran out of time and was stopped.
    Hung(String),
    /// It cannot be run at all, or does not speak the protocol. This is no verdict on the solver.
    Setup(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Raised(text) | Self::Crashed(text) | Self::Hung(text) | Self::Setup(text)) =
            self;
        f.write_str(text)
    }
}

impl std::error::Error for Failure {}
