//! The start of a solver's table, written so that it works where it is pasted.

use crate::claims::quoted;
use crate::context::Context;
use dambreak_external::Code;
use dambreak_harness::gate::config::{Entry, FORMAT_VERSION};
use std::path::Path;

/// `name` as a key of TOML.
pub(crate) fn key(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    if is_bare { name.to_owned() } else { quoted(name) }
}

impl Context {
    /// The line that must come first, if the configuration is absent or empty. Anywhere else it would be an error.
    pub(crate) fn version_line(&self) -> Option<String> {
        let is_new = self.project.config_path.metadata().ok().is_none_or(|file| file.len() == 0);
        is_new.then(|| format!("format_version = {FORMAT_VERSION}\n"))
    }

    /// `name`, with a number if the configuration has it already.
    pub(crate) fn free_name(&self, name: &str) -> String {
        let taken = self.project.config.solvers();
        let mut names = (1..).map(|k| if k == 1 { name.to_owned() } else { format!("{name}-{k}") });
        names.find(|name| taken.iter().all(|(other, _)| other != name)).unwrap_or_default()
    }

    /// A path from the command line, as the configuration must spell it: its paths start at its own folder.
    pub(crate) fn stored_path(&self, typed: &str) -> String {
        let rebased = || {
            Code::parse(typed, Path::new(""))?.file()?;
            let whole = std::path::absolute(typed).ok()?;
            let folder = std::path::absolute(self.project.directory.join(".")).ok()?;
            Some(whole.strip_prefix(folder).unwrap_or(&whole).to_string_lossy().into_owned())
        };
        rebased().unwrap_or_else(|| typed.to_owned())
    }

    /// Where a `call` for the solver `name` goes, and the lines that it needs above it.
    pub(crate) fn call_heading(&self, name: &str, entry: &Entry) -> String {
        let file = self.project.config_path.display();
        if self.project.config.solvers().iter().any(|(other, _)| *other == name) {
            return format!("{file}, under [solver.{}]:", key(name));
        }
        format!(
            "{file}:\n{}  [solver.{}]\n  path = {}",
            self.version_line().map(|line| format!("  {line}")).unwrap_or_default(),
            self.free_name("mine"),
            quoted(&self.stored_path(entry.path.as_deref().unwrap_or_default()))
        )
    }
}
