//! Builds a compiled solver from copies of its files that hold every edit.

use super::compile::{Build, LINKING, Recipe, is_built};
use crate::cache::unwritable;
use crate::error::{Result, refuse};
use crate::syntax::plan::Plan;
use crate::syntax::writing::{Holds, Written};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const RUNTIME: &str = include_str!("edits.c");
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

    /// `word` from the compiler's inputs, turned to the copies. Glue may name the user's file in an `#include`.
    fn input(&self, word: &OsString, build: &Build) -> Result<OsString> {
        let path = Path::new(word);
        if !path.starts_with(&build.cache) || is_built(path) {
            return Ok(self.of(path).map_or(word.clone(), Into::into));
        }
        let include = |line: &str| {
            let copy =
                line.strip_prefix("#include \"").and_then(|rest| self.of(rest.strip_suffix('"')?));
            copy.map_or(format!("{line}\n"), |copy| format!("#include \"{copy}\"\n"))
        };
        let (glue, name) = (crate::project::read(path)?, path.file_name().unwrap_or_default());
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
    // After one version that does not compile, the compiler may blame the sound lines of the same piece too.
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

/// Builds the `plan`, whose files are at `paths`, into `target`, and leaves out of it the edits that do not compile.
pub(super) fn library(
    recipe: &Recipe,
    paths: &[PathBuf],
    plan: &mut Plan,
    target: &Path,
) -> Result<()> {
    let build = Build::new(recipe)?;
    // Files that are side by side stay so, and find the copies of each other first.
    let folders: Vec<&Path> = paths.iter().map(|path| path.parent().unwrap_or(path)).collect();
    let (mut first, mut last, mut names) =
        (Vec::<OsString>::new(), Vec::<OsString>::new(), Vec::new());
    for (path, folder) in paths.iter().zip(&folders) {
        let copy =
            format!("edited{}", folders.iter().position(|other| other == folder).unwrap_or(0));
        std::fs::create_dir_all(build.scratch.path().join(&copy))
            .map_err(unwritable(&build.cache))?;
        names.push(format!("{copy}/{}", path.file_name().unwrap_or_default().to_string_lossy()));
        first.push(format!("-I{copy}").into());
        last.push(["-I".as_ref(), folder.as_os_str()].into_iter().collect());
    }
    let copies = Copies(paths.iter().cloned().zip(names.iter().cloned()).collect());
    let inputs = build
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
    first.extend(recipe.compiler.prepare_edits(&build)?);
    build.write("dambreak_edits.c", RUNTIME)?;
    build.run(&["-x", "c", "dambreak_edits.c", "-c", "-O1", "-fPIC"].map(OsString::from))?;

    let arguments = [first, inputs, build.flags.clone(), last].concat();
    for (attempt, is_trial) in ATTEMPTS.into_iter().enumerate() {
        let files: Vec<Written> = plan.0.iter().map(|file| file.write(is_trial)).collect();
        names.iter().zip(&files).try_for_each(|(name, file)| build.write(name, &file.text))?;
        let ending = if is_trial {
            vec!["-fsyntax-only"]
        } else {
            [&["dambreak_edits.o"], LINKING].concat()
        };
        let output = build
            .output(&[arguments.clone(), ending.iter().map(OsString::from).collect()].concat())?;
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr);
            let errors =
                names.iter().zip(&files).flat_map(|(name, file)| blamed(&messages, name, file));
            let wrong =
                unwanted(plan, &errors.collect::<Vec<_>>(), attempt >= FIRST_LATE && !is_trial);
            if wrong.is_empty() && !is_trial {
                break;
            }
            plan.leave_out(&wrong);
        } else if !is_trial {
            let library = build.scratch.path().join("solver.so");
            return std::fs::rename(library, target).map_err(unwritable(&build.cache));
        }
    }
    refuse!("its edits do not compile")
}
