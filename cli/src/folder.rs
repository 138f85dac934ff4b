//! A folder in place of a solver: every flux routine in it, and a table of what became of each.

use crate::context::{Context, Loaded};
use crate::{Error, output};
use dambreak_external::Code;
use dambreak_harness::Results;
use dambreak_reports::{printable, text};
use std::path::Path;

/// The longest reason that the table shows.
const WIDEST: usize = 110;

/// What has become of the routines that were found in folders.
#[derive(Default)]
pub(crate) struct Survey {
    /// Each as it can be typed, and why it is not checked, if it is not.
    rows: Vec<(String, Option<String>)>,
}

impl Context {
    /// Whether `argument` is a folder to search. One that a language knows as a project is left to that.
    pub(crate) fn is_folder(&self, argument: &str) -> bool {
        let path = Path::new(argument);
        let is_named =
            self.entry(argument).is_some() || self.listed.iter().any(|one| one.name() == argument);
        path.is_dir() && !dambreak_external::is_source(path) && !is_named
    }

    /// The routines below `folder`, each as it can be typed. A file that is configured stands under its entries' names.
    pub(crate) fn routines_in(&self, folder: &str) -> Result<Vec<String>, Error> {
        let bar = output::progress("searching", 0);
        let progress = |done: usize, all: usize| {
            bar.update(|state| {
                state.set_len(all as u64);
                state.set_pos(done as u64);
            })
        };
        let found = dambreak_external::survey(Path::new(folder), &progress)
            .map_err(|cause| cause.to_string())?;
        let mut all = Vec::new();
        for (file, names) in found {
            let file = file.strip_prefix(".").unwrap_or(&file).display().to_string();
            let configured = self.entries_by_path(&file);
            let is_covered = |name: &String| {
                configured.iter().any(|(_, entry, _)| {
                    let code = entry
                        .path
                        .as_ref()
                        .and_then(|path| Code::parse(path, &self.project.directory));
                    let named = code.as_ref().and_then(Code::routine).or(entry.call.as_deref());
                    let short = name.rsplit([':', '.']).next().unwrap_or(name);
                    named.map_or(names.len() == 1, |text| {
                        text.split(|c: char| !c.is_alphanumeric() && c != '_')
                            .any(|word| word.eq_ignore_ascii_case(short))
                    })
                })
            };
            all.extend(configured.iter().map(|(name, ..)| (*name).to_owned()));
            // A solver with dambreak's own interface is its whole file.
            let typed = |name: &String| {
                if name.starts_with("dambreak_solve") {
                    file.clone()
                } else {
                    format!("{file}:{name}")
                }
            };
            all.extend(names.iter().filter(|name| !is_covered(name)).map(typed));
        }
        all.dedup();
        if all.is_empty() {
            return Err(format!("{folder} has no routine that looks like a flux, by its name or by those of its arguments: name one, as in FILE:ROUTINE").into());
        }
        Ok(all)
    }
}

impl Survey {
    /// Notes how it went with the routine `name`, and gives back what came of it.
    pub(crate) fn note<T>(&mut self, name: &str, outcome: Result<T, Error>) -> Option<T> {
        let why = outcome.as_ref().err().map(|error| {
            let whole = error.to_string();
            let mut lines = whole.strip_prefix(&format!("{name}: ")).unwrap_or(&whole).lines();
            let first = lines.next().unwrap_or_default();
            // A compiler's own words are below its name.
            let cause =
                lines.find_map(|line| line.split_once("rror: ")).filter(|_| first.ends_with(':'));
            cause.map_or(first.to_owned(), |(_, cause)| format!("{first} {cause}"))
        });
        self.rows.retain(|(other, _)| other != name);
        self.rows.push((name.to_owned(), why));
        outcome.ok()
    }

    /// Loads all that can be loaded of the routines in `folders`.
    pub(crate) fn load(
        &mut self,
        context: &Context,
        folders: &[String],
    ) -> Result<Vec<Loaded>, Error> {
        let names = folders
            .iter()
            .map(|folder| context.routines_in(folder))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let (bar, mut all) = (output::progress("building", names.len() as u64), Vec::new());
        for name in bar.wrap_iter(names.iter()) {
            if self.rows.iter().any(|(other, _)| other == name) {
                continue;
            }
            match context.resolve(name) {
                // What the user has configured must not drop out of the gate.
                Err(error) if context.entry(name).is_some() => return Err(error),
                outcome => all.extend(self.note(name, outcome).into_iter().flatten()),
            }
        }
        Ok(all)
    }

    /// The table, in which `word` tells what became of a routine that was not refused.
    pub(crate) fn table(&self, word: impl Fn(&str) -> [String; 2]) -> String {
        let row = |(name, why): &(String, Option<String>)| {
            let [word, detail] =
                why.clone().map_or_else(|| word(name), |why| ["not checked".to_owned(), why]);
            let cut = if detail.chars().count() > WIDEST { "…" } else { "" };
            let detail = String::from_iter(detail.chars().take(WIDEST)) + cut;
            vec![word, printable(name), printable(&detail)]
        };
        let mut rows = Vec::from_iter(self.rows.iter().map(row));
        rows.sort();
        let left = self.rows.iter().filter(|(_, why)| why.is_some()).count();
        let advice = format!(
            "{left} of {} not checked; give one's name alone to see what it needs\n",
            rows.len()
        );
        text::table(&rows) + if left > 0 { &advice } else { "" }
    }

    /// The table after a run.
    pub(crate) fn verdicts(&self, results: &Results) -> String {
        self.table(|name| {
            let mut own = results.clone();
            own.solvers.retain(|solver| {
                solver.name == name || results.x_direction(&solver.name) == Some(name)
            });
            own.results
                .retain(|verdict| own.solvers.iter().any(|solver| solver.name == verdict.solver));
            let broken = own.results.iter().filter(|verdict| verdict.is_broken());
            let broken =
                std::collections::BTreeSet::from_iter(broken.map(|verdict| verdict.check.as_str()));
            match own.conclusion() {
                Ok(true) => ["passed".to_owned(), String::new()],
                Ok(false) => ["FAILED".to_owned(), Vec::from_iter(broken).join(", ")],
                Err(why) => ["not checked".to_owned(), why.to_string()],
            }
        })
    }

    /// The refusal when there is nothing to run.
    pub(crate) fn none(&self) -> Error {
        format!(
            "none of its routines could be checked:\n{}",
            self.table(|_| Default::default()).trim_end()
        )
        .into()
    }
}
