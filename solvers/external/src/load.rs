//! From a path or a command to running solvers.

use crate::cache::digest_files;
use crate::compile::{self, Language};
use crate::host::Job;
use crate::solver::Launch;
use crate::{External, Settings, fortran};
use dambreak_core::Tracer;
use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

const PYTHON_HOST: &str = include_str!("../support/host.py");

/// Where a foreign solver's code is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Code {
    /// Fortran, C or C++ source, a shared library, or a program that speaks the protocol.
    File(PathBuf),
    /// A function in a Python file; `None` to take the one called `flux`, or the only one that fits.
    PythonFile(PathBuf, Option<String>),
    /// A function in an importable Python module.
    PythonModule(String, String),
    /// A program that speaks the protocol, with its arguments.
    Command(Vec<String>),
}

impl Code {
    /// The file that holds the code, if one is named.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::PythonFile(path, _) => Some(path),
            Self::PythonModule(..) | Self::Command(_) => None,
        }
    }

    /// Reads `rp1.f90`, `flux.py:function` or `module:function`, with a relative path starting at
    /// `directory`. `None` if `text` looks like none of those.
    pub fn parse(text: &str, directory: &Path) -> Option<Self> {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.')
        };
        let path = directory.join(text);
        match text.rsplit_once(':').filter(|(_, function)| is_name(function) && !path.exists()) {
            Some((file, function)) if file.ends_with(".py") => {
                Some(Self::PythonFile(directory.join(file), Some(function.to_owned())))
            }
            Some((module, function)) if is_name(module) => {
                Some(Self::PythonModule(module.to_owned(), function.to_owned()))
            }
            _ if text.ends_with(".py") => Some(Self::PythonFile(path, None)),
            _ => (text.contains(['/', '.']) || path.is_file()).then_some(Self::File(path)),
        }
    }
}

/// Compiles the solver if need be, and starts it.
///
/// There is one solver, except that an `rpn2` routine gives `name` for its x direction and
/// `name@y` for its y direction.
///
/// # Errors
/// A missing file, compiler or symbol, a compile error, or a solver that does not start.
pub fn load(name: &str, code: &Code, settings: &Settings) -> Result<Vec<External>, String> {
    let compiles =
        !settings.sources.is_empty() || !settings.flags.is_empty() || settings.cparam.is_some();
    if compiles && !matches!(code, Code::File(_)) {
        return Err("`sources`, `flags` and `cparam` are for compiled solvers only".to_owned());
    }
    let launches = match code {
        Code::File(path) => file(&existing(path)?, settings)?,
        Code::PythonFile(path, function) => {
            let path = existing(path)?;
            let digest = digest_files(std::slice::from_ref(&path))?;
            vec![Launch {
                digest: Some(digest),
                ..python(Some(&path), None, function.as_deref(), settings)
            }]
        }
        Code::PythonModule(module, function) => {
            vec![python(None, Some(module), Some(function), settings)]
        }
        Code::Command(words) => {
            let directory =
                (!settings.directory.as_os_str().is_empty()).then(|| settings.directory.clone());
            let mut command: Vec<OsString> = words.iter().map(OsString::from).collect();
            // Whether a relative program is sought before or after the change of folder varies by system.
            if let Some(program) = words.first().filter(|program| program.contains('/')) {
                command[0] = existing(&settings.directory.join(program))?.into();
            }
            let named = words.iter().map(|word| settings.directory.join(word));
            let digest =
                digest_files(&named.filter(|path| path.is_file()).collect::<Vec<_>>()).ok();
            vec![Launch {
                command,
                directory,
                summary: "a program that speaks the protocol",
                digest,
            }]
        }
    };
    let names = [name.to_owned(), format!("{name}@y")];
    names
        .into_iter()
        .zip(launches)
        .map(|(name, launch)| External::start(name, launch, settings))
        .collect()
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

fn file(path: &Path, settings: &Settings) -> Result<Vec<Launch>, String> {
    let sources: Vec<PathBuf> =
        settings.sources.iter().map(|source| existing(source)).collect::<Result<_, _>>()?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (library, digest, routine) = match Language::of(path) {
        Some(Language::Fortran) => {
            let (library, digest, routine) = fortran::build(path, &sources, settings)?;
            (library, digest, Some(routine))
        }
        Some(language) => {
            let sources = [&[path.to_owned()], sources.as_slice()].concat();
            let (library, digest) =
                compile::library(language, &sources, &[("dambreak.h", crate::C_HEADER)], settings)?;
            (library, digest, None)
        }
        None if name.ends_with(".so") || name.contains(".so.") || name.ends_with(".dylib") => {
            (path.to_owned(), digest_files(&[path.to_owned()])?, None)
        }
        None if path
            .metadata()
            .is_ok_and(|metadata| metadata.permissions().mode() & 0o111 != 0) =>
        {
            let (summary, digest) =
                ("a program that speaks the protocol", Some(digest_files(&[path.to_owned()])?));
            return Ok(vec![Launch {
                command: vec![path.into()],
                directory: None,
                summary,
                digest,
            }]);
        }
        None => {
            return Err("this is not Fortran, C, C++ or Python source, a shared library, or an executable program; a script needs `chmod +x`".to_owned());
        }
    };

    let symbols = crate::symbols::Symbols::read(&library)?;
    let (jobs, summary) = if routine.is_none() && symbols.has("dambreak_solve") {
        (vec![Job::C { library }], "a C or C++ solver")
    } else if routine.is_some() || Language::of(path).is_none() {
        let calls = fortran::calls(&library, &symbols, routine.as_ref(), settings)?;
        (calls.into_iter().map(Job::Clawpack).collect(), "a Clawpack routine")
    } else {
        return Err(
            "it defines no `dambreak_solve`; `dambreak header` prints the interface".to_owned()
        );
    };
    if settings.host.is_empty() {
        return Err("a compiled solver needs a host program".to_owned());
    }
    let launch = |job: Job| {
        let job = serde_json::to_string(&job).map_err(|error| error.to_string())?;
        let command = settings.host.iter().cloned().chain([job.into()]).collect();
        Ok(Launch { command, directory: None, summary, digest: Some(digest.clone()) })
    };
    jobs.into_iter().map(launch).collect()
}

fn python(
    path: Option<&Path>,
    module: Option<&str>,
    function: Option<&str>,
    settings: &Settings,
) -> Launch {
    let on_path = |name: &&str| {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join(name).is_file())
    };
    let interpreter = std::env::var_os("PYTHON").unwrap_or_else(|| {
        ["python3", "python"].into_iter().find(on_path).unwrap_or("python3").into()
    });
    let job = serde_json::json!({
        "path": path.map(Path::to_string_lossy),
        "module": module,
        "function": function,
        "directory": settings.directory.to_string_lossy(),
        "tracer": settings.tracer.map(|tracer| tracer != Tracer::None),
        "concentration": settings.tracer == Some(Tracer::Concentration),
        "bed": settings.bed,
        "f_waves": settings.f_waves,
        "equations": settings.equations,
        "aux": settings.aux,
        "dry_tolerance": settings.dry_tolerance.unwrap_or(0.0),
        "parameters": settings.parameters,
    });
    let command = vec![interpreter, "-c".into(), PYTHON_HOST.into(), job.to_string().into()];
    Launch { command, directory: None, summary: "a Python function", digest: None }
}
