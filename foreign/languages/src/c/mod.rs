//! C and C++: written against `dambreak.h`, or an ordinary function behind glue.

mod compiler;
mod editing;
mod glue;
mod spelling;

use crate::binding::{self, Reasons, variables};
use crate::error::Result;
use crate::language::spelling::Spelling;
use crate::language::template::Template;
use crate::language::{Contents, Language, Loaded, Runnable, Subject};
use crate::request::Request;
use crate::toolchain::compile::{Built, Purpose, Recipe, is_system};
use crate::toolchain::debug_info::DebugInfo;
use crate::toolchain::hosted;
use crate::toolchain::symbols::Symbols;
use crate::{cache, project};
use compiler::{CONVENTIONS, Dialect, is_header};
use dambreak_process::host::HEADER;
use std::path::Path;

pub(crate) struct C;

impl Language for C {
    fn name(&self) -> &'static str {
        "C, C++"
    }

    fn recognises(&self, path: &Path) -> bool {
        Dialect::of(path).is_some()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        let (path, dialect) = (&request.path, Dialect::of(&request.path).unwrap_or(&Dialect::C));
        if request.settings.call.is_none() && !is_header(path) {
            // Glue that was printed and kept includes the whole of the user's program.
            let is_glue = project::text(path)?.contains(glue::HEADING);
            let built =
                build(dialect, path, if is_glue { Purpose::Glue } else { Purpose::Run }, request)?;
            if let Some(loaded) = as_it_is(&built, request)? {
                return Ok(loaded);
            }
        }
        binding::bind(&File::describe(dialect, request)?)
    }

    fn load_library(&self, request: &Request) -> Result<Option<Loaded>> {
        as_it_is(&Built::ready(&request.path)?, request)
    }
}

fn as_it_is(built: &Built, request: &Request) -> Result<Option<Loaded>> {
    let is_solver = Symbols::read(&built.library)?.has_solve() && request.routine.is_none();
    let load =
        || Ok(hosted::runnable(built, Default::default(), "a C or C++ solver", request)?.into());
    is_solver.then(load).transpose()
}

/// Builds `first` with the request's other sources.
fn build(
    compiler: &'static Dialect,
    first: &Path,
    purpose: Purpose,
    request: &Request,
) -> Result<Built> {
    let (library, digest) = request.beneath.clone().unzip();
    // Hidden symbols would part a common block from the C variable that stands for it.
    let purpose =
        if library.is_some() && purpose == Purpose::Glue { Purpose::Run } else { purpose };
    let sources = [&[first.to_owned()], &request.sources[..], library.as_slice()].concat();
    let provided = vec![("dambreak.h", HEADER)];
    let mut built =
        Recipe { compiler, sources, provided, purpose, request: request.clone() }.build()?;
    if let Some(beneath) = digest {
        built.digest = cache::digest([built.digest, beneath]);
    }
    Ok(built)
}

struct File {
    contents: Contents,
    dialect: &'static Dialect,
}

impl File {
    fn read(dialect: &'static Dialect, request: &Request) -> Result<Self> {
        let built = build(dialect, &request.path, Purpose::Inspect, request)?;
        let DebugInfo { mut routines, mut variables, .. } =
            DebugInfo::read(&built.library, &CONVENTIONS)?;
        routines.retain(|routine| !is_system(&routine.file));
        // Glue can name only the variables of the file that it includes.
        variables.retain(|variable| variable.is_in_first_unit);
        let unseen = if *dialect == Dialect::Cpp {
            "\nThe compiler does not report a template that nothing uses."
        } else {
            ""
        };
        Ok(Self {
            contents: Contents { routines, variables, unseen, ..Contents::of(request) },
            dialect,
        })
    }

    fn describe(dialect: &'static Dialect, request: &Request) -> Result<Self> {
        let is_header = is_header(&request.path);
        let file = match Self::read(dialect, request) {
            // A `.h` file may be in either language.
            Err(error) if *dialect == Dialect::C && is_header => {
                Self::read(&Dialect::Cpp, request).map_err(|_| error)?
            }
            other => other?,
        };
        // A header that only declares its flux has it defined in the file of the same name.
        let names =
            ["c", "cpp", "cc", "cxx"].map(|extension| request.path.with_extension(extension));
        let body = names
            .into_iter()
            .find(|body| body.is_file())
            .filter(|body| is_header && !request.sources.contains(body));
        let has_flux = || {
            file.contents.routines.iter().any(|routine| Reasons::of(routine, dialect).names_sides)
        };
        let Some(body) = body.filter(|_| !has_flux()) else { return Ok(file) };
        let dialect =
            Dialect::of(&body).filter(|_| *file.dialect == Dialect::C).unwrap_or(file.dialect);
        Self::read(
            dialect,
            &Request { sources: [&request.sources[..], &[body]].concat(), ..request.clone() },
        )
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
        glue::glue(template, *self.dialect, path, &variables::by_name(self), self.settings())
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        let (extension, summary) = if *self.dialect == Dialect::C {
            ("c", "a C function")
        } else {
            ("cpp", "a C++ function")
        };
        let built = build(
            self.dialect,
            &cache::store(glue, extension)?,
            Purpose::Glue,
            &self.contents.request,
        )?;
        hosted::runnable(&built, Default::default(), summary, &self.contents.request)
    }
}
