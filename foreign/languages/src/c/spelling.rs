//! How a call is written in C and C++.

use super::compiler::Dialect;
use crate::language::signature::{Argument, Passing, Routine, Storage, Type};
use crate::language::spelling::{Habits, Member, Spelling, Statements};

/// The type of `argument`, or of its elements.
fn type_of(argument: &Argument) -> &str {
    match argument.kind.element() {
        Type::Real(4) => "float",
        Type::Real(8) => "double",
        _ => &argument.spelling,
    }
}

impl Spelling for Dialect {
    fn habits(&self) -> Habits {
        Habits { is_compiled: true, passes_by_value: true, ..Habits::default() }
    }

    fn element_or(&self, array: &str, kind: &Type, k: usize, filler: f64) -> String {
        if *self == Self::Cpp && kind.array().is_some() {
            return format!("{array}.size() > {k} ? {array}[{k}] : {filler:e}");
        }
        self.element(array, k)
    }

    fn member(&self, record: &str, member: &str) -> String {
        if member.parse::<usize>().is_ok() {
            format!("std::get<{member}>({record})")
        } else {
            format!("{record}.{member}")
        }
    }

    fn pass(&self, argument: &Argument, place: String, is_array: bool) -> String {
        if argument.passing == Passing::Pointer && !is_array { format!("&{place}") } else { place }
    }

    fn scalar(&self, argument: &Argument, name: &str, value: &str, before: &mut Statements) {
        before.declarations.push(format!("{} {name} = {value}", type_of(argument)));
    }

    fn array(&self, argument: &Argument, name: &str, values: &[String], before: &mut Statements) {
        let (element, len, list) = (type_of(argument), values.len(), values.join(", "));
        if argument.kind.array().is_some_and(|array| array.storage == Storage::Container) {
            before.declarations.push(format!(
                "{} {name}{{{list}}}",
                argument.spelling.trim_start_matches("struct ")
            ));
        } else if len > 3 && values.iter().all(|value| *value == values[0]) {
            before.declarations.push(format!("{element} {name}[{len}]"));
            before
                .assignments
                .push(format!("for (int k_ = 0; k_ < {len}; k_++) {name}[k_] = {}", values[0]));
        } else {
            before.declarations.push(format!("{element} {name}[{len}] = {{{list}}}"));
        }
    }

    fn record(
        &self,
        argument: &Argument,
        name: &str,
        members: &[Member],
        before: &mut Statements,
    ) -> String {
        before.declarations.push(match self {
            Self::C => format!("{} {name} = {{0}}", argument.spelling),
            Self::Cpp => format!("{} {name}{{}}", argument.spelling.trim_start_matches("struct ")),
        });
        before.assign(members);
        name.to_owned()
    }

    fn object(&self, class: &str) -> String {
        format!("{class} object_{{}}")
    }

    fn keep(
        &self,
        routine: &Routine,
        name: &str,
        call: &str,
        _: &str,
        _: &mut Statements,
    ) -> String {
        let Argument { spelling, passing, .. } = &routine.results[0];
        match self {
            Self::C if *passing == Passing::Pointer => format!("{spelling} const *{name} = {call}"),
            Self::C => format!("{spelling} {name} = {call}"),
            Self::Cpp => format!("auto {name} = {call}"),
        }
    }
}
