//! Problems at `g = 1` and depths near 1, before they are given a size.

use crate::sampler::Sampler;
use dambreak_core::theory::{Field, shock_speed, wave_curve};
use dambreak_core::{Problem, State};

pub(super) const DEPTHS: [f64; 2] = [1e-6, 1e4];

/// Depth and velocity on each side.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) h: [f64; 2],
    pub(super) u: [f64; 2],
}

impl Shape {
    /// The outer depths `h` around a middle state of depth 1 at rest.
    #[inline]
    pub(super) fn around_middle(h: [f64; 2]) -> Self {
        Self { h, u: [wave_curve(h[0], 1.0, 1.0), -wave_curve(h[1], 1.0, 1.0)] }
    }

    /// For a shape built [`around_middle`](Self::around_middle), the outer edge of the left wave.
    #[inline]
    pub(super) fn head(&self) -> f64 {
        let left = State::new(self.h[0], self.u[0]);
        if left.h < 1.0 {
            shock_speed(Field::Left, &left, 1.0, 1.0)
        } else {
            Field::Left.speed(&left, 1.0)
        }
    }

    #[inline]
    pub(super) fn moving(self, speed: f64) -> Self {
        Self { u: self.u.map(|u| u + speed), ..self }
    }

    /// With a tracer on each side, often zero on one, and a random size.
    #[inline]
    pub(super) fn sized(self, sampler: &mut Sampler) -> Problem {
        let tracers = tracers(sampler, self.h[0].max(self.h[1]).sqrt());
        resize(self.problem(tracers), sampler)
    }

    /// With one tracer value throughout, and a random size.
    #[inline]
    pub(super) fn sized_without_contact(self, sampler: &mut Sampler) -> Problem {
        let v = sampler.within(2.0);
        resize(self.problem([v, v]), sampler)
    }

    #[inline]
    pub(super) fn problem(self, v: [f64; 2]) -> Problem {
        let side = |k: usize| State::new(self.h[k], self.u[k]).with_tracer(v[k]);
        Problem::new(side(0), side(1), 1.0)
    }
}

#[inline]
pub(super) fn tracers(sampler: &mut Sampler, celerity: f64) -> [f64; 2] {
    let kept =
        sampler.pick([[1.0, 1.0], [1.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]);
    kept.map(|kept| kept * sampler.within(2.0 * celerity) + 0.0)
}

/// Scales to the drawn gravity, and to depths anywhere in the usual range.
#[inline]
pub(super) fn resize(problem: Problem, sampler: &mut Sampler) -> Problem {
    let greatest = problem.greatest_depth();
    let least = if problem.least_depth() > 0.0 { problem.least_depth() } else { greatest };
    // A hair inside the range, so that rounding leaves the depths in it.
    let factor = sampler.log(1.000_001 * DEPTHS[0] / least, 0.999_999 * DEPTHS[1] / greatest);
    problem.rescaled(factor, sampler.gravity)
}
