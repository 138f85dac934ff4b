//! Runs a solver that was given as source in a build that reports what it does.

mod edited;
pub(crate) mod record;

pub(crate) use crate::toolchain::traced::{Library, moved};
pub(crate) use record::Record;

use crate::solver::Launch;
use crate::toolchain::cache;
use crate::toolchain::compile::Recipe;
use crate::{External, Settings};
use dambreak_core::trace::{
    Edited, Event, Instrument, Instrumented, Line, Program, Site, SourceFile, Stop,
};
use dambreak_core::{Answer, Answers, Batch, Failure, Problem, Solver};
use dambreak_process::host::Job;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// What an instrumented build is made from.
#[derive(Clone)]
pub(crate) enum Source {
    Compiled(Arc<Recipe>, Box<Job>),
    /// The host instruments it as it is imported.
    Python {
        uses_numpy: bool,
    },
}

/// Reads the `files` that `sites` refer to.
pub(crate) fn program(files: &[PathBuf], sites: Vec<Site>) -> Program {
    let here = std::env::current_dir().unwrap_or_default();
    let read = |path: &PathBuf| SourceFile {
        path: path
            .strip_prefix(&here)
            .unwrap_or(path)
            .components()
            .collect::<PathBuf>()
            .to_string_lossy()
            .into_owned(),
        lines: String::from_utf8_lossy(&cache::read(path).unwrap_or_default())
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .split_terminator(['\n', '\r'])
            .map(str::to_owned)
            .collect(),
    };
    Program { files: files.iter().map(read).collect(), sites }
}

/// The sites that the Python host has listed so far: a line of JSON for each file.
fn python_program(list: &Path) -> Program {
    let (text, mut files, mut sites) =
        (std::fs::read_to_string(list).unwrap_or_default(), Vec::new(), Vec::new());
    for (path, own) in
        text.lines().map_while(|line| serde_json::from_str::<(PathBuf, Vec<_>)>(line).ok())
    {
        let file = files.len();
        sites.extend(
            own.into_iter()
                .map(|(action, number)| Site { action, line: Some(Line { file, number }) }),
        );
        files.push(path);
    }
    program(&files, sites)
}

/// The microseconds that a request, an event and a restart take, roughly.
pub(crate) struct Costs {
    pub(crate) request: f64,
    pub(crate) event: f64,
    pub(crate) restart: f64,
}

impl Costs {
    pub(crate) fn of<T>(&self, outcome: &Result<T, Failure>, events: u64) -> u64 {
        let lost = match outcome {
            Err(Failure::Crashed(_)) => self.restart,
            Err(Failure::Hung(_)) => 3e6,
            _ => 0.0,
        };
        (self.request + self.event * events as f64 + lost) as u64
    }
}

struct Traced {
    inner: External,
    /// How the ordinary build is started.
    ordinary: (Launch, Settings),
    record: Record,
    library: Option<Arc<Library>>,
    /// Held during a request, since one process at a time may write the record.
    change: Mutex<Option<(Event, f64)>>,
    costs: Costs,
    cost: AtomicU64,
    folder: tempfile::TempDir,
}

pub(crate) fn start(
    name: &str,
    launch: &Launch,
    how: Instrument,
    settings: &Settings,
) -> Option<Result<Box<dyn Instrumented>, String>> {
    let source = launch.source.as_ref()?;
    let start = || {
        let ordinary = (launch.clone(), settings.clone());
        let (mut launch, library, costs) = match source {
            Source::Compiled(recipe, job) => {
                let library = recipe.instrumented[how as usize]
                    .get_or_init(|| Library::build(recipe, how).map(Arc::new))
                    .clone()?;
                let launch = Launch {
                    frame: launch.frame,
                    ..Launch::hosted(&moved(job, &library.path)?, launch.summary, settings)?
                };
                (launch, Some(library), Costs { request: 40.0, event: 0.08, restart: 5e3 })
            }
            Source::Python { .. } if how == Instrument::Strict => {
                return Err("Python is strict already".to_owned());
            }
            &Source::Python { uses_numpy } => {
                let (request, event) = if uses_numpy { (200.0, 3.0) } else { (80.0, 1.0) };
                (crate::python::instrumented(launch), None, Costs { request, event, restart: 2e5 })
            }
        };
        launch.twin = None;
        let folder = cache::open()?.1;
        let path = folder.path().join("record");
        let record = Record::create(&path)?;
        launch.environment = vec![
            ("DAMBREAK_RECORD", path.into()),
            ("DAMBREAK_INSTRUMENT", format!("{how:?}").into()),
            ("NUMBA_DISABLE_JIT", "1".into()),
        ];
        let inner = External::start(name.to_owned(), launch, settings)?;
        let (change, cost) = Default::default();
        Ok(Box::new(Traced { inner, ordinary, record, library, change, costs, cost, folder })
            as Box<dyn Instrumented>)
    };
    // A compiler's heading and its first error fit on one line.
    let in_a_line = |error: String| {
        let (first, rest) = error.split_once('\n').unwrap_or((&error, ""));
        let cause = rest.lines().find(|line| line.contains("rror")).or(rest.lines().last());
        format!("{first} {}", cause.unwrap_or_default()).trim_end().to_owned()
    };
    Some(start().map_err(in_a_line))
}

impl Traced {
    fn request<T>(&self, ask: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
        let change = self.change.lock().unwrap_or_else(PoisonError::into_inner);
        self.record.restart(*change);
        let outcome = ask();
        self.cost.fetch_add(self.costs.of(&outcome, self.record.steps()), Ordering::Relaxed);
        outcome
    }
}

impl Solver for Traced {
    fn name(&self) -> &str {
        self.inner.name()
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.try_solve(problem).unwrap_or_else(|_| Answer::unwritten())
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.request(|| self.inner.try_solve(problem))
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.request(|| self.inner.solve_batch(batch, answers))
    }
}

impl Instrumented for Traced {
    fn solver(&self) -> &dyn Solver {
        self
    }

    fn program(&self) -> Program {
        match &self.library {
            Some(library) => library.program.clone(),
            None => python_program(&self.folder.path().join("record.sites")),
        }
    }

    fn reached(&self) -> Vec<[bool; 2]> {
        self.record.first_reached(record::MAX_SITES)
    }

    fn events(&self) -> Vec<Event> {
        self.record.events()
    }

    fn stop(&self) -> Option<Stop> {
        let signal = *self.inner.signal.lock().unwrap_or_else(PoisonError::into_inner);
        let trap = (signal == Some(libc::SIGILL)).then_some(Stop::Trap);
        self.record.is_full().then_some(Stop::Endless).or(trap)
    }

    fn set_change(&self, change: Option<(Event, f64)>) {
        *self.change.lock().unwrap_or_else(PoisonError::into_inner) = change;
    }

    fn edited(&self, suspicion: &BTreeMap<Line, f64>) -> Result<Box<dyn Edited>, String> {
        let (launch, settings) = &self.ordinary;
        crate::tracing::edited::start(self.name(), launch, &self.program(), suspicion, settings)
    }

    fn cost(&self) -> u64 {
        self.cost.load(Ordering::Relaxed)
    }
}
