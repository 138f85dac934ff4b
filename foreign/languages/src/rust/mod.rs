//! Rust: an ordinary function or method in any file, or a type that implements `Solver`.
//!
//! The file's library or program is built again, in a copy of its workspace, as a program that speaks the protocol.
//!
//! `package` asks cargo what there is, and `modules` reads it. `file` offers its functions to binding, with the help of
//! `types`, `object` and `spelling`; `solvers` serves an `impl Solver`, which needs no binding. `program` adds the `glue`
//! to the `copy`, and builds that.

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
use crate::syntax::{Grammar, Heading, Start, Tokens, rest_of_line};
use file::File;
use modules::Crate;
use package::{Kind, MANIFEST, Target};
use solvers::{Implementation, implementations};
use std::path::Path;
use std::rc::Rc;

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

    fn headings(&self, _: &Path, text: &str) -> Vec<Heading> {
        let tokens =
            Tokens::new(text, text.as_bytes(), Grammar { special: comment, ..Grammar::USUAL });
        let names = (0..tokens.all.len()).filter(|&at| tokens.before(at) == "fn");
        names
            .map(|at| Heading::at(&tokens, at, ""))
            .filter(|one| !one.arguments.is_empty())
            .collect()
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
        let Some(subject) = glue::subject_of(&text) else { return file(request) };
        let (all, request) =
            crate_of(&Request { path: path.with_file_name("").join(subject), ..request.clone() })?;
        let mut runnable = File::new(all, &request).build(&text)?;
        runnable.digest = runnable.digest.map(|code| crate::cache::digest([code, text]));
        Ok(runnable.into())
    }
}

/// Passes over a comment, and takes the quote of a lifetime for no string.
fn comment(code: &[u8], _: usize) -> Option<Start> {
    match code {
        [b'/', b'/', ..] => Some((None, rest_of_line(code))),
        [b'\'', ..] => Some((None, 1)),
        _ => None,
    }
}

/// The library or program that the file of `request` is a module of, and `request` with that file's real path.
fn crate_of(request: &Request) -> Result<(Crate, Request)> {
    let path = request.path.canonicalize().map_err(Error::file("read", &request.path))?;
    let alone = |target| Crate::read(Target { root: path.clone(), ..target });
    let mut found = None;
    // It may be in its package only through a link.
    for from in [path.clone(), copy::plain(&std::path::absolute(&request.path).unwrap_or_default())]
    {
        let Some(folder) = from.ancestors().find(|one| one.join(MANIFEST).is_file()) else {
            continue;
        };
        let is_of_package =
            from.starts_with(folder.join("src")) || project::text(&path)?.contains("feature");
        let mut targets = match package::targets(&folder.join(MANIFEST), request) {
            Err(error) if is_of_package => return Err(error),
            read => read.unwrap_or_default(),
        };
        targets.retain(|target| target.manifest == folder.join(MANIFEST).canonicalize().ok());
        // Where no `mod` is seen to lead to it, it still has the package's features and dependencies.
        let first = targets.first().filter(|_| is_of_package).cloned();
        let mut crates = targets.into_iter().map(Crate::read);
        found = crates.find(|all| all.own_modules().any(|module| module.file == path));
        found = found.or_else(|| Some(alone(Target { kind: Kind::Library, ..first? })));
        if found.is_some() {
            break;
        }
    }
    let all = found.unwrap_or_else(|| alone(Target::lone(&path)));
    match all.faults.get(&path).or(all.faults.get(&all.target.root)) {
        Some(fault) => Err(fault.clone()),
        None => Ok((all, Request { path, ..request.clone() })),
    }
}

/// The one of `found` that is meant, if any is.
fn chosen<'a>(
    mut found: Vec<Implementation<'a>>,
    request: &Request,
) -> Result<Option<Implementation<'a>>> {
    let is_named =
        |one: &Implementation| request.routine.as_ref().is_none_or(|name| *name == one.name);
    found.retain(|one| request.settings.call.is_none() && is_named(one));
    let rank = |one: &Implementation| (!one.is_for_tests(), one.is_on());
    let best = found.iter().map(rank).max();
    found.retain(|one| Some(rank(one)) == best);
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
    let (all, ref request) = crate_of(request)?;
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
    let crates: Vec<Rc<Crate>> = targets.into_iter().map(Crate::read).map(Rc::new).collect();
    for kind in [Kind::Library, Kind::Program, Kind::Development] {
        let found = crates.iter().filter(|all| all.target.kind == kind);
        let found = found.flat_map(|all| implementations(all));
        if let Some(solver) = chosen(found.collect(), request)? {
            return Ok(solver.load(request, false)?.0);
        }
    }
    let own = || crates.iter().filter(|all| all.target.kind != Kind::Development);
    let mut routines = Vec::new();
    for all in own() {
        let calls = spelling::Calls { all: Rc::clone(all), settings: Default::default() };
        let found = file::functions(all, None).into_iter().map(|(_, routine)| routine);
        routines.extend(found.filter(|one| match &request.routine {
            Some(name) => one.is_named(name, false),
            None => Reasons::of(one, &calls).names_sides,
        }));
    }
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
