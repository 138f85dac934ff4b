//! How a call is written in C and C++.

use super::compiler::Dialect;
use crate::language::{
    Argument, Habits, Member, Object, Passing, Prelude, Routine, Spelling, Storage, Type,
};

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
        let place = member.parse::<usize>();
        place.map_or(format!("{record}.{member}"), |k| format!("std::get<{k}>({record})"))
    }

    fn pass(&self, argument: &Argument, place: String, is_array: bool) -> String {
        if argument.passing == Passing::Pointer && !is_array { format!("&{place}") } else { place }
    }

    fn scalar(&self, of: &Argument, name: &str, value: &str, to: &mut Prelude) {
        to.declarations.push(format!("{} {name} = {value}", type_of(of)));
    }

    fn array(&self, of: &Argument, name: &str, values: &[String], to: &mut Prelude) {
        let (element, len, list) = (type_of(of), values.len(), values.join(", "));
        if of.kind.array().is_some_and(|array| array.storage == Storage::Container) {
            let class = of.spelling.trim_start_matches("struct ");
            to.declarations.push(format!("{class} {name}{{{list}}}"));
        } else if len > 3 && values.iter().all(|value| *value == values[0]) {
            to.declarations.push(format!("{element} {name}[{len}]"));
            to.assign(&format!("for (int k_ = 0; k_ < {len}; k_++) {name}[k_]"), &values[0]);
        } else {
            to.declarations.push(format!("{element} {name}[{len}] = {{{list}}}"));
        }
    }

    fn record(&self, of: &Argument, name: &str, _: &[Member], to: &mut Prelude) -> Option<String> {
        to.declarations.push(match self {
            Self::C => format!("{} {name} = {{0}}", of.spelling),
            Self::Cpp => format!("{} {name}{{}}", of.spelling.trim_start_matches("struct ")),
        });
        None
    }

    fn object(&self, _: &Routine, class: &str, _: bool) -> Object {
        format!("{class} object_{{}}").into()
    }

    fn keep(&self, of: &Routine, name: &str, call: &str, _: &str, _: &mut Prelude) -> String {
        let Argument { spelling, passing, .. } = &of.results[0];
        match self {
            Self::C if *passing == Passing::Pointer => format!("{spelling} const *{name} = {call}"),
            Self::C => format!("{spelling} {name} = {call}"),
            Self::Cpp => format!("auto {name} = {call}"),
        }
    }
}
