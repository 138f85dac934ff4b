//! Running a solver as it was at an earlier revision, with nothing of today's in its way.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A working tree, and a copy of it as it was. Both paths are canonical.
#[derive(Clone, Debug)]
pub struct Revision {
    /// The top of the working tree.
    pub today: PathBuf,
    /// The top of the copy.
    pub then: PathBuf,
}

impl Revision {
    /// The copy of `path`. What has none, such as a virtual environment, is part of the machine.
    pub fn copy_of(&self, path: &Path) -> Option<PathBuf> {
        let copy = self.then.join(path.canonicalize().ok()?.strip_prefix(&self.today).ok()?);
        copy.exists().then_some(copy)
    }

    /// Runs `command` in the copy of its folder, with each search path, such as `PYTHONPATH`, turned to the copy.
    pub(crate) fn enter(&self, command: &mut Command) {
        let here = command.get_current_dir().unwrap_or(Path::new(".")).to_owned();
        let is_search_path = |(name, _): &(OsString, OsString)| {
            name.to_str().is_some_and(|name| name.ends_with("PATH") || name.ends_with("LIB"))
        };
        for (name, list) in std::env::vars_os().filter(is_search_path) {
            // A relative entry follows the change of folder by itself.
            let turned = std::env::split_paths(&list)
                .map(|entry| self.copy_of(&entry).filter(|_| entry.is_absolute()).unwrap_or(entry));
            command.env(name, std::env::join_paths(turned).unwrap_or(list.clone()));
        }
        if let Some(copy) = self.copy_of(&here) {
            command.current_dir(copy);
        }
    }

    /// Whether `path` is today's version of a file or folder that was not the same then.
    pub fn has_changed(&self, path: &Path) -> bool {
        self.copy_of(path).is_some_and(|copy| differs(&copy, path))
    }
}

/// Whether the file `then`, or any below that folder, is not the same `today`.
fn differs(then: &Path, today: &Path) -> bool {
    match then.read_dir().ok().filter(|_| !then.is_symlink()) {
        Some(entries) => {
            entries.flatten().any(|entry| differs(&entry.path(), &today.join(entry.file_name())))
        }
        None => std::fs::read(then).ok() != std::fs::read(today).ok(),
    }
}
