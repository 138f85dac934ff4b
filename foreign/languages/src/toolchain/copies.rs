//! Has the compiler read copies of the user's files, which lie in its scratch folder as the files do in the root.

use crate::project;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The text of each copy, by the real path of its file.
pub(super) type Copies = BTreeMap<PathBuf, String>;

/// Where the copy of the file or folder at the real `path` is.
pub(super) fn place(path: &Path) -> PathBuf {
    Path::new("copy").join(path.strip_prefix("/").unwrap_or(path))
}

/// The copy of `path`, if it has one.
pub(super) fn of(path: &Path, copies: &Copies) -> Option<PathBuf> {
    let real =
        path.canonicalize().ok().filter(|real| path.is_absolute() && copies.contains_key(real));
    real.as_deref().map(place)
}

/// What is written for the copy of `path`. It passes for that file, and includes copies where it names a whole path.
pub(super) fn marked(path: &Path, copies: &Copies) -> String {
    let line = |line: &str| {
        let name = line.strip_prefix("#include \"").and_then(|rest| rest.strip_suffix('"'));
        let copy = name.and_then(|name| of(Path::new(name), copies));
        copy.map_or(format!("{line}\n"), |copy| format!("#include \"{}\"\n", copy.display()))
    };
    let name = path.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"");
    format!("# 1 \"{name}\"\n{}", String::from_iter(copies[path].lines().map(line)))
}

/// `copies`, and if there are any, one of each of `sources` that is generated: glue names the user's file.
pub(super) fn with_generated(copies: &Copies, sources: &[PathBuf], cache: &Path) -> Copies {
    let is_wanted = |path: &&PathBuf| !copies.is_empty() && path.starts_with(cache);
    let copy = |path: &PathBuf| Some((path.canonicalize().ok()?, project::text(path).ok()?));
    let generated =
        sources.iter().filter(is_wanted).filter(|path| project::extension(path) != "so");
    generated.filter_map(copy).chain(copies.clone()).collect()
}
