//! From a user's bytes to text: the one place that knows about encodings and line ends.

use super::ReadError;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::de::DeserializeOwned;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use toml::Spanned;

/// The largest table, in bytes.
pub const MAX_TABLE_BYTES: u64 = 512 << 20;
/// The largest TOML file, in bytes. Parsing takes about ninety times that in memory.
pub const MAX_TOML_BYTES: u64 = 8 << 20;

/// Reads a file of at most `limit` bytes, and [decodes](decode) it.
///
/// # Errors
/// If it cannot be read, is larger, or is not text.
pub fn read_text(path: &Path, limit: u64) -> Result<String, ReadError> {
    read_with_encoding(path, limit).map(|(text, _)| text)
}

/// The text, and whether its encoding was only a guess.
pub(super) fn read_with_encoding(path: &Path, limit: u64) -> Result<(String, bool), ReadError> {
    dambreak_core::inputs::record(path);
    peek(path, limit)
}

/// The same for a file that is no input to this run, and may yet be replaced.
#[doc(hidden)]
pub fn peek(path: &Path, limit: u64) -> Result<(String, bool), ReadError> {
    let fail = |message: String| ReadError::new(message).in_file(path);
    let unreadable = |error: std::io::Error| fail(format!("cannot read it: {error}"));
    let too_large = || fail(format!("it is larger than the limit of {} MiB", limit >> 20));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > limit {
        return Err(too_large());
    }
    // A pipe has no size, so the reading is capped as well.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    let text = decode(&bytes).map_err(|error| error.in_file(path))?;
    Ok((text, encoding(&bytes).0 == WINDOWS_1252))
}

/// The encoding, and the length of its mark.
fn encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    })
}

/// Decodes UTF-8, UTF-16 or Windows-1252, drops a byte-order mark and ends every line with `\n`.
///
/// # Errors
/// If the bytes are not text, or are not in the encoding that their mark declares.
pub fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    let (encoding, mark) = encoding(bytes);
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    if text.contains('\0') {
        return Err(ReadError::new("this is not a text file; from a spreadsheet, save it as CSV"));
    }
    if let Some(offset) = text.find(char::REPLACEMENT_CHARACTER).filter(|_| malformed) {
        return Err(ReadError::at_offset(
            &text,
            offset,
            format!("this is not valid {}", encoding.name()),
        ));
    }
    Ok(text)
}

/// Parses TOML whose `format_version`, if stated, is at most `newest`.
///
/// # Errors
/// The first fault, with its line and column.
pub fn parse_toml<T: DeserializeOwned>(text: &str, newest: u32) -> Result<T, ReadError> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format_version: Option<Spanned<u32>>,
    }
    let located = |error: toml::de::Error| {
        ReadError::at_offset(text, error.span().map_or(0, |span| span.start), error.message())
    };
    // The version comes first: a newer file's keys are not typing errors.
    if let Some(version) = toml::from_str::<Versioned>(text).map_err(located)?.format_version {
        check_version(*version.get_ref(), newest)
            .map_err(|message| ReadError::at_offset(text, version.span().start, message))?;
    }
    toml::from_str(text).map_err(located)
}

/// Checks the version of a stored format.
///
/// # Errors
/// If `version` is 0 or beyond `newest`.
pub fn check_version(version: u32, newest: u32) -> Result<(), String> {
    if (1..=newest).contains(&version) {
        return Ok(());
    }
    Err(format!("format_version is {version}, but this dambreak reads up to {newest}: upgrade it"))
}
