//! Clawpack's Fortran routines: what to compile, and how to call the result.

mod scan;

#[cfg(fuzzing)]
pub use scan::scan_arbitrary_source;

use crate::compile::{self, Language};
use crate::host::clawpack::{Call, Slot, Value};
use crate::symbols::Symbols;
use crate::{Parameter, Settings};
use dambreak_core::{MAX_WAVES, Tracer};
use scan::{Routine, Source, Type};
use std::path::{Path, PathBuf};

/// Stand-ins for the modules that GeoClaw's solvers take their parameters from.
const STAND_INS: [(&str, &str); 3] = [
    ("geoclaw_module.f90", include_str!("../../support/geoclaw_module.f90")),
    ("amr_module.f90", include_str!("../../support/amr_module.f90")),
    ("storm_module.f90", include_str!("../../support/storm_module.f90")),
];
/// Small enough for the fixed work arrays of older routines.
const BATCH: usize = 256;
const GRAVITY: [&str; 3] = ["grav", "g", "gravity"];
const DRY_TOLERANCE: [&str; 3] = ["dry_tolerance", "drytol", "dry_tol"];

/// Compiles `path` with `extra` sources, and with any file beside it that defines what they lack.
pub(crate) fn build(
    path: &Path,
    extra: &[PathBuf],
    settings: &Settings,
) -> Result<(PathBuf, String, Routine), String> {
    let main = Source::read(path)?;
    let routine = main.routine()?;
    let mut sources = vec![main];
    for path in extra.iter().filter(|&extra| extra != path) {
        sources.push(Source::read(path)?);
    }
    let stand_in = |module: &str| {
        STAND_INS.into_iter().find(|(name, _)| name.strip_suffix(".f90") == Some(module))
    };
    let (mut neighbours, mut provided, mut next) = (None, Vec::new(), 0);
    while let Some(source) = sources.get(next) {
        for name in source.needs.clone() {
            if sources.iter().any(|source| source.defines.contains(&name)) {
                continue;
            }
            if let Some(file) = stand_in(&name) {
                provided.extend((!provided.contains(&file)).then_some(file));
            } else if let Some(found) =
                defining(&name, neighbours.get_or_insert_with(|| beside(path)), path)?
            {
                sources.push(found);
            }
        }
        next += 1;
    }

    // A module must be compiled before its users.
    let mut ordered = Vec::new();
    while !sources.is_empty() {
        let waits = |source: &Source| {
            sources.iter().any(|other| {
                other.path != source.path
                    && source.uses.iter().any(|name| other.defines.contains(name))
            })
        };
        let ready = sources.iter().position(|source| !waits(source)).unwrap_or(0);
        ordered.push(sources.remove(ready).path);
    }
    let (library, digest) = compile::library(Language::Fortran, &ordered, &provided, settings)?;
    Ok((library, digest, routine))
}

/// The Fortran files beside `path` that are not Riemann solvers or programs themselves.
fn beside(path: &Path) -> Vec<Source> {
    let entries =
        path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| entry.path())
        .filter(|path| Language::of(path) == Some(Language::Fortran))
        .collect();
    paths.sort();
    paths
        .iter()
        .filter_map(|path| Source::read(path).ok())
        .filter(|source| !source.stands_alone())
        .collect()
}

/// The one neighbour that defines `name`. Of several, one in the same form as `main` is preferred.
fn defining(name: &str, neighbours: &[Source], main: &Path) -> Result<Option<Source>, String> {
    let mut found: Vec<&Source> = neighbours
        .iter()
        .filter(|source| source.defines.iter().any(|defined| defined == name))
        .collect();
    if found.iter().any(|source| source.path.extension() == main.extension()) {
        found.retain(|source| source.path.extension() == main.extension());
    }
    match found[..] {
        [first, second, ..] => Err(format!(
            "`{name}` is defined in both {} and {}: name one under `sources` in dambreak.toml",
            first.path.display(),
            second.path.display()
        )),
        _ => Ok(found.first().map(|&source| source.clone())),
    }
}

/// What the variable `name` should be set to, if anything is known of it.
fn value(name: &str, settings: &Settings) -> Result<Option<Value>, String> {
    let given = settings.parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    Ok(match given.map(|(_, value)| value) {
        Some(&Parameter::Number(number)) => Some(Value::Number(number)),
        Some(&Parameter::Flag(flag)) => Some(Value::Flag(flag)),
        Some(_) => return Err(format!("the parameter `{name}` must be a number, true or false")),
        None if GRAVITY.contains(&name) => Some(Value::Gravity),
        None if DRY_TOLERANCE.contains(&name) => settings.dry_tolerance.map(Value::Number),
        None => None,
    })
}

/// The variables to set before each call, in common blocks and in modules.
fn slots(
    symbols: &Symbols,
    routine: Option<&Routine>,
    real: Type,
    settings: &Settings,
) -> Result<Vec<Slot>, String> {
    let mut blocks = routine.map(|routine| routine.commons.clone()).unwrap_or_default();
    let usual = || {
        ["grav", "dry_tolerance", "sea_level"]
            .into_iter()
            .take(symbols.size("cparam_").map_or(0, |size| (size / real.bytes).max(1)))
    };
    if settings.cparam.is_some() || !blocks.contains_key("cparam") {
        let names = settings.cparam.clone().unwrap_or_else(|| usual().map(str::to_owned).collect());
        let declared = blocks.remove("cparam").unwrap_or_default();
        let typed = names.iter().enumerate().map(|(k, name)| {
            (name.to_lowercase(), declared.get(k).map_or(real, |(_, kind)| *kind))
        });
        blocks.insert("cparam".to_owned(), typed.collect());
    }

    let (mut slots, mut names) = (Vec::new(), Vec::new());
    for (block, variables) in blocks.into_iter().filter(|(_, variables)| !variables.is_empty()) {
        let (symbol, mut offset) = (format!("{block}_"), 0_usize);
        let named_gravity = variables.iter().any(|(name, _)| GRAVITY.contains(&name.as_str()));
        for (position, (name, kind)) in variables.into_iter().enumerate() {
            offset = offset.next_multiple_of(kind.bytes);
            let is_cparam = block == "cparam";
            match value(&name, settings)?
                .or((is_cparam && position == 0 && !named_gravity).then_some(Value::Gravity))
            {
                Some(_)
                    if symbols
                        .size(&symbol)
                        .is_none_or(|size| size > 0 && offset + kind.bytes > size) =>
                {
                    return Err(format!(
                        "`{name}` lies outside the library's common /{block}/: check `cparam` and `real_kind` in dambreak.toml"
                    ));
                }
                Some(value) => slots.push(Slot {
                    symbol: symbol.clone(),
                    offset,
                    bytes: kind.bytes,
                    integer: kind.integer,
                    value,
                }),
                None if is_cparam
                    && name != "sea_level"
                    && !DRY_TOLERANCE.contains(&name.as_str())
                    && !routine.is_some_and(|routine| routine.has_block_data) =>
                {
                    return Err(format!(
                        "common /cparam/ holds `{name}`: give its value under `parameters` in dambreak.toml"
                    ));
                }
                None => {}
            }
            offset += kind.bytes;
            names.push(name);
        }
    }
    for (symbol, name, size) in symbols.module_variables() {
        let bytes = if size == 0 { real.bytes } else { size };
        if let Some(value) = value(name, settings)?.filter(|_| bytes == 4 || bytes == 8) {
            slots.push(Slot {
                symbol: symbol.to_owned(),
                offset: 0,
                bytes,
                integer: matches!(value, Value::Flag(_)),
                value,
            });
            names.push(name.to_owned());
        }
    }
    match settings.parameters.keys().find(|key| !names.contains(&key.to_lowercase())) {
        Some(unknown) => {
            Err(format!("the parameter `{unknown}` is in none of its common blocks or modules"))
        }
        None => Ok(slots),
    }
}

/// How to call the routine in `library`: once for `rp1`, and once in each direction for `rpn2`.
pub(crate) fn calls(
    library: &Path,
    symbols: &Symbols,
    routine: Option<&Routine>,
    settings: &Settings,
) -> Result<Vec<Call>, String> {
    let names = ["rp1", "rpn2"]
        .into_iter()
        .filter(|name| routine.is_none_or(|routine| routine.name == *name));
    let found = names.into_iter().find_map(|name| Some((name == "rpn2", symbols.procedure(name)?)));
    let (planar, symbol) =
        found.ok_or("the library has none of the symbols rp1_, rpn2_ and dambreak_solve")?;

    let promoted = settings
        .flags
        .iter()
        .any(|flag| ["-fdefault-real-8", "-freal-4-real-8", "-r8"].contains(&flag.as_str()));
    let real_bytes = settings
        .real_kind
        .or(routine.map(|routine| routine.real_bytes).filter(|_| !promoted))
        .unwrap_or(8);
    let widened = routine.filter(|_| promoted).map(Routine::promoted);
    let routine = widened.as_ref().or(routine);
    let with_tracer = planar || settings.tracer.is_some_and(|tracer| tracer != Tracer::None);
    let usual = if with_tracer { 3 } else { 2 };
    let equations =
        settings.equations.or(routine.and_then(|routine| routine.equations)).unwrap_or(usual);
    let waves =
        settings.waves.or(routine.and_then(|routine| routine.waves)).unwrap_or(equations.min(3));
    if !(usual..=16).contains(&equations)
        || !(1..=MAX_WAVES).contains(&waves)
        || ![4, 8].contains(&real_bytes)
    {
        return Err(format!(
            "it has {equations} equations, {waves} waves and reals of {real_bytes} bytes; dambreak takes {usual} to 16, 1 to {MAX_WAVES}, and 4 or 8"
        ));
    }
    let call = Call {
        library: library.to_owned(),
        symbol: symbol.to_owned(),
        direction: None,
        equations,
        waves,
        aux: settings.aux.unwrap_or(1).clamp(1, 64),
        bed: settings.bed.or(routine.map(|routine| routine.reads_aux)).unwrap_or(false),
        f_waves: settings.f_waves.or(routine.map(|routine| routine.f_waves)).unwrap_or(false),
        concentration: settings.tracer == Some(Tracer::Concentration),
        real_bytes,
        batch: settings.batch.unwrap_or(BATCH).clamp(1, 1 << 20),
        slots: slots(symbols, routine, Type { bytes: real_bytes, integer: false }, settings)?,
    };
    let directions = if planar { vec![Some(1), Some(2)] } else { vec![None] };
    Ok(directions.into_iter().map(|direction| Call { direction, ..call.clone() }).collect())
}
