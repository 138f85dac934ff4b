//! The files that this run has read, so that no output replaces one. They are known only as the run
//! goes, and in several crates, so the record is global.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

fn inputs() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Records `path` as an input, if it is a file.
pub fn record(path: &Path) {
    inputs().extend(path.canonicalize().ok().filter(|path| path.is_file()));
}

/// Whether `path` leads to an input.
pub fn contains(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| inputs().contains(&path))
}
