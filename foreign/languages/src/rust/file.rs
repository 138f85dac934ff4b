//! A file of a crate, whose functions and methods may be the flux.

use super::glue;
use super::modules::{Crate, Function, Module, is_for_tests};
use super::program::{Program, Work};
use super::spelling::Calls;
use crate::error::Result;
use crate::language::{Contents, Routine, Runnable, Spelling, Subject, Template};
use crate::request::Request;
use std::path::Path;
use std::rc::Rc;

pub(super) struct File {
    contents: Contents,
    calls: Calls,
}

/// The functions of `all` that may be a flux, perhaps in one `file`. Of two with one name, that which the features leave in.
pub(super) fn functions<'a>(all: &'a Crate, file: Option<&Path>) -> Vec<(Function<'a>, Routine)> {
    let is_wanted = |one: &Function| {
        let is_test = is_for_tests(&one.module.attributes) || is_for_tests(one.attributes);
        let is_here = !one.module.is_outside && file.is_none_or(|file| one.module.file == file);
        is_here && !is_test && !one.signature.inputs.is_empty()
    };
    let found: Vec<_> =
        all.functions().into_iter().filter(is_wanted).map(|one| (one, one.routine(all))).collect();
    let is_on = |one: &Function| all.is_on(&attributes(one));
    let is_hidden = |(own, routine): &(Function, Routine)| {
        !is_on(own)
            && found.iter().any(|(other, same)| {
                same.name == routine.name && same.file == routine.file && is_on(other)
            })
    };
    found.iter().filter(|one| !is_hidden(one)).cloned().collect()
}

/// Those of `function`, and of all that it lies in.
fn attributes(function: &Function) -> Vec<syn::Attribute> {
    let outer = function.within.map_or(&[][..], |block| &block.attrs);
    [&function.module.attributes, outer, function.attributes].concat()
}

impl File {
    /// The file of `all` that `request` names.
    pub(super) fn new(all: Crate, request: &Request) -> Self {
        let contents = Contents {
            routines: functions(&all, Some(&request.path)).into_iter().map(|one| one.1).collect(),
            unseen: "\nA function that a macro writes is not seen.",
            ..Contents::of(request)
        };
        Self { contents, calls: Calls { all: Rc::new(all), settings: request.settings.clone() } }
    }

    /// The functions of the file that glue with this `text` calls.
    fn called(&self, text: &str) -> Vec<Function<'_>> {
        let has = |words: String, inner: &str| {
            let goes_on = |c: char| c.is_alphanumeric() || inner.contains(c);
            text.match_indices(&words).any(|(at, _)| !text[..at].ends_with(goes_on))
        };
        let is_called = |one: &Function| {
            let (prefix, name) = (one.module.prefix(), &one.signature.ident);
            match one.class() {
                Some(class) => has(prefix + &class, "_:") && has(format!("{name}("), "_"),
                None => has(format!("{prefix}{name}("), "_:."),
            }
        };
        let own = functions(&self.calls.all, Some(&self.contents.request.path));
        own.into_iter().map(|(one, _)| one).filter(is_called).collect()
    }

    /// Where glue with this `text` goes: in the innermost module of the file that has a function which it calls.
    fn module_for(&self, text: &str) -> &Module {
        let (all, path) = (&self.calls.all, &self.contents.request.path);
        let top = all.own_modules().filter(|one| one.inline_depth == 0 && one.file == *path);
        let own = self.called(text).into_iter().map(|one| one.module).chain(top);
        own.max_by_key(|one| one.inline_depth).unwrap_or(&all.modules[0])
    }
}

impl Subject for File {
    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn spelling(&self) -> &dyn Spelling {
        &self.calls
    }

    fn glue(&self, template: &Template, path: &str) -> Result<String> {
        let serving = glue::serving(template, &self.calls, self.settings());
        let module = self.module_for(&serving);
        // A call names an item as the top of the file does.
        let outermost = module.path.get(module.path.len() - module.inline_depth);
        let mut lines = Vec::from_iter(
            outermost.map(|name| format!("use {}{name};", "super::".repeat(module.inline_depth))),
        );
        lines.push(serving);
        Ok(glue::around(path, lines))
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        let (all, request) = (&*self.calls.all, &self.contents.request);
        let code = glue.split_once('\n').map_or(glue, |(_, code)| code);
        let module = self.module_for(code);
        let called = self.called(code).into_iter().filter(|one| std::ptr::eq(one.module, module));
        // Of two that the glue may mean, one that is built anyway needs no further feature.
        let (on, off): (Vec<_>, Vec<_>) = called.partition(|one| all.is_on(&attributes(one)));
        let is_meant =
            |one: &&Function| on.iter().all(|other| other.signature.ident != one.signature.ident);
        let needed = off.iter().filter(is_meant).flat_map(attributes);
        let attributes = module.attributes.iter().cloned().chain(needed).collect();
        Program { all, work: Work::Glue(glue, module), attributes, uses_api: false, request }
            .build("a Rust function")
    }
}
