//! The small edits to a piece that would undo a common slip.

mod formulas;
mod words;

use super::names::{Class, Names};
use super::pieces::{Piece, Role};
use super::tokens::{Kind, Tokens, is_among};
use std::collections::BTreeSet;
use std::ops::Range;

/// A piece, as it might have been meant.
pub(crate) struct Version {
    pub(crate) text: String,
    /// The line of the first token that is changed, and the place of the change in `text`.
    pub(crate) line: u32,
    pub(crate) place: usize,
    /// From 0 to 1, how common such a slip is.
    pub(crate) likelihood: f64,
}

const LOGIC: &str = "&& || and or .and. .or.";
const PRODUCTS: &str = "* / ** //";

struct Editor<'a> {
    tokens: &'a Tokens<'a>,
    names: &'a Names<'a>,
    piece: &'a Piece,
    /// Where what is read starts: past the target of an assignment.
    read: usize,
    versions: Vec<Version>,
}

/// Every version of `piece`, the likeliest first.
pub(crate) fn versions(tokens: &Tokens, names: &Names, piece: &Piece) -> Vec<Version> {
    let sign = tokens.find(piece.tokens.clone(), "= += -= *=").filter(|_| piece.role != Role::Test);
    let read = sign.map_or(piece.tokens.start, |sign| sign + 1);
    let mut editor = Editor { tokens, names, piece, read, versions: Vec::new() };
    for at in piece.tokens.clone().filter(|&at| !is_bound(tokens, piece, at, read)) {
        editor.swap(at);
        match tokens.all[at].kind {
            Kind::Name if !tokens.is(at + 1, Kind::Text) => editor.rename(at),
            Kind::Number if piece.is_label(tokens, at) => editor.relabel(at),
            Kind::Number => editor.renumber(at),
            _ => editor.recompare(at),
        }
        if let Some(operand) =
            editor.operand(at).filter(|_| at >= read && !piece.is_label(tokens, at))
        {
            editor.rework(operand);
        }
        editor.reorder(at + 1..tokens.partner(at));
    }
    editor.reorder(read..piece.tokens.end);
    editor.rework_whole();
    let mut versions = editor.versions;
    versions.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
    let mut seen = BTreeSet::from([tokens.spelt(piece.tokens.clone())]);
    versions.retain(|version| !repeats_clause(&version.text) && seen.insert(version.text.clone()));
    versions
}

/// Whether the token at `at` is a name that is being given a meaning, which an edit must leave.
fn is_bound(tokens: &Tokens, piece: &Piece, at: usize, read: usize) -> bool {
    let is_argument = at >= read && (tokens.word(at + 1) == "=" || tokens.word(at) == "=");
    let last = (piece.tokens.start..at).rev().find(|&at| is_among(tokens.word(at), "for in"));
    // To assign to another name would make that one local throughout the function.
    let is_target = at < read
        && tokens.is(at, Kind::Name)
        && !is_among(tokens.word(at + 1), "[ .")
        && tokens.outermost(piece.tokens.start..read).any(|outer| outer == at);
    is_argument
        || (tokens.grammar.is_untyped
            && (is_target || last.is_some_and(|last| tokens.word(last) == "for")))
}

/// Whether `text` tests one thing twice running.
fn repeats_clause(text: &str) -> bool {
    let text = text.to_lowercase();
    ["&&", "||", " and ", " or ", ".and.", ".or."].iter().any(|logic| {
        let clauses: Vec<&str> = text.split(logic).map(str::trim).collect();
        clauses.windows(2).any(|pair| pair[0] == pair[1])
    })
}

/// Two words may not run together, nor two signs, as in `--`.
fn append(text: &mut String, gap: &str, more: &str) {
    let touches = |is_part: fn(char) -> bool| text.ends_with(is_part) && more.starts_with(is_part);
    if touches(|c| "+-*/".contains(c)) || touches(|c| c.is_alphanumeric() || c == '_') {
        text.push(' ');
    } else if !text.is_empty() && !text.ends_with(['(', '[']) {
        text.push_str(if more.starts_with(')') { "" } else { gap });
    }
    text.push_str(more);
}

impl Editor<'_> {
    /// Adds the piece with each range, in order, replaced by its text.
    fn add_all(&mut self, changes: &[(Range<usize>, String)], likelihood: f64) {
        let (tokens, Range { start, end }) = (self.tokens, self.piece.tokens.clone());
        let (mut text, mut at, mut place) = (String::new(), start, None);
        for (range, new) in changes
            .iter()
            .map(Some)
            .chain([None])
            .map(|change| change.cloned().unwrap_or((end..end, String::new())))
        {
            if range.start < at || range.end > end {
                return;
            }
            if at < range.start {
                append(&mut text, tokens.gap(at), &tokens.spelt(at..range.start));
            }
            place = place.or(Some(text.len()));
            if !new.is_empty() {
                append(&mut text, tokens.gap(range.start), &new);
            }
            at = range.end;
        }
        let (line, place) = (tokens.all[changes[0].0.start].line, place.unwrap_or(0));
        self.versions.push(Version { text, line, place, likelihood });
    }

    fn add(&mut self, range: Range<usize>, new: impl Into<String>, likelihood: f64) {
        self.add_all(&[(range, new.into())], likelihood);
    }

    /// `word` in the case of the piece, where case is ignored.
    fn cased(&self, word: &str) -> String {
        let is_upper = !self.tokens.spelt(self.piece.tokens.clone()).contains(char::is_lowercase);
        if self.tokens.grammar.ignores_case && is_upper {
            word.to_uppercase()
        } else {
            word.to_owned()
        }
    }

    /// Whether the token before `at` ends an operand.
    fn follows_operand(&self, at: usize) -> bool {
        at > self.piece.tokens.start
            && (is_among(self.tokens.before(at), ") ] }")
                || [Kind::Name, Kind::Number, Kind::Text]
                    .iter()
                    .any(|&kind| self.tokens.is(at - 1, kind)))
    }

    /// The name, number, call or brackets that start at `at`, with their indices and members.
    fn operand(&self, at: usize) -> Option<Range<usize>> {
        let tokens = self.tokens;
        let starts =
            tokens.is(at, Kind::Name) || tokens.is(at, Kind::Number) || tokens.word(at) == "(";
        if !starts
            || self.follows_operand(at)
            || is_among(tokens.before(at), ". -> % ::")
            || at >= self.piece.tokens.end
        {
            return None;
        }
        let mut end = tokens.after(at);
        while end < self.piece.tokens.end {
            end = match tokens.word(end) {
                "(" | "[" => tokens.after(end),
                sign if is_among(sign, tokens.grammar.members) => end + 2,
                _ => break,
            };
        }
        // A cast, a prefix to a string, or the start of a statement.
        let goes_on = end < self.piece.tokens.end
            && (tokens.word(end) == "{"
                || [Kind::Name, Kind::Number, Kind::Text].iter().any(|&kind| tokens.is(end, kind)));
        Some(at..end).filter(|_| !goes_on && end <= self.piece.tokens.end)
    }

    /// The end of the product whose first factor ends at `end`.
    fn end_of_product(&self, mut end: usize) -> usize {
        while let Some(next) =
            self.operand(end + 1).filter(|_| is_among(self.tokens.word(end), PRODUCTS))
        {
            end = next.end;
        }
        end
    }

    /// The operands on either side of the operator at `at`, which end at any of `ends`.
    fn sides(&self, at: usize, is_end: impl Fn(&str) -> bool) -> [Range<usize>; 2] {
        let (tokens, mut start) = (self.tokens, at);
        let is_end = |at: usize| {
            is_among(tokens.word(at), ", ? : = += -= if else for in") || is_end(tokens.word(at))
        };
        while start > self.piece.tokens.start
            && !is_end(start - 1)
            && tokens.partner(start - 1) < start
        {
            start = tokens.partner(start - 1);
        }
        let mut later = tokens.outermost(at + 1..self.piece.tokens.end);
        let end = later.find(|&at| is_end(at) || tokens.partner(at) < at);
        [start..at, at + 1..end.unwrap_or(self.piece.tokens.end)]
    }

    /// Whether `range` has no real number in it.
    fn is_unreal(&self, range: Range<usize>) -> bool {
        range.into_iter().all(|at| match self.tokens.all[at].kind {
            Kind::Name => matches!(self.names.class(at), Class::Integer | Class::Truth),
            Kind::Number => self.tokens.word(at).parse::<u8>().is_ok(),
            _ => true,
        })
    }

    /// Whether `range` is one number, and not a list, a truth or a statement.
    fn is_number(&self, range: Range<usize>) -> bool {
        let is_other = |at: usize| {
            let word = self.tokens.word(at);
            is_among(word, ", : = /= ? if for not .not. ! & | {")
                || is_among(word, LOGIC)
                || self.tokens.grammar.comparisons.as_flattened().contains(&word)
        };
        let is_list = self.tokens.word(range.start) == "[";
        !range.is_empty()
            && !is_list
            && !self.tokens.outermost(range.clone()).any(is_other)
            && !self.is_unreal(range)
    }
}
