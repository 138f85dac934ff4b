//! Fortran: a routine for Clawpack or for `dambreak.h`, or an ordinary one behind glue.

mod clawpack;
mod compiler;
mod editing;
mod glue;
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
use crate::search::Search;
use crate::toolchain::{Built, DebugInfo, Purpose, Symbols, is_system};
use dambreak_process::host::c::ANCHOR;
use dambreak_process::host::variables::Variables;
use std::path::{Path, PathBuf};

pub(crate) struct Fortran;

impl Language for Fortran {
    fn name(&self) -> &'static str {
        "Fortran"
    }

    fn recognises(&self, path: &Path) -> bool {
        compiler::is_source(path)
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        let mut search = Search::new(request);
        let loaded = load(request, &mut search)?;
        Ok(loaded.noting(search.note()))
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
        let built = sources::build(&mut paths.to_vec(), None, Purpose::Run, request)?;
        Ok(Some((built.library, built.digest)))
    }

    /// Unbuffered, so that the last words before a crash are not lost; a backtrace would bury them.
    fn environment(&self) -> &'static [(&'static str, &'static str)] {
        &[("GFORTRAN_UNBUFFERED_PRECONNECTED", "y"), ("GFORTRAN_ERROR_BACKTRACE", "0")]
    }
}

fn load(request: &Request, search: &mut Search) -> Result<Loaded> {
    let mut paths = [std::slice::from_ref(&request.path), &request.sources].concat();
    let mut build = |purpose| sources::build(&mut paths, Some(&mut *search), purpose, request);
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
    let request = Request { sources: paths.split_off(1), ..request.clone() };
    binding::bind(&File {
        contents: Contents { routines, variables, ..Contents::of(&request) },
        modules,
    })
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

struct File {
    contents: Contents,
    /// Those that glue can use.
    modules: Vec<String>,
}

impl Subject for File {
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
        let request = &self.contents.request;
        let mut paths =
            [&[request.path.clone(), cache::store(glue, "f90")?], &request.sources[..]].concat();
        runnable(&sources::build(&mut paths, None, Purpose::Glue, request)?)
    }
}
