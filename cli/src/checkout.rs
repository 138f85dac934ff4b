//! A repository's files as they were at a revision.

use crate::Error;
use crate::git::{self, Exported};
use dambreak_external::Code;
use dambreak_harness::gate::config::Entry;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// The files of a repository at one revision, in a temporary folder.
pub(crate) struct Checkout {
    pub(crate) revision: String,
    /// The top of the working tree.
    pub(crate) top: PathBuf,
    /// The top of the copy.
    pub(crate) copy: PathBuf,
    pub(crate) exported: Exported,
    _scratch: TempDir,
}

impl Checkout {
    pub(crate) fn new(top: PathBuf, revision: &str) -> Result<Self, Error> {
        let scratch = tempfile::Builder::new().prefix("dambreak-git-").tempdir()?;
        let (copy, mut exported) = (scratch.path().canonicalize()?, Exported::default());
        exported.write(&top, &git::commit(&top, revision)?, &copy)?;
        Ok(Self { revision: revision.to_owned(), top, copy, exported, _scratch: scratch })
    }

    /// Where `path` was. `None` if it is outside the repository.
    pub(crate) fn place_of(&self, path: &Path) -> Option<PathBuf> {
        let path = Path::new(".").join(path);
        let (folder, name) = match path.canonicalize() {
            Ok(whole) => (whole, Default::default()),
            Err(_) => (path.parent()?.canonicalize().ok()?, path.file_name()?),
        };
        let place = self.copy.join(folder.strip_prefix(&self.top).ok()?);
        Some(place.join(name).components().collect())
    }

    /// `entry`, with each absolute path into the working tree turned to this checkout.
    pub(crate) fn adopt(&self, entry: &Entry) -> Entry {
        let [top, scratch] = [&self.top, &self.copy].map(|path| format!("{}/", path.display()));
        entry.with_paths(|text| text.replace(&top, &scratch))
    }

    /// Today's `entry`, whose paths start at `folder`, with its file where it was before git saw it move.
    pub(crate) fn before_moving(&self, entry: &Entry, folder: &Path) -> Option<Entry> {
        let typed = entry.path.as_ref()?;
        let file = Code::parse(typed, folder)?.file()?.to_owned();
        let whole = file.canonicalize().ok()?;
        let earlier = |[today, then]: &[PathBuf; 2]| {
            let place: PathBuf = then.join(whole.strip_prefix(today).ok()?).components().collect();
            place.exists().then_some(place)
        };
        // What follows the file's name, such as `:flux`.
        let routine = folder.join(typed).to_str()?.strip_prefix(file.to_str()?)?.to_owned();
        let mut moved = self.adopt(entry);
        moved.path =
            Some(self.exported.moved.iter().find_map(earlier)?.to_str()?.to_owned() + &routine);
        Some(moved)
    }
}

/// Whether the code of `entry` is among the files of `checkout`. Elsewhere, today's would be found.
pub(crate) fn is_held(entry: &Entry, directory: &Path, checkout: &Checkout) -> bool {
    let is_inside = |path: &Path| {
        let [path, root] = [path, &checkout.copy].map(Path::canonicalize);
        matches!((path, root), (Ok(path), Ok(root)) if path.starts_with(&root))
    };
    match entry.path.as_ref().map(|path| Code::parse(path, directory)) {
        Some(Some(code)) if let Some(paths) = code.module_paths(directory) => {
            paths.iter().any(|path| is_inside(path))
        }
        Some(code) => code.as_ref().and_then(Code::file).is_some_and(is_inside),
        None => entry
            .command
            .iter()
            .flatten()
            .any(|word| directory.join(word).is_file() && is_inside(&directory.join(word))),
    }
}
