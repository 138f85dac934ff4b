//! Builds a compiled solver from copies of its files that hold every edit.

use super::compile::{Build, Recipe, is_built, words};
use crate::cache::unwritable;
use crate::error::{Result, refuse};
use crate::project;
use crate::syntax::{Holds, Plan, Written};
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
        let path = path.as_ref();
        self.0.get(&path.canonicalize().ok().filter(|_| path.is_absolute())?)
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
        let name = path.file_name().unwrap_or_default();
        let glue: String = project::text(path)?.lines().map(include).collect();
        build.write(&name.to_string_lossy(), &glue)?;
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

/// Builds the `plan` into `target`, and leaves out of it the edits that do not compile.
pub(super) fn library(recipe: &Recipe, plan: &mut Plan, target: &Path) -> Result<()> {
    let (build, (own, provided)) = (Build::new(recipe)?, recipe.compiler.options().edits);
    let paths: Vec<PathBuf> = plan.0.iter().map(|file| file.source.path.clone()).collect();
    let (mut first, mut last, mut names) = (words(own), words("-O0 -w -fno-lto"), Vec::new());
    // Files that are side by side stay so, and find the copies of each other first.
    for path in &paths {
        let number = paths.iter().position(|other| other.parent() == path.parent()).unwrap_or(0);
        let (copy, name) = (format!("edited{number}"), path.file_name().unwrap_or_default());
        std::fs::create_dir_all(build.scratch.path().join(&copy)).map_err(unwritable(target))?;
        names.push(format!("{copy}/{}", name.display()));
        first.push(format!("-I{copy}").into());
        last.extend(["-I".into(), path.parent().unwrap_or(path).into()]);
    }
    let copies = Copies(paths.into_iter().zip(names.clone()).collect());
    for word in build.inputs.concat() {
        first.push(copies.input(&word, &build)?);
    }
    last.extend(words(match build.version.contains("clang") {
        true => "-ferror-limit=0 -fno-caret-diagnostics",
        false => "-fmax-errors=0 -fno-diagnostics-show-caret",
    }));
    for [name, text] in provided.into_iter().chain([["dambreak_edits.c", RUNTIME]]) {
        build.write(name, text)?;
    }
    build.run(&words("-x c dambreak_edits.c -c -O1 -fPIC"))?;

    let arguments = [first, build.flags.clone(), last].concat();
    for (attempt, is_trial) in ATTEMPTS.into_iter().enumerate() {
        let files: Vec<Written> = plan.0.iter().map(|file| file.write(is_trial)).collect();
        names.iter().zip(&files).try_for_each(|(name, file)| build.write(name, &file.text))?;
        let ending = if is_trial {
            "-fsyntax-only"
        } else {
            &format!("dambreak_edits.o {}", build.linking())
        };
        let output = build.output(&[arguments.clone(), words(ending)].concat())?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            let errors = names.iter().zip(&files).flat_map(|(name, one)| blamed(&said, name, one));
            let wrong = unwanted(plan, &Vec::from_iter(errors), attempt >= FIRST_LATE && !is_trial);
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
