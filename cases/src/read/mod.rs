//! Reading and writing case files: TOML, and tables as spreadsheets and programs save them.

mod case_file;
mod channel;
mod contents;
mod curve;
mod error;
mod header;
mod number;
mod rows;
mod table;
mod text;

pub use case_file::{from_toml, to_toml};
pub use contents::CaseFile;
pub use error::ReadError;
pub use number::number;
pub use table::from_table;
#[doc(hidden)]
pub use text::peek;
pub use text::{MAX_TABLE_BYTES, MAX_TOML_BYTES, check_version, decode, parse_toml, read_text};

use crate::Family;
use contents::FamilyNamed;
use std::path::Path;

/// Reads a `.toml` file as TOML, and any other as a table.
///
/// # Errors
/// Anything invalid or ambiguous, with its place.
pub fn from_file(path: &Path) -> Result<CaseFile, ReadError> {
    from_file_among(path, &Family::named)
}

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
