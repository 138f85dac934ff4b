//! Builds a compiled solver again, with reports in it.

use super::assembly::{Owner, RESERVED, Rewriter};
use super::compile::{Build, Recipe, is_built, is_system, words};
use crate::error::{Result, refuse};
use crate::project;
use crate::tracing::record::MAX_SITES;
use dambreak_core::trace::{Instrument, Program};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const RUNTIME: &str = include_str!("trace.c");

/// An instrumented library, which lasts as long as its build's scratch folder.
pub(super) struct Library {
    pub(super) path: PathBuf,
    pub(super) program: Program,
    _scratch: tempfile::TempDir,
}

impl Library {
    pub(super) fn build(recipe: &Recipe, how: Instrument) -> Result<Self> {
        if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
            return refuse!("compiled code can be traced on x86-64 Linux only");
        }
        let build = Build::new(recipe)?;
        let owner = |file: &Path| match file {
            _ if is_system(file) => Owner::System,
            _ if file.is_relative() || file.starts_with(&build.cache) => Owner::Dambreak,
            _ => Owner::User,
        };
        let (mut rewriter, mut objects) = (Rewriter::new(how, &owner), Vec::<OsString>::new());
        // The reports push onto the stack, and read only scalar SSE instructions.
        let mut more = words("-O0 -g -fno-lto -mno-red-zone -mno-avx -masm=att");
        more.extend(words(if how == Instrument::Strict {
            recipe.compiler.options().strict
        } else {
            ""
        }));
        let reserved = RESERVED.iter().filter(|_| !build.version.contains("clang"));
        more.extend(reserved.map(|register| format!("-ffixed-{register}").into()));
        for (number, input) in build.inputs.iter().enumerate() {
            if input.iter().any(|word| is_built(Path::new(word))) {
                objects.extend(input.clone());
                continue;
            }
            let name = format!("dambreak{number}.s");
            let output = words(&format!("-S -o {name}"));
            build.run(&[&input[..], &build.flags, &more, &output].concat())?;
            let assembly = project::text(&build.scratch.path().join(&name))?;
            build.write(&name, &rewriter.rewrite(&assembly)?)?;
            objects.push(name.into());
        }
        if rewriter.sites.is_empty() || rewriter.sites.len() > MAX_SITES {
            return refuse!("it must have from 1 to {MAX_SITES} operations with line numbers");
        }
        build.write("dambreak_trace.c", RUNTIME)?;
        build.run(&words("-x c dambreak_trace.c -c -O2 -fPIC -mgeneral-regs-only"))?;
        objects.push("dambreak_trace.o".into());
        let path = build.link(objects)?;
        let program = crate::tracing::program(&rewriter.files, rewriter.sites);
        Ok(Self { path, program, _scratch: build.scratch })
    }
}
