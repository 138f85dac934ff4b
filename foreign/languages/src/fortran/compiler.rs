//! How Fortran is compiled, and what its debug information means.

use super::editing::Form;
use super::scan::{is_fixed_form, is_source};
use crate::language::{Routine, Storage, Type};
use crate::project::{self, extension};
use crate::syntax::Editing;
use crate::toolchain::{Compiler, Conventions, Options, Purpose};
use std::path::Path;

pub(super) struct Gfortran;

/// Whether `line` is for the preprocessor. Some builds run one that takes it after blanks too.
fn is_directive(line: &str, Form(last_column): Form) -> bool {
    let rest = line.trim_start().strip_prefix('#').map(str::trim_start);
    // There the sign continues a statement.
    let is_mark = last_column.is_some() && line.starts_with("     #");
    rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic())) && !is_mark
}

fn has_directives(source: &Path) -> bool {
    let form = form(source, &[]);
    project::text(source).unwrap_or_default().lines().any(|line| is_directive(line, form))
}

/// `text` with each directive in the first column, which is the only place where the compiler looks.
pub(super) fn with_directives_first(text: &str, form: Form) -> String {
    let lines = text.split_inclusive('\n');
    lines.map(|line| if is_directive(line, form) { line.trim_start() } else { line }).collect()
}

impl Compiler for Gfortran {
    fn options(&self) -> Options {
        let module = ["dambreak_edits.f90", include_str!("support/edits.f90")];
        Options {
            names: ["FC", "gfortran"],
            // It lists its includes and modules only with the preprocessor on.
            listing: "-M -cpp",
            strict: "-fcheck=bounds -finit-real=nan",
            // Old code declares an array of any length as having one element.
            bad_index: |line| {
                line.strip_prefix("Fortran runtime error: ")
                    .filter(|_| !line.ends_with("upper bound of 1"))
            },
            // With this flag, `.and.` does not work out the versions of a test that are not chosen.
            edits: ("dambreak_edits.f90 -ffrontend-optimize", Some(module)),
        }
    }

    fn flags(&self, purpose: Purpose, version: &str) -> [String; 2] {
        let level = if purpose == Purpose::Inspect { "-O0" } else { "" };
        match version.contains("GNU Fortran") {
            true => ["-std=legacy -ffree-line-length-none".into(), format!("-g -fno-lto {level}")],
            false => [String::new(), format!("-g {level}")],
        }
    }

    /// With no preprocessor, gfortran passes over `#ifdef` and compiles every branch. A file with no directive
    /// is not preprocessed, since `/*` in a comment would swallow code.
    fn reading_of(&self, source: &Path) -> Option<&'static str> {
        match extension(source) {
            "f" | "for" | "ftn" | "f77" if has_directives(source) => Some("f77-cpp-input"),
            "f90" | "f95" | "f03" | "f08" if has_directives(source) => Some("f95-cpp-input"),
            "f77" => Some("f77"),
            "F77" => Some("f77-cpp-input"),
            _ => None,
        }
    }

    fn editing(&self, source: &Path, flags: &[String]) -> Option<Box<dyn Editing>> {
        is_source(source).then(|| Box::new(form(source, flags)) as _)
    }
}

/// The form in which `source` is read under the user's `flags`.
pub(super) fn form(source: &Path, flags: &[String]) -> Form {
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let is_fixed = has("-ffixed-form") || (is_fixed_form(source) && !has("-ffree-form"));
    let length = flags.iter().rev().find_map(|flag| flag.strip_prefix("-ffixed-line-length-"));
    let last = length
        .map_or(72, |length| length.parse().ok().filter(|&last| last > 0).unwrap_or(usize::MAX));
    Form(is_fixed.then_some(last))
}

pub(super) const CONVENTIONS: Conventions = Conventions {
    language: "Fortran",
    passes_by_reference: true,
    record_keyword: "",
    // Optimised code may keep no more of an assumed shape than that it is declared.
    container: |_, is_declared| {
        is_declared.then(|| Type::row(Type::Other, None, Storage::Descriptor))
    },
    finish,
};

fn finish(mut routine: Routine, is_external: bool) -> Option<Routine> {
    // flang gives a subroutine the type of its first argument.
    let is_subroutine = || {
        let text = std::fs::read_to_string(&routine.file).unwrap_or_default();
        let heading = text
            .lines()
            .nth((routine.line as usize).wrapping_sub(1))
            .unwrap_or_default()
            .to_lowercase();
        heading
            .split(['(', '!'])
            .next()
            .is_some_and(|start| start.split_whitespace().any(|word| word == "subroutine"))
    };
    if !routine.results.is_empty() && is_subroutine() {
        routine.results.clear();
    }
    // Where gfortran hides an array that is returned, flang lists it first among the arguments.
    if routine.results.iter().any(|result| result.kind.array().is_some())
        && !routine.arguments.is_empty()
        && routine.arguments.iter().all(|one| one.name != "__result")
    {
        routine.results = vec![routine.arguments.remove(0)];
    }
    for hidden in routine.arguments.extract_if(.., |one| one.name.starts_with(['_', '.'])) {
        if hidden.name == "__result" {
            routine.results = vec![hidden];
        }
    }
    routine.symbol.take_if(|_| !is_external);
    Some(routine)
}
