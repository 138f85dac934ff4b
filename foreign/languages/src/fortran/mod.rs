//! Fortran: a routine for Clawpack or for `dambreak.h`, or an ordinary one behind glue.

mod clawpack;
mod compiler;
mod editing;
mod glue;
mod outline;
mod scan;
mod sources;
mod spelling;
mod symbols;

#[cfg(fuzzing)]
pub use scan::scan_arbitrary_source;

use crate::binding::{self, variables};
use crate::cache;
use crate::error::Result;
use crate::language::{Contents, Language, Loaded, Runnable, Spelling, Subject, Template};
use crate::request::{Beneath, Request};
use crate::syntax::Heading;
use crate::toolchain::{Built, DebugInfo, Purpose, Symbols, is_system};
use dambreak_process::host::c::ANCHOR;
use dambreak_process::host::variables::Variables;
use sources::Sources;
use std::cell::RefCell;
use std::path::{Path, PathBuf};

pub(crate) struct Fortran;

impl Language for Fortran {
    fn name(&self) -> &'static str {
        "Fortran"
    }

    fn recognises(&self, path: &Path) -> bool {
        scan::is_source(path)
    }

    fn headings(&self, path: &Path, text: &str) -> Vec<Heading> {
        let all = outline::definitions(text, compiler::form(path, &[]));
        all.into_iter()
            .filter_map(|one| one.heading)
            .filter(|one| one.name != "db_solve_many")
            .collect()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        let paths = [std::slice::from_ref(&request.path), &request.sources].concat();
        let sources = RefCell::new(Sources::new(&paths, request)?);
        let loaded = load(request, &sources);
        sources.into_inner().finish(loaded)
    }

    fn load_library(&self, request: &Request) -> Result<Option<Loaded>> {
        let (built, symbols) = (Built::ready(request)?, Symbols::read(&request.path)?);
        if symbols.has_solve() && request.routine.is_none() {
            return Ok(None);
        }
        clawpack::load(&built, &symbols, &inspect(&built)?)
    }

    /// As a library of their own, they bring their runtime with them.
    fn build_library(&self, paths: &[PathBuf], request: &Request) -> Result<Option<Beneath>> {
        let built = Sources::new(paths, request)?.build(None, Purpose::Run)?;
        Ok(Some((built.library, built.digest)))
    }

    /// Unbuffered, so that the last words before a crash are not lost; a backtrace would bury them.
    fn environment(&self) -> &'static [(&'static str, &'static str)] {
        &[("GFORTRAN_UNBUFFERED_PRECONNECTED", "y"), ("GFORTRAN_ERROR_BACKTRACE", "0")]
    }
}

fn load(request: &Request, sources: &RefCell<Sources>) -> Result<Loaded> {
    let build = |purpose| sources.borrow_mut().build(None, purpose);
    if request.settings.call.is_none() {
        let built = build(Purpose::Run)?;
        let symbols = Symbols::read(&built.library)?;
        if symbols.has_solve() && request.routine.is_none() && !clawpack::has_symbol(&symbols) {
            return Ok(runnable(&built)?.into());
        }
        if let Some(loaded) = clawpack::load(&built, &symbols, &inspect(&built)?)? {
            return Ok(loaded);
        }
    }
    let DebugInfo { mut routines, variables, mut modules } = inspect(&build(Purpose::Inspect)?)?;
    routines.retain(|routine| !is_system(&routine.file));
    modules.retain(|module| !module.contains('.') && sources::stand_in(module).is_none());
    let contents = Contents { routines, variables, ..Contents::of(request) };
    binding::bind(&File { contents, modules, sources })
}

fn inspect(built: &Built) -> Result<DebugInfo> {
    let mut info = DebugInfo::read(&built.library, &compiler::CONVENTIONS)?;
    for variable in &mut info.variables {
        variable.is_provided = variable.module.as_deref().and_then(sources::stand_in).is_some();
    }
    Ok(info)
}

/// The solver in a library that has the interface of `dambreak.h`. Its variables are set by address.
fn runnable(built: &Built) -> Result<Runnable> {
    let slots = variables::assign(&inspect(built)?.variables, true, &built.request.settings)?.slots;
    let anchor = Symbols::read(&built.library)?.get(ANCHOR).map_or(0, |symbol| symbol.address);
    built.runnable(Variables { anchor, slots }, "a Fortran routine")
}

struct File<'a> {
    contents: Contents,
    /// Those that glue can use.
    modules: Vec<String>,
    sources: &'a RefCell<Sources>,
}

impl Subject for File<'_> {
    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn spelling(&self) -> &dyn Spelling {
        &spelling::FreeForm
    }

    fn glue(&self, template: &Template, _: &str) -> Result<String> {
        Ok(glue::glue(template, &self.modules, &self.contents))
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        let glue = cache::store(glue, "f90")?;
        runnable(&self.sources.borrow_mut().build(Some(&glue), Purpose::Glue)?)
    }
}
