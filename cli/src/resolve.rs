//! The solvers that names and paths stand for in a project.

use crate::context::{Context, Loaded};
use crate::{Error, builtin, foreign, output, revision};
use dambreak_cases::{read, unknown_name};
use dambreak_core::Solver;
use dambreak_external::{Code, Revision, Settings};
use dambreak_harness::gate::Subject;
use dambreak_harness::gate::config::{Entry, FILE_NAME, Parameter};
use std::path::{Path, PathBuf};
use std::sync::Arc;

impl Context {
    /// Loads `names`; with none, the configured solvers or else all the listed ones.
    pub(crate) fn load(&self, names: &[String]) -> Result<Vec<Loaded>, Error> {
        let configured: Vec<String> =
            self.project.config.solvers().into_iter().map(|(name, _)| name.to_owned()).collect();
        let listed: Vec<String> =
            self.listed.iter().map(|solver| solver.name().to_owned()).collect();
        let mut loaded: Vec<Loaded> = Vec::new();
        for name in [names, &configured, &listed]
            .into_iter()
            .find(|names| !names.is_empty())
            .unwrap_or_default()
        {
            for solver in self.resolve(name)? {
                if loaded.iter().all(|earlier| earlier.name() != solver.name()) {
                    loaded.push(solver);
                }
            }
        }
        Ok(loaded)
    }

    /// [`load`](Self::load), for a command whose exit code is a verdict. With no name it must not fall
    /// back on the built-in solvers in a user's project, where it would pass having checked nothing.
    pub(crate) fn load_for_gate(&self, names: &[String]) -> Result<Vec<Loaded>, Error> {
        let path = &self.project.config_path;
        if names.is_empty()
            && path.exists()
            && self.project.config.solvers().is_empty()
            && self.added.is_empty()
        {
            return Err(format!("{} names no solver: add a [solver.NAME] table, as `dambreak init SOLVER --print` gives, or name the solvers", path.display()).into());
        }
        match self.project.config_above() {
            Some(above) if names.is_empty() => {
                return Err(format!("there is no {FILE_NAME} here, but there is {}: run from its folder, pass --config, or name the solvers", above.display()).into());
            }
            Some(above) => {
                output::remark(&format!(
                    "note: {} is not used; pass --config to use it",
                    above.display()
                ));
            }
            None => {}
        }
        self.load(names)
    }

    /// The same, with the snapshot of each, under whatever name it was recorded.
    pub(crate) fn load_with_snapshots(&self, names: &[String]) -> Result<Vec<Loaded>, Error> {
        let mut loaded = self.load_for_gate(names)?;
        self.find_snapshots(&mut loaded, names.is_empty())?;
        Ok(loaded)
    }

    /// The solvers that one argument stands for: two for an `rpn2` routine, unless `@x` or `@y` picks one.
    pub(crate) fn resolve(&self, argument: &str) -> Result<Vec<Loaded>, Error> {
        for (direction, suffix) in ["@x", "@y"].into_iter().enumerate() {
            if let Some(both) =
                argument.strip_suffix(suffix).filter(|_| self.entry(argument).is_none())
            {
                let chosen = self.resolve(both)?.into_iter().nth(direction);
                return Ok(vec![chosen.ok_or_else(|| format!("{both} has only one direction"))?]);
            }
        }
        if let Some((name, entry)) = self.entry(argument) {
            return self.start(name, entry, &self.project.directory, None);
        }
        if let Some((solver, revision)) = argument.split_once(revision::MARK) {
            let absent = || format!("the code of `{solver}` is not in git at `{revision}`").into();
            return self.resolve_at(solver, revision)?.ok_or_else(absent);
        }
        if let Some((name, ..)) = self.entries_by_path(argument).first() {
            output::remark(&format!(
                "note: {argument} runs without the settings and claims of `{name}`; give that name to use them"
            ));
        }
        let entry = self.unconfigured(argument)?;
        // A file name that starts with a dash would read as an option in a printed command.
        let name =
            if argument.starts_with('-') { format!("./{argument}") } else { argument.to_owned() };
        self.start(&name, &entry, Path::new(""), None)
    }

    /// The configured solvers whose code is in the file that `argument` names, each with whether it is
    /// the very same code.
    pub(crate) fn entries_by_path(&self, argument: &str) -> Vec<(&str, &Entry, bool)> {
        let identity = |text: &str, directory: &Path| {
            let code = Code::parse(text, directory)?;
            let Some(file) = code.file() else { return Some((PathBuf::from(text), None)) };
            let routine = code.routine().filter(|_| !code.names_the_usual());
            Some((file.canonicalize().ok()?, routine.map(str::to_owned)))
        };
        let Some(typed) =
            identity(argument, Path::new("")).filter(|_| self.find_listed(argument).is_err())
        else {
            return Vec::new();
        };
        let entries = self.project.config.solvers().into_iter().filter_map(|(name, entry)| {
            let (file, function) = identity(entry.path.as_ref()?, &self.project.directory)?;
            (file == typed.0).then_some((name, entry, function == typed.1))
        });
        entries.collect()
    }

    /// The configured solver with this name, or the only one with this path.
    pub(crate) fn entry(&self, argument: &str) -> Option<(&str, &Entry)> {
        self.project.config.solvers().into_iter().find(|(name, _)| *name == argument).or_else(
            || {
                let mut same =
                    self.entries_by_path(argument).into_iter().filter(|(_, _, same)| *same);
                same.next().filter(|_| same.next().is_none()).map(|(name, entry, _)| (name, entry))
            },
        )
    }

    /// The entry that an argument amounts to: `roe-floor:epsilon=0.2`, or a path.
    pub(crate) fn unconfigured(&self, argument: &str) -> Result<Entry, Error> {
        let mut entry = Entry::default();
        let (name, setting) = argument.split_once(':').unwrap_or((argument, ""));
        let setting = setting.split_once('=');
        match self.find_listed(if setting.is_some() { name } else { argument }) {
            Ok(_) => {
                entry.builtin = Some(if setting.is_some() { name } else { argument }.to_owned());
                if let Some((parameter, value)) = setting {
                    entry
                        .parameters
                        .insert(parameter.to_owned(), Parameter::Number(read::number(value)?));
                }
            }
            Err(unknown)
                if Code::parse(argument, Path::new("")).is_none()
                    || (setting.is_some() && !Path::new(argument).exists()) =>
            {
                return Err(unknown.into());
            }
            Err(_) => entry.path = Some(argument.to_owned()),
        }
        Ok(entry)
    }

    fn find_listed(&self, name: &str) -> Result<&Arc<dyn Solver>, String> {
        self.listed
            .iter()
            .chain([&self.transverse])
            .find(|solver| solver.name() == name)
            .ok_or_else(|| {
                let configured = self
                    .project
                    .config
                    .solvers()
                    .into_iter()
                    .map(|(name, _)| name)
                    .filter(|&other| other != name);
                unknown_name(
                    "solver",
                    name,
                    configured.chain(self.listed.iter().map(|solver| solver.name())),
                )
            })
    }

    pub(crate) fn start(
        &self,
        name: &str,
        entry: &Entry,
        directory: &Path,
        revision: Option<Revision>,
    ) -> Result<Vec<Loaded>, Error> {
        let located = |cause: String| format!("{name}: {cause}");
        if !entry.is_foreign() {
            return Ok(vec![self.start_listed(name, entry).map_err(located)?]);
        }
        let (code, mut settings) = foreign::locate(entry, directory).map_err(located)?;
        (settings.revision, settings.call_heading) =
            (revision, Some(self.call_heading(name, entry)));
        self.launch(name, entry, &code, &settings)
    }

    pub(crate) fn launch(
        &self,
        name: &str,
        entry: &Entry,
        code: &Code,
        settings: &Settings,
    ) -> Result<Vec<Loaded>, Error> {
        let (known, catalogue) = (self.project.known(), &self.project.program.catalogue);
        let settle = |code| {
            Subject::of_foreign(Arc::new(code), entry, &known).map(|one| one.within(catalogue))
        };
        let loaded = dambreak_external::load(name, code, settings)
            .map_err(|cause| format!("{name}: {cause}"))?;
        Ok(loaded.into_iter().map(settle).collect::<Result<_, _>>()?)
    }

    fn start_listed(&self, name: &str, entry: &Entry) -> Result<Loaded, String> {
        let base = entry.builtin.as_deref().unwrap_or(name);
        let mut inner = Arc::clone(
            self.find_listed(base)
                .map_err(|unknown| format!("{unknown} (a solver of your own needs a `path`)"))?,
        );
        for (parameter, value) in &entry.parameters {
            let value = match *value {
                Parameter::Number(value) => value,
                Parameter::Integer(value) => value as f64,
                _ => return Err(format!("the parameter `{parameter}` must be a number")),
            };
            inner = builtin::with_parameter(base, parameter, value)?.into();
        }
        Ok(Subject::of_rust(name, entry, inner, self.added.iter().any(|added| added == base)))
    }
}
