//! The files that a source names in its strings. Compiled code and Octave do not say what they open as they run.

use crate::Settings;
use std::path::{Path, PathBuf};

/// What exists of all that `text` has between quotes, from the current folder or from `folder`.
fn existing(text: &str, folder: &Path) -> Vec<PathBuf> {
    // A lone quote is a transpose or an apostrophe, so every stretch between two is tried.
    let stretches = text.lines().flat_map(|line| {
        let parts: Vec<&str> = line.split(['"', '\'']).collect();
        parts.get(1..parts.len() - 1).unwrap_or_default().to_vec()
    });
    let names = stretches.filter(|name| (2..1024).contains(&name.len()));
    names
        .flat_map(|name| [PathBuf::from(name), folder.join(name)])
        .filter(|path| path.exists())
        .collect()
}

/// Records the files that `source` names as inputs.
///
/// # Errors
/// If it is of an earlier revision, and would reach today's files through an absolute path.
pub(crate) fn record(source: &Path, settings: &Settings) -> Result<(), String> {
    let text = String::from_utf8_lossy(&crate::toolchain::cache::read(source)?).into_owned();
    let mut paths = existing(&text, source.parent().unwrap_or(source));
    paths.iter().for_each(|path| dambreak_core::inputs::record(path));
    paths.retain(|path| path.is_absolute());
    settings.revision.as_ref().map_or(Ok(()), |revision| revision.require_unchanged(&paths))
}
