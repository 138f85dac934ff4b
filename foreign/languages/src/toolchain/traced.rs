//! Builds a compiled solver again, with reports in it.

use super::assembly::{Owner, RESERVED, Rewriter};
use crate::language::signature::Variable;
use crate::toolchain::compile::{Build, Language, Recipe, is_system};
use crate::toolchain::debug_info::DebugInfo;
use crate::toolchain::symbols::Symbols;
use crate::tracing::record::MAX_SITES;
use dambreak_core::trace::{Instrument, Program};
use dambreak_process::host::Job;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const RUNTIME: &str = include_str!("trace.c");

/// An instrumented library, which lasts as long as its build's scratch folder.
pub(crate) struct Library {
    pub(crate) path: PathBuf,
    pub(crate) program: Program,
    _build: Build,
}

fn flags(language: Language, how: Instrument, is_gcc: bool) -> Vec<String> {
    // The reports push onto the stack, and read only scalar SSE instructions.
    let mut flags = vec!["-O0", "-g", "-fno-lto", "-mno-red-zone", "-mno-avx", "-masm=att"];
    flags.extend(match (how, language) {
        (Instrument::Strict, Language::Fortran) => &["-fcheck=bounds", "-finit-real=nan"][..],
        (Instrument::Strict, _) => &[
            "-fsanitize=bounds",
            "-fsanitize-undefined-trap-on-error",
            "-ftrivial-auto-var-init=pattern",
        ],
        _ => &[],
    });
    let reserved = RESERVED.iter().filter(|_| is_gcc).map(|register| format!("-ffixed-{register}"));
    flags.into_iter().map(str::to_owned).chain(reserved).collect()
}

impl Library {
    pub(crate) fn build(recipe: &Recipe, how: Instrument) -> Result<Self, String> {
        if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
            return Err("compiled code can be traced on x86-64 Linux only".to_owned());
        }
        let build = Build::new(recipe)?;
        let owner = |file: &Path| match file {
            _ if is_system(file) => Owner::System,
            _ if file.is_relative() || file.starts_with(&build.cache) => Owner::Dambreak,
            _ => Owner::User,
        };
        let (mut rewriter, mut objects) = (Rewriter::new(how, &owner), Vec::<OsString>::new());
        let more = flags(recipe.language, how, !build.version.contains("clang"));
        for (number, input) in build.inputs.iter().enumerate() {
            if input.iter().all(|word| Language::of(Path::new(word)).is_none()) {
                objects.extend(input.clone());
                continue;
            }
            let name = format!("dambreak{number}.s");
            let words =
                more.iter().map(String::as_str).chain(["-S", "-o", &name]).map(OsString::from);
            build.run(&[input.clone(), build.flags.clone(), words.collect()].concat())?;
            let assembly = crate::toolchain::cache::read(&build.scratch().join(&name))?;
            build.write(&name, &rewriter.rewrite(&String::from_utf8_lossy(&assembly))?)?;
            objects.push(name.into());
        }
        if rewriter.sites.is_empty() || rewriter.sites.len() > MAX_SITES {
            return Err(format!("it must have from 1 to {MAX_SITES} operations with line numbers"));
        }
        build.write("dambreak_trace.c", RUNTIME)?;
        let runtime = ["-x", "c", "dambreak_trace.c", "-c", "-O2", "-fPIC", "-mgeneral-regs-only"];
        build.run(&runtime.map(OsString::from))?;
        objects.push("dambreak_trace.o".into());
        let path = build.link(objects)?;
        let program = crate::tracing::program(&rewriter.files, rewriter.sites);
        Ok(Self { path, program, _build: build })
    }
}

/// `job`, turned to the library at `path`, in which the variables lie elsewhere.
pub(crate) fn moved(job: &Job, path: &Path) -> Result<Job, String> {
    let mut job = job.clone();
    let (library, variables, anchor) = match &mut job {
        Job::C(call) => (&mut call.library, &mut call.variables, dambreak_process::host::c::ANCHOR),
        Job::Clawpack(call) => (&mut call.library, &mut call.variables, call.symbol.as_str()),
    };
    if !variables.slots.is_empty() {
        let (old, new) = (DebugInfo::read(library)?, DebugInfo::read(path)?);
        let name = |one: &Variable| {
            (one.name.clone(), one.block.clone(), one.module.clone(), one.routine.clone())
        };
        for slot in &mut variables.slots {
            let mut same = old.variables.iter().filter(|variable| variable.address == slot.address);
            let moved =
                same.find_map(|old| new.variables.iter().find(|new| name(new) == name(old)));
            slot.address = moved.ok_or("a variable of its own cannot be found again")?.address;
        }
        variables.anchor = Symbols::read(path)?.get(anchor).map_or(0, |symbol| symbol.address);
    }
    path.clone_into(library);
    Ok(job)
}
