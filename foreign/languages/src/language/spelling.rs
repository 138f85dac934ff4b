//! How each language spells the few things that a call needs.

use crate::Parameter;
use crate::language::signature::{Argument, Storage, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Fortran,
    C,
    Cpp,
    Python,
    Octave,
}

/// The type of `argument`, or of its elements.
pub(crate) fn fortran_type(argument: &Argument) -> String {
    match argument.kind.element() {
        Type::Real(bytes) => format!("real({bytes})"),
        Type::Integer(bytes) => format!("integer({bytes})"),
        Type::Logical(bytes) => format!("logical({bytes})"),
        _ => format!("type({})", argument.spelling),
    }
}

fn c_type(argument: &Argument) -> &str {
    match argument.kind.element() {
        Type::Real(4) => "float",
        Type::Real(8) => "double",
        _ => &argument.spelling,
    }
}

impl Dialect {
    pub(crate) fn is_compiled(self) -> bool {
        !matches!(self, Self::Python | Self::Octave)
    }

    /// Element `k`, counted from 0.
    pub(crate) fn element(self, array: &str, k: usize) -> String {
        match self {
            Self::Fortran | Self::Octave => format!("{array}({})", k + 1),
            Self::C | Self::Cpp | Self::Python => format!("{array}[{k}]"),
        }
    }

    /// Python's members come with their own brackets or dot.
    pub(crate) fn member(self, record: &str, member: &str) -> String {
        match self {
            Self::Fortran => format!("{record}%{member}"),
            Self::Cpp if member.parse::<usize>().is_ok() => format!("std::get<{member}>({record})"),
            Self::Python => format!("{record}{member}"),
            _ => format!("{record}.{member}"),
        }
    }

    pub(crate) fn transposed(self, array: &str) -> String {
        format!("{array}{}", if self == Self::Octave { ".'" } else { ".T" })
    }

    /// It is 0 on dry land, where there is no momentum.
    pub(super) fn velocity(self, h: &str, momentum: &str) -> String {
        match self {
            Self::Fortran => format!("{momentum} / merge({h}, 1.0_8, {h} > 0)"),
            _ => format!("{momentum} / ({h} + ({h} == 0))"),
        }
    }

    pub(crate) fn constant(self, value: &Parameter, kind: &Type) -> String {
        let number = match *value {
            Parameter::Number(number) => number,
            Parameter::Flag(flag) if self == Self::Python => {
                return if flag { "True" } else { "False" }.to_owned();
            }
            Parameter::Flag(flag) => flag.into(),
            Parameter::Text(ref text) =>
            // Nothing in it may read as a placeholder, or as the end of a statement.
            {
                return serde_json::Value::from(text.as_str())
                    .to_string()
                    .replace('$', "\\x24")
                    .replace(';', "\\x3b");
            }
        };
        match (self, kind) {
            (Self::Fortran, Type::Logical(bytes)) => format!(".{}._{bytes}", number != 0.0),
            (Self::Fortran, Type::Integer(4)) => format!("{number}"),
            (Self::Fortran, Type::Integer(bytes)) => format!("{number}_{bytes}"),
            (Self::Fortran, Type::Real(bytes)) => format!("{number:?}_{bytes}"),
            (_, Type::Integer(_) | Type::Logical(_)) => format!("{number}"),
            _ => format!("{number:?}"),
        }
    }

    /// A declaration and an assignment, either of which the language may do without.
    pub(crate) fn declare_scalar(
        self,
        argument: &Argument,
        name: &str,
        value: &str,
    ) -> (Option<String>, Option<String>) {
        match self {
            Self::Fortran => (
                Some(format!("{} :: {name}", fortran_type(argument))),
                Some(format!("{name} = {value}")),
            ),
            Self::C | Self::Cpp => (Some(format!("{} {name} = {value}", c_type(argument))), None),
            Self::Python | Self::Octave => (None, Some(format!("{name} = {value}"))),
        }
    }

    /// [`declare_scalar`](Self::declare_scalar), for an array.
    pub(crate) fn declare_array(
        self,
        argument: &Argument,
        name: &str,
        values: &[String],
    ) -> (Option<String>, Option<String>) {
        let (len, list) = (values.len(), values.join(", "));
        let is_uniform = values.iter().all(|value| *value == values[0]);
        match self {
            Self::Fortran => (
                Some(format!("{} :: {name}({len})", fortran_type(argument))),
                Some(if is_uniform {
                    format!("{name} = {}", values[0])
                } else {
                    format!("{name} = [{list}]")
                }),
            ),
            Self::Cpp
                if argument
                    .kind
                    .array()
                    .is_some_and(|array| array.storage == Storage::Container) =>
            {
                (
                    Some(format!(
                        "{} {name}{{{list}}}",
                        argument.spelling.trim_start_matches("struct ")
                    )),
                    None,
                )
            }
            Self::C | Self::Cpp if is_uniform && len > 3 => (
                Some(format!("{} {name}[{len}]", c_type(argument))),
                Some(format!("for (int k_ = 0; k_ < {len}; k_++) {name}[k_] = {}", values[0])),
            ),
            Self::C | Self::Cpp => {
                (Some(format!("{} {name}[{len}] = {{{list}}}", c_type(argument))), None)
            }
            Self::Python | Self::Octave => (None, Some(format!("{name} = [{list}]"))),
        }
    }

    pub(crate) fn declare_record(self, argument: &Argument, name: &str) -> String {
        match self {
            Self::Fortran => format!("{} :: {name}", fortran_type(argument)),
            Self::Cpp => format!("{} {name}{{}}", argument.spelling.trim_start_matches("struct ")),
            _ => format!("{} {name} = {{0}}", argument.spelling),
        }
    }

    /// The generated `call`, with `statement` as the first that the language allows.
    pub(crate) fn after_declarations(self, call: &str, statement: &str) -> String {
        let mut statements: Vec<&str> = call.split("; ").collect();
        let declarations = statements
            .iter()
            .take_while(|statement| self == Self::Fortran && statement.contains(" :: "))
            .count();
        statements.insert(declarations, statement);
        statements.join("; ")
    }
}
