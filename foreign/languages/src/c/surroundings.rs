//! Supplies what a file's own build would, and leaves out what cannot be had: headers, CUDA's words, other sources.

use super::compiler::{Dialect, is_device, is_header};
use super::outline::Outline;
use super::symbols::{Defined, defined};
use super::templates;
use crate::binding::names::is_gravity;
use crate::error::{Error, Result, refusal};
use crate::language::{Found, Loaded, quoted};
use crate::omitted::Omitted;
use crate::request::Request;
use crate::search::{Reach, Search};
use crate::settings::Settings;
use crate::toolchain::{Built, Purpose, Recipe, Symbols, is_system};
use crate::{cache, project};
use dambreak_process::host::HEADER;
use regex_lite::Regex;
use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

/// In C++, `math.h` and `stdlib.h` give `abs` its forms for reals, without which it would truncate.
const STANDARD: &str = "#include <assert.h>\n#include <float.h>\n#include <math.h>\n#include <stdbool.h>
#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#ifdef __cplusplus
#include <algorithm>\n#include <array>\n#include <iostream>\n#include <limits>\n#include <string>
#include <tuple>\n#include <vector>\n#endif\n";
/// C would otherwise make up a type for what an absent header declares, or truncate where that has its own `abs`.
const STRICT: [&str; 3] =
    ["-Werror=implicit-function-declaration", "-Werror=implicit-int", "-Werror=absolute-value"];
const DEVICE_HEADERS: [&str; 4] =
    ["cuda.h", "cuda_runtime.h", "cuda_runtime_api.h", "device_launch_parameters.h"];
/// How many folders up an `#include` may start.
const LEVELS: &str = "1/2/3/4/5/6";

/// A request, with all that has been added to it.
pub(super) struct Supplied {
    pub(super) dialect: &'static Dialect,
    pub(super) request: Request,
    /// What is compiled to describe its file: that file, or one that uses its templates.
    pub(super) first: PathBuf,
    search: Search,
    omitted: Omitted,
    /// The headers that have been answered, and the texts that come before every source.
    offered: Vec<PathBuf>,
    included: Vec<String>,
    notes: Vec<String>,
    /// Each symbol that has been sought, with the number of sources at that time.
    sought: BTreeSet<(String, usize)>,
    /// Why it must not be checked, however well it builds.
    refusal: Option<Error>,
}

/// Whether `file` is what `#include` may mean by `name`.
fn is_named(file: &Path, name: &Path, in_any_case: bool) -> bool {
    let lower = |path: &Path| match in_any_case {
        true => PathBuf::from(path.to_string_lossy().to_lowercase()),
        false => path.to_owned(),
    };
    let is_plain = |part: &Component| matches!(part, Component::Normal(_));
    lower(file).ends_with(PathBuf::from_iter(lower(name).components().filter(is_plain)))
}

/// The text of `file`, if it is C or C++. It does not yet count as an input.
fn code(file: &Path) -> String {
    let bytes = Dialect::of(file).and_then(|_| std::fs::read(file).ok());
    String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
}

impl Supplied {
    pub(super) fn new(dialect: &'static Dialect, request: &Request) -> Self {
        let (search, omitted) = (Search::new(request), Omitted::new(request, false));
        let (offered, included, notes, sought, refusal) = Default::default();
        Self {
            dialect,
            request: request.clone(),
            first: request.path.clone(),
            search,
            omitted,
            offered,
            included,
            notes,
            sought,
            refusal,
        }
    }

    /// `loaded`, with what was found and left out.
    pub(super) fn finish(self, loaded: Result<Loaded>) -> Result<Loaded> {
        self.refusal.clone().map_or(Ok(()), Err)?;
        let is_source = |path: &Path| {
            !is_header(path)
                && Dialect::of(path).is_some()
                && self.request.sources.iter().any(|one| one == path)
        };
        let mut found = Found::of(&self.search, is_source, self.omitted.note());
        found.notes.extend(self.notes.clone());
        Ok(loaded.map_err(|error| self.omitted.explain(error))?.having(found))
    }

    /// Has `text` come before every source. Returns whether that is new.
    fn include(&mut self, text: &str, note: &str) -> Result<bool> {
        let is_new = self.included.iter().all(|other| other != text);
        if is_new {
            let header = cache::store(text, "h")?.display().to_string();
            self.request.settings.flags.extend(["-include".to_owned(), header]);
            self.included.push(text.to_owned());
            self.notes.extend((!note.is_empty()).then(|| note.to_owned()));
        }
        Ok(is_new)
    }

    fn recipe(&self, compiler: &'static Dialect, request: Request) -> Recipe {
        let sources = [std::slice::from_ref(&self.first), &request.sources].concat();
        let provided = vec![("dambreak.h", HEADER)];
        Recipe { compiler, sources, provided, purpose: Purpose::Run, request }
    }

    /// Answers each header that is not found, and returns the user's files that are then read.
    fn supply_headers(&mut self) -> Result<Vec<PathBuf>> {
        loop {
            // A `.h` file may be in either language.
            let compiler = if is_header(&self.request.path) { &Dialect::Cpp } else { self.dialect };
            let whole = Request { copies: Default::default(), ..self.request.clone() };
            let (mut read, missing) = self.recipe(compiler, whole).headers()?;
            // Which others are included may depend on this one.
            let Some(name) = missing.into_iter().next().filter(|name| !self.offered.contains(name))
            else {
                read.retain(|file| file.is_absolute() && !is_system(file));
                return Ok(read);
            };
            let shown = name.display().to_string();
            let remedy = |file: &Path| {
                let folder = file.ancestors().nth(name.iter().count()).unwrap_or(file);
                format!(
                    "flags = [{}]",
                    quoted(&format!("-I{}", Path::new(".").join(folder).display()))
                )
            };
            // One that the build makes from a pattern must not be taken from another library.
            let is_pattern = |file: &&PathBuf| {
                ["in", "cmake"]
                    .iter()
                    .any(|end| is_named(file, &name.with_added_extension(end), false))
            };
            let pattern = self.search.files()?.iter().find(is_pattern).cloned();
            let is_made = |file: &Path| {
                pattern.as_ref().is_none_or(|one| {
                    one.parent() == file.parent() || file.iter().any(|part| part == "build")
                })
            };
            let mut find = |in_any_case| {
                self.search.only(
                    Reach::Project,
                    &shown,
                    |file| is_named(file, &name, in_any_case) && is_made(file),
                    remedy,
                )
            };
            let mut text = String::new();
            if DEVICE_HEADERS.contains(&&*shown) {
            } else if let Some(file) =
                find(false)?.map_or_else(|| find(true), |file| Ok(Some(file)))?
            {
                text = format!("#include \"{}\"\n", file.display());
            } else {
                self.omitted.lack(&shown);
                let text =
                    pattern.map(|path| project::text(&path)).transpose()?.unwrap_or_default();
                for one in Outline::of(
                    &text.replace("cmakedefine01", "define").replace("cmakedefine", "define"),
                )
                .definitions
                {
                    one.names.iter().for_each(|name| {
                        _ = self.omitted.lose(
                            name,
                            format!(
                                "`{name}` is in {shown}, which the project's build has not yet made"
                            ),
                        )
                    });
                }
            }
            // A folder of the user's would supply other names too, unasked.
            let folder = cache::store_as(&text, Path::new(LEVELS), &name)?.display().to_string();
            self.request.settings.flags.extend(["-idirafter".to_owned(), folder]);
            self.offered.push(name);
        }
    }

    /// The project's headers that come before its own in every file that includes it.
    fn always_before(&self) -> Result<Vec<String>> {
        let include =
            Regex::new(r#"(?m)^\s*#\s*include\s*"([^"]+)""#).expect("the pattern is valid");
        let before = |file: &PathBuf| {
            let all =
                Vec::from_iter(include.captures_iter(&code(file)).map(|found| found[1].to_owned()));
            let own =
                all.iter().position(|name| is_named(&self.request.path, name.as_ref(), false))?;
            Some(all[..own].to_vec())
        };
        let lists = self.search.files()?.iter().filter_map(before);
        Ok(lists
            .reduce(|common, list| common.into_iter().filter(|name| list.contains(name)).collect())
            .unwrap_or_default())
    }

    /// What the compiler has against it. A `.h` file may be in either language.
    fn errors(&mut self) -> Result<Option<String>> {
        self.omitted.apply(&mut self.request)?;
        let said = self.recipe(self.dialect, self.request.clone()).errors()?;
        if *self.dialect == Dialect::C
            && is_header(&self.request.path)
            && let Some(as_c) = &said
        {
            let as_cpp = self.recipe(&Dialect::Cpp, self.request.clone()).errors()?;
            if as_cpp.as_ref().map_or(0, |said| said.matches("error").count())
                < as_c.matches("error").count()
            {
                self.dialect = &Dialect::Cpp;
                return Ok(as_cpp);
            }
        }
        Ok(said)
    }

    /// Does all that it can to make the sources compile. Returns whether it did anything.
    pub(super) fn mend(&mut self) -> Result<bool> {
        let before = (self.request.settings.flags.len(), self.dialect, self.omitted.note());
        let (mut read, is_header) = (self.supply_headers()?, is_header(&self.request.path));
        let has_device_code = |file: &PathBuf| is_device(file) || code(file).contains("__device__");
        if read.iter().any(has_device_code) && (is_header || *self.dialect == Dialect::Cpp) {
            (self.dialect, self.omitted.is_foreign) = (&Dialect::Cpp, true);
            let note = "compiled for the host, where `__CUDACC__` and `__CUDA_ARCH__` are not defined and rounding may differ";
            self.include(include_str!("support/device.h"), note)?;
        }
        if self.omitted.absent().is_some() || (is_header && self.errors()?.is_some()) {
            self.include(STANDARD, "the usual standard headers were included before it")?;
        }
        if is_header && self.included.len() < 3 && self.errors()?.is_some() {
            for name in self.always_before()? {
                let note = format!(
                    "`{name}` was included before it, as it is wherever the project includes it"
                );
                self.include(&format!("#include \"{name}\"\n"), &note)?;
            }
            read = self.supply_headers()?;
        }
        if self.omitted.absent().is_some() && *self.dialect == Dialect::C {
            self.request.settings.flags.extend(STRICT.map(str::to_owned));
        }
        self.try_without_assertions()?;
        self.read(&read)?;
        while let Some(said) = self.errors()? {
            if !self.omitted.blame(&said, |_| true) {
                break;
            }
        }
        Ok(before != (self.request.settings.flags.len(), self.dialect, self.omitted.note()))
    }

    /// Code that is only ever built for release may have assertions that no longer compile.
    fn try_without_assertions(&mut self) -> Result<()> {
        let count = |said: Option<String>| said.map_or(0, |said| said.matches("error:").count());
        if code(&self.request.path).contains("assert") && self.omitted.absent().is_none() {
            let with = count(self.errors()?);
            self.request.settings.flags.push("-DNDEBUG".to_owned());
            if with > 0 && count(self.errors()?) < with {
                self.notes
                    .push("built with NDEBUG, since its assertions do not compile".to_owned());
            } else {
                self.request.settings.flags.pop();
            }
        }
        Ok(())
    }

    /// Has its file's templates made. Returns whether it has any that may be the flux.
    pub(super) fn use_templates(&mut self) -> Result<bool> {
        let (path, name) = (&self.request.path, self.request.routine.as_deref());
        let Some(text) = templates::using(&path.to_string_lossy(), &project::text(path)?, name)
        else {
            return Ok(false);
        };
        (self.first, self.dialect) = (cache::store(&text, "cpp")?, &Dialect::Cpp);
        if self.errors()?.is_some() {
            self.omitted.is_foreign = true;
            self.mend()?;
        }
        Ok(true)
    }

    /// Takes in `files`. With a header absent, a macro that nothing defines may be its own, and is not taken as unset.
    fn read(&mut self, files: &[PathBuf]) -> Result<()> {
        let (mut tested, mut stated) = (Vec::new(), Vec::new());
        for file in files {
            let outline = Outline::of(&project::text(file)?);
            let macros = outline.definitions.iter().filter(|one| one.spans.is_empty());
            stated.extend(macros.flat_map(|one| one.names.clone()));
            tested.extend(outline.tested);
            self.omitted.read(file, |text| (text.to_owned(), outline.definitions))?;
        }
        let flags = self
            .request
            .settings
            .flags
            .iter()
            .filter_map(|flag| flag.strip_prefix("-D").or(flag.strip_prefix("-U")));
        stated.extend(
            flags.filter_map(|flag| flag.split('=').next()).chain(["NDEBUG"]).map(str::to_owned),
        );
        tested.retain(|name| {
            !name.starts_with('_') && !stated.contains(name) && self.omitted.absent().is_some()
        });
        for name in tested {
            self.omitted.lose(&name, format!("an absent header may define `{name}`, which it tests: state that with \"-D{name}\" or \"-U{name}\""));
        }
        Ok(())
    }

    /// Adds the sources that define what `built` lacks. Returns whether there were any.
    pub(super) fn complete(&mut self, built: &Built) -> Result<bool> {
        let before = self.request.sources.len();
        let own = Vec::from_iter(
            self.request
                .sources
                .iter()
                .chain([&self.request.path])
                .filter_map(|file| file.canonicalize().ok()),
        );
        // A function beside it comes before the system's of the same name, as it would in its own build.
        let placed =
            Symbols::read(&built.library)?.placed.into_iter().filter(|name| !name.starts_with('_'));
        let unresolved = built.unresolved()?.into_iter().map(|symbol| (symbol, true));
        for (symbol, is_lacking) in unresolved.chain(placed.map(|symbol| (symbol, false))) {
            if !self.sought.insert((symbol.clone(), if is_lacking { before } else { 0 })) {
                continue;
            }
            let is_new = |file: &Path| {
                !is_header(file) && file.canonicalize().is_ok_and(|file| !own.contains(&file))
            };
            let holds = |file: &Path| defined(&code(file), &symbol).is_some() && is_new(file);
            if self.request.sources[before..].iter().any(|file| holds(file)) {
                continue;
            }
            let remedy = |file: &Path| format!("sources = [{}]", quoted(&file.to_string_lossy()));
            let found = match self.search.only(Reach::Folder, &symbol, holds, remedy) {
                Ok(None) if is_lacking => {
                    self.search.only(Reach::Project, &symbol, holds, remedy)?
                }
                Err(_) if !is_lacking => None,
                found => found?,
            };
            let Some(mut file) = found else { continue };
            let how = defined(&code(&file), &symbol);
            let Settings { call, setup, .. } = &self.request.settings;
            if how == Some(Defined::WithoutValue)
                && !call.iter().chain(setup).any(|text| text.contains(&symbol))
            {
                let (file, value) =
                    (self.request.shown_as(&file), if is_gravity(&symbol) { "$g" } else { "…" });
                self.refusal = Some(refusal!(
                    "it reads `{symbol}`, which has no value in {file}: give it one in its table in dambreak.toml, as in setup = \"{symbol} = {value}\""
                ));
            }
            if *self.dialect == Dialect::Cpp
                && project::extension(&file) == "c"
                && !symbol.contains('(')
            {
                file = cache::store(
                    &format!("extern \"C\" {{\n#include \"{}\"\n}}\n", file.display()),
                    "cpp",
                )?;
            }
            self.request.sources.push(file);
        }
        let is_changed = self.request.sources.len() > before;
        // The copies must take in the new files, and those may lack headers of their own.
        if is_changed && (!self.request.copies.is_empty() || self.errors()?.is_some()) {
            self.mend()?;
        }
        Ok(is_changed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_matches_whole_folders_in_any_case() {
        let names = ["consts.h", "../Inc/CONSTS.h", "./consts.h", "nc/consts.h", "onsts.h"];
        let matches =
            names.map(|name| is_named(Path::new("/p/inc/Consts.h"), Path::new(name), true));
        assert_eq!(matches, [true, true, true, false, false]);
    }
}
