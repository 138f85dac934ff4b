//! A solver as it was at a git revision, with every file that stood beside it.

use crate::Error;
use crate::checkout::{Checkout, is_held};
use crate::context::{Context, Loaded};
use crate::git;
use dambreak_external::{Code, Revision, Settings, is_source};
use dambreak_harness::gate::config::{Config, Entry};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

/// What stands between a solver and a revision, as in `mine@git:main`.
pub(crate) const MARK: &str = "@git:";

impl Context {
    fn checkout(&self, revision: &str, near: &Path) -> Result<Arc<Checkout>, Error> {
        let top = git::top(&Path::new(".").join(near))
            .map_err(|cause| format!("there is no revision `{revision}`: {cause}"))?;
        let mut made = self.checkouts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = made.iter().find(|made| made.revision == revision && made.top == top) {
            return Ok(Arc::clone(known));
        }
        let checkout = Arc::new(Checkout::new(top, revision)?);
        made.push(Arc::clone(&checkout));
        Ok(checkout)
    }

    /// A solver that is compiled into this program, from the program of that time.
    fn compiled_at(
        &self,
        name: &str,
        entry: &Entry,
        revision: &str,
    ) -> Result<Option<Vec<Loaded>>, Error> {
        let own = entry.builtin.as_deref().unwrap_or(name);
        if self.added.iter().all(|added| added != own) {
            return Err(format!(
                "`{name}` is built into dambreak, and so has no revision of yours: there is nothing to compare"
            )
            .into());
        }
        // `cargo run` says where the crate is, even from another folder.
        let here = Path::new(".").join(&self.project.directory).canonicalize()?;
        let told = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let folder = here.ancestors().chain(told.as_deref()).find(|folder| is_source(folder));
        let folder = folder
            .ok_or_else(|| format!("the crate of `{name}` is not here: run from its folder"))?;
        let checkout = self.checkout(revision, folder)?;
        let Some(then) = checkout.place_of(folder).filter(|then| is_source(then)) else {
            return Ok(None);
        };
        let mut settings = Settings::default();
        settings.program =
            std::env::current_exe()?.file_stem().map(|name| name.display().to_string());
        settings.revision =
            Some(Revision { today: checkout.top.clone(), then: checkout.copy.clone() });
        let code = Code::Routine(then, own.to_owned());
        let found = self.launch(&format!("{name}{MARK}{revision}"), entry, &code, &settings)?;
        Ok(Some(found).filter(|found| !found.is_empty()))
    }

    /// The solvers that `argument` stood for at `revision`; `None` if its code was not in git then.
    pub(crate) fn resolve_at(
        &self,
        argument: &str,
        revision: &str,
    ) -> Result<Option<Vec<Loaded>>, Error> {
        let configured = self.entry(argument);
        let folder = if configured.is_some() { &self.project.directory } else { Path::new("") };
        let checkout = self.checkout(revision, folder)?;
        let Some(directory) = checkout.place_of(folder) else { return Ok(None) };
        // The configuration of that time knows where the code was, and how it was called.
        let stored = checkout.place_of(&self.project.config_path);
        let then = stored.filter(|path| configured.is_some() && path.is_file());
        let then = then
            .map(|path| Config::read(&path, &self.project.program.catalogue))
            .transpose()?
            .unwrap_or_default();
        let today = configured
            .map_or_else(|| self.unconfigured(argument), |(_, entry)| Ok(entry.clone()))?;
        if !today.is_foreign() {
            return self.compiled_at(
                configured.map_or(argument, |(name, _)| name),
                &today,
                revision,
            );
        }
        let same = then
            .solvers()
            .into_iter()
            .find(|(other, _)| Some(*other) == configured.map(|(name, _)| name));
        let entry = checkout.adopt(same.map_or(&today, |(_, entry)| entry));
        let places = [
            Some(entry.clone()),
            checkout.before_moving(&today, folder).filter(|_| same.is_none()),
        ];
        let Some(entry) =
            places.into_iter().flatten().find(|entry| is_held(entry, &directory, &checkout))
        else {
            // Only a solver that is new may go without being compared.
            let is_inside = |submodule: &&PathBuf| {
                let words = entry.path.iter().chain(entry.command.iter().flatten());
                words.map(|word| directory.join(word)).any(|path| path.starts_with(submodule))
            };
            return match checkout.exported.missing.iter().find(is_inside) {
                Some(submodule) => Err(format!(
                    "at `{revision}`, {argument} was in the submodule {}, whose commit of that time is not here: fetch it",
                    submodule.strip_prefix(&checkout.copy).unwrap_or(submodule).display()
                ).into()),
                None => Ok(None),
            };
        };
        let at = Revision { today: checkout.top.clone(), then: checkout.copy.clone() };
        self.start(&format!("{argument}{MARK}{revision}"), &entry, &directory, Some(at)).map(Some)
    }
}
