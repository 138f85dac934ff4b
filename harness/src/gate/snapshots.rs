//! The snapshots that a project keeps.

use super::project::Project;
use super::subject::Subject;
use crate::error::Error;
use crate::results::file_name::file_stem;
use crate::results::snapshot::Snapshot;
use dambreak_cases::read::{MAX_TOML_BYTES, read_text};
use std::path::{Path, PathBuf};

impl Project {
    fn snapshots(&self) -> PathBuf {
        self.directory
            .join(self.config.snapshots.as_deref().unwrap_or(Path::new("dambreak-snapshots")))
    }

    /// The snapshots of a folder above, if there are none here, nor any configuration that would be pointed out.
    pub fn snapshots_above(&self) -> Option<PathBuf> {
        let own = std::path::absolute(self.snapshots()).ok()?;
        let is_bare = !own.exists() && !self.config_path.exists() && self.config_above().is_none();
        let name = own.file_name().filter(|_| is_bare)?;
        own.ancestors().skip(2).map(|folder| folder.join(name)).find(|path| path.is_dir())
    }

    pub(super) fn snapshot_named(&self, name: &str) -> PathBuf {
        self.snapshots().join(format!("{}.toml", file_stem(name.trim_start_matches("./"))))
    }

    /// Where its snapshot is, or would be written.
    pub fn snapshot_path(&self, subject: &Subject) -> PathBuf {
        let own = self.snapshot_named(subject.name());
        subject.other_snapshot.clone().filter(|_| !own.exists()).unwrap_or(own)
    }

    /// `None` if the solver has none.
    pub fn snapshot(&self, subject: &Subject) -> Result<Option<Snapshot>, Error> {
        let path = self.snapshot_path(subject);
        if !path.exists() {
            return Ok(None);
        }
        let snapshot =
            Snapshot::from_toml(&read_text(&path, MAX_TOML_BYTES)?).map_err(|error| {
                format!(
                    "{}\nto record it afresh, delete it and run `dambreak snapshot`",
                    error.in_file(&path)
                )
            })?;
        Ok(Some(snapshot))
    }

    /// Each snapshot's file, in order, with the name of its solver.
    pub fn recorded(&self) -> Vec<(PathBuf, String)> {
        let files =
            self.snapshots().read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let named = |path: PathBuf| {
            let text = read_text(&path, MAX_TOML_BYTES).ok();
            let inside =
                text.and_then(|text| Some(Snapshot::from_toml(&text).ok()?.solver().to_owned()));
            // A file that was renamed with its solver still has the old name inside.
            let name = inside.filter(|name| self.snapshot_named(name) == path);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            (path, name.unwrap_or(stem))
        };
        let is_toml =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension == "toml");
        let mut all: Vec<_> = files.filter(is_toml).map(named).collect();
        all.sort();
        all
    }

    pub fn remark_unchecked(&self, snapshot: &Path) {
        self.remark(&format!(
            "note: {} is not checked, since it belongs to no solver in this run",
            snapshot.display()
        ));
    }
}
