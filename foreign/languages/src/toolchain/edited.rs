//! Builds a compiled solver from copies of its files that hold every edit.

use crate::syntax::plan::Plan;
use crate::syntax::writing::{Holds, Written, write};
use crate::toolchain::compile::{Build, LINKING, Language, Recipe};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const RUNTIME: &str = include_str!("edits.c");
const MODULE: &str = include_str!("../fortran/support/edits.f90");
/// Whether each attempt is a trial. An error in one module hides those in the modules that use it.
const ATTEMPTS: [bool; 7] = [true, false, true, false, true, false, false];
const FIRST_LATE: usize = 4;

/// For each file of the user's, the name of its copy in the scratch folder.
struct Copies(BTreeMap<PathBuf, String>);

impl Copies {
    fn of(&self, path: impl AsRef<Path>) -> Option<&String> {
        Some(path.as_ref())
            .filter(|path| path.is_absolute())
            .and_then(|path| self.0.get(&path.canonicalize().ok()?))
    }

    /// `word` from the compiler's inputs, turned to the copies. Glue in C names the user's file in an `#include`.
    fn input(&self, word: &OsString, build: &Build) -> Result<OsString, String> {
        let path = Path::new(word);
        if !path.starts_with(&build.cache)
            || Language::of(path).is_none_or(|language| language == Language::Fortran)
        {
            return Ok(self.of(path).map_or(word.clone(), Into::into));
        }
        let include = |line: &str| {
            let copy =
                line.strip_prefix("#include \"").and_then(|rest| self.of(rest.strip_suffix('"')?));
            copy.map_or(format!("{line}\n"), |copy| format!("#include \"{copy}\"\n"))
        };
        let (glue, name) =
            (crate::toolchain::cache::read(path)?, path.file_name().unwrap_or_default());
        build.write(
            &name.to_string_lossy(),
            &String::from_utf8_lossy(&glue).lines().map(include).collect::<String>(),
        )?;
        Ok(name.into())
    }
}

/// What the compiler's `messages` point to in the copy called `name`, each with its message.
fn blamed<'a>(messages: &'a str, name: &str, written: &Written) -> Vec<(Holds, &'a str)> {
    let holder = |line: &'a str| {
        let (number, text) = line.split_once(name)?.1.strip_prefix(':')?.split_once(':')?;
        Some((*written.holders.get(&number.parse().ok()?)?, text))
    };
    messages.lines().filter_map(holder).collect()
}

/// What to leave out of `plan`, given the `errors`. With `is_late`, that is whole pieces.
fn unwanted(plan: &Plan, errors: &[(Holds, &str)], is_late: bool) -> BTreeSet<Holds> {
    // A wrong version can put the rest of its piece in the wrong.
    let is_version = |holds: Holds| matches!(holds, Holds::Version(..));
    let has_versions = errors.iter().any(|&(holds, _)| is_version(holds));
    let mut unwanted = BTreeSet::new();
    for &(holds, text) in errors.iter().filter(|&&(holds, _)| is_version(holds) == has_versions) {
        let (Holds::Piece(piece) | Holds::Version(piece, _)) = holds;
        unwanted.insert(if is_late { Holds::Piece(piece) } else { holds });
        // A compiler tells of a name that it does not know only once in a routine.
        let is_unknown =
            ["undeclared", "not declared", "IMPLICIT"].iter().any(|word| text.contains(word));
        if let Some(name) = text.split(['‘', '’', '\'']).nth(1).filter(|_| is_unknown) {
            unwanted.extend(plan.bringing_in(name, piece));
        }
    }
    unwanted
}

/// Builds the `plan`, whose files are at `paths`, and leaves out of it the edits that do not compile.
/// The library lasts as long as the build.
pub(crate) fn library(
    recipe: &Recipe,
    paths: &[PathBuf],
    plan: &mut Plan,
) -> Result<(Build, PathBuf), String> {
    let build = Build::new(recipe)?;
    // Files that are side by side stay so, and find the copies of each other first.
    let folders: Vec<&Path> = paths.iter().map(|path| path.parent().unwrap_or(path)).collect();
    let (mut first, mut last, mut names) =
        (Vec::<OsString>::new(), Vec::<OsString>::new(), Vec::new());
    for (path, folder) in paths.iter().zip(&folders) {
        let copy =
            format!("edited{}", folders.iter().position(|other| other == folder).unwrap_or(0));
        std::fs::create_dir_all(build.scratch().join(&copy)).map_err(|error| error.to_string())?;
        names.push(format!("{copy}/{}", path.file_name().unwrap_or_default().to_string_lossy()));
        first.push(format!("-I{copy}").into());
        last.push(["-I".as_ref(), folder.as_os_str()].into_iter().collect());
    }
    let copies = Copies(paths.iter().cloned().zip(names.iter().cloned()).collect());
    let mut inputs = build
        .inputs
        .concat()
        .iter()
        .map(|word| copies.input(word, &build))
        .collect::<Result<Vec<_>, _>>()?;
    last.extend(["-O0", "-w", "-fno-lto"].map(OsString::from));
    if build.version.contains("clang") {
        last.extend(["-ferror-limit=0", "-fno-caret-diagnostics"].map(OsString::from));
    } else {
        last.extend(["-fmax-errors=0", "-fno-diagnostics-show-caret"].map(OsString::from));
    }
    if recipe.language == Language::Fortran {
        // With this, `.and.` does not work out the versions of a test that are not chosen.
        last.push("-ffrontend-optimize".into());
        build.write("dambreak_edits.f90", MODULE)?;
        inputs.insert(0, "dambreak_edits.f90".into());
    }
    build.write("dambreak_edits.c", RUNTIME)?;
    build.run(&["-x", "c", "dambreak_edits.c", "-c", "-O1", "-fPIC"].map(OsString::from))?;

    let arguments = [first, inputs, build.flags.clone(), last].concat();
    for (attempt, is_trial) in ATTEMPTS.into_iter().enumerate() {
        let files: Vec<Written> = plan.0.iter().map(|file| write(file, is_trial)).collect();
        names.iter().zip(&files).try_for_each(|(name, file)| build.write(name, &file.text))?;
        let ending = if is_trial {
            vec!["-fsyntax-only"]
        } else {
            [&["dambreak_edits.o"], LINKING].concat()
        };
        match build
            .errors(&[arguments.clone(), ending.iter().map(OsString::from).collect()].concat())?
        {
            None if is_trial => {}
            None => {
                let library = build.scratch().join("solver.so");
                return Ok((build, library));
            }
            Some(messages) => {
                let errors =
                    names.iter().zip(&files).flat_map(|(name, file)| blamed(&messages, name, file));
                let errors: Vec<_> = errors.collect();
                let wrong = unwanted(plan, &errors, attempt >= FIRST_LATE && !is_trial);
                if wrong.is_empty() && !is_trial {
                    break;
                }
                plan.leave_out(&wrong);
            }
        }
    }
    Err("its edits do not compile".to_owned())
}
