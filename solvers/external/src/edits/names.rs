//! Which names could have been meant in place of another.

use super::pieces::Piece;
use super::tokens::{Kind, Syntax, Tokens, is_among};
use std::collections::{BTreeMap, BTreeSet};

/// What a name stands for, as far as its uses tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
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

const OTHERS: &str = "np numpy math std self call where";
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

/// From 0 to 1, how easily one name is written for the other.
fn likeness(a: &str, b: &str) -> f64 {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let turns = |from: &str, to: &str| {
        a.match_indices(from).any(|(at, _)| b == [&a[..at], to, &a[at + from.len()..]].concat())
    };
    if OPPOSITES.iter().any(|[one, other]| turns(one, other) || turns(other, one)) {
        1.0
    } else if strsim::levenshtein(&a, &b) == 1 {
        0.7
    } else {
        0.2 + 0.5 * strsim::normalized_levenshtein(&a, &b)
    }
}

/// The classes of the names in one routine, and the whole numbers that follow each in brackets.
pub(super) struct Names<'a> {
    tokens: &'a Tokens<'a>,
    classes: BTreeMap<&'a str, Class>,
    pub(super) indices: BTreeMap<&'a str, BTreeSet<u8>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(tokens: &'a Tokens<'a>, routine: std::ops::Range<usize>) -> Self {
        let (mut classes, mut indices) = (BTreeMap::new(), BTreeMap::<_, BTreeSet<u8>>::new());
        let is_fortran = matches!(tokens.syntax, Syntax::Fortran(_));
        let mut declared = Class::Real;
        for at in routine {
            let word = tokens.word(at);
            let ends = tokens.is(at, Kind::End) || (!is_fortran && is_among(word, "; = ) {"));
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
            let counts = tokens.word(at + 1) == "="
                && [1, 2].iter().any(|back| tokens.word(at.wrapping_sub(*back)) == "do");
            let class = match tokens.word(at + 1) {
                _ if is_among(word, OTHERS) => Class::Other,
                "(" if !is_fortran || is_among(word, INTRINSICS) || tokens.before(at) == "call" => {
                    Class::Function
                }
                "(" | "[" => Class::Array,
                "." | "->" | "%" => Class::Record,
                "::" if !is_fortran => Class::Other,
                // A type.
                next if tokens.syntax == Syntax::C
                    && (tokens.is(at + 1, Kind::Name)
                        || next == "{"
                        || (next == "&" && tokens.before(at) == "const")) =>
                {
                    Class::Other
                }
                _ if counts || tokens.before(at) == "for" => Class::Integer,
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
        Self { tokens, classes, indices }
    }

    fn is_member(tokens: &Tokens, at: usize) -> bool {
        is_among(tokens.before(at), ". -> %")
            || (tokens.before(at) == "::" && tokens.syntax == Syntax::C)
    }

    /// The class of the name at `at`.
    pub(super) fn class(&self, at: usize) -> Class {
        let is_library = is_among(self.tokens.word(at.wrapping_sub(2)), OTHERS)
            && self.tokens.word(at - 2) != "self";
        match Self::is_member(self.tokens, at) {
            true if is_library => Class::Other,
            true => Class::Member,
            false => self.classes.get(self.tokens.word(at)).copied().unwrap_or(Class::Real),
        }
    }

    /// Each name that `piece` can use, once, by the position of its last use.
    fn in_scope(&self, piece: &Piece) -> impl Iterator<Item = usize> {
        let key = |&at: &usize| ((self.tokens.word(at), self.class(at) == Class::Member), at);
        piece.names.iter().map(key).collect::<BTreeMap<_, _>>().into_values()
    }

    /// The numbers that `piece` can use.
    pub(super) fn reals(&self, piece: &Piece) -> Vec<usize> {
        let is_real = |&at: &usize| {
            self.class(at) == Class::Real
                || (self.class(at) == Class::Array && self.tokens.syntax == Syntax::Python)
        };
        self.in_scope(piece).filter(is_real).collect()
    }

    /// What the name at `at` may have been written for, and how likely each is.
    pub(super) fn others(&self, piece: &Piece, at: usize) -> Vec<(usize, f64)> {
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
                        || (is_data && is_bare && tokens.syntax == Syntax::Python)
                }
            };
            let is_near = tokens.all[other].line + 3 >= tokens.all[at].line;
            (fits && tokens.word(other) != tokens.word(at))
                .then_some((other, likeness.max(if is_near { 0.35 } else { 0.0 })))
        };
        self.in_scope(piece).filter_map(weigh).collect()
    }
}
