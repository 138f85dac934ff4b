//! Rust: an ordinary function or method in any file, or a type that implements `Solver`.
//!
//! The file's library or program is built again, in a copy of its workspace, as a program that speaks the protocol.

mod copy;
mod file;
mod glue;
mod modules;
mod object;
mod package;
mod program;
mod solvers;
mod spelling;
mod types;

use crate::binding::{self, Reasons};
use crate::error::{Error, Result, refuse};
use crate::language::{Language, Loaded, Subject, quoted};
use crate::project;
use crate::request::Request;
use file::File;
use modules::Crate;
use package::{Kind, MANIFEST, Target};
use solvers::{Implementation, implementations};
use std::path::Path;

pub(crate) struct Rust;

impl Language for Rust {
    fn name(&self) -> &'static str {
        "Rust"
    }

    fn recognises(&self, path: &Path) -> bool {
        project::extension(path) == "rs"
            || path.ends_with(MANIFEST)
            || path.join(MANIFEST).is_file()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        if !request.settings.sources.is_empty() || request.settings.cparam.is_some() {
            return refuse!(
                "`sources` and `cparam` are not for Rust, whose files and dependencies cargo finds"
            );
        }
        request.settings.revision.iter().try_for_each(copy::adopt)?;
        let path = request.path.canonicalize().map_err(Error::file("read", &request.path))?;
        if path.is_dir() || path.ends_with(MANIFEST) {
            return folder(
                if path.is_dir() { &path } else { path.parent().unwrap_or(&path) },
                request,
            );
        }
        let text = project::text(&path)?;
        let Some(subject) = glue::subject_of(&text) else {
            return file(&Request { path, ..request.clone() });
        };
        let path = path.with_file_name("").join(subject);
        let path = path.canonicalize().map_err(Error::file("read", &path))?;
        let request = Request { path, ..request.clone() };
        let mut runnable = File::new(crate_of(&request)?, &request).build(&text)?;
        runnable.digest = runnable.digest.map(|code| crate::cache::digest([code, text]));
        Ok(runnable.into())
    }
}

/// The library or program that the file of `request` is a module of. A file that is in none stands alone.
fn crate_of(request: &Request) -> Result<Crate> {
    let path = &request.path;
    let manifest = path.ancestors().map(|folder| folder.join(MANIFEST)).find(|one| one.is_file());
    let is_in_source =
        manifest.as_ref().is_some_and(|one| path.starts_with(one.with_file_name("src")));
    let targets = match manifest.as_ref().map(|one| package::targets(one, request)) {
        Some(Err(error)) if is_in_source => return Err(error),
        found => found.and_then(Result::ok).unwrap_or_default(),
    };
    let mut own = targets.into_iter().filter(|target| target.manifest == manifest).map(Crate::read);
    let found = own.find(|all| all.own_modules().any(|module| module.file == *path));
    let all = found.unwrap_or_else(|| Crate::read(Target::lone(path)));
    all.faults.get(path).or(all.faults.get(&all.target.root)).cloned().map_or(Ok(all), Err)
}

/// The one of `found` that is meant, if any is.
fn chosen<'a>(
    mut found: Vec<Implementation<'a>>,
    request: &Request,
) -> Result<Option<Implementation<'a>>> {
    let is_named =
        |one: &Implementation| request.routine.as_ref().is_none_or(|name| *name == one.name);
    found.retain(|one| request.settings.call.is_none() && is_named(one));
    if found.iter().any(|one| !one.is_for_tests()) {
        found.retain(|one| !one.is_for_tests());
    }
    let [first, _, ..] = &found[..] else { return Ok(found.pop()) };
    let names: String = found
        .iter()
        .map(|one| format!("\n  {} in {}", one.name, shown(&one.module.file, request)))
        .collect();
    let path = quoted(&format!("{}:{}", shown(&first.module.file, request), first.name));
    refuse!(
        "it has several solvers:{names}\nName one after a colon, on the command line or in dambreak.toml:\n\n  path = {path}"
    )
}

/// `file` as the user would name it.
fn shown(file: &Path, request: &Request) -> String {
    let here = Path::new(".").join(&request.settings.directory).canonicalize().unwrap_or_default();
    file.strip_prefix(here).unwrap_or(file).display().to_string()
}

fn file(request: &Request) -> Result<Loaded> {
    let all = crate_of(request)?;
    let mut own = implementations(&all);
    own.retain(|one| one.module.file == request.path);
    match chosen(own, request)? {
        Some(solver) => Ok(solver.load(request, false)?.0),
        None => binding::bind(&File::new(all, request)),
    }
}

/// The solver called `name` in the program of that time. If that did not call `main_with` itself, a type's.
fn of_program(
    targets: Vec<Target>,
    program: &str,
    name: &str,
    request: &Request,
) -> Result<Loaded> {
    let crates: Vec<Crate> = targets.into_iter().map(Crate::read).collect();
    for all in
        crates.iter().filter(|all| all.target.kind != Kind::Library && all.target.name == program)
    {
        if let Some(loaded) = solvers::of_program(all, name, request)? {
            return Ok(loaded);
        }
    }
    for solver in crates.iter().flat_map(implementations).filter(|one| !one.is_for_tests()) {
        let (loaded, own) = solver.load(request, true)?;
        if own == name {
            return Ok(loaded);
        }
    }
    Ok(Loaded { directions: Vec::new(), glue: None })
}

/// The `Solver` of the packages in `folder`, or else their one routine that has two sides.
fn folder(folder: &Path, request: &Request) -> Result<Loaded> {
    let mut targets = package::targets(&folder.join(MANIFEST), request)?;
    if let (Some(program), Some(name)) = (&request.settings.program, &request.routine) {
        return of_program(targets, program, name, request);
    }
    targets.retain(|target| target.manifest.as_ref().is_some_and(|one| one.starts_with(folder)));
    let crates: Vec<Crate> = targets.into_iter().map(Crate::read).collect();
    for kind in [Kind::Library, Kind::Program, Kind::Development] {
        let found = crates.iter().filter(|all| all.target.kind == kind).flat_map(implementations);
        if let Some(solver) = chosen(found.collect(), request)? {
            return Ok(solver.load(request, false)?.0);
        }
    }
    let own = || crates.iter().filter(|all| all.target.kind != Kind::Development);
    let mut routines: Vec<_> =
        own().flat_map(|all| file::functions(all, None)).map(|(_, routine)| routine).collect();
    let calls = spelling::Calls(Box::new(|_, _, _| Default::default()));
    routines.retain(|one| match &request.routine {
        Some(name) => one.is_named(name, false),
        None => Reasons::of(one, &calls).names_sides,
    });
    let mut files: Vec<&Path> = routines.iter().map(|routine| &*routine.file).collect();
    files.sort();
    files.dedup();
    // A stated call that names no routine is made from the top of the crate.
    let top = own().next().filter(|_| request.settings.call.is_some() && request.routine.is_none());
    match (top.map(|all| &*all.target.root), &files[..]) {
        (Some(path), _) | (_, &[path]) => {
            file(&Request { path: path.to_owned(), ..request.clone() })
        }
        (_, []) => match crates.iter().flat_map(|all| all.faults.values()).next() {
            Some(fault) => Err(fault.clone()),
            None => refuse!(
                "nothing in it implements dambreak's `Solver` or takes a left and a right state: name a file, as in src/solver.rs:flux"
            ),
        },
        _ => {
            let line = |one: &crate::language::Routine| {
                format!("\n  {}:{}", shown(&one.file, request), one.name)
            };
            refuse!(
                "nothing in it implements dambreak's `Solver`, so name one of these:{}",
                String::from_iter(routines.iter().map(line))
            )
        }
    }
}
