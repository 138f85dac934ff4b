//! Reading and writing case files: TOML, and tables as spreadsheets and programs save them.

mod case_file;
mod channel;
mod curve;
mod header;
mod number;
mod rows;
mod table;
mod text;

pub use case_file::{from_toml, to_toml};
pub use number::number;
pub use table::from_table;
#[doc(hidden)]
pub use text::peek;
pub use text::{check_version, decode, parse_toml, read_text};

use crate::{Case, Channel, Family};
use dambreak_core::State;
use std::fmt;
use std::path::{Path, PathBuf};

/// The largest table, in bytes.
pub const MAX_TABLE_BYTES: u64 = 512 << 20;
/// The largest TOML file, in bytes. Parsing takes about ninety times that in memory.
pub const MAX_TOML_BYTES: u64 = 8 << 20;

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

/// What a case file holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CaseFile {
    /// The cases, in order.
    pub cases: Vec<Case>,
    /// The runs over a bed, in order.
    pub channels: Vec<Channel>,
    /// The headings of a table's columns that were not used.
    pub ignored: Vec<String>,
    /// Whether the file was not Unicode, and was read as Windows-1252. Only names depend on that.
    pub guessed_encoding: bool,
}

/// Reads a `.toml` file as TOML, and any other as a table.
///
/// # Errors
/// Anything invalid or ambiguous, with its place.
pub fn from_file(path: &Path) -> Result<CaseFile, ReadError> {
    from_file_among(path, &Family::named)
}

/// The family that a name stands for, or why none does.
type FamilyNamed<'a> = &'a dyn Fn(&str) -> Result<&'static Family, String>;

/// The same, where a case may name one of a user's `families`.
#[doc(hidden)]
pub fn from_file_among(path: &Path, families: FamilyNamed) -> Result<CaseFile, ReadError> {
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let (text, guessed_encoding) =
        text::read_with_encoding(path, if is_toml { MAX_TOML_BYTES } else { MAX_TABLE_BYTES })?;
    let read = if is_toml {
        case_file::read(&text, path.parent().unwrap_or(path), families)
    } else {
        from_table(&text)
    };
    read.map(|file| CaseFile { guessed_encoding, ..file }).map_err(|error| error.in_file(path))
}

/// The momentum from a velocity, from itself, or from both if they agree to the digits that people
/// print. `None` if they do not.
fn momentum(h: f64, velocity: Option<f64>, given: Option<f64>) -> Option<f64> {
    match (velocity.map(|u| h * u + 0.0), given) {
        (Some(product), Some(given)) => {
            ((product - given).abs() <= 1e-5 * product.abs().max(given.abs())).then_some(given)
        }
        (product, given) => product.or(given).or(Some(0.0)),
    }
}

/// Why `state` is invalid, and whether its depth is to blame.
fn state_fault(state: State, left: bool) -> Option<(String, bool)> {
    let fault = |state: State| {
        let (l, r) = if left { (state, State::default()) } else { (State::default(), state) };
        dambreak_core::Problem::new(l, r, 1.0).validate().err()
    };
    Some((fault(state)?.to_string(), fault(State::new(state.h, 0.0)).is_some()))
}
