//! Makes the object whose method is called.
//!
//! No value is invented for anything that the method reaches. So the fields that it reads are found first, and
//! then the arguments of `new` that may flow into those. The rest can be anything.

use super::modules::{Crate, Function, Module, name_of, trait_of, words};
use super::types::{Scope, any_value, constant, passed};
use crate::binding::names::{is_dry_tolerance, is_gravity};
use crate::language::{Argument, Object, Type};
use crate::settings::Settings;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use syn::{Expr, ItemImpl, Stmt};

/// The type of an `impl`.
pub(super) struct Class<'a> {
    pub(super) all: &'a Crate,
    pub(super) module: &'a Module,
    pub(super) block: &'a ItemImpl,
    pub(super) settings: &'a Settings,
}

/// The struct that a constructor ends by making, perhaps within `Ok` or `Some`.
fn literal(last: &Expr) -> Option<&syn::ExprStruct> {
    match last {
        Expr::Struct(record) => Some(record),
        Expr::Call(call)
            if call.args.len() == 1 && ["Ok", "Some"].contains(&&*words(&call.func).concat()) =>
        {
            literal(&call.args[0])
        }
        _ => None,
    }
}

/// The names in the `body` of a constructor that may flow into `fields`; `None` if any may.
fn sources(
    body: &syn::Block,
    arguments: &[Argument],
    fields: &BTreeSet<String>,
) -> Option<BTreeSet<String>> {
    let (Stmt::Expr(last, None), earlier) = body.stmts.split_last()? else { return None };
    let record = literal(last)?;
    let mut own: BTreeSet<String> = arguments.iter().map(|one| one.name.clone()).collect();
    for statement in earlier {
        let Stmt::Local(local) = statement else { continue };
        let pattern = if let syn::Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        own.extend(
            words(pattern)
                .into_iter()
                .filter(|word| word.starts_with(char::is_lowercase) && word != "mut"),
        );
    }
    let names =
        |code: Vec<String>| BTreeSet::from_iter(code.into_iter().filter(|word| own.contains(word)));
    let reached =
        record.fields.iter().filter(|field| fields.contains(&words(&field.member).concat()));
    let mut found =
        names(reached.flat_map(|field| words(&field.expr)).chain(words(&record.rest)).collect());
    // An object that is returned early may be made of anything that its statement names.
    let returns = |code: &Vec<String>| {
        code.windows(2).any(|two| two[0] == "return" && two[1] != "Err" && two[1] != "None")
    };
    found.extend(earlier.iter().map(words).filter(returns).flat_map(names));
    // A statement that names one of them may change it by any other that it names.
    let statements: Vec<_> = earlier.iter().map(|statement| names(words(statement))).collect();
    while let Some(more) =
        statements.iter().find(|all| !all.is_disjoint(&found) && !all.is_subset(&found))
    {
        found.extend(more.clone());
    }
    Some(found)
}

impl<'a> Class<'a> {
    fn functions(&self, name: &str) -> Vec<Function<'a>> {
        let mut all = self.all.functions();
        all.retain(|one| {
            one.signature.ident == name && one.class() == name_of(&self.block.self_ty)
        });
        // Another module may have a type of the same name.
        if all.iter().any(|one| std::ptr::eq(one.module, self.module)) {
            all.retain(|one| std::ptr::eq(one.module, self.module));
        }
        all
    }

    fn whole(&self) -> Argument {
        Scope::of(self.all, self.module, Some(self.block)).describe(&syn::parse_quote!(Self))
    }

    fn fields(&self) -> Vec<Argument> {
        if let Type::Record(fields) = self.whole().kind { fields } else { Vec::new() }
    }

    /// The fields that `method` reads, with those of the methods that it calls. `None` if it may read any.
    fn reach(&self, method: &syn::Block, seen: &mut BTreeSet<String>) -> Option<BTreeSet<String>> {
        let (code, mut found) = (words(method), BTreeSet::new());
        // A format string can name no field, so every use is among the words.
        for at in (0..code.len()).filter(|&at| code[at] == "self") {
            let [dot, name, rest @ ..] = &code[at + 1..] else { return None };
            let is_call = rest.first().is_some_and(|next| next == "Parenthesis" || next == ":");
            if dot == "." && !is_call {
                // The tokens of `self.0.1` have a number in them.
                found.insert(name.split('.').next().unwrap_or(name).to_owned());
            } else if dot != "." || self.functions(name).is_empty() {
                return None;
            } else if seen.insert(name.clone()) {
                for callee in self.functions(name) {
                    found.extend(self.reach(callee.body, seen)?);
                }
            }
        }
        let fields = self.fields();
        found.iter().all(|name| fields.iter().any(|field| field.name == *name)).then_some(found)
    }

    /// What is written for an argument or a field that `matters`, or does not.
    fn value(&self, of: &Argument, matters: bool, is_trial: bool, object: &mut Object) -> String {
        let is_real = matches!(of.kind, Type::Real(_));
        let known = match self.settings.parameter(&of.name) {
            Some(given) => constant(given, &of.kind),
            None if !matters => return any_value(of),
            None if is_real && is_gravity(&of.name) => "$g".to_owned(),
            None if is_real
                && is_dry_tolerance(&of.name)
                && self.settings.dry_tolerance.is_some() =>
            {
                "$dry_tolerance".to_owned()
            }
            None => {
                object.open.push(of.name.clone());
                // In a trial it may well be a tolerance, which must not dry the states.
                return match (is_trial, is_real) {
                    (false, _) => format!("<{}>", of.name),
                    (true, true) => passed(of, "1e-7"),
                    (true, false) => any_value(of),
                };
            }
        };
        passed(of, &known)
    }

    /// The start of an object that is made from `values`.
    fn taking<'b>(&self, values: impl Iterator<Item = &'b Argument>) -> Object {
        let given = values.filter(|one| self.settings.parameter(&one.name).is_some());
        Object { parameters: given.map(|one| one.name.clone()).collect(), ..Object::default() }
    }

    /// An object for `method`, or with none for any method. Of the ways to make one, the first that
    /// takes the most parameters, and then leaves the fewest values open, is taken. It is called `name` where the glue is.
    pub(super) fn object(&self, name: &str, method: Option<&syn::Block>, is_trial: bool) -> Object {
        let (fields, mut ways) = (self.fields(), Vec::new());
        let reached = method.and_then(|body| self.reach(body, &mut BTreeSet::new()));
        let reached = reached.unwrap_or(fields.iter().map(|field| field.name.clone()).collect());
        let constructors = [self.functions("new"), self.functions("default")].concat();
        for constructor in constructors.iter().filter(|one| one.signature.receiver().is_none()) {
            let (arguments, result) = constructor.arguments(self.all);
            let is_set = |field: &&Argument| {
                reached.contains(&field.name) && arguments.iter().all(|one| one.name != field.name)
            };
            let mut way = self.taking(arguments.iter().chain(fields.iter().filter(is_set)));
            let sources = sources(constructor.body, &arguments, &reached);
            let matters =
                |one: &Argument| sources.as_ref().is_none_or(|all| all.contains(&one.name));
            let values: Vec<String> = arguments
                .iter()
                .map(|one| self.value(one, matters(one), is_trial, &mut way))
                .collect();
            let (function, unwrap) =
                (&constructor.signature.ident, result.unwrap_or_default().spelling);
            way.setup =
                format!("let mut object_ = {name}::{function}({}){unwrap}", values.join(", "));
            for field in fields.iter().filter(is_set) {
                if let Some(given) = self.settings.parameter(&field.name) {
                    way.setup +=
                        &format!("; object_.{} = {}", field.name, constant(given, &field.kind));
                }
            }
            let is_known =
                constructor.within.and_then(trait_of).is_none_or(|name| name == "Default");
            ways.extend(is_known.then_some(way));
        }
        if matches!(self.whole().kind, Type::Record(_)) {
            let mut way = self.taking(fields.iter().filter(|one| reached.contains(&one.name)));
            let field = |one: &Argument| {
                format!(
                    "{}: {}",
                    one.name,
                    self.value(one, reached.contains(&one.name), is_trial, &mut way)
                )
            };
            let setup = format!(
                "let mut object_ = {name} {{ {} }}",
                Vec::from_iter(fields.iter().map(field)).join(", ")
            );
            // Where nothing is read, none of the user's code need run.
            ways.insert(if reached.is_empty() { 0 } else { ways.len() }, Object { setup, ..way });
        }
        let value = if is_trial { any_value(&self.whole()) } else { format!("<{name}>") };
        let unknown = Object {
            setup: format!("let mut object_ = {value}"),
            open: vec![name.to_owned()],
            parameters: Vec::new(),
        };
        ways.into_iter()
            .min_by_key(|way| (Reverse(way.parameters.len()), way.open.len()))
            .unwrap_or(unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rust::package::Target;

    /// The object for the method `flux` of `S`, which has these further `functions`.
    fn setup(flux: &str, functions: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let source = format!(
            "struct S {{ g: f64, eps: f64, cells: Vec<f64> }} impl S {{ fn flux(&self) {{ {flux} }} {functions} }}"
        );
        std::fs::write(folder.path().join("a.rs"), source).unwrap();
        let all = Crate::read(Target::lone(&folder.path().join("a.rs")));
        let Function { module, within, body, .. } = all.functions()[0];
        let class =
            Class { all: &all, module, block: within.unwrap(), settings: &Settings::default() };
        class.object("S", Some(body), false).setup.replace("let mut object_ = ", "")
    }

    #[test]
    fn a_value_is_invented_only_where_the_method_cannot_reach_it() {
        let new = "fn new(n: usize, dx: f64, g: f64) -> Self { let cells = vec![0.0; n]; let e = dx * dx; Self { g, eps: e, cells } }";
        assert_eq!(setup("self.g", new), "S::new(8, 1.0, $g)");
        assert_eq!(
            setup("self.dry()", &format!("{new} fn dry(&self) {{ self.eps }}")),
            "S::new(8, <dx>, 1.0)"
        );
        assert_eq!(setup("helper(self)", new), "S::new(<n>, <dx>, $g)");
        assert_eq!(
            setup("self.g + self.eps", ""),
            "S { g: $g, eps: <eps>, cells: Default::default() }"
        );
        assert_eq!(setup("", new), "S { g: 1.0, eps: 1.0, cells: Default::default() }");
    }

    #[test]
    fn an_argument_matters_if_the_constructor_cannot_be_followed() {
        let new = "fn new(n: usize) -> Self { let mut s = make(); s.eps /= n as f64; s }";
        assert_eq!(setup("self.eps", new), "S::new(<n>)");
        let early = |value| {
            format!(
                "fn new(n: usize) -> Option<Self> {{ if n == 2 {{ return {value}; }} Some(Self {{ eps: 0.0 }}) }}"
            )
        };
        assert_eq!(setup("self.eps", &early("other()")), "S::new(<n>).unwrap()");
        assert_eq!(setup("self.eps", &early("None")), "S::new(8).unwrap()");
    }
}
