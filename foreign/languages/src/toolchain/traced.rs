//! Builds a compiled solver again, with reports in it.

use super::assembly::{Owner, RESERVED, Rewriter};
use super::compile::{Build, Recipe, is_built, is_system};
use crate::error::{Result, refuse};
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

fn flags(recipe: &Recipe, how: Instrument, is_gcc: bool) -> Vec<String> {
    // The reports push onto the stack, and read only scalar SSE instructions.
    let mut flags = vec!["-O0", "-g", "-fno-lto", "-mno-red-zone", "-mno-avx", "-masm=att"];
    flags.extend(recipe.compiler.strict_flags().iter().filter(|_| how == Instrument::Strict));
    let reserved = RESERVED.iter().filter(|_| is_gcc).map(|register| format!("-ffixed-{register}"));
    flags.into_iter().map(str::to_owned).chain(reserved).collect()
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
        let more = flags(recipe, how, !build.version.contains("clang"));
        for (number, input) in build.inputs.iter().enumerate() {
            if input.iter().any(|word| is_built(Path::new(word))) {
                objects.extend(input.clone());
                continue;
            }
            let name = format!("dambreak{number}.s");
            let words =
                more.iter().map(String::as_str).chain(["-S", "-o", &name]).map(OsString::from);
            build.run(&[input.clone(), build.flags.clone(), words.collect()].concat())?;
            let assembly = crate::project::read(&build.scratch.path().join(&name))?;
            build.write(&name, &rewriter.rewrite(&String::from_utf8_lossy(&assembly))?)?;
            objects.push(name.into());
        }
        if rewriter.sites.is_empty() || rewriter.sites.len() > MAX_SITES {
            return refuse!("it must have from 1 to {MAX_SITES} operations with line numbers");
        }
        build.write("dambreak_trace.c", RUNTIME)?;
        let runtime = ["-x", "c", "dambreak_trace.c", "-c", "-O2", "-fPIC", "-mgeneral-regs-only"];
        build.run(&runtime.map(OsString::from))?;
        objects.push("dambreak_trace.o".into());
        let path = build.link(objects)?;
        let program = crate::tracing::program(&rewriter.files, rewriter.sites);
        Ok(Self { path, program, _scratch: build.scratch })
    }
}
