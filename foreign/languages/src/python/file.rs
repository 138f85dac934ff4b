//! A file or module, as the interpreter describes it.

use super::{glue, host};
use crate::binding;
use crate::error::{Error, Result};
use crate::language::{
    Argument, Contents, Loaded, Routine, Runnable, Spelling, Storage, Subject, Template, Type,
};
use crate::request::Request;
use serde::Deserialize;
use serde_json::json;

/// With whether NumPy is installed.
pub(super) struct File(pub(super) Contents, pub(super) bool);

#[derive(Deserialize)]
struct Description {
    numpy: bool,
    /// Whether NumPy is installed.
    has_numpy: bool,
    /// The function that the host would call by itself.
    usual: Option<String>,
    functions: Vec<Function>,
}

/// A name, whether it needs an object, its arguments and its line.
type Function = (String, bool, Vec<Described>, u64);
/// A name, whether it is optional, and the class with its fields if it is annotated as a record.
type Described = (String, bool, Option<(String, Vec<String>)>);

impl File {
    /// Imports it. Also returns the function that the host would call.
    pub(super) fn describe(request: &Request) -> Result<(Self, Option<String>)> {
        let Description { numpy, has_numpy, usual, functions } =
            host::describe(&Contents::of(request), json!({ "function": request.routine }))?;
        let argument = |(name, is_optional, record): Described| {
            let field = |name: &String| Argument::new(name, Type::Undeclared);
            let typed = |(class, fields): (_, Vec<_>)| {
                (class, Type::Record(fields.iter().map(field).collect()))
            };
            let (spelling, kind) = record.map(typed).unwrap_or_default();
            Argument { is_optional, spelling, ..Argument::new(&name, kind) }
        };
        let routine = |(name, is_method, arguments, line): Function| Routine {
            symbol: Some(name.clone()),
            name,
            is_method,
            line,
            file: request.path.clone(),
            arguments: arguments.into_iter().map(argument).collect(),
            ..Routine::default()
        };
        let mut routines = Vec::from_iter(functions.into_iter().map(routine));
        let needs_arguments = |one: &&Routine| {
            one.is_constructor() && one.arguments.iter().any(|one| !one.is_optional)
        };
        let demanding = Vec::from_iter(
            routines.iter().filter(needs_arguments).filter_map(Routine::class).map(str::to_owned),
        );
        for method in routines.iter_mut().filter(|one| one.is_method) {
            let needs_arguments = demanding.iter().any(|class| Some(&**class) == method.class());
            method.object =
                Some(Argument { needs_arguments, ..Argument::new("self", Type::Undeclared) });
        }
        Ok((
            Self(Contents { routines, takes_arrays: numpy, ..Contents::of(request) }, has_numpy),
            usual,
        ))
    }

    /// Puts the function that `name` picks behind glue. One that does not import NumPy may still need its arrays.
    pub(super) fn bind(&self, name: Option<&str>) -> Result<(Loaded, Template)> {
        let Self(contents, has_numpy) = self;
        match binding::bind_named(self, name) {
            Err(error) if *has_numpy && !contents.takes_arrays => {
                let contents = Contents {
                    routines: contents.routines.clone(),
                    takes_arrays: true,
                    ..Contents::of(&contents.request)
                };
                binding::bind_named(&Self(contents, true), name).map_err(|second| {
                    if matches!(second, Error::Unbound { has_flux: true, .. }) {
                        second
                    } else {
                        error
                    }
                })
            }
            outcome => outcome,
        }
    }

    /// The type of what the last statement of `template` gives, if anything.
    fn result(&self, template: &Template, is_batched: bool) -> Result<(Option<Type>, bool)> {
        let mut template = Template { is_batched, ..template.clone() };
        template.call.insert_str(template.call.rfind("; ").map_or(0, |at| at + 2), "return ");
        let glue = self.glue(&template, &self.0.request.path.to_string_lossy())?;
        let values: Vec<(String, Option<usize>)> =
            host::describe(&self.0, json!({ "glue": glue }))?;
        let row = |len| Type::row(Type::Real(8), Some(len), Storage::Plain);
        let member = |(access, len): &(String, Option<_>)| {
            Argument::new(access, len.map_or(Type::Real(8), row))
        };
        let kind = match &values[..] {
            [] => None,
            [only] if only.0.is_empty() => Some(member(only).kind),
            _ => Some(Type::Record(values.iter().map(member).collect())),
        };
        Ok((kind, is_batched))
    }
}

impl Subject for File {
    fn contents(&self) -> &Contents {
        &self.0
    }

    fn spelling(&self) -> &dyn Spelling {
        &glue::Script
    }

    fn glue(&self, template: &Template, path: &str) -> Result<String> {
        Ok(glue::glue(template, path, &self.0))
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        host::runnable(&self.0, json!({ "glue": glue }))
    }

    fn find_result(&self, template: &Template) -> Option<Result<(Option<Type>, bool)>> {
        let on_arrays = || self.0.takes_arrays.then(|| self.result(template, true).ok()).flatten();
        Some(self.result(template, false).or_else(|error| on_arrays().ok_or(error)))
    }
}
