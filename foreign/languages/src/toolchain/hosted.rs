//! Runs a library in the host program, and builds it again to locate a fault.

use super::compile::{Built, Recipe};
use super::debug_info::{DebugInfo, PLAIN};
use super::symbols::Symbols;
use super::traced::Library;
use crate::error::Result;
use crate::language::signature::Variable;
use crate::language::{Costs, Runnable, Sites, Source};
use crate::request::Request;
use crate::syntax::plan::{Editing, Plan};
use dambreak_core::trace::Instrument;
use dambreak_process::Launch;
use dambreak_process::host::variables::Variables;
use dambreak_process::host::{Job, c};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

struct Compiled {
    recipe: Arc<Recipe>,
    job: Job,
    /// The library under each instrument, once that is asked for. Its directions share them.
    traced: Arc<[OnceLock<Result<Library>>; 3]>,
}

/// A solver for each of `jobs`, whose code is `built`.
pub(crate) fn runnables(
    built: &Built,
    jobs: Vec<Job>,
    summary: &'static str,
    request: &Request,
) -> Result<Vec<Runnable>> {
    let traced = Arc::default();
    let runnable = |job: Job| {
        let plain = Runnable::new(request.hosted(&job)?, summary, Some(built.digest.clone()));
        let source = |recipe| Arc::new(Compiled { recipe, job, traced: Arc::clone(&traced) }) as _;
        Ok(Runnable { source: built.recipe.clone().map(source), ..plain })
    };
    jobs.into_iter().map(runnable).collect()
}

/// The solver in a library that has the interface of `dambreak.h`.
pub(crate) fn runnable(
    built: &Built,
    variables: Variables,
    summary: &'static str,
    request: &Request,
) -> Result<Runnable> {
    let call =
        c::Call { library: built.library.clone(), batch: request.settings.batch(), variables };
    Ok(runnables(built, vec![Job::C(call)], summary, request)?.remove(0))
}

impl Compiled {
    fn launch(&self, ordinary: &Launch, library: &Path) -> Result<Launch> {
        let launch = self.recipe.request.hosted(&moved(&self.job, library)?)?;
        Ok(Launch { frame: ordinary.frame, ..launch })
    }
}

impl Source for Compiled {
    fn traced(&self, launch: &Launch, how: Instrument, _: &Path) -> Result<(Launch, Costs, Sites)> {
        let library = self.traced[how as usize].get_or_init(|| Library::build(&self.recipe, how));
        let Library { path, program, .. } = library.as_ref().map_err(Clone::clone)?;
        let (costs, program) =
            (Costs { request: 40.0, event: 0.08, restart: 5e3 }, program.clone());
        Ok((self.launch(launch, path)?, costs, Box::new(move || program.clone())))
    }

    fn editing(&self, path: &Path) -> Option<Box<dyn Editing>> {
        self.recipe.compiler.editing(path, &self.recipe.request.settings.flags)
    }

    fn edited(
        &self,
        launch: &Launch,
        paths: &[PathBuf],
        plan: &mut Plan,
        folder: &Path,
    ) -> Result<(Launch, Costs)> {
        let library = folder.join("solver.so");
        super::edited::library(&self.recipe, paths, plan, &library)?;
        Ok((self.launch(launch, &library)?, Costs { request: 40.0, event: 0.02, restart: 5e3 }))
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
        let name = |one: &Variable| {
            (one.name.clone(), one.block.clone(), one.module.clone(), one.routine.clone())
        };
        for slot in &mut variables.slots {
            let mut same = old.variables.iter().filter(|variable| variable.address == slot.address);
            let moved =
                same.find_map(|old| new.variables.iter().find(|new| name(new) == name(old)));
            slot.address = moved.ok_or("a variable of its own cannot be found again")?.address;
        }
        variables.anchor = Symbols::read(path)?.get(anchor).map_or(0, |symbol| symbol.address);
    }
    path.clone_into(library);
    Ok(job)
}
