//! Compiles sources into a shared library, cached by the content of all that the compiler reads.

use crate::toolchain::cache::{self, digest, digest_files};
use crate::tracing::Library;
use crate::{Revision, Settings};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Arc, OnceLock};
use tempfile::TempDir;

const QUOTED_LINES: usize = 30;

/// The last words of a link. On Linux, a call to the user's own `step` would otherwise go to the C library's.
pub(crate) const LINKING: &[&str] = if cfg!(target_os = "linux") {
    &["-Wl,-Bsymbolic-functions", "-shared", "-lm", "-o", "solver.so"]
} else {
    &["-shared", "-lm", "-o", "solver.so"]
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Fortran,
    C,
    Cpp,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "c" | "h" => Some(Self::C),
            "C" | "cc" | "cpp" | "cxx" | "c++" | "H" | "hh" | "hpp" | "hxx" => Some(Self::Cpp),
            other => ["f", "for", "ftn", "fpp", "f77", "f90", "f95", "f03", "f08"]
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

/// What a library is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Run,
    /// To be read and never loaded. It keeps every routine, even those that nothing calls.
    Inspect,
    /// To run generated glue. What the glue does not reach may lack definitions.
    Glue,
}

impl Purpose {
    fn flags(self, language: Language, version: &str) -> Vec<&'static str> {
        let (is_clang, mut flags) = (version.contains("clang"), Vec::new());
        let mut add =
            |when: bool, more: &[&'static str]| flags.extend(more.iter().filter(|_| when));
        let is_fortran = language == Language::Fortran;
        add(is_fortran || self == Self::Inspect, &["-g"]);
        add(version.contains("GNU Fortran"), &["-fno-lto"]);
        add(self == Self::Inspect, &["-O0"]);
        add(self == Self::Inspect && !is_fortran && is_clang, &["-femit-all-decls"]);
        add(
            self == Self::Inspect && !is_fortran && !is_clang,
            &["-fkeep-inline-functions", "-fkeep-static-functions"],
        );
        // In C99 a function that is only `inline` has no definition to call.
        add(self != Self::Run && language == Language::C, &["-fgnu89-inline"]);
        add(
            self == Self::Glue && !is_fortran && cfg!(target_os = "linux"),
            &["-fvisibility=hidden", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"],
        );
        flags
    }
}

pub(crate) struct Built {
    pub(crate) library: PathBuf,
    /// Of the user's code alone.
    pub(crate) digest: String,
    /// `None` for a library that came ready built.
    pub(crate) recipe: Option<Arc<Recipe>>,
}

/// All that it takes to build a library.
pub(crate) struct Recipe {
    pub(crate) language: Language,
    sources: Vec<PathBuf>,
    /// The name and text of each file that is written beside the build.
    provided: Vec<(&'static str, &'static str)>,
    purpose: Purpose,
    settings: Settings,
    /// The same library under each instrument, once that is asked for.
    pub(crate) instrumented: [OnceLock<Result<Arc<Library>, String>>; 3],
}

/// Whether a line of `source` is for the preprocessor.
fn has_directives(source: &Path) -> bool {
    let text = cache::read(source).unwrap_or_default();
    let is_directive = |line: &[u8]| {
        line.strip_prefix(b"#").is_some_and(|rest| {
            rest.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic)
        })
    };
    text.strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(&text)
        .split(|&byte| byte == b'\n')
        .any(is_directive)
}

/// The words that name `source` to the compiler, which does not know every extension.
///
/// With no preprocessor, gfortran passes over `#ifdef` and compiles every branch. A file with no directive
/// is not preprocessed, since `/*` in a Fortran comment would swallow code.
fn naming(source: &Path, language: Language) -> Vec<OsString> {
    let extension = source.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let needs_preprocessor = Language::of(source) == Some(Language::Fortran)
        && !extension.starts_with('F')
        && has_directives(source);
    let dialect = match extension {
        "f" | "for" | "ftn" | "f77" if needs_preprocessor => "f77-cpp-input",
        "f90" | "f95" | "f03" | "f08" if needs_preprocessor => "f95-cpp-input",
        "f77" => "f77",
        "F77" => "f77-cpp-input",
        "h" if language == Language::C => "c",
        "h" | "H" | "hh" | "hpp" | "hxx" => "c++",
        _ => return vec![source.into()],
    };
    vec!["-x".into(), dialect.into(), source.into(), "-x".into(), "none".into()]
}

/// The variables through which compilers find headers and libraries.
const SEARCH_PATHS: [&str; 4] = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"];
/// What is installed here differs between machines, and is no part of the user's code.
const SYSTEM: [&str; 5] = ["/usr/include", "/usr/lib", "/usr/lib64", "/lib", "/Library"];

pub(crate) fn is_system(file: &Path) -> bool {
    SYSTEM.iter().any(|system| file.starts_with(system))
}

/// The compiler runs in a scratch folder, so that it litters nothing: paths in `words` that start at
/// `directory` are made absolute. Returns the words, and the paths that they name.
fn anchored(words: &[String], directory: &Path) -> (Vec<OsString>, Vec<PathBuf>) {
    let mut paths = Vec::new();
    let anchor = |word: &String| {
        let prefix =
            ["-I", "-L", "-isystem", "-iquote"].into_iter().find(|prefix| word.starts_with(prefix));
        let (prefix, rest) = word.split_at(prefix.map_or(0, str::len));
        match std::path::absolute(directory.join(rest)) {
            Ok(path) if !rest.is_empty() && path.exists() => {
                paths.push(path.clone());
                [prefix.as_ref(), path.as_os_str()].into_iter().collect()
            }
            _ => OsString::from(word),
        }
    };
    (words.iter().map(anchor).collect(), paths)
}

/// The files that a makefile rule depends on.
fn prerequisites(rules: &str) -> Vec<PathBuf> {
    // A NUL stands for a space in a name, which cannot hold one itself.
    let rules =
        rules.replace("\\\n", " ").replace("\\ ", "\0").replace("\\#", "#").replace("$$", "$");
    let lists = rules.lines().filter_map(|rule| Some(rule.split_once(": ")?.1));
    lists.flat_map(str::split_whitespace).map(|name| name.replace('\0', " ").into()).collect()
}

/// A compiler, run in a scratch folder.
struct Compiler {
    language: Language,
    /// As the user named it.
    name: String,
    command: Vec<OsString>,
    /// The files and folders that its own words name.
    paths: Vec<PathBuf>,
    scratch: TempDir,
    revision: Option<Revision>,
}

impl Compiler {
    fn new(language: Language, scratch: TempDir, revision: Option<Revision>) -> Self {
        let (variable, default) = language.compiler();
        let words = shlex::split(&std::env::var(variable).unwrap_or_default())
            .filter(|words| !words.is_empty())
            .unwrap_or_else(|| vec![default.to_owned()]);
        let name = words[0].clone();
        let program = if name.contains('/') {
            std::path::absolute(&name).unwrap_or_default()
        } else {
            name.clone().into()
        };
        let (mut command, paths) = anchored(&words[1..], Path::new(""));
        command.insert(0, program.into());
        Self { language, name, command, paths, scratch, revision }
    }

    fn run(&self, arguments: &[OsString]) -> Result<Output, String> {
        let mut command = Command::new(&self.command[0]);
        for (variable, list) in
            SEARCH_PATHS.iter().filter_map(|name| Some((name, std::env::var_os(name)?)))
        {
            let folders = std::env::split_paths(&list)
                .filter_map(|folder| std::path::absolute(Path::new(".").join(folder)).ok())
                .map(|folder| {
                    self.revision.as_ref().and_then(|then| then.copy_of(&folder)).unwrap_or(folder)
                });
            command.env(variable, std::env::join_paths(folders).unwrap_or(list.clone()));
        }
        command
            .args(&self.command[1..])
            .args(arguments)
            .current_dir(self.scratch.path())
            .output()
            .map_err(|error| {
                format!(
                    "cannot run the compiler `{}`: {error}; install it, or set {}",
                    self.name,
                    self.language.compiler().0
                )
            })
    }

    /// Every source, header and module that `arguments` read, if the compiler can tell.
    fn dependencies(&self, arguments: &[OsString]) -> Option<Vec<PathBuf>> {
        // gfortran lists its includes and modules only with the preprocessor on.
        let asking = ["-M", "-cpp"].map(OsString::from);
        let asking = &asking[..1 + usize::from(self.language == Language::Fortran)];
        let output = self
            .run(&[asking, arguments].concat())
            .ok()
            .filter(|output| output.status.success())?;
        // A relative name is in the scratch folder: provided, or made from the sources.
        let files = prerequisites(&String::from_utf8_lossy(&output.stdout));
        let files: Vec<PathBuf> = files.into_iter().filter(|file| file.is_absolute()).collect();
        (!files.is_empty() && files.iter().all(|file| file.is_file())).then_some(files)
    }

    /// The objects and static libraries that `flags` link, given the `paths` that they name.
    fn linked(&self, flags: &[OsString], paths: &[PathBuf]) -> Vec<PathBuf> {
        let paths = [paths, &self.paths].concat();
        let names =
            self.command.iter().chain(flags).filter_map(|flag| flag.to_str()?.strip_prefix("-l"));
        let archives = names.map(|name| format!("lib{name}.a")).flat_map(|archive| {
            let found = self.run(&[format!("-print-file-name={archive}").into()]).ok();
            let found =
                found.map(|output| PathBuf::from(String::from_utf8_lossy(&output.stdout).trim()));
            paths.iter().map(move |path| path.join(&archive)).chain(found)
        });
        paths.iter().cloned().chain(archives).filter(|path| path.is_file()).collect()
    }
}

/// A compiler, ready to follow a recipe.
pub(crate) struct Build {
    compiler: Compiler,
    pub(crate) version: String,
    pub(crate) cache: PathBuf,
    /// The words that name each input, in order.
    pub(crate) inputs: Vec<Vec<OsString>>,
    pub(crate) flags: Vec<OsString>,
    /// The files and folders that the flags name.
    paths: Vec<PathBuf>,
}

impl Build {
    pub(crate) fn new(recipe: &Recipe) -> Result<Self, String> {
        let Recipe { language, sources, provided, purpose, settings, .. } = recipe;
        let (cache, scratch) = cache::open()?;
        let compiler = Compiler::new(*language, scratch, settings.revision.clone());
        let version =
            String::from_utf8_lossy(&compiler.run(&["--version".into()])?.stdout).into_owned();
        let mut flags: Vec<OsString> = ["-O2", "-fPIC", "-I."].map(OsString::from).to_vec();
        if version.contains("GNU Fortran") {
            flags.extend(["-std=legacy", "-ffree-line-length-none"].map(OsString::from));
        }
        let (own, paths) = anchored(&settings.flags, &settings.directory);
        flags.extend(own);
        flags.extend(purpose.flags(*language, &version).into_iter().map(OsString::from));
        let stand_ins = provided
            .iter()
            .filter(|(name, _)| Language::of(Path::new(name)) == Some(Language::Fortran));
        let inputs = stand_ins
            .map(|(name, _)| vec![name.into()])
            .chain(sources.iter().map(|source| naming(source, *language)))
            .collect();
        let build = Self { compiler, version, cache, inputs, flags, paths };
        provided.iter().try_for_each(|(name, text)| build.write(name, text))?;
        Ok(build)
    }

    pub(crate) fn scratch(&self) -> &Path {
        self.compiler.scratch.path()
    }

    fn unwritable(&self, error: &std::io::Error) -> String {
        format!("cannot write to the cache folder {}: {error}", self.cache.display())
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> Result<(), String> {
        std::fs::write(self.scratch().join(name), text).map_err(|error| self.unwritable(&error))
    }

    /// All that the compiler says, if it fails.
    pub(crate) fn errors(&self, arguments: &[OsString]) -> Result<Option<String>, String> {
        let output = self.compiler.run(arguments)?;
        Ok((!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned()))
    }

    pub(crate) fn run(&self, arguments: &[OsString]) -> Result<(), String> {
        let Some(messages) = self.errors(arguments)? else { return Ok(()) };
        let first: Vec<&str> = messages.lines().take(QUOTED_LINES).collect();
        Err(format!("`{}` could not compile it:\n{}", self.compiler.name, first.join("\n")))
    }

    /// Makes a library of `inputs`, in the scratch folder.
    pub(crate) fn link(&self, inputs: Vec<OsString>) -> Result<PathBuf, String> {
        let last: Vec<OsString> = LINKING.iter().map(OsString::from).collect();
        self.run(&[&inputs[..], &self.flags, &last].concat())?;
        Ok(self.scratch().join("solver.so"))
    }
}

/// Builds `sources` in order, with the `provided` files (a name and its text) written beside the
/// build.
pub(crate) fn library(
    language: Language,
    sources: &[PathBuf],
    provided: &[(&'static str, &'static str)],
    purpose: Purpose,
    settings: &Settings,
) -> Result<Built, String> {
    let recipe = Arc::new(Recipe {
        language,
        sources: sources.to_vec(),
        provided: provided.to_vec(),
        purpose,
        settings: settings.clone(),
        instrumented: Default::default(),
    });
    let build = Build::new(&recipe)?;
    let (compiler, arguments) =
        (&build.compiler, [build.inputs.concat(), build.flags.clone()].concat());

    let listed = compiler.dependencies(&arguments);
    let files =
        [listed.as_deref().unwrap_or(sources), &compiler.linked(&build.flags, &build.paths)]
            .concat();
    if let Some(revision) = &settings.revision {
        revision.require_unchanged(&files)?;
    }
    let own = |file: &&PathBuf| !file.starts_with(&build.cache) && !is_system(file);
    for source in listed.as_deref().unwrap_or(sources).iter().filter(own) {
        crate::project::record(source, settings)?;
    }
    let code = digest_files(&files.iter().filter(own).cloned().collect::<Vec<_>>())?;
    let steps = format!(
        "{} {:?} {arguments:?} {provided:?} {LINKING:?}",
        digest_files(&files)?,
        compiler.command
    );
    let key = listed.map(|_| digest([build.version.clone(), steps].map(String::into_bytes)));
    let named = |key: &str| build.cache.join(format!("{key}.so"));
    let built = |library| Built { library, digest: code, recipe: Some(recipe) };
    if let Some(target) = key.as_deref().map(named).filter(|target| target.is_file()) {
        return Ok(built(target));
    }

    // Where the compiler cannot list the dependencies, nothing is reused: the library names itself.
    let linked = build.link(build.inputs.concat())?;
    let target = named(&key.map_or_else(|| digest_files(std::slice::from_ref(&linked)), Ok)?);
    std::fs::rename(linked, &target).map_err(|error| build.unwritable(&error))?;
    Ok(built(target))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_may_run_over_lines_and_escape_its_names() {
        let rules = "a.o m.mod: /my\\ code/a.c \\\n /b\\#1/$$x.h\nb.o: /c.h\n";
        assert_eq!(prerequisites(rules), ["/my code/a.c", "/b#1/$x.h", "/c.h"].map(PathBuf::from));
    }
}
