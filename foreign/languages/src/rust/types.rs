//! A function's signature, in the terms that binding works with.
//!
//! The spelling of each type is how a value of it is made: a record's path, an array's form with `{}` for its
//! elements, or for any other type some expression. A result's is what unwraps it.

use super::modules::{Crate, Function, Module, name_of, trait_of, words};
use crate::language::{Argument, Passing, RESULT, Routine, Storage, Type, literal};
use crate::settings::Parameter;
use quote::ToTokens;
use std::collections::BTreeMap;
use syn::{
    Expr, Fields, FnArg, GenericArgument, GenericParam, Generics, Item, ItemImpl, Pat,
    PathArguments, ReturnType,
};

pub(super) const DEFAULT: &str = "Default::default()";
/// How deep types are followed. One may hold itself.
const DEPTH: usize = 8;

/// Where a type is written.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    all: &'a Crate,
    module: &'a Module,
    /// What `Self` and each parameter stand for.
    given: BTreeMap<String, Argument>,
    depth: usize,
}

fn spelt(kind: Type, spelling: impl Into<String>) -> Argument {
    Argument { kind, spelling: spelling.into(), ..Argument::default() }
}

fn row(element: Argument, len: Option<usize>, form: &str) -> Argument {
    let is_real = matches!(element.kind, Type::Real(_));
    spelt(
        Type::row(if is_real { element.kind } else { Type::Other }, len, Storage::Container),
        form,
    )
}

/// `path` without its parameters, which the compiler can infer.
fn bare(path: &syn::Path) -> String {
    Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string())).join("::")
}

pub(super) fn name_in(pattern: &Pat) -> String {
    if let Pat::Ident(name) = pattern { name.ident.to_string() } else { String::new() }
}

/// Some value of a type, for where it cannot matter.
pub(super) fn any_value(of: &Argument) -> String {
    let field = |member: &Argument| format!("{}: {}", member.name, any_value(member));
    let value = match &of.kind {
        Type::Real(_) => "1.0".to_owned(),
        // A count of cells may have to exceed a few ghost cells.
        Type::Integer(_) => "8".to_owned(),
        Type::Record(all) if of.spelling.is_empty() => {
            format!("({})", String::from_iter(all.iter().map(|one| any_value(one) + ",")))
        }
        Type::Record(all) => {
            format!("{} {{ {} }}", of.spelling, Vec::from_iter(all.iter().map(field)).join(", "))
        }
        Type::Other => of.spelling.clone(),
        Type::Array(array) if array.len().is_none() && of.spelling == "[{}]" => "[]".to_owned(),
        _ => DEFAULT.to_owned(),
    };
    passed(of, &value)
}

pub(super) fn constant(value: &Parameter, kind: &Type) -> String {
    match (value, kind) {
        // Nothing in it may read as a placeholder, or as the end of a statement.
        (Parameter::Text(text), _) => {
            format!("{text:?}").replace('$', "\\x24").replace(';', "\\x3b")
        }
        (_, Type::Logical(_)) => (literal(value, kind) != "0").to_string(),
        (Parameter::Flag(flag), Type::Other) => format!("From::from({flag})"),
        (_, Type::Other) => format!("From::from({})", literal(value, kind)),
        _ => literal(value, kind),
    }
}

/// `value`, borrowed if `argument` is.
pub(super) fn passed(argument: &Argument, value: &str) -> String {
    match (argument.passing, argument.is_constant) {
        (Passing::Value, _) => value.to_owned(),
        (_, true) => format!("&{value}"),
        (_, false) => format!("&mut {value}"),
    }
}

impl<'a> Scope<'a> {
    pub(super) fn of(all: &'a Crate, module: &'a Module, within: Option<&ItemImpl>) -> Self {
        let mut scope = Self { all, module, given: BTreeMap::new(), depth: 0 };
        if let Some(block) = within {
            scope.choose(&block.generics);
            scope.given.insert("Self".to_owned(), scope.describe(&block.self_ty));
        }
        scope
    }

    /// Takes each parameter for `f64`, unless it is bound to be something that a number is not.
    pub(super) fn choose(&mut self, generics: &Generics) {
        let is_record = |block: &ItemImpl| {
            let name = name_of(&block.self_ty).unwrap_or_default();
            self.all.named(&name).any(|(_, item)| matches!(item, Item::Struct(_) | Item::Enum(_)))
        };
        let is_for_others = |name: &str| {
            let is_own = self.all.named(name).any(|(_, item)| matches!(item, Item::Trait(_)));
            let all = self.all.impls().take_while(|_| is_own).map(|(_, block)| block);
            let own: Vec<_> = all.filter(|one| trait_of(one).as_deref() == Some(name)).collect();
            ["Fn", "FnMut", "AsRef", "Index", "Iterator"].contains(&name)
                || (!own.is_empty() && own.into_iter().all(is_record))
        };
        let chosen = generics.type_params().map(|one| {
            let clauses = generics.where_clause.iter().flat_map(|all| &all.predicates).map(words);
            let mut bounds =
                clauses.filter(|clause| one.ident == clause[0]).flatten().chain(words(&one.bounds));
            let is_real = !bounds.any(|name| is_for_others(&name));
            (
                one.ident.to_string(),
                spelt(if is_real { Type::Real(8) } else { Type::Other }, DEFAULT),
            )
        });
        let chosen: Vec<_> = chosen.collect();
        self.given.extend(chosen);
    }

    fn length(&self, length: &Expr) -> Option<usize> {
        match length {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
                number.base10_parse().ok()
            }
            Expr::Path(name) if self.depth < DEPTH => {
                match self.all.find(&name.path, self.module)? {
                    (module, Item::Const(one)) => {
                        Self { module, depth: self.depth + 1, ..self.clone() }.length(&one.expr)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub(super) fn describe(&self, kind: &syn::Type) -> Argument {
        match kind {
            syn::Type::Reference(to) => Argument {
                passing: Passing::Reference,
                is_constant: to.mutability.is_none(),
                ..self.describe(&to.elem)
            },
            syn::Type::Paren(inner) => self.describe(&inner.elem),
            syn::Type::Array(array) => {
                row(self.describe(&array.elem), self.length(&array.len), "[{}]")
            }
            syn::Type::Slice(slice) => row(self.describe(&slice.elem), None, "[{}]"),
            syn::Type::Tuple(tuple) => {
                let member =
                    |(k, kind): (usize, _)| Argument { name: k.to_string(), ..self.describe(kind) };
                spelt(Type::Record(tuple.elems.iter().enumerate().map(member).collect()), "")
            }
            syn::Type::Path(named) if self.depth < DEPTH => self.named(&named.path),
            _ => spelt(Type::Other, DEFAULT),
        }
    }

    fn parameters(&self, path: &syn::Path) -> Vec<Argument> {
        let Some(PathArguments::AngleBracketed(list)) =
            path.segments.last().map(|last| &last.arguments)
        else {
            return Vec::new();
        };
        let types = list.args.iter().filter_map(|one| {
            if let GenericArgument::Type(kind) = one { Some(kind) } else { None }
        });
        types.map(|kind| self.describe(kind)).collect()
    }

    fn named(&self, path: &syn::Path) -> Argument {
        let (name, parameters) = (
            path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default(),
            self.parameters(path),
        );
        let bytes = |bits: &str| bits.parse::<usize>().map_or(8, |bits| bits / 8);
        if let Some(given) = self.given.get(&bare(path)) {
            return given.clone();
        }
        match (name.as_str(), &parameters[..]) {
            ("f32" | "f64", _) => spelt(Type::Real(bytes(&name[1..])), ""),
            (
                "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize",
                _,
            ) => spelt(Type::Integer(bytes(&name[1..])), ""),
            ("bool", _) => spelt(Type::Logical(1), ""),
            ("Vec", [element]) => row(element.clone(), None, "Vec::from([{}])"),
            _ if let Some((module, item)) = self.all.find(path, self.module) => {
                self.defined(path, module, item)
            }
            ("Option" | "Box" | "PhantomData", _) => spelt(Type::Other, DEFAULT),
            // Another crate's vector of numbers is made from an array if its name gives its length, or else from a `Vec`.
            (_, [element @ Argument { kind: Type::Real(_), .. }, ..]) => {
                let len = [2, 3].into_iter().find(|len| {
                    words(path).iter().any(|word| word.ends_with(&len.to_string()) && word != "f32")
                });
                let open = |word: String| {
                    if self.given.contains_key(&word) { "_".to_owned() } else { word }
                };
                let kind = path
                    .to_token_stream()
                    .to_string()
                    .split(' ')
                    .map(|word| open(word.to_owned()))
                    .collect::<String>();
                row(
                    element.clone(),
                    len,
                    &format!(
                        "<{kind}>::from({})",
                        if len.is_some() { "[{}]" } else { "Vec::from([{}])" }
                    ),
                )
            }
            _ => spelt(Type::Other, DEFAULT),
        }
    }

    /// The `item` of `module` that `path` names.
    fn defined(&self, path: &syn::Path, module: &'a Module, item: &Item) -> Argument {
        // From within another type, it must be named from the top of the crate.
        let from_top = |name: &syn::Ident| {
            format!(
                "crate::{}{name}",
                String::from_iter(module.path.iter().map(|one| format!("{one}::")))
            )
        };
        let spelling =
            |name| if self.depth == 0 || module.is_outside { bare(path) } else { from_top(name) };
        let inner = |generics: &Generics| {
            let mut inner =
                Self { module, given: BTreeMap::new(), depth: self.depth + 1, all: self.all };
            let mut given = self.parameters(path).into_iter();
            for parameter in &generics.params {
                let GenericParam::Type(one) = parameter else { continue };
                let default = || one.default.as_ref().map(|kind| inner.describe(kind));
                let value = given.next().or_else(default).unwrap_or(spelt(Type::Real(8), ""));
                inner.given.insert(one.ident.to_string(), value);
            }
            inner
        };
        match item {
            Item::Type(alias) => match inner(&alias.generics).describe(&alias.ty) {
                record @ Argument { kind: Type::Record(_), .. } if !record.spelling.is_empty() => {
                    Argument { spelling: spelling(&alias.ident), ..record }
                }
                other => other,
            },
            Item::Struct(record) => {
                let inner = inner(&record.generics);
                let member = |(k, field): (usize, &syn::Field)| {
                    let name = field.ident.as_ref().map_or(k.to_string(), ToString::to_string);
                    Argument { name, ..inner.describe(&field.ty) }
                };
                let fields = record.fields.iter().filter(|field| self.all.is_on(&field.attrs));
                spelt(
                    Type::Record(fields.enumerate().map(member).collect()),
                    spelling(&record.ident),
                )
            }
            Item::Enum(choice) => {
                let plain = choice.variants.iter().find(|one| matches!(one.fields, Fields::Unit));
                spelt(
                    Type::Other,
                    plain.map_or(DEFAULT.to_owned(), |one| {
                        format!("{}::{}", spelling(&choice.ident), one.ident)
                    }),
                )
            }
            _ => spelt(Type::Other, DEFAULT),
        }
    }

    /// What a function returns, seen through an `Option` or a `Result`, with nested records made flat.
    pub(super) fn result(&self, output: &ReturnType) -> Option<Argument> {
        let ReturnType::Type(_, kind) = output else { return None };
        let mut result = Argument { spelling: String::new(), ..self.describe(kind) };
        if let syn::Type::Path(named) = &**kind
            && name_of(kind).is_some_and(|name| name == "Option" || name.ends_with("Result"))
            && let Some(inner) = self.parameters(&named.path).into_iter().next()
            && !matches!(self.all.find(&named.path, self.module), Some((_, Item::Struct(_))))
        {
            result =
                Argument { spelling: ".unwrap()".to_owned(), passing: Passing::Pointer, ..inner };
        }
        if let Type::Record(members) = &mut result.kind {
            *members = members.iter().flat_map(flat).collect();
            // Even an empty result may have to be unwrapped.
            if members.is_empty() {
                result.kind = Type::Other;
            }
        }
        Some(Argument { name: RESULT.to_owned(), ..result })
    }
}

fn flat(member: &Argument) -> Vec<Argument> {
    let Type::Record(inner) = &member.kind else { return vec![member.clone()] };
    let within = |one: Argument| Argument { name: format!("{}.{}", member.name, one.name), ..one };
    inner.iter().flat_map(flat).map(within).collect()
}

/// An input as binding can fill it: a tuple of numbers is a vector, and a record within a record is left open.
fn input(mut argument: Argument, is_member: bool) -> Argument {
    let is_written = argument.passing != Passing::Value && !argument.is_constant;
    let whole = any_value(&Argument { passing: Passing::Value, ..argument.clone() });
    let Type::Record(members) = &mut argument.kind else { return argument };
    let is_tuple = members
        .iter()
        .enumerate()
        .all(|(k, one)| one.name == k.to_string() && matches!(one.kind, Type::Real(_)));
    let Argument { kind, spelling, .. } = if is_tuple && members.len() > 1 && !is_written {
        row(members[0].clone(), Some(members.len()), &format!("{}({{}})", argument.spelling))
    } else if is_member {
        spelt(Type::Other, whole)
    } else {
        *members = members.drain(..).map(|member| input(member, true)).collect();
        return argument;
    };
    Argument { kind, spelling, ..argument }
}

impl Function<'_> {
    pub(super) fn class(&self) -> Option<String> {
        name_of(&self.within?.self_ty)
    }

    /// Its path as `<Hll<_> as Flux>::flux`, if it is in the `impl` of a trait.
    pub(super) fn path_in_trait(&self) -> Option<String> {
        let block = self.within?;
        let open = |path: &syn::Path| {
            let Some(PathArguments::AngleBracketed(list)) =
                path.segments.last().map(|last| &last.arguments)
            else {
                return String::new();
            };
            let types = || block.generics.type_params().map(|one| &one.ident);
            let free = || types().chain(block.generics.const_params().map(|one| &one.ident));
            let is_free = |word: &String| word == "'" || free().any(|name| name == word);
            let one = |given: &GenericArgument| match given {
                GenericArgument::Lifetime(_) => "'_".to_owned(),
                _ if words(given).iter().any(is_free) => "_".to_owned(),
                _ => given.to_token_stream().to_string(),
            };
            format!("<{}>", Vec::from_iter(list.args.iter().map(one)).join(", "))
        };
        let (syn::Type::Path(own), (_, path, _)) = (&*block.self_ty, block.trait_.as_ref()?) else {
            return None;
        };
        let class = self.module.prefix() + &self.class()? + &open(&own.path);
        Some(format!("<{class} as {}{}>::{}", bare(path), open(path), self.signature.ident))
    }

    pub(super) fn arguments(&self, all: &Crate) -> (Vec<Argument>, Option<Argument>) {
        let mut scope = Scope::of(all, self.module, self.within);
        scope.choose(&self.signature.generics);
        let argument = |one: &FnArg| match one {
            FnArg::Receiver(own) => Argument { name: "self".to_owned(), ..scope.describe(&own.ty) },
            FnArg::Typed(one) => Argument { name: name_in(&one.pat), ..scope.describe(&one.ty) },
        };
        (self.signature.inputs.iter().map(argument).collect(), scope.result(&self.signature.output))
    }

    pub(super) fn routine(&self, all: &Crate) -> Routine {
        let (mut arguments, result) = self.arguments(all);
        // A method of a state takes the other state, and needs no object.
        let alike = |own: &Argument| {
            arguments
                .iter()
                .filter(|one| one.spelling == own.spelling && one.kind == own.kind)
                .count()
        };
        let is_method = self.signature.receiver().is_some() && alike(&arguments[0]) != 2;
        arguments.drain(..usize::from(is_method));
        let (module, class) =
            (self.module, self.class().map(|name| name + "::").unwrap_or_default());
        let name = format!("{}{class}{}", module.prefix(), self.signature.ident);
        let outer = module.path[..module.path.len() - module.inline_depth].join("::");
        Routine {
            object: None,
            symbol: Some(name.clone()),
            name,
            module: Some(outer).filter(|path| !path.is_empty()),
            is_method,
            is_native: true,
            file: module.file.clone(),
            line: self.signature.ident.span().start().line as u64,
            arguments: arguments.into_iter().map(|one| input(one, false)).collect(),
            results: Vec::from_iter(result),
        }
    }
}
