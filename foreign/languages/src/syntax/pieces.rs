//! Finds the tests, values and statements of a file that can be edited.

use super::tokens::{Kind, Syntax, Tokens, is_among};
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// What an `if` or a `while` tests.
    Test,
    /// An expression whose value is used.
    Value,
    /// An assignment or a call.
    Action,
    /// The same after a test in Fortran, with no `then`.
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
    /// Whether the number at `at` is where a statement of Fortran jumps to.
    pub(crate) fn is_label(&self, tokens: &Tokens, at: usize) -> bool {
        let start = self.tokens.start;
        matches!(tokens.syntax, Syntax::Fortran(_))
            && (is_among(tokens.before(at), "to goto")
                || (tokens.word(start) == "if" && at >= tokens.after(start + 1)))
    }
}

pub(crate) struct Pieces {
    /// In order, and none within another.
    pub(crate) all: Vec<Piece>,
    /// The last token of each routine's heading, in Fortran.
    pub(crate) headings: Vec<usize>,
}

struct Scanner<'a> {
    tokens: &'a Tokens<'a>,
    found: Pieces,
    routine: usize,
    names: Vec<usize>,
    statement: Range<usize>,
}

pub(crate) fn pieces(tokens: &Tokens) -> Pieces {
    let found = Pieces { all: Vec::new(), headings: Vec::new() };
    let mut scanner = Scanner { tokens, found, routine: 0, names: Vec::new(), statement: 0..0 };
    match tokens.syntax {
        Syntax::Fortran(_) => scanner.fortran(),
        Syntax::C => scanner.c(),
        Syntax::Python => scanner.python(),
    }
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
const ASSIGNMENTS: &str = "= += -= *= /=";

impl Scanner<'_> {
    fn note_names(&mut self, range: Range<usize>) {
        self.names.extend(range.filter(|&at| self.tokens.is(at, Kind::Name)));
    }

    fn start_routine(&mut self, heading: Range<usize>) {
        self.routine = heading.start;
        self.names.clear();
        // What comes before its arguments is its own name and type.
        self.note_names(self.tokens.find(heading.clone(), "(").unwrap_or(heading.end)..heading.end);
    }

    fn add(&mut self, role: Role, range: Range<usize>) {
        let tokens = self.tokens;
        let is_plain = |at: usize| {
            range.contains(&tokens.partner(at))
                && match tokens.all[at].kind {
                    Kind::Directive | Kind::End => false,
                    Kind::Text => tokens.syntax == Syntax::Python,
                    // In Python, these bind a name or change what the function is.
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
    fn add_test(&mut self, open: usize) -> usize {
        let inside = open + 1..self.tokens.partner(open);
        if self.tokens.word(open) == "(" && self.tokens.find(inside.clone(), "=").is_none() {
            self.add(Role::Test, inside);
        }
        self.tokens.after(open)
    }

    fn fortran(&mut self) {
        let tokens = self.tokens;
        let (mut loop_ends, mut in_routine, mut in_mask) = (Vec::new(), false, false);
        for statement in tokens.statements() {
            self.statement = statement.clone();
            let (mut at, end) = (statement.start, statement.end);
            let ends_loop = loop_ends.contains(&tokens.word(at));
            at += usize::from(tokens.is(at, Kind::Number));
            at += 2 * usize::from(tokens.word(at + 1) == ":");
            let is_assignment = |at: usize| {
                let is_target =
                    |at: usize| is_among(tokens.word(at), "( %") || tokens.before(at) == "%";
                let sign = tokens.outermost(at + 1..end).find(|&at| !is_target(at));
                tokens.is(at, Kind::Name) && sign.is_some_and(|sign| tokens.word(sign) == "=")
            };
            let is_action = |at: usize| {
                is_assignment(at)
                    || is_among(tokens.word(at), "call go goto cycle exit")
                    // The old `if` with three labels.
                    || (tokens.word(at) == "if" && tokens.is(tokens.after(at + 1), Kind::Number))
                    || (tokens.word(at) == "where" && tokens.after(at + 1) < end)
            };
            let routine = tokens.find(at..end, "subroutine function");
            match tokens.word(at) {
                _ if is_action(at) && (!in_routine || ends_loop || in_mask) => {}
                // A statement function looks like an assignment, and is left out when it does not compile.
                _ if is_action(at) => self.add(Role::Action, at..end),
                word if word.starts_with("end") => in_mask = false,
                _ if routine.is_some_and(|word| tokens.is(word + 1, Kind::Name)) => {
                    self.start_routine(routine.unwrap_or(at)..end);
                    self.found.headings.push(end - 1);
                    in_routine = true;
                }
                "program" | "module" => in_routine = false,
                "where" | "forall" => in_mask = true,
                _ if !in_routine => {}
                "do" | "else" if is_among(tokens.word(at + 1), "while if") => {
                    _ = self.add_test(at + 2)
                }
                "do" => {
                    loop_ends.extend(tokens.is(at + 1, Kind::Number).then(|| tokens.word(at + 1)));
                    let sign = tokens.find(at..end, "=").unwrap_or(end);
                    let is_plain = |bound: &Range<usize>| {
                        bound.len() == 1 && tokens.is(bound.start, Kind::Number)
                    };
                    for bound in
                        tokens.items((sign + 1).min(end)..end).into_iter().take(2).filter(is_plain)
                    {
                        self.add(Role::Value, bound);
                    }
                }
                "elseif" => _ = self.add_test(at + 1),
                "if" => {
                    let rest = self.add_test(at + 1);
                    if is_action(rest) && !ends_loop {
                        self.add(Role::GuardedAction, rest..end);
                    }
                }
                _ => {}
            }
        }
    }

    fn python(&mut self) {
        let tokens = self.tokens;
        // The indent of each open function, and what was in scope outside it.
        let mut outer: Vec<(usize, usize, Vec<usize>)> = Vec::new();
        for statement in tokens.statements() {
            self.statement = statement.clone();
            let (mut at, end) = (statement.start, statement.end);
            let indent =
                tokens.text[..tokens.all[at].bytes.start].rsplit('\n').next().map_or(0, str::len);
            while let Some((_, routine, names)) = outer.pop_if(|(own, ..)| indent <= *own) {
                (self.routine, self.names) = (routine, names);
            }
            if tokens.word(at) == "def" {
                outer.push((indent, self.routine, self.names.clone()));
                self.routine = at;
                let arguments = tokens.items(at + 3..tokens.partner(at + 2));
                arguments
                    .iter()
                    .for_each(|argument| self.note_names(argument.start..argument.start + 1));
            }
            if is_among(tokens.word(at), "if elif while else for def") {
                let colon = tokens.find(at..end, ":").unwrap_or(end);
                match tokens.word(at) {
                    "if" | "elif" | "while" if !outer.is_empty() => {
                        self.add(Role::Test, at + 1..colon)
                    }
                    "for" => {
                        let word = tokens.find(at..colon, "in").unwrap_or(colon);
                        if !outer.is_empty() {
                            self.add(Role::Value, word + 1..colon);
                        }
                        self.note_names(at..word);
                    }
                    _ => {}
                }
                at = colon + 1;
            }
            let sign = tokens
                .outermost(at..end)
                .filter(|&at| is_among(tokens.word(at), ASSIGNMENTS))
                .last();
            if !outer.is_empty() && at < end {
                if tokens.word(at) == "return" {
                    self.add(Role::Value, at + 1..end);
                } else if let Some(sign) =
                    sign.filter(|_| tokens.is(at, Kind::Name) || tokens.word(at) == "(")
                {
                    // A statement can be edited whole only where an `if` could stand.
                    let is_alone = tokens.word(end) != ";"
                        && tokens.text[tokens.all[at].bytes.start - indent..]
                            .starts_with(&" ".repeat(indent));
                    let is_plain = tokens.word(sign) == "=" && tokens.find(at..sign, "[").is_none();
                    if is_alone
                        && !is_plain
                        && at == statement.start
                        && tokens.find(at..sign, "= : (").is_none()
                    {
                        self.add(Role::Action, at..end);
                    } else {
                        self.add(Role::Value, sign + 1..end);
                    }
                } else if tokens.is(at, Kind::Name) && tokens.find(at..end, ":").is_none() {
                    self.add(Role::Value, at..end);
                }
            }
            self.note_names(at..sign.map_or(at, |sign| tokens.find(at..sign, ":").unwrap_or(sign)));
        }
    }

    fn c(&mut self) {
        let (tokens, mut start, mut at) = (self.tokens, 0, 0);
        while at < tokens.all.len() {
            let is_body = tokens.word(at) == "{"
                && tokens.find(start..at, "(").is_some()
                && tokens.find(start..at, "= constexpr").is_none();
            if is_body {
                self.start_routine(start..at);
                self.c_block(at, 0);
                at = tokens.after(at) - 1;
            }
            if is_among(tokens.word(at), "{ } ;") || tokens.is(at, Kind::Directive) {
                start = at + 1;
            }
            at += 1;
        }
    }

    /// Scans the braces that open at `open`, which lie `depth` deep.
    fn c_block(&mut self, open: usize, depth: usize) {
        const DEEPEST: usize = 64;
        let (tokens, in_scope) = (self.tokens, self.names.len());
        let (mut at, close) = (open + 1, tokens.partner(open));
        while at < close && depth < DEEPEST {
            let end = tokens.find(at..close, ";").unwrap_or(close);
            self.statement = at..end;
            at = match tokens.word(at) {
                "{" => {
                    self.c_block(at, depth + 1);
                    tokens.after(at)
                }
                "if" | "while" if tokens.word(at + 1) == "(" => {
                    self.statement.end = tokens.after(at + 1);
                    self.add_test(at + 1)
                }
                "if" => tokens.after(at + 2),
                "for" | "switch" => {
                    let close = tokens.partner(at + 1);
                    let ends: Vec<usize> = tokens
                        .outermost(at + 2..close)
                        .filter(|&at| tokens.word(at) == ";")
                        .collect();
                    if let [first, second] = ends[..] {
                        self.statement.end = close;
                        // Its counter is not in scope after the loop.
                        let in_scope = self.names.len();
                        self.add(Role::Test, first + 1..second);
                        self.names.truncate(in_scope);
                    }
                    tokens.after(at + 1)
                }
                "case" => tokens.find(at..close, ":").unwrap_or(at) + 1,
                "else" | "do" => at + 1,
                _ if tokens.is(at, Kind::Directive) => at + 1,
                _ if tokens.word(at + 1) == ":" => at + 2,
                _ => {
                    self.c_statement(at..end, depth);
                    end + 1
                }
            };
        }
        self.names.truncate(in_scope);
    }

    fn c_statement(&mut self, statement: Range<usize>, depth: usize) {
        let (tokens, Range { start, end }) = (self.tokens, statement.clone());
        let is_lambda = |&at: &usize| {
            tokens.word(at) == "{" && tokens.find(at + 1..tokens.partner(at), ";").is_some()
        };
        if let Some(body) = statement.clone().find(is_lambda) {
            let in_scope = self.names.len();
            self.note_names(tokens.find(start..body, "(").unwrap_or(body)..body);
            self.c_block(body, depth + 1);
            return self.names.truncate(in_scope);
        }
        let target = start..tokens.find(statement.clone(), ASSIGNMENTS).unwrap_or(end);
        let follows_type = |at: usize| {
            let is_word = |at: usize| tokens.is(at, Kind::Name) || tokens.is(at, Kind::Keyword);
            at > start && is_word(at) && (is_word(at - 1) || is_among(tokens.before(at), "> * &"))
        };
        match tokens.word(start) {
            "return" => self.c_values(start + 1..end, depth),
            // The first two need constants.
            "static" | "constexpr" => self.note_names(target.end.saturating_sub(1)..target.end),
            "break" | "continue" | "goto" | "typedef" | "using" | "enum" | "throw" => {}
            word if word == "auto" || tokens.outermost(target).any(follows_type) => {
                for item in tokens.items(statement) {
                    let sign = tokens.find(item.clone(), "= ( {").unwrap_or(item.end);
                    match tokens.word(sign) {
                        "=" => self.c_values(sign + 1..item.end, depth),
                        _ if sign == item.end => {}
                        _ => self.c_list(sign, depth),
                    }
                    let name = tokens.find(item.start..sign, "[").unwrap_or(sign);
                    self.note_names(name.saturating_sub(1)..name);
                }
            }
            _ if tokens.word(tokens.find(statement.clone(), "=").map_or(end, |sign| sign + 1))
                == "{" =>
            {
                self.c_list(tokens.partner(end - 1), depth);
            }
            _ => self.add(Role::Action, statement),
        }
    }

    /// Adds an expression, or each in a list within braces.
    fn c_values(&mut self, range: Range<usize>, depth: usize) {
        match self.tokens.word(range.start) {
            _ if range.is_empty() => {}
            "{" => self.c_list(range.start, depth),
            "." => self.c_values(range.start + 3..range.end, depth),
            _ => self.add(Role::Value, range),
        }
    }

    fn c_list(&mut self, open: usize, depth: usize) {
        const DEEPEST: usize = 80;
        let items = self.tokens.items(open + 1..self.tokens.partner(open));
        items
            .into_iter()
            .filter(|_| depth < DEEPEST)
            .for_each(|item| self.c_values(item, depth + 1));
    }
}
