//! Chooses the edits that are worth building.

use super::names::Names;
use super::pieces::{Piece, Pieces, Role, Scanner, pieces};
use super::slips::{Version, versions};
use super::tokens::Tokens;
use super::writing::{Holds, Written};
use dambreak_core::trace::{Edit, Line};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::PathBuf;

/// A parser may take only a few hundred choices in one expression.
const MOST_VERSIONS: usize = 200;
/// The bytes of an edited piece that are shown.
const SHOWN: usize = 56;

/// How the files of a language are edited.
pub(crate) trait Editing {
    /// The text that the compiler reads of a file with these `lines`.
    fn text(&self, lines: &[String]) -> String {
        lines.iter().flat_map(|line| [line, "\n"]).collect()
    }

    fn tokens<'a>(&self, text: &'a str) -> Tokens<'a>;

    /// Finds the pieces that can be edited.
    fn scan(&self, scanner: &mut Scanner);

    /// With `is_trial`, each version is a statement of its own, so that the compiler tells of all that are wrong.
    fn write(&self, file: &File, is_trial: bool) -> Written;
}

pub(crate) struct Candidate {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) version: Version,
    /// Its likelihood, times the suspicion on its line.
    worth: f64,
}

/// A piece, and the versions of it that are built.
pub(crate) struct Part {
    /// Among those of all the files, from 1.
    pub(crate) number: usize,
    pub(crate) piece: Piece,
    pub(crate) versions: Vec<Candidate>,
}

/// A file that can be edited.
pub(crate) struct Text {
    /// Its position in the program.
    pub(crate) number: usize,
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) editing: Box<dyn Editing>,
}

pub(crate) struct File<'a> {
    pub(crate) source: &'a Text,
    pub(crate) tokens: Tokens<'a>,
    pub(crate) headings: Vec<usize>,
    parts: Vec<Part>,
}

impl Part {
    /// Each version's number and text, after what a line with it holds.
    pub(crate) fn choices(&self) -> impl Iterator<Item = (Holds, usize, &str)> {
        self.versions
            .iter()
            .map(|one| (Holds::Version(self.number, one.number), one.number, &*one.version.text))
    }
}

impl File<'_> {
    pub(crate) fn write(&self, is_trial: bool) -> Written {
        let (mut written, end) =
            (self.source.editing.write(self, is_trial), self.tokens.text.len());
        written.copy(self.tokens.text, end..end);
        written
    }

    /// The parts to be written anew, each with its own text and its bytes in the file.
    pub(crate) fn rewritten(&self) -> impl Iterator<Item = (&Part, String, Range<usize>)> {
        let kept = self
            .parts
            .iter()
            .filter(|part| part.piece.role == Role::Test || !part.versions.is_empty());
        kept.map(|part| {
            let (Range { start, end }, all) = (part.piece.tokens.clone(), &self.tokens.all);
            (part, self.tokens.spelt(start..end), all[start].bytes.start..all[end - 1].bytes.end)
        })
    }
}

pub(crate) struct Plan<'a>(pub(crate) Vec<File<'a>>);

/// The part of a version that is round its change.
fn shown(Version { text, place, .. }: &Version) -> String {
    let blanks = || text.match_indices(' ').map(|(at, _)| at);
    let from = place.saturating_sub(SHOWN / 2).min(text.len().saturating_sub(SHOWN));
    let start = blanks().take_while(|&at| at <= from).last();
    let end = blanks().find(|&at| at >= from + SHOWN);
    let dots = |cut: Option<usize>| if cut.is_some() { "…" } else { "" };
    let kept = &text[start.unwrap_or(0)..end.map_or(text.len(), |end| end + 1)];
    [dots(start), kept, dots(end)].concat()
}

impl<'a> Plan<'a> {
    /// The `most` edits that are worth most, given the `suspicion` on lines of the `files`.
    pub(crate) fn new(files: &'a [Text], suspicion: &BTreeMap<Line, f64>, most: usize) -> Self {
        let (mut plan, mut count) = (Self(Vec::new()), 0);
        for source @ Text { number: file, text, editing, .. } in files {
            let (tokens, mut parts, mut names) = (editing.tokens(text), vec![], BTreeMap::new());
            let Pieces { all, headings } = pieces(&tokens, |scanner| editing.scan(scanner));
            let ends = BTreeMap::from_iter(all.iter().map(|one| (one.routine, one.tokens.end)));
            for piece in all {
                let (line, mut found) = (|&number| Line { file: *file, number }, Vec::new());
                let (first, last) = (line(piece.lines.start()), line(piece.lines.end()));
                let weights = suspicion.range(first..=last.max(first)).map(|(_, &weight)| weight);
                if let Some(weight) = weights.reduce(f64::max) {
                    let new = || Names::new(&tokens, piece.routine..ends[&piece.routine]);
                    let all =
                        versions(&tokens, names.entry(piece.routine).or_insert_with(new), &piece);
                    for (version, number) in all.into_iter().zip(1..=MOST_VERSIONS) {
                        found.push(Candidate {
                            number,
                            worth: weight * version.likelihood,
                            version,
                        });
                    }
                }
                count += 1;
                parts.push(Part { number: count, piece, versions: found });
            }
            drop(names);
            plan.0.push(File { source, tokens, headings, parts });
        }
        let spare = plan.ranked().into_iter().skip(most);
        plan.leave_out(
            &spare.map(|(_, part, one)| Holds::Version(part.number, one.number)).collect(),
        );
        plan
    }

    /// Each version with its file and part, those that are worth most first.
    fn ranked(&self) -> Vec<(usize, &Part, &Candidate)> {
        let mut all = Vec::new();
        for (file, part) in self.0.iter().flat_map(|file| std::iter::repeat(file).zip(&file.parts))
        {
            all.extend(part.versions.iter().map(|one| (file.source.number, part, one)));
        }
        all.sort_by(|a, b| b.2.worth.total_cmp(&a.2.worth));
        all
    }

    pub(crate) fn leave_out(&mut self, unwanted: &BTreeSet<Holds>) {
        for file in &mut self.0 {
            file.parts.retain(|part| !unwanted.contains(&Holds::Piece(part.number)));
            for Part { number, versions, .. } in &mut file.parts {
                versions.retain(|one| !unwanted.contains(&Holds::Version(*number, one.number)));
            }
        }
    }

    /// The versions that bring `name` into a piece, in the routine of the one numbered `piece`.
    pub(crate) fn bringing_in(&self, name: &str, piece: usize) -> Vec<Holds> {
        let uses = |text: &str| {
            let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.filter(|word| word.eq_ignore_ascii_case(name)).count()
        };
        let mut found = Vec::new();
        for file in &self.0 {
            let own = file.parts.iter().find(|part| part.number == piece);
            let is_near =
                |part: &&Part| own.is_some_and(|own| own.piece.routine == part.piece.routine);
            for part in file.parts.iter().filter(is_near) {
                if uses(&file.tokens.spelt(part.piece.tokens.clone())) == 0 {
                    let new = part.versions.iter().filter(|one| uses(&one.version.text) > 0);
                    found.extend(new.map(|one| Holds::Version(part.number, one.number)));
                }
            }
        }
        found
    }

    /// One more than the number of the last part.
    pub(crate) fn count(&self) -> usize {
        self.0.iter().flat_map(|file| &file.parts).map(|part| part.number + 1).max().unwrap_or(0)
    }

    /// Each edit, and the numbers of the part and the version that make it.
    pub(crate) fn edits(&self) -> (Vec<Edit>, Vec<[usize; 2]>) {
        let edit = |(file, part, Candidate { number, version, .. }): (usize, &Part, &Candidate)| {
            let (line, likelihood) = (Line { file, number: version.line }, version.likelihood);
            (Edit { line, text: shown(version), likelihood }, [part.number, *number])
        };
        self.ranked().into_iter().map(edit).unzip()
    }
}
