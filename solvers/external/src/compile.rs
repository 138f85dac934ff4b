//! Compiles sources into a shared library, cached by their content.

use crate::Settings;
use regex_lite::Regex;
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

const QUOTED_LINES: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Fortran,
    C,
    Cpp,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "c" => Some(Self::C),
            "C" | "cc" | "cpp" | "cxx" | "c++" => Some(Self::Cpp),
            other => ["f", "for", "ftn", "f90", "f95", "f03", "f08"]
                .contains(&other.to_lowercase().as_str())
                .then_some(Self::Fortran),
        }
    }

    /// The variable that names the compiler, and its default.
    fn compiler(self) -> (&'static str, &'static str) {
        match self {
            Self::Fortran => ("FC", "gfortran"),
            Self::C => ("CC", "cc"),
            Self::Cpp => ("CXX", "c++"),
        }
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, String> {
    std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn digest(parts: impl IntoIterator<Item = Vec<u8>>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update(part.len().to_le_bytes());
        hash.update(part);
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn digest_files(paths: &[PathBuf]) -> Result<String, String> {
    Ok(digest(paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?))
}

/// `sources`, then every file that they include from beside them or from `folders`.
fn with_includes(sources: &[PathBuf], folders: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let include = Regex::new(r#"(?im)^[ \t]*#?[ \t]*include[ \t]*["'<]([^"'>\n]+)"#)
        .map_err(|error| error.to_string())?;
    let (mut files, mut next) = (sources.to_vec(), 0);
    while let Some(file) = files.get(next).cloned() {
        let beside = [&file].into_iter().chain(sources).filter_map(|file| file.parent());
        let places: Vec<&Path> = beside.chain(folders.iter().map(PathBuf::as_path)).collect();
        for found in include.captures_iter(&String::from_utf8_lossy(&read(&file)?)) {
            for included in
                places.iter().filter_map(|place| place.join(&found[1]).canonicalize().ok())
            {
                if included.is_file() && !files.contains(&included) {
                    files.push(included);
                }
            }
        }
        next += 1;
    }
    Ok(files)
}

/// The first cache folder that can be written to.
fn cache() -> Result<(PathBuf, tempfile::TempDir), String> {
    let variable =
        |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user = rustix::process::getuid();
    let shared = std::env::temp_dir().join(format!("dambreak-{}", user.as_raw()));
    let usual = [variable("XDG_CACHE_HOME"), variable("HOME").map(|home| home.join(".cache"))]
        .map(|base| Some(base?.join("dambreak")));
    let folders = variable("DAMBREAK_CACHE").map_or_else(
        || usual.into_iter().flatten().chain([shared]).collect(),
        |chosen| vec![chosen],
    );
    let mut cause = String::new();
    for folder in folders {
        let open = || {
            use std::os::unix::fs::{DirBuilderExt, MetadataExt};
            std::fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
            // Libraries are loaded from here, so nobody else may have made it.
            if folder.metadata()?.uid() != user.as_raw() {
                return Err(std::io::Error::other("it belongs to another user"));
            }
            let folder = std::path::absolute(&folder)?;
            Ok((folder.clone(), tempfile::tempdir_in(folder)?))
        };
        match open() {
            Ok(opened) => return Ok(opened),
            Err(error) => cause = format!("{}: {error}", folder.display()),
        }
    }
    Err(format!("cannot use the cache folder {cause}; set DAMBREAK_CACHE to another"))
}

/// The compiler runs in a scratch folder, so that it litters nothing: paths in flags must be absolute.
/// Returns the flags, and the paths that they name.
fn anchored(settings: &Settings) -> (Vec<OsString>, Vec<PathBuf>) {
    let mut paths = Vec::new();
    let anchor = |flag: &String| {
        let (prefix, rest) =
            flag.split_at(if flag.starts_with("-I") || flag.starts_with("-L") { 2 } else { 0 });
        match std::path::absolute(settings.directory.join(rest)) {
            Ok(path) if !rest.is_empty() && path.exists() => {
                paths.push(path.clone());
                [prefix.as_ref(), path.as_os_str()].into_iter().collect()
            }
            _ => OsString::from(flag),
        }
    };
    (settings.flags.iter().map(anchor).collect(), paths)
}

/// Builds `sources` in order, with the `provided` files (a name and its text) written beside the
/// build. Returns the library, and a digest of the user's code.
pub(crate) fn library(
    language: Language,
    sources: &[PathBuf],
    provided: &[(&str, &str)],
    settings: &Settings,
) -> Result<(PathBuf, String), String> {
    let (variable, default) = language.compiler();
    let named = std::env::var(variable).unwrap_or_default();
    let words = shlex::split(&named)
        .filter(|words| !words.is_empty())
        .unwrap_or_else(|| vec![default.to_owned()]);
    let run = |arguments: &[OsString], folder: &Path| {
        let program = if words[0].contains('/') {
            std::path::absolute(&words[0]).unwrap_or_default()
        } else {
            words[0].clone().into()
        };
        let output =
            Command::new(program).args(&words[1..]).args(arguments).current_dir(folder).output();
        output.map_err(|error| {
            format!(
                "cannot run the compiler `{}`: {error}; install it, or set {variable}",
                words[0]
            )
        })
    };
    let (folder, scratch) = cache()?;
    let version = run(&["--version".into()], scratch.path())?.stdout;

    let mut flags: Vec<OsString> = ["-O2", "-shared", "-fPIC", "-I."].map(OsString::from).to_vec();
    if String::from_utf8_lossy(&version).contains("GNU Fortran") {
        flags.extend(["-std=legacy", "-ffree-line-length-none"].map(OsString::from));
    }
    let (own_flags, paths) = anchored(settings);
    let mut files = with_includes(sources, &paths)?;
    let archives = own_flags
        .iter()
        .filter_map(|flag| flag.to_str()?.strip_prefix("-l"))
        .flat_map(|name| paths.iter().map(move |path| path.join(format!("lib{name}.a"))));
    files.extend(paths.iter().cloned().chain(archives).filter(|path| path.is_file()));
    let code = digest_files(&files)?;
    let names = sources.iter().map(|source| source.extension().unwrap_or_default().to_owned());
    let recipe = format!(
        "{code} {words:?} {flags:?} {own_flags:?} {provided:?} {:?}",
        names.collect::<Vec<_>>()
    );
    let target = folder.join(format!("{}.so", digest([version, recipe.into_bytes()])));
    if target.is_file() {
        return Ok((target, code));
    }

    let unwritable = |error: std::io::Error| {
        format!("cannot write to the cache folder {}: {error}", folder.display())
    };
    for (name, text) in provided {
        std::fs::write(scratch.path().join(name), text).map_err(unwritable)?;
    }
    flags.extend(
        provided
            .iter()
            .filter(|(name, _)| Language::of(Path::new(name)).is_some())
            .map(|(name, _)| name.into()),
    );
    flags.extend(
        sources
            .iter()
            .map(OsString::from)
            .chain(own_flags)
            .chain(["-lm", "-o", "solver.so"].map(OsString::from)),
    );
    let output = run(&flags, scratch.path())?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        let first: Vec<&str> = messages.lines().take(QUOTED_LINES).collect();
        return Err(format!("`{}` could not compile it:\n{}", words[0], first.join("\n")));
    }
    std::fs::rename(scratch.path().join("solver.so"), &target).map_err(unwritable)?;
    Ok((target, code))
}
