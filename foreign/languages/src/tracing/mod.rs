//! Runs a solver that was given as source in a build that reports what it does.

mod edited;
pub(crate) mod record;
mod recorded;

use crate::error::Result;
use crate::language::{Runnable, Source};
use crate::{cache, project};
use dambreak_core::trace::{Event, Instrument, Line, Program, Site, SourceFile, Stop};
use dambreak_core::{Edited, Instrumented, Solver};
use recorded::{Recorded, Task, Traced};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};

/// Reads the `files` that `sites` refer to.
pub(crate) fn program(files: &[PathBuf], sites: Vec<Site>) -> Program {
    let here = std::env::current_dir().unwrap_or_default();
    let read = |path: &PathBuf| {
        let text = project::text(path).unwrap_or_default().replace("\r\n", "\n");
        let path: PathBuf = path.strip_prefix(&here).unwrap_or(path).components().collect();
        let lines = text.split_terminator(['\n', '\r']).map(str::to_owned).collect();
        SourceFile { path: path.display().to_string(), lines }
    };
    Program { files: files.iter().map(read).collect(), sites }
}

/// Starts the build that reports. `None` if the solver's language, or its lack of source, allows none.
pub fn trace(
    name: &str,
    runnable: &Runnable,
    how: Instrument,
) -> Option<Result<Box<dyn Instrumented>>> {
    let start = |source: Arc<dyn Source>| {
        let (folder, ordinary) = (cache::open()?.1, runnable.launch.clone());
        let mut launch = ordinary.clone();
        let (costs, sites) = source.trace(&mut launch, how, folder.path())?;
        launch.environment.push(("DAMBREAK_INSTRUMENT", format!("{how:?}").into()));
        let running = Recorded::start(name, launch, Task::Report(None), costs, folder)?;
        Ok(Box::new(Traced { running, sites, source, ordinary }) as Box<dyn Instrumented>)
    };
    runnable.source.clone().map(start)
}

impl Instrumented for Traced {
    fn solver(&self) -> &dyn Solver {
        &self.running
    }

    fn program(&self) -> Program {
        (self.sites)()
    }

    fn reached(&self) -> Vec<[bool; 2]> {
        self.running.record.first_reached(record::MAX_SITES)
    }

    fn events(&self) -> Vec<Event> {
        self.running.record.events()
    }

    fn stop(&self) -> Option<Stop> {
        let crash = self.running.crash.lock().unwrap_or_else(PoisonError::into_inner);
        let told = crash.as_ref().and_then(|printed| self.source.bad_index(printed));
        let is_bad = told.is_some() || self.running.pool.signal() == Some(libc::SIGILL);
        self.running.record.stop().or(is_bad.then_some(Stop::BadIndex(told)))
    }

    fn set_change(&self, change: Option<(Event, f64)>) {
        *self.running.task.lock().unwrap_or_else(PoisonError::into_inner) = Task::Report(change);
    }

    fn edited(&self, suspicion: &BTreeMap<Line, f64>) -> Result<Box<dyn Edited>, String> {
        edited::start(self, suspicion).map_err(|error| error.to_string())
    }

    fn cost(&self) -> u64 {
        self.running.cost.load(Ordering::Relaxed)
    }
}
