//! Compiles sources into a shared library, cached by the content of all that the compiler reads.

use super::copies;
use super::symbols::Symbols;
use crate::cache::{self, digest, digest_files, unwritable};
use crate::error::{Error, Result, refusal};
use crate::project;
use crate::request::Request;
use crate::syntax::Editing;
use std::ffi::OsString;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Arc;
use tempfile::TempDir;

/// Whether a compiler that says this of its `version` builds for a Mac.
pub(crate) fn is_for_mac(version: &str) -> bool {
    cfg!(target_os = "macos") || version.contains("-apple-")
}

/// The folder in which a Mac's tools leave the debug information of `library`.
pub(super) fn bundle(library: &Path) -> PathBuf {
    library.with_added_extension("dSYM")
}

/// The words of our own `text`, none of which has a blank in it.
pub(super) fn words(text: &str) -> Vec<OsString> {
    text.split_whitespace().map(Into::into).collect()
}

/// A compiler that takes the options of GCC.
pub(crate) trait Compiler: Send + Sync + RefUnwindSafe {
    fn options(&self) -> Options;

    /// The flags that come before the user's and those that come after, given what it says of its `version`.
    fn flags(&self, purpose: Purpose, version: &str) -> [String; 2];

    /// The word for `-x`, if it cannot tell how to read `source` by its extension.
    fn reading_of(&self, source: &Path) -> Option<&'static str>;

    /// How `source` is edited, under the user's `flags`. `None` if it only makes sense within another file.
    fn editing(&self, source: &Path, flags: &[String]) -> Option<Box<dyn Editing>>;
}

pub(crate) struct Options {
    /// The variable that names the compiler, and its default.
    pub(crate) names: [&'static str; 2],
    /// The flags with which it lists the files that it reads.
    pub(crate) listing: &'static str,
    /// Those that stop a bad index and mark a variable that is not set.
    pub(crate) strict: &'static str,
    /// What a line from its runtime says of such an index, if it is about one.
    pub(crate) bad_index: fn(&str) -> Option<&str>,
    /// The first words of a build with edits, and the name and text of any file among them.
    pub(crate) edits: (&'static str, Option<[&'static str; 2]>),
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

pub(crate) struct Built {
    pub(crate) library: PathBuf,
    /// Of the user's code alone.
    pub(crate) digest: String,
    /// `None` for a library that came ready built.
    pub(crate) recipe: Option<Arc<Recipe>>,
    pub(crate) request: Request,
}

impl Built {
    pub(crate) fn ready(request: &Request) -> Result<Self> {
        let (library, digest) = (request.path.clone(), digest([project::read(&request.path)?]));
        Ok(Self { library, digest, recipe: None, request: request.clone() })
    }

    /// What it uses that neither it nor any library defines, as the linker spells that.
    pub(crate) fn unresolved(&self) -> Result<Vec<String>> {
        let symbols = Symbols::read(&self.library)?;
        let Some(recipe) = self.recipe.as_ref().filter(|_| !symbols.undefined.is_empty()) else {
            return Ok(Vec::new());
        };
        let build = Build::new(recipe)?;
        let asking = words("-shared -Wl,--no-as-needed,--no-allow-shlib-undefined -o linked.so");
        let output = build.output(&[asking, vec![self.library.clone().into()]].concat())?;
        let name = |line: &str| {
            let rest = line.split_once("undefined reference")?.1;
            let rest = rest.trim_start_matches(" to").trim_start_matches([' ', ':', '`', '\'']);
            Some(rest.split('\'').next()?.to_owned())
        };
        Ok(String::from_utf8_lossy(&output.stderr).lines().filter_map(name).collect())
    }
}

/// All that it takes to build a library.
#[derive(Clone)]
pub(crate) struct Recipe {
    pub(crate) compiler: &'static dyn Compiler,
    /// In order.
    pub(crate) sources: Vec<PathBuf>,
    /// The name and text of each file that is written beside the build. All but headers are compiled first.
    pub(crate) provided: Vec<(&'static str, &'static str)>,
    pub(crate) purpose: Purpose,
    pub(crate) request: Request,
}

pub fn is_library(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".so") || name.contains(".so.") || name.ends_with(".dylib")
}

/// Whether an input goes to the assembler or the linker as it is.
pub(crate) fn is_built(path: &Path) -> bool {
    is_library(path) || ["o", "a", "s", "S"].contains(&project::extension(path))
}

/// The variables through which compilers find headers and libraries.
const SEARCH_PATHS: [&str; 4] = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"];
/// What is installed here differs between machines, and is no part of the user's code.
const SYSTEM: [&str; 5] = ["/usr/include", "/usr/lib", "/usr/lib64", "/lib", "/Library"];
/// Where a compiler keeps its own headers and those of its system, wherever it is installed.
const TOOLCHAIN: [&str; 5] =
    ["/lib/gcc/", "/lib/clang/", "/sysroot/usr/include/", ".sdk/usr/include/", "/include/c++/"];

pub(crate) fn is_system(file: &Path) -> bool {
    SYSTEM.iter().any(|system| file.starts_with(system))
        || TOOLCHAIN.iter().any(|folders| file.to_string_lossy().contains(folders))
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
pub(crate) fn prerequisites(rules: &str) -> Vec<PathBuf> {
    // A NUL stands for a space in a name, which cannot hold one itself.
    let rules =
        rules.replace("\\\n", " ").replace("\\ ", "\0").replace("\\#", "#").replace("$$", "$");
    let lists = rules.lines().filter_map(|rule| Some(rule.split_once(": ")?.1));
    lists.flat_map(str::split_whitespace).map(|name| name.replace('\0', " ").into()).collect()
}

/// A compiler, ready to follow a recipe in a scratch folder.
pub(crate) struct Build<'a> {
    recipe: &'a Recipe,
    /// The compiler as the user named it.
    name: String,
    command: Vec<OsString>,
    pub(crate) version: String,
    pub(crate) cache: PathBuf,
    pub(crate) scratch: TempDir,
    /// The words that name each input, in order.
    pub(crate) inputs: Vec<Vec<OsString>>,
    pub(crate) flags: Vec<OsString>,
    /// The files and folders that the flags and the command name.
    paths: Vec<PathBuf>,
}

impl<'a> Build<'a> {
    pub(crate) fn new(recipe: &'a Recipe) -> Result<Self> {
        let Recipe { compiler, sources, provided, purpose, request } = recipe;
        let ([variable, default], (cache, scratch)) = (compiler.options().names, cache::open()?);
        let given = shlex::split(&std::env::var(variable).unwrap_or_default())
            .filter(|words| !words.is_empty())
            .unwrap_or_else(|| vec![default.to_owned()]);
        let name = given[0].clone();
        let program = std::path::absolute(&name).ok().filter(|_| name.contains('/'));
        let (mut command, named) = anchored(&given[1..], Path::new(""));
        command.insert(0, program.map_or(name.clone().into(), Into::into));
        let (mut flags, paths) = anchored(&request.settings.flags, &request.settings.directory);
        let copied = copies::with_generated(&request.copies, sources, &cache);
        let read =
            |path: &Path| copies::of(path, &copied).unwrap_or(path.to_owned()).into_os_string();
        flags.iter_mut().for_each(|word| *word = read(word.as_ref()));
        let naming = |source: &PathBuf| match compiler.reading_of(source) {
            Some(how) => vec!["-x".into(), how.into(), read(source), "-x".into(), "none".into()],
            None => vec![read(source)],
        };
        let first = provided.iter().filter(|(name, _)| !name.ends_with(".h"));
        let inputs =
            first.map(|(name, _)| vec![name.into()]).chain(sources.iter().map(naming)).collect();
        let (version, paths) = (String::new(), [paths, named].concat());
        let mut build =
            Self { recipe, name, command, version, cache, scratch, inputs, flags, paths };
        build.version =
            String::from_utf8_lossy(&build.output(&["--version".into()])?.stdout).into();
        let [before, after] = compiler.flags(*purpose, &build.version);
        let mut first = words("-O2 -fPIC -I.");
        for folder in build.paths.iter().filter(|path| path.is_dir() && !copied.is_empty()) {
            let copy = copies::place(&folder.canonicalize().unwrap_or_default());
            build.write(copy.join(".made"), "")?;
            first.extend(["-I".into(), copy.into()]);
        }
        build.flags = [first, words(&before), build.flags, words(&after)].concat();
        provided.iter().try_for_each(|(name, text)| build.write(name, text))?;
        copied.keys().try_for_each(|path| {
            build.write(copies::place(path), &copies::marked(path, &copied))
        })?;
        Ok(build)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, text: &str) -> Result<()> {
        let path = self.scratch.path().join(name);
        std::fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| std::fs::write(path, text))
            .map_err(unwritable(&self.cache))
    }

    /// The flags for plain messages, with every error among them.
    pub(super) fn every_error(&self) -> Vec<OsString> {
        words(match self.version.contains("clang") {
            true => "-ferror-limit=0 -fno-caret-diagnostics -fno-color-diagnostics",
            false if self.version.contains("flang") => "",
            false => "-fmax-errors=0 -fno-diagnostics-show-caret -fdiagnostics-color=never",
        })
    }

    pub(crate) fn output(&self, arguments: &[OsString]) -> Result<Output> {
        let mut command = Command::new(&self.command[0]);
        let revision = self.recipe.request.settings.revision.as_ref();
        let then = |folder: PathBuf| revision.and_then(|at| at.copy_of(&folder)).unwrap_or(folder);
        let absolute = |folder| std::path::absolute(Path::new(".").join::<PathBuf>(folder)).ok();
        for variable in SEARCH_PATHS {
            let Some(list) = std::env::var_os(variable) else { continue };
            let folders = std::env::split_paths(&list).filter_map(absolute).map(then);
            command.env(variable, std::env::join_paths(folders).unwrap_or(list.clone()));
        }
        command.args(&self.command[1..]).args(arguments).current_dir(self.scratch.path());
        let (name, [variable, _]) = (&self.name, self.recipe.compiler.options().names);
        command.output().map_err(|error| {
            refusal!("cannot run the compiler `{name}`: {error}; install it, or set {variable}")
        })
    }

    pub(crate) fn run(&self, arguments: &[OsString]) -> Result<()> {
        let output = self.output(arguments)?;
        let failure = || Error::compile(&self.name, &output.stderr);
        output.status.success().then_some(()).ok_or_else(failure)
    }

    /// The last words of a link.
    pub(super) fn linking(&self) -> &'static str {
        match is_for_mac(&self.version) {
            // Helpers are found by what is left undefined.
            true => "-Wl,-undefined,dynamic_lookup -shared -o solver.so",
            // A call to the user's own `step` would otherwise go to the system's.
            false => "-Wl,-Bsymbolic-functions -shared -lm -o solver.so",
        }
    }

    /// Makes a library of `inputs`, in the scratch folder.
    pub(crate) fn link(&self, inputs: Vec<OsString>) -> Result<PathBuf> {
        self.run(&[inputs, self.flags.clone(), words(self.linking())].concat())?;
        Ok(self.scratch.path().join("solver.so"))
    }

    /// Every source, header and module that `arguments` read, if the compiler can tell.
    fn dependencies(&self, arguments: &[OsString]) -> Option<Vec<PathBuf>> {
        let asking = words(self.recipe.compiler.options().listing);
        let output = self.output(&[&asking, arguments].concat()).ok()?;
        // A relative name is in the scratch folder: provided, or made from the sources.
        let mut files = prerequisites(&String::from_utf8_lossy(&output.stdout));
        files.retain(|file| file.is_absolute());
        let copied =
            copies::with_generated(&self.recipe.request.copies, &self.recipe.sources, &self.cache);
        files.extend(copied.into_keys());
        (output.status.success() && !files.is_empty() && files.iter().all(|file| file.is_file()))
            .then_some(files)
    }

    /// The objects and static libraries that the flags link.
    fn linked(&self) -> Vec<PathBuf> {
        let all = self.command.iter().chain(&self.flags);
        let names = all.filter_map(|flag| flag.to_str()?.strip_prefix("-l"));
        let archives = names.map(|name| format!("lib{name}.a")).flat_map(|archive| {
            let found = self.output(&[format!("-print-file-name={archive}").into()]).ok();
            let found =
                found.map(|output| PathBuf::from(String::from_utf8_lossy(&output.stdout).trim()));
            self.paths.iter().map(move |path| path.join(&archive)).chain(found)
        });
        self.paths.iter().cloned().chain(archives).filter(|path| path.is_file()).collect()
    }
}

impl Recipe {
    /// The files that its sources include, and the names of those that the preprocessor does not find.
    pub(crate) fn headers(&self) -> Result<(Vec<PathBuf>, Vec<PathBuf>)> {
        let build = Build::new(self)?;
        let output = build
            .output(&[words("-M -MG"), build.inputs.concat(), build.flags.clone()].concat())?;
        let all = prerequisites(&String::from_utf8_lossy(&output.stdout));
        Ok(all.into_iter().partition(|file| build.scratch.path().join(file).exists()))
    }

    /// All that the compiler says of its sources, if it rejects them. Nothing is built.
    pub(crate) fn errors(&self) -> Result<Option<String>> {
        let build = Build::new(self)?;
        let ending = [build.flags.clone(), build.every_error(), words("-fsyntax-only")].concat();
        let output = build.output(&[build.inputs.concat(), ending].concat())?;
        Ok((!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into()))
    }

    pub(crate) fn build(self) -> Result<Built> {
        let recipe = Arc::new(self);
        let build = Build::new(&recipe)?;
        let (arguments, settings) =
            ([build.inputs.concat(), build.flags.clone()].concat(), &recipe.request.settings);
        let listed = build.dependencies(&arguments);
        let read = listed.as_deref().unwrap_or(&recipe.sources);
        let files = [read, &build.linked()].concat();
        project::require_unchanged(&files, settings)?;
        let own = |file: &&PathBuf| !file.starts_with(&build.cache) && !is_system(file);
        read.iter().filter(own).try_for_each(|source| project::record_quoted(source, settings))?;
        let code = digest_files(&files.iter().filter(own).cloned().collect::<Vec<_>>())?;
        let steps = format!(
            "{:?} {arguments:?} {:?} {:?} {:?}",
            build.command,
            recipe.request.copies,
            recipe.provided,
            build.linking()
        );
        let key = digest([&build.version, &digest_files(&files)?, &steps]);
        let mut library = build.cache.join(key + ".so");
        if listed.is_none() || !library.is_file() {
            let linked = build.link(build.inputs.concat())?;
            // Where the compiler cannot list the dependencies, nothing is reused: the library names itself.
            if listed.is_none() {
                library = build.cache.join(digest_files(std::slice::from_ref(&linked))? + ".so");
            }
            // There is none but on a Mac, where another run may have put the same there.
            let _ = std::fs::rename(bundle(&linked), bundle(&library));
            std::fs::rename(linked, &library).map_err(unwritable(&build.cache))?;
        }
        let request = recipe.request.clone();
        Ok(Built { library, digest: code, recipe: Some(Arc::clone(&recipe)), request })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_standard_header_is_known_wherever_its_compiler_is() {
        let files = [
            "/opt/env/lib/gcc/x86_64/13/include/float.h",
            "/x/MacOSX.sdk/usr/include/math.h",
            "/opt/llvm/include/c++/v1/cmath",
            "/home/a/include/flux.h",
        ];
        assert_eq!(files.map(|file| is_system(Path::new(file))), [true, true, true, false]);
    }

    #[test]
    fn a_rule_may_run_over_lines_and_escape_its_names() {
        let rules = "a.o m.mod: /my\\ code/a.c \\\n /b\\#1/$$x.h\nb.o: /c.h\n";
        assert_eq!(prerequisites(rules), ["/my code/a.c", "/b#1/$x.h", "/c.h"].map(PathBuf::from));
    }
}
