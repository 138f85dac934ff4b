//! Where a routine's values live: in an argument, a result, a member or a global, at any depth.

use super::names;
use crate::language::{Argument, Passing, Routine, Spelling, Type};

/// How many values are read from an output whose length is not declared.
const READ: usize = 6;

/// One number, or one array of them.
#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Its place among the arguments and then the results, unless it is ambient.
    pub(super) owner: usize,
    pub(super) name: String,
    /// The names of the records that it lies in, from the outermost.
    pub(super) trail: Vec<String>,
    /// The expression for it in a call's own variables.
    pub(super) path: String,
    pub(super) kind: Type,
    pub(super) declared: Argument,
    pub(super) is_result: bool,
    /// Whether it is a global, or a member of the object, and so is not passed.
    pub(super) is_ambient: bool,
    /// Whether it may be one value or many.
    pub(super) is_pointer: bool,
    pub(super) is_writable: bool,
}

impl Part {
    /// The whole of `argument`, in the variable `path`.
    pub(super) fn whole(argument: &Argument, path: String, is_writable: bool) -> Self {
        Self {
            owner: usize::MAX,
            name: argument.name.clone(),
            trail: Vec::new(),
            path,
            kind: argument.kind.clone(),
            declared: argument.clone(),
            is_result: false,
            is_ambient: false,
            is_pointer: argument.passing == Passing::Pointer
                && matches!(argument.kind, Type::Real(_)),
            is_writable,
        }
    }

    /// Itself, or if it is a record, all that is in it.
    pub(super) fn leaves(self, spelling: &dyn Spelling) -> Vec<Self> {
        let Type::Record(members) = &self.kind else { return vec![self] };
        let leaves = |member: &Argument| {
            let mut part =
                Self::whole(member, spelling.member(&self.path, &member.name), self.is_writable);
            part.is_pointer &= spelling.habits().points_to_arrays;
            if part.is_pointer {
                part.is_writable = !member.is_constant;
            } else if member.passing != Passing::Value || (member.is_constant && !self.is_result) {
                part.kind = Type::Other;
            }
            part.trail = [&self.trail[..], std::slice::from_ref(&self.name)].concat();
            Self {
                owner: self.owner,
                is_result: self.is_result,
                is_ambient: self.is_ambient,
                ..part
            }
            .leaves(spelling)
        };
        members.iter().flat_map(leaves).collect()
    }

    pub(super) fn is_member(&self) -> bool {
        !self.trail.is_empty()
    }

    pub(super) fn is_real(&self) -> bool {
        matches!(self.kind.element(), Type::Real(_) | Type::Undeclared)
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self.kind, Type::Integer(_) | Type::Undeclared)
    }

    /// Whether it has only a place in a tuple.
    pub(super) fn is_unnamed(&self) -> bool {
        !self.name.contains(char::is_alphabetic)
    }

    pub(super) fn may_be_array(&self) -> bool {
        self.is_pointer || matches!(self.kind, Type::Array(_) | Type::Undeclared)
    }

    pub(super) fn len(&self) -> Option<usize> {
        self.kind.array()?.len()
    }

    /// The number of its indices, if that is declared.
    pub(super) fn rank(&self) -> Option<usize> {
        self.kind.array().map(|array| array.dimensions.len())
    }

    /// The elements to read from it as an output, given the `room` that it has; `None` stands for a scalar.
    pub(super) fn elements(&self, room: Option<usize>) -> Vec<Option<usize>> {
        let count = room.unwrap_or(self.len().unwrap_or(READ).min(2 * READ));
        if self.may_be_array() { (0..count).map(Some).collect() } else { vec![None] }
    }
}

/// The variable that a call declares for `argument`, named so that it hides nothing of the user's.
pub(super) fn variable(argument: &Argument, place: usize) -> String {
    match argument.name.trim_matches(['_', '~']) {
        "" => format!("value{}_", place + 1),
        name => format!("{name}_"),
    }
}

/// Those of the arguments of `routine`, then the `ambient` ones, and last those of its results.
pub(super) fn parts(routine: &Routine, ambient: &[Part], spelling: &dyn Spelling) -> Vec<Part> {
    let of = |(owner, argument): (usize, &Argument)| {
        let is_result = owner >= routine.arguments.len();
        let is_writable = is_result
            || (argument.passing != Passing::Value && !argument.is_constant)
            || (spelling.habits().names_outputs && names::is_result(&argument.name));
        Part { owner, is_result, ..Part::whole(argument, variable(argument, owner), is_writable) }
            .leaves(spelling)
    };
    let all = routine.arguments.iter().chain(&routine.results).enumerate().flat_map(of);
    let (results, arguments): (Vec<_>, Vec<_>) = all.partition(|part| part.is_result);
    [&arguments, ambient, &results].concat()
}
