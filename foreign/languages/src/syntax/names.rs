//! Which names could have been meant in place of another.

use super::pieces::Piece;
use super::tokens::{Kind, Tokens, is_among};
use std::collections::{BTreeMap, BTreeSet};

/// What a name stands for, as far as its uses tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Real,
    Record,
    Array,
    Function,
    Truth,
    Integer,
    Member,
    /// A module, or a word of the language.
    Other,
}

const OTHERS: &str = "self call where if go to goto cycle exit";
const INTRINSICS: &str = "abs dabs sqrt dsqrt min max dmin1 dmax1 amin1 amax1 sign dsign merge real dble \
    sum minval maxval exp log epsilon tiny huge any all";
/// Words that stand for each other in the two sides of a solver.
const OPPOSITES: [[&str; 2]; 12] = [
    ["left", "right"],
    ["l", "r"],
    ["minus", "plus"],
    ["m", "p"],
    ["slow", "fast"],
    ["low", "high"],
    ["lo", "hi"],
    ["min", "max"],
    ["neg", "pos"],
    ["back", "for"],
    ["1", "2"],
    ["a", "b"],
];

/// `name` with each `from` in turn changed `to` another word.
fn turned(name: &str, from: &str, to: &str) -> impl Iterator<Item = String> {
    name.match_indices(from)
        .map(move |(at, _)| [&name[..at], to, &name[at + from.len()..]].concat())
}

/// From 0 to 1, how easily one name is written for the other.
fn likeness(a: &str, b: &str) -> f64 {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let turns = |from: &str, to: &str| turned(&a, from, to).any(|new| new == b);
    if OPPOSITES.iter().any(|[one, other]| turns(one, other) || turns(other, one)) {
        1.0
    } else if strsim::levenshtein(&a, &b) == 1 {
        0.7
    } else {
        0.2 + 0.5 * strsim::normalized_levenshtein(&a, &b)
    }
}

/// The classes of the names in one routine, and the whole numbers that follow each in brackets.
pub(crate) struct Names<'a> {
    tokens: &'a Tokens<'a>,
    classes: BTreeMap<&'a str, Class>,
    /// The labels of its statements, each with the tokens that may jump to it.
    pub(crate) labels: Vec<(&'a str, std::ops::Range<usize>)>,
    /// Each use of a member.
    members: Vec<usize>,
    pub(crate) indices: BTreeMap<&'a str, BTreeSet<u8>>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(tokens: &'a Tokens<'a>, routine: std::ops::Range<usize>) -> Self {
        let (mut classes, mut indices) = (BTreeMap::new(), BTreeMap::<_, BTreeSet<u8>>::new());
        let grammar = tokens.grammar;
        let is_label = |&at: &usize| {
            grammar.has_labels
                && tokens.is(at, Kind::Number)
                && tokens.is(at.wrapping_sub(1), Kind::End)
        };
        let goes_on =
            |&at: &usize| at < routine.end || !is_among(tokens.word(at), "subroutine function");
        // A jump to the end of a loop from outside it compiles, but is not allowed.
        let reach = |at: usize| {
            let opens = |&k: &usize| tokens.before(k) == "do" && tokens.word(k) == tokens.word(at);
            (routine.start..at).find(opens).map_or(0..usize::MAX, |start| start..at)
        };
        let labels = (routine.start..tokens.all.len())
            .take_while(goes_on)
            .filter(is_label)
            .map(|at| (tokens.word(at), reach(at)))
            .collect();
        let members = routine
            .clone()
            .filter(|&at| tokens.is(at, Kind::Name) && Self::is_member(tokens, at))
            .collect();
        let mut declared = Class::Real;
        for at in routine {
            let word = tokens.word(at);
            let ends = tokens.is(at, Kind::End)
                || (!grammar.declares_in_lists && is_among(word, "; = ) {"));
            declared = match word {
                "integer" | "int" | "size_t" | "unsigned" => Class::Integer,
                "logical" | "bool" => Class::Truth,
                "dimension" => declared.max(Class::Array),
                "double" | "float" => Class::Real,
                _ if ends => Class::Real,
                _ => declared,
            };
            if !tokens.is(at, Kind::Name) {
                continue;
            }
            let label = usize::from(tokens.is(at.wrapping_sub(1), Kind::Number));
            let counts = (tokens.word(at + 1) == "=" && tokens.before(at - label) == "do")
                || (tokens.before(at) == "for"
                    && (tokens.word(at + 2) == "range" || tokens.word(at + 4) == "enumerate"));
            let class = match tokens.word(at + 1) {
                _ if is_among(word, OTHERS) || is_among(word, grammar.libraries) => Class::Other,
                _ if is_among(tokens.before(at), "struct enum") => Class::Other,
                "(" if !grammar.indexes_in_parentheses
                    || is_among(word, INTRINSICS)
                    || tokens.before(at) == "call" =>
                {
                    Class::Function
                }
                "(" | "[" => Class::Array,
                "." | "->" | "%" => Class::Record,
                "::" if !grammar.declares_in_lists => Class::Other,
                // A type.
                next if tokens.grammar.has_named_types
                    && (tokens.is(at + 1, Kind::Name)
                        || next == "{"
                        || (next == "&" && tokens.before(at) == "const")) =>
                {
                    Class::Other
                }
                _ if counts => Class::Integer,
                _ => declared,
            };
            if class == Class::Array {
                let inside = at + 2..tokens.partner(at + 1);
                indices
                    .entry(word)
                    .or_default()
                    .extend(inside.filter_map(|at| tokens.word(at).parse::<u8>().ok()));
            }
            if !Self::is_member(tokens, at) {
                classes
                    .entry(word)
                    .and_modify(|known: &mut Class| *known = class.max(*known))
                    .or_insert(class);
            }
        }
        Self { tokens, classes, labels, members, indices }
    }

    fn is_member(tokens: &Tokens, at: usize) -> bool {
        is_among(tokens.before(at), ". -> %")
            || (tokens.before(at) == "::" && tokens.grammar.has_named_types)
    }

    /// The class of the name at `at`.
    pub(crate) fn class(&self, at: usize) -> Class {
        let is_library =
            is_among(self.tokens.word(at.wrapping_sub(2)), self.tokens.grammar.libraries);
        match Self::is_member(self.tokens, at) {
            true if is_library => Class::Other,
            true => Class::Member,
            false => self.classes.get(self.tokens.word(at)).copied().unwrap_or(Class::Real),
        }
    }

    /// Each name that `piece` can use, once, by the position of its last use.
    fn in_scope(&self, piece: &Piece) -> impl Iterator<Item = usize> {
        let key = |&at: &usize| ((self.tokens.word(at), self.class(at) == Class::Member), at);
        self.members.iter().chain(&piece.names).map(key).collect::<BTreeMap<_, _>>().into_values()
    }

    /// The numbers that `piece` can use.
    pub(crate) fn reals(&self, piece: &Piece) -> Vec<usize> {
        let is_real = |&at: &usize| {
            self.class(at) == Class::Real
                || (self.class(at) == Class::Array && self.tokens.grammar.is_untyped)
        };
        self.in_scope(piece).filter(is_real).collect()
    }

    /// The whole numbers that `piece` itself uses.
    pub(crate) fn counters(&self, piece: &Piece) -> Vec<usize> {
        self.in_scope(piece)
            .filter(|at| self.class(*at) == Class::Integer && piece.tokens.contains(at))
            .collect()
    }

    /// Each element or member that is in scope of `piece`, such as `q(1)` or `left.h`, the latest first.
    pub(crate) fn elements(&self, piece: &Piece) -> Vec<String> {
        let (tokens, mut seen) = (self.tokens, BTreeSet::new());
        let element = |&at: &usize| {
            let end = match (self.class(at), tokens.word(at + 1)) {
                (Class::Array, "(" | "[") => tokens.after(at + 1),
                (Class::Record, "." | "->" | "%") if !is_among(tokens.word(at + 3), "( [") => {
                    at + 3
                }
                _ => return None,
            };
            let is_one = end <= tokens.all.len()
                && (at..end)
                    .all(|at| !is_among(tokens.word(at), ": for") && !tokens.is(at, Kind::End));
            is_one.then(|| tokens.spelt(at..end))
        };
        piece
            .names
            .iter()
            .rev()
            .filter_map(element)
            .filter(|text| seen.insert(text.clone()))
            .collect()
    }

    /// Less than 1 if the name at `at` is of the same side as most in `piece`, and `other` is of the other side.
    pub(crate) fn side_share(&self, piece: &Piece, at: usize, other: usize) -> f64 {
        let word = |at: usize| self.tokens.word(at).to_lowercase();
        let mut turns = OPPOSITES.into_iter().flat_map(|[one, other]| [[one, other], [other, one]]);
        let Some([from, to]) =
            turns.find(|[from, to]| turned(&word(at), from, to).any(|new| new == word(other)))
        else {
            return 1.0;
        };
        let count = |from: &str, to: &str| {
            let is_known =
                |new: String| self.classes.keys().any(|known| known.eq_ignore_ascii_case(&new));
            piece
                .tokens
                .clone()
                .filter(|&one| one != at && turned(&word(one), from, to).any(is_known))
                .count()
        };
        if count(from, to) > count(to, from) { 0.3 } else { 1.0 }
    }

    /// What the name at `at` may have been written for, and how likely each is.
    pub(crate) fn others(&self, piece: &Piece, at: usize) -> Vec<(usize, f64)> {
        let (tokens, class) = (self.tokens, self.class(at));
        let is_bare = !is_among(tokens.word(at + 1), "( [ . -> %");
        let weigh = |other: usize| {
            let (theirs, likeness) =
                (self.class(other), likeness(tokens.word(at), tokens.word(other)));
            let is_data = class.max(theirs) <= Class::Array;
            let fits = match class {
                Class::Other => false,
                Class::Function if is_among(tokens.word(at), INTRINSICS) => false,
                Class::Function => theirs == class && likeness > 0.5,
                Class::Integer => theirs == class && piece.tokens.contains(&other),
                _ => {
                    theirs == class
                        || (is_data && likeness == 1.0)
                        || (is_data && is_bare && tokens.grammar.is_untyped)
                }
            };
            let is_near = tokens.all[other].line + 3 >= tokens.all[at].line;
            (fits && tokens.word(other) != tokens.word(at))
                .then_some((other, likeness.max(if is_near { 0.35 } else { 0.0 })))
        };
        self.in_scope(piece).filter_map(weigh).collect()
    }
}
