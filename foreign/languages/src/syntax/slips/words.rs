//! Edits to one name, number or sign.

use super::editor::{Editor, LOGIC, PRODUCTS};
use crate::syntax::names::Class;
use crate::syntax::tokens::{Kind, is_among};

#[rustfmt::skip]
const SWAPS: [([&str; 2], f64); 27] = [
    (["+", "-"], 1.0), (["+=", "-="], 1.0), (["*", "/"], 0.6), (["+", "*"], 0.3), (["-", "*"], 0.2),
    (["&&", "||"], 1.0), (["and", "or"], 1.0), ([".and.", ".or."], 1.0), (["&", "|"], 1.0),
    (["min", "max"], 1.0), (["fmin", "fmax"], 1.0), (["fminf", "fmaxf"], 1.0), (["dmin1", "dmax1"], 1.0),
    (["amin1", "amax1"], 1.0), (["minimum", "maximum"], 1.0), (["minval", "maxval"], 1.0),
    (["MIN", "MAX"], 1.0), (["any", "all"], 0.8), (["logical_and", "logical_or"], 1.0),
    (["true", "false"], 0.6), (["True", "False"], 0.6), ([".true.", ".false."], 0.6), (["=", "+="], 0.4),
    (["/", "//"], 0.1), (["sin", "cos"], 0.6), (["cycle", "exit"], 0.7), ([".eqv.", ".neqv."], 0.7),
];

impl Editor<'_> {
    pub(super) fn swap(&mut self, at: usize) {
        let word = self.tokens.word(at);
        let is_binary =
            self.follows_operand(at) || !self.tokens.is(at, Kind::Sign) || word.len() > 2;
        for ([one, other], likelihood) in SWAPS.into_iter().filter(|_| is_binary) {
            let is_foreign = (other == "+=" && !self.tokens.grammar.has_compound_assignment)
                || (other == "//" && word != "//");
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
                && (is_among(sign, "- / =")
                    || self.tokens.grammar.comparisons.as_flattened().contains(&sign))
                && !is_among(tokens.before(first), "* / ** - . -> %")
                && !is_among(tokens.word(first + 3), "* / ** ( [ . -> %")
                && (sign != "=" || first + 3 == self.piece.tokens.end)
        })
    }

    pub(super) fn rename(&mut self, at: usize) {
        let (tokens, word) = (self.tokens, self.tokens.word(at));
        if self.names.class(at) == Class::Integer {
            // To write at another index could spoil the memory that later trials use.
            if at < self.read || tokens.word(at + 1) == "." {
                return;
            }
            let open = (self.piece.tokens.start..at).rev().find(|&open| tokens.partner(open) > at);
            for index in open
                .and_then(|open| self.names.indices.get(tokens.before(open)))
                .into_iter()
                .flatten()
            {
                self.add(at..at + 1, index.to_string(), 0.3);
            }
            for step in ["-1", "+1"] {
                self.add(at..at + 1, tokens.written(at).to_owned() + step, 0.4);
            }
        }
        for (other, likelihood) in self.names.others(self.piece, at) {
            let [own, new] = [at, other].map(|at| tokens.written(at).to_owned());
            if !self.would_cancel(at, tokens.word(other)) {
                // To assign to an unrelated name is much the same as to drop the statement.
                let is_target = at == self.piece.tokens.start && at < self.read && likelihood < 1.0;
                let share =
                    if is_target { 0.3 } else { self.names.side_share(self.piece, at, other) };
                self.add(at..at + 1, new.clone(), share * likelihood);
            }
            // Throughout the piece, and each for the other.
            let uses = self.read..self.piece.tokens.end;
            let all = uses
                .clone()
                .filter(|&at| tokens.word(at) == word)
                .map(|at| (at..at + 1, new.clone()));
            let all: Vec<_> = all.collect();
            let is_first = all.len() > 1 && all[0].0.start == at;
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

    pub(super) fn relabel(&mut self, at: usize) {
        let labels = self.names.labels.iter().filter(|(_, reach)| reach.contains(&at));
        labels.for_each(|&(label, _)| self.add(at..at + 1, label, 0.6));
    }

    /// `value`, written like the real number `word`.
    fn like(&self, word: &str, value: f64) -> String {
        let suffix = (self.tokens.grammar.precision)(word);
        let digits = format!("{value:?}");
        self.cased(&if suffix == "d0" && digits.contains('e') {
            digits.replace('e', "d")
        } else {
            digits + suffix
        })
    }

    /// Puts each of two indices for the other throughout, if `at` is where the lower is first used.
    fn exchange_indices(&mut self, at: usize, pair: [u8; 2]) {
        let (tokens, [low, high]) = (self.tokens, pair.map(|index| index.to_string()));
        let is_index = |&at: &usize| {
            is_among(tokens.before(at), "( [") && is_among(tokens.word(at + 1), ") ] ,")
        };
        let turned = |at: usize| match tokens.word(at) {
            word if word == low => Some((at..at + 1, high.clone())),
            word if word == high => Some((at..at + 1, low.clone())),
            _ => None,
        };
        let changes: Vec<_> =
            (self.read..self.piece.tokens.end).filter(is_index).filter_map(turned).collect();
        if changes.iter().find(|(_, new)| *new == high).is_some_and(|(first, _)| first.start == at)
        {
            self.add_all(&changes, 0.6);
        }
    }

    pub(super) fn renumber(&mut self, at: usize) {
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
            for &other in others.iter().filter(|&&other| array.is_some() && other > whole) {
                self.exchange_indices(at, [whole, other]);
            }
            let is_read_index = array.is_some() && at >= self.read;
            for counter in self.names.counters(self.piece).into_iter().filter(|_| is_read_index) {
                self.add(at..at + 1, tokens.written(counter), 0.5);
            }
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

    pub(super) fn recompare(&mut self, at: usize) {
        let (tokens, word) = (self.tokens, self.tokens.word(at));
        if is_among(word, LOGIC) {
            let [left, right] = self.sides(at, |word| is_among(word, LOGIC));
            self.add(left.start..right.end, tokens.spelt(left.clone()), 0.1);
            self.add(left.start..right.end, tokens.spelt(right), 0.1);
        }
        let spellings = self.tokens.grammar.comparisons;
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
                || self.tokens.grammar.comparisons.as_flattened().contains(&word)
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
}
