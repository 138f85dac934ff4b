//! Exact coincidences, where a solver's branches meet.

use super::shape::{Shape, resize, tracers};
use super::wet::general_shape;
use crate::sampler::Sampler;
use dambreak_core::{Precision, Problem};

pub(super) fn ties(sampler: &mut Sampler) -> Problem {
    let mut problem = if sampler.one_in(2) { round(sampler) } else { general_problem(sampler) };
    let support = sampler.support;
    if support.dry_tolerance > 0.0 && sampler.one_in(8) {
        problem = problem.rescaled(support.dry_tolerance / problem.left.h, problem.gravity);
        problem.left.h = support.dry_tolerance;
    }
    let mut problem = support.fit(&tie(problem, sampler)).unwrap_or(problem);

    let left = &mut problem.left;
    let (nudge, momentum) = (sampler.sign(), left.h * left.celerity(problem.gravity));
    match sampler.choice(4) {
        0 => left.h = next(left.h, nudge, support.precision),
        1 if left.hu == 0.0 => left.hu = nudge * support.precision.epsilon() * momentum,
        1 => left.hu = next(left.hu, nudge, support.precision),
        _ => {}
    }
    problem
}

fn general_problem(sampler: &mut Sampler) -> Problem {
    let shape = general_shape(sampler);
    resize(shape.problem(tracers(sampler, 1.0)), sampler)
}

/// Small whole celerities and quarter velocities, on which a solver's arithmetic is exact.
fn round(sampler: &mut Sampler) -> Problem {
    // With 1 and 7, Roe's celerity is whole too.
    let c = sampler.pick([
        [1.0, 1.0],
        [2.0, 1.0],
        [1.0, 2.0],
        [4.0, 1.0],
        [1.0, 4.0],
        [3.0, 1.0],
        [1.0, 7.0],
        [7.0, 1.0],
    ]);
    let mut quarters = |most: u64| (sampler.choice(8 * most + 1) as f64) * 0.25 - most as f64;
    let (u, v) = ([quarters(6), quarters(6)], [quarters(1), quarters(1)]);
    let (size, gravity) = (sampler.pick([1.0 / 1024.0, 0.25, 1.0, 16.0]), sampler.pick([1.0, 4.0]));
    Shape { h: c.map(|c| c * c), u }
        .problem(v)
        .rescaled(size, sampler.support.gravity.unwrap_or(gravity))
}

/// Changes the velocities, or a depth, so that two quantities coincide.
fn tie(problem: Problem, sampler: &mut Sampler) -> Problem {
    let (left, right, g) = (problem.left, problem.right, problem.gravity);
    let (mut h, [u_l, u_r]) = ([left.h, right.h], [left.u(), right.u()]);
    let (c_l, c_r, sign) = (left.celerity(g), right.celerity(g), sampler.sign());
    let u = match sampler.choice(11) {
        0 | 1 => [sign * c_l, u_r],
        2 => [sign * c_l, sampler.sign() * c_r],
        3 | 4 => {
            let roe = (c_l * u_l + c_r * u_r) / (c_l + c_r);
            let shift = sign * (0.5 * g * (h[0] + h[1])).sqrt() - roe;
            [u_l + shift, u_r + shift]
        }
        5 => [0.0, sampler.pick([0.0, u_r])],
        6 => [u_l, sign * u_l + 0.0],
        7 => [u_l, u_l + 2.0 * (c_l + c_r)],
        8 => {
            h[1] = h[0];
            [u_l, u_r / c_r * c_l]
        }
        _ => {
            h[1] = h[0];
            let u = sampler.pick([u_l, u_l, c_l, -c_l]);
            [u, sign * u + 0.0]
        }
    };
    Problem { gravity: g, ..Shape { h, u }.problem([left.v(), right.v()]) }
}

/// The neighbour of `x` in the given direction.
fn next(x: f64, direction: f64, precision: Precision) -> f64 {
    match (precision, direction > 0.0) {
        (Precision::Double, true) => x.next_up(),
        (Precision::Double, false) => x.next_down(),
        (_, true) => f64::from((x as f32).next_up()),
        (_, false) => f64::from((x as f32).next_down()),
    }
}
