//! A routine's arguments and results, with each record taken apart into its members.

use super::names;
use crate::language::{Argument, Passing, Routine, Spelling, Type};

/// How many values are read from an output whose length is not declared.
const READ: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Its place among the arguments and then the results.
    pub(super) owner: usize,
    pub(super) name: String,
    /// The expression for it in a call's own variables.
    pub(super) path: String,
    pub(super) kind: Type,
    pub(super) is_member: bool,
    pub(super) is_result: bool,
    /// Whether it may be one value or many.
    pub(super) is_pointer: bool,
    pub(super) is_writable: bool,
    pub(super) is_optional: bool,
}

impl Part {
    pub(super) fn is_real(&self) -> bool {
        matches!(self.kind.element(), Type::Real(_) | Type::Undeclared)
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

    /// The elements to read from it as an output; `None` stands for a scalar.
    pub(super) fn elements(&self) -> Vec<Option<usize>> {
        if self.may_be_array() {
            (0..self.len().unwrap_or(READ).min(2 * READ)).map(Some).collect()
        } else {
            vec![None]
        }
    }
}

/// The variable that a call declares for `argument`, named so that it hides nothing of the user's.
pub(super) fn variable(argument: &Argument, place: usize) -> String {
    match argument.name.trim_matches('_') {
        "" => format!("value{}_", place + 1),
        name => format!("{name}_"),
    }
}

pub(super) fn parts(routine: &Routine, spelling: &dyn Spelling) -> Vec<Part> {
    let mut parts = Vec::new();
    for (owner, argument) in routine.arguments.iter().chain(&routine.results).enumerate() {
        let is_result = owner >= routine.arguments.len();
        let whole = Part {
            owner,
            name: argument.name.clone(),
            path: variable(argument, owner),
            kind: argument.kind.clone(),
            is_member: false,
            is_result,
            is_pointer: argument.passing == Passing::Pointer
                && matches!(argument.kind, Type::Real(_)),
            is_writable: is_result
                || (argument.passing != Passing::Value && !argument.is_constant)
                || (spelling.habits().names_outputs && names::is_result(&argument.name)),
            is_optional: argument.is_optional,
        };
        let Type::Record(members) = &argument.kind else {
            parts.push(whole);
            continue;
        };
        parts.extend(members.iter().map(|member| Part {
            name: member.name.clone(),
            path: spelling.member(&whole.path, &member.name),
            kind: if member.passing == Passing::Value { member.kind.clone() } else { Type::Other },
            is_member: true,
            ..whole.clone()
        }));
    }
    parts
}
