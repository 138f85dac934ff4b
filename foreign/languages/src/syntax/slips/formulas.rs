//! Edits to a term, a factor, a call or its brackets.

use super::editor::{Editor, PRODUCTS};
use crate::syntax::names::Class;
use crate::syntax::pieces::Role;
use crate::syntax::tokens::{Kind, is_among};
use std::ops::Range;

impl Editor<'_> {
    /// The absolute value, the root and the positive part of `text`.
    fn functions_of(&self, text: &str) -> [String; 3] {
        self.tokens.grammar.functions.map(|function| self.cased(function).replace("{}", text))
    }

    pub(super) fn rework(&mut self, operand: Range<usize>) {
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
        self.regroup(operand.clone(), is_call);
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
        self.replace(operand.clone(), is_call || tokens.word(start) == "(");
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
                    if tokens.word(open - 1).contains("abs") { 0.5 } else { 0.25 },
                );
            }
        }
    }

    /// Puts in place of `operand` an element or a member that is used nearby or, if it is one itself, a name.
    fn replace(&mut self, operand: Range<usize>, is_formula: bool) {
        const NEARBY: usize = 8;
        let (tokens, text) = (self.tokens, self.tokens.spelt(operand.clone()));
        if operand.len() > 1 {
            for name in self.names.reals(self.piece) {
                self.add(
                    operand.clone(),
                    tokens.written(name),
                    if is_formula { 0.08 } else { 0.2 },
                );
            }
        }
        for element in
            self.names.elements(self.piece).into_iter().take(NEARBY).filter(|_| !is_formula)
        {
            let likeness = strsim::normalized_levenshtein(&text, &element);
            self.add(operand.clone(), element, 0.1 + 0.3 * likeness);
        }
    }

    /// Moves the brackets of `operand`, takes them away, or puts some round a divisor.
    fn regroup(&mut self, operand: Range<usize>, is_call: bool) {
        let (tokens, Range { start, end }) = (self.tokens, operand);
        let product = self.end_of_product(end);
        let [next_term, term_after_product] = [end, product]
            .map(|sign| self.operand(sign + 1).map(|next| self.end_of_product(next.end)));
        let open = tokens.partner(end - 1);
        if (is_call || (open == start && end > start + 1)) && self.is_number(open + 1..end - 1) {
            for sign in
                tokens.outermost(open + 2..end - 1).filter(|&at| is_among(tokens.word(at), "+ -"))
            {
                self.add_all(
                    &[
                        (sign..sign + 1, format!(") {}", tokens.word(sign))),
                        (end - 1..end, String::new()),
                    ],
                    0.35,
                );
            }
            if let Some(last) = next_term.filter(|_| is_among(tokens.word(end), "+ - * /")) {
                self.add(end - 1..last, format!(" {})", tokens.spelt(end..last)), 0.3);
            }
            if !is_call {
                self.add(start..end, tokens.spelt(start + 1..end - 1), 0.3);
            }
        }
        if is_among(tokens.before(start), "* / -")
            && start > self.piece.tokens.start
            && self.follows_operand(start - 1)
        {
            let sum = term_after_product.filter(|_| is_among(tokens.word(product), "+ -"));
            let divisor = Some(product).filter(|_| product > end && tokens.before(start) == "/");
            for last in sum.into_iter().chain(divisor) {
                self.add(start..last, format!("({})", tokens.spelt(start..last)), 0.45);
            }
        }
    }

    /// Exchanges each two neighbours in a list.
    pub(super) fn reorder(&mut self, list: Range<usize>) {
        let tokens = self.tokens;
        let is_free =
            |item: &Range<usize>| !item.is_empty() && tokens.find(item.clone(), "= for").is_none();
        let is_commutative = ["min", "max"]
            .iter()
            .any(|word| tokens.word(list.start.wrapping_sub(2)).contains(word));
        // No index is checked there, and a write out of bounds could spoil later trials.
        let is_written = list.start < self.read && self.tokens.grammar.indexes_in_parentheses;
        if list.is_empty()
            || is_commutative
            || is_written
            || tokens
                .find(list.clone(), "for **")
                .is_some_and(|at| tokens.word(at) == "for" || !self.follows_operand(at))
        {
            return;
        }
        for pair in tokens.items(list).windows(2).filter(|pair| pair.iter().all(is_free)) {
            let [first, second] = [0, 1].map(|k| pair[k].clone());
            self.add_all(
                &[(first.clone(), tokens.spelt(second.clone())), (second, tokens.spelt(first))],
                0.6,
            );
        }
    }

    /// Edits to all that a piece works out.
    pub(super) fn rework_whole(&mut self) {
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
