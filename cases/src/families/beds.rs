//! The families with a step in the bed.

use super::shape::{Shape, resize};
use super::wet::ratio;
use crate::sampler::Sampler;
use dambreak_core::Problem;

/// Puts the beds at `[low, low + step]`, on a datum that is often 0 or the surface.
fn on_step(mut problem: Problem, step: f64, sampler: &mut Sampler) -> Problem {
    let anywhere = sampler.within(3.0) * problem.greatest_depth();
    let low = sampler.pick([0.0, -problem.left.h, anywhere, anywhere]);
    (problem.left.bed, problem.right.bed) = (low, low + step);
    problem
}

pub(super) fn lake(sampler: &mut Sampler) -> Problem {
    let top = match sampler.choice(3) {
        0 => 0.0,
        1 => sampler.log(1e-3, 0.5),
        _ => 1.0 - sampler.log(1e-3, 0.5),
    };
    let v = sampler.pick([0.0, 1.0]) * sampler.within(1.0) + 0.0;
    let problem = resize(Shape { h: [1.0, top], u: [0.0; 2] }.problem([v; 2]), sampler);
    let freeboard = if top > 0.0 || sampler.one_in(4) { 0.0 } else { sampler.log(1e-3, 3.0) };
    on_step(problem, problem.left.h * (1.0 + freeboard) - problem.right.h, sampler)
}

pub(super) fn bed_step(sampler: &mut Sampler) -> Problem {
    let h = [1.0, if sampler.one_in(8) { 0.0 } else { ratio(sampler, 1e3) }];
    let problem = Shape { h, u: h.map(|h| sampler.within(3.0) * h.sqrt() + 0.0) }.sized(sampler);
    let step = sampler.sign() * sampler.log(1e-3, 3.0) * problem.greatest_depth();
    on_step(problem, step, sampler)
}
