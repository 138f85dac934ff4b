//! Leaves out of a build what does not compile, with all that mentions it, unless that takes the routine too.
//!
//! A name goes with every definition that has it. So no call can pass to another overload, or to a library.

use crate::binding::Reasons;
use crate::error::{Error, Result, refuse};
use crate::language::Routine;
use crate::project;
use crate::request::Request;
use crate::search::few;
use crate::syntax::{Definition, reached, without};
use regex_lite::Regex;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

#[derive(Clone)]
struct File {
    text: String,
    definitions: Vec<Definition>,
    /// For each definition that is left out, why.
    causes: Vec<Option<Cause>>,
}

#[derive(Clone)]
struct Cause {
    /// A sentence on what was first found wanting.
    root: String,
    /// The name by which it came to this definition, if it is not its own.
    through: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Omitted {
    request: Request,
    ignores_case: bool,
    /// By their real paths.
    files: BTreeMap<PathBuf, File>,
    /// Each name that is gone, and the first cause of that.
    gone: BTreeMap<String, String>,
    /// The headers, modules and procedures that are nowhere to be found.
    absent: BTreeSet<String>,
    is_rewritten: bool,
    /// Whether it is not the compiler that the file was written for, which excuses errors as an absent library does.
    pub(crate) is_foreign: bool,
}

/// The place and the words of each error that a compiler `said`. One in a library is laid to the line that led there.
fn errors(said: &str) -> Vec<(PathBuf, u32, String)> {
    let place = Regex::new(r"^(\S.*?):(\d+):(?:[\d-]+:)? *(.*)").expect("the pattern is valid");
    let (mut all, mut waiting) = (Vec::new(), Vec::new());
    for line in said.lines() {
        let found = place.captures(line);
        let words =
            found.as_ref().map_or(line, |found| found.get(3).map_or("", |rest| rest.as_str()));
        let at = found.and_then(|found| Some((PathBuf::from(&found[1]), found[2].parse().ok()?)));
        let start = |word: &str| words.to_lowercase().starts_with(word);
        if start("error") || start("fatal error") {
            let words = words.split_once(": ").map_or(words, |(_, rest)| rest);
            all.extend(
                waiting.drain(..).chain(at).map(|(file, line)| (file, line, words.to_owned())),
            );
        } else if start("note: in instantiation") {
            all.extend(
                at.zip(all.last().map(|last: &(_, _, String)| last.2.clone()))
                    .map(|((file, line), words)| (file, line, words)),
            );
        } else if start("warning") {
            waiting.clear();
        } else if words.is_empty() || start("required from") {
            waiting.extend(at);
        }
    }
    all
}

impl Omitted {
    pub(crate) fn new(request: &Request, ignores_case: bool) -> Self {
        let (files, gone, absent) = Default::default();
        Self {
            request: request.clone(),
            ignores_case,
            files,
            gone,
            absent,
            is_rewritten: false,
            is_foreign: false,
        }
    }

    /// Takes in the file at `path`, if it is new. `split` gives the text to compile, and its definitions.
    pub(crate) fn read(
        &mut self,
        path: &Path,
        split: impl FnOnce(&str) -> (String, Vec<Definition>),
    ) -> Result<()> {
        let real = path.canonicalize().map_err(Error::file("read", path))?;
        if let Entry::Vacant(place) = self.files.entry(real) {
            let own = project::text(path)?;
            let (text, definitions) = split(&own);
            self.is_rewritten |= text != own;
            place.insert(File { text, causes: vec![None; definitions.len()], definitions });
            self.spread();
        }
        Ok(())
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.files.values().flat_map(|file| &file.definitions)
    }

    fn count(&self) -> usize {
        self.files.values().flat_map(|file| &file.causes).flatten().count()
    }

    /// Whether the user's own files will not do.
    pub(crate) fn is_copied(&self) -> bool {
        self.is_rewritten || self.count() > 0
    }

    /// Leaves out all that mentions a name that is gone.
    fn spread(&mut self) {
        let mut known = None;
        while known != Some(self.gone.len()) {
            known = Some(self.gone.len());
            for file in self.files.values_mut() {
                for (one, cause) in file.definitions.iter().zip(&mut file.causes) {
                    let lost =
                        || one.mentions.iter().find_map(|name| self.gone.get_key_value(name));
                    if let Some((name, root)) = cause.is_none().then(lost).flatten() {
                        *cause = Some(Cause { root: root.clone(), through: Some(name.clone()) });
                    }
                    for (name, cause) in one.names.iter().zip(cause.iter().cycle()) {
                        self.gone.entry(name.clone()).or_insert_with(|| cause.root.clone());
                    }
                }
            }
        }
    }

    /// Notes that what is called `shown` is nowhere to be found.
    pub(crate) fn lack(&mut self, shown: &str) {
        self.absent.insert(shown.to_owned());
    }

    pub(crate) fn absent(&self) -> Option<String> {
        (!self.absent.is_empty())
            .then(|| few(self.absent.iter().map(|name| format!("`{name}`")).collect()))
    }

    /// Leaves out all that mentions `name`. Returns whether anything did.
    pub(crate) fn lose(&mut self, name: &str, why: String) -> bool {
        let before = self.count();
        self.gone.entry(name.to_owned()).or_insert(why);
        self.spread();
        self.count() > before
    }

    fn own(&self) -> Option<(&PathBuf, &File)> {
        self.files.get_key_value(&self.request.path.canonicalize().ok()?)
    }

    /// Leaves out what a compiler `said` is wrong, where its message `counts`. Returns whether there was any such thing.
    pub(crate) fn blame(&mut self, said: &str, counts: fn(&str) -> bool) -> bool {
        let (before, own) = (self.count(), self.own().map(|own| own.0.clone()));
        let is_named = self.request.routine.is_some() || self.request.settings.call.is_some();
        let is_excused = is_named || self.is_foreign || !self.absent.is_empty();
        for (path, line, words) in errors(said).into_iter().filter(|error| counts(&error.2)) {
            let real = path.canonicalize().unwrap_or_default();
            let Some(file) = self.files.get_mut(&real) else { continue };
            // Otherwise a slip in the flux could leave another routine to be checked in its place.
            if !is_excused && Some(&real) == own.as_ref() {
                return false;
            }
            let there =
                Vec::from_iter(file.definitions.iter().filter(|one| one.lines.contains(&line)));
            let root = format!("{}:{line} does not compile: {words}", self.request.shown_as(&real));
            for (one, cause) in file.definitions.iter().zip(&mut file.causes) {
                if one.lines.contains(&line) && !there.iter().any(|inner| one.holds(inner)) {
                    cause.get_or_insert(Cause { root: root.clone(), through: None });
                }
            }
            self.spread();
        }
        self.count() > before
    }

    /// Whether the user may mean `definition`, which is in their own file or not. With no name, `is_likely` tells.
    fn is_meant(
        &self,
        definition: &Definition,
        is_own: bool,
        is_likely: fn(&Routine) -> bool,
    ) -> bool {
        let Request { routine: name, settings, .. } = &self.request;
        let (Some(heading), ignores_case) = (&definition.heading, self.ignores_case) else {
            return false;
        };
        let routine = Routine::undeclared(heading);
        match (&settings.call, name) {
            (Some(call), _) => {
                let text = format!("{call} {}", settings.setup.as_deref().unwrap_or_default());
                let mut words = text.split(|c: char| !(c.is_alphanumeric() || "_$".contains(c)));
                words.any(|word| !word.is_empty() && routine.is_named(word, ignores_case))
            }
            (_, Some(name)) => {
                routine.is_named(name.rsplit("::").next().unwrap_or(name), ignores_case)
            }
            _ => is_own && is_likely(&routine),
        }
    }

    /// Each definition that the user may mean, and why it is left out, if it is.
    fn meant(&self, is_likely: fn(&Routine) -> bool) -> Vec<(&Definition, &Option<Cause>)> {
        let own = self.own().map(|own| own.0);
        let all = self.files.iter().flat_map(|(path, file)| {
            file.definitions.iter().zip(&file.causes).map(move |one| (one, Some(path) == own))
        });
        all.filter(|&((one, _), is_own)| self.is_meant(one, is_own, is_likely))
            .map(|one| one.0)
            .collect()
    }

    /// The names that the routine may reach.
    pub(crate) fn reached(&self) -> BTreeSet<String> {
        let likely = Some(self.meant(Reasons::is_like_flux)).filter(|all| !all.is_empty());
        let meant = likely.unwrap_or_else(|| self.meant(|routine| routine.arguments.len() > 1));
        let roots = Vec::from_iter(meant.iter().map(|one| one.0));
        reached(&roots, &Vec::from_iter(self.definitions()))
            .into_iter()
            .map(str::to_owned)
            .collect()
    }

    /// Turns `request` to copies that lack what is left out, unless the routine would be among that.
    pub(crate) fn apply(&self, request: &mut Request) -> Result<()> {
        let meant = self.meant(Reasons::is_like_flux);
        let lost = meant.iter().filter_map(|(one, cause)| one.heading.as_ref().zip(cause.as_ref()));
        if let Some((heading, Cause { root, through })) =
            lost.min_by_key(|one| one.1.through.is_some())
        {
            let through = through.as_deref().filter(|name| !name.contains(' '));
            let through =
                through.map(|name| format!(", which uses `{}`,", name.trim_start_matches('.')));
            let absent =
                self.absent().map(|all| format!("\nNeither installed nor in its project: {all}."));
            let stays =
                meant.iter().filter(|one| one.1.is_none() && self.request.routine.is_none());
            let other = stays.filter_map(|one| one.0.heading.as_ref()).next().map(|other| {
                format!("\nOr name another routine, as in {}:{}", self.request.shown, other.name)
            });
            return refuse!(
                "`{}`{} cannot be built, since {root}{}\n{SUPPLY}{}",
                heading.name,
                through.unwrap_or_default(),
                absent.unwrap_or_default(),
                other.unwrap_or_default()
            );
        }
        let copy = |(path, file): (&PathBuf, &File)| {
            (path.clone(), without(&file.text, &file.definitions, |k| file.causes[k].is_some()))
        };
        if self.is_copied() {
            request.copies = self.files.iter().map(copy).collect::<BTreeMap<_, _>>().into();
        }
        Ok(())
    }

    /// `error`, with what the user can do if it may come of a build that lacks something.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match (error, self.note()) {
            (Error::Compile { compiler, messages }, _) => {
                Error::Compile { compiler, messages: format!("{messages}\n{SUPPLY}") }
            }
            (Error::Unbound { message, has_flux: false }, Some(note)) => {
                let (first, rest) = message
                    .split_once("\nTo say")
                    .map_or((&*message, String::new()), |(first, rest)| {
                        (first, format!("\nTo say{rest}"))
                    });
                let note = note.replacen(", as the routine never reaches it", " of the build", 1);
                Error::Unbound {
                    message: format!(
                        "{first}\n({note}; flags = [\"-Ilib/include\"] gives a library){rest}"
                    ),
                    has_flux: false,
                }
            }
            (other, _) => other,
        }
    }

    /// What the verdict says of it.
    pub(crate) fn note(&self) -> Option<String> {
        let own = self.own().map(|own| own.1);
        let files = own.into_iter().chain(self.files.values());
        let gone = files.flat_map(|file| file.definitions.iter().zip(&file.causes));
        let mut names: Vec<String> = Vec::new();
        for (one, _) in gone.filter(|(one, cause)| cause.is_some() && !one.spans.is_empty()) {
            let name = one.names.first().map(|name| name.trim_start_matches('.').to_owned());
            names.extend(name.filter(|name| !names.contains(name) && !name.contains(' ')));
        }
        let all = Vec::from_iter(
            self.absent().into_iter().chain((!names.is_empty()).then(|| few(names))),
        );
        let why = if self.absent.is_empty() { "" } else { "for want of " };
        (!all.is_empty())
            .then(|| format!("left out, as the routine never reaches it: {why}{}", all.join("; ")))
    }
}

/// What the user can do about a file that does not compile.
const SUPPLY: &str = "In its table in dambreak.toml, `flags` gives folders, libraries and macros, as in flags = [\"-Ilib/include\", \"-DG=9.81\"], and `sources` gives files.";

#[cfg(test)]
mod tests {
    use super::errors;

    #[test]
    fn an_error_is_read_on_one_line_or_below_its_place_and_a_warning_is_not() {
        let said = "a.c:3:1: warning: no\na.c:4:2: error: one\n/b.f:7:5:\n\n 7 | x\nWarning: no\n/b.f:8:1-4:\nFatal Error: two\na.c:9:1:   required from here\nlib.h:2:1: error: three";
        let found = Vec::from_iter(
            errors(said)
                .into_iter()
                .map(|(file, line, words)| format!("{} {line} {words}", file.display())),
        );
        assert_eq!(found, ["a.c 4 one", "/b.f 8 two", "a.c 9 three", "lib.h 2 three"]);
    }
}
