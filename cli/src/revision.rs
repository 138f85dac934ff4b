//! A solver as it was at a git revision, with every file that stood beside it.

use crate::Error;
use crate::context::{Context, Loaded};
use dambreak_external::Code;
use dambreak_harness::gate::config::{Config, Entry};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, PoisonError};
use tempfile::TempDir;

/// What stands between a solver and a revision, as in `mine@git:main`.
pub(crate) const MARK: &str = "@git:";

/// The files of a repository at one revision, in a temporary folder.
pub(crate) struct Checkout {
    revision: String,
    /// The top of the working tree.
    top: PathBuf,
    scratch: TempDir,
}

fn git(folder: &Path, arguments: &[&str], index: Option<&Path>) -> Result<String, String> {
    let mut command = Command::new("git");
    // A sparse checkout would leave files out, and a hook is given another repository's place.
    command.arg("-C").arg(folder).args(["-c", "core.sparseCheckout=false"]).args(arguments);
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    command.envs(index.map(|index| ("GIT_INDEX_FILE", index)));
    let output = command.output().map_err(|error| format!("cannot run git: {error}"))?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end_matches('\n').to_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

/// Writes the files of `commit` and of its submodules into `to`. The user's own index is not touched.
fn export(repository: &Path, commit: &str, to: &Path) -> Result<(), Error> {
    let scratch = tempfile::tempdir()?;
    let index = scratch.path().join("index");
    git(repository, &["read-tree", commit], Some(&index))?;
    let prefix = format!("--prefix={}/", to.display());
    git(repository, &["checkout-index", "--all", &prefix], Some(&index))?;
    for entry in git(repository, &["ls-files", "--stage", "-z"], Some(&index))?.split('\0') {
        let submodule = entry.strip_prefix("160000 ").and_then(|rest| rest.split_once(" 0\t"));
        if let Some((commit, path)) =
            submodule.filter(|(_, path)| repository.join(path).join(".git").exists())
        {
            export(&repository.join(path), commit, &to.join(path))
                .map_err(|cause| format!("in the submodule {path}: {cause}"))?;
        }
    }
    Ok(())
}

impl Checkout {
    fn new(top: PathBuf, revision: &str) -> Result<Self, Error> {
        let named = format!("{revision}^{{commit}}");
        let commit =
            git(&top, &["rev-parse", "--verify", "--quiet", "--end-of-options", &named], None)
                .map_err(|_| {
                    format!(
                        "git knows no revision `{revision}`; a shallow clone must fetch it first"
                    )
                })?;
        let scratch = tempfile::Builder::new().prefix("dambreak-git-").tempdir()?;
        export(&top, &commit, scratch.path())?;
        Ok(Self { revision: revision.to_owned(), top, scratch })
    }

    /// Where `path` was. `None` if it is outside the repository.
    fn place_of(&self, path: &Path) -> Option<PathBuf> {
        let path = Path::new(".").join(path);
        let (folder, name) = match path.canonicalize() {
            Ok(whole) => (whole, Default::default()),
            Err(_) => (path.parent()?.canonicalize().ok()?, path.file_name()?),
        };
        let place = self.scratch.path().join(folder.strip_prefix(&self.top).ok()?);
        Some(place.join(name).components().collect())
    }

    /// `entry`, with each absolute path into the working tree turned to this checkout.
    fn adopt(&self, entry: &Entry) -> Entry {
        let [top, scratch] =
            [&self.top, self.scratch.path()].map(|path| format!("{}/", path.display()));
        entry.with_paths(|text| text.replace(&top, &scratch))
    }
}

/// Whether the code of `entry` is among the files of `checkout`. Elsewhere, today's would be found.
fn is_held(entry: &Entry, directory: &Path, checkout: &Checkout) -> bool {
    let is_inside = |path: &Path| {
        let [path, root] = [path, checkout.scratch.path()].map(Path::canonicalize);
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
        let top = git(&Path::new(".").join(near), &["rev-parse", "--show-toplevel"], None)
            .map_err(|cause| format!("there is no revision `{revision}`: {cause}"))?;
        let top = Path::new(&top).canonicalize()?;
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
        let entry = match configured {
            Some((name, today)) => {
                let same = then.solvers().into_iter().find(|(other, _)| *other == name);
                checkout.adopt(same.map_or(today, |(_, entry)| entry))
            }
            None => checkout.adopt(&self.unconfigured(argument)?),
        };
        is_held(&entry, &directory, &checkout)
            .then(|| self.start(&format!("{argument}{MARK}{revision}"), &entry, &directory))
            .transpose()
    }
}
