//! Gives a run's problems to an instrumented build as well, to see which lines they reach.

use super::caller::Caller;
use crate::results::coverage::{Coverage, FileCoverage};
use dambreak_core::trace::{Action, Instrument};
use dambreak_core::{Answers, Detail, Instrumented, Problem, Solver};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Whether a line does something. Compilers give code to the end of a block too.
pub(crate) fn has_statement(text: &str) -> bool {
    let code = text.split(['!', '/']).next().unwrap_or_default().to_lowercase();
    let first =
        code.split(|c: char| !(c.is_alphabetic() || c == '_')).find(|word| !word.is_empty());
    let is_closing = first.is_none_or(|word| {
        ["end", "endif", "enddo", "continue", "else"].contains(&word)
            && !code.contains(['=', '(', ';'])
    });
    !is_closing || text.contains(['=', '('])
}

/// Whether a line has a test that the user wrote. Compilers add their own, as around an array's copy.
fn has_test(text: &str) -> bool {
    let text = text.to_lowercase();
    let words = [
        "if", "elseif", "elif", "while", "where", "case", "switch", "merge", "and", "or", "lt",
        "le", "gt", "ge", "eq", "ne",
    ];
    text.contains(['<', '>', '?'])
        || ["==", "!=", "/="].iter().any(|sign| text.contains(sign))
        || text
            .split(|c: char| !(c.is_alphanumeric() || c == '_'))
            .any(|word| words.contains(&word))
}

/// One solver's build for coverage. Nothing that goes wrong in it touches a verdict.
pub(crate) struct Counter {
    build: Option<Box<dyn Instrumented>>,
    error: OnceLock<String>,
}

/// One task's way to the [`Counter`], with its own share of restarts.
pub(crate) struct Counting<'a> {
    caller: Caller<'a>,
    answers: Answers,
    error: &'a OnceLock<String>,
}

impl Counting<'_> {
    pub(crate) fn count(&mut self, problems: &[Problem]) {
        if !self.caller.is_out_of_restarts()
            && self.error.get().is_none()
            && let Err(error) = self.caller.solve(problems, &mut self.answers, Detail::Flux)
        {
            let _ = self.error.set(error.to_string());
        }
    }
}

impl Counter {
    /// `None` if the solver has no source.
    pub(crate) fn new(solver: &dyn Solver) -> Option<Self> {
        Some(match solver.instrumented(Instrument::Coverage)? {
            Ok(build) => Self { build: Some(build), error: OnceLock::new() },
            Err(error) => Self { build: None, error: error.into() },
        })
    }

    pub(crate) fn counting(&self) -> Option<Counting<'_>> {
        let caller = Caller::new(self.build.as_ref()?.solver()).counting_stalls();
        Some(Counting { caller, answers: Answers::default(), error: &self.error })
    }

    pub(crate) fn coverage(&self) -> Coverage {
        let (Some(build), None) = (&self.build, self.error.get()) else {
            return Coverage { files: Vec::new(), error: self.error.get().cloned() };
        };
        let program = build.program();
        let blank = program.files.iter().map(|file| FileCoverage {
            file: file.path.clone(),
            text: file.lines.clone(),
            lines: BTreeMap::new(),
            branches: BTreeMap::new(),
        });
        let mut files: Vec<FileCoverage> = blank.collect();
        for (site, ways) in program.sites.iter().zip(build.reached()) {
            let Some(line) = site.line.filter(|&line| has_statement(program.text(line))) else {
                continue;
            };
            let file = &mut files[line.file];
            *file.lines.entry(line.number).or_default() |= ways[0] | ways[1];
            if site.action == Action::Branch && has_test(program.text(line)) {
                file.branches.entry(line.number).or_default().push(ways);
            }
        }
        files.retain(|file| !file.lines.is_empty());
        Coverage { files, error: None }
    }
}
