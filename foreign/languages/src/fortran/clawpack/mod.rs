//! How to call a Clawpack `rp1`, `rpn2` or `rpt2`: from its declarations, then from how it behaves.

mod declared;
mod probe;
mod variables;

use super::spelling::FreeForm;
use super::symbols::procedure;
use crate::error::{Result, refusal, refuse};
use crate::language::{Loaded, Routine, Runnable, Type, Variable};
use crate::toolchain::{Built, DebugInfo, Symbols};
use dambreak_core::{MAX_WAVES, Tracer};
use dambreak_process::host::Job;
use dambreak_process::host::clawpack::Call;
use dambreak_process::host::variables::{Slot, Value, Variables};
use declared::{Declared, NAMES, declared, is_meant, is_planar, is_transverse};

pub(super) fn has_symbol(symbols: &Symbols) -> bool {
    NAMES.into_iter().any(|name| procedure(symbols, name).is_some())
}

/// Launches `routine`, or with none the `rp1` or `rpn2` of a stripped library: once for `rp1`, and once in
/// each direction for `rpn2`.
fn launches(
    built: &Built,
    symbols: &Symbols,
    info: &DebugInfo,
    routine: Option<&Routine>,
) -> Result<Vec<Runnable>> {
    let (request, settings) = (&built.request, &built.request.settings);
    let usual =
        || NAMES.into_iter().find_map(|name| Some((name != "rp1", procedure(symbols, name)?)));
    let (planar, symbol) = match routine {
        Some(routine @ Routine { name, symbol, .. }) => {
            let own = symbol.as_deref().filter(|symbol| symbols.get(symbol).is_some());
            let symbol = own.or(procedure(symbols, name));
            (is_planar(routine), symbol.ok_or_else(|| refusal!("its {name} is private"))?)
        }
        None => usual()
            .ok_or("the library has none of the symbols rp1_, rpn2_, rpt2_ and dambreak_solve")?,
    };
    // With no declarations, the usual kinds are taken.
    let unknown =
        Declared { integer_bytes: 4, real_bytes: 8, f_waves: true, ..Declared::default() };
    let declared = routine.map_or(Ok(unknown), declared)?;
    let real_bytes = settings.real_kind.unwrap_or(declared.real_bytes);
    let with_tracer = planar || settings.tracer.is_some_and(|tracer| tracer != Tracer::None);
    let usual = if with_tracer { 3 } else { 2 };
    let equations = settings.equations.or(declared.equations).unwrap_or(usual);
    let waves = settings.waves.or(declared.waves).unwrap_or(equations.min(3));
    if !(usual..=16).contains(&equations) || waves > MAX_WAVES || ![4, 8].contains(&real_bytes) {
        return refuse!(
            "it has {equations} equations, {waves} waves and reals of {real_bytes} bytes; dambreak takes {usual} to 16, 0 to {MAX_WAVES}, and 4 or 8"
        );
    }
    // Optimising at link time leaves a routine's arguments, and loses its variables.
    let assumed = variables::assumed(symbols, real_bytes, settings);
    let all =
        if info.variables.is_empty() || routine.is_none() { &assumed } else { &info.variables };
    let mut assigned = variables::for_clawpack(routine.map_or("", |one| &one.name), all, settings)?;
    // AMRClaw tells its routine which form of waves the run uses.
    let is_switch =
        |one: &&Variable| one.name == "use_fwaves" && one.module.as_deref() == Some("amr_module");
    let switch =
        info.variables.iter().find(is_switch).filter(|one| settings.parameter(&one.name).is_none());
    if let Some(&Variable { address, kind: Type::Logical(bytes), .. }) = switch {
        let value = Value::Number(settings.f_waves.unwrap_or(declared.f_waves).into());
        assigned.slots.push(Slot { address, bytes, count: 1, integer: true, value });
    }
    let anchor = symbols.get(symbol).map_or(0, |symbol| symbol.address);
    let mut call = Call {
        library: built.library.clone(),
        symbol: symbol.to_owned(),
        direction: planar.then_some(1),
        is_transverse: routine.map_or(symbol.contains("rpt2"), is_transverse),
        equations,
        waves: if waves == 0 { equations.min(3) } else { waves },
        has_waves: waves > 0,
        aux: settings.aux.or(declared.aux).unwrap_or(1).clamp(1, 64),
        other_aux: 0.0,
        bed: settings.bed.unwrap_or(false),
        f_waves: settings.f_waves.unwrap_or(false),
        concentration: settings.tracer == Some(Tracer::Concentration),
        integer_bytes: declared.integer_bytes,
        real_bytes,
        batch: settings.batch(),
        is_guarded: false,
        variables: Variables { anchor, slots: assigned.slots },
    };
    let (mut notes, mut summary) = (Vec::new(), "a Clawpack routine");
    if call.is_transverse {
        probe::settle_transverse(&mut call, &assigned.unset, request)?;
        summary = "a Clawpack transverse solver";
    } else {
        if routine.is_some() {
            notes = probe::settle(&mut call, &declared, request)?;
        }
        probe::require_usable(&call, &assigned.unset, request)?;
    }
    let directions = if planar { vec![Some(1), Some(2)] } else { vec![None] };
    let jobs =
        directions.into_iter().map(|direction| Job::Clawpack(Call { direction, ..call.clone() }));
    let mut all = built.runnables(jobs.collect(), summary)?;
    all.iter_mut().for_each(|one| one.notes.clone_from(&notes));
    // The extras of a transverse solver are its vectors, so each of its directions stands alone.
    all[0].launch.twin =
        all.get(1).filter(|_| !call.is_transverse).map(|y| y.launch.clone().into());
    Ok(all)
}

/// The routine for Clawpack in `built`. `None` if it is built from a source that has none, and so needs glue.
pub(super) fn load(built: &Built, symbols: &Symbols, info: &DebugInfo) -> Result<Option<Loaded>> {
    let request = &built.request;
    let (has_source, name) = (built.recipe.is_some(), request.routine.as_deref());
    let native = || info.routines.iter().filter(|routine| routine.is_native);
    let own =
        || native().filter(|one| !has_source || one.file.file_name() == request.path.file_name());
    let is_named = |routine: &&Routine| name.is_none_or(|name| routine.is_named(name, true));
    let is_wanted = |routine: &&Routine| is_meant(routine) && is_named(routine);
    // A transverse solver comes last, and Clawpack's own names first; then comes the file's order.
    let rank =
        |routine: &&Routine| (is_transverse(routine), !NAMES.contains(&routine.name.as_str()));
    let routine = own().filter(is_wanted).min_by_key(rank);
    if routine.is_none() && has_source && !(has_symbol(symbols) && name.is_none()) {
        return match own().filter(is_named).find(|routine| routine.name.starts_with("rpt")) {
            Some(Routine { name, .. }) => refuse!(
                "`{name}` does not have the 16 arguments of Clawpack 5's rpt2, the one transverse solver that dambreak checks"
            ),
            None => Ok(None),
        };
    }
    // With the least debug information, a routine has a name and nothing else.
    let routine = routine
        .or_else(|| native().find(is_wanted))
        .filter(|one| has_source || !one.arguments.is_empty());
    let mut directions = launches(built, symbols, info, routine)?;
    let note = crate::binding::unchecked(own(), |other| Some(other) == routine, &FreeForm);
    directions.iter_mut().for_each(|one| one.notes.extend(note.clone()));
    Ok(Some(Loaded { directions, glue: None }))
}
