//! From a path or a command to running solvers.

use crate::binding::sample::{self, GRAVITY};
use crate::binding::{self, Refusal, bind};
use crate::code::is_library;
use crate::language::Subject;
use crate::language::signature::Routine;
use crate::language::template::Dialect;
use crate::solver::Launch;
use crate::toolchain::cache::{self, digest_files};
use crate::toolchain::compile::{Built, Language, Purpose};
use crate::toolchain::debug_info::DebugInfo;
use crate::toolchain::hosted as compiled;
use crate::toolchain::symbols::Symbols;
use crate::{Code, External, Settings, fortran::clawpack};
use crate::{matlab as octave, python};
use dambreak_core::{Answer, Failure, Problem};
use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

const PROGRAM: &str = "a program that speaks the protocol";

/// A launch for each direction, and the glue behind them if there is any.
#[derive(Default)]
struct Prepared {
    launches: Vec<Launch>,
    glue: Option<String>,
}

impl From<Launch> for Prepared {
    fn from(launch: Launch) -> Self {
        Self { launches: vec![launch], glue: None }
    }
}

/// Compiles the solver if need be, finds out how to call it, and starts it.
///
/// There is one solver, except that a Clawpack routine for two dimensions, one that takes the edge's normal, or one with a twin across y, gives `name` for
/// its x direction and `name@y` for its y direction.
///
/// # Errors
/// A missing file, compiler or symbol, a compile error, a routine that cannot be told how to call, or a
/// solver that does not start.
pub fn load(name: &str, code: &Code, settings: &Settings) -> Result<Vec<External>, String> {
    let directions = [(name.to_owned(), None), (format!("{name}@y"), Some(name.to_owned()))];
    let start = |((name, x_direction), launch)| {
        let mut solver = External::start(name, launch, settings)?;
        solver.x_direction = x_direction;
        Ok(solver)
    };
    directions.into_iter().zip(prepare(code, settings, false)?.launches).map(start).collect()
}

/// The glue through which an ordinary routine is called, as source that is a solver itself.
///
/// # Errors
/// As for [`load`], and if the code needs no glue.
pub fn wrap(code: &Code, settings: &Settings) -> Result<String, String> {
    prepare(code, settings, true)?
        .glue
        .ok_or_else(|| "dambreak calls this as it is, with no glue".to_owned())
}

fn prepare(code: &Code, settings: &Settings, wants_glue: bool) -> Result<Prepared, String> {
    let compiles =
        !settings.sources.is_empty() || !settings.flags.is_empty() || settings.cparam.is_some();
    if compiles && !matches!(code, Code::File(_) | Code::Routine(..)) {
        return Err("`sources`, `flags` and `cparam` are for compiled solvers only".to_owned());
    }
    let shown = |path: &Path| {
        path.strip_prefix(&settings.directory).unwrap_or(path).to_string_lossy().into_owned()
    };
    let prepared = match code {
        Code::File(path) => file(&existing(path)?, &shown(path), None, settings)?,
        Code::Routine(path, name) => file(&existing(path)?, &shown(path), Some(name), settings)?,
        Code::PythonFile(path, name) => {
            function(Some(&existing(path)?), &shown(path), name.as_deref(), settings, wants_glue)?
        }
        Code::PythonModule(module, name) => {
            function(None, module, Some(name), settings, wants_glue)?
        }
        Code::Command(words) => command(words, settings)?.into(),
    };
    if prepared.glue.is_none() && (settings.call.is_some() || settings.setup.is_some()) {
        return Err("`call` and `setup` are for an ordinary routine in Fortran, C, C++, Python or MATLAB source".to_owned());
    }
    Ok(prepared)
}

fn existing(path: &Path) -> Result<PathBuf, String> {
    let found =
        path.metadata().and_then(|metadata| Ok((metadata.is_file(), std::path::absolute(path)?)));
    match found {
        Ok((true, absolute)) => Ok(absolute),
        Ok(_) => Err(format!("{} is not a file", path.display())),
        Err(error) => Err(format!("cannot read {}: {error}", path.display())),
    }
}

fn command(words: &[String], settings: &Settings) -> Result<Launch, String> {
    let directory =
        (!settings.directory.as_os_str().is_empty()).then(|| settings.directory.clone());
    let mut command: Vec<OsString> = words.iter().map(OsString::from).collect();
    // Whether a relative program is sought before or after the change of folder varies by system.
    if let Some(program) = words.first().filter(|program| program.contains('/')) {
        command[0] = existing(&settings.directory.join(program))?.into();
    }
    let named = words.iter().map(|word| settings.directory.join(word));
    let digest = digest_files(&named.filter(|path| path.is_file()).collect::<Vec<_>>()).ok();
    Ok(Launch { command, directory, summary: PROGRAM, digest, ..Launch::default() })
}

fn bound(subject: &Subject, name: Option<&str>, settings: &Settings) -> Result<Prepared, Refusal> {
    let (template, launches) = bind(subject, name, settings)?;
    Ok(Prepared { launches, glue: Some(subject.glue(&template, true, settings)?) })
}

fn file(
    path: &Path,
    shown: &str,
    name: Option<&str>,
    settings: &Settings,
) -> Result<Prepared, String> {
    let sources: Vec<PathBuf> =
        settings.sources.iter().map(|source| existing(source)).collect::<Result<_, _>>()?;
    let (file_name, bytes) =
        (path.file_name().unwrap_or_default().to_string_lossy(), cache::read(path)?);
    let (text, digest) = (|| String::from_utf8_lossy(&bytes), || cache::digest([bytes.clone()]));
    let is_executable =
        path.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o111 != 0);
    if let Some(language) = Language::of(path) {
        if settings.call.is_none() && !compiled::is_header(path) {
            // Glue that was printed and kept includes the whole of the user's program.
            let is_glue = text().contains("void dambreak_solve_many(size_t db_count");
            let built = compiled::build(
                language,
                &[&[path.to_owned()], &sources[..]].concat(),
                if is_glue { Purpose::Glue } else { Purpose::Run },
                settings,
            )?;
            if let Some(prepared) = library(built, Some((language, path)), name, settings)? {
                return Ok(prepared);
            }
        }
        Ok(bound(&compiled::inspect(language, path, shown, &sources, settings)?, name, settings)?)
    } else if is_library(path) {
        let found = library(
            Built { library: path.to_owned(), digest: digest(), recipe: None },
            None,
            name,
            settings,
        )?;
        Ok(found.unwrap_or_default())
    } else if file_name.ends_with(".m") && !(is_executable && bytes.starts_with(b"#!")) {
        crate::project::record(path, settings)?;
        let text = text();
        if text.contains("dambreak: hello") {
            return Ok(Launch { digest: Some(digest()), ..octave::launch_script(path) }.into());
        }
        Ok(bound(&octave::inspect(path, shown, &text), name, settings)?)
    } else if !(bytes.starts_with(b"#!") || (is_executable && bytes.contains(&0))) {
        Err("this is not Fortran, C, C++, Python or MATLAB source, a shared library or an executable program. Code in any other language is checked through a small program that speaks the protocol: see docs/protocol.md, or for a Rust crate docs/rust.md".to_owned())
    } else if let Some(name) = name {
        Err(format!("this is a program, which is run whole: leave out `:{name}`"))
    } else if is_executable {
        Ok(Launch {
            command: vec![path.into()],
            summary: PROGRAM,
            digest: Some(digest()),
            ..Launch::default()
        }
        .into())
    } else {
        Err("this script cannot be run: it needs `chmod +x`".to_owned())
    }
}

/// A library with the interface of `dambreak.h` or of Clawpack. `None` if its `source` needs glue.
fn library(
    built: Built,
    source: Option<(Language, &Path)>,
    name: Option<&str>,
    settings: &Settings,
) -> Result<Option<Prepared>, String> {
    let (symbols, language) =
        (Symbols::read(&built.library)?, source.map(|(language, _)| language));
    let has_clawpack = language == Some(Language::Fortran) && clawpack::has_symbol(&symbols);
    if symbols.has_solve() && name.is_none() && !has_clawpack {
        let summary = if language == Some(Language::Fortran) {
            "a Fortran routine"
        } else {
            "a C or C++ solver"
        };
        return Ok(Some(
            compiled::launch_library(built, language.unwrap_or(Language::C), summary, settings)?
                .into(),
        ));
    }
    if language.is_some_and(|language| language != Language::Fortran) {
        return Ok(None);
    }
    let info = DebugInfo::read(&built.library)?;
    let is_own = |routine: &&Routine| {
        routine.is_fortran
            && source.is_none_or(|(_, path)| routine.file.file_name() == path.file_name())
    };
    let own = || info.routines.iter().filter(is_own);
    let is_wanted = |routine: &&Routine| {
        clawpack::is_meant(routine) && name.is_none_or(|name| routine.is_named(name, true))
    };
    // A transverse solver comes last, and Clawpack's own names first; then comes the file's order.
    let routine = own().filter(is_wanted).min_by_key(|routine| {
        (clawpack::is_transverse(routine), !clawpack::NAMES.contains(&routine.name.as_str()))
    });
    if routine.is_none() && source.is_some() && !(has_clawpack && name.is_none()) {
        return match own().find(|routine| {
            routine.name.starts_with("rpt") && name.is_none_or(|name| routine.is_named(name, true))
        }) {
            Some(routine) => Err(format!(
                "`{}` does not have the 16 arguments of Clawpack 5's rpt2, the one transverse solver that dambreak checks",
                routine.name
            )),
            None => Ok(None),
        };
    }
    let routine = routine
        .or_else(|| info.routines.iter().find(|routine| routine.is_fortran && is_wanted(routine)));
    // With the least debug information, a routine has a name and nothing else.
    let routine = routine.filter(|routine| source.is_some() || !routine.arguments.is_empty());
    let mut launches = clawpack::launches(&built, &symbols, &info, routine, settings)?;
    let note = binding::unchecked(own(), |other| Some(other) == routine, Dialect::Fortran);
    launches.iter_mut().for_each(|launch| launch.notes.extend(note.clone()));
    Ok(Some(Prepared { launches, glue: None }))
}

/// A Python function: in a form that the host knows if it behaves as one, and otherwise behind glue.
fn function(
    path: Option<&Path>,
    shown: &str,
    name: Option<&str>,
    settings: &Settings,
    wants_glue: bool,
) -> Result<Prepared, String> {
    let (subject, usual) = python::inspect(path, shown, name, settings)?;
    // Helpers with as many arguments do not hide the one function that takes two states.
    let mut sided =
        subject.routines.iter().filter(|routine| binding::is_sided(routine, Dialect::Python));
    let only =
        sided.next().filter(|only| sided.next().is_none() && !only.is_method && usual.is_none());
    let (name, usual) = (
        name.or(only.map(|only| only.name.as_str())),
        usual.or(only.map(|only| only.name.clone())),
    );
    let Some(usual) = usual.filter(|_| settings.call.is_none() && settings.setup.is_none()) else {
        return Ok(bound(&subject, name, settings)?);
    };
    let mut launch = python::launch_function(&subject, name, settings)?;
    let is_glue = usual == "dambreak_solver";
    launch.notes.extend(binding::unchecked(
        &subject.routines,
        |routine| is_glue || routine.name == usual,
        Dialect::Python,
    ));
    let uniform = [Problem::new(sample::LEFT, sample::LEFT, GRAVITY)];
    let mass = launch.ask(&uniform, settings).map(|answers| answers[0].flux_left[0]);
    let is_usual = mass.as_ref().is_ok_and(|&mass| sample::near(mass, sample::LEFT.hu));
    if is_glue || (is_usual && !wants_glue) {
        return Ok(launch.into());
    }
    // If it has a fault, the known form is still the likelier, unless glue turns equal states into their flux.
    let is_better = |prepared: &Prepared| {
        let is_exact =
            |answers: Vec<Answer>| sample::near(answers[0].flux_left[0], sample::LEFT.hu);
        // Glue that passes the same arguments could only put the results in another order.
        let launch = &prepared.launches[0];
        let is_same_call =
            launch.binding.as_ref().is_some_and(|binding| binding.call.contains("($q_l, $q_r, "));
        mass.is_err()
            || wants_glue
            || (!is_same_call && launch.ask(&uniform, settings).is_ok_and(is_exact))
    };
    // The known forms have three to five arguments, and no depth among them.
    let is_ordinary =
        subject.routines.iter().filter(|routine| name.is_none_or(|name| routine.name == name)).any(
            |routine| {
                let required =
                    routine.arguments.iter().filter(|argument| !argument.is_optional).count();
                binding::takes_scalars(routine, Dialect::Python)
                    || (routine.name == usual
                        && (routine.is_method || required > 5 || routine.arguments.len() < 3))
            },
        );
    let wants_objects = mass
        .as_ref()
        .is_err_and(|failure| failure.to_string().contains("'tuple' object has no attribute"));
    // A flux that raises must not give way to a helper that works.
    let is_meant = !matches!(mass, Err(Failure::Setup(_)))
        && subject.routines.iter().any(|routine| {
            routine.name == usual
                && binding::is_candidate(routine, Dialect::Python)
                && !binding::takes_scalars(routine, Dialect::Python)
                && (binding::is_sided(routine, Dialect::Python) || !binding::is_called(routine))
        });
    match bound(&subject, name.or((is_usual || is_meant).then_some(&usual)), settings) {
        Ok(prepared) if is_better(&prepared) => Ok(prepared),
        Err(refusal)
            if mass.is_err()
                && ((is_ordinary && !is_meant) || refusal.has_flux || wants_objects) =>
        {
            Err(refusal.message)
        }
        _ => Ok(launch.into()),
    }
}
