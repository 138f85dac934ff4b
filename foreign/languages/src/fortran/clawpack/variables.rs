//! The variables in common blocks and modules that a Clawpack routine is given.

use crate::binding::names::is_dry_tolerance;
use crate::binding::variables::{Assigned, assign, holds_gravity, require_known};
use crate::error::{Result, refusal, refuse};
use crate::fortran::symbols::module_variables;
use crate::language::{Array, Type, Variable};
use crate::settings::{Parameter, Settings};
use crate::toolchain::{Symbol, Symbols};

/// The order of `common /cparam/` in Clawpack's own routines.
const USUAL: [&str; 3] = ["grav", "dry_tolerance", "sea_level"];

/// The variables that a library with no debug information is taken to have.
pub(super) fn assumed(symbols: &Symbols, real_bytes: usize, settings: &Settings) -> Vec<Variable> {
    let mut variables = Vec::new();
    if let Some(Symbol { address, size, .. }) = symbols.get("cparam_") {
        let named = settings.cparam.as_ref().map(Vec::len);
        let held = (size / real_bytes).min(named.unwrap_or(USUAL.len()));
        // Some formats give no sizes.
        let count = if size == 0 { named.unwrap_or(1) } else { held };
        variables.extend(elements(address, real_bytes, count));
    }
    for (name, symbol) in module_variables(symbols) {
        let bytes = if symbol.size == 0 { real_bytes } else { symbol.size };
        let is_flag = matches!(settings.parameter(name), Some(Parameter::Flag(_)));
        let kind = if is_flag { Type::Logical(bytes) } else { Type::Real(bytes) };
        variables
            .extend([4, 8].contains(&bytes).then(|| Variable::new(name, kind, symbol.address)));
    }
    variables
}

/// `count` reals at the start of `cparam`, named as is usual there.
fn elements(start: u64, bytes: usize, count: usize) -> impl Iterator<Item = Variable> {
    (0..count).map(move |k| Variable {
        block: Some("cparam".to_owned()),
        ..Variable::new(USUAL.get(k).unwrap_or(&""), Type::Real(bytes), start + (k * bytes) as u64)
    })
}

fn in_cparam(variable: &Variable) -> bool {
    variable.block.as_deref() == Some("cparam")
}

/// `variables` with each block as `routine` declares it, or else as the first routine to have it does.
fn as_seen_by(routine: &str, variables: &[Variable]) -> Vec<Variable> {
    let is_chosen = |variable: &&Variable| {
        let mut sharing = variables.iter().filter(|other| other.block == variable.block);
        let own = sharing.clone().find(|other| other.routine.as_deref() == Some(routine));
        let chosen = own.or(sharing.next());
        variable.block.is_none() || chosen.is_some_and(|chosen| chosen.routine == variable.routine)
    };
    variables.iter().filter(is_chosen).cloned().collect()
}

/// What to set for a Clawpack `routine`, which is given every gravity.
pub(super) fn for_clawpack(
    routine: &str,
    all: &[Variable],
    settings: &Settings,
) -> Result<Assigned> {
    let mut all = as_seen_by(routine, all);
    let has_gravity = |all: &[Variable]| all.iter().any(|variable| holds_gravity(variable, all));
    // An array at the start of the block stands for the usual variables.
    if let Some(at) = all.iter().position(in_cparam).filter(|_| !has_gravity(&all))
        && let Type::Real(bytes) = *all[at].kind.element()
        && let Some(len) = all[at].kind.array().and_then(Array::len)
    {
        all.splice(at..=at, elements(all[at].address, bytes, len));
    }
    if let Some(names) = &settings.cparam {
        let mut block = all.iter_mut().filter(|variable| in_cparam(variable));
        for name in names {
            let outside = || {
                refusal!(
                    "`{name}` lies outside the library's common /cparam/: check `cparam` and `real_kind` in dambreak.toml"
                )
            };
            block.next().ok_or_else(outside)?.name = name.to_lowercase();
        }
        block.for_each(|unnamed| unnamed.is_initialised = true);
    }
    // By Clawpack's custom the block starts with gravity, whatever it is called.
    if let Some(at) = all.iter().position(in_cparam).filter(|_| !has_gravity(&all))
        && settings.parameter(&all[at].name).is_none()
        && matches!(all[at].kind, Type::Real(_))
    {
        all[at].name = USUAL[0].to_owned();
    }
    for variable @ Variable { name, kind, .. } in all.iter().filter(|one| in_cparam(one)) {
        let is_usual =
            holds_gravity(variable, &all) || is_dry_tolerance(name) || name == "sea_level";
        let has_value = variable.is_initialised || settings.parameter(name).is_some();
        if !(is_usual || has_value || kind.array().is_some()) {
            return refuse!(
                "common /cparam/ holds `{name}`: give its value under `parameters` in dambreak.toml"
            );
        }
    }
    let names: Vec<&str> = all.iter().map(|variable| variable.name.as_str()).collect();
    require_known(&names, "its common blocks or modules", settings)?;
    assign(&all, false, settings)
}
