//! How a call is written in Rust.

use super::types::{DEFAULT, passed};
use crate::language::{
    Argument, Habits, Member, Object, Prelude, Routine, Spelling, Type, literal,
};
use crate::settings::Parameter;

/// Makes the object for a method, given the name of its class and whether that is for a trial.
pub(super) type Maker = Box<dyn Fn(&Routine, &str, bool) -> Object>;

pub(super) struct Calls(pub(super) Maker);

pub(super) fn constant(value: &Parameter, kind: &Type) -> String {
    match (value, kind) {
        // Nothing in it may read as a placeholder, or as the end of a statement.
        (Parameter::Text(text), _) => {
            format!("{text:?}").replace('$', "\\x24").replace(';', "\\x3b")
        }
        (_, Type::Logical(_)) => (literal(value, kind) != "0").to_string(),
        (_, Type::Other | Type::Array(_)) => DEFAULT.to_owned(),
        _ => literal(value, kind),
    }
}

fn filled(array: &Argument, values: &[String]) -> String {
    array.spelling.replace("{}", &values.join(", "))
}

impl Spelling for Calls {
    fn habits(&self) -> Habits {
        Habits {
            is_compiled: true,
            passes_by_value: true,
            checks_indices: true,
            ..Habits::default()
        }
    }

    fn element_or(&self, array: &str, _: &Type, k: usize, filler: f64) -> String {
        format!("{array}.iter().nth({k}).copied().unwrap_or({filler:e})")
    }

    fn velocity(&self, h: &str, momentum: &str) -> String {
        format!("{momentum} / if {h} == 0.0 {{ 1.0 }} else {{ {h} }}")
    }

    fn constant(&self, value: &Parameter, kind: &Type) -> String {
        constant(value, kind)
    }

    fn anything(&self, argument: &Argument) -> String {
        passed(argument, &argument.spelling)
    }

    fn pass(&self, argument: &Argument, place: String, _: bool) -> String {
        passed(argument, &place)
    }

    fn scalar(&self, _: &Argument, name: &str, value: &str, to: &mut Prelude) {
        to.assign(&format!("let mut {name}"), value);
    }

    fn array(&self, of: &Argument, name: &str, values: &[String], to: &mut Prelude) {
        self.scalar(of, name, &filled(of, values), to);
    }

    fn record(
        &self,
        of: &Argument,
        name: &str,
        all: &[Member],
        to: &mut Prelude,
    ) -> Option<String> {
        let Type::Record(members) = &of.kind else { return None };
        let value = |(member, (name, values)): (&Argument, &Member)| {
            let value = match (&member.kind, &values[..]) {
                (Type::Other, [only]) if only == DEFAULT => passed(member, &member.spelling),
                (Type::Array(_), [only]) if only == DEFAULT => only.clone(),
                (Type::Array(_), _) => passed(member, &filled(member, values)),
                _ => values.concat(),
            };
            if of.spelling.is_empty() { value } else { format!("{name}: {value}") }
        };
        let list = Vec::from_iter(members.iter().zip(all).map(value)).join(", ");
        let record = if of.spelling.is_empty() {
            format!("({list})")
        } else {
            format!("{} {{ {list} }}", of.spelling)
        };
        self.scalar(of, name, &record, to);
        Some(name.to_owned())
    }

    fn object(&self, method: &Routine, class: &str, is_trial: bool) -> Object {
        self.0(method, class, is_trial)
    }

    fn keep(&self, of: &Routine, name: &str, call: &str, _: &str, _: &mut Prelude) -> String {
        format!("let {name} = {call}{}", of.results[0].spelling)
    }

    fn zero_first(&self, call: &str, place: &str) -> String {
        format!("{place} = 0.0; {call}")
    }
}
