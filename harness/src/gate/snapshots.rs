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

    pub fn snapshot_path(&self, subject: &Subject) -> PathBuf {
        self.snapshots()
            .join(format!("{}.toml", file_stem(subject.name().trim_start_matches("./"))))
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

    /// Points out each snapshot that belongs to none of `subjects`, as after a solver is renamed.
    pub fn remark_orphans(&self, subjects: &[Subject]) {
        for path in
            self.snapshots().read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
        {
            if path.extension().is_some_and(|extension| extension == "toml")
                && subjects.iter().all(|subject| self.snapshot_path(subject) != path)
            {
                self.remark(&format!(
                    "note: {} is not checked, since it belongs to no solver in this run",
                    path.display()
                ));
            }
        }
    }
}
