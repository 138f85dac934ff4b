//! Splits Fortran, C, C++ or Python into tokens. That is enough to edit an expression; the compiler judges the result.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// With the last column that is read, in fixed form.
    Fortran(Option<usize>),
    C,
    Python,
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
    /// The end of a statement in Fortran or Python.
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// Its text, which in Fortran is in lower case.
    pub(crate) word: String,
    pub(crate) bytes: Range<usize>,
    pub(crate) line: u32,
}

const C_KEYWORDS: &str = "auto bool break case char const constexpr continue default do double else enum \
    false float for goto if inline int long namespace new not and or register restrict return short signed \
    size_t sizeof static struct switch template this true typedef typename unsigned using void volatile while";
const PYTHON_KEYWORDS: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try while \
    with yield";
const LONG_SIGNS: &str = "** // <= >= == != /= && || -> :: += -= *= ++ -- << >> => :=";

/// Fortran with blanks in place of its comments, and of all that joins two lines.
fn joined(text: &str, last_column: Option<usize>) -> Vec<u8> {
    let (mut code, mut last_break, mut is_continued) = (Vec::new(), None::<usize>, false);
    for line in text.split_inclusive('\n') {
        let mut bytes = line.trim_end_matches('\n').as_bytes().to_vec();
        let mut continues = is_continued;
        if let Some(last_column) = last_column {
            let tab = bytes.iter().take(6).position(|&byte| byte == b'\t');
            let mark = tab.map_or(5, |tab| tab + 1);
            if bytes.first().is_some_and(|first| b"cC*!dD".contains(first)) {
                bytes.fill(b' ');
            }
            continues = bytes.iter().take(mark).all(u8::is_ascii_whitespace)
                && bytes.get(mark).is_some_and(|byte| match tab {
                    Some(_) => (b'1'..=b'9').contains(byte),
                    None => !b" 0".contains(byte),
                });
            if continues || (tab.is_none() && bytes.get(mark) == Some(&b'0')) {
                bytes[mark] = b' ';
            }
            bytes.iter_mut().skip(last_column).for_each(|byte| *byte = b' ');
        }
        let mut quote = None;
        let comment = bytes.iter().position(|&byte| {
            if quote.is_none() && b"'\"".contains(&byte) {
                quote = Some(byte);
            } else if quote == Some(byte) {
                quote = None;
            }
            quote.is_none() && byte == b'!'
        });
        bytes.iter_mut().skip(comment.unwrap_or(usize::MAX)).for_each(|byte| *byte = b' ');
        let is_blank = bytes.trim_ascii().is_empty();
        if !is_blank {
            is_continued = last_column.is_none() && bytes.trim_ascii_end().ends_with(b"&");
            last_break.filter(|_| continues).into_iter().for_each(|at| code[at] = b' ');
        }
        code.extend(bytes.iter().map(|&byte| if byte == b'&' { b' ' } else { byte }));
        if line.ends_with('\n') {
            last_break = if is_blank { last_break } else { Some(code.len()) };
            code.push(if is_blank { b' ' } else { b'\n' });
        }
    }
    code
}

fn run_of(code: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    code.iter().take_while(|&&byte| belongs(byte)).count()
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The length of an operator such as `.and.`.
fn dotted(code: &[u8]) -> Option<usize> {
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
fn through(code: &[u8], from: usize, end: &[u8], escapes: bool) -> usize {
    let mut at = from;
    while at < code.len() && !code[at..].starts_with(end) {
        at += if escapes && code[at] == b'\\' { 2 } else { 1 };
    }
    (at + end.len()).min(code.len())
}

/// The kind and length of what `code` starts with. What is no token has no kind.
fn next(code: &[u8], syntax: Syntax, depth: usize) -> (Option<Kind>, usize) {
    let (is_fortran, rest_of_line) =
        (matches!(syntax, Syntax::Fortran(_)), || run_of(code, |byte| byte != b'\n'));
    match (code[0], syntax) {
        (b'\n' | b';', _) if is_fortran || (syntax == Syntax::Python && depth == 0) => {
            (Some(Kind::End), 1)
        }
        (b'\\', _) if code.get(1) == Some(&b'\n') => (None, 2),
        (byte, _) if byte.is_ascii_whitespace() => (None, 1),
        (b'#', Syntax::Python) => (None, rest_of_line()),
        (b'#', Syntax::C) => (Some(Kind::Directive), through(code, 1, b"\n", true)),
        (b'#', _) => (Some(Kind::Directive), rest_of_line()),
        (b'/', Syntax::C) if code.starts_with(b"//") => (None, rest_of_line()),
        (b'/', Syntax::C) if code.starts_with(b"/*") => (None, through(code, 2, b"*/", false)),
        (quote @ (b'"' | b'\''), Syntax::Python) if code.starts_with(&[quote; 3]) => {
            (Some(Kind::Text), through(code, 3, &[quote; 3], true))
        }
        (quote @ (b'"' | b'\''), _) => {
            (Some(Kind::Text), through(code, 1, &[quote], !is_fortran).min(rest_of_line()))
        }
        (b'0'..=b'9', _) => (Some(Kind::Number), number(code)),
        (b'.', _) if code.get(1).is_some_and(u8::is_ascii_digit) => {
            (Some(Kind::Number), number(code))
        }
        (byte, _) if is_in_name(byte) => (Some(Kind::Name), run_of(code, is_in_name)),
        _ => {
            let is_long = LONG_SIGNS.split(' ').any(|sign| code.starts_with(sign.as_bytes()));
            let operator = dotted(code).filter(|_| is_fortran);
            (Some(Kind::Sign), operator.unwrap_or(1 + usize::from(is_long)))
        }
    }
}

pub(crate) struct Tokens<'a> {
    pub(crate) text: &'a str,
    pub(crate) syntax: Syntax,
    pub(crate) all: Vec<Token>,
    /// For each bracket, the position of its partner; for any other token, its own.
    partners: Vec<usize>,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str, syntax: Syntax) -> Self {
        let (code, keywords) = match syntax {
            Syntax::Fortran(last_column) => (joined(text, last_column), ""),
            Syntax::C => (text.into(), C_KEYWORDS),
            Syntax::Python => (text.into(), PYTHON_KEYWORDS),
        };
        let (mut all, mut partners, mut open) = (Vec::<Token>::new(), Vec::new(), Vec::new());
        let (mut at, mut line) = (0, 1);
        while at < code.len() {
            let (kind, length) = next(&code[at..], syntax, open.len());
            let bytes = at..at + length;
            if let Some((mut kind, word)) = kind.zip(text.get(bytes.clone())) {
                let is_fortran = matches!(syntax, Syntax::Fortran(_));
                let word = if is_fortran { word.to_lowercase() } else { word.to_owned() };
                if kind == Kind::Name && keywords.split(' ').any(|keyword| keyword == word) {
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
        Self { text, syntax, all, partners }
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

    /// The statements of Fortran or Python.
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
