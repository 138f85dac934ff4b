//! Starts the scripts in `support/` that describe a user's module and run it.

use super::editing::Editor;
use crate::cache::{digest_files, unwritable};
use crate::error::{Result, refusal, refuse};
use crate::language::{Contents, Costs, Runnable, Sites, Source};
use crate::syntax::{Editing, File, Plan};
use dambreak_core::Tracer;
use dambreak_core::trace::{Instrument, Line, Program, Site};
use dambreak_process::Launch;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The name and the text of each of these modules. They need no files.
macro_rules! modules {
    ($($name:literal),*) => {
        [$(concat!("dambreak_", $name), include_str!(concat!("support/dambreak_", $name, ".py"))),*]
    };
}

/// Its arguments are the modules, a script and the job.
const START: &str = "import sys, types
for name, text in zip(sys.argv[1:-2:2], sys.argv[2:-2:2]):
    exec(text, vars(sys.modules.setdefault(name, types.ModuleType(name))))
exec(sys.argv[-2])";

/// Runs `script` on the request's job with `more` in it.
fn launch(contents: &Contents, script: &str, more: Value) -> Launch {
    let (request, settings) = (&contents.request, &contents.request.settings);
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let on_path = |name: &&str| std::env::split_paths(&folders).any(|one| one.join(name).is_file());
    let usual = ["python3", "python"].into_iter().find(on_path).unwrap_or("python3");
    let interpreter = std::env::var_os("PYTHON").unwrap_or(usual.into());
    let path = Some(request.path.to_string_lossy()).filter(|path| !path.is_empty());
    let mut job = json!({
        "path": path,
        "module": request.shown,
        "function": null,
        "usual": null,
        "glue": null,
        "import_all": settings.import_all,
        "directory": settings.directory.to_string_lossy(),
        "revision": settings.revision.as_ref().map(|at| [&at.today, &at.then].map(|top| top.to_string_lossy())),
        "tracer": settings.tracer.map(|tracer| tracer != Tracer::None),
        "concentration": settings.tracer == Some(Tracer::Concentration),
        "bed": settings.bed,
        "f_waves": settings.f_waves,
        "equations": settings.equations,
        "aux": settings.aux,
        "batch": settings.batch(),
        "dry_tolerance": settings.dry_tolerance.unwrap_or(0.0),
        "parameters": settings.parameters,
    });
    more.as_object().into_iter().flatten().for_each(|(key, value)| job[key] = value.clone());
    let (job, modules) = (
        job.to_string(),
        modules!("revision", "scratch", "statements", "loading", "records", "forms", "streams"),
    );
    let words = [&["-c", START][..], &modules, &[script, &job]].concat();
    request.launch([interpreter].into_iter().chain(words.iter().map(Into::into)).collect())
}

/// The solver that `job` names: glue, or a function in a form that the host knows.
pub(super) fn runnable(contents: &Contents, job: Value) -> Result<Runnable> {
    let path = Some(contents.request.path.clone()).filter(|path| !path.as_os_str().is_empty());
    let digest = path.map(|path| digest_files(&[path])).transpose()?;
    let launch = launch(contents, include_str!("support/host.py"), job);
    let source = Arc::new(Imported { uses_numpy: contents.takes_arrays });
    Ok(Runnable { source: Some(source), ..Runnable::new(launch, "a Python function", digest) })
}

pub(super) fn describe<T: DeserializeOwned>(contents: &Contents, job: Value) -> Result<T> {
    let line = launch(contents, include_str!("support/describe.py"), job).first_line()?;
    serde_json::from_str(&line)
        .map_err(|error| refusal!("Python's account of it is garbled: {error}"))
}

/// The user's files, which the host rewrites as they are imported.
struct Imported {
    uses_numpy: bool,
}

fn add_modules(launch: &mut Launch, modules: &[&str]) {
    let script = launch.command.len() - 2;
    launch.command.splice(script..script, modules.iter().map(Into::into));
    launch.environment.push(("NUMBA_DISABLE_JIT", "1".into()));
}

/// The sites that the host has listed so far: a line of JSON for each file.
fn program(list: &Path) -> Program {
    let text = std::fs::read_to_string(list).unwrap_or_default();
    let (mut files, mut sites) = (Vec::new(), Vec::new());
    let read = |line| serde_json::from_str::<(PathBuf, Vec<_>)>(line).ok();
    for (path, own) in text.lines().map_while(read) {
        let site =
            |(action, number)| Site { action, line: Some(Line { file: files.len(), number }) };
        sites.extend(own.into_iter().map(site));
        files.push(path);
    }
    crate::tracing::program(&files, sites)
}

impl Source for Imported {
    fn trace(&self, launch: &mut Launch, how: Instrument, folder: &Path) -> Result<(Costs, Sites)> {
        if how == Instrument::Strict {
            return refuse!("Python is strict already");
        }
        add_modules(launch, &modules!("importing", "reporting", "rewriting"));
        let (request, event) = if self.uses_numpy { (200.0, 3.0) } else { (80.0, 1.0) };
        let list = folder.join("record.sites");
        Ok((Costs { request, event, restart: 2e5 }, Box::new(move || program(&list))))
    }

    fn editing(&self, _: &Path) -> Option<Box<dyn Editing>> {
        Some(Box::new(Editor))
    }

    fn edit(&self, launch: &mut Launch, plan: &mut Plan, folder: &Path) -> Result<Costs> {
        let copy =
            |file: &File| json!([file.source.path.to_string_lossy(), file.write(false).text]);
        let copies = Value::from_iter(plan.0.iter().map(copy)).to_string();
        std::fs::write(folder.join("record.edited"), copies).map_err(unwritable(folder))?;
        add_modules(launch, &modules!("importing", "editing"));
        let (request, event) = if self.uses_numpy { (200.0, 5.0) } else { (70.0, 0.6) };
        Ok(Costs { request, event, restart: 5e5 })
    }
}
