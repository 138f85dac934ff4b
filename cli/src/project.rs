//! The user's folder: its configuration, and the files that dambreak keeps in it.

use crate::revision::Checkout;
use crate::{Error, builtin, files, output};
use dambreak_cases::{Case, Channel, read};
use dambreak_core::Solver;
use dambreak_harness::gate::config::{self, Config};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

pub(crate) struct Project {
    pub(crate) config: Config,
    /// The path given with `--config`.
    pub(crate) named_config: Option<PathBuf>,
    /// Where the configuration's relative paths start.
    pub(crate) directory: PathBuf,
    /// The built-in solvers, and those that a Rust user added.
    pub(crate) listed: Vec<Arc<dyn Solver>>,
    /// The names of those that were added.
    pub(crate) added: Vec<String>,
    /// The built-in transverse solver. It runs only when it is named.
    pub(crate) transverse: Arc<dyn Solver>,
    /// The earlier revisions that solvers have been taken from.
    pub(crate) checkouts: Mutex<Vec<Arc<Checkout>>>,
}

impl Project {
    pub(crate) fn open(
        named_config: Option<PathBuf>,
        added: Vec<Box<dyn Solver>>,
        must_exist: bool,
    ) -> Result<Self, Error> {
        let path = named_config.as_deref().unwrap_or(Path::new(config::FILE_NAME));
        let config = if path.exists() || (named_config.is_some() && must_exist) {
            Config::read(path)?
        } else {
            Config::default()
        };
        files::protect(path);
        let names = added.iter().map(|solver| solver.name().to_owned()).collect();
        let mut listed = builtin::builtin_solvers();
        // A user's solver takes the place of a built-in one of the same name.
        listed.retain(|solver| added.iter().all(|own| own.name() != solver.name()));
        let listed = listed.into_iter().chain(added).map(Arc::from).collect();
        Ok(Self {
            directory: path.parent().unwrap_or(Path::new("")).to_owned(),
            config,
            named_config,
            listed,
            added: names,
            transverse: Arc::new(dambreak_roe::TransverseRoe),
            checkouts: Mutex::default(),
        })
    }

    pub(crate) fn config_path(&self) -> &Path {
        self.named_config.as_deref().unwrap_or(Path::new(config::FILE_NAME))
    }

    /// The configuration of a folder above, if there is none here.
    pub(crate) fn config_above(&self) -> Option<PathBuf> {
        let here = std::env::current_dir().ok().filter(|_| !self.config_path().exists())?;
        here.ancestors().map(|folder| folder.join(config::FILE_NAME)).find(|path| path.is_file())
    }

    pub(crate) fn counterexamples(&self) -> PathBuf {
        self.directory.join(
            self.config.counterexamples.as_deref().unwrap_or(Path::new("dambreak-counterexamples")),
        )
    }

    pub(crate) fn snapshots(&self) -> PathBuf {
        self.directory
            .join(self.config.snapshots.as_deref().unwrap_or(Path::new("dambreak-snapshots")))
    }

    pub(crate) fn snapshot_path(&self, solver: &str) -> PathBuf {
        self.snapshots()
            .join(format!("{}.toml", dambreak_reports::file_stem(solver.trim_start_matches("./"))))
    }

    /// The saved counterexamples, in the order of their files' names.
    pub(crate) fn saved_cases(&self) -> Result<Vec<Case>, Error> {
        let folder = self.counterexamples();
        let entries = match folder.read_dir() {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
            listed => listed
                .and_then(Iterator::collect::<Result<Vec<_>, _>>)
                .map_err(|error| format!("cannot read {}: {error}", folder.display()))?,
        };
        let is_case_file = |path: &PathBuf| {
            path.extension().is_some_and(|extension| extension == "toml" || extension == "csv")
        };
        let mut paths: Vec<PathBuf> =
            entries.iter().map(|entry| entry.path()).filter(is_case_file).collect();
        paths.sort();
        read_cases(&paths)
    }

    pub(crate) fn configured_case_files(&self) -> Vec<PathBuf> {
        self.config.cases.iter().map(|path| self.directory.join(path)).collect()
    }
}

/// The cases of all `paths`. Columns that go unused are pointed out, since one may be misspelt.
pub(crate) fn read_cases(paths: &[PathBuf]) -> Result<Vec<Case>, Error> {
    let (cases, channels) = read_cases_and_channels(paths)?;
    if let Some(channel) = channels.first().filter(|_| cases.is_empty()) {
        return Err(format!("`{}` is a channel, which `converge` runs; there is no Riemann problem among these cases", channel.name).into());
    }
    Ok(cases)
}

pub(crate) fn read_cases_and_channels(
    paths: &[PathBuf],
) -> Result<(Vec<Case>, Vec<Channel>), Error> {
    let (mut cases, mut channels) = (Vec::new(), Vec::new());
    for path in paths {
        files::protect(path);
        let file = read::from_file(path)?;
        if !file.ignored.is_empty() {
            output::remark(&format!(
                "note: {}: these columns are not used: {}",
                path.display(),
                file.ignored[..file.ignored.len().min(20)].join(", ")
            ));
        }
        if file.guessed_encoding {
            output::remark(&format!(
                "note: {} is not Unicode, so it is read as Windows-1252; if its names look wrong, save it as UTF-8",
                path.display()
            ));
        }
        if cases.is_empty() {
            cases = file.cases
        } else {
            cases.extend(file.cases)
        }
        channels.extend(file.channels);
    }
    Ok((cases, channels))
}
