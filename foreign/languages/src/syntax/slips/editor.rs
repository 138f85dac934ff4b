//! Makes a version of a piece, and finds the operands in it.

use crate::syntax::names::{Class, Names};
use crate::syntax::pieces::Piece;
use crate::syntax::tokens::{Kind, Tokens, is_among};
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

pub(super) const LOGIC: &str = "&& || and or .and. .or.";
pub(super) const PRODUCTS: &str = "* / ** //";

pub(super) struct Editor<'a> {
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) names: &'a Names<'a>,
    pub(super) piece: &'a Piece,
    /// Where what is read starts: past the target of an assignment.
    pub(super) read: usize,
    pub(super) versions: Vec<Version>,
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
    pub(super) fn add_all(&mut self, changes: &[(Range<usize>, String)], likelihood: f64) {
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

    pub(super) fn add(&mut self, range: Range<usize>, new: impl Into<String>, likelihood: f64) {
        self.add_all(&[(range, new.into())], likelihood);
    }

    /// `word` in the case of the piece, where case is ignored.
    pub(super) fn cased(&self, word: &str) -> String {
        let is_upper = !self.tokens.spelt(self.piece.tokens.clone()).contains(char::is_lowercase);
        if self.tokens.grammar.ignores_case && is_upper {
            word.to_uppercase()
        } else {
            word.to_owned()
        }
    }

    /// Whether the token before `at` ends an operand.
    pub(super) fn follows_operand(&self, at: usize) -> bool {
        at > self.piece.tokens.start
            && (is_among(self.tokens.before(at), ") ] }")
                || [Kind::Name, Kind::Number, Kind::Text]
                    .iter()
                    .any(|&kind| self.tokens.is(at - 1, kind)))
    }

    /// The name, number, call or brackets that start at `at`, with their indices and members.
    pub(super) fn operand(&self, at: usize) -> Option<Range<usize>> {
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
    pub(super) fn end_of_product(&self, mut end: usize) -> usize {
        while let Some(next) =
            self.operand(end + 1).filter(|_| is_among(self.tokens.word(end), PRODUCTS))
        {
            end = next.end;
        }
        end
    }

    /// The operands on either side of the operator at `at`, which end at any of `ends`.
    pub(super) fn sides(&self, at: usize, is_end: impl Fn(&str) -> bool) -> [Range<usize>; 2] {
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
    pub(super) fn is_unreal(&self, range: Range<usize>) -> bool {
        range.into_iter().all(|at| match self.tokens.all[at].kind {
            Kind::Name => matches!(self.names.class(at), Class::Integer | Class::Truth),
            Kind::Number => self.tokens.word(at).parse::<u8>().is_ok(),
            _ => true,
        })
    }

    /// Whether `range` is one number, and not a list, a truth or a statement.
    pub(super) fn is_number(&self, range: Range<usize>) -> bool {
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
