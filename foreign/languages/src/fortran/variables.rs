//! The variables in common blocks and modules that are set before a Fortran routine is called.

use crate::binding::names::{is_dry_tolerance, is_gravity};
use crate::language::signature::{Array, Type, Variable};
use crate::toolchain::symbols::Symbols;
use crate::{Parameter, Settings};
use dambreak_process::host::variables::{Slot, Value};

/// The order of `common /cparam/` in Clawpack's own routines.
const USUAL: [&str; 3] = ["grav", "dry_tolerance", "sea_level"];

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
fn value(
    name: &str,
    kind: &Type,
    is_gravity: bool,
    settings: &Settings,
) -> Result<Option<Value>, String> {
    let given = settings.parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    let is_real = matches!(kind, Type::Real(_));
    Ok(match given.map(|(_, value)| value) {
        Some(&Parameter::Number(number))
            if number.fract() != 0.0 && matches!(kind.element(), Type::Integer(_)) =>
        {
            return Err(format!("the parameter `{name}` is an integer, and cannot be {number}"));
        }
        Some(&Parameter::Number(number)) => Some(Value::Number(number)),
        Some(&Parameter::Flag(flag)) => Some(Value::Number(flag.into())),
        Some(_) => return Err(format!("the parameter `{name}` must be a number, true or false")),
        None if is_real && is_gravity => Some(Value::Gravity),
        None if is_real && is_dry_tolerance(name) => settings.dry_tolerance.map(Value::Number),
        None => None,
    })
}

/// The variables that a library with no debug information is taken to have.
pub(crate) fn assumed(symbols: &Symbols, real_bytes: usize, settings: &Settings) -> Vec<Variable> {
    let variable = |name: &str, kind, address, block: Option<&str>| Variable {
        block: block.map(str::to_owned),
        ..Variable::new(name, kind, address)
    };
    let mut variables = Vec::new();
    if let Some(block) = symbols.get("cparam_") {
        let named = settings.cparam.as_ref().map(Vec::len);
        // Some formats give no sizes.
        let count = if block.size == 0 {
            named.unwrap_or(1)
        } else {
            (block.size / real_bytes).min(named.unwrap_or(USUAL.len()))
        };
        variables.extend((0..count).map(|k| {
            variable(
                USUAL.get(k).unwrap_or(&""),
                Type::Real(real_bytes),
                block.address + (k * real_bytes) as u64,
                Some("cparam"),
            )
        }));
    }
    for (name, symbol) in symbols.module_variables() {
        let bytes = if symbol.size == 0 { real_bytes } else { symbol.size };
        let is_flag = settings.parameters.iter().any(|(key, value)| {
            key.eq_ignore_ascii_case(name) && matches!(value, Parameter::Flag(_))
        });
        let kind = if is_flag { Type::Logical(bytes) } else { Type::Real(bytes) };
        variables
            .extend([4, 8].contains(&bytes).then(|| variable(name, kind, symbol.address, None)));
    }
    variables
}

/// `variables` with each block as `routine` declares it, or else as the first routine to have it does.
fn as_seen_by(routine: &str, variables: &[Variable]) -> Vec<Variable> {
    let is_chosen = |variable: &&Variable| {
        let mut sharing = variables.iter().filter(|other| other.block == variable.block);
        let chosen = sharing
            .clone()
            .find(|other| other.routine.as_deref() == Some(routine))
            .or(sharing.next());
        variable.block.is_none() || chosen.is_some_and(|chosen| chosen.routine == variable.routine)
    };
    variables.iter().filter(is_chosen).cloned().collect()
}

/// `variables`, with an array at the start of `cparam` as its elements, named as is usual there.
fn spread(mut variables: Vec<Variable>) -> Vec<Variable> {
    let first = variables.iter().position(|variable| variable.block.as_deref() == Some("cparam"));
    let is_needed = variables.iter().all(|variable| !holds_gravity(variable, &variables));
    if let Some(at) = first.filter(|_| is_needed)
        && let Type::Real(bytes) = *variables[at].kind.element()
        && let Some(len) = variables[at].kind.array().and_then(Array::len)
    {
        let array = variables[at].clone();
        let element = |k: usize| Variable {
            name: USUAL.get(k).map_or(String::new(), |name| (*name).to_owned()),
            kind: Type::Real(bytes),
            address: array.address + (k * bytes) as u64,
            is_initialised: true,
            is_zero: false,
            ..array.clone()
        };
        variables.splice(at..=at, (0..len).map(element));
    }
    variables
}

/// Gives the variables in `cparam` the names that the settings state.
fn rename(variables: &mut [Variable], names: &[String]) -> Result<(), String> {
    let mut block =
        variables.iter_mut().filter(|variable| variable.block.as_deref() == Some("cparam"));
    for name in names {
        block.next().ok_or_else(|| format!("`{name}` lies outside the library's common /cparam/: check `cparam` and `real_kind` in dambreak.toml"))?.name = name.to_lowercase();
    }
    block.for_each(|unnamed| unnamed.is_initialised = true);
    Ok(())
}

/// What to set for a Clawpack `routine`, which is given every gravity.
pub(crate) fn for_clawpack(
    routine: &str,
    variables: &[Variable],
    settings: &Settings,
) -> Result<Assigned, String> {
    let mut variables = spread(as_seen_by(routine, variables));
    if let Some(names) = &settings.cparam {
        rename(&mut variables, names)?;
    }
    let in_cparam = |variable: &Variable| variable.block.as_deref() == Some("cparam");
    let is_given =
        |name: &str| settings.parameters.keys().any(|key| key.eq_ignore_ascii_case(name));
    // By Clawpack's custom the block starts with gravity, whatever it is called.
    if variables.iter().all(|variable| !holds_gravity(variable, &variables))
        && let Some(first) = variables.iter_mut().find(|variable| in_cparam(variable))
        && !is_given(&first.name)
        && matches!(first.kind, Type::Real(_))
    {
        first.name = USUAL[0].to_owned();
    }
    let needs_value = |variable: &&Variable| {
        let name = variable.name.as_str();
        in_cparam(variable)
            && !variable.is_initialised
            && variable.kind.array().is_none()
            && !(is_given(name)
                || holds_gravity(variable, &variables)
                || is_dry_tolerance(name)
                || name == "sea_level")
    };
    if let Some(Variable { name, .. }) = variables.iter().find(needs_value) {
        return Err(format!(
            "common /cparam/ holds `{name}`: give its value under `parameters` in dambreak.toml"
        ));
    }
    require_known(&variables, &[], "its common blocks or modules", settings)?;
    assign(&variables, |variable| holds_gravity(variable, &variables), settings)
}

/// What to set for any other routine. A gravity that has a value keeps it, since other constants may
/// have been worked out from it.
pub(crate) fn for_plain(variables: &[Variable], settings: &Settings) -> Result<Assigned, String> {
    assign(variables, |variable| variable.is_zero && holds_gravity(variable, variables), settings)
}

/// Each parameter must name one of `variables` or of `arguments`.
pub(crate) fn require_known(
    variables: &[Variable],
    arguments: &[&str],
    places: &str,
    settings: &Settings,
) -> Result<(), String> {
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
        Some(unknown) => Err(format!("the parameter `{unknown}` is in none of {places}")),
        None => Ok(()),
    }
}

fn assign(
    variables: &[Variable],
    is_gravity: impl Fn(&Variable) -> bool,
    settings: &Settings,
) -> Result<Assigned, String> {
    let mut assigned = Assigned::default();
    for variable @ Variable { name, kind, address, module, is_zero, .. } in variables {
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
                return Err(format!("`{name}` has {bytes} bytes, and dambreak cannot set it"));
            }
            Some(value) => {
                let count = kind.array().and_then(Array::len).unwrap_or(1);
                assigned.slots.push(Slot { address: *address, bytes, count, integer, value });
            }
            None if *is_zero
                && !integer
                && module.as_deref().and_then(super::stand_in).is_none()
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
