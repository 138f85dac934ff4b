//! The global variables that are set before a routine is called.

use super::names::{is_dry_tolerance, is_gravity};
use crate::error::{Result, refuse};
use crate::language::Subject;
use crate::language::signature::{Array, Type, Variable};
use crate::settings::{Parameter, Settings};
use dambreak_process::host::variables::{Slot, Value};

/// What is set, and the real variables that are left at zero.
#[derive(Default)]
pub(crate) struct Assigned {
    pub(crate) slots: Vec<Slot>,
    pub(crate) unset: Vec<String>,
}

/// Whether `variable` is to be given the gravity. A less usual name counts only for one that has no value,
/// where none has a usual name: it may well be something else.
pub(crate) fn holds_gravity(variable: &Variable, all: &[Variable]) -> bool {
    let is_usual = |variable: &Variable| {
        ["g", "grav", "gravity"].contains(&variable.name.to_lowercase().as_str())
    };
    is_usual(variable)
        || (variable.is_zero && is_gravity(&variable.name) && !all.iter().any(is_usual))
}

/// What the variable `name` should be set to, if anything is known of it.
fn value(name: &str, kind: &Type, is_gravity: bool, settings: &Settings) -> Result<Option<Value>> {
    let given = settings.parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    let is_real = matches!(kind, Type::Real(_));
    Ok(match given.map(|(_, value)| value) {
        Some(&Parameter::Number(number))
            if number.fract() != 0.0 && matches!(kind.element(), Type::Integer(_)) =>
        {
            return refuse!("the parameter `{name}` is an integer, and cannot be {number}");
        }
        Some(&Parameter::Number(number)) => Some(Value::Number(number)),
        Some(&Parameter::Flag(flag)) => Some(Value::Number(flag.into())),
        Some(_) => return refuse!("the parameter `{name}` must be a number, true or false"),
        None if is_real && is_gravity => Some(Value::Gravity),
        None if is_real && is_dry_tolerance(name) => settings.dry_tolerance.map(Value::Number),
        None => None,
    })
}

/// What to set for an ordinary routine. A gravity that has a value keeps it, since other constants may
/// have been worked out from it.
pub(crate) fn for_plain(variables: &[Variable], settings: &Settings) -> Result<Assigned> {
    assign(variables, |variable| variable.is_zero && holds_gravity(variable, variables), settings)
}

/// The same for glue that sets them itself: the name of each, and its value as an expression.
pub(crate) fn by_name(subject: &dyn Subject) -> Vec<(&str, String)> {
    let (all, settings) = (&subject.contents().variables, subject.settings());
    let value = |variable @ Variable { name, kind, is_zero, .. }: &Variable| match kind {
        Type::Array(_) => None,
        _ if let Some(given) = settings.parameters.get(name) => {
            Some(subject.spelling().constant(given, kind))
        }
        Type::Real(_) if *is_zero && holds_gravity(variable, all) => Some("$g".to_owned()),
        Type::Real(_) if is_dry_tolerance(name) => {
            settings.dry_tolerance.map(|depth| format!("{depth:?}"))
        }
        _ => None,
    };
    all.iter().filter_map(|variable| Some((variable.name.as_str(), value(variable)?))).collect()
}

/// Each parameter must name one of `variables` or of `arguments`.
pub(crate) fn require_known(
    variables: &[Variable],
    arguments: &[&str],
    places: &str,
    settings: &Settings,
) -> Result<()> {
    let names: Vec<&str> = variables
        .iter()
        .map(|variable| variable.name.as_str())
        .chain(arguments.iter().copied())
        .collect();
    match settings
        .parameters
        .keys()
        .find(|key| !names.iter().any(|name| key.eq_ignore_ascii_case(name)))
    {
        Some(unknown) => refuse!("the parameter `{unknown}` is in none of {places}"),
        None => Ok(()),
    }
}

pub(crate) fn assign(
    variables: &[Variable],
    is_gravity: impl Fn(&Variable) -> bool,
    settings: &Settings,
) -> Result<Assigned> {
    let mut assigned = Assigned::default();
    for variable @ Variable { name, kind, address, is_provided, is_zero, .. } in variables {
        let (Type::Real(bytes) | Type::Integer(bytes) | Type::Logical(bytes)) = *kind.element()
        else {
            continue;
        };
        let integer = !matches!(kind.element(), Type::Real(_));
        match value(name, kind, is_gravity(variable), settings)? {
            Some(_)
                if !(if integer {
                    [1, 2, 4, 8].contains(&bytes)
                } else {
                    [4, 8].contains(&bytes)
                }) =>
            {
                return refuse!("`{name}` has {bytes} bytes, and dambreak cannot set it");
            }
            Some(value) => {
                let count = kind.array().and_then(Array::len).unwrap_or(1);
                assigned.slots.push(Slot { address: *address, bytes, count, integer, value });
            }
            None if *is_zero
                && !integer
                && !is_provided
                && !is_dry_tolerance(name)
                && name != "sea_level" =>
            {
                assigned
                    .unset
                    .extend(Some(name.clone()).filter(|name| !assigned.unset.contains(name)));
            }
            None => {}
        }
    }
    Ok(assigned)
}
