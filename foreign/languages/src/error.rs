//! Why a user's code cannot be run.

use dambreak_core::Failure;
use std::fmt;
use std::path::{Path, PathBuf};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub enum Error {
    /// With what was to be done to it, such as "read".
    File { action: &'static str, path: PathBuf, cause: String },
    /// With the start of what the compiler said.
    Compile { compiler: String, messages: String },
    /// Its process did not start, or did not answer.
    Run(Failure),
    /// No call was found, though a routine may give a flux when it is called in an ordinary way.
    Unbound { message: String, has_flux: bool },
    /// Any other cause. Nothing is decided by which.
    Refused(String),
}

/// An [`Error::Refused`], from the arguments of `format!`.
macro_rules! refusal {
    ($($words:tt)*) => { $crate::error::Error::Refused(format!($($words)*)) };
}
/// The same as an `Err`.
macro_rules! refuse {
    ($($words:tt)*) => { Err($crate::error::refusal!($($words)*)) };
}
pub(crate) use {refusal, refuse};

impl Error {
    /// For `map_err`, on the outcome of doing `action` to `path`.
    pub(crate) fn file(action: &'static str, path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |error| Self::File { action, path: path.to_owned(), cause: error.to_string() }
    }

    pub(crate) fn compile(compiler: &str, said: &[u8]) -> Self {
        let messages =
            String::from_utf8_lossy(said).lines().take(30).collect::<Vec<_>>().join("\n");
        Self::Compile { compiler: compiler.to_owned(), messages }
    }

    /// Its heading, and the one line after it that says most.
    pub fn in_a_line(&self) -> String {
        let whole = self.to_string();
        let mut lines = whole.lines();
        let heading = lines.next().unwrap_or_default();
        let first_error = match self {
            Self::Compile { messages, .. } => messages.lines().find(|line| line.contains("rror")),
            _ => None,
        };
        format!("{heading} {}", first_error.or(lines.last()).unwrap_or_default())
            .trim_end()
            .to_owned()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File { action, path, cause } => {
                write!(f, "cannot {action} {}: {cause}", path.display())
            }
            Self::Compile { compiler, messages } => {
                write!(f, "`{compiler}` could not compile it:\n{messages}")
            }
            Self::Run(failure) => failure.fmt(f),
            Self::Unbound { message, .. } | Self::Refused(message) => f.write_str(message),
        }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::Run(failure)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Self::Refused(message.to_owned())
    }
}
