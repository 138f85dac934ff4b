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
pub(crate) mod sample;
mod settle;
mod twins;

pub(crate) use settle::{is_candidate, is_sided, takes_scalars};

use crate::language::Subject;
use crate::language::signature::Routine;
use crate::language::template::{Dialect, Template};
use crate::solver::Launch;
use crate::{Parameter, Settings};
use regex_lite::Regex;

use settle::{Bound, Unbound, settle};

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

/// Why a file has no binding.
pub(crate) struct Refusal {
    pub(crate) message: String,
    /// Whether a routine in it does give a flux when it is called in an ordinary way.
    pub(crate) has_flux: bool,
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self { message, has_flux: false }
    }
}

impl From<Refusal> for String {
    fn from(refusal: Refusal) -> Self {
        refusal.message
    }
}

/// The note on the `routines` that look like solvers too, and are not the one that is `checked`.
pub(crate) fn unchecked<'a>(
    routines: impl IntoIterator<Item = &'a Routine>,
    checked: impl Fn(&Routine) -> bool,
    dialect: Dialect,
) -> Option<String> {
    let is_solver = |routine: &&Routine| {
        !checked(routine) && (routine.name.starts_with("rpt") || is_sided(routine, dialect))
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
fn to_complete(cause: &str, subject: &Subject, template: &Template, settings: &Settings) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let setup = template
        .setup
        .as_ref()
        .map(|setup| format!("\n  setup = {}", quoted(setup)))
        .unwrap_or_default();
    let kind = if template.real_bytes == 4 { "\n  real_kind = 4" } else { "" };
    let heading = settings.call_heading.clone().unwrap_or_else(|| {
        format!(
            "dambreak.toml:\n\n  format_version = 2\n  [solver.mine]\n  path = {}",
            quoted(&subject.shown)
        )
    });
    format!(
        "{cause}\nTo say how it is called, complete this in {heading}{kind}{setup}\n  call = {}\n\n{}",
        quoted(&template.call),
        crate::language::template::PLACEHOLDERS
    )
}

fn listed<'a>(routines: impl Iterator<Item = &'a Routine>) -> String {
    routines.map(|routine| format!("\n  {}", heading(routine))).collect()
}

/// The routines that `name` picks, or with no name those that may be the flux.
fn candidates<'a>(
    subject: &'a Subject,
    name: Option<&str>,
    settings: &Settings,
) -> Result<Vec<&'a Routine>, String> {
    let dialect = subject.dialect;
    let is_wanted = |routine: &&Routine| {
        name.map_or_else(
            || is_candidate(routine, dialect),
            |name| routine.is_named(name, dialect == Dialect::Fortran),
        )
    };
    let own: Vec<&Routine> = subject.own_routines().collect();
    let lists = [
        own.iter().copied().filter(is_wanted).collect(),
        subject.routines.iter().filter(is_wanted).collect(),
    ];
    let found: Option<Vec<&Routine>> = lists.into_iter().find(|list: &Vec<_>| !list.is_empty());
    let found = found.or((name.is_none() && own.len() == 1).then(|| own.clone()));
    match found.as_deref() {
        Some([routine]) if routine.symbol.is_none() => Err(format!(
            "`{}` is private to its module, and nothing outside can call it",
            routine.name
        )),
        Some(found) => Ok(found
            .iter()
            .copied()
            .filter(|y| !found.iter().any(|x| twins::is_twin(x, y)))
            .collect()),
        None => {
            let sought = name
                .map_or("public routine that takes a left and a right state".to_owned(), |name| {
                    format!("routine `{name}`")
                });
            let held = if own.is_empty() {
                String::new()
            } else {
                format!(", but only:{}", listed(own.into_iter()))
            };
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
                &format!("it has no {sought}{held}{unseen}"),
                subject,
                &template,
                settings,
            ))
        }
    }
}

/// Whether its own file calls `routine`, as it does a helper.
pub(crate) fn is_called(routine: &Routine) -> bool {
    let source = std::fs::read(&routine.file).unwrap_or_default();
    let call = Regex::new(&format!(r"(?i)\b{}\s*\(", regex_lite::escape(routine.short_name())));
    // The first is its definition.
    call.is_ok_and(|call| call.find_iter(&String::from_utf8_lossy(&source)).count() > 1)
}

/// The one routine that is, or is named as, the flux, and its binding.
fn choose<'a>(
    subject: &'a Subject,
    name: Option<&str>,
    settings: &Settings,
) -> Result<(&'a Routine, Bound), Refusal> {
    let mut tried: Vec<(&Routine, Result<Bound, Unbound>)> = candidates(subject, name, settings)?
        .into_iter()
        .map(|routine| (routine, settle(subject, routine, settings)))
        .collect();
    // A routine that gives a flux outranks one that only names its sides, and that the rest.
    let rank = |(routine, found): &(&Routine, Result<Bound, Unbound>)| match found {
        Err(unbound) if !unbound.is_flux => usize::from(is_sided(routine, subject.dialect)),
        _ => 2,
    };
    let best = tried.iter().map(rank).max().unwrap_or(0);
    tried.retain(|one| rank(one) == best);
    if tried.iter().any(|(routine, _)| is_sided(routine, subject.dialect)) {
        tried.retain(|(routine, _)| is_sided(routine, subject.dialect) || !is_called(routine));
    }
    let (has_flux, all) = (best == 2, listed(tried.iter().map(|(routine, _)| *routine)));
    let second = tried.get(1).map(|(routine, _)| *routine);
    let cause = format!(
        "it has several {}:{all}",
        if has_flux { "fluxes" } else { "routines that take two states" }
    );
    let message = match (tried.swap_remove(0), second) {
        ((routine, Ok(bound)), None) => return Ok((routine, bound)),
        ((routine, Err(unbound)), None) => {
            let unset = subject.unset(settings)?;
            let hint = if has_flux || unset.is_empty() {
                String::new()
            } else {
                format!("; nothing sets `{}`", unset.join("`, `"))
            };
            to_complete(
                &format!("{}: {}{hint}", heading(routine), unbound.cause),
                subject,
                &unbound.template,
                settings,
            )
        }
        ((first, found), Some(second)) if first.name == second.name => to_complete(
            &cause,
            subject,
            &found.map_or_else(|unbound| unbound.template, |bound| bound.template),
            settings,
        ),
        ((first, _), Some(_)) => {
            let path = serde_json::Value::from(format!("{}:{}", subject.shown, first.name));
            format!(
                "{cause}\nName one after a colon, on the command line or in dambreak.toml:\n\n  path = {path}"
            )
        }
    };
    Err(Refusal { message, has_flux })
}

/// The template for `subject`, stated or found, and a launch for each direction. `name` picks a routine.
pub(crate) fn bind(
    subject: &Subject,
    name: Option<&str>,
    settings: &Settings,
) -> Result<(Template, Vec<Launch>), Refusal> {
    let is_infinite = |(_, value): &(&String, &Parameter)| matches!(value, Parameter::Number(number) if !number.is_finite());
    if let Some((name, _)) = settings.parameters.iter().find(is_infinite) {
        return Err(format!("the parameter `{name}` must be finite").into());
    }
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
    let twin = twins::pair(subject, &template).map(|[_, y]| y);
    let is_checked =
        |routine: &Routine| template.mentions(routine.short_name()) || Some(routine) == twin;
    notes.extend(unchecked(subject.own_routines(), is_checked, subject.dialect));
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
