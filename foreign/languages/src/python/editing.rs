//! Finds what can be edited in a file, and writes it again with every version in it.

use crate::syntax::{
    ASSIGNMENTS, Editing, File, Grammar, Holds, Kind, Role, Scanner, Start, Tokens, Written,
    is_among, rest_of_line, through,
};

const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try while \
    with yield";

const GRAMMAR: Grammar = Grammar {
    special,
    keywords: KEYWORDS,
    libraries: "np numpy math std",
    is_untyped: true,
    ..Grammar::USUAL
};

#[derive(Clone, Copy)]
pub(super) struct Editor;

fn special(code: &[u8], depth: usize) -> Option<Start> {
    match code[0] {
        b'\n' | b';' if depth == 0 => Some((Some(Kind::End), 1)),
        b'#' => Some((None, rest_of_line(code))),
        quote @ (b'"' | b'\'') if code.starts_with(&[quote; 3]) => {
            Some((Some(Kind::Text), through(code, 3, &[quote; 3], true)))
        }
        _ => None,
    }
}

impl Editing for Editor {
    fn tokens<'a>(&self, text: &'a str) -> Tokens<'a> {
        let max = if text.contains("numpy as np") { "np.maximum({}, 0.0)" } else { "max({}, 0.0)" };
        let functions = ["abs({})", "(({}) ** 0.5)", max];
        Tokens::new(text, text.as_bytes(), Grammar { functions, ..GRAMMAR })
    }

    fn scan(&self, scanner: &mut Scanner) {
        let tokens = scanner.tokens;
        // The indent of each open function, and what was in scope outside it.
        let mut outer: Vec<(usize, usize, Vec<usize>)> = Vec::new();
        for statement in tokens.statements() {
            scanner.statement = statement.clone();
            let (mut at, end) = (statement.start, statement.end);
            let indent =
                tokens.text[..tokens.all[at].bytes.start].rsplit('\n').next().map_or(0, str::len);
            while let Some((_, routine, names)) = outer.pop_if(|(own, ..)| indent <= *own) {
                (scanner.routine, scanner.names) = (routine, names);
            }
            if tokens.word(at) == "def" {
                outer.push((indent, scanner.routine, scanner.names.clone()));
                scanner.routine = at;
                let arguments = tokens.items(at + 3..tokens.partner(at + 2));
                arguments
                    .iter()
                    .for_each(|argument| scanner.note_names(argument.start..argument.start + 1));
            }
            if is_among(tokens.word(at), "if elif while else for def") {
                let colon = tokens.find(at..end, ":").unwrap_or(end);
                match tokens.word(at) {
                    "if" | "elif" | "while" if !outer.is_empty() => {
                        scanner.add(Role::Test, at + 1..colon)
                    }
                    "for" => {
                        let word = tokens.find(at..colon, "in").unwrap_or(colon);
                        if !outer.is_empty() {
                            scanner.add(Role::Value, word + 1..colon);
                        }
                        scanner.note_names(at..word);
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
                    scanner.add(Role::Value, at + 1..end);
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
                        scanner.add(Role::Action, at..end);
                    } else {
                        scanner.add(Role::Value, sign + 1..end);
                    }
                } else if tokens.is(at, Kind::Name) && tokens.find(at..end, ":").is_none() {
                    scanner.add(Role::Value, at..end);
                }
            }
            scanner
                .note_names(at..sign.map_or(at, |sign| tokens.find(at..sign, ":").unwrap_or(sign)));
        }
    }

    fn write(&self, file: &File, _: bool) -> Written {
        let mut written = Written::default();
        for (part, own, bytes) in file.rewritten() {
            written.copy(file.tokens.text, bytes);
            let (piece, chosen) =
                (Holds::Piece(part.number), format!("__dambreak_version__({})", part.number));
            if part.piece.role == Role::Action {
                let indent = written.text.rsplit('\n').next().unwrap_or_default().to_owned();
                written.push(piece, &format!("if not {chosen}: {own}"));
                for (holds, number, text) in part.choices() {
                    written.push(
                        holds,
                        &format!("\n{indent}elif __dambreak_chosen__ == {number}: {text}"),
                    );
                }
                continue;
            }
            let went = if part.piece.role == Role::Test {
                &format!(" __dambreak_went__({}, ", part.number)
            } else {
                "("
            };
            written.push(piece, &format!("{went}({own}) if not {chosen} else"));
            for (holds, number, text) in part.choices() {
                written.push(holds, &format!("\n({text}) if __dambreak_chosen__ == {number} else"));
            }
            written.push(piece, "\nNone)");
        }
        written
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::{edits, edits_only, offers, reads_any_text};

    #[test]
    fn slips_are_undone() {
        let python = "LIMIT = 1.0
def f(left, right):
    'left - right'
    speed = max(abs(w.u + w.c) for w in (left, right))
    return left.h, right.h * speed
";
        let expected =
            [(4, "max(abs(w.u) + w.c for w in (left, right))"), (5, "right.h * speed, left.h")];
        offers(python, Editor, &expected);
        assert!(edits(python, Editor).0.iter().all(|(line, _)| *line > 3));
    }

    #[test]
    fn a_routine_that_names_a_file_is_not_edited() {
        let text =
            "def f(a):\n    if a > 1:\n        os.unlink(name)\ndef g(a):\n    return a + 1\n";
        edits_only(5, text, Editor);
    }

    #[test]
    fn any_text_is_read() {
        reads_any_text(&["def f(hl, hr):\n    …", "def f(hl, hr):\n    return …\n"], Editor);
    }
}
