//! Finds the routines in a folder that look like fluxes, by their headings alone. Nothing is built or run.

use crate::binding::{Reasons, twins};
use crate::error::{Error, Result};
use crate::language::{Language, Routine};
use crate::load::language_of;
use crate::search::{MOST_ENTRIES, files, is_kept};
use std::path::{Path, PathBuf};

/// Folders of other people's code, or of what a build makes.
const NOT_OWN: [&str; 14] = [
    "build",
    "builds",
    "cmakefiles",
    "dist",
    "deps",
    "extern",
    "external",
    "externals",
    "sitepackages",
    "thirdparty",
    "3rdparty",
    "vendor",
    "vendored",
    "pycache",
];
/// A longer file is data, or generated.
const MOST_BYTES: u64 = 2 << 20;

fn is_passed_over(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let has = |mark: &str| folder.join(mark).exists();
    is_kept(folder)
        || NOT_OWN.contains(&&*name.replace(['_', '-'], ""))
        || has("CMakeCache.txt")
        || has(".git")
}

fn fluxes(path: &Path, language: &dyn Language) -> Vec<String> {
    let is_short = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MOST_BYTES);
    let bytes = is_short.then(|| std::fs::read(path).ok()).flatten().unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let mut all = Vec::from_iter(language.headings(path, &text).iter().map(Routine::undeclared));
    all.retain(Reasons::is_like_flux);
    // A twin across y is checked with its routine.
    let alone = all.iter().filter(|y| !all.iter().any(|x| twins::is_twin(x, y)));
    let mut names: Vec<String> = Vec::new();
    for routine in alone {
        names.extend((!names.contains(&routine.name)).then(|| routine.name.clone()));
    }
    names
}

/// Each file below `folder` that has any, with their names. `progress` is told how many files of how many are read.
pub fn survey(
    folder: &Path,
    progress: &dyn Fn(usize, usize),
) -> Result<Vec<(PathBuf, Vec<String>)>> {
    folder.read_dir().map_err(Error::file("read", folder))?;
    let all = files(folder, MOST_ENTRIES, is_passed_over)?;
    let read = |(k, path): (usize, &PathBuf)| {
        progress(k, all.len());
        let names = fluxes(path, language_of(path)?);
        (!names.is_empty()).then(|| (path.clone(), names))
    };
    Ok(all.iter().enumerate().filter_map(read).collect())
}
