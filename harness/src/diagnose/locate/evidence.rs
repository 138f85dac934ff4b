//! A failing problem that is ready for experiments, and what they find.

use super::edge::Parting;
use super::sample::{Example, Feature, Sample};
use super::traced::{Failures, Kind, Run, Step, Traced};
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::error::Error;
use crate::run::coverage::has_statement;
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

    /// Adds evidence against `step`. A helper that is wrong for one caller only may have been called wrongly.
    pub(super) fn blame(
        &self,
        evidence: &mut Evidence,
        step: &Step,
        weight: f64,
        why: impl FnOnce() -> String,
    ) {
        if has_statement(self.traced.program().text(step.line)) {
            evidence.add(step.line, weight, why);
        }
        if let Some(caller) = self.run.caller(step) {
            evidence.add(caller, 0.9 * weight, || {
                format!("line {} goes wrong when it is called from here", step.line.number)
            });
        }
    }

    /// Whether failing problems are seen to part from passing ones elsewhere, and never at the branch `step`.
    pub(super) fn is_off_edge(&self, step: &Step) -> bool {
        !self.partings.is_empty() && self.partings.iter().all(|parting| !parting.is_on(step.line))
    }

    /// The doubt cast on the branch `step` by a later line that tells failing problems from passing ones
    /// better: turning the branch may only lead round that line.
    pub(super) fn discount(&self, step: &Step) -> f64 {
        let own = self.sample.lift(Feature::Goes(step.event.site, step.event.value != 0.0));
        let later = self.run.steps.iter().skip_while(|other| !std::ptr::eq(*other, step));
        let mut lifts = later
            .filter(|other| other.kind == Kind::Line)
            .map(|other| self.sample.lift(Feature::Runs(other.line)));
        if lifts.any(|lift| lift > 0.99 && lift > own + 0.03) { 0.4 } else { 1.0 }
    }

    pub(super) fn is_symmetric(&self) -> Result<bool, Error> {
        Ok(self.traced.judge(Check::of(CheckId::Symmetry), &self.run.problem)?.is_empty())
    }
}
