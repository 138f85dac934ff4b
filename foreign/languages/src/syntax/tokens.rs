//! Splits source into tokens. That is enough to edit an expression; the compiler judges the result.

use std::ops::Range;

/// The kind and length of what some code starts with. What is no token has no kind.
pub(crate) type Start = (Option<Kind>, usize);

/// What an edit has to know of a language. Lists of words are parted by blanks.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    /// Reads what it has of its own, such as comments, at a given depth in brackets.
    pub(crate) special: fn(&[u8], usize) -> Option<Start>,
    pub(crate) keywords: &'static str,
    /// The names under which its mathematical functions are found.
    pub(crate) libraries: &'static str,
    pub(crate) ignores_case: bool,
    /// Whether statements have numbers to jump to.
    pub(crate) has_labels: bool,
    /// Whether an element is written like a call.
    pub(crate) indexes_in_parentheses: bool,
    /// Whether a type holds for the rest of its statement, in which `::` is no scope.
    pub(crate) declares_in_lists: bool,
    /// Whether any name may be a type, if another name follows it.
    pub(crate) has_named_types: bool,
    /// Whether a name may hold anything, and is made local by being assigned.
    pub(crate) is_untyped: bool,
    pub(crate) has_compound_assignment: bool,
    /// The signs that lead to a member.
    pub(crate) members: &'static str,
    /// Each way to spell the comparisons, in the order `<`, `<=`, `>=`, `>`, `==`, `!=`.
    pub(crate) comparisons: &'static [[&'static str; 6]],
    /// The absolute value, the root and the positive part of `{}`.
    pub(crate) functions: [&'static str; 3],
    /// The end of a real number that gives its precision.
    pub(crate) precision: fn(&str) -> &str,
}

impl Grammar {
    pub(crate) const USUAL: Self = Self {
        special: |_, _| None,
        keywords: "",
        libraries: "math std",
        ignores_case: false,
        has_labels: false,
        indexes_in_parentheses: false,
        declares_in_lists: false,
        has_named_types: false,
        is_untyped: false,
        has_compound_assignment: true,
        members: ". -> ::",
        comparisons: &[["<", "<=", ">=", ">", "==", "!="]],
        functions: ["fabs({})", "sqrt({})", "fmax({}, 0.0)"],
        precision: |number| if number.ends_with('f') { "f" } else { "" },
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Keyword,
    Number,
    Sign,
    /// A string.
    Text,
    /// A line for the preprocessor.
    Directive,
    /// The end of a statement, where no sign marks it.
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// Its text, in lower case if case is ignored.
    pub(crate) word: String,
    pub(crate) bytes: Range<usize>,
    pub(crate) line: u32,
}

const LONG_SIGNS: &str = "** // <= >= == != /= && || -> :: += -= *= ++ -- << >> => :=";

fn run_of(code: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    code.iter().take_while(|&&byte| belongs(byte)).count()
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The length of an operator such as `.and.`.
pub(crate) fn dotted(code: &[u8]) -> Option<usize> {
    let letters = run_of(code.strip_prefix(b".")?, |byte| byte.is_ascii_alphabetic());
    (letters > 1 && code.get(letters + 1) == Some(&b'.')).then_some(letters + 2)
}

fn number(code: &[u8]) -> usize {
    let belongs = |&at: &usize| match code[at] {
        b'.' => dotted(&code[at..]).is_none(),
        b'+' | b'-' => at > 1 && b"eEdD".contains(&code[at - 1]) && !code[..at].contains(&b'_'),
        byte => is_in_name(byte),
    };
    (0..code.len()).take_while(belongs).count()
}

/// The length of `code` up to and including `end`, with no `end` that follows a backslash if it `escapes`.
pub(crate) fn through(code: &[u8], from: usize, end: &[u8], escapes: bool) -> usize {
    let mut at = from;
    while at < code.len() && !code[at..].starts_with(end) {
        at += if escapes && code[at] == b'\\' { 2 } else { 1 };
    }
    (at + end.len()).min(code.len())
}

pub(crate) fn rest_of_line(code: &[u8]) -> usize {
    run_of(code, |byte| byte != b'\n')
}

/// A string on one line.
pub(crate) fn string(code: &[u8], escapes: bool) -> Start {
    (Some(Kind::Text), through(code, 1, &code[..1], escapes).min(rest_of_line(code)))
}

fn next(code: &[u8]) -> Start {
    match code {
        [b'\\', b'\n', ..] => (None, 2),
        [byte, ..] if byte.is_ascii_whitespace() => (None, 1),
        [b'"' | b'\'', ..] => string(code, true),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Some(Kind::Number), number(code)),
        &[byte, ..] if is_in_name(byte) => (Some(Kind::Name), run_of(code, is_in_name)),
        _ => {
            let is_long = LONG_SIGNS.split(' ').any(|sign| code.starts_with(sign.as_bytes()));
            (Some(Kind::Sign), 1 + usize::from(is_long))
        }
    }
}

pub(crate) struct Tokens<'a> {
    pub(crate) text: &'a str,
    pub(crate) grammar: Grammar,
    pub(crate) all: Vec<Token>,
    /// For each bracket, the position of its partner; for any other token, its own.
    partners: Vec<usize>,
}

impl<'a> Tokens<'a> {
    /// `code` is `text`, with blanks in place of anything that is to be passed over.
    pub(crate) fn new(text: &'a str, code: &[u8], grammar: Grammar) -> Self {
        let (mut all, mut partners, mut open) = (Vec::<Token>::new(), Vec::new(), Vec::new());
        let (mut at, mut line) = (0, 1);
        while at < code.len() {
            let (kind, length) =
                (grammar.special)(&code[at..], open.len()).unwrap_or_else(|| next(&code[at..]));
            let bytes = at..at + length;
            if let Some((mut kind, word)) = kind.zip(text.get(bytes.clone())) {
                let word = if grammar.ignores_case { word.to_lowercase() } else { word.to_owned() };
                if kind == Kind::Name && is_among(&word, grammar.keywords) {
                    kind = Kind::Keyword;
                }
                partners.push(all.len());
                match word.as_str() {
                    "(" | "[" | "{" => open.push(all.len()),
                    ")" | "]" | "}" => {
                        open.pop().into_iter().for_each(|at| partners.swap(at, all.len()))
                    }
                    _ if kind == Kind::End => open.clear(),
                    _ => {}
                }
                all.push(Token { kind, word, bytes: bytes.clone(), line });
            }
            line += text.as_bytes()[bytes].iter().filter(|&&byte| byte == b'\n').count() as u32;
            at += length;
        }
        Self { text, grammar, all, partners }
    }

    /// The word at `at`; empty past either end.
    pub(crate) fn word(&self, at: usize) -> &str {
        self.all.get(at).map_or("", |token| &token.word)
    }

    pub(crate) fn before(&self, at: usize) -> &str {
        self.word(at.wrapping_sub(1))
    }

    pub(crate) fn is(&self, at: usize, kind: Kind) -> bool {
        self.all.get(at).is_some_and(|token| token.kind == kind)
    }

    pub(crate) fn partner(&self, at: usize) -> usize {
        self.partners.get(at).copied().unwrap_or(at)
    }

    /// The position after the token at `at`, or after the brackets that it opens.
    pub(crate) fn after(&self, at: usize) -> usize {
        self.partner(at).max(at) + 1
    }

    /// The positions in `range` that are in no brackets, with each opening bracket.
    pub(crate) fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&at| Some(self.after(at)))
            .take_while(move |&at| at < range.end)
    }

    /// The first of those that is one of the `words`, which are parted by blanks.
    pub(crate) fn find(&self, range: Range<usize>, words: &str) -> Option<usize> {
        self.outermost(range).find(|&at| is_among(self.word(at), words))
    }

    /// The parts of `range` between its outermost commas.
    pub(crate) fn items(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut start = range.start;
        let ends = self.outermost(range.clone()).filter(|&at| self.word(at) == ",");
        ends.chain([range.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// The stretches between [ends](Kind::End).
    pub(crate) fn statements(&self) -> Vec<Range<usize>> {
        let mut start = 0;
        let ends = (0..self.all.len()).filter(|&at| self.is(at, Kind::End));
        let all =
            ends.chain([self.all.len()]).map(|end| std::mem::replace(&mut start, end + 1)..end);
        all.filter(|statement| !statement.is_empty()).collect()
    }

    /// The token as it is written.
    pub(crate) fn written(&self, at: usize) -> &str {
        &self.text[self.all[at].bytes.clone()]
    }

    /// A blank, if the token is written apart from the one before.
    pub(crate) fn gap(&self, at: usize) -> &'static str {
        let last = self.all.get(at.wrapping_sub(1));
        if last.is_some_and(|last| last.bytes.end < self.all[at].bytes.start) { " " } else { "" }
    }

    /// The tokens on one line, without comments.
    pub(crate) fn spelt(&self, range: Range<usize>) -> String {
        let text: String = range.flat_map(|at| [self.gap(at), self.written(at)]).collect();
        text.trim_start().to_owned()
    }
}

/// Whether `word` is one of `words`, which are parted by blanks.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|one| one == word)
}
