//! Builds Fortran sources, with whatever they lack from the files beside them, and with modules from further off.

use super::compiler::{Gfortran, is_source};
use super::scan::{Source, has_fixed_name, is_fixed_form};
use super::symbols::missing_procedures;
use crate::cache;
use crate::error::{Error, Result, refusal, refuse};
use crate::language::quoted;
use crate::request::Request;
use crate::search::Search;
use crate::toolchain::{Built, Purpose, Recipe, Symbols};
use std::collections::BTreeSet;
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
/// With a `search`, a module that the compiler misses is sought in the whole project, and added to `paths`.
pub(super) fn build(
    paths: &mut Vec<PathBuf>,
    mut search: Option<&mut Search>,
    purpose: Purpose,
    request: &Request,
) -> Result<Built> {
    let mut sources: Vec<Source> = Vec::new();
    let first = paths[0].clone();
    for path in &*paths {
        if sources.iter().all(|source| source.path != *path) {
            sources.push(Source::read(path)?);
        }
    }
    let (mut neighbours, mut provided, mut next) = (None, Vec::new(), 0);
    let mut find = |name: &str, names: Names| {
        defining(name, names, neighbours.get_or_insert_with(|| beside(&first)), &first)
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
        let ordered = in_order(&sources)
            .iter()
            .map(|path| as_compiled(path, &request))
            .collect::<Result<_>>()?;
        let built =
            Recipe { compiler: &Gfortran, sources: ordered, provided, purpose, request }.build();
        if let Err(Error::Compile { messages, .. }) = &built {
            let is_missed = |module: &mut String| {
                let name = format!("{module}.mod");
                messages
                    .split(|c: char| !c.is_alphanumeric() && !"_.".contains(c))
                    .any(|word| word == name)
            };
            let missed = BTreeSet::from_iter(absent.extract_if(.., is_missed));
            for module in &missed {
                if !is_defined(module, modules, &sources) {
                    let path = elsewhere(module, search.as_deref_mut())?;
                    sources.push(Source::read(&path)?);
                    paths.push(path);
                }
            }
            if !missed.is_empty() {
                continue;
            }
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

/// The one file of the project that holds `module`.
fn elsewhere(module: &str, search: Option<&mut Search>) -> Result<PathBuf> {
    let holds = |path: &Path| {
        // Scanning takes far longer than reading.
        let text = is_source(path).then(|| std::fs::read(path).ok()).flatten().unwrap_or_default();
        let text = String::from_utf8_lossy(&text).to_lowercase();
        text.lines().any(|line| line.contains("module") && line.contains(module))
            && Source::read(path).is_ok_and(|one| one.modules.iter().any(|name| name == module))
    };
    let remedy = |path: &Path| format!("sources = [{}]", quoted(&path.to_string_lossy()));
    search.map(|search| search.only(module, holds, remedy)).transpose()?.flatten().ok_or_else(|| {
        refusal!(
            "it uses the module `{module}`, which is neither installed nor in its project: in dambreak.toml, add its file under `sources`, or the folder of {module}.mod as in flags = [\"-Ipath/to/include\"]"
        )
    })
}

/// What is compiled for `path`. The compiler takes the form from the extension, or from a flag for all files.
fn as_compiled(path: &Path, request: &Request) -> Result<PathBuf> {
    let is_stated = request.settings.flags.iter().any(|flag| flag.ends_with("-form"));
    if has_fixed_name(path) && !is_stated && !is_fixed_form(path) {
        return cache::store(&format!("#include \"{}\"\n", path.display()), "F90");
    }
    Ok(path.to_owned())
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
