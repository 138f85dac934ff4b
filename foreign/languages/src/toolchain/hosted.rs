//! Fortran, C and C++ source: built, read through its debug information, and launched.

use crate::Settings;
use crate::fortran::{self, variables};
use crate::language::Subject;
use crate::language::template::Dialect;
use crate::solver::Launch;
use crate::toolchain::cache;
use crate::toolchain::compile::{self, Built, Language, Purpose};
use crate::toolchain::debug_info::DebugInfo;
use crate::toolchain::symbols::Symbols;
use dambreak_process::host::variables::Variables;
use dambreak_process::host::{Job, c};
use std::path::{Path, PathBuf};

pub(crate) fn is_header(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.to_string_lossy().to_lowercase().starts_with('h'))
}

/// Builds `sources`, the first of which is in `language`.
pub(crate) fn build(
    language: Language,
    sources: &[PathBuf],
    purpose: Purpose,
    settings: &Settings,
) -> Result<Built, String> {
    if language == Language::Fortran {
        return fortran::build(sources, purpose, settings);
    }
    let (in_fortran, in_c): (Vec<PathBuf>, Vec<PathBuf>) =
        sources.iter().cloned().partition(|source| Language::of(source) == Some(Language::Fortran));
    // As a library of their own, Fortran sources bring their runtime with them.
    let beneath = (!in_fortran.is_empty())
        .then(|| fortran::build(&in_fortran, Purpose::Run, settings))
        .transpose()?;
    let sources: Vec<PathBuf> =
        in_c.into_iter().chain(beneath.iter().map(|built| built.library.clone())).collect();
    // Hidden symbols would part a common block from the C variable that stands for it.
    let purpose =
        if beneath.is_some() && purpose == Purpose::Glue { Purpose::Run } else { purpose };
    let mut built = compile::library(
        language,
        &sources,
        &[("dambreak.h", dambreak_process::host::C_HEADER)],
        purpose,
        settings,
    )?;
    if let Some(beneath) = beneath {
        built.digest = cache::digest([built.digest, beneath.digest].map(String::into_bytes));
    }
    Ok(built)
}

/// Launches a library that has the interface of `dambreak.h`. Only in Fortran are its variables set.
pub(crate) fn launch_library(
    built: Built,
    language: Language,
    summary: &'static str,
    settings: &Settings,
) -> Result<Launch, String> {
    let mut variables = Variables::default();
    if language == Language::Fortran {
        variables.slots =
            variables::for_plain(&DebugInfo::read(&built.library)?.variables, settings)?.slots;
        variables.anchor =
            Symbols::read(&built.library)?.get(c::ANCHOR).map_or(0, |symbol| symbol.address);
    }
    let job =
        Job::C(c::Call { library: built.library.clone(), batch: settings.batch(), variables });
    Launch::of_built(&built, job, summary, settings)
}

pub(crate) fn launch_glue(
    subject: &Subject,
    glue: &str,
    settings: &Settings,
) -> Result<Launch, String> {
    let (language, extension, summary) = match subject.dialect {
        Dialect::Fortran => (Language::Fortran, "f90", "a Fortran routine"),
        Dialect::Cpp => (Language::Cpp, "cpp", "a C++ function"),
        _ => (Language::C, "c", "a C function"),
    };
    // Glue in C includes the user's file.
    let own = (language == Language::Fortran).then(|| subject.path.clone());
    let sources: Vec<PathBuf> = own
        .into_iter()
        .chain([cache::store(glue, extension)?])
        .chain(subject.sources.iter().cloned())
        .collect();
    launch_library(build(language, &sources, Purpose::Glue, settings)?, language, summary, settings)
}

/// Asks the compiler what `path` holds.
pub(crate) fn inspect(
    language: Language,
    path: &Path,
    shown: &str,
    sources: &[PathBuf],
    settings: &Settings,
) -> Result<Subject, String> {
    let read = |language: Language, sources: &[PathBuf]| {
        let sources = [&[path.to_owned()], sources].concat();
        Ok::<_, String>((
            language,
            DebugInfo::read(&build(language, &sources, Purpose::Inspect, settings)?.library)?,
        ))
    };
    let mut sources = sources.to_vec();
    let (mut language, mut info) = match read(language, &sources) {
        // A `.h` file may be in either language.
        Err(error) if language == Language::C && is_header(path) => {
            read(Language::Cpp, &sources).map_err(|_| error)?
        }
        other => other?,
    };
    // A header that only declares its flux has it defined in the file of the same name.
    let twin = ["c", "cpp", "cc", "cxx"]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|twin| twin.is_file());
    let is_complete =
        info.routines.iter().any(|routine| crate::binding::is_sided(routine, Dialect::C));
    if let Some(twin) =
        twin.filter(|twin| is_header(path) && !is_complete && !sources.contains(twin))
    {
        let twins_language =
            Language::of(&twin).filter(|_| language == Language::C).unwrap_or(language);
        sources.push(twin);
        (language, info) = read(twins_language, &sources)?;
    }
    let dialect = match language {
        Language::Fortran => Dialect::Fortran,
        Language::C => Dialect::C,
        Language::Cpp => Dialect::Cpp,
    };
    let mut subject = Subject { sources, ..Subject::new(dialect, path.to_owned(), shown) };
    subject.routines =
        info.routines.into_iter().filter(|routine| !compile::is_system(&routine.file)).collect();
    // C's glue can name only the variables of the file that it includes.
    subject.variables = info
        .variables
        .into_iter()
        .filter(|variable| dialect == Dialect::Fortran || variable.is_in_first_unit)
        .collect();
    subject.modules = info
        .modules
        .into_iter()
        .filter(|module| !module.contains('.') && fortran::stand_in(module).is_none())
        .collect();
    Ok(subject)
}
