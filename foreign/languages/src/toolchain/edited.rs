//! Builds a compiled solver from copies of its files that hold every edit.

use super::compile::{Build, Recipe, words};
use super::copies;
use crate::cache::unwritable;
use crate::error::{Result, refuse};
use crate::syntax::{Holds, Plan, Written};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

const RUNTIME: &str = include_str!("edits.c");
/// Whether each attempt is a trial. An error in one module hides those in the modules that use it.
const ATTEMPTS: [bool; 7] = [true, false, true, false, true, false, false];
const FIRST_LATE: usize = 4;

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
    let (mut recipe, (own, provided)) = (recipe.clone(), recipe.compiler.options().edits);
    let (mut first, mut last, mut names) = (words(own), words("-O0 -w -fno-lto"), Vec::new());
    for path in plan.0.iter().map(|file| &file.source.path) {
        Arc::make_mut(&mut recipe.request.copies).insert(path.clone(), String::new());
        names.push(copies::place(path).display().to_string());
        // A file finds the copies of those beside it first, and then the rest.
        first.extend(["-I".into(), copies::place(&path.with_file_name("")).into()]);
        last.extend(["-I".into(), path.with_file_name("").into()]);
    }
    let build = Build::new(&recipe)?;
    first.extend(build.inputs.concat());
    last.extend(build.every_error());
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
