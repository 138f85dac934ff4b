//! How a call is written in Fortran.

use crate::language::signature::{Argument, Routine, Type};
use crate::language::spelling::{Habits, Member, Spelling, Statements, literal};
use crate::settings::Parameter;

/// The length that is declared for the array that a function returns. The compiler does not report it.
pub(super) const OPEN_RESULT: usize = 8;

pub(super) struct FreeForm;

/// The type of `argument`, or of its elements.
pub(super) fn type_of(argument: &Argument) -> String {
    match argument.kind.element() {
        Type::Real(bytes) => format!("real({bytes})"),
        Type::Integer(bytes) => format!("integer({bytes})"),
        Type::Logical(bytes) => format!("logical({bytes})"),
        _ => format!("type({})", argument.spelling),
    }
}

fn declare(argument: &Argument, name: &str, before: &mut Statements) {
    before.declarations.push(format!("{} :: {name}", type_of(argument)));
}

impl Spelling for FreeForm {
    fn habits(&self) -> Habits {
        Habits { is_compiled: true, ignores_case: true, may_overfill: true, ..Habits::default() }
    }

    fn element(&self, array: &str, k: usize) -> String {
        format!("{array}({})", k + 1)
    }

    fn member(&self, record: &str, member: &str) -> String {
        format!("{record}%{member}")
    }

    fn velocity(&self, h: &str, momentum: &str) -> String {
        format!("{momentum} / merge({h}, 1.0_8, {h} > 0)")
    }

    fn constant(&self, value: &Parameter, kind: &Type) -> String {
        let text = literal(value, kind);
        match (text.parse::<f64>(), kind) {
            (Ok(number), Type::Logical(bytes)) => format!(".{}._{bytes}", number != 0.0),
            (_, Type::Integer(4)) => text,
            (Ok(_), Type::Integer(bytes) | Type::Real(bytes)) => format!("{text}_{bytes}"),
            _ => text,
        }
    }

    fn scalar(&self, argument: &Argument, name: &str, value: &str, before: &mut Statements) {
        declare(argument, name, before);
        before.assignments.push(format!("{name} = {value}"));
    }

    fn array(&self, argument: &Argument, name: &str, values: &[String], before: &mut Statements) {
        declare(argument, &format!("{name}({})", values.len()), before);
        let is_uniform = values.iter().all(|value| *value == values[0]);
        let value = if is_uniform { &values[0] } else { &format!("[{}]", values.join(", ")) };
        before.assignments.push(format!("{name} = {value}"));
    }

    fn record(
        &self,
        argument: &Argument,
        name: &str,
        members: &[Member],
        before: &mut Statements,
    ) -> String {
        declare(argument, name, before);
        before.assign(members);
        name.to_owned()
    }

    fn receive(&self, _: &[String], call: &str) -> String {
        format!("call {call}")
    }

    fn assigns_array(&self, routine: &Routine) -> bool {
        routine.module.is_some()
    }

    fn keep(
        &self,
        routine: &Routine,
        name: &str,
        call: &str,
        filler: &str,
        before: &mut Statements,
    ) -> String {
        let result = &routine.results[0];
        if result.kind.array().is_none() {
            declare(result, name, before);
            return format!("{name} = {call}");
        }
        declare(result, &format!("{name}({OPEN_RESULT})"), before);
        match routine.module {
            Some(_) => {
                format!("{name} = reshape({call}, [{OPEN_RESULT}], [real({filler}, kind({name}))])")
            }
            None => format!("{name} = {filler}; {name} = {call}"),
        }
    }

    fn zero_first(&self, call: &str, place: &str) -> String {
        let declarations = call.split_inclusive("; ").take_while(|one| one.contains(" :: "));
        let (declarations, rest) = call.split_at(declarations.map(str::len).sum());
        format!("{declarations}{place} = 0; {rest}")
    }
}
