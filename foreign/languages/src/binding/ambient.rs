//! The values that a routine reaches without being passed them: globals, and the members of its object.

use super::body::Body;
use super::outputs::{ask, raw};
use super::parts::Part;
use super::roles;
use super::variables::holds_gravity;
use crate::error::Result;
use crate::language::{Argument, RAW_VALUES, Routine, Subject, Template, Type, Variable};

/// Those that have no value before the call.
#[derive(Clone, Default)]
pub(super) struct Ambient {
    pub(super) parts: Vec<Part>,
    /// What makes the object, if the language's usual way will not do.
    pub(super) setup: Option<String>,
    /// Whether no constructor has run, so that a zero in the object is nobody's choice.
    pub(super) is_blank: bool,
    /// The members of such an object that are records, in a language that must make those whole.
    pub(super) records: Vec<Argument>,
}

/// The `members` that are zero after `setup`. It fails if the object cannot be made so.
fn unset(subject: &dyn Subject, setup: &str, members: &[Part]) -> Result<Vec<Part>> {
    let (mut found, numbers): (Vec<_>, Vec<_>) =
        members.iter().cloned().partition(Part::may_be_array);
    let spelling = subject.spelling();
    for some in numbers.chunks(RAW_VALUES).chain(numbers.is_empty().then_some(&[][..])) {
        let read =
            some.iter().map(|one| &*one.path).chain(some.is_empty().then_some("0")).enumerate();
        let call = Vec::from_iter(
            read.map(|(k, path)| format!("{} = {path}", spelling.element("$raw", k))),
        )
        .join("; ");
        let answers = ask(
            subject,
            &Template {
                call,
                setup: Some(setup.to_owned()),
                components: 2,
                real_bytes: 8,
                ..Template::default()
            },
        )?;
        found.extend(
            some.iter()
                .enumerate()
                .filter(|&(k, _)| raw(&answers[0], k) == 0.0)
                .map(|one| one.1.clone()),
        );
    }
    Ok(found)
}

/// The statement that calls a constructor of `class`, if the names of its arguments say what each is.
fn constructed(subject: &dyn Subject, class: &str) -> Option<String> {
    let spelling = subject.spelling();
    let made = |constructor: &Routine| {
        let required = constructor.arguments.iter().filter(|one| !one.is_optional);
        let values = required.map(|one| {
            roles::constant(&Part::whole(one, String::new(), false), spelling, subject.settings())
        });
        Some(spelling.constructed(class, &values.collect::<Option<Vec<_>>>()?))
    };
    subject
        .contents()
        .routines
        .iter()
        .filter(|one| one.class() == Some(class) && one.is_constructor())
        .find_map(made)
}

impl Ambient {
    fn of_object(subject: &dyn Subject, routine: &Routine, object: &Argument, body: &Body) -> Self {
        let (spelling, class) = (subject.spelling(), routine.class().unwrap_or_default());
        let whole = Part::whole(
            &body.with_fields(object, spelling),
            "object_".to_owned(),
            spelling.habits().is_compiled,
        );
        let mut records =
            if let Type::Record(all) = &whole.kind { all.clone() } else { Vec::new() };
        records.retain(|one| {
            matches!(one.kind, Type::Record(_)) && spelling.habits().makes_records_whole
        });
        let mut parts = Part { is_ambient: true, ..whole }.leaves(spelling);
        parts.retain(|one| {
            one.is_member() && one.kind.element() != &Type::Other && body.mentions(&one.name)
        });
        parts.iter_mut().for_each(|one| _ = one.trail.remove(0));
        let (is_compiled, stated) = (spelling.habits().is_compiled, &subject.settings().setup);
        if stated.is_some() || (!object.needs_arguments && (parts.is_empty() || !is_compiled)) {
            return Self { setup: stated.clone(), ..Self::default() };
        }
        let ways =
            [is_compiled.then(|| spelling.constructed(class, &[])), constructed(subject, class)];
        for setup in ways.into_iter().flatten() {
            // One that the constructor does not set may hold anything, and still be an output.
            let (written, read): (Vec<_>, Vec<_>) = parts
                .iter()
                .filter(|_| is_compiled)
                .cloned()
                .partition(|one| body.assigns(&one.name));
            if let Ok(read) = unset(subject, &setup, &read) {
                let parts = [written, read].concat();
                return Self { parts, setup: Some(setup), ..Self::default() };
            }
        }
        Self { parts, setup: Some(spelling.blank(class)), is_blank: true, records }
    }

    pub(super) fn of(subject: &dyn Subject, routine: &Routine, body: &Body) -> Self {
        let object =
            routine.object.as_ref().map(|object| Self::of_object(subject, routine, object, body));
        let (mut found, all) = (object.unwrap_or_default(), &subject.contents().variables);
        // Gravity and the user's parameters are set in any case.
        let is_open = |one: &&Variable| {
            let is_seen = one.block.is_none() || one.routine.as_ref() == Some(&routine.name);
            let is_set =
                holds_gravity(one, all) || subject.settings().parameter(&one.name).is_some();
            let is_hidden = routine.arguments.iter().any(|argument| argument.name == one.name);
            one.is_zero
                && is_seen
                && !is_set
                && !is_hidden
                && !one.is_provided
                && body.mentions(&one.name)
        };
        let mut globals = Vec::from_iter(all.iter().filter(is_open));
        // One that is private to its module cannot be named from outside.
        let is_reached = |some: &[&Variable]| {
            let call =
                Vec::from_iter(some.iter().map(|one| format!("{0} = {0}", one.name))).join("; ");
            subject
                .runnable(&Template { call, components: 2, real_bytes: 8, ..Template::default() })
                .is_ok()
        };
        let scalars = Vec::from_iter(
            globals
                .iter()
                .copied()
                .filter(|one| one.module.is_some() && one.kind.array().is_none()),
        );
        if !scalars.is_empty() && !is_reached(&scalars) {
            globals.retain(|one| one.module.is_none());
        }
        for one in globals {
            let whole =
                Part::whole(&Argument::new(&one.name, one.kind.clone()), one.name.clone(), true);
            found.parts.push(Part { is_ambient: true, ..whole });
        }
        // A number that it never assigns can only be read.
        found
            .parts
            .iter_mut()
            .for_each(|one| one.is_writable &= one.may_be_array() || body.assigns(&one.name));
        found
    }
}
