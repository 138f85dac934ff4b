//! A MATLAB file, run by Octave.

mod glue;
mod helpers;
mod spelling;

use crate::binding::{self, Reasons};
use crate::error::{Error, Result, refuse};
use crate::language::{
    Argument, Contents, Found, Language, Loaded, Routine, Runnable, Spelling, Subject, Template,
    Type, Variable, quoted,
};
use crate::request::Request;
use crate::search::Search;
use crate::syntax::Heading;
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

    fn headings(&self, path: &Path, text: &str) -> Vec<Heading> {
        let file = describe(text, &Request { path: path.to_owned(), ..Request::default() });
        let heading = |Routine { name, arguments, .. }| Heading {
            name,
            arguments: arguments.into_iter().map(|one| one.name).collect(),
        };
        file.contents.routines.into_iter().map(heading).collect()
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        project::record_quoted(&request.path, &request.settings)?;
        let text = project::text(&request.path)?;
        if text.contains("dambreak: hello") {
            return Ok(runnable(&request.path, request)?.into());
        }
        let mut search = Search::new(request);
        let helpers = helpers::of(&request.path, &text, &mut search);
        let all = helpers.iter().map(|path| project::text(path)).collect::<Result<Vec<_>>>()?;
        let mut file = describe(&text, request);
        file.contents.variables = globals(&[text, all.join("\n")].join("\n"), file.is_script);
        file.contents.helpers = helpers;
        Ok(file.bind()?.having(Found::of(&search, |_| false, None)))
    }
}

impl File {
    fn bind(self) -> Result<Loaded> {
        let (request, mut file) = (self.contents.request.clone(), self);
        let local =
            file.contents.routines.extract_if(.., |one| file.local.contains(&one.name)).collect();
        // The file's own function comes first, and is what a name means.
        let first = binding::bind(&file);
        let names_sides = |one: &Routine| Reasons::of(one, &spelling::Octave).names_sides;
        match &first {
            Ok(_) | Err(Error::Unbound { has_flux: true, .. }) => return first,
            _ if file.local.is_empty() || request.settings.call.is_some() => return first,
            // A flux that is broken must not give way to a helper.
            _ if request.routine.is_none() && file.contents.routines.iter().any(names_sides) => {
                return first;
            }
            _ => file.contents.routines = local,
        }
        // Which of them the file's own function calls is not known, so none may pass for the others.
        let sided = Vec::from_iter(
            file.contents.routines.iter().filter(|one| names_sides(one)).map(|one| &*one.name),
        );
        if let (None, [one, _, ..]) = (&request.routine, &sided[..]) {
            return refuse!(
                "several of its local functions take two states: {}. Name one after a colon, as in {}:{one}",
                sided.join(", "),
                request.shown
            );
        }
        match binding::bind(&file) {
            found @ (Ok(_) | Err(Error::Unbound { has_flux: true, .. })) => found,
            failed if request.routine.as_ref().is_some_and(|name| file.local.contains(name)) => {
                failed
            }
            _ => first,
        }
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
    /// The functions that only it can call.
    local: Vec<String>,
}

impl Subject for File {
    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn spelling(&self) -> &dyn Spelling {
        &spelling::Octave
    }

    fn glue(&self, template: &Template, path: &str) -> Result<String> {
        let folder =
            self.contents.request.path.parent().and_then(Path::file_name).unwrap_or_default();
        let is_enclosed = folder == "private" || folder.as_encoded_bytes().starts_with(b"+");
        let is_local = self.local.iter().any(|name| template.mentions(name));
        let parts = [
            (is_enclosed, glue::ENCLOSED),
            (self.is_script, glue::SCRIPT),
            (is_local, glue::LOCAL),
        ];
        let mut opening: String =
            parts.into_iter().filter_map(|(is, text)| is.then_some(text)).collect();
        // At the end of the path, a folder hides nothing.
        for folder in helpers::far_folders(&self.contents.request.path, &self.contents.helpers) {
            opening += &format!("addpath({}, '-end');\n", quoted(&folder.to_string_lossy()));
        }
        Ok(glue::glue(template, path, self, &opening))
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
    let mut local = Vec::new();
    if !is_script {
        // One with no arguments is not among the routines.
        let has_first = pattern(r"^\s*function[^(\n]*\(").is_match(&text);
        let mut all = contents.routines.iter_mut();
        all.by_ref().take(has_first.into()).for_each(|routine| routine.name = stem.to_string());
        local.extend(all.map(|routine| routine.name.clone()).filter(|name| *name != stem));
    }
    File { contents, is_script, local }
}

/// The globals that `text` declares. A script may set them itself.
fn globals(text: &str, is_script: bool) -> Vec<Variable> {
    let declaration = Regex::new(r"(?m)^\s*global\s+([\w \t]+)").expect("the pattern is valid");
    let lists = Vec::from_iter(declaration.captures_iter(text).map(|found| found[1].to_owned()));
    let names = std::collections::BTreeSet::from_iter(
        lists.iter().flat_map(|list| list.split_whitespace()),
    );
    let variable = |name| Variable { is_zero: !is_script, ..Variable::new(name, Type::Real(8), 0) };
    names.into_iter().map(variable).collect()
}
