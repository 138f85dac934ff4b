//! Collects a check's residuals. One body of code gives both the verdict and its explanation.

use crate::real::contrast;
use dambreak_core::{Answer, Problem, Vector};

pub(super) const COMPONENTS: [&str; 3] = ["mass", "momentum", "tracer"];

pub(super) struct Gauge {
    worst: f64,
    explaining: bool,
    explanation: Option<String>,
    culprit: Option<Problem>,
}

impl Gauge {
    #[inline]
    pub(super) fn silent() -> Self {
        Self { worst: f64::NEG_INFINITY, explaining: false, explanation: None, culprit: None }
    }

    pub(super) fn explaining() -> Self {
        Self { explaining: true, ..Self::silent() }
    }

    /// Requires `residual ≤ tolerance`, which a NaN never meets.
    #[inline(always)]
    pub(super) fn require(
        &mut self,
        residual: f64,
        tolerance: f64,
        explain: impl FnOnce() -> String,
    ) {
        if residual <= tolerance && residual < f64::INFINITY {
            // With no water, both are 0.
            let margin = (residual / (tolerance + f64::MIN_POSITIVE)).max(f64::MIN);
            self.worst = if margin > self.worst { margin } else { self.worst };
        } else {
            let margin = residual / tolerance;
            self.worst = self.worst.max(if margin > 1.0 { margin } else { f64::INFINITY });
            if self.explaining && self.explanation.is_none() {
                self.explanation = Some(explain());
            }
        }
    }

    /// Requires `got` to be `expected`. `explain` is given the two, written out.
    #[inline(always)]
    pub(super) fn equal(
        &mut self,
        got: f64,
        expected: f64,
        tolerance: f64,
        explain: impl FnOnce(&str, &str) -> String,
    ) {
        self.require((got - expected).abs(), tolerance, || {
            let (got, expected) = contrast(got, expected);
            explain(&got, &expected)
        });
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
        for k in 0..components {
            for (got, expected) in [answer.flux_left, answer.flux_right].iter().zip(&expected) {
                self.equal(got[k], expected[k], tolerance[k], |got, expected| {
                    format!("the {} flux is {got}; {} {expected}", COMPONENTS[k], source())
                });
            }
        }
    }

    /// Runs `judge`. If it is the first to fail, `problem` is shown in place of the one on trial.
    #[inline(always)]
    pub(super) fn on_behalf_of(&mut self, problem: &Problem, judge: impl FnOnce(&mut Self)) {
        let explained = self.explanation.is_some();
        judge(self);
        if !explained && self.explanation.is_some() {
            self.culprit = Some(*problem);
        }
    }

    #[inline]
    pub(super) fn margin(&self) -> Option<f64> {
        (self.worst > f64::NEG_INFINITY).then_some(self.worst)
    }

    pub(super) fn into_explanation(self) -> (String, Option<Problem>) {
        (self.explanation.unwrap_or_default(), self.culprit)
    }
}
