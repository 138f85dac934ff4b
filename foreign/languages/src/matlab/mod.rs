//! A MATLAB file, run by Octave.

pub(crate) mod glue;

use crate::language::Subject;
use crate::language::signature::{Argument, Routine, Type, Variable};
use crate::language::template::Dialect;
use crate::solver::Launch;
use crate::toolchain::cache::{self, digest_files};
use regex_lite::Regex;
use std::path::Path;

/// Launches a `script` that speaks the protocol.
pub(crate) fn launch_script(script: &Path) -> Launch {
    let interpreter = std::env::var_os("OCTAVE").unwrap_or("octave-cli".into());
    let flags = ["--quiet", "--norc", "--no-history"].map(Into::into);
    let command = [interpreter].into_iter().chain(flags).chain([script.into()]).collect();
    Launch {
        command,
        summary: "a MATLAB function, run by Octave",
        is_slow: true,
        ..Launch::default()
    }
}

pub(crate) fn launch_glue(subject: &Subject, glue: &str) -> Result<Launch, String> {
    let digest = Some(digest_files(std::slice::from_ref(&subject.path))?);
    Ok(Launch { digest, ..launch_script(&cache::store(glue, "m")?) })
}

/// Reads the headings of the functions in `text`, which is at `path`. Octave does not report their names.
pub(crate) fn inspect(path: &Path, shown: &str, text: &str) -> Subject {
    let pattern = |text: &str| Regex::new(text).expect("the patterns are fixed and valid");
    let text = pattern(r"(?ms)^\s*[%#]\{\s*$.*?^\s*[%#]\}|[%#][^\n]*")
        .replace_all(text.trim_start_matches('\u{feff}'), "");
    let text = pattern(r"\.\.\.[^\n]*\n").replace_all(&text, " ");
    let words = |list: &str| -> Vec<Argument> {
        list.split(|c: char| !(c.is_alphanumeric() || "_~".contains(c)))
            .filter(|word| !word.is_empty())
            .map(Argument::undeclared)
            .collect()
    };
    let mut subject = Subject::new(Dialect::Octave, path.to_owned(), shown);
    for found in
        pattern(r"(?m)^\s*function\s*(?:([^=(\n]*)=)?\s*(\w+)\s*\(([^)]*)\)").captures_iter(&text)
    {
        subject.routines.push(Routine {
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
    subject.is_script =
        !text.trim_start().starts_with("function") || !pattern(r"^[A-Za-z]\w*$").is_match(&stem);
    if !subject.is_script {
        subject.routines.truncate(1);
        subject.routines.iter_mut().for_each(|routine| routine.name = stem.to_string());
    }
    for found in pattern(r"(?m)^\s*global\s+([\w \t]+)").captures_iter(&text) {
        subject.variables.extend(words(&found[1]).iter().map(|word| Variable {
            is_zero: !subject.is_script,
            ..Variable::new(&word.name, Type::Real(8), 0)
        }));
    }
    subject.variables.sort_by(|a, b| a.name.cmp(&b.name));
    subject.variables.dedup();
    subject
}
