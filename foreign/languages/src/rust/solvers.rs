//! A crate that implements dambreak's `Solver` trait, which says for itself what it takes and claims.

use super::glue;
use super::modules::{Crate, Module, is_for_tests, name_of, trait_of};
use super::object::Class;
use super::program::{Change, Program, Work};
use crate::binding::variables::require_known;
use crate::error::{Result, refusal, refuse};
use crate::language::{Loaded, Runnable, expanded, statement};
use crate::request::Request;
use dambreak_core::{Claims, Scope, Support};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use serde::Deserialize;
use std::path::Path;
use syn::ItemImpl;

const SUMMARY: &str = "a Rust solver";

/// An `impl Solver`.
pub(super) struct Implementation<'a> {
    all: &'a Crate,
    pub(super) module: &'a Module,
    block: &'a ItemImpl,
    pub(super) name: String,
}

#[derive(Deserialize)]
#[serde(remote = "Scope")]
enum Extent {
    All,
    Wet,
    Families(Vec<String>),
    Usual,
}

#[derive(Deserialize)]
struct Claim(String, #[serde(with = "Extent")] Scope);

#[derive(Deserialize)]
struct Description {
    name: String,
    support: Support,
    states_support: bool,
    claims: Vec<Claim>,
    states_claims: bool,
}

/// `runnable` with what its solver states, and that solver's name. `None` if the program has no such solver.
fn described(mut runnable: Runnable, is_whole: bool) -> Result<Option<(Runnable, String)>> {
    let mut asking = runnable.launch.clone();
    asking.environment.push(("DAMBREAK_DESCRIBE", "1".into()));
    let read = serde_json::from_str(&asking.first_line()?);
    let found: Option<Description> =
        read.map_err(|error| refusal!("its account of itself is garbled: {error}"))?;
    let Some(Description { name, support, states_support, claims, states_claims }) = found else {
        return Ok(None);
    };
    if support.transverse || support.turning != Default::default() {
        return refuse!(
            "a solver for two dimensions is checked by its own crate's tests or program"
        );
    }
    let claims =
        claims.into_iter().fold(Claims::none(), |all, Claim(check, scope)| all.with(&check, scope));
    runnable.support = (states_support || is_whole).then_some(support);
    runnable.claims = (states_claims || is_whole).then_some(claims);
    Ok(Some((runnable, name)))
}

/// A crate may have a trait of that name of its own, but then hardly one with a `name`.
pub(super) fn implementations(all: &Crate) -> Vec<Implementation<'_>> {
    let has_own_trait = all.named("Solver").next().is_some();
    let is_ours = |block: &ItemImpl| {
        let start = block.trait_.as_ref().and_then(|one| one.1.segments.first());
        let has_name = block
            .items
            .iter()
            .any(|item| matches!(item, syn::ImplItem::Fn(one) if one.sig.ident == "name"));
        trait_of(block).as_deref() == Some("Solver")
            && (start.map(|one| one.ident.to_string()) == all.target.api
                || !has_own_trait
                || has_name)
    };
    let blocks = all
        .impls()
        .filter(|(module, block)| !module.is_outside && all.target.api.is_some() && is_ours(block));
    let one = |(module, block): (_, _)| {
        Some(Implementation { all, module, block, name: name_of(&block.self_ty)? })
    };
    blocks.filter_map(one).collect()
}

impl Implementation<'_> {
    pub(super) fn is_for_tests(&self) -> bool {
        is_for_tests(&self.module.attributes) || is_for_tests(&self.block.attrs)
    }

    pub(super) fn is_on(&self) -> bool {
        self.all.is_on(&self.module.attributes) && self.all.is_on(&self.block.attrs)
    }

    /// With `is_whole`, its support and claims count as stated even where they are the trait's defaults.
    pub(super) fn load(&self, request: &Request, is_whole: bool) -> Result<(Loaded, String)> {
        let (&Self { all, module, block, ref name }, settings) = (self, &request.settings);
        let object = Class { all, module, block, settings }.object(name, None, false);
        let taken =
            object.parameters.iter().map(String::as_str).filter(|_| settings.setup.is_none());
        require_known(&Vec::from_iter(taken), "the values that it is made from", settings)?;
        let is_open = !object.open.is_empty() || object.setup.contains('$');
        let setup = match &settings.setup {
            Some(setup) => setup,
            None if is_open => {
                return refuse!(
                    "it is not known how `{name}` is made: complete this in its table in dambreak.toml\n\n  setup = {:?}",
                    object.setup.replace("$g", "<gravity>")
                );
            }
            None => &object.setup,
        };
        let serve = "crate::dambreak_host::serve_solver(&object_);".to_owned();
        let glue = glue::around(
            &module.file.display().to_string(),
            vec![statement(&expanded(setup)), serve],
        );
        let attributes = [&module.attributes[..], &block.attrs].concat();
        let program =
            Program { all, work: Work::Glue(&glue, module), attributes, uses_api: true, request };
        let (runnable, name) =
            described(program.build(SUMMARY)?, is_whole)?.ok_or("it has no solver")?;
        Ok((Loaded { directions: vec![runnable], glue: Some(glue) }, name))
    }
}

/// Hands the argument of each call of `main_with` in `code` to the host instead.
fn intercept(code: TokenStream, file: &Path, changes: &mut Vec<Change>) {
    let mut follows_name = false;
    for token in code {
        if let TokenTree::Group(group) = &token {
            let [open, close] =
                [group.span_open(), group.span_close()].map(|span| span.byte_range());
            if follows_name {
                changes.push((
                    file.to_owned(),
                    open,
                    "(crate::dambreak_host::serve_named(".to_owned(),
                ));
                changes.push((file.to_owned(), close, "))".to_owned()));
            }
            intercept(group.stream(), file, changes);
        }
        follows_name = matches!(&token, TokenTree::Ident(name) if name == "main_with");
    }
}

/// The solver called `name` that the program `all` gives to `main_with`. `None` if it makes no such call, and
/// no directions if it gives no such solver.
pub(super) fn of_program(all: &Crate, name: &str, request: &Request) -> Result<Option<Loaded>> {
    let mut changes = Vec::new();
    for (module, item) in all.items().filter(|(module, _)| !module.is_outside) {
        intercept(item.to_token_stream(), &module.file, &mut changes);
    }
    if changes.is_empty() || all.target.api.is_none() {
        return Ok(None);
    }
    let program =
        Program { all, work: Work::Main(changes), attributes: Vec::new(), uses_api: true, request };
    let mut runnable = program.build(SUMMARY)?;
    runnable.launch.environment.push(("DAMBREAK_SOLVER", name.into()));
    let directions = Vec::from_iter(described(runnable, true)?.map(|(runnable, _)| runnable));
    Ok(Some(Loaded { directions, glue: None }))
}
