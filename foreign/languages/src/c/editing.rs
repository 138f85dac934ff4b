//! Finds what can be edited in a file, and writes it again with every version in it.

use crate::syntax::{
    ASSIGNMENTS, Editing, File, Grammar, Holds, Kind, Role, Scanner, Start, Tokens, Written,
    is_among, rest_of_line, through,
};
use std::ops::Range;

const KEYWORDS: &str = "auto bool break case char const constexpr continue default do double else enum \
    false float for goto if inline int long namespace new not and or register restrict return short signed \
    size_t sizeof static struct switch template this true typedef typename unsigned using void volatile while";
const HEADING: &str = "#include <math.h>
#ifdef __cplusplus
extern \"C\" {
#endif
int dambreak_version(int), dambreak_went(int, int);
#ifdef __cplusplus
}
#endif
";

#[derive(Clone, Copy)]
pub(super) struct Editor;

fn special(code: &[u8], _: usize) -> Option<Start> {
    match code {
        [b'#', ..] => Some((Some(Kind::Directive), through(code, 1, b"\n", true))),
        [b'/', b'/', ..] => Some((None, rest_of_line(code))),
        [b'/', b'*', ..] => Some((None, through(code, 2, b"*/", false))),
        _ => None,
    }
}

impl Editing for Editor {
    fn tokens<'a>(&self, text: &'a str) -> Tokens<'a> {
        let grammar =
            Grammar { special, keywords: KEYWORDS, has_named_types: true, ..Grammar::USUAL };
        Tokens::new(text, text.as_bytes(), grammar)
    }

    fn scan(&self, scanner: &mut Scanner) {
        let (tokens, mut start, mut at) = (scanner.tokens, 0, 0);
        while at < tokens.all.len() {
            let is_body = tokens.word(at) == "{"
                && tokens.find(start..at, "(").is_some()
                && tokens.find(start..at, "= constexpr").is_none();
            if is_body {
                scanner.start_routine(start..at);
                scan_block(scanner, at, 0);
                at = tokens.after(at) - 1;
            }
            if is_among(tokens.word(at), "{ } ;") || tokens.is(at, Kind::Directive) {
                start = at + 1;
            }
            at += 1;
        }
    }

    fn write(&self, file: &File, is_trial: bool) -> Written {
        let mut written = Written::default();
        written.push(None, HEADING);
        for (part, own, bytes) in file.rewritten() {
            written.copy(file.tokens.text, bytes);
            let (piece, chosen) =
                (Holds::Piece(part.number), format!("dambreak_version({})", part.number));
            let (cast, went) = match part.piece.role {
                Role::Test => ("!!", format!("dambreak_went({}, ", part.number)),
                Role::Value => ("", "(".to_owned()),
                _ => ("(void)", "(".to_owned()),
            };
            let own = format!("{cast}({own})");
            written.push(
                piece,
                &if is_trial { "\n({".to_owned() } else { format!("\n{went}!{chosen} ? {own} :") },
            );
            for (holds, number, text) in part.choices() {
                let text = if is_trial {
                    format!("\n(void)(0 ? {cast}({text}) : {own});")
                } else {
                    format!("\n{chosen} == {number} ? {cast}({text}) :")
                };
                written.push(holds, &text);
            }
            written.push(piece, &format!("\n{own}{}\n", if is_trial { "; })" } else { ")" }));
        }
        written
    }
}

/// Scans the braces that open at `open`, which lie `depth` deep.
fn scan_block(scanner: &mut Scanner, open: usize, depth: usize) {
    const DEEPEST: usize = 64;
    let (tokens, in_scope) = (scanner.tokens, scanner.names.len());
    let (mut at, close) = (open + 1, tokens.partner(open));
    while at < close && depth < DEEPEST {
        let end = tokens.find(at..close, ";").unwrap_or(close);
        scanner.statement = at..end;
        at = match tokens.word(at) {
            "{" => {
                scan_block(scanner, at, depth + 1);
                tokens.after(at)
            }
            "if" | "while" if tokens.word(at + 1) == "(" => {
                scanner.statement.end = tokens.after(at + 1);
                scanner.add_test(at + 1)
            }
            "if" => tokens.after(at + 2),
            "for" | "switch" => {
                let close = tokens.partner(at + 1);
                let ends: Vec<usize> =
                    tokens.outermost(at + 2..close).filter(|&at| tokens.word(at) == ";").collect();
                if let [first, second] = ends[..] {
                    scanner.statement.end = close;
                    // Its counter is not in scope after the loop.
                    let in_scope = scanner.names.len();
                    scanner.add(Role::Test, first + 1..second);
                    scanner.names.truncate(in_scope);
                }
                tokens.after(at + 1)
            }
            "case" => tokens.find(at..close, ":").unwrap_or(at) + 1,
            "else" | "do" => at + 1,
            _ if tokens.is(at, Kind::Directive) => at + 1,
            _ if tokens.word(at + 1) == ":" => at + 2,
            _ => {
                scan_statement(scanner, at..end, depth);
                end + 1
            }
        };
    }
    scanner.names.truncate(in_scope);
}

fn scan_statement(scanner: &mut Scanner, statement: Range<usize>, depth: usize) {
    let (tokens, Range { start, end }) = (scanner.tokens, statement.clone());
    let is_lambda = |&at: &usize| {
        tokens.word(at) == "{" && tokens.find(at + 1..tokens.partner(at), ";").is_some()
    };
    if let Some(body) = statement.clone().find(is_lambda) {
        let in_scope = scanner.names.len();
        scanner.note_names(tokens.find(start..body, "(").unwrap_or(body)..body);
        scan_block(scanner, body, depth + 1);
        return scanner.names.truncate(in_scope);
    }
    let target = start..tokens.find(statement.clone(), ASSIGNMENTS).unwrap_or(end);
    let follows_type = |at: usize| {
        let is_word = |at: usize| tokens.is(at, Kind::Name) || tokens.is(at, Kind::Keyword);
        at > start && is_word(at) && (is_word(at - 1) || is_among(tokens.before(at), "> * &"))
    };
    match tokens.word(start) {
        "return" => scan_values(scanner, start + 1..end, depth),
        // The first two need constants.
        "static" | "constexpr" => scanner.note_names(target.end.saturating_sub(1)..target.end),
        "break" | "continue" | "goto" | "typedef" | "using" | "enum" | "throw" => {}
        word if word == "auto" || tokens.outermost(target).any(follows_type) => {
            for item in tokens.items(statement) {
                let sign = tokens.find(item.clone(), "= ( {").unwrap_or(item.end);
                match tokens.word(sign) {
                    "=" => scan_values(scanner, sign + 1..item.end, depth),
                    _ if sign == item.end => {}
                    _ => scan_list(scanner, sign, depth),
                }
                let name = tokens.find(item.start..sign, "[").unwrap_or(sign);
                scanner.note_names(name.saturating_sub(1)..name);
            }
        }
        _ if tokens.word(tokens.find(statement.clone(), "=").map_or(end, |sign| sign + 1))
            == "{" =>
        {
            scan_list(scanner, tokens.partner(end - 1), depth);
        }
        _ => scanner.add(Role::Action, statement),
    }
}

/// Adds an expression, or each in a list within braces.
fn scan_values(scanner: &mut Scanner, range: Range<usize>, depth: usize) {
    match scanner.tokens.word(range.start) {
        _ if range.is_empty() => {}
        "{" => scan_list(scanner, range.start, depth),
        "." => scan_values(scanner, range.start + 3..range.end, depth),
        _ => scanner.add(Role::Value, range),
    }
}

fn scan_list(scanner: &mut Scanner, open: usize, depth: usize) {
    const DEEPEST: usize = 80;
    let items = scanner.tokens.items(open + 1..scanner.tokens.partner(open));
    items
        .into_iter()
        .filter(|_| depth < DEEPEST)
        .for_each(|item| scan_values(scanner, item, depth + 1));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::{edits_only, offers, reads_any_text};

    #[test]
    fn slips_are_undone() {
        let c = "void f(const double *q, double ul, double ur, double *out) {
    /* out[0] = ul; */
    const double c = sqrt(q[0]) - q[1];
    if (fabs(ul) > c && ur > c) out[0] += ul / 2 * c;
}";
        let expected = [
            (3, "sqrt(q[1]) - q[0]"),
            (4, "ul > c && ur > c"),
            (4, "fabs(ul) > c || ur > c"),
            (4, "out[0] -= ul / 2 * c"),
            (4, "out[0] += ul / (2 * c)"),
        ];
        offers(c, Editor, &expected);
    }

    #[test]
    fn a_routine_that_names_a_file_is_not_edited() {
        let text =
            "void f(int a) {\n  if (a > 1) remove(name);\n}\nint g(int a) {\n  return a + 1;\n}";
        edits_only(5, text, Editor);
    }

    #[test]
    fn any_text_is_read() {
        reads_any_text(&["void f(double hl, double hr) {…;}", "…"], Editor);
    }
}
