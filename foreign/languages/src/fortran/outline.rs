//! Splits Fortran into its definitions.
//!
//! Besides the user's names there are three kinds. `module m` is a module, and `file f` is included. `all of s` stands for the names that
//! the scope `s` takes in without listing them: if some of those are lost, implicit typing would invent variables.

use super::editing::Form;
use crate::syntax::{Definition, Editing, Heading, Kind, Tokens, is_among};
use std::collections::BTreeSet;
use std::ops::Range;

const TYPES: &str =
    "real integer logical character complex double doubleprecision type class procedure";
const LISTS: &str = "public private protected save";
const ENDS: &str = "subroutine function module submodule program procedure interface type";

pub(super) fn module(name: &str) -> String {
    format!("module {name}")
}

pub(super) fn included(name: &str) -> String {
    format!("file {name}")
}

#[derive(PartialEq)]
enum Block {
    Module,
    Routine,
    Interface,
    Type,
}

/// A block that has not yet ended.
struct Open {
    block: Block,
    name: String,
    start: usize,
    arguments: Vec<String>,
    is_explicit: bool,
    mentions: Vec<String>,
    /// The names that it declares, which hide those outside.
    own: Vec<String>,
}

fn mentions(tokens: &Tokens, range: Range<usize>) -> Vec<String> {
    let mention = |at: usize| match tokens.word(at) {
        word if tokens.before(at) == "%" => Some(format!(".{word}")),
        word => (tokens.is(at, Kind::Name) || tokens.is(at, Kind::Sign)).then(|| word.to_owned()),
    };
    range.filter_map(mention).collect()
}

/// The name at `at`, or the sign in `operator(+)`.
fn name_at(tokens: &Tokens, at: usize) -> String {
    let is_sign = is_among(tokens.word(at), "operator assignment") && tokens.word(at + 1) == "(";
    tokens.word(at + 2 * usize::from(is_sign)).to_owned()
}

/// The items that a statement declares, after its type and attributes.
fn items(tokens: &Tokens, Range { start, end }: Range<usize>) -> Vec<Range<usize>> {
    let plain = match tokens.word(start + 1) {
        "(" | "precision" => tokens.after(start + 1),
        "*" => tokens.after(start + 2),
        _ => start + 1,
    };
    let first = tokens.find(start..end, "::").map_or(plain, |at| at + 1);
    tokens.items(first.min(end)..end).into_iter().filter(|item| !item.is_empty()).collect()
}

fn is_end(tokens: &Tokens, statement: &Range<usize>) -> bool {
    match tokens.word(statement.start).strip_prefix("end") {
        Some("") => statement.len() == 1 || is_among(tokens.word(statement.start + 1), ENDS),
        Some(rest) => is_among(rest, ENDS),
        None => false,
    }
}

/// The block that `statement` opens, and the position of its name.
fn opening(
    tokens: &Tokens,
    statement: &Range<usize>,
    within: Option<&Block>,
) -> Option<(Block, usize)> {
    let Range { start, end } = *statement;
    let routine =
        tokens.find(start..end, "subroutine function").filter(|&at| tokens.is(at + 1, Kind::Name));
    match (tokens.word(start), tokens.word(start + 1)) {
        _ if routine.is_some() => routine.map(|at| (Block::Routine, at + 1)),
        ("module", "procedure") if within == Some(&Block::Interface) => None,
        ("module", "procedure") | ("program", _) => Some((Block::Routine, end - 1)),
        ("module" | "submodule", _) => Some((Block::Module, end - 1)),
        ("interface", _) => Some((Block::Interface, start + 1)),
        ("abstract", "interface") => Some((Block::Interface, start + 2)),
        ("type", next) if !is_among(next, "( is") => {
            Some((Block::Type, items(tokens, start..end).first()?.start))
        }
        _ => None,
    }
}

struct Reader<'a> {
    tokens: &'a Tokens<'a>,
    /// The names that a bracket follows anywhere.
    called: &'a BTreeSet<&'a str>,
    open: Vec<Open>,
    found: Vec<Definition>,
}

impl Reader<'_> {
    fn routine(&mut self) -> Option<&mut Open> {
        self.open.iter_mut().find(|one| one.block == Block::Routine)
    }

    /// The module, or else the routine, that statements now belong to.
    fn scope(&self) -> String {
        let outer = self.open.iter().rfind(|one| one.block == Block::Module);
        let routine = self.open.iter().find(|one| one.block == Block::Routine);
        format!("all of {}", routine.or(outer).map_or("", |one| &one.name))
    }

    fn add(&mut self, range: Range<usize>, names: Vec<String>) -> &mut Definition {
        let mentions =
            mentions(self.tokens, range.clone()).into_iter().chain(names.clone()).collect();
        self.found.push(Definition { names, mentions, ..Definition::of(self.tokens, range) });
        let last = self.found.len() - 1;
        &mut self.found[last]
    }

    fn add_list(
        &mut self,
        statement: &Range<usize>,
        items: Vec<Range<usize>>,
        from: Option<String>,
    ) {
        let all = &self.tokens.all;
        let bytes = all[statement.start].bytes.start..all[statement.end - 1].bytes.end;
        for item in items.into_iter().filter(|item| !item.is_empty()) {
            let (name, comma) = (
                name_at(self.tokens, item.start),
                (item.end < statement.end).then(|| all[item.end].bytes.start),
            );
            let added = self.add(item.clone(), Vec::from_iter(from.as_ref().map(|_| name)));
            added.spans = all[item].iter().map(|token| token.bytes.clone()).collect();
            added.list = Some((bytes.clone(), comma));
            added.mentions.extend(from.clone());
        }
    }

    fn add_use(&mut self, statement: Range<usize>) {
        let (tokens, Range { start, end }) = (self.tokens, statement.clone());
        let used = tokens.word(tokens.find(start..end, "::").unwrap_or(start) + 1);
        if let Some(colon) = tokens.find(start..end, ":").filter(|&colon| colon + 1 < end) {
            return self.add_list(&statement, tokens.items(colon + 1..end), Some(module(used)));
        }
        let scope = self.scope();
        let renamed = (start..end).filter(|&at| tokens.word(at + 1) == "=>");
        let added = self.add(statement, renamed.map(|at| tokens.word(at).to_owned()).collect());
        added.mentions.remove(used);
        added.mentions.insert(module(used));
        let (names, mentions) = (vec![scope], [module(used), format!("all of {used}")].into());
        self.found.push(Definition { names, mentions, ..Definition::default() });
    }

    fn close(&mut self, end: usize) {
        let scope = self.scope();
        let Some(Open { block, name, start, arguments, is_explicit, mut mentions, own }) =
            self.open.pop()
        else {
            return;
        };
        if block == Block::Module || self.routine().is_some() {
            return;
        }
        mentions.retain(|name| !own.contains(name));
        if block == Block::Routine && !is_explicit {
            mentions.extend([scope, self.scope()]);
        }
        let names = Vec::from_iter(Some(name.clone()).filter(|name| !name.trim().is_empty()));
        let has_body = block == Block::Routine
            && self.open.last().is_none_or(|one| one.block == Block::Module);
        self.found.push(Definition {
            mentions: mentions.into_iter().chain(names.clone()).collect(),
            names,
            heading: has_body.then_some(Heading { name, arguments }),
            ..Definition::of(self.tokens, start..end)
        });
    }

    fn read(&mut self, statement: Range<usize>) {
        let (tokens, start) = (
            self.tokens,
            statement.start + usize::from(self.tokens.is(statement.start, Kind::Number)),
        );
        let (end, first) = (statement.end, tokens.word(start));
        let is_assignment =
            tokens.find(start..end, ":: = =>").is_some_and(|at| tokens.word(at) == "=")
                && first != "use";
        let names = || {
            Vec::from_iter(items(tokens, start..end).iter().map(|item| name_at(tokens, item.start)))
        };
        if start == end || tokens.is(start, Kind::Directive) {
            return;
        } else if is_assignment {
        } else if is_end(tokens, &(start..end)) {
            return self.close(end);
        } else if first == "use" {
            return self.add_use(start..end);
        } else if let Some((block, at)) =
            opening(tokens, &(start..end), self.open.last().map(|one| &one.block))
        {
            let list =
                (tokens.word(at + 1) == "(").then(|| tokens.items(at + 2..tokens.partner(at + 1)));
            let arguments = Vec::from_iter(
                list.iter()
                    .flatten()
                    .filter(|one| !one.is_empty())
                    .map(|one| tokens.word(one.start).to_owned()),
            );
            let is_explicit = self.open.last().is_some_and(|host| host.is_explicit);
            let (name, own) = (name_at(tokens, at), arguments.clone());
            self.open.push(Open {
                block,
                name,
                start,
                arguments,
                is_explicit,
                mentions: vec![],
                own,
            });
        } else if first == "implicit" {
            let is_none = tokens.word(start + 1) == "none";
            self.open.last_mut().into_iter().for_each(|one| one.is_explicit = is_none);
        }
        let (said, scope) = (mentions(tokens, start..end), self.scope());
        let is_nested = self.open.iter().filter(|one| one.block != Block::Module).count() > 1;
        let called = self.called;
        if let Some(routine) = self.routine() {
            let file = tokens.written(end - 1).trim_matches(['"', '\'']);
            routine.mentions.extend((first == "include").then(|| included(file)));
            routine.mentions.extend(said);
            let is_called = |name: &str| called.contains(name);
            let is_array = |item: &Range<usize>| {
                item.len() > 1 || tokens.find(start..end, "dimension").is_some()
            };
            if is_among(first, TYPES) && !is_assignment && !is_nested {
                // One with no shape may be a function.
                let declared = items(tokens, start..end).into_iter();
                let local =
                    declared.filter(|item| is_array(item) || !is_called(tokens.word(item.start)));
                routine.own.extend(local.map(|item| tokens.word(item.start).to_owned()));
            }
            return;
        }
        let Some(open) = self.open.last_mut() else { return };
        match (&open.block, first) {
            (Block::Type, "procedure" | "generic")
                if tokens.find(start..end, "pointer").is_none() =>
            {
                let names = names()
                    .iter()
                    .map(|name| {
                        if name.starts_with(char::is_alphabetic) {
                            format!(".{name}")
                        } else {
                            name.clone()
                        }
                    })
                    .collect();
                let bound = Vec::from_iter(said.iter().map(|name| format!(".{name}")));
                let (owner, added) = (open.name.clone(), self.add(start..end, names));
                added.mentions.extend(bound.into_iter().chain([owner]));
            }
            (Block::Type, _) if is_among(first, TYPES) && open.start != start => {
                let members = names();
                open.mentions.extend(said.into_iter().filter(|name| !members.contains(name)));
            }
            (Block::Type | Block::Interface, _) => open.mentions.extend(said),
            (_, "module" | "submodule" | "implicit" | "contains") => {}
            (_, "include") => {
                let file = included(tokens.written(end - 1).trim_matches(['"', '\'']));
                // It must stay when other names of its scope are lost.
                self.add(start..end, vec![scope]).mentions = [file].into();
            }
            (_, "namelist") => _ = self.add(start..end, vec![tokens.word(start + 2).to_owned()]),
            _ if is_among(first, LISTS) => {
                self.add_list(&(start..end), items(tokens, start..end), None)
            }
            _ if is_among(first, TYPES) => _ = self.add(start..end, names()),
            // As `data` or `common`, it may bear on any name in it.
            _ => {
                let all = (start + 1..end).filter(|&at| tokens.is(at, Kind::Name));
                self.add(start..end, all.map(|at| tokens.word(at).to_owned()).collect());
            }
        }
    }
}

pub(super) fn definitions(text: &str, form: Form) -> Vec<Definition> {
    let tokens = form.tokens(text);
    let called = (0..tokens.all.len()).filter(|&at| tokens.word(at) == "(");
    let called = called.map(|at| tokens.before(at)).collect();
    let mut reader =
        Reader { tokens: &tokens, called: &called, open: Vec::new(), found: Vec::new() };
    tokens.statements().into_iter().for_each(|statement| reader.read(statement));
    reader.found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::without;

    const TEXT: &str = "module m
  use mpi, only: a, &
    lost
  public :: lost, f
  real(8) :: g = 1, h(2)
  type t; real :: lost; end type
  interface sum; module procedure f; end interface
contains
  pure real function f(x)
    use n
    real :: x, h(2), outer
    f = outer(x) + h(1) + g
  end function
end module
";

    #[test]
    fn a_module_is_split_and_a_routine_mentions_what_is_not_its_own() {
        let all = definitions(TEXT, Form(None));
        let names = all.iter().map(|one| one.names.join(" ")).filter(|names| !names.is_empty());
        assert_eq!(Vec::from_iter(names), ["a", "lost", "g h", "t", "sum", "all of f", "f"]);
        let has = |name: &str| all[all.len() - 1].mentions.contains(name);
        assert_eq!(
            ["g", "outer", "all of m", "all of f", "h", "x"].map(has),
            [true, true, true, true, false, false]
        );
    }

    #[test]
    fn a_list_closes_up_round_an_item_that_is_left_out() {
        let all = definitions(TEXT, Form(None));
        let text = without(TEXT, &all, |k| all[k].mentions.contains("lost"));
        let lines = Vec::from_iter(text.lines().map(|line| line.replace(' ', "")));
        assert_eq!(
            lines[1..6],
            ["usempi,only:a", "", "public::f", "real(8)::g=1,h(2)", "typet;real::lost;endtype"]
        );
    }

    #[test]
    fn any_text_is_read() {
        for (start, end) in (0..TEXT.len())
            .step_by(3)
            .flat_map(|a| (a..=TEXT.len()).step_by(2).map(move |b| (a, b)))
        {
            assert!(definitions(&TEXT[start..end], Form(None)).len() <= end - start);
        }
    }
}
