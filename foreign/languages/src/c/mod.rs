//! C and C++: written against `dambreak.h`, or an ordinary function behind glue.

mod compiler;
mod editing;
mod glue;
mod outline;
mod spelling;
mod surroundings;
mod symbols;
mod templates;

use crate::binding::{self, Reasons};
use crate::error::{Error, Result};
use crate::language::{Contents, Language, Loaded, Runnable, Spelling, Subject, Template};
use crate::request::Request;
use crate::syntax::Heading;
use crate::toolchain::{Built, DebugInfo, Purpose, Recipe, Symbols, is_system};
use crate::{cache, project};
use compiler::{CONVENTIONS, Dialect, is_header};
use dambreak_process::host::HEADER;
use std::cell::RefCell;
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

    fn headings(&self, _: &Path, text: &str) -> Vec<Heading> {
        outline::Outline::of(text).definitions.into_iter().filter_map(|one| one.heading).collect()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        let dialect = Dialect::of(&request.path).unwrap_or(&Dialect::C);
        let supplied = RefCell::new(Supplied::new(dialect, request));
        let mut loaded = match load(&supplied) {
            Err(Error::Compile { .. }) if supplied.borrow_mut().mend()? => load(&supplied),
            outcome => outcome,
        };
        let lacks_flux = matches!(loaded, Err(Error::Unbound { has_flux: false, .. }));
        if lacks_flux && request.settings.call.is_none() && supplied.borrow_mut().use_templates()? {
            loaded = load(&supplied);
        }
        supplied.into_inner().finish(loaded)
    }

    fn load_library(&self, request: &Request) -> Result<Option<Loaded>> {
        as_it_is(&Built::ready(request)?)
    }
}

fn load(supplied: &RefCell<Supplied>) -> Result<Loaded> {
    let (dialect, request) = (supplied.borrow().dialect, supplied.borrow().request.clone());
    let path = &request.path;
    if request.settings.call.is_none() && !is_header(path) {
        // Glue that was printed and kept includes the whole of the user's program.
        let is_glue = project::text(path)?.contains(glue::HEADING);
        let purpose = if is_glue { Purpose::Glue } else { Purpose::Run };
        if as_it_is(&build(dialect, path, purpose, &request)?)?.is_some() {
            let built = complete(path, purpose, &mut supplied.borrow_mut())?;
            return Ok(as_it_is(&built)?.ok_or("its solver was left out of the build")?);
        }
    }
    let (contents, dialect) = describe(dialect, &supplied.borrow().first, &request)?;
    supplied.borrow_mut().dialect = dialect;
    supplied.borrow_mut().request = contents.request.clone();
    binding::bind(&File { contents, dialect, supplied })
}

/// Builds `first` with every source that it needs.
fn complete(first: &Path, purpose: Purpose, supplied: &mut Supplied) -> Result<Built> {
    loop {
        let built = build(supplied.dialect, first, purpose, &supplied.request)?;
        if !supplied.complete(&built)? {
            return Ok(built);
        }
    }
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

/// What a file holds, and the dialect in which it compiled.
type Described = (Contents, &'static Dialect);

fn read(dialect: &'static Dialect, first: &Path, request: &Request) -> Result<Described> {
    let built = build(dialect, first, Purpose::Inspect, request)?;
    let DebugInfo { routines, variables, .. } = DebugInfo::read(&built.library, &CONVENTIONS)?;
    let mut contents = Contents { routines, variables, ..Contents::of(request) };
    let cache = cache::open()?.0;
    contents.routines.retain(|one| !is_system(&one.file) && !one.file.starts_with(&cache));
    // Of a template that is made for both, the finer is meant.
    let names = Vec::from_iter(contents.routines.iter().map(|one| one.name.clone()));
    contents.routines.retain(|one| {
        !one.name.contains("<float>") || !names.contains(&one.name.replace("<float>", "<double>"))
    });
    // Glue can name only the variables of the file that it includes.
    contents.variables.retain(|variable| variable.is_in_first_unit);
    if *dialect == Dialect::Cpp {
        contents.unseen = "\nA template is seen only if it is used, or takes just one type.";
    }
    Ok((contents, dialect))
}

fn describe(dialect: &'static Dialect, first: &Path, request: &Request) -> Result<Described> {
    let own = read(dialect, first, request);
    if !is_header(&request.path) {
        return own;
    }
    // A `.h` file may be in either language.
    let as_cpp = || (*dialect == Dialect::C).then(|| read(&Dialect::Cpp, first, request).ok());
    let (contents, dialect) = own.or_else(|error| as_cpp().flatten().ok_or(error))?;
    // A header that only declares its flux has it defined in the file of the same name.
    let names = ["c", "cpp", "cc", "cxx"].map(|end| request.path.with_extension(end));
    let has_flux = contents.routines.iter().any(|one| Reasons::of(one, dialect).names_sides);
    let body = names.into_iter().find(|body| body.is_file() && !has_flux);
    let Some(body) = body.filter(|body| !request.sources.contains(body)) else {
        return Ok((contents, dialect));
    };
    let dialect = Dialect::of(&body).filter(|_| *dialect == Dialect::C).unwrap_or(dialect);
    let sources = [&request.sources[..], &[body]].concat();
    read(dialect, first, &Request { sources, ..request.clone() })
}

struct File<'a> {
    contents: Contents,
    dialect: &'static Dialect,
    supplied: &'a RefCell<Supplied>,
}

impl Subject for File<'_> {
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
        let built = complete(&glue, Purpose::Glue, &mut self.supplied.borrow_mut())?;
        built.runnable(Default::default(), if is_c { "a C function" } else { "a C++ function" })
    }
}
