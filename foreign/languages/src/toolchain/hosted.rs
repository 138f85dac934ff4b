//! Runs a library in the host program, and builds it again to locate a fault.

use super::compile::{Built, Recipe};
use super::debug_info::{DebugInfo, PLAIN};
use super::symbols::Symbols;
use super::traced::Library;
use crate::error::Result;
use crate::language::{Costs, Runnable, Sites, Source, Variable};
use crate::syntax::{Editing, Plan};
use dambreak_core::trace::Instrument;
use dambreak_process::Launch;
use dambreak_process::host::variables::Variables;
use dambreak_process::host::{Job, c};
use std::path::Path;
use std::sync::{Arc, OnceLock};

struct Compiled {
    recipe: Arc<Recipe>,
    job: Job,
    /// The library under each instrument, once that is asked for. Its directions share them.
    traced: Arc<[OnceLock<Result<Library>>; 3]>,
}

impl Built {
    /// A solver for each of `jobs`.
    pub(crate) fn runnables(&self, jobs: Vec<Job>, summary: &'static str) -> Result<Vec<Runnable>> {
        let traced = Arc::default();
        let runnable = |job: Job| {
            let plain =
                Runnable::new(self.request.hosted(&job)?, summary, Some(self.digest.clone()));
            let source =
                |recipe| Arc::new(Compiled { recipe, job, traced: Arc::clone(&traced) }) as _;
            Ok(Runnable { source: self.recipe.clone().map(source), ..plain })
        };
        jobs.into_iter().map(runnable).collect()
    }

    /// The solver in a library that has the interface of `dambreak.h`.
    pub(crate) fn runnable(&self, variables: Variables, summary: &'static str) -> Result<Runnable> {
        let (library, batch) = (self.library.clone(), self.request.settings.batch());
        Ok(self.runnables(vec![Job::C(c::Call { library, batch, variables })], summary)?.remove(0))
    }
}

impl Source for Compiled {
    fn trace(&self, launch: &mut Launch, how: Instrument, _: &Path) -> Result<(Costs, Sites)> {
        let library = self.traced[how as usize].get_or_init(|| Library::build(&self.recipe, how));
        let library = library.as_ref().map_err(Clone::clone)?;
        launch.command = self.recipe.request.hosted(&moved(&self.job, &library.path)?)?.command;
        let program = library.program.clone();
        Ok((Costs { request: 40.0, event: 0.08, restart: 5e3 }, Box::new(move || program.clone())))
    }

    fn bad_index(&self, printed: &str) -> Option<String> {
        printed.lines().find_map(self.recipe.compiler.options().bad_index).map(str::to_owned)
    }

    fn editing(&self, path: &Path) -> Option<Box<dyn Editing>> {
        self.recipe.compiler.editing(path, &self.recipe.request.settings.flags)
    }

    fn compiled_text(&self, path: &Path) -> Option<&str> {
        self.recipe.request.copies.get(path).map(String::as_str)
    }

    fn edit(&self, launch: &mut Launch, plan: &mut Plan, folder: &Path) -> Result<Costs> {
        let library = folder.join("solver.so");
        super::edited::library(&self.recipe, plan, &library)?;
        launch.command = self.recipe.request.hosted(&moved(&self.job, &library)?)?.command;
        Ok(Costs { request: 40.0, event: 0.02, restart: 5e3 })
    }
}

/// `job`, turned to the library at `path`, in which the variables lie elsewhere.
fn moved(job: &Job, path: &Path) -> Result<Job> {
    let mut job = job.clone();
    let (library, variables, anchor) = match &mut job {
        Job::C(call) => (&mut call.library, &mut call.variables, c::ANCHOR),
        Job::Clawpack(call) => (&mut call.library, &mut call.variables, call.symbol.as_str()),
    };
    if !variables.slots.is_empty() {
        let (old, new) = (DebugInfo::read(library, &PLAIN)?, DebugInfo::read(path, &PLAIN)?);
        let name =
            |v: &Variable| (v.name.clone(), [&v.block, &v.module, &v.routine].map(Clone::clone));
        let again = |old: &Variable| new.variables.iter().find(|new| name(new) == name(old));
        for slot in &mut variables.slots {
            let moved =
                old.variables.iter().filter(|old| old.address == slot.address).find_map(again);
            slot.address = moved.ok_or("a variable of its own cannot be found again")?.address;
        }
        variables.anchor = Symbols::read(path)?.get(anchor).map_or(0, |symbol| symbol.address);
    }
    path.clone_into(library);
    Ok(job)
}
