//! The families with a step in the bed.

use super::shape::{Shape, resize};
use super::wet::ratio;
use crate::regime;
use crate::sampler::Sampler;
use dambreak_core::{Problem, State};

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

pub(super) fn steady_step(sampler: &mut Sampler) -> Problem {
    // The water on top of the step is 1 deep, and is the nearer to critical.
    let is_fast = sampler.one_in(2);
    let froude = if is_fast { sampler.between(1.05, 4.0) } else { sampler.log(1e-2, 0.95) };
    let below = if is_fast {
        (1.0 + sampler.log(1e-3, 2.0)).recip()
    } else {
        1.0 + sampler.log(1e-3, 30.0)
    };
    let (discharge, v) = (sampler.sign() * froude, sampler.within(1.0));
    let side = |h: f64| State::conserved([h, discharge, h * v]);
    let problem = resize(Problem::new(side(below), side(1.0), 1.0), sampler);
    let [low, high] = [problem.left, problem.right].map(|q| regime::head(&q, problem.gravity));
    on_step(problem, low - high, sampler)
}
