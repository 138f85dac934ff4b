//! Why a command cannot go on.

/// Bad usage, input or set-up: a message for the user, and exit code 2.
pub(crate) type Error = Box<dyn std::error::Error + Send + Sync>;
