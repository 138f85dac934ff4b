//! A solver as it was at a git revision, with every file that stood beside it.

use crate::Error;
use crate::context::{Context, Loaded};
use crate::git::{self, Exported};
use dambreak_external::{Code, Revision};
use dambreak_harness::gate::config::{Config, Entry};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};
use tempfile::TempDir;

/// What stands between a solver and a revision, as in `mine@git:main`.
pub(crate) const MARK: &str = "@git:";

/// The files of a repository at one revision, in a temporary folder.
pub(crate) struct Checkout {
    revision: String,
    /// The top of the working tree.
    top: PathBuf,
    /// The top of the copy.
    copy: PathBuf,
    exported: Exported,
    _scratch: TempDir,
}

impl Checkout {
    fn new(top: PathBuf, revision: &str) -> Result<Self, Error> {
        let scratch = tempfile::Builder::new().prefix("dambreak-git-").tempdir()?;
        let (copy, mut exported) = (scratch.path().canonicalize()?, Exported::default());
        exported.write(&top, &git::commit(&top, revision)?, &copy)?;
        Ok(Self { revision: revision.to_owned(), top, copy, exported, _scratch: scratch })
    }

    /// Where `path` was. `None` if it is outside the repository.
    fn place_of(&self, path: &Path) -> Option<PathBuf> {
        let path = Path::new(".").join(path);
        let (folder, name) = match path.canonicalize() {
            Ok(whole) => (whole, Default::default()),
            Err(_) => (path.parent()?.canonicalize().ok()?, path.file_name()?),
        };
        let place = self.copy.join(folder.strip_prefix(&self.top).ok()?);
        Some(place.join(name).components().collect())
    }

    /// `entry`, with each absolute path into the working tree turned to this checkout.
    fn adopt(&self, entry: &Entry) -> Entry {
        let [top, scratch] = [&self.top, &self.copy].map(|path| format!("{}/", path.display()));
        entry.with_paths(|text| text.replace(&top, &scratch))
    }

    /// Today's `entry`, whose paths start at `folder`, with its file where it was before git saw it move.
    fn before_moving(&self, entry: &Entry, folder: &Path) -> Option<Entry> {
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
fn is_held(entry: &Entry, directory: &Path, checkout: &Checkout) -> bool {
    let is_inside = |path: &Path| {
        let [path, root] = [path, &checkout.copy].map(Path::canonicalize);
        matches!((path, root), (Ok(path), Ok(root)) if path.starts_with(&root))
    };
    match entry.path.as_ref().map(|path| Code::parse(path, directory)) {
        Some(Some(Code::PythonModule(module, _))) => {
            let path = directory.join(module.replace('.', "/"));
            is_inside(&path) || is_inside(&path.with_extension("py"))
        }
        Some(code) => code.as_ref().and_then(Code::file).is_some_and(is_inside),
        None => entry
            .command
            .iter()
            .flatten()
            .any(|word| directory.join(word).is_file() && is_inside(&directory.join(word))),
    }
}

impl Context {
    fn checkout(&self, revision: &str, near: &Path) -> Result<Arc<Checkout>, Error> {
        let top = git::top(&Path::new(".").join(near))
            .map_err(|cause| format!("there is no revision `{revision}`: {cause}"))?;
        let mut made = self.checkouts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = made.iter().find(|made| made.revision == revision && made.top == top) {
            return Ok(Arc::clone(known));
        }
        let checkout = Arc::new(Checkout::new(top, revision)?);
        made.push(Arc::clone(&checkout));
        Ok(checkout)
    }

    /// The solvers that `argument` stood for at `revision`; `None` if its code was not in git then.
    pub(crate) fn resolve_at(
        &self,
        argument: &str,
        revision: &str,
    ) -> Result<Option<Vec<Loaded>>, Error> {
        let configured = self.entry(argument);
        let folder = if configured.is_some() { &self.project.directory } else { Path::new("") };
        let checkout = self.checkout(revision, folder)?;
        let Some(directory) = checkout.place_of(folder) else { return Ok(None) };
        // The configuration of that time knows where the code was, and how it was called.
        let stored = checkout.place_of(&self.project.config_path);
        let then = stored.filter(|path| configured.is_some() && path.is_file());
        let then = then
            .map(|path| Config::read(&path, &self.project.program.catalogue))
            .transpose()?
            .unwrap_or_default();
        let today = configured
            .map_or_else(|| self.unconfigured(argument), |(_, entry)| Ok(entry.clone()))?;
        let same = then
            .solvers()
            .into_iter()
            .find(|(other, _)| Some(*other) == configured.map(|(name, _)| name));
        let entry = checkout.adopt(same.map_or(&today, |(_, entry)| entry));
        let places = [
            Some(entry.clone()),
            checkout.before_moving(&today, folder).filter(|_| same.is_none()),
        ];
        let Some(entry) =
            places.into_iter().flatten().find(|entry| is_held(entry, &directory, &checkout))
        else {
            // Only a solver that is new may go without being compared.
            let is_inside = |submodule: &&PathBuf| {
                let words = entry.path.iter().chain(entry.command.iter().flatten());
                words.map(|word| directory.join(word)).any(|path| path.starts_with(submodule))
            };
            return match checkout.exported.missing.iter().find(is_inside) {
                Some(submodule) => Err(format!(
                    "at `{revision}`, {argument} was in the submodule {}, whose commit of that time is not here: fetch it",
                    submodule.strip_prefix(&checkout.copy).unwrap_or(submodule).display()
                ).into()),
                None => Ok(None),
            };
        };
        let at = Revision { today: checkout.top.clone(), then: checkout.copy.clone() };
        self.start(&format!("{argument}{MARK}{revision}"), &entry, &directory, Some(at)).map(Some)
    }
}
