//! The one change that gives a run the very answer of its mirror image.
//!
//! Most faults are made on one side only. The mirror image then holds the right answer, and among its
//! values the one that the faulty line should have given.

use super::evidence::{Evidence, Experiment};
use super::mirror::{Magnitudes, asymmetry, error};
use super::sample::Feature;
use super::traced::{Kind, Run, Step};
use crate::checks::id::CheckId;
use crate::error::Error;
use crate::numbers::brief;

/// The most values of the mirror image that are tried, the most of its own that each is tried in place of,
/// the most that are changed in both runs at once, and the most tests that are turned.
const OFFERED: usize = 5;
const REPLACED: usize = 8;
const EXCHANGED: usize = 3;
const TURNED: usize = 24;
/// The weights of the likeliest value and test that mend a run, which outrank all other evidence; of a
/// change of sign; and of any other.
const BY_VALUE: f64 = 1.4;
const BY_TEST: f64 = 1.8;
const BY_SIGN: f64 = 1.0;
const BY_OTHER: f64 = 0.4;
/// An asymmetry within this many tolerances may be mended by chance.
const PLAIN: f64 = 1e3;

/// The results of `run` that `other` does not give, and then those of the lines that it does not run.
fn unlike<'a>(run: &'a Run, other: &Run, tolerance: f64) -> Vec<(usize, &'a Step)> {
    let known = Magnitudes::of_results(other, tolerance);
    let is_skipped =
        |step: &Step| other.steps.iter().all(|seen| seen.event.site != step.event.site);
    let (unmatched, rest): (Vec<_>, Vec<_>) =
        run.results().partition(|(_, step)| known.lacks(step));
    let skipped = rest.into_iter().filter(|(_, step)| is_skipped(step));
    unmatched
        .iter()
        .copied()
        .take(3)
        .chain(skipped.take(4))
        .chain(unmatched.iter().copied().skip(3))
        .collect()
}

/// The magnitudes in `run` that `other` may need.
fn offers(run: &Run, other: &Run, tolerance: f64) -> Vec<f64> {
    let offered = unlike(run, other, tolerance).into_iter().map(|(_, step)| step.event.value);
    let mut offered: Vec<f64> = offered.filter(|value| value.is_finite()).map(f64::abs).collect();
    offered.dedup();
    offered.truncate(OFFERED);
    // In still water every speed is a celerity, which both runs work out.
    offered.push((run.problem.gravity * run.problem.greatest_depth()).sqrt());
    offered
}

impl Experiment<'_> {
    /// When both runs go wrong at `step`, each holds the value that the other needs. Returns this run with
    /// its own, if the two then agree.
    fn exchanged(&self, step: &Step, mirror: &Run) -> Option<(f64, Run)> {
        let (run, traced, support) = (self.run, self.traced, &self.traced.support);
        let twin = mirror
            .results()
            .map(|(_, twin)| twin)
            .find(|twin| twin.event.site == step.event.site)?;
        let tried = |step: &Step, run: &Run, other: &Run| -> Vec<(f64, Run)> {
            let offered = offers(other, run, Magnitudes::tolerance(support));
            let signed = offered.into_iter().flat_map(|value| [value, -value]);
            signed
                .map(|value| (value, traced.changing(step, value, || traced.again(run))))
                .collect()
        };
        let (own, others) = (tried(step, run, mirror), tried(twin, mirror, run));
        let agrees = |changed: &Run| {
            others.iter().any(|(_, other)| asymmetry(changed, other, support) <= 1.0)
        };
        // If another value does as well, this one has only turned a test.
        own.into_iter().find(|(value, changed)| {
            agrees(changed) && !agrees(&traced.changing(step, 1.01 * value, || traced.again(run)))
        })
    }

    /// Whether the check fails by less with this change.
    fn helps(&self, step: &Step, value: f64) -> Result<bool, Error> {
        let after = self.traced.changing(step, value, || self.judge())?;
        Ok(after.values().sum::<f64>() < 0.999 * self.failures.values().sum::<f64>())
    }

    /// Whether this change gives the run the answer of its `mirror`.
    fn mends(&self, step: &Step, value: f64, mirror: &Run) -> bool {
        let changed = self.traced.changing(step, value, || self.traced.again(self.run));
        value != step.event.value && asymmetry(&changed, mirror, &self.traced.support) <= 1.0
    }

    /// Whether a change that mends the asymmetry is evidence on this check.
    fn counts(&self, step: &Step, value: f64) -> Result<bool, Error> {
        if self.check.id() == CheckId::Symmetry { Ok(true) } else { self.helps(step, value) }
    }

    pub(super) fn weigh_counterparts(&self, evidence: &mut Evidence) -> Result<(), Error> {
        let (run, traced, support) = (self.run, self.traced, &self.traced.support);
        let mirror = traced.run(&run.problem.mirrored());
        if run.extra.is_some()
            || support.transverse
            || !traced.is_finite(&mirror)
            || asymmetry(run, &mirror, support) <= PLAIN
        {
            return Ok(());
        }
        // A later value may only undo what an earlier one did.
        let mut replaced = unlike(run, &mirror, Magnitudes::tolerance(support));
        replaced.truncate(REPLACED);
        replaced.sort_by_key(|(at, _)| *at);
        let replaced: Vec<&Step> = replaced.into_iter().map(|(_, step)| step).collect();
        if !self.weigh_replacements(&replaced, &mirror, evidence)? {
            self.weigh_signs(&mirror, evidence)?;
            self.weigh_exchanges(&replaced, &mirror, evidence);
        }
        self.weigh_turns(&mirror, evidence)
    }

    /// Tries the values of the `mirror` in place of each of `steps`. Returns whether one is just what was needed.
    fn weigh_replacements(
        &self,
        steps: &[&Step],
        mirror: &Run,
        evidence: &mut Evidence,
    ) -> Result<bool, Error> {
        let offered = offers(mirror, self.run, Magnitudes::tolerance(&self.traced.support));
        let mut weight = BY_VALUE;
        for &step in steps {
            let signed = offered.iter().flat_map(|&value| [value, -value]);
            let mut tried = [-step.event.value].into_iter().chain(signed);
            let Some(value) = tried.find(|&value| self.mends(step, value, mirror)) else {
                continue;
            };
            if !self.counts(step, value)? {
                continue;
            }
            // If another value does as well, this one has only turned a test.
            let is_exact = value == 0.0 || !self.mends(step, 1.01 * value, mirror);
            let share =
                if is_exact { std::mem::replace(&mut weight, BY_OTHER) } else { BY_OTHER / 4.0 };
            self.blame(evidence, step, self.odds * share, || {
                let [given, needed] = [step.event.value, value].map(|value| brief(value, 6));
                format!("this gives {given}; with {needed}, the answer is the mirrored problem's")
            });
        }
        Ok(weight != BY_VALUE)
    }

    /// A value with the wrong sign has a counterpart all the same.
    fn weigh_signs(&self, mirror: &Run, evidence: &mut Evidence) -> Result<(), Error> {
        let (run, traced) = (self.run, self.traced);
        let is_root = |at: usize| at > 0 && traced.operation(&run.steps[at - 1]) == "sqrt";
        let signed = run.results().filter(|&(at, step)| step.kind == Kind::Store && !is_root(at));
        for (_, step) in signed.take(TURNED + TURNED) {
            let value = -step.event.value;
            if self.mends(step, value, mirror)
                && !self.mends(step, 1.01 * value, mirror)
                && self.counts(step, value)?
            {
                self.blame(evidence, step, self.odds * BY_SIGN, || {
                    "with the other sign here, the answer is the mirrored problem's".to_owned()
                });
                break;
            }
        }
        Ok(())
    }

    fn weigh_exchanges(&self, steps: &[&Step], mirror: &Run, evidence: &mut Evidence) {
        let (run, support) = (self.run, &self.traced.support);
        for &step in steps.iter().take(EXCHANGED) {
            let Some((value, changed)) = self.exchanged(step, mirror) else { continue };
            // Either of two counterparts can be made to match the other.
            let share = if error(&changed, support) < error(run, support) { 1.0 } else { 0.4 };
            self.blame(evidence, step, share * BY_VALUE, || {
                let [given, needed] = [step.event.value, value].map(|value| brief(value, 6));
                format!("this gives {given}; with {needed}, and the like in the mirrored problem, the two agree")
            });
        }
    }

    fn weigh_turns(&self, mirror: &Run, evidence: &mut Evidence) -> Result<(), Error> {
        let run = self.run;
        // An earlier test may only lead round the fault, by another sound path.
        let tests =
            run.distinct().filter(|&(at, step)| step.kind == Kind::Branch && run.tests_reals(at));
        let mut weight = BY_TEST;
        for (_, step) in tests.take(TURNED).collect::<Vec<_>>().into_iter().rev() {
            let other = 1.0 - step.event.value;
            if self.mends(step, other, mirror) && self.counts(step, other)? {
                // If no passing problem goes this way, what lies there may be wrong rather than the test.
                let lift = self.sample.lift(Feature::Goes(step.event.site, other == 0.0));
                let share = match self.is_off_edge(step) {
                    true => BY_OTHER,
                    false => std::mem::replace(&mut weight, BY_OTHER) * (1.0 - 0.5 * lift * lift),
                };
                self.blame(evidence, step, self.odds * share * self.discount(step), || {
                    "if this test goes the other way, the answer is the mirrored problem's"
                        .to_owned()
                });
            }
        }
        Ok(())
    }
}
