//! The global variables that are set before a routine is called.

use super::names::{is_dry_tolerance, is_gravity};
use crate::error::{Result, refuse};
use crate::language::{Array, Subject, Type, Variable};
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
    let is_usual = |one: &Variable| ["g", "grav", "gravity"].contains(&&*one.name.to_lowercase());
    is_usual(variable)
        || (variable.is_zero && is_gravity(&variable.name) && !all.iter().any(is_usual))
}

/// Whether a global is given the gravity.
pub(super) fn sets_gravity(subject: &dyn Subject) -> bool {
    let all = &subject.contents().variables;
    all.iter().any(|one| {
        one.is_zero && holds_gravity(one, all) && subject.settings().parameter(&one.name).is_none()
    })
}

/// What the variable `name` should be set to, if anything is known of it.
fn value(name: &str, kind: &Type, is_gravity: bool, settings: &Settings) -> Result<Option<Value>> {
    let is_real = matches!(kind, Type::Real(_));
    let is_integer = matches!(kind.element(), Type::Integer(_));
    Ok(match settings.parameter(name) {
        Some(&Parameter::Number(number)) if is_integer && number.fract() != 0.0 => {
            return refuse!("the parameter `{name}` is an integer, and cannot be {number}");
        }
        Some(&Parameter::Number(number)) => Some(Value::Number(number)),
        Some(&Parameter::Integer(number)) => Some(Value::Number(number as f64)),
        Some(&Parameter::Flag(flag)) => Some(Value::Number(flag.into())),
        Some(_) => return refuse!("the parameter `{name}` must be a number, true or false"),
        None if is_real && is_gravity => Some(Value::Gravity),
        None if is_real && is_dry_tolerance(name) => settings.dry_tolerance.map(Value::Number),
        None => None,
    })
}

/// For glue that sets them itself: the name of each, and its value as an expression.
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

/// Each parameter must have one of `names`, which are those of the `places`.
pub(crate) fn require_known(names: &[&str], places: &str, settings: &Settings) -> Result<()> {
    let is_unknown = |key: &&String| !names.iter().any(|name| key.eq_ignore_ascii_case(name));
    let unknown = settings.parameters.keys().find(is_unknown);
    unknown.map_or(Ok(()), |key| refuse!("the parameter `{key}` is in none of {places}"))
}

/// What to set. With `keeps_gravity`, one that has a value keeps it: other constants may be worked out from it.
pub(crate) fn assign(
    all: &[Variable],
    keeps_gravity: bool,
    settings: &Settings,
) -> Result<Assigned> {
    let mut assigned = Assigned::default();
    for variable @ Variable { name, kind, address, is_provided, is_zero, .. } in all {
        let Some(bytes) = kind.bytes() else { continue };
        let integer = !matches!(kind.element(), Type::Real(_));
        let is_gravity = (*is_zero || !keeps_gravity) && holds_gravity(variable, all);
        let may_be_zero = integer || *is_provided || is_dry_tolerance(name) || name == "sea_level";
        if let Some(value) = value(name, kind, is_gravity, settings)? {
            if !([4, 8].contains(&bytes) || (integer && bytes <= 2)) {
                return refuse!("`{name}` has {bytes} bytes, and dambreak cannot set it");
            }
            let count = kind.array().and_then(Array::len).unwrap_or(1);
            assigned.slots.push(Slot { address: *address, bytes, count, integer, value });
        } else if *is_zero && !may_be_zero && !assigned.unset.contains(name) {
            assigned.unset.push(name.clone());
        }
    }
    Ok(assigned)
}
