//! A second build of a solver, running with a record that it writes to.

use super::record::Record;
use crate::error::Result;
use crate::language::{Costs, Sites, Source};
use dambreak_core::trace::Event;
use dambreak_core::{Answer, Answers, Batch, Failure, Problem, Solver};
use dambreak_process::{Launch, Pool};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use tempfile::TempDir;

/// The pieces that one problem may run. An edit can make a loop endless.
const MOST_STEPS: u64 = 20_000;

/// What the build is to do with each request.
pub(super) enum Task {
    /// Report its events, and perhaps give one of them another value.
    Report(Option<(Event, f64)>),
    /// Run the edit that the record names.
    Edit,
}

pub(super) struct Recorded {
    name: String,
    pub(super) pool: Pool,
    pub(super) record: Record,
    /// Held during a request, since one process at a time may write the record.
    pub(super) task: Mutex<Task>,
    /// What the last request ended with, if it was a crash.
    pub(super) crash: Mutex<Option<String>>,
    costs: Costs,
    pub(super) cost: AtomicU64,
    _folder: TempDir,
}

pub(super) struct Traced {
    pub(super) running: Recorded,
    pub(super) sites: Sites,
    pub(super) source: Arc<dyn Source>,
    /// How the ordinary build is started.
    pub(super) ordinary: Launch,
}

impl Recorded {
    pub(super) fn start(
        name: &str,
        mut launch: Launch,
        task: Task,
        costs: Costs,
        folder: TempDir,
    ) -> Result<Self> {
        let path = folder.path().join("record");
        let record = Record::create(&path)?;
        launch.twin = None;
        launch.environment.push(("DAMBREAK_RECORD", path.into()));
        let (pool, task, (crash, cost)) = (Pool::start(launch)?, task.into(), Default::default());
        Ok(Self { name: name.to_owned(), pool, record, task, crash, costs, cost, _folder: folder })
    }

    fn request<T>(
        &self,
        problems: usize,
        ask: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let task = self.task.lock().unwrap_or_else(PoisonError::into_inner);
        match *task {
            Task::Report(change) => self.record.restart(change),
            // A routine over many edges is given some that are not asked for.
            Task::Edit => self.record.allow(MOST_STEPS * (problems as u64 + 4)),
        }
        let outcome = ask();
        let (lost, crash) = match &outcome {
            Err(Failure::Crashed(printed)) => (self.costs.restart, Some(printed.clone())),
            Err(Failure::Hung(_)) => (3e6, None),
            _ => (0.0, None),
        };
        *self.crash.lock().unwrap_or_else(PoisonError::into_inner) = crash;
        let cost = self.costs.request + self.costs.event * self.record.steps() as f64 + lost;
        self.cost.fetch_add(cost as u64, Ordering::Relaxed);
        outcome
    }
}

impl Solver for Recorded {
    fn name(&self) -> &str {
        &self.name
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.try_solve(problem).unwrap_or_else(|_| Answer::unwritten())
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.request(1, || self.pool.solve(problem))
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.request(batch.len(), || self.pool.solve_batch(batch, answers))
    }
}
