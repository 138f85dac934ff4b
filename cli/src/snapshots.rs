//! Finding a solver's snapshot when it was recorded under another name: by another path, with or without
//! its routine, or before `init` gave it an entry.

use crate::context::{Context, Loaded};
use dambreak_external::Code;
use dambreak_harness::gate::config::Entry;
use dambreak_harness::results::Snapshot;
use std::path::{Path, PathBuf};

/// Where a solver's code is. Solvers with one origin may still differ, by their routine, flags or parameters.
#[derive(PartialEq)]
enum Origin {
    File(PathBuf),
    Named(String),
}

fn origin(name: &str, entry: &Entry, directory: &Path) -> Option<Origin> {
    let Some(path) = &entry.path else {
        return Some(Origin::Named(entry.builtin.as_deref().unwrap_or(name).to_owned()));
    };
    let code = Code::parse(path, directory)?;
    match code.module_paths(directory) {
        Some([_, file]) => Some(file.canonicalize().map_or_else(
            |_| Origin::Named(path.split(':').next().unwrap_or(path).to_owned()),
            Origin::File,
        )),
        None => code.file()?.canonicalize().ok().map(Origin::File),
    }
}

/// The routine that `entry` names, without its namespace.
fn routine_in(entry: &Entry, directory: &Path) -> Option<String> {
    let code = Code::parse(entry.path.as_ref()?, directory)?;
    code.routine()?.rsplit("::").next().map(str::to_lowercase)
}

/// Whether two solvers of one origin give the same answers today, so that what holds one holds the other.
fn is_same(a: &Loaded, b: &Loaded) -> bool {
    let changes =
        || Snapshot::take(&*a.with_support(b.solver.support()).solver)?.changes(&*b.solver);
    changes().is_ok_and(|changes| changes.is_empty())
}

impl Context {
    /// The entry that `name` stands for if it is typed in `directory`, and the folder at which its paths start.
    fn described<'a>(&'a self, name: &str, directory: &'a Path) -> Option<(Entry, &'a Path)> {
        if let Some((_, entry)) =
            self.project.config.solvers().into_iter().find(|(other, _)| *other == name)
        {
            return Some((entry.clone(), &self.project.directory));
        }
        Some((self.unconfigured(name).ok()?, directory))
    }

    fn origin_of(&self, name: &str, directory: &Path) -> Option<Origin> {
        let (entry, directory) = self.described(name, directory)?;
        origin(name, &entry, directory)
    }

    /// Whether the snapshot that was recorded as `recorded` is of `loaded`. `None` if it is of the same file, but
    /// that name no longer leads to a solver, as when the file has gained a second routine.
    fn is_snapshot_of(&self, recorded: &str, loaded: &Loaded) -> Option<bool> {
        // A snapshot has the direction only in its solver's name.
        let (routine, is_y) = recorded.strip_suffix("@y").map_or((recorded, false), |x| (x, true));
        let (own, home) =
            (loaded.solver.x_direction().unwrap_or(loaded.name()), &self.project.directory);
        let is_entry =
            |name: &str| self.project.config.solvers().iter().any(|(other, _)| *other == name);
        let origin = self.origin_of(routine, home);
        if is_y != loaded.solver.x_direction().is_some()
            || (is_entry(routine) && is_entry(own))
            || origin.is_none()
            || origin != self.origin_of(own, Path::new(""))
        {
            return Some(false);
        }
        let named = |name, directory| {
            self.described(name, directory)
                .and_then(|(entry, directory)| routine_in(&entry, directory))
        };
        if named(routine, home).zip(named(own, Path::new(""))).is_some_and(|(a, b)| a != b) {
            return Some(false);
        }
        // A path means the one entry that has it, however that entry has been changed since.
        if self.entry(routine).is_some_and(|(name, _)| name == own) {
            return Some(true);
        }
        let (entry, directory) = self.described(routine, home)?;
        let started = self.start(routine, &entry, directory, None).ok()?;
        Some(started.get(usize::from(is_y)).is_some_and(|other| is_same(other, loaded)))
    }

    /// Gives each of `loaded` its snapshot, and points out those that might have been meant for one. If the run
    /// `is_whole`, every snapshot should have had its solver.
    ///
    /// The error is a snapshot that may be of one of them, and does not match it. All the rest is done even so.
    pub(crate) fn find_snapshots(
        &self,
        loaded: &mut [Loaded],
        is_whole: bool,
    ) -> Result<(), String> {
        let lacks = |one: &Loaded| !self.project.snapshot_path(one).exists();
        let (recorded, mut doubtful) = (self.project.recorded(), Vec::new());
        for one in loaded.iter_mut().filter(|one| lacks(one)) {
            for (path, name) in &recorded {
                let is_its = self.is_snapshot_of(name, one);
                let candidate = one.with_snapshot(path);
                let matches = || {
                    let snapshot = self.project.snapshot(&candidate).ok().flatten();
                    snapshot.is_some_and(|kept| {
                        kept.changes(&*one.solver).is_ok_and(|moved| moved.is_empty())
                    })
                };
                if is_its.unwrap_or_else(matches) {
                    *one = candidate;
                    break;
                }
                doubtful.extend(is_its.is_none().then(|| (path, one.name().to_owned())));
            }
        }
        let is_unchecked =
            |path: &PathBuf| loaded.iter().all(|one| self.project.snapshot_path(one) != *path);
        for (path, name) in &recorded {
            let origin =
                self.origin_of(name.strip_suffix("@y").unwrap_or(name), &self.project.directory);
            let may_be_meant = |one: &Loaded| {
                lacks(one)
                    && (origin.is_none() || origin == self.origin_of(one.name(), Path::new("")))
            };
            if is_unchecked(path) && (is_whole || loaded.iter().any(may_be_meant)) {
                self.project.remark_unchecked(path);
            }
        }
        if let Some(above) =
            self.project.snapshots_above().filter(|_| loaded.iter().any(|one| one.is_own))
        {
            self.project.remark(&format!(
                "note: {} is not used; run from its folder to use it",
                above.display()
            ));
        }
        match doubtful.into_iter().find(|(path, _)| is_unchecked(path)) {
            Some((path, name)) => Err(format!(
                "{} is of the file of {name}, does not say which routine, and does not match this one: if this has changed on purpose or is another routine, record it with `snapshot`",
                path.display()
            )),
            None => Ok(()),
        }
    }
}
