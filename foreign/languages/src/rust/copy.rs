//! The copy of a workspace that is built, so that nothing is written to the user's own.
//!
//! It stays in the cache with what cargo has built. A file is written only when its content changes, so the
//! times that cargo goes by are true, whichever revision was there before.

use super::package::MANIFEST;
use crate::cache::unwritable;
use crate::error::{Error, Result};
use dambreak_process::Revision;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use toml::{Table, Value};

/// A larger file is data, and is linked to.
const MOST_BYTES: u64 = 1 << 20;

/// What is below `folder`, but for folders that tools keep. A link to a folder is listed and not entered.
pub(super) fn files(folder: &Path) -> Vec<PathBuf> {
    let below = |entry: std::fs::DirEntry| {
        let path = entry.path();
        let is_built = path.ends_with("target") && path.with_file_name(MANIFEST).exists();
        let is_kept = is_built
            || path.ends_with(".git")
            || path.ends_with("node_modules")
            || path.join("CACHEDIR.TAG").exists();
        match entry.file_type() {
            _ if is_kept => Vec::new(),
            Ok(kind) if kind.is_dir() => files(&path),
            Ok(kind) if kind.is_file() || kind.is_symlink() => vec![path],
            _ => Vec::new(),
        }
    };
    folder.read_dir().into_iter().flatten().flatten().flat_map(below).collect()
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
            Content::Text(text) => (Some(text.clone().into_bytes()), None),
            Content::Of(file) => {
                let small =
                    file.metadata().ok().filter(|one| one.is_file() && one.len() <= MOST_BYTES);
                (
                    small.as_ref().and_then(|_| std::fs::read(file).ok()),
                    small.map(|one| one.permissions()),
                )
            }
        };
        let write = || {
            let _ = if path.is_dir() {
                std::fs::remove_dir_all(&path)
            } else {
                std::fs::remove_file(&path)
            };
            std::fs::create_dir_all(path.parent().unwrap_or(copy))?;
            match (&bytes, content) {
                (None, Content::Of(file)) => std::os::unix::fs::symlink(file, &path)?,
                _ => std::fs::write(&path, bytes.as_deref().unwrap_or_default())?,
            }
            let is_program = permissions.filter(|one| bytes.is_some() && !one.readonly());
            is_program.map_or(Ok(()), |permissions| std::fs::set_permissions(&path, permissions))
        };
        if bytes.is_none() || std::fs::read(&path).ok() != bytes {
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
fn plain(path: &Path) -> PathBuf {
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
    fn a_file_is_written_only_when_it_changes_and_never_through_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (own, copy) = (folder.path().join("own"), folder.path().join("copy"));
        std::fs::write(&own, vec![b'x'; 1 + MOST_BYTES as usize]).unwrap();
        let put = |content| update(&copy, &[("a".into(), content)].into()).unwrap();
        put(Content::Of(own.clone()));
        put(Content::Text("new".into()));
        assert_eq!(own.metadata().unwrap().len(), 1 + MOST_BYTES);
        let file = std::fs::File::options().write(true).open(copy.join("a")).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
        put(Content::Text("new".into()));
        assert_eq!(copy.join("a").metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
    }
}
