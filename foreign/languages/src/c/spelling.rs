//! How a call is written in C and C++.

use super::compiler::Dialect;
use crate::language::{
    Argument, Habits, Member, Object, Passing, Prelude, Routine, Spelling, Storage, Type,
    usual_call,
};

/// The type of `argument`, or of its elements.
fn type_of(argument: &Argument) -> &str {
    match argument.kind.element() {
        Type::Real(4) => "float",
        Type::Real(8) => "double",
        _ => &argument.spelling,
    }
}

fn class_of(argument: &Argument) -> &str {
    argument.spelling.trim_start_matches("struct ")
}

impl Spelling for Dialect {
    fn habits(&self) -> Habits {
        Habits {
            is_compiled: true,
            passes_by_value: true,
            points_to_arrays: true,
            comment: r"//.*|(?s:/\*.*?\*/)",
            ..Habits::default()
        }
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
        let (storage, class) = (of.kind.array().map(|array| array.storage), class_of(of));
        if storage == Some(Storage::Matrix) {
            to.declarations.push(format!("{class} {name}; {name}.resize({len}); {name} << {list}"));
        } else if storage == Some(Storage::Container) {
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
            Self::Cpp if of.needs_arguments => {
                format!("dambreak_made<{}> {name}0; auto &{name} = {name}0.value", class_of(of))
            }
            Self::Cpp => format!("{} {name}{{}}", class_of(of)),
        });
        None
    }

    fn object(&self, _: &Routine, class: &str, _: bool) -> Object {
        format!("{class} object_{{}}").into()
    }

    fn constructed(&self, class: &str, arguments: &[String]) -> String {
        match arguments {
            [] => format!("static {class} object_{{}}"),
            _ => format!("{class} object_({})", arguments.join(", ")),
        }
    }

    fn blank(&self, class: &str) -> String {
        format!("dambreak_made<{class}> made_; auto &object_ = made_.value")
    }

    /// An object that no constructor made cannot find a virtual method.
    fn call(&self, routine: &Routine, arguments: &[String]) -> String {
        match routine.object.as_ref().filter(|object| object.needs_arguments) {
            Some(_) => format!("object_.{}({})", routine.name, arguments.join(", ")),
            None => usual_call(routine, arguments),
        }
    }

    fn anything(&self, argument: &Argument) -> String {
        if *self == Self::Cpp && argument.passing != Passing::Pointer { "{}" } else { "0" }
            .to_owned()
    }

    fn function(&self, name: &str, arguments: &[&str]) -> String {
        format!("{}{name}({})", if name == "sqrt" { "" } else { "f" }, arguments.join(", "))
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
