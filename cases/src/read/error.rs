//! What is wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};
use toml::Spanned;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The file, if the text came from one.
    pub file: Option<PathBuf>,
    /// The line and the column, from 1. In a table, the column counts cells.
    pub place: Option<(usize, usize)>,
    /// The cause.
    pub message: String,
}

impl ReadError {
    /// An error in the file as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self { file: None, place: None, message: message.into() }
    }

    /// An error at a line and a column.
    pub fn at(line: usize, column: usize, message: impl Into<String>) -> Self {
        Self { place: Some((line, column)), ..Self::new(message) }
    }

    /// An error at the byte `offset` of `text`.
    pub fn at_offset(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&c| c != '\n').count();
        Self::at(before.matches('\n').count() + 1, column + 1, message)
    }

    /// The same error, in `file`.
    #[must_use]
    pub fn in_file(self, file: &Path) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        if let Some((line, column)) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// A message, and the offset that it is about.
pub(super) type Fault = (usize, String);

pub(super) fn fault<T>(place: &Spanned<T>, message: impl Into<String>) -> Fault {
    (place.span().start, message.into())
}
