//! C and C++: written against `dambreak.h`, or an ordinary function behind glue.

mod compiler;
mod editing;
mod glue;
mod spelling;
mod surroundings;

use crate::binding::{self, Reasons};
use crate::error::{Error, Result};
use crate::language::{Contents, Language, Loaded, Runnable, Spelling, Subject, Template};
use crate::request::Request;
use crate::toolchain::{Built, DebugInfo, Purpose, Recipe, Symbols, is_system};
use crate::{cache, project};
use compiler::{CONVENTIONS, Dialect, is_header};
use dambreak_process::host::HEADER;
use std::path::Path;
use surroundings::Supplied;

pub(crate) struct C;

impl Language for C {
    fn name(&self) -> &'static str {
        "C, C++"
    }

    fn recognises(&self, path: &Path) -> bool {
        Dialect::of(path).is_some()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        let dialect = Dialect::of(&request.path).unwrap_or(&Dialect::C);
        let mut outcome = load(dialect, request);
        if !matches!(outcome, Err(Error::Compile { .. })) {
            return outcome;
        }
        let found = Supplied::new(dialect, request)?;
        let standard =
            is_header(&request.path).then(|| found.with_standard_headers()).transpose()?;
        for supplied in [found].into_iter().chain(standard) {
            let is_other = supplied.request.settings.flags != request.settings.flags;
            if is_other && matches!(outcome, Err(Error::Compile { .. })) {
                outcome = load(supplied.dialect, &supplied.request)
                    .map(|loaded| loaded.noting(supplied.notes));
            }
        }
        outcome
    }

    fn load_library(&self, request: &Request) -> Result<Option<Loaded>> {
        as_it_is(&Built::ready(request)?)
    }
}

fn load(dialect: &'static Dialect, request: &Request) -> Result<Loaded> {
    let path = &request.path;
    if request.settings.call.is_none() && !is_header(path) {
        // Glue that was printed and kept includes the whole of the user's program.
        let is_glue = project::text(path)?.contains(glue::HEADING);
        let purpose = if is_glue { Purpose::Glue } else { Purpose::Run };
        if let Some(loaded) = as_it_is(&build(dialect, path, purpose, request)?)? {
            return Ok(loaded);
        }
    }
    binding::bind(&File::describe(dialect, request)?)
}

fn as_it_is(built: &Built) -> Result<Option<Loaded>> {
    let is_solver = Symbols::read(&built.library)?.has_solve() && built.request.routine.is_none();
    let load = || Ok(built.runnable(Default::default(), "a C or C++ solver")?.into());
    is_solver.then(load).transpose()
}

/// Builds `first` with the request's other sources.
fn build(
    compiler: &'static Dialect,
    first: &Path,
    purpose: Purpose,
    request: &Request,
) -> Result<Built> {
    let ((library, digest), request) = (request.beneath.clone().unzip(), request.clone());
    // Hidden symbols would part a common block from the C variable that stands for it.
    let is_shared = library.is_some() && purpose == Purpose::Glue;
    let purpose = if is_shared { Purpose::Run } else { purpose };
    let sources = [&[first.to_owned()], &request.sources[..], library.as_slice()].concat();
    let provided = vec![("dambreak.h", HEADER)];
    let mut built = Recipe { compiler, sources, provided, purpose, request }.build()?;
    built.digest =
        digest.map(|other| cache::digest([&built.digest, &other])).unwrap_or(built.digest);
    Ok(built)
}

struct File {
    contents: Contents,
    dialect: &'static Dialect,
}

impl File {
    fn read(dialect: &'static Dialect, request: &Request) -> Result<Self> {
        let built = build(dialect, &request.path, Purpose::Inspect, request)?;
        let DebugInfo { routines, variables, .. } = DebugInfo::read(&built.library, &CONVENTIONS)?;
        let mut contents = Contents { routines, variables, ..Contents::of(request) };
        let cache = cache::open()?.0;
        contents.routines.retain(|one| !is_system(&one.file) && !one.file.starts_with(&cache));
        // Glue can name only the variables of the file that it includes.
        contents.variables.retain(|variable| variable.is_in_first_unit);
        if *dialect == Dialect::Cpp {
            contents.unseen = "\nThe compiler does not report a template that nothing uses.";
        }
        Ok(Self { contents, dialect })
    }

    fn describe(dialect: &'static Dialect, request: &Request) -> Result<Self> {
        let first = Self::read(dialect, request);
        if !is_header(&request.path) {
            return first;
        }
        // A `.h` file may be in either language.
        let as_cpp = || (*dialect == Dialect::C).then(|| Self::read(&Dialect::Cpp, request).ok());
        let file = first.or_else(|error| as_cpp().flatten().ok_or(error))?;
        // A header that only declares its flux has it defined in the file of the same name.
        let names = ["c", "cpp", "cc", "cxx"].map(|end| request.path.with_extension(end));
        let has_flux =
            file.contents.routines.iter().any(|one| Reasons::of(one, dialect).names_sides);
        let body = names.into_iter().find(|body| body.is_file() && !has_flux);
        let Some(body) = body.filter(|body| !request.sources.contains(body)) else {
            return Ok(file);
        };
        let dialect = Dialect::of(&body).filter(|_| *file.dialect == Dialect::C);
        let sources = [&request.sources[..], &[body]].concat();
        Self::read(dialect.unwrap_or(file.dialect), &Request { sources, ..request.clone() })
    }
}

impl Subject for File {
    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn spelling(&self) -> &dyn Spelling {
        self.dialect
    }

    fn glue(&self, template: &Template, path: &str) -> Result<String> {
        glue::glue(template, path, self, *self.dialect)
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        let is_c = *self.dialect == Dialect::C;
        let glue = cache::store(glue, if is_c { "c" } else { "cpp" })?;
        let built = build(self.dialect, &glue, Purpose::Glue, &self.contents.request)?;
        built.runnable(Default::default(), if is_c { "a C function" } else { "a C++ function" })
    }
}
