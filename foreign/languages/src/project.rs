//! The user's files. Each is read through here, so that no output can replace it.

use crate::error::{Error, Result, refuse};
use crate::settings::Settings;
use std::path::{Path, PathBuf};

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    dambreak_core::inputs::record(path);
    std::fs::read(path).map_err(Error::file("read", path))
}

pub(crate) fn text(path: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&read(path)?).trim_start_matches('\u{feff}').to_owned())
}

pub(crate) fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

/// The absolute path of a file that must be there.
pub(crate) fn existing(path: &Path) -> Result<PathBuf> {
    if !path.metadata().map_err(Error::file("read", path))?.is_file() {
        return refuse!("{} is not a file", path.display());
    }
    std::path::absolute(path).map_err(Error::file("read", path))
}

/// Refuses a solver of an earlier revision that reaches today's version of a file or folder.
pub(crate) fn require_unchanged(paths: &[PathBuf], settings: &Settings) -> Result<()> {
    match paths
        .iter()
        .find(|path| settings.revision.as_ref().is_some_and(|at| at.has_changed(path)))
    {
        Some(path) => refuse!(
            "it would read today's {}, which has changed since: name it by a relative path",
            path.display()
        ),
        None => Ok(()),
    }
}

/// What exists of all that `text` has between quotes, from the current folder or from `folder`.
pub(crate) fn quoted(text: &str, folder: &Path) -> Vec<PathBuf> {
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

/// Records the files that `source` names in its strings, since most code does not say what it opens as it runs.
pub(crate) fn record_quoted(source: &Path, settings: &Settings) -> Result<()> {
    let mut paths = quoted(&text(source)?, source.parent().unwrap_or(source));
    paths.iter().for_each(|path| dambreak_core::inputs::record(path));
    paths.retain(|path| path.is_absolute());
    require_unchanged(&paths, settings)
}
