//! Collects a check's residuals. One body of code gives both the verdict and its explanation.

use super::margins::{NOT_APPLICABLE, UNTESTED, fails};
use super::tolerance::MAX_ALLOWANCE;
use crate::numbers::{contrast, worse};
use dambreak_core::{Answer, Problem, Vector};

pub(crate) const COMPONENTS: [&str; 3] = ["mass", "momentum", "tracer"];

/// One of the things that a check requires, by what it is about. Its numbers tell it from the others of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Requirement {
    /// With its place among the [`COMPONENTS`].
    Flux(usize),
    /// A part that a transverse solver gives, and then its component.
    Part(usize, usize),
    Speed(usize),
    Waves(usize),
    Other(usize),
    /// That all which the check reads is finite.
    Finite,
}

/// Each failure with its words and its margin, and the problem to show in place of the one on trial.
#[derive(Default)]
pub(super) struct Explanation {
    pub(super) failures: Vec<(Requirement, String, f64)>,
    pub(super) culprit: Option<Problem>,
}

pub(super) struct Residuals<'a> {
    worst: f64,
    /// Whether a requirement had an allowance too wide to prove anything.
    too_wide: bool,
    explanation: Option<&'a mut Explanation>,
}

impl<'a> Residuals<'a> {
    #[inline]
    pub(super) fn new(explanation: Option<&'a mut Explanation>) -> Self {
        Self { worst: NOT_APPLICABLE, too_wide: false, explanation }
    }

    /// Counts a test that left no residual at all.
    #[inline(always)]
    pub(super) fn pass(&mut self) {
        self.worst = if self.worst > 0.0 { self.worst } else { 0.0 };
    }

    /// Notes that a requirement allows a `relative` error, which may leave the check untested.
    #[inline(always)]
    pub(super) fn allowing(&mut self, relative: f64) {
        self.too_wide |= relative > MAX_ALLOWANCE;
    }

    /// Requires `residual ≤ tolerance`, which a NaN never meets.
    #[inline(always)]
    pub(super) fn require(
        &mut self,
        about: Requirement,
        residual: f64,
        tolerance: f64,
        explain: impl FnOnce() -> String,
    ) {
        if residual <= tolerance && residual < f64::INFINITY {
            // With no water, both are 0.
            let margin = residual / (tolerance + f64::MIN_POSITIVE);
            let margin = if margin > 0.5 * UNTESTED { margin } else { 0.5 * UNTESTED };
            self.worst = if margin > self.worst { margin } else { self.worst };
        } else {
            let margin = residual / tolerance;
            let margin = if margin > 1.0 { margin } else { f64::INFINITY };
            self.worst = self.worst.max(margin);
            if let Some(explanation) = &mut self.explanation {
                explanation.failures.push((about, explain(), margin));
            }
        }
    }

    /// Requires `got` to be `expected`. `explain` is given the two, written out.
    #[inline(always)]
    pub(super) fn equal(
        &mut self,
        about: Requirement,
        got: f64,
        expected: f64,
        tolerance: f64,
        explain: impl FnOnce(&str, &str) -> String,
    ) {
        self.require(about, (got - expected).abs(), tolerance, || {
            let (got, expected) = contrast(got, expected);
            explain(&got, &expected)
        });
    }

    /// Counts a pass if the first `components` of `gaps` are well within tolerance. Nearly all are, so
    /// this shortcut leaves only the rest to be taken one by one.
    #[inline(always)]
    fn passes(&mut self, gaps: Vector, tolerance: Vector, components: usize) -> bool {
        let margin = |k: usize| gaps[k] / (tolerance[k] + f64::MIN_POSITIVE);
        let margins = [margin(0), margin(1), if components > 2 { margin(2) } else { 0.0 }];
        let passed = (margins[0] < 1.0) & (margins[1] < 1.0) & (margins[2] < 1.0);
        if passed {
            self.worst = margins
                .into_iter()
                .fold(self.worst, |worst, margin| if margin > worst { margin } else { worst });
        }
        passed
    }

    /// Requires the first `components` of `got` to be `expected`. `explain` is given the component's
    /// name and the two values.
    #[inline(always)]
    pub(super) fn equal_vectors(
        &mut self,
        about: impl Fn(usize) -> Requirement,
        [got, expected]: [Vector; 2],
        tolerance: Vector,
        components: usize,
        explain: impl Fn(&str, &str, &str) -> String,
    ) {
        if components < 2
            || !self.passes([0, 1, 2].map(|k| (got[k] - expected[k]).abs()), tolerance, components)
        {
            for k in 0..components {
                self.equal(about(k), got[k], expected[k], tolerance[k], |got, expected| {
                    explain(COMPONENTS[k], got, expected)
                });
            }
        }
    }

    /// Requires the first `components` of both of `answer`'s fluxes to be those of `expected`.
    /// The explanation ends with `source`, as in "the exact one is".
    #[inline(always)]
    pub(super) fn equal_fluxes(
        &mut self,
        answer: &Answer,
        expected: [Vector; 2],
        tolerance: Vector,
        components: usize,
        source: &dyn Fn() -> String,
    ) {
        let gap = |k: usize| {
            worse(
                (answer.flux_left[k] - expected[0][k]).abs(),
                (answer.flux_right[k] - expected[1][k]).abs(),
            )
        };
        if self.passes([gap(0), gap(1), gap(2)], tolerance, components) {
            return;
        }
        for k in 0..components {
            for (got, expected) in [answer.flux_left, answer.flux_right].iter().zip(&expected) {
                self.equal(
                    Requirement::Flux(k),
                    got[k],
                    expected[k],
                    tolerance[k],
                    |got, expected| {
                        format!("the {} flux is {got}; {} {expected}", COMPONENTS[k], source())
                    },
                );
            }
        }
    }

    /// Runs `judge`. If it is the first to fail, `problem` is shown in place of the one on trial.
    #[inline(always)]
    pub(super) fn on_behalf_of(&mut self, problem: &Problem, judge: impl FnOnce(&mut Self)) {
        let explained =
            self.explanation.as_ref().is_some_and(|explanation| !explanation.failures.is_empty());
        judge(self);
        if let Some(explanation) = self
            .explanation
            .as_mut()
            .filter(|explanation| !explained && !explanation.failures.is_empty())
        {
            explanation.culprit = Some(*problem);
        }
    }

    #[inline]
    pub(super) fn margin(&self) -> f64 {
        if self.too_wide && self.worst > NOT_APPLICABLE && !fails(self.worst) {
            UNTESTED
        } else {
            self.worst
        }
    }
}
