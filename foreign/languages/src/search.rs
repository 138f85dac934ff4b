//! Looks in the user's project for a file that a build lacks.

use crate::error::{Result, refuse};
use crate::request::Request;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// A folder with more entries is hardly one project.
pub(crate) const MOST_ENTRIES: usize = 200_000;

pub(crate) struct Search {
    /// The folder that the command runs in, and then the repository; each with its files, once they are listed.
    tops: Vec<(PathBuf, OnceCell<Result<Vec<PathBuf>>>)>,
    /// That of the routine's file.
    folder: PathBuf,
    found: Vec<PathBuf>,
}

/// How far to look.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// Beside the routine's file.
    Folder,
    Project,
}

/// Whether a tool keeps `folder`, as it does a cache or an environment.
pub(crate) fn is_kept(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let marks = ["CACHEDIR.TAG", "pyvenv.cfg", "conda-meta"];
    name.starts_with('.')
        || name == "node_modules"
        || marks.iter().any(|mark| folder.join(mark).exists())
}

/// The files below `top`, less those in folders that are `passed_over`.
pub(crate) fn files(
    top: &Path,
    most: usize,
    passed_over: impl Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>> {
    let (mut folders, mut files, mut count) = (vec![top.to_owned()], Vec::new(), 0);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.extend((!passed_over(&path)).then_some(path));
            } else {
                files.push(path);
            }
            count += 1;
            if count > most {
                return refuse!(
                    "{} has over {most} files to search: run from the top of the solver's own project, or name its files, with `flags` and `sources` in dambreak.toml",
                    top.display()
                );
            }
        }
    }
    files.sort();
    Ok(files)
}

impl Search {
    pub(crate) fn new(request: &Request) -> Self {
        let (settings, real) =
            (&request.settings, |path: &Path| path.canonicalize().unwrap_or_default());
        let (folder, here) = (
            real(&request.path.with_file_name("")),
            real(&Path::new(".").join(&settings.directory)),
        );
        // The copy of an earlier revision has no `.git`, and must not be given today's files.
        let here = settings.revision.as_ref().and_then(|at| at.copy_of(&here)).unwrap_or(here);
        let repository = match &settings.revision {
            Some(at) => Some(real(&at.then)),
            None => folder.ancestors().find(|one| one.join(".git").exists()).map(Path::to_owned),
        };
        let first = Some(real(&here)).filter(|here| folder.starts_with(here));
        let mut tops = Vec::from_iter(first.into_iter().chain(repository));
        tops.extend(tops.is_empty().then(|| folder.clone()));
        tops.sort_by_key(|top| std::cmp::Reverse(top.components().count()));
        tops.dedup();
        Self {
            tops: tops.into_iter().map(|top| (top, OnceCell::new())).collect(),
            folder,
            found: Vec::new(),
        }
    }

    fn listed(&self, tier: usize) -> Result<&Vec<PathBuf>> {
        let (top, listed) = &self.tops[tier];
        listed.get_or_init(|| files(top, MOST_ENTRIES, is_kept)).as_ref().map_err(Clone::clone)
    }

    /// Those of the nearest project.
    pub(crate) fn files(&self) -> Result<&Vec<PathBuf>> {
        self.listed(0)
    }

    /// The one file that `supplies` what is called `name`. If several do, the user is told to choose with `remedy`.
    pub(crate) fn only(
        &mut self,
        reach: Reach,
        name: &str,
        supplies: impl Fn(&Path) -> bool,
        remedy: impl Fn(&Path) -> String,
    ) -> Result<Option<PathBuf>> {
        let shown = |file: &Path| relative(file, &self.tops[0].0);
        let beside = (reach == Reach::Folder)
            .then(|| files(&self.folder, usize::MAX, |_| true))
            .transpose()?;
        for tier in 0..if beside.is_some() { 1 } else { self.tops.len() } {
            let all = beside.as_ref().map_or_else(|| self.listed(tier), Ok)?;
            let mut found = Vec::from_iter(
                all.iter()
                    .filter(|file| supplies(file))
                    .filter_map(|file| file.canonicalize().ok()),
            );
            // The nearest comes first, and stands for its copies.
            found.sort_by_key(|file| (relative(file, &self.folder).iter().count(), file.clone()));
            found.dedup();
            if found.iter().all(|file| is_same(file, &found[0])) {
                found.truncate(1);
            }
            match &found[..] {
                [] => {}
                [only] => {
                    self.found.push(only.clone());
                    return Ok(found.pop());
                }
                [first, ..] => {
                    let list = String::from_iter(
                        found.iter().take(4).map(|file| format!("\n  {}", shown(file).display())),
                    );
                    let (count, remedy) = (found.len(), remedy(&shown(first)));
                    return refuse!(
                        "it needs `{name}`, which {count} files could supply:{list}\nChoose one in its table in dambreak.toml, as in {remedy}"
                    );
                }
            }
        }
        Ok(None)
    }

    pub(crate) fn found(&self) -> &[PathBuf] {
        &self.found
    }

    /// What the verdict says of the files that were found.
    pub(crate) fn note(&self) -> Option<String> {
        let shown = |file: &PathBuf| relative(file, &self.tops[0].0).display().to_string();
        let all = few(self.found.iter().map(shown).collect());
        (!all.is_empty()).then(|| format!("found in the project: {all}"))
    }
}

/// The first of `names`, and the number of the rest.
pub(crate) fn few(mut names: Vec<String>) -> String {
    let rest = names.split_off(names.len().min(8)).len();
    names.join(", ") + &if rest > 0 { format!(" and {rest} more") } else { String::new() }
}

/// Whether two files must compile alike. Each would include the files beside it.
fn is_same(one: &Path, other: &Path) -> bool {
    let text =
        |file| std::fs::read(file).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let includes =
        |line: &str| line.to_lowercase().contains("include") && line.contains(['"', '\'']);
    text(one).is_some_and(|own| !own.lines().any(includes) && Some(own) == text(other))
}

/// The way to `file` from `folder`.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let shared = file.iter().zip(folder).take_while(|(a, b)| a == b).count();
    folder.iter().skip(shared).map(|_| "..".as_ref()).chain(file.iter().skip(shared)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folder_of_the_command_comes_before_the_repository_and_a_tie_is_refused() {
        let top = tempfile::tempdir().unwrap();
        for name in [
            ".git/x",
            "own/src/flux",
            "own/a/x",
            "own/.old/x",
            "other/x",
            "other/y",
            "other/doc/y",
            "own/a/z",
            "own/b/z",
        ] {
            std::fs::create_dir_all(top.path().join(name).with_file_name("")).unwrap();
            std::fs::write(top.path().join(name), if name.ends_with('y') { "" } else { name })
                .unwrap();
        }
        let mut request = Request { path: top.path().join("own/src/flux"), ..Request::default() };
        request.settings.directory = top.path().join("own");
        let mut search = Search::new(&request);
        let mut find = |name: &str| {
            search.only(
                Reach::Project,
                name,
                |file| file.ends_with(name),
                |file| file.display().to_string(),
            )
        };
        assert_eq!(["x", "y", "w"].map(|name| find(name).unwrap().is_some()), [true, true, false]);
        assert!(find("z").unwrap_err().to_string().contains("2 files could supply:\n  a/z\n  b/z"));
        assert_eq!(search.note().unwrap(), "found in the project: a/x, ../other/y");
        assert!(files(top.path(), 5, is_kept).is_err());
    }
}
