//! Finds out how to call an ordinary flux routine.
//!
//! Names and types propose a role for each argument, and trial calls settle what they leave open. The
//! result is a `call` template like one that a user writes, and the same glue runs both.

mod call;
mod complete;
mod inputs;
pub(crate) mod names;
mod outputs;
mod parts;
mod settle;

pub(crate) use settle::{is_sided, takes_scalars};

use crate::Settings;
use crate::glue::{Dialect, Template};
use crate::signature::Routine;
use crate::solver::Launch;
use crate::subject::Subject;

use settle::{Bound, Unbound, is_candidate, settle};

/// How a routine is called, as the [`Settings`] of the same names would state it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// The statements that call it.
    pub call: String,
    /// The statements that run first.
    pub setup: Option<String>,
    /// The bytes in each placeholder.
    pub real_kind: usize,
}

/// The note on the `routines` that look like solvers too, and are not the one that is `checked`.
pub(crate) fn unchecked<'a>(
    routines: impl IntoIterator<Item = &'a Routine>,
    checked: impl Fn(&Routine) -> bool,
    dialect: Dialect,
) -> Option<String> {
    let is_solver = |routine: &&Routine| {
        !checked(routine) && (routine.name.starts_with("rpt") || is_candidate(routine, dialect))
    };
    let mut names: Vec<&str> =
        routines.into_iter().filter(is_solver).map(|routine| routine.name.as_str()).collect();
    names.dedup();
    (!names.is_empty())
        .then(|| format!("in the file too, and not checked alone: {}", names.join(", ")))
}

fn heading(routine: &Routine) -> String {
    let names: Vec<&str> =
        routine.arguments.iter().map(|argument| argument.name.as_str()).collect();
    format!("{}({})", routine.name, names.join(", "))
}

/// `cause`, then the lines of configuration for the user to complete.
fn to_complete(cause: &str, subject: &Subject, template: &Template) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let setup = template
        .setup
        .as_ref()
        .map(|setup| format!("\n  setup = {}", quoted(setup)))
        .unwrap_or_default();
    let kind = if template.real_bytes == 4 { "\n  real_kind = 4" } else { "" };
    format!(
        "{cause}\nTo say how it is called, complete this in dambreak.toml:\n\n  [solver.mine]\n  path = {}{kind}{setup}\n  call = {}\n\n{}",
        quoted(&subject.shown),
        quoted(&template.call),
        crate::glue::PLACEHOLDERS
    )
}

/// The one routine that is, or is named as, the flux, and its binding.
fn choose<'a>(
    subject: &'a Subject,
    name: Option<&str>,
    settings: &Settings,
) -> Result<(&'a Routine, Bound), String> {
    let dialect = subject.dialect;
    let is_wanted = |routine: &&Routine| {
        name.map_or_else(
            || is_candidate(routine, dialect),
            |name| routine.is_named(name, dialect == Dialect::Fortran),
        )
    };
    let own: Vec<&Routine> = subject.own_routines().filter(is_wanted).collect();
    let mut candidates =
        if own.is_empty() { subject.routines.iter().filter(is_wanted).collect() } else { own };
    if let (None, [], [only]) =
        (name, &candidates[..], &subject.own_routines().collect::<Vec<_>>()[..])
    {
        candidates.push(only);
    }
    if let [routine] = candidates[..]
        && routine.symbol.is_none()
    {
        return Err(format!(
            "`{}` is private to its module, and nothing outside can call it",
            routine.name
        ));
    }
    let tried: Vec<(&Routine, Result<Bound, Unbound>)> =
        candidates.iter().map(|&routine| (routine, settle(subject, routine, settings))).collect();
    let (mut fluxes, others): (Vec<_>, Vec<_>) = tried
        .into_iter()
        .partition(|(_, found)| found.as_ref().map_or_else(|unbound| unbound.is_flux, |_| true));
    let is_any_flux = !fluxes.is_empty();
    if !is_any_flux {
        let (sided, unsided): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|(routine, _)| is_sided(routine, dialect));
        fluxes = if sided.is_empty() { unsided } else { sided };
    }
    let listed = |routines: Vec<&Routine>| {
        routines.into_iter().map(|routine| format!("\n  {}", heading(routine))).collect::<String>()
    };
    if let [(first, found), (second, _), ..] = &fluxes[..] {
        let cause = format!(
            "it has several {}:{}",
            if is_any_flux { "fluxes" } else { "routines that take two states" },
            listed(fluxes.iter().map(|(routine, _)| *routine).collect())
        );
        let template =
            found.as_ref().map_or_else(|unbound| &unbound.template, |bound| &bound.template);
        return Err(if first.name == second.name {
            to_complete(&cause, subject, template)
        } else {
            let path = format!("{}:{}", subject.shown, first.name);
            format!(
                "{cause}\nName one after a colon, on the command line or in dambreak.toml:\n\n  path = {}",
                serde_json::Value::from(path)
            )
        });
    }
    match fluxes.pop() {
        Some((routine, Ok(bound))) => Ok((routine, bound)),
        Some((routine, Err(unbound))) => {
            let unset = subject.unset(settings)?;
            let hint = if unbound.is_flux || unset.is_empty() {
                String::new()
            } else {
                format!("; nothing sets `{}`", unset.join("`, `"))
            };
            Err(to_complete(
                &format!("{}: {}{hint}", heading(routine), unbound.cause),
                subject,
                &unbound.template,
            ))
        }
        None => {
            let sought = name
                .map_or("routine that takes a left and a right state".to_owned(), |name| {
                    format!("routine `{name}`")
                });
            let held = Some(listed(subject.own_routines().collect()))
                .filter(|held| !held.is_empty())
                .map(|held| format!(", but only:{held}"));
            let unseen = if dialect == Dialect::Cpp {
                "\nThe compiler does not report a template that nothing uses."
            } else {
                ""
            };
            let template = Template {
                call: "<routine>($h_l, $hu_l, $h_r, $hu_r, $g, $flux)".to_owned(),
                ..Template::default()
            };
            Err(to_complete(
                &format!("it has no {sought}{}{unseen}", held.unwrap_or_default()),
                subject,
                &template,
            ))
        }
    }
}

/// The template for `subject`, stated or found, and a launch for each direction. `name` picks a routine.
pub(crate) fn bind(
    subject: &Subject,
    name: Option<&str>,
    settings: &Settings,
) -> Result<(Template, Vec<Launch>), String> {
    let (mut template, mut notes) = match &settings.call {
        Some(call) => {
            subject.require_known(None, settings)?;
            (complete::stated(subject, call, settings)?, Vec::new())
        }
        None => {
            let (routine, Bound { mut template, notes }) = choose(subject, name, settings)?;
            subject.require_known(Some(routine), settings)?;
            template.setup = settings.setup.clone().or(template.setup);

            // A greatest speed is often kept over all edges, and so only ever raised.
            if template.uses(&["max_speed"]) && complete::leaves_speed(subject, &template, settings)
            {
                template.call =
                    subject.dialect.after_declarations(&template.call, "$max_speed = 0");
            }
            (template, notes)
        }
    };
    let is_called = |routine: &Routine| {
        template.mentions(routine.name.rsplit([':', '.']).next().unwrap_or_default())
    };
    notes.extend(unchecked(subject.own_routines(), is_called, subject.dialect));
    let launches = complete::launches(subject, &mut template, notes, settings)?;
    let binding = Binding {
        call: template.call.clone(),
        setup: template.setup.clone(),
        real_kind: template.real_bytes,
    };
    Ok((
        template,
        launches
            .into_iter()
            .map(|launch| Launch { binding: Some(binding.clone()), ..launch })
            .collect(),
    ))
}
