//! Runs a solver that was given as source with any one of thousands of small edits made to it.

use super::recorded::{Recorded, Task};
use crate::error::Result;
use crate::language::Source;
use crate::syntax::plan::Plan;
use dambreak_core::Solver;
use dambreak_core::trace::{Edit, Edited, Line, Program, SourceFile};
use dambreak_process::Launch;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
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

/// Starts the solver of `launch` with edits to the lines of its `program` that have any `suspicion`.
pub(super) fn start(
    name: &str,
    source: &dyn Source,
    launch: &Launch,
    program: &Program,
    suspicion: &BTreeMap<Line, f64>,
) -> Result<Box<dyn Edited>> {
    let read = |(number, file): (usize, &SourceFile)| {
        let is_suspect = suspicion.keys().any(|line| line.file == number);
        let path = Path::new(&file.path).canonicalize().ok().filter(|_| is_suspect)?;
        let editing = source.editing(&path)?;
        Some((path, (number, editing.text(&file.lines), editing)))
    };
    let (paths, texts): (Vec<PathBuf>, Vec<_>) =
        program.files.iter().enumerate().filter_map(read).unzip();
    let files: Vec<_> = texts
        .iter()
        .map(|(number, text, editing)| (*number, &**editing, editing.tokens(text)))
        .collect();
    let (mut plan, folder) = (Plan::new(&files, suspicion, MOST_EDITS), crate::cache::open()?.1);
    let (mut launch, costs) = source.edited(launch, &paths, &mut plan, folder.path())?;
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
