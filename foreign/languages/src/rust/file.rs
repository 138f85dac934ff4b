//! A file of a crate, whose functions and methods may be the flux.

use super::glue;
use super::modules::{Crate, Function, Module, is_for_tests, name_of};
use super::object::Class;
use super::program::{Program, Work};
use super::spelling::Calls;
use super::types::bare;
use crate::error::Result;
use crate::language::{Contents, Object, Routine, Runnable, Spelling, Subject, Template, Variable};
use crate::request::Request;
use std::path::Path;
use std::rc::Rc;

pub(super) struct File {
    all: Rc<Crate>,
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
        let (all, settings) = (Rc::new(all), request.settings.clone());
        let mut contents = Contents {
            unseen: "\nA function that a macro writes is not seen.",
            ..Contents::of(request)
        };
        for (Function { module, within, .. }, routine) in functions(&all, Some(&request.path)) {
            // A parameter can go into an object only if that is made here.
            let is_made = routine.is_method && settings.call.is_none() && settings.setup.is_none();
            let class = within.filter(|_| is_made).map(|block| Class {
                all: &all,
                module,
                block,
                settings: &settings,
            });
            let names = class.iter().flat_map(Class::settable);
            contents
                .variables
                .extend(names.map(|one| Variable { name: one.name, ..Variable::default() }));
            contents.routines.push(routine);
        }
        let shared = Rc::clone(&all);
        let make = move |method: &Routine, name: &str, is_trial: bool| {
            let is_it =
                |one: &&Function| one.module.file == method.file && one.routine(&shared) == *method;
            let own = shared
                .functions()
                .into_iter()
                .filter(|one| one.signature.ident == method.short_name());
            let own: Vec<Function> = own.collect();
            match (&settings.setup, own.iter().find(is_it)) {
                (None, Some(&Function { module, within: Some(block), body, .. })) => {
                    Class { all: &shared, module, block, settings: &settings }.object(
                        name,
                        Some(body),
                        is_trial,
                    )
                }
                (stated, _) => stated.clone().map(Object::from).unwrap_or_default(),
            }
        };
        Self { all, contents, calls: Calls(Box::new(make)) }
    }

    /// Where glue with this `text` goes: in the innermost module of the file that has a function which it calls.
    fn module_for(&self, text: &str) -> &Module {
        let (all, path) = (&self.all, &self.contents.request.path);
        let has = |words: String| {
            let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
            text.match_indices(&words).any(|(at, _)| !text[..at].ends_with(is_in_path))
        };
        let is_called = |one: &Function| {
            let (prefix, name) = (one.module.prefix(), &one.signature.ident);
            match one.class() {
                Some(class) => has(prefix + &class) && text.contains(&format!("{name}(")),
                None => has(format!("{prefix}{name}(")),
            }
        };
        let called = all.functions().into_iter().filter(|one| one.module.inline_depth > 0);
        let called =
            called.filter(|one| one.module.file == *path && is_called(one)).map(|one| one.module);
        let top = all.own_modules().filter(|one| one.inline_depth == 0);
        let own = called.chain(top).filter(|one| one.file == *path);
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
        // A call names an item as the top of the file does, and a method needs its trait.
        let outermost = module.path.get(module.path.len() - module.inline_depth);
        let mut lines = Vec::from_iter(
            outermost.map(|name| format!("use {}{name};", "super::".repeat(module.inline_depth))),
        );
        for (_, block) in self.all.impls().filter(|(other, _)| std::ptr::eq(*other, module)) {
            let is_called = |item: &syn::ImplItem| matches!(item, syn::ImplItem::Fn(one) if template.mentions(&one.sig.ident.to_string()));
            let is_used = name_of(&block.self_ty).is_some_and(|name| template.mentions(&name))
                && block.items.iter().any(is_called);
            let path = block
                .trait_
                .as_ref()
                .map(|one| &one.1)
                .filter(|path| is_used && path.segments.len() > 1);
            lines.extend(path.map(|path| format!("use {} as _;", bare(path))));
        }
        lines.push(serving);
        Ok(glue::around(path, lines))
    }

    fn build(&self, glue: &str) -> Result<Runnable> {
        let (all, request) = (&*self.all, &self.contents.request);
        let code = glue.split_once('\n').map_or(glue, |(_, code)| code);
        let module = self.module_for(code);
        let is_called = |one: &&Function| {
            std::ptr::eq(one.module, module) && code.contains(&format!("{}(", one.signature.ident))
        };
        let own: Vec<Function> =
            functions(all, Some(&request.path)).into_iter().map(|(one, _)| one).collect();
        let attributes = [
            module.attributes.clone(),
            own.iter().filter(is_called).flat_map(attributes).collect(),
        ]
        .concat();
        Program { all, work: Work::Glue(glue, module), attributes, uses_api: false, request }
            .build("a Rust function")
    }
}
