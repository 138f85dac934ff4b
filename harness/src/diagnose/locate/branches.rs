//! The evidence against the tests in a failing run.

use super::evidence::{Evidence, Experiment};
use super::failure::BUDGET;
use super::mirror::is_nearer;
use super::sample::Feature;
use super::traced::{Kind, Run, Step};
use super::values::is_loop_or_test;
use crate::checks::id::CheckId;
use crate::error::Error;
use crate::numbers::brief;

/// The most branches of one run that are tried the other way.
const BRANCHES: usize = 32;

impl Experiment<'_> {
    /// The branches that, taken the other way, pass the check.
    fn mending_branches(&self) -> Result<Vec<&Step>, Error> {
        // The test of a loop over components goes both ways in every run.
        let is_choice = |&(at, step): &(usize, &Step)| {
            let other = Feature::Goes(step.event.site, step.event.value == 0.0);
            step.kind == Kind::Branch
                && (self.run.tests_reals(at)
                    || (self.sample.varies(other) && self.sample.shares(other) != [0.0; 2]))
        };
        let mut found = Vec::new();
        for (_, step) in self.run.distinct().filter(is_choice).take(BRANCHES) {
            if self.traced.cost() >= BUDGET {
                break;
            }
            let left: f64 = self.traced.flipping(step, || self.judge())?.values().sum();
            // Water that must flow both ways is two failures, and one test mends one.
            let is_halved = self.check.id() == CheckId::Wetting
                && left < 0.6 * self.failures.values().sum::<f64>();
            if left == 0.0 || is_halved {
                found.push(step);
            }
        }
        Ok(found)
    }

    /// Whether the mirror image keeps its answer when `step` goes the other way. A test that both runs make
    /// can send both down another path, on which they agree.
    fn leaves_mirror(&self, step: &Step) -> bool {
        let mirrored = self.run.problem.mirrored();
        let answer = || self.traced.run(&mirrored).answer;
        self.traced.flipping(step, answer) == answer()
    }

    /// The same for any one of the example's runs.
    fn leaves_one(&self, step: &Step) -> bool {
        let is_left =
            |run: &Run| self.traced.flipping(step, || self.traced.again(run)).answer == run.answer;
        self.example.runs.iter().any(is_left)
    }

    /// The first sum, least or greatest in which a constant meets a value that scales, and the constant.
    fn unscaled_constant(&self, twin: &Run) -> Option<(&Step, f64)> {
        let together = self
            .run
            .steps
            .iter()
            .zip(&twin.steps)
            .take_while(|(a, b)| a.event.site == b.event.site);
        together.enumerate().find_map(|(at, (a, b))| {
            let same = [0, 1].map(|k| a.event.operands[k] == b.event.operands[k]);
            let (constant, other) = (a.event.operands[usize::from(same[1])], usize::from(same[0]));
            let is_data = |run: &Run| {
                run.problem.to_array().contains(&constant)
                    || run.steps[..at]
                        .iter()
                        .any(|step| step.kind == Kind::Operation && step.event.value == constant)
            };
            let has_no_effect =
                b.event.value / a.event.value == b.event.operands[other] / a.event.operands[other];
            let is_found = same[0] != same[1]
                && constant != 0.0
                && a.event.value != 0.0
                && !has_no_effect
                && ["+", "-", "min", "max"].contains(&self.traced.operation(a).as_str())
                && !(is_data(self.run) && is_data(twin));
            is_found.then_some((a, constant))
        })
    }

    /// The lines at which this run first parts from each rescaled twin.
    fn against_twins(&self, evidence: &mut Evidence) -> Vec<&Step> {
        let (first, twins) = (&self.example.runs[0], &self.example.runs[1..]);
        let others =
            if std::ptr::eq(first, self.run) { twins } else { std::slice::from_ref(first) };
        let mut partings = Vec::new();
        for twin in others {
            // A twin whose beds alone are moved has depths that are constant.
            let is_rescaled = twin.problem.gravity != self.run.problem.gravity
                || twin.problem.greatest_depth() != self.run.problem.greatest_depth();
            if let Some((step, constant)) = self.unscaled_constant(twin).filter(|_| is_rescaled) {
                evidence.add(step.line, 0.8, || {
                    format!("the constant {} here does not scale with the flow", brief(constant, 3))
                });
            }
            partings.extend(self.run.parting(twin));
        }
        partings
    }

    pub(super) fn weigh_branches(&self, evidence: &mut Evidence) -> Result<(), Error> {
        let (sample, check) = (self.sample, self.check.id());
        let twins =
            if check == CheckId::Scaling { self.against_twins(evidence) } else { Vec::new() };
        let mut add = |step: &Step, weight: f64, why: &str| {
            evidence.add(step.line, self.odds * weight, || why.to_owned())
        };
        const PARTS: &str = "the flow and its rescaled twin first part at this test";
        for step in &twins {
            // A constant stands on one side of a threshold. Other tests part the two only through an earlier fault.
            let twin_of = |run: &Run| {
                run.branches().any(|other| {
                    other.event.site == step.event.site
                        && other.event.value != step.event.value
                        && (0..2).any(|k| {
                            other.event.operands[k] == step.event.operands[k]
                                && step.event.operands[k] != 0.0
                        })
                })
            };
            add(step, if self.example.runs.iter().any(twin_of) { 0.7 } else { 0.2 }, PARTS);
        }
        let at_edge = |step: &Step| {
            let here = self.partings.iter().filter(|parting| parting.is(step));
            here.map(|parting| parting.jumps).max()
        };
        let mut is_tie = false;
        for (_, step) in self.run.distinct().filter(|(_, step)| step.kind == Kind::Branch) {
            let Some(jumps) = at_edge(step) else { continue };
            let why = "a failing problem and its passing neighbour first part at this test";
            add(
                step,
                // A test with its statement on the same line is named rightly whichever is wrong.
                match (jumps, is_loop_or_test(self.traced.program().text(step.line))) {
                    (true, false) => 0.6,
                    (true, true) => 0.4,
                    (false, _) => 0.15,
                },
                &format!("{why}{}", if jumps { ", and the answer jumps" } else { "" }),
            );
            let ties = Feature::Ties(step.line);
            let share = sample.lift(ties) * sample.shares(ties)[0];
            if jumps && self.example.has(ties) {
                is_tie |= share > 0.5;
                add(step, 0.95 * share, &sample.tally("an exact tie here is met", ties));
            }
        }
        let is_asymmetric = check == CheckId::Symmetry || !self.is_symmetric()?;
        for step in self.mending_branches()? {
            let is_parting = twins.iter().any(|first| first.line == step.line);
            // Many a formula passes a check of one answer, but two answers agree by chance only when a
            // change elsewhere steers both clear of a tie or a threshold.
            let is_telling = match check {
                CheckId::Scaling => is_parting,
                CheckId::Symmetry if !self.traced.support.transverse => {
                    !is_tie && self.leaves_mirror(step)
                }
                CheckId::Rotation => !is_tie && self.leaves_one(step),
                CheckId::Symmetry => !is_tie,
                _ if is_asymmetric => {
                    self.leaves_mirror(step)
                        && self.traced.flipping(step, || self.is_symmetric())?
                }
                CheckId::Wetting => true,
                _ => {
                    let turned = self.traced.flipping(step, || self.traced.again(self.run));
                    at_edge(step) != Some(false)
                        && is_nearer(&turned, self.run, &self.traced.support)
                }
            };
            let support = match at_edge(step) {
                Some(true) => 0.35,
                _ if is_parting => 0.35,
                Some(false) => 0.1,
                None if is_telling && self.is_off_edge(step) => -0.3,
                // With no mirror image to go by, it must mend nearly every failing problem.
                None if is_telling && !is_asymmetric && check != CheckId::Wetting => -0.27,
                None => 0.0,
            };
            // If no passing problem goes this way, what lies there may be wrong rather than the test.
            let doubt =
                0.25 * sample.lift(Feature::Goes(step.event.site, step.event.value != 0.0)).powi(4);
            let why = if is_parting {
                format!("{PARTS}, and agree if it goes the other way")
            } else {
                "the check passes if this test goes the other way".to_owned()
            };
            add(
                step,
                (if is_telling { 0.65 } else { 0.1 } + support)
                    * (1.0 - doubt)
                    * self.discount(step),
                &why,
            );
        }
        Ok(())
    }
}
