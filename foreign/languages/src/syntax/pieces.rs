//! Finds the tests, values and statements of a file that can be edited.

use super::tokens::{Kind, Tokens, is_among};
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// What an `if` or a `while` tests.
    Test,
    /// An expression whose value is used.
    Value,
    /// An assignment or a call.
    Action,
    /// The same after a test, on its line and in no block.
    GuardedAction,
}

pub(crate) struct Piece {
    pub(crate) role: Role,
    pub(crate) tokens: Range<usize>,
    /// The lines of its statement.
    pub(crate) lines: RangeInclusive<u32>,
    /// Where its routine starts.
    pub(crate) routine: usize,
    /// The position of each name that is in scope and has been used by its end.
    pub(crate) names: Vec<usize>,
}

impl Piece {
    /// Whether the number at `at` is where a statement jumps to.
    pub(crate) fn is_label(&self, tokens: &Tokens, at: usize) -> bool {
        let start = self.tokens.start;
        tokens.grammar.has_labels
            && (is_among(tokens.before(at), "to goto")
                || (tokens.word(start) == "if" && at >= tokens.after(start + 1)))
    }
}

pub(crate) struct Pieces {
    /// In order, and none within another.
    pub(crate) all: Vec<Piece>,
    /// The last token of each routine's heading, where the copy needs a line after it.
    pub(crate) headings: Vec<usize>,
}

/// What a language is given to find its pieces with.
pub(crate) struct Scanner<'a> {
    pub(crate) tokens: &'a Tokens<'a>,
    pub(crate) found: Pieces,
    pub(crate) routine: usize,
    pub(crate) names: Vec<usize>,
    pub(crate) statement: Range<usize>,
}

pub(crate) fn pieces(tokens: &Tokens, scan: impl FnOnce(&mut Scanner)) -> Pieces {
    let found = Pieces { all: Vec::new(), headings: Vec::new() };
    let mut scanner = Scanner { tokens, found, routine: 0, names: Vec::new(), statement: 0..0 };
    scan(&mut scanner);
    // An edit to such a routine might write to another file than the one that it was meant to.
    let mut found = scanner.found;
    let mut starts: Vec<usize> = found.all.iter().map(|piece| piece.routine).collect();
    starts.dedup();
    let ends = |routine: usize| {
        starts.iter().copied().filter(|&start| start > routine).min().unwrap_or(tokens.all.len())
    };
    let acts =
        |&routine: &usize| (routine..ends(routine)).any(|at| is_among(tokens.word(at), OUTSIDE));
    let acting: Vec<usize> = starts.iter().copied().filter(acts).collect();
    found.all.retain(|piece| !acting.contains(&piece.routine));
    found
}

/// Words that name a file to write, or start a program.
const OUTSIDE: &str = "open fopen freopen creat ofstream fstream remove unlink rename system popen \
    execute_command_line os subprocess shutil save savez savetxt savefig tofile to_csv write_text write_bytes";
pub(crate) const ASSIGNMENTS: &str = "= += -= *= /=";

impl Scanner<'_> {
    pub(crate) fn note_names(&mut self, range: Range<usize>) {
        self.names.extend(range.filter(|&at| self.tokens.is(at, Kind::Name)));
    }

    pub(crate) fn start_routine(&mut self, heading: Range<usize>) {
        self.routine = heading.start;
        self.names.clear();
        // What comes before its arguments is its own name and type.
        self.note_names(self.tokens.find(heading.clone(), "(").unwrap_or(heading.end)..heading.end);
    }

    pub(crate) fn add(&mut self, role: Role, range: Range<usize>) {
        let tokens = self.tokens;
        let is_plain = |at: usize| {
            range.contains(&tokens.partner(at))
                && match tokens.all[at].kind {
                    Kind::Directive | Kind::End => false,
                    Kind::Text => tokens.grammar.is_untyped,
                    // These bind a name or change what the function is.
                    Kind::Keyword => !is_among(tokens.word(at), "lambda yield await async"),
                    _ => !is_among(tokens.word(at), "; :="),
                }
        };
        let is_next = self.found.all.last().is_none_or(|last| last.tokens.end <= range.start);
        if range.is_empty()
            || range.end > tokens.all.len()
            || !is_next
            || !range.clone().all(is_plain)
        {
            return;
        }
        self.note_names(range.clone());
        let line = |at: usize| tokens.all[at.min(tokens.all.len() - 1)].line;
        let lines = line(self.statement.start)..=line(self.statement.end.max(range.end) - 1);
        let names = self.names.clone();
        self.found.all.push(Piece { role, tokens: range, lines, routine: self.routine, names });
    }

    /// Adds the test in the brackets that open at `open`, and returns the position after them.
    pub(crate) fn add_test(&mut self, open: usize) -> usize {
        let inside = open + 1..self.tokens.partner(open);
        if self.tokens.word(open) == "(" && self.tokens.find(inside.clone(), "=").is_none() {
            self.add(Role::Test, inside);
        }
        self.tokens.after(open)
    }
}
