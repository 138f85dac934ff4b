//! The copy of a workspace that is built, so that nothing is written to the user's own.
//!
//! It stays in the cache with what cargo has built. A file is written only when its content changes, so the
//! times that cargo goes by are true, whichever revision was there before. It holds no link, through which
//! a build script could write.

use super::package::MANIFEST;
use crate::cache::unwritable;
use crate::error::{Error, Result};
use dambreak_process::Revision;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use toml::{Table, Value};

/// A larger file may well be the output of a run.
const MOST_BYTES: u64 = 1 << 20;

/// What is below `folder`, but for folders that tools keep. A link to a folder is listed and not entered.
fn files(folder: &Path) -> Vec<PathBuf> {
    let is_kept = |path: &Path| {
        (path.ends_with("target") && path.with_file_name(MANIFEST).exists())
            || path.ends_with(".git")
            || path.ends_with("node_modules")
            || path.join("CACHEDIR.TAG").exists()
    };
    let mut all = crate::search::files(folder, usize::MAX, is_kept).unwrap_or_default();
    all.retain(|path| !is_kept(path) && (path.is_file() || path.is_symlink()));
    all
}

/// The files of `workspace` that a build may need. A large one, or a linked folder, counts if the code has its name.
pub(super) fn needed(workspace: &Path) -> Vec<PathBuf> {
    let is_code =
        |path: &PathBuf| crate::project::extension(path) == "rs" || path.ends_with(MANIFEST);
    let is_plain = |path: &mut PathBuf| {
        path.metadata().is_ok_and(|one| one.is_file() && (one.len() <= MOST_BYTES || is_code(path)))
    };
    let (mut found, mut rest) = (Vec::new(), files(workspace));
    loop {
        found.extend(rest.extract_if(.., is_plain));
        let sources = found.iter().filter(|path| !rest.is_empty() && is_code(path));
        let code = String::from_iter(sources.filter_map(|path| std::fs::read_to_string(path).ok()));
        let is_named = |path: &mut PathBuf| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            path.ends_with("src") || code.contains(stem.trim_start_matches("lib"))
        };
        let named = Vec::from_iter(rest.extract_if(.., is_named));
        if named.is_empty() {
            return found;
        }
        for path in named {
            let Ok(real) = path.canonicalize() else { continue };
            let mut above = path.ancestors().skip(1).filter_map(|one| one.canonicalize().ok());
            if real.is_file() {
                found.push(path);
            } else if !above.any(|one| one.starts_with(&real)) {
                rest.extend(files(&path));
            }
        }
    }
}

pub(super) enum Content {
    Text(String),
    /// That of one of the user's files.
    Of(PathBuf),
}

/// Makes `copy` hold `wanted`, whose paths are relative, and nothing else but cargo's own lock file.
pub(super) fn update(copy: &Path, wanted: &BTreeMap<PathBuf, Content>) -> Result<()> {
    for path in files(copy) {
        let name = path.strip_prefix(copy).unwrap_or(&path);
        if path.is_symlink() || !(wanted.contains_key(name) || name == "Cargo.lock") {
            std::fs::remove_file(&path).map_err(unwritable(copy))?;
        }
    }
    for (name, content) in wanted {
        let path = copy.join(name);
        let (bytes, permissions) = match content {
            Content::Text(text) => (text.clone().into_bytes(), None),
            Content::Of(file) => match std::fs::read(file) {
                Ok(bytes) => (bytes, file.metadata().ok().map(|one| one.permissions())),
                // If the build needs it, cargo says so.
                Err(_) => {
                    let _ = std::fs::remove_file(&path);
                    continue;
                }
            },
        };
        let write = || {
            let _ = if path.is_dir() {
                std::fs::remove_dir_all(&path)
            } else {
                std::fs::remove_file(&path)
            };
            std::fs::create_dir_all(path.parent().unwrap_or(copy))?;
            std::fs::write(&path, &bytes)?;
            let is_program = permissions.filter(|one| !one.readonly());
            is_program.map_or(Ok(()), |permissions| std::fs::set_permissions(&path, permissions))
        };
        if std::fs::read(&path).ok().as_ref() != Some(&bytes) {
            write().map_err(unwritable(copy))?;
        }
    }
    Ok(())
}

pub(super) fn manifest(path: &Path) -> Result<Table> {
    crate::project::text(path)?
        .parse()
        .map_err(|error| Error::Refused(format!("{}: {error}", path.display())))
}

/// `path` with no `..` in it, as cargo reads it.
pub(super) fn plain(path: &Path) -> PathBuf {
    let mut found = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir { _ = found.pop() } else { found.push(part) }
    }
    found
}

/// Changes each `path` in a manifest by `turn`. Returns whether any did change.
fn turn_paths(table: &mut Table, turn: &dyn Fn(&Path) -> Option<PathBuf>) -> bool {
    let one = |(key, value): (&String, &mut Value)| match value {
        Value::String(path) if key == "path" => {
            turn(Path::new(path)).map(|new| *path = new.display().to_string()).is_some()
        }
        Value::Table(inner) => turn_paths(inner, turn),
        _ => false,
    };
    table.iter_mut().map(one).filter(|&changed| changed).count() > 0
}

/// Makes the paths of a manifest in `folder` fit a copy of `workspace`: those that leave it become absolute.
pub(super) fn anchor(table: &mut Table, folder: &Path, workspace: &Path) -> bool {
    turn_paths(table, &|path| {
        let whole = plain(&folder.join(path));
        let Ok(inside) = whole.strip_prefix(workspace) else { return Some(whole) };
        let up = folder.strip_prefix(workspace).ok()?.iter().map(|_| Path::new(".."));
        path.is_absolute().then(|| up.chain([inside]).collect())
    })
}

/// Turns the manifests of an earlier revision to its own files, and to today's for what is outside the repository.
pub(super) fn adopt(revision: &Revision) -> Result<()> {
    for path in files(&revision.then)
        .into_iter()
        .filter(|path| path.ends_with(MANIFEST) && !path.is_symlink())
    {
        let (Ok(mut table), Some(folder)) = (manifest(&path), path.parent()) else { continue };
        let today = revision.today.join(folder.strip_prefix(&revision.then).unwrap_or(folder));
        let turn = |path: &Path| {
            let whole = plain(&today.join(path));
            if path.is_absolute() {
                revision.copy_of(&whole)
            } else {
                (!whole.starts_with(&revision.today)).then_some(whole)
            }
        };
        if turn_paths(&mut table, &turn) {
            std::fs::write(&path, table.to_string()).map_err(Error::file("write", &path))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_a_copy_a_dependency_is_the_copys_if_it_is_in_the_workspace() {
        let text = "[dependencies]\na.path = '../a'\nb.path = '../../b'\nc.path = '/w/c'";
        let mut table: Table = text.parse().unwrap();
        assert!(anchor(&mut table, Path::new("/w/own"), Path::new("/w")));
        let paths =
            ["a", "b", "c"].map(|name| table["dependencies"][name]["path"].as_str().unwrap());
        assert_eq!(paths, ["../a", "/b", "../c"]);
    }

    #[test]
    fn a_file_is_written_only_when_it_changes_and_is_never_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (own, copy) = (folder.path().join("own"), folder.path().join("copy"));
        std::fs::write(&own, vec![b'x'; 1 + MOST_BYTES as usize]).unwrap();
        let put = |content| update(&copy, &[("a".into(), content)].into()).unwrap();
        put(Content::Of(own.clone()));
        std::fs::write(copy.join("a"), "new").unwrap();
        assert_eq!(own.metadata().unwrap().len(), 1 + MOST_BYTES);
        let file = std::fs::File::options().write(true).open(copy.join("a")).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
        put(Content::Text("new".into()));
        assert_eq!(copy.join("a").metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
    }

    #[test]
    fn what_is_large_or_linked_is_needed_if_it_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        for name in ["own", "other"] {
            std::fs::create_dir(at(name)).unwrap();
        }
        std::fs::write(at("own/a.rs"), "mod common; mod again;").unwrap();
        std::fs::write(at("other/mod.rs"), "include_bytes!(\"../table.bin\");").unwrap();
        for name in ["own/table.bin", "own/run_7.nc"] {
            std::fs::write(at(name), vec![0; 1 + MOST_BYTES as usize]).unwrap();
        }
        for (to, name) in [("other", "own/common"), ("other", "own/spare"), ("own", "other/again")]
        {
            std::os::unix::fs::symlink(at(to), at(name)).unwrap();
        }
        assert_eq!(needed(&at("own")), ["own/a.rs", "own/common/mod.rs", "own/table.bin"].map(at));
    }
}
