//! Finds out how to call an ordinary flux routine.
//!
//! Names and types propose a role for each argument, and trial calls settle what they leave open. The
//! result is a `call` template like one that a user writes, and the same glue runs both.

mod ambient;
mod body;
mod call;
mod candidates;
mod cells;
mod complete;
mod doubts;
mod idle;
mod inputs;
pub(crate) mod names;
mod outputs;
mod parts;
mod roles;
pub(crate) mod sample;
mod settle;
mod states;
mod trial;
pub(crate) mod twins;
mod unbound;
pub(crate) mod variables;
mod varied;
mod writer;

pub(crate) use candidates::Reasons;

use crate::error::{Result, refuse};
use crate::language::{Loaded, Routine, Spelling, Subject, Template};
use crate::settings::{Binding, Parameter};
use settle::Bound;

/// The note on the `routines` that look like solvers too, and are not the one that is `checked`.
pub(crate) fn unchecked<'a>(
    routines: impl IntoIterator<Item = &'a Routine>,
    checked: impl Fn(&Routine) -> bool,
    spelling: &dyn Spelling,
) -> Option<String> {
    let is_solver = |routine: &&Routine| {
        !checked(routine)
            && (routine.name.starts_with("rpt") || Reasons::of(routine, spelling).names_sides)
    };
    let mut names: Vec<&str> =
        routines.into_iter().filter(is_solver).map(|routine| routine.name.as_str()).collect();
    names.dedup();
    (!names.is_empty())
        .then(|| format!("in the file too, and not checked alone: {}", names.join(", ")))
}

/// Each parameter must name a variable, or go into the `routine` whose binding was found, or into its object.
fn require_known(subject: &dyn Subject, routine: Option<&Routine>, parts: &[String]) -> Result<()> {
    let mut names = Vec::from_iter(subject.contents().variables.iter().map(|one| &*one.name));
    let constructors = subject
        .contents()
        .routines
        .iter()
        .filter(|one| one.is_constructor() && one.class() == routine.and_then(Routine::class));
    names.extend(constructors.flat_map(|one| &one.arguments).map(|one| &*one.name));
    let method = routine.filter(|routine| routine.is_method);
    let object =
        method.map(|method| subject.spelling().object(method, "", false)).unwrap_or_default();
    names.extend(object.parameters.iter().chain(parts).map(String::as_str));
    variables::require_known(&names, "its arguments or global variables", subject.settings())
}

/// Puts the routine that was asked for behind glue, with a template that is stated or found.
pub(crate) fn bind(subject: &dyn Subject) -> Result<Loaded> {
    Ok(bind_named(subject, subject.contents().request.routine.as_deref())?.0)
}

/// The same for the routine that `name` picks, with the template.
pub(crate) fn bind_named(subject: &dyn Subject, name: Option<&str>) -> Result<(Loaded, Template)> {
    let (settings, contents) = (subject.settings(), subject.contents());
    let is_infinite = |value: &Parameter| matches!(value, Parameter::Number(x) if !x.is_finite());
    if let Some((name, _)) = settings.parameters.iter().find(|(_, value)| is_infinite(value)) {
        return refuse!("the parameter `{name}` must be finite");
    }
    let (mut template, mut notes) = if let Some(call) = &settings.call {
        require_known(subject, None, &[])?;
        (complete::stated(subject, call)?, Vec::new())
    } else {
        let (routine, Bound { mut template, notes, names }) = candidates::choose(subject, name)?;
        require_known(subject, Some(routine), &names)?;
        template.setup = settings.setup.clone().or(template.setup);
        // A greatest speed is often kept over all edges, and so only ever raised.
        if template.uses(&["max_speed"]) && complete::leaves_speed(subject, &template) {
            template.call = subject.spelling().zero_first(&template.call, "$max_speed");
        }
        (template, notes)
    };
    let twin = twins::pair(subject, &template).map(|[_, y]| y);
    let is_checked =
        |routine: &Routine| template.mentions(routine.short_name()) || Some(routine) == twin;
    notes.extend(unchecked(contents.own_routines(), is_checked, subject.spelling()));
    let mut directions = complete::directions(subject, &mut template)?;
    notes.append(&mut directions[0].notes);
    let Template { call, setup, real_bytes: real_kind, .. } = template.clone();
    let binding = Binding { call, setup, real_kind };
    for direction in &mut directions {
        (direction.binding, direction.notes) = (Some(binding.clone()), notes.clone());
    }
    let glue = Some(subject.glue(&template, &contents.request.shown)?);
    Ok((Loaded { directions, glue }, template))
}
