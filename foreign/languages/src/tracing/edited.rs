//! Runs a solver that was given as source with any one of thousands of small edits made to it.

use super::recorded::{Recorded, Task, Traced};
use crate::cache;
use crate::error::Result;
use crate::syntax::{Plan, Text};
use dambreak_core::trace::{Edit, Line, SourceFile};
use dambreak_core::{Edited, Solver};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::Ordering;

/// The edits that one build holds.
const MOST_EDITS: usize = 2500;

struct Running {
    running: Recorded,
    edits: Vec<Edit>,
    /// For each edit, the numbers of its piece and its version.
    choices: Vec<[usize; 2]>,
    pieces: usize,
}

/// Starts the `traced` solver with edits to the lines that have any `suspicion`.
pub(super) fn start(traced: &Traced, suspicion: &BTreeMap<Line, f64>) -> Result<Box<dyn Edited>> {
    let read = |(number, file): (usize, SourceFile)| {
        let is_suspect = suspicion.keys().any(|line| line.file == number);
        let path = Path::new(&file.path).canonicalize().ok().filter(|_| is_suspect)?;
        let editing = traced.source.editing(&path)?;
        let copy = traced.source.compiled_text(&path);
        let lines = copy.map_or(file.lines, |text| text.lines().map(str::to_owned).collect());
        Some(Text { number, path, text: editing.text(&lines), editing })
    };
    let files: Vec<_> = (traced.sites)().files.into_iter().enumerate().filter_map(read).collect();
    let (mut plan, folder) = (Plan::new(&files, suspicion, MOST_EDITS), cache::open()?.1);
    let (name, mut launch) = (traced.running.name(), traced.ordinary.clone());
    let costs = traced.source.edit(&mut launch, &mut plan, folder.path())?;
    // What it writes to a relative path is thrown away.
    launch.directory = Some(folder.path().to_owned());
    let running = Recorded::start(name, launch, Task::Edit, costs, folder)?;
    let ((edits, choices), pieces) = (plan.edits(), plan.count());
    Ok(Box::new(Running { running, edits, choices, pieces }))
}

impl Edited for Running {
    fn solver(&self) -> &dyn Solver {
        &self.running
    }

    fn edits(&self) -> &[Edit] {
        &self.edits
    }

    fn choose(&self, edit: Option<usize>) {
        self.running.record.choose(edit.map_or([0; 2], |edit| self.choices[edit]), self.pieces);
    }

    fn ways(&self) -> Vec<[bool; 2]> {
        self.running.record.first_reached(self.pieces)
    }

    fn cost(&self) -> u64 {
        self.running.cost.load(Ordering::Relaxed)
    }
}
