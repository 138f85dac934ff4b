//! The small edits to a piece that would undo a common slip.

mod editor;
mod formulas;
mod words;

pub(crate) use editor::Version;

use super::names::Names;
use super::pieces::{Piece, Role};
use super::tokens::{Kind, Tokens, is_among};
use editor::Editor;
use std::collections::BTreeSet;

/// Every version of `piece`, the likeliest first.
pub(crate) fn versions(tokens: &Tokens, names: &Names, piece: &Piece) -> Vec<Version> {
    let sign = tokens.find(piece.tokens.clone(), "= += -= *=").filter(|_| piece.role != Role::Test);
    let read = sign.map_or(piece.tokens.start, |sign| sign + 1);
    let mut editor = Editor { tokens, names, piece, read, versions: Vec::new() };
    for at in piece.tokens.clone().filter(|&at| !is_bound(tokens, piece, at, read)) {
        editor.swap(at);
        match tokens.all[at].kind {
            Kind::Name if !tokens.is(at + 1, Kind::Text) => editor.rename(at),
            Kind::Number if piece.is_label(tokens, at) => editor.relabel(at),
            Kind::Number => editor.renumber(at),
            _ => editor.recompare(at),
        }
        if let Some(operand) =
            editor.operand(at).filter(|_| at >= read && !piece.is_label(tokens, at))
        {
            editor.rework(operand);
        }
        editor.reorder(at + 1..tokens.partner(at));
    }
    editor.reorder(read..piece.tokens.end);
    editor.rework_whole();
    let mut versions = editor.versions;
    versions.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
    let mut seen = BTreeSet::from([tokens.spelt(piece.tokens.clone())]);
    versions.retain(|version| !repeats_clause(&version.text) && seen.insert(version.text.clone()));
    versions
}

/// Whether the token at `at` is a name that is being given a meaning, which an edit must leave.
fn is_bound(tokens: &Tokens, piece: &Piece, at: usize, read: usize) -> bool {
    let is_argument = at >= read && (tokens.word(at + 1) == "=" || tokens.word(at) == "=");
    let last = (piece.tokens.start..at).rev().find(|&at| is_among(tokens.word(at), "for in"));
    // To assign to another name would make that one local throughout the function.
    let is_target = at < read
        && tokens.is(at, Kind::Name)
        && !is_among(tokens.word(at + 1), "[ .")
        && tokens.outermost(piece.tokens.start..read).any(|outer| outer == at);
    is_argument
        || (tokens.grammar.is_untyped
            && (is_target || last.is_some_and(|last| tokens.word(last) == "for")))
}

/// Whether `text` tests one thing twice running.
fn repeats_clause(text: &str) -> bool {
    let text = text.to_lowercase();
    ["&&", "||", " and ", " or ", ".and.", ".or."].iter().any(|logic| {
        let clauses: Vec<&str> = text.split(logic).map(str::trim).collect();
        clauses.windows(2).any(|pair| pair[0] == pair[1])
    })
}
