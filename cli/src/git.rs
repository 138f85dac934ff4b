//! Asking git for a revision and its files. The user's own index and working tree are not touched.

use crate::Error;
use crate::gate::remark;
use std::path::{Path, PathBuf};
use std::process::Command;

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

/// The top of the working tree that `folder` is in.
pub(crate) fn top(folder: &Path) -> Result<PathBuf, Error> {
    Ok(Path::new(&git(folder, &["rev-parse", "--show-toplevel"], None)?).canonicalize()?)
}

fn commit_named(repository: &Path, revision: &str) -> Option<String> {
    let named = format!("{revision}^{{commit}}");
    git(repository, &["rev-parse", "--verify", "--quiet", "--end-of-options", &named], None).ok()
}

/// The commit that `revision` names. The checkout of a pull request has `origin/main`, but no `main`.
pub(crate) fn commit(top: &Path, revision: &str) -> Result<String, Error> {
    if let Some(commit) = commit_named(top, revision) {
        return Ok(commit);
    }
    let remotes = git(top, &["remote"], None)?;
    let on_remote = |remote| {
        let name = format!("{remote}/{revision}");
        Some((commit_named(top, &format!("refs/remotes/{name}"))?, name))
    };
    // A CI system may fetch into origin's references without naming that remote.
    let remotes = remotes.lines().filter(|remote| *remote != "origin").chain(["origin"]);
    let found: Vec<(String, String)> = remotes.filter_map(on_remote).collect();
    match &found[..] {
        [(commit, name), others @ ..] if others.iter().all(|(other, _)| other == commit) => {
            remark(&format!("note: there is no `{revision}` here, so `{name}` is taken"));
            Ok(commit.clone())
        }
        [_, ..] => {
            let names: Vec<&str> = found.iter().map(|(_, name)| name.as_str()).collect();
            Err(format!(
                "there is no `{revision}` here, and the remotes differ: name one of {}",
                names.join(", ")
            )
            .into())
        }
        [] => {
            let is_shallow = git(top, &["rev-parse", "--is-shallow-repository"], None)? == "true";
            let advice = if is_shallow {
                "this clone is shallow, so fetch it first; with actions/checkout, set `fetch-depth: 0`"
            } else {
                "check its spelling, or fetch it"
            };
            Err(format!("git knows no revision `{revision}`, here or on a remote: {advice}").into())
        }
    }
}

/// The name and path of each submodule, from a `.gitmodules` that `source` points to.
fn submodules(repository: &Path, source: [&str; 2]) -> Vec<(String, PathBuf)> {
    let asked =
        ["config", "--null", source[0], source[1], "--get-regexp", r"^submodule\..*\.path$"];
    let entry = |entry: &str| {
        let (key, path) = entry.strip_prefix("submodule.")?.split_once('\n')?;
        Some((key.strip_suffix(".path")?.to_owned(), path.into()))
    };
    git(repository, &asked, None).unwrap_or_default().split('\0').filter_map(entry).collect()
}

/// What became of the files of a commit.
#[derive(Default)]
pub(crate) struct Exported {
    /// The place today of each file or submodule that has moved, and its place in the copy.
    pub(crate) moved: Vec<[PathBuf; 2]>,
    /// The place in the copy of each submodule that is not at hand, and so is empty.
    pub(crate) missing: Vec<PathBuf>,
}

impl Exported {
    /// Writes the files of `commit` and of its submodules into `to`.
    pub(crate) fn write(
        &mut self,
        repository: &Path,
        commit: &str,
        to: &Path,
    ) -> Result<(), Error> {
        let scratch = tempfile::tempdir()?;
        let index = scratch.path().join("index");
        let prefix = format!("--prefix={}/", to.display());
        // The repository of a submodule that was removed has no working tree.
        let tree = format!(
            "--work-tree={}",
            if repository.join(".git").exists() { repository } else { to }.display()
        );
        std::fs::create_dir_all(to)?;
        git(repository, &[&tree, "read-tree", commit], Some(&index))?;
        git(repository, &[&tree, "checkout-index", "--all", &prefix], Some(&index))?;

        let listed =
            ["diff-index", "--cached", "-M", "--diff-filter=R", "--name-status", "-z", commit];
        let renames = git(repository, &listed, None).unwrap_or_default();
        for [_, then, today] in renames.split('\0').collect::<Vec<_>>().as_chunks().0 {
            self.moved.push([repository.join(today), to.join(then)]);
        }

        let then = submodules(repository, ["--blob", &format!("{commit}:.gitmodules")]);
        let today = submodules(repository, ["--file", ".gitmodules"]);
        for entry in
            git(repository, &[&tree, "ls-files", "--stage", "-z"], Some(&index))?.split('\0')
        {
            let Some((commit, path)) =
                entry.strip_prefix("160000 ").and_then(|rest| rest.split_once(" 0\t"))
            else {
                continue;
            };
            let name =
                then.iter().find(|(_, other)| other == Path::new(path)).map(|(name, _)| name);
            // It keeps its name when it is moved by git, and at least its commits when it is added again.
            let mut places: Vec<&(String, PathBuf)> = today.iter().collect();
            places.sort_by_key(|(other, _)| Some(other) != name);
            let places =
                [Path::new(path)].into_iter().chain(places.iter().map(|(_, place)| &**place));
            let trees = places
                .map(|place| repository.join(place))
                .filter(|place| place.join(".git").exists());
            let stored = name.and_then(|name| {
                git(repository, &["rev-parse", "--git-path", &format!("modules/{name}")], None).ok()
            });
            let stored = stored.map(|place| repository.join(place)).filter(|place| place.is_dir());
            let has_commit = |place: &PathBuf| {
                git(place, &["--work-tree=.", "cat-file", "-e", commit], None).is_ok()
            };
            match trees.chain(stored).find(has_commit) {
                Some(place) => {
                    self.write(&place, commit, &to.join(path))
                        .map_err(|cause| format!("in the submodule {path}: {cause}"))?;
                    self.moved.push([place, to.join(path)]);
                }
                None => self.missing.push(to.join(path)),
            }
        }
        Ok(())
    }
}
