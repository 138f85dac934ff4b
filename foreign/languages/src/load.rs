//! The list of languages, and the way from a path or a command to a solver that can be started.

use crate::cache::digest_files;
use crate::database;
use crate::error::{Error, Result, refuse};
use crate::language::{Found, Language, Loaded, Runnable};
use crate::project::{self, existing};
use crate::request::Request;
use crate::settings::Settings;
use crate::toolchain::is_library;
use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// The one place outside its folder that names a language.
const LANGUAGES: &[&dyn Language] = &[
    &crate::fortran::Fortran,
    &crate::c::C,
    &crate::python::Python,
    &crate::matlab::Matlab,
    &crate::rust::Rust,
];

const PROGRAM: &str = "a program that speaks the protocol";

/// Where a solver's code is. A `language` is the name of one in the list.
pub enum Place {
    /// With no language, its path tells.
    File {
        path: PathBuf,
        routine: Option<String>,
        language: Option<&'static str>,
    },
    Module {
        name: String,
        routine: String,
        language: &'static str,
    },
    Command(Vec<String>),
}

pub(crate) fn language_of(path: &Path) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.recognises(path))
}

pub fn is_source(path: &Path) -> bool {
    language_of(path).is_some()
}

/// All the languages, in words.
fn names() -> String {
    let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name()).collect();
    format!("{} or {}", names[..names.len() - 1].join(", "), names[names.len() - 1])
}

/// Compiles the solver if need be, and finds out how to call it.
pub fn load(place: &Place, settings: &Settings, wants_glue: bool) -> Result<Loaded> {
    let environment = LANGUAGES.iter().flat_map(|language| language.environment());
    let environment = environment.map(|&(name, value)| (name, value.into())).collect();
    let mut request =
        Request { wants_glue, settings: settings.clone(), environment, ..Request::default() };
    let named = |name: &str| LANGUAGES.iter().copied().find(|language| language.name() == name);
    let loaded = match place {
        Place::File { path, routine, language } => {
            request.shown =
                path.strip_prefix(&settings.directory).unwrap_or(path).display().to_string();
            // A folder stands for a project, in the language that knows it as one.
            let project = language_of(path).filter(|_| path.is_dir());
            (request.path, request.routine) =
                (project.map_or_else(|| existing(path), |_| Ok(path.clone()))?, routine.clone());
            match language.and_then(named).or(project) {
                Some(language) => language.load(&request)?,
                None => file(request)?,
            }
        }
        Place::Module { name, routine, language } => {
            (request.shown, request.routine) = (name.clone(), Some(routine.clone()));
            named(language).ok_or("its language is not one that is read")?.load(&request)?
        }
        Place::Command(words) => command(words, &request)?,
    };
    if loaded.glue.is_none() && (settings.call.is_some() || settings.setup.is_some()) {
        return refuse!("`call` and `setup` are for an ordinary routine in {} source", names());
    }
    Ok(loaded)
}

fn command(words: &[String], request: &Request) -> Result<Loaded> {
    request.require_no_compiler()?;
    let directory = &request.settings.directory;
    let mut launch = request.launch(words.iter().map(OsString::from).collect());
    launch.directory = (!directory.as_os_str().is_empty()).then(|| directory.clone());
    // Whether a relative program is sought before or after the change of folder varies by system.
    if let Some(program) = words.first().filter(|program| program.contains('/')) {
        launch.command[0] = existing(&directory.join(program))?.into();
    }
    let named = words.iter().map(|word| directory.join(word));
    let digest = digest_files(&named.filter(|path| path.is_file()).collect::<Vec<_>>()).ok();
    Ok(Runnable::new(launch, PROGRAM, digest).into())
}

/// Moves the sources that a language other than `own` has to build into a library of their own.
fn build_beneath(own: &dyn Language, request: &mut Request) -> Result<()> {
    for other in LANGUAGES.iter().filter(|other| other.name() != own.name()) {
        let (theirs, rest): (Vec<_>, _) =
            request.sources.iter().cloned().partition(|path| other.recognises(path));
        if !theirs.is_empty()
            && let Some(library) = other.build_library(&theirs, request)?
        {
            (request.beneath, request.sources) = (Some(library), rest);
        }
    }
    Ok(())
}

/// Loads a file with the flags of its project's own build, if those are on record and serve.
fn as_recorded(language: &dyn Language, request: &Request) -> Result<Loaded> {
    let Some(found) = database::recorded(request) else { return language.load(request) };
    let settings = Settings { flags: found.flags.clone(), ..request.settings.clone() };
    match language.load(&Request { settings, ..request.clone() }) {
        Err(error @ Error::Compile { .. }) if !found.flags.is_empty() => {
            let notes = vec!["it does not compile with the flags in compile_commands.json, and is built without them".to_owned()];
            Ok(language
                .load(request)
                .map_err(|_| error)?
                .having(Found { notes, ..Found::default() }))
        }
        outcome => {
            let loaded = outcome?;
            let sources = loaded.directions.first().map_or(&[][..], |x| &x.found.sources);
            database::require_same_macros(sources, &found.flags, request)?;
            Ok(loaded.having(found))
        }
    }
}

fn file(mut request: Request) -> Result<Loaded> {
    request.sources =
        request.settings.sources.iter().map(|path| existing(path)).collect::<Result<_>>()?;
    let (path, bytes) = (request.path.clone(), project::read(&request.path)?);
    let is_executable = path.metadata().is_ok_and(|file| file.permissions().mode() & 0o111 != 0);
    let is_script = bytes.starts_with(b"#!") && !bytes.starts_with(b"#![");
    if let Some(language) = language_of(&path).filter(|_| !(is_executable && is_script)) {
        build_beneath(language, &mut request)?;
        as_recorded(language, &request)
    } else if is_library(&path) {
        let found =
            LANGUAGES.iter().find_map(|language| language.load_library(&request).transpose());
        found.ok_or("this library holds no solver")?
    } else if !(is_script || (is_executable && bytes.contains(&0))) {
        refuse!(
            "this is not {} source, a shared library or an executable program. Code in any other language is checked through a small program that speaks the protocol: see docs/protocol.md",
            names()
        )
    } else if let Some(name) = &request.routine {
        refuse!("this is a program, which is run whole: leave out `:{name}`")
    } else if is_executable {
        let digest = Some(crate::cache::digest([bytes]));
        Ok(Runnable::new(request.launch(vec![path.into()]), PROGRAM, digest).into())
    } else {
        refuse!("this script cannot be run: it needs `chmod +x`")
    }
}
