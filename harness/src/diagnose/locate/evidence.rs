//! A failing problem that is ready for experiments, and what they find.

use super::edge::Parting;
use super::sample::{Example, Sample};
use super::traced::{Failures, Run, Traced};
use crate::checks::list::Check;
use crate::error::Error;
use dambreak_core::trace::Line;
use std::collections::BTreeMap;

/// What one failing problem says against each line: a weight up to 1, and the reason.
#[derive(Default)]
pub(super) struct Evidence(pub(super) BTreeMap<Line, (f64, String)>);

impl Evidence {
    /// Only the strongest reason against a line counts.
    pub(super) fn add(&mut self, line: Line, weight: f64, why: impl FnOnce() -> String) {
        if self.0.get(&line).map_or(0.0, |(known, _)| *known) < weight {
            self.0.insert(line, (weight, why()));
        }
    }
}

/// One run of a failing example.
pub(super) struct Experiment<'a> {
    pub(super) traced: &'a Traced,
    pub(super) sample: &'a Sample,
    pub(super) check: &'static Check,
    pub(super) example: &'a Example,
    pub(super) run: &'a Run,
    /// What fails while nothing is changed.
    pub(super) failures: &'a Failures,
    /// The odds that the fault is in this run, and not in its twin.
    pub(super) odds: f64,
    /// What was found at the edges of every failing example.
    pub(super) partings: &'a [Parting],
}

impl Experiment<'_> {
    pub(super) fn judge(&self) -> Result<Failures, Error> {
        self.traced.judge(self.check, &self.example.problem)
    }

    pub(super) fn is_symmetric(&self) -> Result<bool, Error> {
        Ok(self.traced.judge(Check::named("symmetry")?, &self.run.problem)?.is_empty())
    }
}
