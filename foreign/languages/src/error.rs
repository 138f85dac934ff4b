//! Why a user's code cannot be run.

use dambreak_core::Failure;
use regex_lite::Regex;
use std::fmt;
use std::path::{Path, PathBuf};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub enum Error {
    /// With what was to be done to it, such as "read".
    File { action: &'static str, path: PathBuf, cause: String },
    /// With the first error that the compiler gave.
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
        Self::Compile {
            compiler: compiler.to_owned(),
            messages: first_error(&String::from_utf8_lossy(said)),
        }
    }

    /// Its heading, and the one line after it that says most.
    pub fn in_a_line(&self) -> String {
        let whole = self.to_string();
        let mut lines = whole.lines();
        let heading = lines.next().unwrap_or_default();
        let Self::Compile { messages, .. } = self else {
            return format!("{heading} {}", lines.last().unwrap_or_default()).trim_end().to_owned();
        };
        let cause = messages
            .lines()
            .find(|line| line.contains("rror"))
            .or(lines.last())
            .unwrap_or_default();
        // Some compilers give the place on a line of its own.
        let place = Regex::new(r"\S+:\d+:\d+").expect("the pattern is fixed and valid");
        let apart = place.find(messages).filter(|_| !place.is_match(cause));
        let apart = apart.map(|place| format!(" (at {})", place.as_str())).unwrap_or_default();
        format!("{heading} {cause}{apart}").trim_end().to_owned()
    }
}

/// A few lines of what a compiler `said`, without colour. They start at the first error's place, if it has one.
fn first_error(said: &str) -> String {
    let pattern = |text| Regex::new(text).expect("the patterns are fixed and valid");
    let said = pattern(r"\x1b\[[0-9;]*[A-Za-z]").replace_all(said, "");
    let lines = Vec::from_iter(said.lines().filter(|line| !line.trim().is_empty()));
    let (error, place) =
        (pattern(r"(?:^|: |Fatal )[Ee]rror[:\[]|fatal error:"), pattern(r"^\S.*?:\d+:\d+"));
    let first = lines.iter().position(|line| error.is_match(line)).unwrap_or(0);
    let start = (first.saturating_sub(4)..=first)
        .rfind(|&k| lines.get(k).is_some_and(|line| place.is_match(line)));
    lines[start.unwrap_or(first.saturating_sub(4))..]
        .iter()
        .take(7)
        .copied()
        .collect::<Vec<_>>()
        .join("\n")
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

#[cfg(test)]
mod tests {
    use super::first_error;

    #[test]
    fn warnings_and_colour_do_not_bury_the_first_error() {
        let warnings = "a.c:1:1: warning: unused `error`\n 1 | x\n".repeat(9);
        let errors = "a.c:7:2: \x1b[01;31merror\x1b[m: no\n".repeat(20);
        assert_eq!(
            first_error(&(warnings.clone() + &errors)),
            ["a.c:7:2: error: no"; 7].join("\n")
        );
        let below = "a.f:3:1:\n\n 3 | end od\n   | 1\nError: Syntax\n";
        assert!(first_error(&(warnings + below)).starts_with("a.f:3:1:\n 3 | end od"));
        let link = "ld: cannot find -lmpi\ncollect2: error: ld returned 1";
        assert_eq!([link, ""].map(first_error), [link, ""]);
    }
}
