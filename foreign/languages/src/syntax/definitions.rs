//! The parts of a file that can be left out whole, and the names that tie them together.
//!
//! Names are compared as they are spelt, with no regard to scope. So more may be taken to be reached than is, but never less.

use super::tokens::{Kind, Tokens, is_among};
use std::collections::BTreeSet;
use std::ops::Range;

/// A routine, a type, a declaration or a macro. One may lie within another, as a method does in its class.
#[derive(Clone, Debug, Default)]
pub(crate) struct Definition {
    /// What it brings in. A member's name starts with a dot.
    pub(crate) names: Vec<String>,
    pub(crate) mentions: BTreeSet<String>,
    pub(crate) lines: Range<u32>,
    /// The bytes that go when it is left out.
    pub(crate) spans: Vec<Range<usize>>,
    /// If it is an item in a list: the bytes of the statement, and the place of the comma after it.
    pub(crate) list: Option<(Range<usize>, Option<usize>)>,
    /// If it is a routine with a body.
    pub(crate) heading: Option<Heading>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Heading {
    /// With its namespaces and classes.
    pub(crate) name: String,
    pub(crate) arguments: Vec<String>,
}

impl Heading {
    /// That of the routine whose name is at `at`, in a language in which an argument's name comes before its type.
    pub(crate) fn at(tokens: &Tokens, at: usize, scope: &str) -> Self {
        let open = tokens.find(at..tokens.all.len(), "(").unwrap_or(at);
        let is_name =
            |&at: &usize| tokens.is(at, Kind::Name) && !is_among(tokens.word(at), "self mut");
        let items = tokens.items(open + 1..tokens.partner(open).max(open + 1));
        let arguments = items.into_iter().filter_map(|mut item| item.find(is_name));
        let arguments = arguments.map(|at| tokens.word(at).to_owned()).collect();
        Self { name: format!("{scope}{}", tokens.word(at)), arguments }
    }
}

impl Definition {
    /// That of the tokens in `range`, which is not empty. Its lines for the preprocessor always stay.
    pub(crate) fn of(tokens: &Tokens, range: Range<usize>) -> Self {
        let all = &tokens.all[range];
        let runs = all.split(|token| token.kind == Kind::Directive).filter(|run| !run.is_empty());
        let spans = runs.map(|run| run[0].bytes.start..run[run.len() - 1].bytes.end).collect();
        Self { lines: all[0].line..all[all.len() - 1].line + 1, spans, ..Self::default() }
    }

    /// Whether `other` is a part of it.
    pub(crate) fn holds(&self, other: &Self) -> bool {
        let extent = |one: &Self| Some(one.spans.first()?.start..one.spans.last()?.end);
        let both = extent(self).zip(extent(other));
        both.is_some_and(|(own, its)| own != its && own.start <= its.start && its.end <= own.end)
    }
}

/// `text` with blanks in place of each of `all` that `is_gone`, so that every line keeps its number.
pub(crate) fn without(text: &str, all: &[Definition], is_gone: impl Fn(usize) -> bool) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut blank = |span: Range<usize>| {
        bytes[span].iter_mut().filter(|byte| !byte.is_ascii_whitespace()).for_each(|at| *at = b' ');
    };
    for (_, gone) in all.iter().enumerate().filter(|&(k, _)| is_gone(k)) {
        gone.spans.iter().cloned().for_each(&mut blank);
        let Some((statement, comma)) = &gone.list else { continue };
        comma.iter().for_each(|&at| blank(at..at + 1));
        // The list now ends with the last item that stays.
        let stays = |&(k, one): &(usize, &Definition)| {
            !is_gone(k) && one.list.as_ref().is_some_and(|list| list.0 == *statement)
        };
        let last = all.iter().enumerate().rfind(stays).and_then(|(_, one)| one.spans.last());
        blank(last.map_or(statement.start, |span| span.end)..statement.end);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The names that `roots` mention, and that those of `all` mention which they lead to.
pub(crate) fn reached<'a>(roots: &[&'a Definition], all: &[&'a Definition]) -> BTreeSet<&'a str> {
    let (mut names, mut next, mut rest) = (BTreeSet::new(), roots.to_vec(), all.to_vec());
    while !next.is_empty() {
        names.extend(next.iter().flat_map(|one| &one.mentions).map(String::as_str));
        next = rest.extract_if(.., |one| one.names.iter().any(|n| names.contains(&**n))).collect();
    }
    names
}
