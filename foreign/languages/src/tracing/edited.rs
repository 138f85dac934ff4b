//! Runs a solver that was given as source with any one of thousands of small edits made to it.

use crate::solver::Launch;
use crate::syntax::{plan, tokens, writing};
use crate::toolchain::cache;
use crate::toolchain::compile::{Build, Language, Recipe};
use crate::toolchain::edited as build;
use crate::tracing::{Costs, Record, Source, moved};
use crate::{External, Settings};
use dambreak_core::trace::{Edit, Edited, Line, Program, SourceFile};
use dambreak_core::{Answer, Answers, Batch, Failure, Problem, Solver};
use plan::Plan;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use tokens::{Syntax, Tokens};

/// The edits that one build holds.
const MOST_EDITS: usize = 2500;
/// The pieces that one problem may run. An edit can make a loop endless.
const MOST_STEPS: u64 = 20_000;

/// How the compiler of `recipe` reads `path`. `None` for a file that only makes sense within another.
fn syntax(path: &Path, recipe: &Recipe, flags: &[String]) -> Option<Syntax> {
    if recipe.language != Language::Fortran {
        return Some(Syntax::C);
    }
    Language::of(path).filter(|&language| language == Language::Fortran)?;
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let is_fixed =
        has("-ffixed-form") || (crate::fortran::is_fixed_form(path) && !has("-ffree-form"));
    let length = flags.iter().rev().find_map(|flag| flag.strip_prefix("-ffixed-line-length-"));
    let last_column = length
        .map_or(72, |length| length.parse().ok().filter(|&last| last > 0).unwrap_or(usize::MAX));
    Some(Syntax::Fortran(is_fixed.then_some(last_column)))
}

/// The text that the compiler reads.
fn text(file: &SourceFile, syntax: Syntax) -> String {
    let last =
        if let Syntax::Fortran(Some(last_column)) = syntax { last_column } else { usize::MAX };
    file.lines.iter().flat_map(|line| line.chars().take(last).chain(['\n'])).collect()
}

struct Running {
    inner: External,
    record: Record,
    edits: Vec<Edit>,
    /// For each edit, the numbers of its piece and its version.
    choices: Vec<[usize; 2]>,
    pieces: usize,
    costs: Costs,
    cost: AtomicU64,
    _folder: tempfile::TempDir,
    _build: Option<Build>,
}

/// Starts the solver of `launch` with edits to the lines of its `program` that have any `suspicion`.
pub(crate) fn start(
    name: &str,
    launch: &Launch,
    program: &Program,
    suspicion: &BTreeMap<Line, f64>,
    settings: &Settings,
) -> Result<Box<dyn Edited>, String> {
    let source = launch.source.as_ref().ok_or("it has no source")?;
    let read = |(number, file): (usize, &SourceFile)| {
        let path = Path::new(&file.path)
            .canonicalize()
            .ok()
            .filter(|_| suspicion.keys().any(|line| line.file == number))?;
        let syntax = match source {
            Source::Compiled(recipe, _) => syntax(&path, recipe, &settings.flags)?,
            Source::Python { .. } => Syntax::Python,
        };
        Some((path, (number, text(file, syntax), syntax)))
    };
    let (paths, texts): (Vec<PathBuf>, Vec<_>) =
        program.files.iter().enumerate().filter_map(read).unzip();
    let files: Vec<_> =
        texts.iter().map(|(number, text, syntax)| (*number, Tokens::new(text, *syntax))).collect();
    let mut plan = Plan::new(&files, suspicion, MOST_EDITS);

    let folder = cache::open()?.1;
    let path = folder.path().join("record");
    let (record, mut built) = (Record::create(&path)?, None);
    let (mut launch, costs) = match source {
        Source::Compiled(recipe, job) => {
            let (build, library) = build::library(recipe, &paths, &mut plan)?;
            built = Some(build);
            let hosted = Launch::hosted(&moved(job, &library)?, launch.summary, settings)?;
            (
                Launch { frame: launch.frame, ..hosted },
                Costs { request: 40.0, event: 0.02, restart: 5e3 },
            )
        }
        &Source::Python { uses_numpy } => {
            let texts = plan.0.iter().map(|file| writing::write(file, false).text);
            let texts = serde_json::to_string(&paths.iter().zip(texts).collect::<Vec<_>>());
            let list = folder.path().join("record.edited");
            std::fs::write(&list, texts.map_err(|error| error.to_string())?)
                .map_err(|error| error.to_string())?;
            let (request, event) = if uses_numpy { (200.0, 5.0) } else { (70.0, 0.6) };
            (crate::python::edited(launch), Costs { request, event, restart: 5e5 })
        }
    };
    // What it writes to a relative path is thrown away.
    (launch.twin, launch.directory) = (None, Some(folder.path().to_owned()));
    launch.environment = vec![("DAMBREAK_RECORD", path.into()), ("NUMBA_DISABLE_JIT", "1".into())];
    let inner = External::start(name.to_owned(), launch, settings)?;
    let ((edits, choices), pieces) = (plan.edits(), plan.count());
    let cost = AtomicU64::new(0);
    Ok(Box::new(Running {
        inner,
        record,
        edits,
        choices,
        pieces,
        costs,
        cost,
        _folder: folder,
        _build: built,
    }))
}

impl Running {
    fn request<T>(
        &self,
        problems: usize,
        ask: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        // A routine over many edges is given some that are not asked for.
        self.record.allow(MOST_STEPS * (problems as u64 + 4));
        let outcome = ask();
        self.cost.fetch_add(self.costs.of(&outcome, self.record.steps()), Ordering::Relaxed);
        outcome
    }
}

impl Solver for Running {
    fn name(&self) -> &str {
        self.inner.name()
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.try_solve(problem).unwrap_or_else(|_| Answer::unwritten())
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.request(1, || self.inner.try_solve(problem))
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.request(batch.len(), || self.inner.solve_batch(batch, answers))
    }
}

impl Edited for Running {
    fn solver(&self) -> &dyn Solver {
        self
    }

    fn edits(&self) -> &[Edit] {
        &self.edits
    }

    fn choose(&self, edit: Option<usize>) {
        self.record.choose(edit.map_or([0; 2], |edit| self.choices[edit]), self.pieces);
    }

    fn ways(&self) -> Vec<[bool; 2]> {
        self.record.first_reached(self.pieces)
    }

    fn cost(&self) -> u64 {
        self.cost.load(Ordering::Relaxed)
    }
}
