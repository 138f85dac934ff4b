//! What a user has asked to be loaded.

use crate::error::{Result, refuse};
use crate::settings::Settings;
use dambreak_process::Launch;
use dambreak_process::host::Job;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A library of the sources that another language has to build, and their digest.
pub(crate) type Beneath = (PathBuf, String);

#[derive(Clone, Default)]
pub(crate) struct Request {
    /// Absolute, or empty for a module that is imported by name.
    pub(crate) path: PathBuf,
    /// The path as the user gave it, or the module's name.
    pub(crate) shown: String,
    pub(crate) routine: Option<String>,
    /// The other files that are compiled with it.
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) beneath: Option<Beneath>,
    /// The text that is compiled in place of a file's own, by its real path.
    pub(crate) copies: Arc<BTreeMap<PathBuf, String>>,
    /// Whether glue is wanted even where the code could run without.
    pub(crate) wants_glue: bool,
    pub(crate) settings: Settings,
    /// The variables that every process is given.
    pub(crate) environment: Vec<(&'static str, OsString)>,
}

impl Request {
    /// The real `path`, as the user would name it.
    pub(crate) fn shown_as(&self, path: &Path) -> String {
        let here = Path::new(".").join(&self.settings.directory).canonicalize().unwrap_or_default();
        path.strip_prefix(here).unwrap_or(path).display().to_string()
    }

    pub(crate) fn launch(&self, command: Vec<OsString>) -> Launch {
        let (timeout, revision) = (self.settings.timeout, self.settings.revision.clone());
        Launch {
            command,
            timeout,
            revision,
            environment: self.environment.clone(),
            ..Launch::default()
        }
    }

    /// Runs compiled code in the host program.
    pub(crate) fn hosted(&self, job: &Job) -> Result<Launch> {
        match (&self.settings.host[..], serde_json::to_string(job)) {
            ([], _) => refuse!("a compiled solver needs a host program"),
            (host, Ok(job)) => Ok(self.launch([host, &[job.into()]].concat())),
            (_, Err(error)) => refuse!("{error}"),
        }
    }

    pub(crate) fn require_no_compiler(&self) -> Result<()> {
        let Settings { sources, flags, cparam, .. } = &self.settings;
        if !sources.is_empty() || !flags.is_empty() || cparam.is_some() {
            return refuse!("`sources`, `flags` and `cparam` are for compiled solvers only");
        }
        Ok(())
    }
}
