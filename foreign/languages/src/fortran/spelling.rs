//! How a call is written in Fortran.

use crate::language::{Argument, Habits, Member, Prelude, Routine, Spelling, Type, literal};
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

fn declare(of: &Argument, name: &str, to: &mut Prelude) {
    to.declarations.push(format!("{} :: {name}", type_of(of)));
}

impl Spelling for FreeForm {
    fn habits(&self) -> Habits {
        Habits {
            is_compiled: true,
            ignores_case: true,
            may_overfill: true,
            first_index: 1,
            comment: "!.*",
            ..Habits::default()
        }
    }

    fn element(&self, array: &str, k: usize) -> String {
        format!("{array}({})", k + 1)
    }

    fn entry(&self, table: &str, [row, column]: [usize; 2], _: usize) -> String {
        format!("{table}({}, {})", row + 1, column + 1)
    }

    fn widened(&self, name: &str) -> String {
        format!("real({name}, 8)")
    }

    fn table(
        &self,
        of: &Argument,
        name: &str,
        shape: &[usize],
        values: &[String],
        to: &mut Prelude,
    ) {
        let [rows, columns] = shape else { return self.array(of, name, values, to) };
        declare(of, &format!("{name}({rows}, {columns})"), to);
        let list = format!("reshape([{}], [{rows}, {columns}])", values.join(", "));
        to.assign(
            name,
            if values.iter().all(|one| *one == values[0]) { &values[0] } else { &list },
        );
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

    fn scalar(&self, of: &Argument, name: &str, value: &str, to: &mut Prelude) {
        declare(of, name, to);
        to.assign(name, value);
    }

    fn array(&self, of: &Argument, name: &str, values: &[String], to: &mut Prelude) {
        declare(of, &format!("{name}({})", values.len()), to);
        let list = format!("[{}]", values.join(", "));
        to.assign(
            name,
            if values.iter().all(|one| *one == values[0]) { &values[0] } else { &list },
        );
    }

    fn record(&self, of: &Argument, name: &str, _: &[Member], to: &mut Prelude) -> Option<String> {
        declare(of, name, to);
        None
    }

    fn receive(&self, _: &[String], call: &str) -> String {
        format!("call {call}")
    }

    fn assigns_array(&self, routine: &Routine) -> bool {
        routine.module.is_some()
    }

    fn keep(&self, of: &Routine, name: &str, call: &str, pad: &str, to: &mut Prelude) -> String {
        let room = of.results[0].kind.array().map(|_| format!("{name}({OPEN_RESULT})"));
        declare(&of.results[0], room.as_deref().unwrap_or(name), to);
        let padded = format!("reshape({call}, [{OPEN_RESULT}], [real({pad}, kind({name}))])");
        match (room, &of.module) {
            (None, _) => format!("{name} = {call}"),
            (_, Some(_)) => format!("{name} = {padded}"),
            (_, None) => format!("{name} = {pad}; {name} = {call}"),
        }
    }

    fn zero_first(&self, call: &str, place: &str) -> String {
        let declarations = call.split_inclusive("; ").take_while(|one| one.contains(" :: "));
        let (declarations, rest) = call.split_at(declarations.map(str::len).sum());
        format!("{declarations}{place} = 0; {rest}")
    }
}
