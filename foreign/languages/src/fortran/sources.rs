//! Builds Fortran sources with what they lack from the project, and without what cannot be had.

use super::compiler::{Gfortran, form, with_directives_first};
use super::outline::{self, definitions};
use super::scan::{Source, has_fixed_name, headings, is_fixed_form, is_source};
use super::symbols::missing_procedures;
use crate::cache;
use crate::error::{Error, Result};
use crate::language::{Found, Loaded, quoted};
use crate::omitted::Omitted;
use crate::request::Request;
use crate::search::{Reach, Search};
use crate::toolchain::{Built, Purpose, Recipe, Symbols, is_built};
use regex_lite::Regex;
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Stand-ins for the modules that GeoClaw's solvers take their parameters from.
const STAND_INS: [(&str, &str); 3] = [
    ("geoclaw_module.f90", include_str!("support/geoclaw_module.f90")),
    ("amr_module.f90", include_str!("support/amr_module.f90")),
    ("storm_module.f90", include_str!("support/storm_module.f90")),
];

/// Picks one kind of the things that a file defines.
type Names = fn(&Source) -> &Vec<String>;
const MODULES: Names = |source| &source.modules;
const FILLED: Names = |source| &source.filled;
const EXTENDED: Names = |source| &source.extended;
const PROCEDURES: Names = |source| &source.procedures;

pub(super) fn stand_in(module: &str) -> Option<(&'static str, &'static str)> {
    STAND_INS.into_iter().find(|(name, _)| name.strip_suffix(".f90") == Some(module))
}

/// The [`headings`] of a file that was searched, and all that it defines once that is needed.
type Scanned = (String, OnceCell<Option<Source>>);

/// The files of a solver. What one build finds out serves the next.
pub(super) struct Sources {
    request: Request,
    files: Vec<Source>,
    /// How many of them have had their modules sought beside the first.
    settled: usize,
    search: Search,
    scanned: RefCell<BTreeMap<PathBuf, Scanned>>,
    omitted: Omitted,
}

impl Sources {
    pub(super) fn new(paths: &[PathBuf], request: &Request) -> Result<Self> {
        let mut files: Vec<Source> = Vec::new();
        for path in paths {
            if files.iter().all(|source| source.path != *path) {
                files.push(Source::read(path)?);
            }
        }
        let search = Search::new(&Request { path: paths[0].clone(), ..request.clone() });
        let omitted = Omitted::new(request, true);
        Ok(Self {
            request: request.clone(),
            files,
            settled: 0,
            search,
            scanned: RefCell::default(),
            omitted,
        })
    }

    /// `loaded`, with what was found and left out.
    pub(super) fn finish(self, loaded: Result<Loaded>) -> Result<Loaded> {
        let found = Found::of(&self.search, is_source, self.omitted.note());
        Ok(loaded.map_err(|error| self.omitted.explain(error))?.having(found))
    }

    /// Adds the one file within `reach` that defines `name`, unless one here does. Returns whether it did.
    fn add(&mut self, name: &str, names: Names, reach: Reach) -> Result<bool> {
        let defines = |source: &Source| names(source).iter().any(|own| own == name);
        if self.files.iter().any(defines) {
            return Ok(false);
        }
        let holds = |path: &Path, with_programs: bool| {
            let mut known = self.scanned.borrow_mut();
            let (text, source) =
                known.entry(path.to_owned()).or_insert_with(|| (headings(path), OnceCell::new()));
            // Scanning takes far longer than reading.
            let source =
                text.contains(name).then(|| source.get_or_init(|| Source::read(path).ok()));
            source.and_then(Option::as_ref).is_some_and(|one| {
                defines(one) && !one.is_solver && (with_programs || !one.is_program)
            })
        };
        let remedy = |path: &Path| format!("sources = [{}]", quoted(&path.to_string_lossy()));
        // A folder often has a helper in both forms, each for the solvers in its own.
        let is_alike = |path: &Path| {
            reach == Reach::Folder && path.extension() == self.files[0].path.extension()
        };
        let mut found =
            self.search.only(reach, name, |path| is_alike(path) && holds(path, false), remedy)?;
        for with_programs in [false, true] {
            if found.is_none() {
                found = self.search.only(reach, name, |path| holds(path, with_programs), remedy)?;
            }
        }
        self.files.extend(found.as_deref().map(Source::read).transpose()?);
        Ok(found.is_some())
    }

    fn recipe(&mut self, glue: Option<&Path>, purpose: Purpose) -> Result<Recipe> {
        // A module's source comes before a `.mod` that may be stale, unless it is linked ready built.
        let Request { sources, settings, .. } = &self.request;
        let is_linked = sources.iter().any(|path| is_built(path))
            || settings.flags.iter().any(|flag| flag.starts_with("-l") || is_built(flag.as_ref()));
        while let Some(source) = self.files.get(self.settled).cloned() {
            let is_own = |name: &&String| {
                stand_in(name).is_none()
                    && !["iso_", "ieee_", "omp_"].iter().any(|start| name.starts_with(start))
            };
            let modules = source.uses.iter().filter(is_own).map(|name| (name, MODULES));
            let blocks = source.blocks.iter().map(|name| (name, FILLED));
            for (name, names) in modules.chain(blocks) {
                // A tie further off is refused only if the compiler turns out to need it.
                if !self.add(name, names, Reach::Folder)?
                    && !is_linked
                    && source.uses.contains(name)
                {
                    _ = self.add(name, names, Reach::Project);
                }
            }
            for module in &source.modules {
                self.add(module, EXTENDED, Reach::Folder)?;
            }
            self.settled += 1;
        }
        let mut all = self.files.clone();
        all.extend(glue.map(Source::read).transpose()?);
        let is_wanted = |(file, _): &(&str, &str)| {
            let has = |names: Names| {
                all.iter().flat_map(names).any(|name| file.strip_suffix(".f90") == Some(name))
            };
            has(|source| &source.uses) && !has(MODULES)
        };
        let (provided, mut request) =
            (STAND_INS.into_iter().filter(is_wanted).collect(), self.request.clone());
        self.omitted.apply(&mut request)?;
        // The copies must still find what lies beside their files.
        let folders =
            request.copies.keys().map(|path| format!("-I{}", path.with_file_name("").display()));
        request.settings.flags.extend(BTreeSet::from_iter(folders));
        let sources =
            in_order(all).iter().map(|path| as_compiled(path, &request)).collect::<Result<_>>()?;
        Ok(Recipe { compiler: &Gfortran, sources, provided, purpose, request })
    }

    fn read_all(&mut self) -> Result<()> {
        let flags = &self.request.settings.flags;
        let mut paths = self.files.iter().map(|source| &source.path).filter(|path| is_source(path));
        paths.try_for_each(|path| {
            self.omitted.read(path, |text| {
                let text = with_directives_first(text, form(path, flags));
                let definitions = definitions(&text, form(path, flags));
                (text, definitions)
            })
        })
    }

    /// Supplies or leaves out what the compiler `said` is wrong. Returns whether that changed anything.
    fn mend(&mut self, said: &str) -> Result<bool> {
        let named = |pattern| {
            let all = Regex::new(pattern).expect("the patterns are fixed and valid");
            Vec::from_iter(all.captures_iter(said).map(|found| found[1].to_owned()))
        };
        let (modules, before) =
            (named(r"(\w+)\.mod\b"), self.files.len() + self.request.settings.flags.len());
        let mut absent = Vec::new();
        for module in modules.iter().filter(|name| stand_in(name).is_none()) {
            self.add(module, MODULES, Reach::Project)?;
            absent.extend(
                self.files
                    .iter()
                    .all(|one| !one.modules.contains(module))
                    .then(|| (module.clone(), outline::module(module))),
            );
        }
        let includes =
            [named(r"included file ['‘](.+?)['’]"), named(r"Error: (\S+): No such file")];
        for name in includes.concat() {
            let flag = |file: &Path| {
                let folder = file.ancestors().nth(Path::new(&name).iter().count()).unwrap_or(file);
                format!("-I{}", Path::new(".").join(folder).display())
            };
            let remedy = |file: &Path| format!("flags = [{}]", quoted(&flag(file)));
            match self.search.only(Reach::Project, &name, |file| file.ends_with(&name), remedy)? {
                Some(file) if self.request.settings.flags.contains(&flag(&file)) => {}
                Some(file) => self.request.settings.flags.push(flag(&file)),
                None => absent.push((name.clone(), outline::included(&name))),
            }
        }
        // The other errors may go once these are there.
        if self.files.len() + self.request.settings.flags.len() > before {
            return Ok(true);
        }
        let was_copied = self.omitted.is_copied();
        self.read_all()?;
        let mut is_changed = self.omitted.is_copied() != was_copied;
        for (shown, name) in absent {
            self.omitted.lack(&shown);
            is_changed |= self
                .omitted
                .lose(&name, format!("it uses the {}", name.replacen(' ', " `", 1) + "`"));
        }
        // A module that does not compile is missed by all that use it, and they are not to blame.
        Ok(is_changed || self.omitted.blame(said, |words| !words.contains(".mod")))
    }

    /// Adds the procedures that `built` lacks, or leaves out their callers. Returns whether that changed anything.
    fn complete(&mut self, built: &Built) -> Result<bool> {
        let mut is_changed = false;
        for name in missing_procedures(&Symbols::read(&built.library)?.undefined) {
            is_changed |= self.add(&name, PROCEDURES, Reach::Folder)?;
        }
        let missing =
            if is_changed { Vec::new() } else { missing_procedures(&built.unresolved()?) };
        if !missing.is_empty() && self.request.path == self.files[0].path {
            self.read_all()?;
            let reached = self.omitted.reached();
            for name in missing {
                is_changed |= (reached.contains(&name)
                    && self.add(&name, PROCEDURES, Reach::Project)?)
                    || self
                        .omitted
                        .lose(&name, format!("it calls `{name}`, which none of its files defines"));
            }
        }
        Ok(is_changed)
    }

    /// Builds them, with any `glue`.
    pub(super) fn build(&mut self, glue: Option<&Path>, purpose: Purpose) -> Result<Built> {
        loop {
            match self.recipe(glue, purpose)?.build() {
                Ok(built) if !self.complete(&built)? => return Ok(built),
                Ok(_) => {}
                Err(error @ Error::Compile { .. }) if glue.is_none() => {
                    let mut is_mended = false;
                    while let Some(said) = self.recipe(None, purpose)?.errors()? {
                        if !self.mend(&said)? {
                            return self.recipe(None, purpose)?.build();
                        }
                        is_mended = true;
                    }
                    is_mended.then_some(()).ok_or(error)?;
                }
                Err(error) => return Err(error),
            }
        }
    }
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
fn in_order(mut sources: Vec<Source>) -> Vec<PathBuf> {
    let mut ordered = Vec::new();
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
