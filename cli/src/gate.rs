//! The gate, as a Rust crate sets it up in code.

use crate::builtin::builtin_solvers;
use dambreak_cases::{Case, Family};
use dambreak_core::{Problem, Solver};
use dambreak_harness::gate::{Lines, Program, Project, Request};
use dambreak_harness::results::Replay;
use dambreak_harness::studies::rounded;
use dambreak_harness::{Catalogue, Check, Error, Outcome, Results};
use dambreak_reports::{printable, text};
use std::io::Write;
use std::path::PathBuf;

/// What a crate's solvers are held to, beyond their claims and the crate's `dambreak.toml`.
///
/// What is set here comes before that file. Give the same gate to the tests and to `main`, and the two agree.
///
/// ```
/// use dambreak::{Exact, Gate, Problem, State};
///
/// let sluice = Problem::new(State::new(3.0, 0.0), State::new(0.2, 4.0), 9.81);
/// Gate::new().samples(200).seed(7).case("sluice", sluice).assert_claims(&Exact);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Gate {
    pub(crate) config: Option<PathBuf>,
    pub(crate) request: Request,
    own_checks: Vec<&'static Check>,
    own_families: Vec<&'static Family>,
}

/// Writes a line to stderr, where even a passing test shows it. If that fails there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    let lines: Vec<String> = text.lines().map(printable).collect();
    let _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

/// A test has no other way to fail.
#[track_caller]
fn or_fail<T>(outcome: Result<T, Error>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

impl Gate {
    /// The gate of `dambreak check`, with nothing added or changed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Generates this many problems in each family.
    pub fn samples(mut self, samples: u64) -> Self {
        self.request.samples = Some(samples);
        self
    }

    /// Generates them from this seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request.seed = Some(seed);
        self
    }

    /// Draws only on these families, as `--family` does. `curated`, `saved` and `cases` are lists of cases.
    pub fn families(mut self, names: &[&str]) -> Self {
        self.request.families.extend(names.iter().map(|&name| name.to_owned()));
        self
    }

    /// Applies only these checks, as `--check` does.
    pub fn checks(mut self, names: &[&str]) -> Self {
        self.request.checks.extend(names.iter().map(|&name| name.to_owned()));
        self
    }

    /// Also tries this problem.
    pub fn case(mut self, name: &str, problem: Problem) -> Self {
        self.request.cases.push(Case::new(name, problem));
        self
    }

    /// Also tries the cases in this CSV or TOML file. In a test, its path starts at the crate's root.
    pub fn case_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.request.case_files.push(path.into());
        self
    }

    /// Reads this configuration, such as a workspace's, in place of the crate's own `dambreak.toml`.
    pub fn config(mut self, path: impl Into<PathBuf>) -> Self {
        self.config = Some(path.into());
        self
    }

    /// Adds a [check of your own](Check::own). Like any other, it fails the gate only where it is claimed.
    pub fn own_check(mut self, check: &'static Check) -> Self {
        self.own_checks.push(check);
        self
    }

    /// Adds a [family of your own](Family::own).
    pub fn own_family(mut self, family: &'static Family) -> Self {
        self.own_families.push(family);
        self
    }

    /// Checks `solver` as `dambreak check` does, for use in a `#[test]`.
    ///
    /// It reads the project at the crate's root: `dambreak.toml`, its case files, the saved counterexamples
    /// and the solver's snapshot. None of those need exist.
    ///
    /// # Panics
    /// With the same diagnosis, wherever the command would exit with 1 or 2.
    #[track_caller]
    pub fn assert_claims(&self, solver: &dyn Solver) {
        let results = or_fail(self.run(solver));
        if !or_fail(results.conclusion()) {
            panic!("\n{}", anstream::adapter::strip_str(&text::results(&results, false)));
        }
    }

    /// The verdicts on `solver` and its answers to the curated cases, for `insta::assert_snapshot!`.
    ///
    /// Each number is rounded to its problem's scale, so a change in the last bits moves nothing.
    ///
    /// # Panics
    /// If the project cannot be read, or the solver gives no answer at all.
    #[track_caller]
    pub fn summary(&self, solver: &dyn Solver) -> String {
        text::summary(&or_fail(self.run(solver)), &or_fail(rounded::answers(solver)))
    }

    /// Applies the check called `check`, built in or your own, to one problem. Claims play no part.
    ///
    /// # Errors
    /// If there is no such check, or the problem is invalid or has a step that the solver does not take.
    pub fn apply_check(
        &self,
        solver: &dyn Solver,
        check: &str,
        problem: &Problem,
    ) -> Result<Outcome, Error> {
        Outcome::of(solver, self.catalogue()?.check(check)?, problem)
    }

    /// Whether it has anything that the installed command does not.
    #[cfg(feature = "cli")]
    pub(crate) fn is_extended(&self) -> bool {
        !(self.own_checks.is_empty() && self.own_families.is_empty())
    }

    fn catalogue(&self) -> Result<Catalogue, Error> {
        Ok(Catalogue::with(&self.own_checks, &self.own_families)?)
    }

    pub(crate) fn program(&self, replay: Replay) -> Result<Program, Error> {
        Ok(Program { known: builtin_solvers(), catalogue: self.catalogue()?, replay, remark })
    }

    fn run(&self, solver: &dyn Solver) -> Result<Results, Error> {
        let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let project = Project::open(self.program(Replay::Test)?, &root, self.config.as_deref())?;
        if let Some(above) = project.config_above() {
            remark(&format!("note: {} is not used; `Gate::config` can name it", above.display()));
        }
        let mut request = self.request.clone();
        request.case_files.iter_mut().for_each(|path| *path = root.join(&path));
        let subjects = project.subjects_for(solver)?;
        project.check(&subjects, &project.plan(&request, &subjects)?, Lines::Locate, &|_| {})
    }
}
