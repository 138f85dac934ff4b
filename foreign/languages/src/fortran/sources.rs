//! Builds Fortran sources, with whatever they lack from the files beside them.

use super::compiler::{Gfortran, is_source};
use super::scan::Source;
use super::symbols::missing_procedures;
use crate::error::{Error, Result, refuse};
use crate::request::Request;
use crate::toolchain::{Built, Purpose, Recipe, Symbols};
use std::path::{Path, PathBuf};

/// Stand-ins for the modules that GeoClaw's solvers take their parameters from.
const STAND_INS: [(&str, &str); 3] = [
    ("geoclaw_module.f90", include_str!("support/geoclaw_module.f90")),
    ("amr_module.f90", include_str!("support/amr_module.f90")),
    ("storm_module.f90", include_str!("support/storm_module.f90")),
];

/// Picks the modules of a file, or its procedures.
type Names = fn(&Source) -> &Vec<String>;

pub(super) fn stand_in(module: &str) -> Option<(&'static str, &'static str)> {
    STAND_INS.into_iter().find(|(name, _)| name.strip_suffix(".f90") == Some(module))
}

/// Compiles `paths`, and any file beside the first that defines a module or procedure that they lack.
pub(super) fn build(paths: &[PathBuf], purpose: Purpose, request: &Request) -> Result<Built> {
    let mut sources: Vec<Source> = Vec::new();
    for path in paths {
        if sources.iter().all(|source| source.path != *path) {
            sources.push(Source::read(path)?);
        }
    }
    let (mut neighbours, mut provided, mut next) = (None, Vec::new(), 0);
    let mut find = |name: &str, names: Names| {
        defining(name, names, neighbours.get_or_insert_with(|| beside(&paths[0])), &paths[0])
    };
    let is_defined = |name: &String, names: Names, sources: &[Source]| {
        sources.iter().any(|source| names(source).contains(name))
    };
    let (modules, procedures): (Names, Names) =
        (|source| &source.modules, |source| &source.procedures);
    let mut absent = Vec::new();
    loop {
        while let Some(source) = sources.get(next) {
            for module in source.uses.clone() {
                if is_defined(&module, modules, &sources) {
                } else if let Some(file) = stand_in(&module) {
                    provided.extend((!provided.contains(&file)).then_some(file));
                } else if let Some(found) = find(&module, modules)? {
                    sources.push(found);
                } else {
                    absent.push(module);
                }
            }
            next += 1;
        }
        let (provided, request) = (provided.clone(), request.clone());
        let built =
            Recipe { compiler: &Gfortran, sources: in_order(&sources), provided, purpose, request }
                .build();
        if let Err(Error::Compile { messages, .. }) = &built
            && let Some(module) =
                absent.iter().find(|module| messages.contains(&format!("{module}.mod")))
        {
            return refuse!(
                "it uses the module `{module}`, which no file beside it holds: add that file under `sources` in dambreak.toml"
            );
        }
        let built = built?;
        for name in missing_procedures(&Symbols::read(&built.library)?) {
            if !is_defined(&name, procedures, &sources) {
                sources.extend(find(&name, procedures)?);
            }
        }
        if next == sources.len() {
            return Ok(built);
        }
    }
}

/// A module must be compiled before its users.
fn in_order(sources: &[Source]) -> Vec<PathBuf> {
    let (mut sources, mut ordered) = (sources.to_vec(), Vec::new());
    while !sources.is_empty() {
        let waits = |source: &Source| {
            sources.iter().any(|other| {
                other.path != source.path
                    && source.uses.iter().any(|name| other.modules.contains(name))
            })
        };
        let ready = sources.iter().position(|source| !waits(source)).unwrap_or(0);
        ordered.push(sources.remove(ready).path);
    }
    ordered
}

/// The Fortran files beside `path` that are not Riemann solvers or programs themselves.
fn beside(path: &Path) -> Vec<Source> {
    let entries =
        path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> =
        entries.map(|entry| entry.path()).filter(|path| is_source(path)).collect();
    paths.sort();
    paths
        .iter()
        .filter_map(|path| Source::read(path).ok())
        .filter(|source| !source.stands_alone)
        .collect()
}

/// The one neighbour that defines `name`. Of several, one in the same form as `main` is preferred.
fn defining(
    name: &str,
    names: Names,
    neighbours: &[Source],
    main: &Path,
) -> Result<Option<Source>> {
    let mut found: Vec<&Source> = neighbours
        .iter()
        .filter(|source| names(source).iter().any(|defined| defined == name))
        .collect();
    if found.iter().any(|source| source.path.extension() == main.extension()) {
        found.retain(|source| source.path.extension() == main.extension());
    }
    match found[..] {
        [first, second, ..] => refuse!(
            "`{name}` is defined in both {} and {}: name one under `sources` in dambreak.toml",
            first.path.display(),
            second.path.display()
        ),
        _ => Ok(found.first().map(|&source| source.clone())),
    }
}
