//! Recognises the special problems on which some checks bite, from the problem alone.
//!
//! Each test takes the exact solver's answer, with its waves, and the `epsilon` of the arithmetic
//! that the problem was rounded to.

use dambreak_core::theory::Field;
use dambreak_core::{Answer, Problem, State};

/// How far from exact a special problem may be. Case files give about twelve digits.
fn slack(epsilon: f64) -> f64 {
    (64.0 * epsilon).max(1e-10)
}

/// Whether `v` jumps by more than rounding.
#[inline]
pub fn has_contact(problem: &Problem, epsilon: f64) -> bool {
    let (left, right) = (problem.left.hv * problem.right.h, problem.right.hv * problem.left.h);
    (left - right).abs() > 4.0 * epsilon * left.abs().max(right.abs())
}

/// Whether only `v` jumps.
#[inline]
pub fn is_lone_contact(problem: &Problem) -> bool {
    let (left, right) = (problem.left, problem.right);
    left.h == right.h && left.hu == right.hu && left.hv != right.hv
}

/// The speed of an isolated Lax shock, and the relative strength of the stray wave beside it.
#[inline]
pub fn isolated_shock(problem: &Problem, exact: &Answer, epsilon: f64) -> Option<(f64, f64)> {
    let [left, _, right] = exact.waves() else { return None };
    let (shock, stray) =
        if problem.left.h < problem.right.h { (left, right) } else { (right, left) };
    let depth = problem.greatest_depth();
    let impurity = stray.jump[0].abs();
    let alone = impurity <= slack(epsilon) * depth
        && shock.jump[0].abs() > 1e3 * impurity.max(epsilon * depth)
        && problem.least_depth() > slack(epsilon) * depth
        && !has_contact(problem, epsilon);
    alone.then(|| (shock.edges[0], impurity / depth))
}

/// For a standing jump that meets Rankine-Hugoniot and breaks Lax, its relative imbalance.
#[inline]
pub fn expansion_shock(problem: &Problem, epsilon: f64) -> Option<f64> {
    let (left, right, g) = (problem.left, problem.right, problem.gravity);
    let mass = (left.hu - right.hu).abs();
    if mass >= slack(epsilon) * left.hu.abs() {
        return None;
    }
    let (before, after) = (left.flux(g)[1], right.flux(g)[1]);
    let imbalance = (mass / left.hu.abs()).max((before - after).abs() / before);
    let field = if left.hu > 0.0 { Field::Left } else { Field::Right };
    let spreads = field.speed(&left, g) < 0.0 && field.speed(&right, g) > 0.0;
    (spreads && imbalance <= slack(epsilon)).then_some(imbalance)
}

/// The upstream side, if every wave and both sides' characteristics go one way, faster than `margin`.
#[inline]
pub fn upstream(problem: &Problem, exact: &Answer, margin: f64) -> Option<Field> {
    let [slowest, fastest] = exact.speeds?.interval();
    let sides = [problem.left, problem.right];
    let all = |field: Field| {
        sides.iter().all(|q| q.h == 0.0 || -field.sign() * field.speed(q, problem.gravity) > margin)
    };
    if slowest > margin && all(Field::Left) {
        Some(Field::Left)
    } else {
        (fastest < -margin && all(Field::Right)).then_some(Field::Right)
    }
}

/// Whether the water is still over a step: level, or dry on top.
#[inline]
pub fn is_lake(problem: &Problem, epsilon: f64) -> bool {
    let (left, right) = (problem.left, problem.right);
    let (low, high) = if left.bed < right.bed { (left, right) } else { (right, left) };
    let excess = (low.h - high.h) - (high.bed - low.bed);
    let rounding = 4.0 * epsilon * (low.h + low.bed.abs() + high.bed.abs());
    let level = if high.h == 0.0 { excess <= rounding } else { excess.abs() <= rounding };
    problem.has_step() && left.hu == 0.0 && right.hu == 0.0 && level
}

/// The height above its own bed to which the water's energy would lift it.
#[inline]
pub fn head(q: &State, gravity: f64) -> f64 {
    q.h + q.u() * q.u() / (2.0 * gravity)
}

/// For a steady flow over a step, the relative error that its imbalance amounts to in a depth.
#[inline]
pub fn steady_step(problem: &Problem, epsilon: f64) -> Option<f64> {
    let Problem { left, right, gravity } = *problem;
    let mass = (left.hu - right.hu).abs();
    if mass >= slack(epsilon) * left.hu.abs()
        || !problem.has_step()
        || has_contact(problem, slack(epsilon))
    {
        return None;
    }
    let heads = [left, right].map(|q| head(&q, gravity));
    let loss = ((heads[0] - heads[1]) - (right.bed - left.bed)).abs();
    // The head changes with the depth at the rate 1 − Fr², which has the same sign on both sides.
    let [a, b] = [left, right].map(|q| 1.0 - q.u() * q.u() / (gravity * q.h));
    let imbalance = (loss / heads[0].max(heads[1])).max(mass / left.hu.abs());
    (a * b > 0.0 && imbalance <= slack(epsilon))
        .then(|| (imbalance + epsilon) / a.abs().min(b.abs()).min(1.0))
}
