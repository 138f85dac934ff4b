//! A MATLAB file, run by Octave.

mod glue;
mod spelling;

use crate::binding::{self};
use crate::error::Result;
use crate::language::{
    Argument, Contents, Language, Loaded, Routine, Runnable, Spelling, Subject, Template, Type,
    Variable,
};
use crate::request::Request;
use crate::{cache, project};
use regex_lite::Regex;
use std::path::Path;

pub(crate) struct Matlab;

impl Language for Matlab {
    fn name(&self) -> &'static str {
        "MATLAB"
    }

    fn recognises(&self, path: &Path) -> bool {
        project::extension(path) == "m"
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        project::record_quoted(&request.path, &request.settings)?;
        let text = project::text(&request.path)?;
        if text.contains("dambreak: hello") {
            return Ok(runnable(&request.path, request)?.into());
        }
        binding::bind(&describe(&text, request))
    }
}

/// Runs a `script` that speaks the protocol.
fn runnable(script: &Path, request: &Request) -> Result<Runnable> {
    let interpreter = std::env::var_os("OCTAVE").unwrap_or("octave-cli".into());
    let flags = ["--quiet", "--norc", "--no-history"].map(Into::into);
    let launch = request.launch([&[interpreter][..], &flags, &[script.into()]].concat());
    let digest = Some(cache::digest([project::read(&request.path)?]));
    Ok(Runnable {
        is_slow: true,
        ..Runnable::new(launch, "a MATLAB function, run by Octave", digest)
    })
}

struct File {
    contents: Contents,
    /// Whether it must be run to define its functions.
    is_script: bool,
}

impl Subject for File {
    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn spelling(&self) -> &dyn Spelling {
        &spelling::Octave
    }

    fn glue(&self, template: &Template, path: &str) -> Result<String> {
        Ok(glue::glue(template, path, self, self.is_script))
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        runnable(&cache::store(glue, "m")?, &self.contents.request)
    }
}

/// Reads the headings of the functions in `text`. Octave does not report their names.
fn describe(text: &str, request: &Request) -> File {
    let pattern = |text: &str| Regex::new(text).expect("the patterns are fixed and valid");
    let text = pattern(r"(?ms)^\s*[%#]\{\s*$.*?^\s*[%#]\}|[%#][^\n]*").replace_all(text, "");
    let text = pattern(r"\.\.\.[^\n]*\n").replace_all(&text, " ");
    let words = |list: &str| -> Vec<Argument> {
        let all = pattern(r"[\w~]+");
        all.find_iter(list).map(|word| Argument::new(word.as_str(), Type::Undeclared)).collect()
    };
    let (mut contents, path) = (Contents::of(request), &request.path);
    for found in
        pattern(r"(?m)^\s*function\s*(?:([^=(\n]*)=)?\s*(\w+)\s*\(([^)]*)\)").captures_iter(&text)
    {
        contents.routines.push(Routine {
            name: found[2].to_owned(),
            symbol: Some(found[2].to_owned()),
            file: path.to_owned(),
            arguments: words(&found[3]),
            results: words(found.get(1).map_or("", |list| list.as_str())),
            ..Routine::default()
        });
    }
    // A function file is called by its own name, and its other functions are private.
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let is_script =
        !text.trim_start().starts_with("function") || !pattern(r"^[A-Za-z]\w*$").is_match(&stem);
    if !is_script {
        contents.routines.truncate(1);
        contents.routines.iter_mut().for_each(|routine| routine.name = stem.to_string());
    }
    for found in pattern(r"(?m)^\s*global\s+([\w \t]+)").captures_iter(&text) {
        contents.variables.extend(words(&found[1]).iter().map(|word| Variable {
            is_zero: !is_script,
            ..Variable::new(&word.name, Type::Real(8), 0)
        }));
    }
    contents.variables.sort_by(|a, b| a.name.cmp(&b.name));
    contents.variables.dedup();
    File { contents, is_script }
}
