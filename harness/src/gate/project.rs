//! The user's folder: its configuration, and the files that dambreak keeps in it.

use super::config::{Config, Entry, FILE_NAME};
use super::subject::Subject;
use crate::error::Error;
use crate::results::document::Replay;
use crate::run::catalogue::Catalogue;
use dambreak_cases::{Case, Channel, read};
use dambreak_core::Solver;
use std::path::{Path, PathBuf};

/// What the running program brings to a project.
pub struct Program {
    /// The built-in solvers, which the user's are compared with.
    pub known: Vec<Box<dyn Solver>>,
    pub catalogue: Catalogue,
    pub replay: Replay,
    /// Shows a line that is no result, such as a note on an unused column.
    pub remark: fn(&str),
}

pub struct Project {
    pub program: Program,
    pub config: Config,
    /// Where the configuration is, or would be.
    pub config_path: PathBuf,
    /// Whether the user gave that path, so that a printed command must give it too.
    is_named: bool,
    /// Where the configuration's relative paths start.
    pub directory: PathBuf,
}

impl Project {
    /// The project in `folder`, which need have no configuration; or that of the one that is `named`.
    pub fn open(program: Program, folder: &Path, named: Option<&Path>) -> Result<Self, Error> {
        let mut project = Self::empty(program, folder, named);
        // A link that leads nowhere was meant to be read.
        if named.is_some() || project.config_path.symlink_metadata().is_ok() {
            project.config = Config::read(&project.config_path, &project.program.catalogue)?;
        }
        Ok(project)
    }

    /// The same before its configuration is written.
    pub fn empty(program: Program, folder: &Path, named: Option<&Path>) -> Self {
        let config_path = folder.join(named.unwrap_or(Path::new(FILE_NAME)));
        let directory = config_path.parent().unwrap_or(folder).to_owned();
        Self {
            program,
            config: Config::default(),
            config_path,
            is_named: named.is_some(),
            directory,
        }
    }

    pub fn remark(&self, text: &str) {
        (self.program.remark)(text);
    }

    pub fn known(&self) -> Vec<&dyn Solver> {
        self.program.known.iter().map(|solver| &**solver).collect()
    }

    /// The configuration of a folder above, if there is none here.
    pub fn config_above(&self) -> Option<PathBuf> {
        let here = std::path::absolute(&self.config_path).ok().filter(|path| !path.exists())?;
        here.ancestors().skip(2).map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    }

    /// The arguments that select `names` again in a printed command.
    pub fn arguments<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
        let config = self.is_named.then(|| format!("--config={}", self.config_path.display()));
        names.into_iter().map(str::to_owned).chain(config).collect()
    }

    /// A crate's `solver` under each entry that stands for it, as the command would check it; or, with
    /// no such entry, as it is.
    pub fn subjects_for<'a>(
        &self,
        solver: &'a (dyn Solver + 'a),
    ) -> Result<Vec<Subject<'a>>, Error> {
        let (own, path) = (solver.name(), self.config_path.display());
        let (mut subjects, mut unknown) = (Vec::new(), Vec::new());
        for (name, entry) in self.config.solvers() {
            let base =
                Some(entry.builtin.as_deref().unwrap_or(name)).filter(|_| !entry.is_foreign());
            if base == Some(own) {
                if !entry.parameters.is_empty() {
                    return Err(Error(format!("{path}: {own} has no parameters")));
                }
                // `init --name` gives a solver another name than the one that it was recorded under.
                let other_snapshot = Some(self.snapshot_named(own)).filter(|path| path.exists());
                subjects.push(Subject {
                    other_snapshot,
                    ..Subject::of_rust(name, entry, solver, true)
                });
            } else {
                unknown.extend(
                    base.filter(|base| self.known().iter().all(|known| known.name() != *base)),
                );
            }
        }
        // A test cannot know its crate's other solvers, so this may be one of them, or this one misspelt or renamed.
        for other in unknown {
            self.remark(&format!(
                "note: {path} has [solver.{other}], which this test of `{own}` does not check"
            ));
        }
        if subjects.is_empty() {
            subjects.push(Subject::of_rust(own, &Entry::default(), solver, true));
        }
        if subjects.iter().any(|subject| !self.snapshot_path(subject).exists()) {
            let is_configured =
                |name: &str| self.config.solvers().iter().any(|(other, _)| *other == name);
            for (path, _) in
                self.recorded().iter().filter(|(_, name)| name != own && !is_configured(name))
            {
                self.remark_unchecked(path);
            }
        }
        Ok(subjects)
    }

    pub fn counterexamples(&self) -> PathBuf {
        self.directory.join(
            self.config.counterexamples.as_deref().unwrap_or(Path::new("dambreak-counterexamples")),
        )
    }

    /// The saved counterexamples, in the order of their files' names.
    pub(super) fn saved_cases(&self) -> Result<Vec<Case>, Error> {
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
        self.read_cases(&paths)
    }

    /// The cases of all `paths`. Columns that go unused are pointed out, since one may be misspelt.
    pub(super) fn read_cases(&self, paths: &[PathBuf]) -> Result<Vec<Case>, Error> {
        let (cases, channels) = self.read_cases_and_channels(paths)?;
        if let Some(channel) = channels.first().filter(|_| cases.is_empty()) {
            return Err(format!("`{}` is a channel, which `converge` runs; there is no Riemann problem among these cases", channel.name).into());
        }
        Ok(cases)
    }

    pub fn read_cases_and_channels(
        &self,
        paths: &[PathBuf],
    ) -> Result<(Vec<Case>, Vec<Channel>), Error> {
        let (mut cases, mut channels) = (Vec::new(), Vec::new());
        for path in paths {
            let file = read::from_file_among(path, &|name| self.program.catalogue.family(name))?;
            if !file.ignored.is_empty() {
                self.remark(&format!(
                    "note: {}: these columns are not used: {}",
                    path.display(),
                    file.ignored[..file.ignored.len().min(20)].join(", ")
                ));
            }
            if file.guessed_encoding {
                self.remark(&format!(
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
}
