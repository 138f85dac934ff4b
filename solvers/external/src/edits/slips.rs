//! The small edits to a piece that would undo a common slip.

use super::names::{Class, Names};
use super::pieces::{Piece, Role};
use super::tokens::{Kind, Syntax, Tokens, is_among};
use std::collections::BTreeSet;
use std::ops::Range;

/// A piece, as it might have been meant.
pub(super) struct Version {
    pub(super) text: String,
    /// The line of the first token that is changed, and the place of the change in `text`.
    pub(super) line: u32,
    pub(super) place: usize,
    /// From 0 to 1, how common such a slip is.
    pub(super) likelihood: f64,
}

/// The comparisons, in the order `<`, `<=`, `>=`, `>`, `==`, `!=`.
const COMPARISONS: [[&str; 6]; 3] = [
    ["<", "<=", ">=", ">", "==", "!="],
    [".lt.", ".le.", ".ge.", ".gt.", ".eq.", ".ne."],
    ["<", "<=", ">=", ">", "==", "/="],
];
#[rustfmt::skip]
const SWAPS: [([&str; 2], f64); 25] = [
    (["+", "-"], 1.0), (["+=", "-="], 1.0), (["*", "/"], 0.6), (["+", "*"], 0.3), (["-", "*"], 0.2),
    (["&&", "||"], 1.0), (["and", "or"], 1.0), ([".and.", ".or."], 1.0), (["&", "|"], 1.0),
    (["min", "max"], 1.0), (["fmin", "fmax"], 1.0), (["fminf", "fmaxf"], 1.0), (["dmin1", "dmax1"], 1.0),
    (["amin1", "amax1"], 1.0), (["minimum", "maximum"], 1.0), (["minval", "maxval"], 1.0),
    (["MIN", "MAX"], 1.0), (["any", "all"], 0.8), (["logical_and", "logical_or"], 1.0),
    (["true", "false"], 0.6), (["True", "False"], 0.6), ([".true.", ".false."], 0.6), (["=", "+="], 0.4),
    (["/", "//"], 0.1), (["sin", "cos"], 0.6),
];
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
pub(super) fn versions(tokens: &Tokens, names: &Names, piece: &Piece) -> Vec<Version> {
    let sign = tokens.find(piece.tokens.clone(), "= += -= *=").filter(|_| piece.role != Role::Test);
    let read = sign.map_or(piece.tokens.start, |sign| sign + 1);
    let mut editor = Editor { tokens, names, piece, read, versions: Vec::new() };
    for at in piece.tokens.clone() {
        // The name of an argument, in a call.
        if at >= read && (tokens.word(at + 1) == "=" || tokens.word(at) == "=") {
            continue;
        }
        editor.swap(at);
        match tokens.all[at].kind {
            Kind::Name if !tokens.is(at + 1, Kind::Text) => editor.rename(at),
            Kind::Number => editor.renumber(at),
            _ => editor.recompare(at),
        }
        if let Some(operand) = editor.operand(at).filter(|_| at >= read) {
            editor.rework(operand);
        }
    }
    editor.rework_whole();
    let mut versions = editor.versions;
    versions.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
    let mut seen = BTreeSet::from([tokens.spelt(piece.tokens.clone())]);
    versions.retain(|version| seen.insert(version.text.clone()));
    versions
}

/// Two words may not run together, nor two signs, as in `--`.
fn append(text: &mut String, gap: &str, more: &str) {
    let touches = |is_part: fn(char) -> bool| text.ends_with(is_part) && more.starts_with(is_part);
    if touches(|c| "+-*/".contains(c)) || touches(|c| c.is_alphanumeric() || c == '_') {
        text.push(' ');
    } else if !text.is_empty() && !text.ends_with(['(', '[']) {
        text.push_str(gap);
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

    fn is_fortran(&self) -> bool {
        matches!(self.tokens.syntax, Syntax::Fortran(_))
    }

    /// `word` in the case of the piece, for Fortran.
    fn cased(&self, word: &str) -> String {
        let is_upper = !self.tokens.spelt(self.piece.tokens.clone()).contains(char::is_lowercase);
        if self.is_fortran() && is_upper { word.to_uppercase() } else { word.to_owned() }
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
                "." | "->" | "::" => end + 2,
                "%" if self.is_fortran() => end + 2,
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

    fn swap(&mut self, at: usize) {
        let word = self.tokens.word(at);
        let is_binary =
            self.follows_operand(at) || !self.tokens.is(at, Kind::Sign) || word.len() > 2;
        for ([one, other], likelihood) in SWAPS.into_iter().filter(|_| is_binary) {
            let is_foreign =
                (other == "+=" && self.is_fortran()) || (other == "//" && word != "//");
            if (word == one || word == other) && !is_foreign {
                self.add(at..at + 1, self.cased(if word == one { other } else { one }), likelihood);
            }
        }
        let is_negation = is_among(word, "- ! ~ .not. not") && self.tokens.before(at) != "is";
        if is_negation && !self.follows_operand(at) {
            self.add(
                at..at + 2,
                self.tokens.spelt(at + 1..(at + 2).min(self.piece.tokens.end)),
                0.8,
            );
        }
    }

    /// Whether `name` at `at` would be taken from itself, or compared with itself, which nobody means.
    fn would_cancel(&self, at: usize, name: &str) -> bool {
        let tokens = self.tokens;
        [at.saturating_sub(2), at].into_iter().any(|first| {
            let sign = tokens.word(first + 1);
            tokens.word(if first == at { at + 2 } else { first }) == name
                && (is_among(sign, "- / =") || COMPARISONS.as_flattened().contains(&sign))
                && !is_among(tokens.before(first), "* / ** - . -> %")
                && !is_among(tokens.word(first + 3), "* / ** ( [ . -> %")
                && (sign != "=" || first + 3 == self.piece.tokens.end)
        })
    }

    fn rename(&mut self, at: usize) {
        let (tokens, word) = (self.tokens, self.tokens.word(at));
        if self.names.class(at) == Class::Integer {
            // To write at another index could spoil the memory that later trials use.
            if at < self.read {
                return;
            }
            for step in ["-1", "+1"] {
                self.add(at..at + 1, tokens.written(at).to_owned() + step, 0.4);
            }
        }
        for (other, likelihood) in self.names.others(self.piece, at) {
            let [own, new] = [at, other].map(|at| tokens.written(at).to_owned());
            if !self.would_cancel(at, tokens.word(other)) {
                self.add(at..at + 1, new.clone(), likelihood);
            }
            // Throughout the piece, and each for the other.
            let uses = self.read..self.piece.tokens.end;
            let all = uses
                .clone()
                .filter(|&at| tokens.word(at) == word)
                .map(|at| (at..at + 1, new.clone()));
            let all: Vec<_> = all.collect();
            let is_first = all.first().is_some_and(|(first, _)| first.start == at);
            if is_first && likelihood >= 0.7 && tokens.find(uses.clone(), "=").is_none() {
                self.add_all(&all, 0.7 * likelihood);
            }
            let is_name = |&later: &usize| {
                tokens.word(later) == tokens.word(other) && tokens.word(later + 1) != "="
            };
            if let Some(later) = (at..uses.end).find(is_name).filter(|_| at >= self.read) {
                self.add_all(&[(at..at + 1, new), (later..later + 1, own)], 0.8 * likelihood);
            }
        }
    }

    /// `value`, written like the real number `word`.
    fn like(&self, word: &str, value: f64) -> String {
        let suffix = match word.find('_') {
            Some(kind) if self.is_fortran() => &word[kind..],
            _ if self.is_fortran() && word.contains('d') => "d0",
            _ if word.ends_with('f') => "f",
            _ => "",
        };
        let digits = format!("{value:?}");
        self.cased(&if suffix == "d0" && digits.contains('e') {
            digits.replace('e', "d")
        } else {
            digits + suffix
        })
    }

    fn renumber(&mut self, at: usize) {
        let (tokens, word) = (self.tokens, self.tokens.word(at));
        let open = (self.piece.tokens.start..at).rev().find(|&open| tokens.partner(open) > at);
        let array = open.and_then(|open| self.names.indices.get(tokens.before(open)));
        if let Ok(whole) = word.parse::<u8>() {
            let others = match array {
                Some(indices) => indices.iter().copied().collect(),
                None => vec![
                    whole.saturating_sub(1),
                    whole.saturating_add(1),
                    whole.saturating_mul(2),
                    whole / 2,
                ],
            };
            return others
                .into_iter()
                .for_each(|other| self.add(at..at + 1, other.to_string(), 0.7));
        }
        let digits = word
            .split('_')
            .next()
            .unwrap_or(word)
            .trim_end_matches(['f', 'F', 'L'])
            .replace('d', "e");
        let Ok(value) = digits.parse::<f64>() else { return };
        let others = match value {
            0.0 => vec![(1.0, 0.4), (-1.0, 0.3), (1e-12, 0.1)],
            ..0.05 => vec![(0.0, 0.7), (1e-14, 0.5)],
            _ => {
                let usual =
                    [0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0].map(|usual| (usual, 0.4));
                [&[(2.0 * value, 0.7), (0.5 * value, 0.7)], &usual[..]].concat()
            }
        };
        let is_factor =
            is_among(tokens.before(at), PRODUCTS) || is_among(tokens.word(at + 1), PRODUCTS);
        for (other, likelihood) in others {
            if other != value && (other > 0.0 || !is_factor) {
                self.add(at..at + 1, self.like(word, other), likelihood);
            }
        }
    }

    /// The operands on either side of the operator at `at`, which end at any of `ends`.
    fn sides(&self, at: usize, is_end: impl Fn(&str) -> bool) -> [Range<usize>; 2] {
        let (tokens, mut start) = (self.tokens, at);
        let is_end = |at: usize| {
            is_among(tokens.word(at), ", ? : = += -= if else") || is_end(tokens.word(at))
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

    fn recompare(&mut self, at: usize) {
        let (tokens, word) = (self.tokens, self.tokens.word(at));
        if is_among(word, LOGIC) {
            let [left, right] = self.sides(at, |word| is_among(word, LOGIC));
            self.add(left.start..right.end, tokens.spelt(left.clone()), 0.1);
            self.add(left.start..right.end, tokens.spelt(right), 0.1);
        }
        let spellings =
            &COMPARISONS[usize::from(self.is_fortran())..=2 * usize::from(self.is_fortran())];
        let place = |signs: &[&'static str; 6]| {
            Some((*signs, signs.iter().position(|sign| *sign == word)?))
        };
        let Some((signs, own)) = spellings.iter().find_map(place) else { return };
        for (other, sign) in signs.into_iter().enumerate() {
            self.add(
                at..at + 1,
                self.cased(sign),
                if (own < 4) == (other < 4) { 0.9 } else { 0.4 },
            );
        }
        let is_end = |word: &str| {
            is_among(word, LOGIC)
                || is_among(word, "& | not .not. in is")
                || COMPARISONS.as_flattened().contains(&word)
        };
        for side in self.sides(at, is_end).into_iter().filter(|side| !side.is_empty()) {
            let (text, is_constant) =
                (tokens.spelt(side.clone()), side.clone().all(|at| !tokens.is(at, Kind::Name)));
            if !is_constant {
                self.add(side.clone(), "0", 0.2);
            }
            for name in self.names.reals(self.piece).into_iter().map(|at| tokens.written(at)) {
                self.add(side.clone(), name, 0.2);
                for sign in ["+", "-"].into_iter().filter(|_| side.start < at) {
                    self.add(side.clone(), format!("{text} {sign} {name}"), 0.12);
                }
            }
        }
    }

    /// The absolute value, the root and the positive part of `text`.
    fn functions_of(&self, text: &str) -> [String; 3] {
        match self.tokens.syntax {
            Syntax::Fortran(_) => {
                let [abs, sqrt, max, zero] =
                    ["abs", "sqrt", "max", "0d0"].map(|word| self.cased(word));
                [
                    format!("{abs}({text})"),
                    format!("{sqrt}({text})"),
                    format!("{max}({text}, {zero})"),
                ]
            }
            Syntax::C => {
                [format!("fabs({text})"), format!("sqrt({text})"), format!("fmax({text}, 0.0)")]
            }
            Syntax::Python => {
                let max =
                    if self.tokens.text.contains("numpy as np") { "np.maximum" } else { "max" };
                [
                    format!("abs({text})"),
                    format!("(({text}) ** 0.5)"),
                    format!("{max}({text}, 0.0)"),
                ]
            }
        }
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
            is_among(word, ", : = ? if not .not. ! & | {")
                || is_among(word, LOGIC)
                || COMPARISONS.as_flattened().contains(&word)
        };
        let is_list = self.tokens.word(range.start) == "[";
        !range.is_empty()
            && !is_list
            && !self.tokens.outermost(range.clone()).any(is_other)
            && !self.is_unreal(range)
    }

    fn rework(&mut self, operand: Range<usize>) {
        let (tokens, Range { start, end }) = (self.tokens, operand.clone());
        let before = if start > self.piece.tokens.start { tokens.before(start) } else { "" };
        let (product, is_first) = (start..self.end_of_product(end), !is_among(before, PRODUCTS));
        let is_added = is_among(before, "+ -") && self.follows_operand(start - 1);
        if is_added {
            self.add(start - 1..product.end, "", 0.25);
        } else if is_first && is_among(tokens.word(product.end), "+ -") && before != "-" {
            self.add(start..product.end + usize::from(tokens.word(product.end) == "+"), "", 0.2);
        }
        let open = tokens.partner(end - 1);
        let inside = open + 1..end - 1;
        let is_call = open > start
            && tokens.word(open) == "("
            && matches!(self.names.class(open - 1), Class::Function | Class::Other);
        let is_statement = self.piece.role != Role::Test
            && self.piece.role != Role::Value
            && self.read == self.piece.tokens.start
            && end == self.piece.tokens.end;
        if is_statement
            || before == "&"
            || (open == start && tokens.word(open) == "(" && !self.is_number(inside.clone()))
        {
            return;
        }
        if !is_first && self.follows_operand(start - 1) && tokens.word(end) != "**" {
            self.add(start - 1..end, "", 0.35);
        } else if is_first && tokens.word(end) == "*" && end < self.piece.tokens.end {
            self.add(start..end + 1, "", 0.35);
        }
        let text = tokens.spelt(operand.clone());
        if is_first && !self.is_unreal(product) {
            let is_in_root = before == "(" && tokens.before(start - 1).contains("sqrt");
            if !is_among(before, "+ -") && !is_in_root {
                self.add(operand.clone(), format!("-{text}"), 0.8);
            }
            let gravity = self
                .names
                .reals(self.piece)
                .into_iter()
                .find(|&at| is_among(tokens.word(at), "g grav gravity"));
            let factors = [("2", 0.6), ("0.5", 0.6)]
                .into_iter()
                .chain(gravity.map(|at| (tokens.written(at), 0.3)));
            for (factor, likelihood) in factors.filter(|_| !tokens.is(start, Kind::Number)) {
                self.add(operand.clone(), format!("{factor} * {text}"), likelihood);
            }
        }
        if tokens.is(start, Kind::Number) || self.is_unreal(operand.clone()) {
            return;
        }
        let bare = if open == start && end > start + 1 {
            tokens.spelt(inside.clone())
        } else {
            text.clone()
        };
        for (new, likelihood) in self.functions_of(&bare).into_iter().zip([0.5, 0.1, 0.2]) {
            self.add(operand.clone(), new, likelihood);
        }
        let square = format!("{text} * {text}");
        self.add(
            operand.clone(),
            if is_among(before, "/ **") { format!("({square})") } else { square },
            0.35,
        );
        for argument in tokens.items(inside).into_iter().filter(|_| is_call) {
            if self.is_number(argument.clone()) && tokens.word(argument.start) != "*" {
                let inner = tokens.spelt(argument.clone());
                self.add(
                    operand.clone(),
                    if argument.len() == 1 { inner } else { format!("({inner})") },
                    0.25,
                );
            }
        }
    }

    /// Edits to all that a piece works out.
    fn rework_whole(&mut self) {
        let whole = self.read..self.piece.tokens.end;
        let is_call = self.piece.role != Role::Value && self.read == self.piece.tokens.start;
        if !is_call
            && self.is_number(whole.clone())
            && self.operand(whole.start) != Some(whole.clone())
        {
            let text = self.tokens.spelt(whole.clone());
            let [abs, sqrt, positive] = self.functions_of(&text);
            let sums = self.tokens.find(whole.start + 1..whole.end, "+ -").is_some();
            let scaled = ["-", "2 * ", "0.5 * "].map(|factor| (format!("{factor}({text})"), 0.4));
            for (new, likelihood) in [(abs, 0.3), (sqrt, 0.3), (positive, 0.5)]
                .into_iter()
                .chain(scaled.into_iter().filter(|_| sums))
            {
                self.add(whole.clone(), new, likelihood);
            }
        }
    }
}
