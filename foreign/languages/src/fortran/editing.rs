//! Finds what can be edited in a file, and writes it again with every version in it.

use crate::syntax::{
    Editing, File, Grammar, Holds, Kind, Part, Role, Scanner, Start, Tokens, Written, dotted,
    is_among, rest_of_line, string,
};
use std::ops::Range;

const CONTINUATION: &str = "\n     &";
const GRAMMAR: Grammar = Grammar {
    special,
    ignores_case: true,
    has_labels: true,
    indexes_in_parentheses: true,
    declares_in_lists: true,
    has_compound_assignment: false,
    members: ". -> :: %",
    comparisons: &[
        [".lt.", ".le.", ".ge.", ".gt.", ".eq.", ".ne."],
        ["<", "<=", ">=", ">", "==", "/="],
    ],
    functions: ["abs({})", "sqrt({})", "max({}, 0d0)"],
    precision: |number| {
        number.find('_').map_or(if number.contains('d') { "d0" } else { "" }, |at| &number[at..])
    },
    ..Grammar::USUAL
};

/// The form of a file: free, or fixed with the last column that is read.
#[derive(Clone, Copy)]
pub(super) struct Form(pub(super) Option<usize>);

fn special(code: &[u8], _: usize) -> Option<Start> {
    match code[0] {
        b'\n' | b';' => Some((Some(Kind::End), 1)),
        b'#' => Some((Some(Kind::Directive), rest_of_line(code))),
        b'"' | b'\'' => Some(string(code, false)),
        _ => dotted(code).map(|length| (Some(Kind::Sign), length)),
    }
}

/// `text` with blanks in place of its comments, and of all that joins two lines.
pub(super) fn joined(text: &str, last_column: Option<usize>) -> Vec<u8> {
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

impl Editing for Form {
    fn text(&self, lines: &[String]) -> String {
        lines
            .iter()
            .flat_map(|line| line.chars().take(self.0.unwrap_or(usize::MAX)).chain(['\n']))
            .collect()
    }

    fn tokens<'a>(&self, text: &'a str) -> Tokens<'a> {
        Tokens::new(text, &joined(text, self.0), GRAMMAR)
    }

    fn scan(&self, scanner: &mut Scanner) {
        let tokens = scanner.tokens;
        let (mut loop_ends, mut in_routine, mut in_mask) = (Vec::new(), false, false);
        for statement in tokens.statements() {
            scanner.statement = statement.clone();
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
                _ if is_action(at) => scanner.add(Role::Action, at..end),
                word if word.starts_with("end") => in_mask = false,
                _ if routine.is_some_and(|word| tokens.is(word + 1, Kind::Name)) => {
                    scanner.start_routine(routine.unwrap_or(at)..end);
                    scanner.found.headings.push(end - 1);
                    in_routine = true;
                }
                "program" | "module" => in_routine = false,
                "where" | "forall" => in_mask = true,
                _ if !in_routine => {}
                "do" | "else" if is_among(tokens.word(at + 1), "while if") => {
                    _ = scanner.add_test(at + 2)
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
                        scanner.add(Role::Value, bound);
                    }
                }
                "elseif" => _ = scanner.add_test(at + 1),
                "if" => {
                    let rest = scanner.add_test(at + 1);
                    if is_action(rest) && !ends_loop {
                        scanner.add(Role::GuardedAction, rest..end);
                    }
                }
                _ => {}
            }
        }
    }

    fn write(&self, file: &File, is_trial: bool) -> Written {
        let mut writer = Writer { written: Written::default(), is_fixed: self.0.is_some() };
        let (text, mut headings) = (
            file.tokens.text,
            file.headings.iter().map(|&at| file.tokens.all[at].bytes.end).peekable(),
        );
        let mut copy = |written: &mut Written, skipped: Range<usize>| {
            while let Some(end) = headings.next_if(|&end| end <= skipped.start) {
                written.copy(text, end..end);
                written.push(None, "\n      use dambreak_edits");
            }
            written.copy(text, skipped);
        };
        for (part, own, bytes) in file.rewritten() {
            if is_trial {
                let earlier =
                    text.split_inclusive('\n').take(*part.piece.lines.start() as usize - 1);
                let line_start = earlier.map(str::len).sum();
                copy(&mut writer.written, line_start..line_start);
                writer.trials(part);
            } else {
                copy(&mut writer.written, bytes);
                writer.versions(part, &own);
                // What is left of the line must not be pushed past the last column.
                writer.code(Holds::Piece(part.number), "");
            }
        }
        copy(&mut writer.written, text.len()..text.len());
        writer.written
    }
}

struct Writer {
    written: Written,
    is_fixed: bool,
}

impl Writer {
    /// Adds `text` after `lead`, within the columns of fixed form.
    fn wrapped(&mut self, holds: Holds, lead: &str, text: &str) {
        let letters: Vec<char> = text.chars().collect();
        let parts: Vec<String> = letters
            .chunks(if self.is_fixed { 60 } else { usize::MAX })
            .map(String::from_iter)
            .collect();
        self.written.push(holds, &format!("{lead}{}", parts.join(CONTINUATION)));
    }

    fn statement(&mut self, holds: Holds, text: &str) {
        self.wrapped(holds, "\n      ", text);
    }

    /// Adds to the statement.
    fn code(&mut self, holds: Holds, text: &str) {
        self.wrapped(holds, if self.is_fixed { CONTINUATION } else { "" }, text);
    }

    /// The same on a new line.
    fn continued(&mut self, holds: Holds, text: &str) {
        self.written.push(None, if self.is_fixed { "" } else { " &\n" });
        self.code(holds, text);
    }

    fn versions(&mut self, part: &Part, own: &str) {
        let (piece, chosen) =
            (Holds::Piece(part.number), format!("dambreak_version({})", part.number));
        let versions = part.choices();
        if part.piece.role == Role::Test {
            self.code(
                piece,
                &format!(
                    "dambreak_went({}, merge(1, 0, ({chosen} == 0 .and. ({own}))",
                    part.number
                ),
            );
            self.continued(piece, &format!(".or. ({chosen} /= 0 .and. (.false."));
            for (holds, number, text) in versions {
                self.continued(holds, &format!(".or. ({chosen} == {number} .and. ({text}))"));
            }
            return self.continued(piece, ")))) == 1");
        }
        if part.piece.role == Role::Value {
            for (holds, number, text) in versions {
                self.code(holds, &format!("merge({text} - {own}, 0, {chosen} == {number}) + "));
            }
            return self.code(piece, own);
        }
        let is_guarded = part.piece.role == Role::GuardedAction;
        if is_guarded {
            self.code(piece, " then");
        } else {
            // This takes the statement's label, if it has one.
            self.written.push(None, "continue");
        }
        self.statement(piece, &format!("select case ({chosen})"));
        for (holds, number, text) in versions {
            self.statement(piece, &format!("case ({number})"));
            self.statement(holds, text);
        }
        let last =
            ["case default", own, "end select"].into_iter().chain(is_guarded.then_some("end if"));
        last.for_each(|text| self.statement(piece, text));
    }

    fn trials(&mut self, part: &Part) {
        for (holds, _, text) in part.choices() {
            match part.piece.role {
                Role::Test => self.statement(holds, &format!("if ({text}) continue")),
                Role::Value => {}
                _ => self.statement(holds, text),
            }
        }
        self.written.push(None, "\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::{edits, edits_only, offers, reads_any_text};

    const FREE: Form = Form(None);
    const FIXED: Form = Form(Some(72));

    #[test]
    fn a_token_is_edited_on_the_line_that_holds_it() {
        let free = "subroutine f(hl, hr, s)
  ! s = hl + hr
  if (hl > 0d0) s = min(hl, &
    & 2d0*hr)
  do i = 1, 3
    if (s < hr) cycle
  end do
end";
        let expected = [
            (3, "hr > 0d0"),
            (3, "s = max(hl, 2d0*hr)"),
            (4, "s = min(hl, 2d0/hr)"),
            (5, "2"),
            (6, "exit"),
        ];
        offers(free, FREE, &expected);
        assert!(edits(free, FREE).0.iter().all(|(line, _)| *line > 2));

        let fixed = "      SUBROUTINE F(HL, HR, S)
C     S = HL + HR
      IF (HL .LT. HR) GO TO 10
      S = HL
     1  + HR
   10 CONTINUE
   20 END";
        offers(fixed, FIXED, &[(3, "HL .GE. HR"), (3, "GO TO 20"), (5, "S = HL - HR")]);
        let (all, written) = edits(fixed, FIXED);
        assert!(all.iter().all(|(_, text)| !text.contains("TO") || text.starts_with("GO TO")));
        assert!(written.lines().all(|line| line.len() <= 72));
    }

    #[test]
    fn no_edit_jumps_into_a_loop() {
        let text = "      SUBROUTINE F(S)
      IF (S .LT. 0) GO TO 20
      DO 10 I = 1, 3
      IF (S .GT. I) GO TO 20
   10 CONTINUE
   20 CONTINUE
      END";
        let jumps = edits(text, FIXED).0.into_iter().filter(|(_, text)| text == "GO TO 10");
        assert_eq!(jumps.map(|(line, _)| line).collect::<Vec<_>>(), [4]);
    }

    #[test]
    fn a_routine_that_names_a_file_is_not_edited() {
        let text =
            "subroutine f(a)\nif (a > 1) open(7, file=name)\nend\nsubroutine g(a)\na = a + 1\nend";
        edits_only(5, text, FREE);
    }

    #[test]
    fn any_text_is_read() {
        reads_any_text(&["subroutine f(hl, hr)\n…\nend", "subroutine f(hl, hr)\na = …"], FREE);
        reads_any_text(&["      subroutine f(hl, hr)\n      …"], FIXED);
    }
}
