//! Writes a file again with every version of its pieces in it, so that one build can try them all.
//!
//! `dambreak_version(piece)` gives the version to run, or 0 for the piece as it stands, and
//! `dambreak_went(piece, truth)` notes the way that a test goes.

use super::pieces::Role;
use super::plan::{Candidate, File, Part};
use super::slips::Version;
use super::tokens::Syntax;
use std::ops::Range;

/// What a line of the new file holds, so that a compiler's error can be laid to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Piece(usize),
    /// A piece, and the number of its version.
    Version(usize, usize),
}

const CONTINUATION: &str = "\n     &";
const C_HEADING: &str = "#include <math.h>
#ifdef __cplusplus
extern \"C\" {
#endif
int dambreak_version(int), dambreak_went(int, int);
#ifdef __cplusplus
}
#endif
";

pub(crate) struct Written {
    pub(crate) text: String,
    /// For each line that holds one, by its number.
    pub(crate) holders: std::collections::BTreeMap<usize, Holds>,
    line: usize,
    syntax: Syntax,
    holds: Option<Holds>,
}

impl Written {
    fn push(&mut self, text: &str) {
        for (number, line) in text.split('\n').enumerate() {
            self.line += usize::from(number > 0);
            if let Some(holds) = self.holds.filter(|_| !line.trim().is_empty()) {
                self.holders.insert(self.line, holds);
            }
        }
        self.text += text;
    }

    /// Starts a new statement of Fortran, which `holds` something.
    fn statement(&mut self, holds: Holds, text: &str) {
        self.holds = Some(holds);
        self.push("\n      ");
        self.wrapped(text);
    }

    /// Keeps `text` within the columns of fixed form.
    fn wrapped(&mut self, text: &str) {
        let is_fixed = matches!(self.syntax, Syntax::Fortran(Some(_)));
        let letters: Vec<char> = text.chars().collect();
        let parts: Vec<String> =
            letters.chunks(if is_fixed { 60 } else { usize::MAX }).map(String::from_iter).collect();
        self.push(&parts.join(CONTINUATION));
    }

    /// Adds to the statement.
    fn code(&mut self, holds: Holds, text: &str) {
        self.holds = Some(holds);
        self.push(if matches!(self.syntax, Syntax::Fortran(Some(_))) { CONTINUATION } else { "" });
        self.wrapped(text);
    }

    /// The same on a new line.
    fn continued(&mut self, holds: Holds, text: &str) {
        self.holds = None;
        match self.syntax {
            Syntax::Fortran(Some(_)) => {}
            Syntax::Fortran(None) => self.push(" &\n"),
            _ => self.push("\n"),
        }
        self.code(holds, text);
    }

    fn fortran(&mut self, part: &Part, own: &str) {
        let (piece, chosen) =
            (Holds::Piece(part.number), format!("dambreak_version({})", part.number));
        let versions = part.versions.iter().map(|Candidate { number, version, .. }| {
            (Holds::Version(part.number, *number), number, &version.text)
        });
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
            self.push("continue");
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

    fn fortran_trials(&mut self, part: &Part) {
        for Candidate { number, version: Version { text, .. }, .. } in &part.versions {
            let text = match part.piece.role {
                Role::Test => &format!("if ({text}) continue"),
                Role::Value => continue,
                _ => text,
            };
            self.statement(Holds::Version(part.number, *number), text);
        }
        self.push("\n");
    }

    fn c(&mut self, part: &Part, own: &str, is_trial: bool) {
        let (piece, chosen) =
            (Holds::Piece(part.number), format!("dambreak_version({})", part.number));
        let cast = match part.piece.role {
            Role::Test => "!!",
            Role::Value => "",
            _ => "(void)",
        };
        let went = if part.piece.role == Role::Test {
            format!("dambreak_went({}, ", part.number)
        } else {
            "(".to_owned()
        };
        self.continued(
            piece,
            &if is_trial { "({".to_owned() } else { format!("{went}!{chosen} ? {cast}({own}) :") },
        );
        for Candidate { number, version, .. } in &part.versions {
            let new = format!("{cast}({})", version.text);
            let text = if is_trial {
                format!("(void)(0 ? {new} : {cast}({own}));")
            } else {
                format!("{chosen} == {number} ? {new} :")
            };
            self.continued(Holds::Version(part.number, *number), &text);
        }
        self.continued(piece, &format!("{cast}({own}){}", if is_trial { "; })" } else { ")" }));
        self.holds = None;
        self.push("\n");
    }

    fn python(&mut self, part: &Part, own: &str) {
        let (piece, chosen) =
            (Holds::Piece(part.number), format!("__dambreak_version__({})", part.number));
        if part.piece.role == Role::Action {
            let indent = self.text.rsplit('\n').next().unwrap_or_default().to_owned();
            self.code(piece, &format!("if not {chosen}: {own}"));
            for Candidate { number, version, .. } in &part.versions {
                let text =
                    format!("{indent}elif __dambreak_chosen__ == {number}: {}", version.text);
                self.continued(Holds::Version(part.number, *number), &text);
            }
            return;
        }
        let went = if part.piece.role == Role::Test {
            format!(" __dambreak_went__({}, ", part.number)
        } else {
            "(".to_owned()
        };
        self.code(piece, &format!("{went}({own}) if not {chosen} else"));
        for Candidate { number, version, .. } in &part.versions {
            let text = format!("({}) if __dambreak_chosen__ == {number} else", version.text);
            self.continued(Holds::Version(part.number, *number), &text);
        }
        self.continued(piece, "None)");
    }
}

/// With `is_trial`, each version is a statement of its own, so that the compiler tells of all that are wrong.
pub(crate) fn write(file: &File, is_trial: bool) -> Written {
    let (tokens, syntax) = (file.tokens, file.tokens.syntax);
    let mut written =
        Written { text: String::new(), holders: Default::default(), line: 1, syntax, holds: None };
    written.push(if syntax == Syntax::C { C_HEADING } else { "" });
    let bytes = |at: usize| tokens.all[at].bytes.clone();
    let (mut copied, mut headings) = (0, file.headings.iter().peekable());
    let mut copy = |written: &mut Written, until: usize, skip_to: usize| {
        written.holds = None;
        while let Some(&heading) = headings.next_if(|&&heading| bytes(heading).end <= until) {
            let end = bytes(heading).end.max(copied);
            written.push(&tokens.text[std::mem::replace(&mut copied, end)..end]);
            written.push("\n      use dambreak_edits");
        }
        written.push(&tokens.text[copied..until.max(copied)]);
        copied = skip_to.max(copied);
    };
    for part in
        file.parts.iter().filter(|part| part.piece.role == Role::Test || !part.versions.is_empty())
    {
        let (own, Range { start, end }) =
            (tokens.spelt(part.piece.tokens.clone()), part.piece.tokens.clone());
        if matches!(syntax, Syntax::Fortran(_)) && is_trial {
            let earlier =
                tokens.text.split_inclusive('\n').take(*part.piece.lines.start() as usize - 1);
            let line_start = earlier.map(str::len).sum();
            copy(&mut written, line_start, line_start);
            written.fortran_trials(part);
            continue;
        }
        copy(&mut written, bytes(start).start, bytes(end - 1).end);
        match syntax {
            Syntax::Fortran(form) => {
                written.fortran(part, &own);
                // What is left of the line must not be pushed past the last column.
                written.push(if form.is_some() { CONTINUATION } else { "" });
            }
            Syntax::C => written.c(part, &own, is_trial),
            Syntax::Python => written.python(part, &own),
        }
    }
    copy(&mut written, tokens.text.len(), 0);
    written
}
