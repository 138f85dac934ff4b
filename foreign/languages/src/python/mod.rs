//! Python. A function is called in a form that the host knows, `flux(left, right, g)` or PyClaw's, or else
//! behind glue. Both are tried, and the one whose answers speak more for it is kept.

mod editing;
mod file;
mod glue;
mod host;

use crate::binding::{self, Reasons, sample};
use crate::error::{Error, Result};
use crate::language::{Found, Language, Loaded, Routine, Runnable};
use crate::request::Request;
use crate::syntax::{Editing, Heading, is_among};
use dambreak_core::{Failure, Problem};
use file::File;
use serde_json::json;
use std::path::Path;

pub(crate) struct Python;

/// What speaks for a way to call a function. Each outranks those before it.
#[derive(PartialEq, PartialOrd)]
enum Rank {
    NoGlue,
    /// The checks will tell of what it raises.
    FormFails,
    /// The function is not meant for a known form, so it is best to say why there is no glue.
    NoGlueForOtherForm,
    GlueAnswers,
    /// If the function has a fault, the known form is still the likelier.
    FormAnswers,
    /// Glue passes other arguments, and turns equal states into their flux; or it was asked for.
    GlueIsRight,
}

impl Language for Python {
    fn name(&self) -> &'static str {
        "Python"
    }

    fn recognises(&self, path: &Path) -> bool {
        crate::project::extension(path) == "py"
    }

    fn headings(&self, _: &Path, text: &str) -> Vec<Heading> {
        let (tokens, mut class, mut all) = (editing::Editor.tokens(text), None, Vec::new());
        for at in (0..tokens.all.len()).filter(|&at| is_among(tokens.word(at), "def class")) {
            let is_top = text[..tokens.all[at].bytes.start].rsplit('\n').next() == Some("");
            if is_top {
                class = (tokens.word(at) == "class").then(|| format!("{}.", tokens.word(at + 1)));
            }
            if tokens.word(at) == "def" && (is_top || class.is_some()) {
                all.push(Heading::at(&tokens, at + 1, class.as_deref().unwrap_or_default()));
            }
        }
        all
    }

    fn load(&self, request: &Request) -> Result<Loaded> {
        request.require_no_compiler()?;
        let (file, usual) = File::describe(request)?;
        // Helpers with as many arguments do not hide the one function that takes two states.
        let mut sided = file.0.routines.iter().filter(|one| {
            Reasons::of(one, &glue::Script).names_sides && !one.short_name().starts_with('_')
        });
        let only = sided
            .next()
            .filter(|only| sided.next().is_none() && !only.is_method && usual.is_none());
        let only = only.map(|only| only.name.as_str());
        let name = request.routine.as_deref().or(only);
        // Where a known form has gravity and the beds, it has one more thing on each side.
        let has_third_pair = |one: &Routine| matches!(&one.arguments[..], [_, _, a, b] if binding::names::pair(&a.name, &b.name).is_some());
        let usual = usual.as_deref().or(only).filter(|&usual| {
            !file.0.routines.iter().any(|one| one.name == usual && has_third_pair(one))
        });
        let mut loaded = match usual {
            Some(usual) if request.settings.call.is_none() && request.settings.setup.is_none() => {
                choose(&file, name, usual)?
            }
            _ => file.bind(name)?.0,
        };
        if request.path.is_file() && !request.settings.import_all {
            let job =
                json!({ "skipped": true, "function": name, "usual": usual, "glue": loaded.glue });
            let notes = Vec::from_iter(skipped(&host::describe::<Vec<u64>>(&file.0, job)?));
            loaded = loaded.having(Found { notes, ..Found::default() });
        }
        Ok(loaded)
    }
}

/// The note on the statements that start on these `lines`.
fn skipped(lines: &[u64]) -> Option<String> {
    let which = match lines {
        [] => return None,
        [only] => format!("the statement on line {only}"),
        [first, .., last] => format!("{} statements from line {first} to line {last}", lines.len()),
    };
    Some(format!(
        "not run, as the routine does not depend on it: {which}; `import_all = true` runs the whole file"
    ))
}

/// Whether it turns equal states into their mass flux.
fn is_exact(runnable: &Runnable) -> Result<bool, Failure> {
    let answers =
        runnable.launch.ask(&[Problem::new(sample::LEFT, sample::LEFT, sample::GRAVITY)])?;
    Ok(sample::near(answers[0].flux_left[0], sample::LEFT.hu))
}

/// `usual` is the function that the host would call, and `name` that which the user means, if that is known.
fn choose(file: &File, name: Option<&str>, usual: &str) -> Result<Loaded> {
    let (File(contents, _), is_kept_glue) = (file, usual == "dambreak_solver");
    let mut form = host::runnable(contents, json!({ "function": name, "usual": usual }))?;
    form.notes.extend(binding::unchecked(
        &contents.routines,
        |one| is_kept_glue || one.name == usual,
        &glue::Script,
    ));
    let (trial, wants_glue) = (is_exact(&form), contents.request.wants_glue);
    if is_kept_glue || (trial == Ok(true) && !wants_glue) {
        return Ok(form.into());
    }
    // The known forms have three to five arguments, and no depth among them.
    let has_other_form = |routine: &Routine| {
        let required = routine.arguments.iter().filter(|argument| !argument.is_optional).count();
        Reasons::of(routine, &glue::Script).takes_depths
            || (routine.name == usual
                && (routine.is_method || required > 5 || routine.arguments.len() < 3))
    };
    // A flux that raises must not give way to a helper that works.
    let is_flux = |Reasons { takes_states, names_sides, takes_depths, is_called }| {
        takes_states && !takes_depths && (names_sides || !is_called)
    };
    let is_meant = !matches!(trial, Err(Failure::Setup(_)))
        && contents
            .routines
            .iter()
            .any(|one| one.name == usual && is_flux(Reasons::of(one, &glue::Script)));
    let mut named = contents.routines.iter().filter(|one| name.is_none_or(|name| one.name == name));
    let wants_objects = || {
        matches!(trial, Err(Failure::Raised(_)))
            && host::describe(
                contents,
                json!({ "function": name, "usual": usual, "objects": true }),
            )
            .unwrap_or(false)
    };

    let glued = file.bind(name.or((trial == Ok(true) || is_meant).then_some(usual)));
    let glue_rank = match &glued {
        Ok(_) if wants_glue => Rank::GlueIsRight,
        // Glue that passes the same arguments could only put the results in another order.
        Ok((loaded, template))
            if !template.passes_states_first && is_exact(&loaded.directions[0]) == Ok(true) =>
        {
            Rank::GlueIsRight
        }
        Ok(_) => Rank::GlueAnswers,
        Err(Error::Unbound { has_flux: true, .. }) => Rank::NoGlueForOtherForm,
        Err(_) if (!is_meant && named.any(has_other_form)) || wants_objects() => {
            Rank::NoGlueForOtherForm
        }
        Err(_) => Rank::NoGlue,
    };
    let form_rank = if trial.is_ok() { Rank::FormAnswers } else { Rank::FormFails };
    if glue_rank > form_rank { Ok(glued?.0) } else { Ok(form.into()) }
}
