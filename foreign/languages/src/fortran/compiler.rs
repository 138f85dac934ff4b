//! How Fortran is compiled, and what its debug information means.

use super::editing::Form;
use super::scan::is_fixed_form;
use crate::error::Result;
use crate::language::signature::{Routine, Storage, Type};
use crate::project::{self, extension};
use crate::syntax::plan::Editing;
use crate::toolchain::compile::{Build, Compiler, Purpose};
use crate::toolchain::debug_info::Conventions;
use std::ffi::OsString;
use std::path::Path;

pub(super) struct Gfortran;

pub(super) fn is_source(path: &Path) -> bool {
    is_fixed_form(path)
        || ["f90", "f95", "f03", "f08"].contains(&extension(path).to_lowercase().as_str())
}

/// Whether a line of `source` is for the preprocessor.
fn has_directives(source: &Path) -> bool {
    let is_directive =
        |rest: &str| rest.trim_start().starts_with(|c: char| c.is_ascii_alphabetic());
    project::text(source)
        .unwrap_or_default()
        .lines()
        .filter_map(|line| line.strip_prefix('#'))
        .any(is_directive)
}

impl Compiler for Gfortran {
    fn names(&self) -> [&'static str; 2] {
        ["FC", "gfortran"]
    }

    fn flags(&self, purpose: Purpose, version: &str) -> [Vec<&'static str>; 2] {
        let [before, mut after] = if version.contains("GNU Fortran") {
            [vec!["-std=legacy", "-ffree-line-length-none"], vec!["-g", "-fno-lto"]]
        } else {
            [vec![], vec!["-g"]]
        };
        after.extend((purpose == Purpose::Inspect).then_some("-O0"));
        [before, after]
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

    /// It lists its includes and modules only with the preprocessor on.
    fn listing_flags(&self) -> &'static [&'static str] {
        &["-M", "-cpp"]
    }

    fn strict_flags(&self) -> &'static [&'static str] {
        &["-fcheck=bounds", "-finit-real=nan"]
    }

    fn editing(&self, source: &Path, flags: &[String]) -> Option<Box<dyn Editing>> {
        let has = |flag: &str| flags.iter().any(|given| given == flag);
        let is_fixed = has("-ffixed-form") || (is_fixed_form(source) && !has("-ffree-form"));
        let length = flags.iter().rev().find_map(|flag| flag.strip_prefix("-ffixed-line-length-"));
        let last = length.map_or(72, |length| {
            length.parse().ok().filter(|&last| last > 0).unwrap_or(usize::MAX)
        });
        is_source(source).then(|| Box::new(Form(is_fixed.then_some(last))) as _)
    }

    fn prepare_edits(&self, build: &Build) -> Result<Vec<OsString>> {
        build.write("dambreak_edits.f90", include_str!("support/edits.f90"))?;
        // With this flag, `.and.` does not work out the versions of a test that are not chosen.
        Ok(vec!["dambreak_edits.f90".into(), "-ffrontend-optimize".into()])
    }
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
    for hidden in routine.arguments.extract_if(.., |one| one.name.starts_with(['_', '.'])) {
        if hidden.name == "__result" {
            routine.results = vec![hidden];
        }
    }
    routine.symbol.take_if(|_| !is_external);
    Some(routine)
}
