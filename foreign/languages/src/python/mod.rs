//! A Python file or module: asked what it holds, and launched in the host script.

pub(crate) mod glue;

use crate::Settings;
use crate::language::Subject;
use crate::language::signature::{Argument, Array, Dimension, Routine, Storage, Type};
use crate::language::template::{Dialect, Template};
use crate::solver::Launch;
use crate::toolchain::cache::digest_files;
use crate::tracing::Source;
use dambreak_core::Tracer;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::path::Path;

const HOST: &str = include_str!("support/host.py");
const DESCRIBE: &str = include_str!("support/describe.py");
/// The modules that those scripts import, each as its name and its text. They need no files.
const MODULES: [&str; 10] = [
    "dambreak_revision",
    include_str!("support/dambreak_revision.py"),
    "dambreak_loading",
    include_str!("support/dambreak_loading.py"),
    "dambreak_records",
    include_str!("support/dambreak_records.py"),
    "dambreak_forms",
    include_str!("support/dambreak_forms.py"),
    "dambreak_streams",
    include_str!("support/dambreak_streams.py"),
];
/// Its arguments are the modules, a script and the job.
const START: &str = "import sys, types
for name, text in zip(sys.argv[1:-2:2], sys.argv[2:-2:2]):
    exec(text, vars(sys.modules.setdefault(name, types.ModuleType(name))))
exec(sys.argv[-2])";

/// `launch`, with `modules` that rewrite the user's files as they are imported.
fn rewriting(launch: &Launch, modules: &[&str]) -> Launch {
    let hook = ["dambreak_importing", include_str!("support/dambreak_importing.py")];
    let mut launch = launch.clone();
    let script = launch.command.len() - 2;
    launch.command.splice(script..script, hook.iter().chain(modules).map(Into::into));
    launch
}

/// `launch`, with the user's files instrumented as they are imported.
pub(crate) fn instrumented(launch: &Launch) -> Launch {
    let modules = [
        "dambreak_reporting",
        include_str!("support/dambreak_reporting.py"),
        "dambreak_rewriting",
        include_str!("support/dambreak_rewriting.py"),
    ];
    rewriting(launch, &modules)
}

/// The same with edited copies of them.
pub(crate) fn edited(launch: &Launch) -> Launch {
    rewriting(launch, &["dambreak_editing", include_str!("support/dambreak_editing.py")])
}

/// Runs `script` on the subject's job with `more` in it.
fn command(
    subject: &Subject,
    script: &str,
    more: Value,
    settings: &Settings,
) -> Result<Launch, String> {
    let on_path = |name: &&str| {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join(name).is_file())
    };
    let interpreter = std::env::var_os("PYTHON").unwrap_or_else(|| {
        ["python3", "python"].into_iter().find(on_path).unwrap_or("python3").into()
    });
    let path = Some(subject.path.to_string_lossy()).filter(|path| !path.is_empty());
    let mut job = json!({
        "path": path,
        "module": subject.shown,
        "function": null,
        "glue": null,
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
    let words = ["-c", START]
        .into_iter()
        .chain(MODULES)
        .chain([script])
        .map(Into::into)
        .chain([job.to_string().into()]);
    let digest = path.map(|_| digest_files(std::slice::from_ref(&subject.path))).transpose()?;
    Ok(Launch {
        command: [interpreter].into_iter().chain(words).collect(),
        summary: "a Python function",
        source: Some(Source::Python { uses_numpy: subject.uses_numpy }),
        digest,
        ..Launch::default()
    })
}

/// Launches `function` in a form that the host calls by itself: `flux(left, right, g)`, PyClaw's, or saved glue.
pub(crate) fn launch_function(
    subject: &Subject,
    function: Option<&str>,
    settings: &Settings,
) -> Result<Launch, String> {
    command(subject, HOST, json!({ "function": function }), settings)
}

pub(crate) fn launch_glue(
    subject: &Subject,
    glue: &str,
    settings: &Settings,
) -> Result<Launch, String> {
    command(subject, HOST, json!({ "glue": glue }), settings)
}

fn describe<T: DeserializeOwned>(
    subject: &Subject,
    more: Value,
    settings: &Settings,
) -> Result<T, String> {
    let line = command(subject, DESCRIBE, more, settings)?
        .first_line(settings)
        .map_err(|failure| failure.to_string())?;
    serde_json::from_str(&line)
        .map_err(|error| format!("Python's account of it is garbled: {error}"))
}

#[derive(Deserialize)]
struct Description {
    numpy: bool,
    /// The function that the host would call by itself.
    usual: Option<String>,
    functions: Vec<Function>,
}

/// A name, whether it needs an object, and its arguments.
type Function = (String, bool, Vec<Described>);
/// A name, whether it is optional, and the class with its fields if it is annotated as a record.
type Described = (String, bool, Option<(String, Vec<String>)>);

/// Imports the file at `path`, or with none the module `shown`. Also returns the function that the host would call.
pub(crate) fn inspect(
    path: Option<&Path>,
    shown: &str,
    function: Option<&str>,
    settings: &Settings,
) -> Result<(Subject, Option<String>), String> {
    let mut subject =
        Subject::new(Dialect::Python, path.map(Path::to_owned).unwrap_or_default(), shown);
    let description: Description = describe(&subject, json!({ "function": function }), settings)?;
    let argument = |(name, is_optional, record): Described| {
        let fields = |fields: Vec<String>| {
            Type::Record(fields.iter().map(|field| Argument::undeclared(field)).collect())
        };
        let (spelling, kind) = record
            .map_or((String::new(), Type::Undeclared), |(class, names)| (class, fields(names)));
        Argument { is_optional, spelling, kind, ..Argument::undeclared(&name) }
    };
    let routine = |(name, is_method, arguments): Function| Routine {
        symbol: Some(name.clone()),
        name,
        is_method,
        file: subject.path.clone(),
        arguments: arguments.into_iter().map(argument).collect(),
        ..Routine::default()
    };
    subject.routines = description.functions.into_iter().map(routine).collect();
    subject.uses_numpy = description.numpy;
    Ok((subject, description.usual))
}

impl Subject {
    /// The type of what `template` returns, if anything, and whether it works on arrays of edges only.
    pub(crate) fn python_result(
        &self,
        template: &Template,
        settings: &Settings,
    ) -> Result<(Option<Type>, bool), String> {
        let ask = |is_batched: bool| {
            let glue = self.glue(&Template { is_batched, ..template.clone() }, false, settings)?;
            Ok::<_, String>((
                describe::<Vec<(String, Option<usize>)>>(self, json!({ "glue": glue }), settings)?,
                is_batched,
            ))
        };
        let (values, is_batched) = ask(false).or_else(|error| {
            if self.uses_numpy { ask(true).map_err(|_| error) } else { Err(error) }
        })?;
        let member = |(access, len): (String, Option<usize>)| {
            let array = |len| Array {
                element: Type::Real(8),
                dimensions: vec![Dimension { extent: Some(len), is_shifted: false }],
                storage: Storage::Plain,
            };
            Argument {
                kind: len.map_or(Type::Real(8), |len| Type::Array(Box::new(array(len)))),
                ..Argument::undeclared(&access)
            }
        };
        let mut members: Vec<Argument> = values.into_iter().map(member).collect();
        let kind = match &members[..] {
            [] => None,
            [only] if only.name.is_empty() => members.pop().map(|only| only.kind),
            _ => Some(Type::Record(members)),
        };
        Ok((kind, is_batched))
    }
}
