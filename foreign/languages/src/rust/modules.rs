//! The modules of a library or a program, and what is defined in them.

use super::package::Target;
use crate::error::{Result, refusal};
use crate::project;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ImplItem, Item, ItemImpl, Lit, Meta, Token};

#[derive(Clone, Default)]
pub(super) struct Module {
    pub(super) file: PathBuf,
    /// Its path in its crate, and how much of the end of that lies within its file.
    pub(super) path: Vec<String>,
    pub(super) inline_depth: usize,
    /// The byte at which an item can be added.
    pub(super) end: usize,
    /// The attributes of it and of the modules round it.
    pub(super) attributes: Vec<Attribute>,
    /// Whether it is in another library of the workspace.
    pub(super) is_outside: bool,
    pub(super) items: Vec<Item>,
}

impl Module {
    /// What comes before the name of one of its items, seen from the top of its file.
    pub(super) fn prefix(&self) -> String {
        self.path[self.path.len() - self.inline_depth..]
            .iter()
            .map(|name| format!("{name}::"))
            .collect()
    }
}

/// A function, or one in an `impl`.
#[derive(Clone, Copy)]
pub(super) struct Function<'a> {
    pub(super) module: &'a Module,
    pub(super) within: Option<&'a ItemImpl>,
    pub(super) attributes: &'a [Attribute],
    pub(super) signature: &'a syn::Signature,
    pub(super) body: &'a syn::Block,
}

/// The last name in a type, such as `Hll` in `flux::Hll<f64>`.
pub(super) fn name_of(kind: &syn::Type) -> Option<String> {
    let syn::Type::Path(kind) = kind else { return None };
    Some(kind.path.segments.last()?.ident.to_string())
}

pub(super) fn trait_of(block: &ItemImpl) -> Option<String> {
    Some(block.trait_.as_ref()?.1.segments.last()?.ident.to_string())
}

/// Every name and sign in `code`, in order. Each opening bracket counts as a sign.
pub(super) fn words(code: impl ToTokens) -> Vec<String> {
    fn add(tokens: TokenStream, all: &mut Vec<String>) {
        for token in tokens {
            let TokenTree::Group(group) = token else {
                all.push(token.to_string());
                continue;
            };
            all.push(format!("{:?}", group.delimiter()));
            add(group.stream(), all);
        }
    }
    let mut all = Vec::new();
    add(code.into_token_stream(), &mut all);
    all
}

fn string(meta: &Meta) -> Option<String> {
    match &meta.require_name_value().ok()?.value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

/// What each `#[cfg]` among `attributes` tests.
fn conditions(attributes: &[Attribute]) -> impl Iterator<Item = Meta> {
    attributes
        .iter()
        .filter(|one| one.path().is_ident("cfg"))
        .filter_map(|one| one.parse_args().ok())
}

/// Whether `condition` holds with these `features` on; `None` if only the compiler knows.
fn holds(condition: &Meta, features: &BTreeSet<String>) -> Option<bool> {
    let inner = || {
        let list = condition.require_list().ok()?;
        let all = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
        Some(all.iter().map(|one| holds(one, features)).collect::<Vec<_>>())
    };
    let settled = |by: bool| {
        let all = inner()?;
        if all.contains(&Some(by)) { Some(by) } else { (!all.contains(&None)).then_some(!by) }
    };
    match condition.path().get_ident()?.to_string().as_str() {
        "feature" => Some(features.contains(&string(condition)?)),
        "test" => Some(false),
        "target_arch" => Some(string(condition)? == std::env::consts::ARCH),
        "target_os" => Some(string(condition)? == std::env::consts::OS),
        family @ ("unix" | "windows") => Some(family == std::env::consts::FAMILY),
        "not" => Some(!(*inner()?.first()?)?),
        "all" => settled(false),
        "any" => settled(true),
        _ => None,
    }
}

/// The features that code with these `attributes` needs.
pub(super) fn needed_features(attributes: &[Attribute]) -> Vec<String> {
    conditions(attributes)
        .filter(|one| one.path().is_ident("feature"))
        .filter_map(|one| string(&one))
        .collect()
}

pub(super) fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|one| one.path().is_ident("test"))
        || conditions(attributes).any(|one| one.path().is_ident("test"))
}

pub(super) struct Crate {
    pub(super) target: Target,
    /// Its own first module, the rest of its own, and then those of the libraries that it can use.
    pub(super) modules: Vec<Module>,
    pub(super) texts: BTreeMap<PathBuf, String>,
    /// For each name of a type, a trait or a constant, the places of its modules and of the items in them.
    defined: BTreeMap<String, Vec<[usize; 2]>>,
    /// Why each file that is not valid has no items.
    pub(super) faults: BTreeMap<PathBuf, crate::Error>,
}

impl Crate {
    pub(super) fn read(target: Target) -> Self {
        let roots = [std::slice::from_ref(&target.root), &target.libraries].concat();
        let (modules, texts, defined, faults) = Default::default();
        let mut found = Self { target, modules, texts, defined, faults };
        for (number, file) in roots.into_iter().enumerate() {
            let folder = file.parent().unwrap_or(&file).to_owned();
            found.add_file(Module { file, is_outside: number > 0, ..Module::default() }, &folder);
        }
        found
    }

    /// Reads the file of `module`, whose children are in `folder`. What cannot be read is for the compiler to report.
    fn add_file(&mut self, mut module: Module, folder: &Path) {
        let Ok(mut text) = project::text(&module.file) else { return };
        // The parser would leave a first line for the shell out of its count of bytes.
        if text.starts_with("#!") && !text.starts_with("#![") {
            text.replace_range(..2, "//");
        }
        if self.texts.insert(module.file.clone(), text.clone()).is_some() {
            return;
        }
        match parse(&text, &module.file) {
            Ok(file) => {
                module.items = file.items;
                module.attributes.extend(file.attrs);
            }
            Err(fault) => _ = self.faults.insert(module.file.clone(), fault),
        }
        self.add(Module { end: text.len(), inline_depth: 0, ..module }, folder);
    }

    fn add(&mut self, mut module: Module, folder: &Path) {
        let children: Vec<Item> =
            module.items.extract_if(.., |item| matches!(item, Item::Mod(_))).collect();
        let items = std::mem::take(&mut module.items);
        for (place, (name, _)) in
            items.iter().enumerate().filter_map(|(k, one)| Some((k, heading(one)?)))
        {
            self.defined.entry(name.to_string()).or_default().push([self.modules.len(), place]);
        }
        self.modules.push(Module { items, ..module.clone() });
        for item in children {
            let Item::Mod(item) = item else { continue };
            let name = syn::ext::IdentExt::unraw(&item.ident).to_string();
            let stated = item
                .attrs
                .iter()
                .find(|one| one.path().is_ident("path"))
                .and_then(|one| string(&one.meta));
            let (mut child, inner) =
                (module.clone(), folder.join(stated.as_ref().unwrap_or(&name)));
            child.path.push(item.ident.to_string());
            child.attributes.extend(item.attrs);
            if let Some((braces, items)) = item.content {
                let (end, inline_depth) =
                    (braces.span.close().byte_range().start, module.inline_depth + 1);
                self.add(Module { items, end, inline_depth, ..child }, &inner);
                continue;
            }
            let beside =
                module.file.parent().filter(|_| module.inline_depth == 0).unwrap_or(folder);
            let usual = [folder.join(format!("{name}.rs")), inner.join("mod.rs")];
            let files = stated.as_ref().map_or(usual.to_vec(), |path| vec![beside.join(path)]);
            if let Some(file) = files.iter().find_map(|file| file.canonicalize().ok()) {
                let inner =
                    file.parent().filter(|_| stated.is_some()).map_or(inner, Path::to_owned);
                self.add_file(Module { file, ..child }, &inner);
            }
        }
    }

    pub(super) fn own_modules(&self) -> impl Iterator<Item = &Module> {
        self.modules.iter().filter(|module| !module.is_outside)
    }

    /// Its files, and those of its workspace that they name in strings.
    pub(super) fn included(&self) -> impl Iterator<Item = PathBuf> {
        let named = self
            .texts
            .iter()
            .flat_map(|(file, text)| project::quoted(text, &file.with_file_name("")));
        let is_own = |file: &PathBuf| file.is_file() && file.starts_with(&self.target.workspace);
        named
            .filter_map(|file| file.canonicalize().ok())
            .filter(is_own)
            .chain(self.texts.keys().cloned())
    }

    /// Whether code with these `attributes` may be compiled, with the features that are on.
    pub(super) fn is_on(&self, attributes: &[Attribute]) -> bool {
        conditions(attributes).all(|one| holds(&one, &self.target.features) != Some(false))
    }

    pub(super) fn items(&self) -> impl Iterator<Item = (&Module, &Item)> {
        self.modules.iter().flat_map(|module| std::iter::repeat(module).zip(&module.items))
    }

    pub(super) fn impls(&self) -> impl Iterator<Item = (&Module, &ItemImpl)> {
        self.items().filter_map(|(module, item)| {
            if let Item::Impl(block) = item { Some((module, block)) } else { None }
        })
    }

    pub(super) fn functions(&self) -> Vec<Function<'_>> {
        let mut all = Vec::new();
        for (module, item) in self.items() {
            let mut add = |within, attributes, signature, body| {
                all.push(Function { module, within, attributes, signature, body })
            };
            match item {
                Item::Fn(own) => add(None, &own.attrs[..], &own.sig, &*own.block),
                Item::Impl(block) => {
                    for item in &block.items {
                        let ImplItem::Fn(own) = item else { continue };
                        add(Some(block), &own.attrs, &own.sig, &own.block);
                    }
                }
                _ => {}
            }
        }
        all
    }

    /// The type or constant that `path` stands for in the module `from`. Of several with its name, the
    /// likeliest is taken; a wrong choice does not compile.
    pub(super) fn find(&self, path: &syn::Path, from: &Module) -> Option<(&Module, &Item)> {
        let mut name = path.segments.last()?.ident.to_string();
        let mut imports = from.items.iter().filter(|item| matches!(item, Item::Use(_))).map(words);
        let mut hints = imports.rfind(|words| words.contains(&name)).unwrap_or_default();
        if let Some([old, ..]) = hints.windows(3).find(|three| three[1] == "as" && three[2] == name)
        {
            name = old.clone();
        }
        hints.extend(path.segments.iter().map(|segment| segment.ident.to_string()));
        let rank = |(module, item): (&Module, &Item)| {
            let attributes = heading(item).map_or(&[][..], |(_, attributes)| attributes);
            let is_here =
                module.file == from.file && module.path == from.path && path.segments.len() == 1;
            let hinted = module.path.iter().filter(|name| hints.contains(name)).count();
            let is_on = self.is_on(attributes) && self.is_on(&module.attributes);
            std::cmp::Reverse((is_here, is_on, hinted, !module.is_outside))
        };
        self.named(&name).min_by_key(|&found| rank(found))
    }

    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = (&Module, &Item)> {
        let places = self.defined.get(name).into_iter().flatten();
        places.map(|&[module, item]| (&self.modules[module], &self.modules[module].items[item]))
    }
}

fn heading(item: &Item) -> Option<(&syn::Ident, &[Attribute])> {
    match item {
        Item::Struct(one) => Some((&one.ident, &one.attrs)),
        Item::Enum(one) => Some((&one.ident, &one.attrs)),
        Item::Type(one) => Some((&one.ident, &one.attrs)),
        Item::Trait(one) => Some((&one.ident, &one.attrs)),
        Item::Const(one) => Some((&one.ident, &one.attrs)),
        _ => None,
    }
}

fn parse(text: &str, path: &Path) -> Result<syn::File> {
    syn::parse_file(text).map_err(|error| {
        refusal!("line {} of {} is not Rust: {error}", error.span().start().line, path.display())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_is_settled_by_the_features_where_it_can_be() {
        let on = BTreeSet::from(["a".to_owned()]);
        for (text, truth) in [
            (r#"feature = "a""#, Some(true)),
            (r#"not(feature = "b")"#, Some(true)),
            (r#"all(unix, feature = "b")"#, Some(false)),
            (r#"any(loom, feature = "b")"#, None),
            (r#"not(target_arch = "wasm32")"#, Some(true)),
            (r#"any(test, feature = "b")"#, Some(false)),
        ] {
            assert_eq!(holds(&syn::parse_str(text).unwrap(), &on), truth, "{text}");
        }
    }
}
