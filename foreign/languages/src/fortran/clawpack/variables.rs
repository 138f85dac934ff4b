//! The variables in common blocks and modules that a Clawpack routine is given.

use crate::binding::names::is_dry_tolerance;
use crate::binding::variables::{Assigned, assign, holds_gravity, require_known};
use crate::error::{Result, refuse};
use crate::fortran::symbols::module_variables;
use crate::language::signature::{Array, Type, Variable};
use crate::settings::{Parameter, Settings};
use crate::toolchain::symbols::Symbols;

/// The order of `common /cparam/` in Clawpack's own routines.
const USUAL: [&str; 3] = ["grav", "dry_tolerance", "sea_level"];

/// The variables that a library with no debug information is taken to have.
pub(super) fn assumed(symbols: &Symbols, real_bytes: usize, settings: &Settings) -> Vec<Variable> {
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
    for (name, symbol) in module_variables(symbols) {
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
fn rename(variables: &mut [Variable], names: &[String]) -> Result<()> {
    let mut block =
        variables.iter_mut().filter(|variable| variable.block.as_deref() == Some("cparam"));
    for name in names {
        let Some(variable) = block.next() else {
            return refuse!(
                "`{name}` lies outside the library's common /cparam/: check `cparam` and `real_kind` in dambreak.toml"
            );
        };
        variable.name = name.to_lowercase();
    }
    block.for_each(|unnamed| unnamed.is_initialised = true);
    Ok(())
}

/// What to set for a Clawpack `routine`, which is given every gravity.
pub(super) fn for_clawpack(
    routine: &str,
    variables: &[Variable],
    settings: &Settings,
) -> Result<Assigned> {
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
        return refuse!(
            "common /cparam/ holds `{name}`: give its value under `parameters` in dambreak.toml"
        );
    }
    require_known(&variables, &[], "its common blocks or modules", settings)?;
    assign(&variables, |variable| holds_gravity(variable, &variables), settings)
}
