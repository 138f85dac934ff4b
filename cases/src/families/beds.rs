//! The families with a step in the bed.

use super::shape::{Shape, resize};
use super::wet::ratio;
use crate::dice::Dice;
use dambreak_core::Problem;

/// Puts the beds at `[low, low + step]`, on a datum that is often 0 or the surface.
fn on_step(mut problem: Problem, step: f64, dice: &mut Dice) -> Problem {
    let anywhere = dice.within(3.0) * problem.greatest_depth();
    let low = dice.pick([0.0, -problem.left.h, anywhere, anywhere]);
    (problem.left.bed, problem.right.bed) = (low, low + step);
    problem
}

pub(super) fn lake(dice: &mut Dice) -> Problem {
    let top = match dice.choice(3) {
        0 => 0.0,
        1 => dice.log(1e-3, 0.5),
        _ => 1.0 - dice.log(1e-3, 0.5),
    };
    let v = dice.pick([0.0, 1.0]) * dice.within(1.0) + 0.0;
    let problem = resize(Shape { h: [1.0, top], u: [0.0; 2] }.problem([v; 2]), dice);
    let freeboard = if top > 0.0 || dice.one_in(4) { 0.0 } else { dice.log(1e-3, 3.0) };
    on_step(problem, problem.left.h * (1.0 + freeboard) - problem.right.h, dice)
}

pub(super) fn bed_step(dice: &mut Dice) -> Problem {
    let h = [1.0, if dice.one_in(8) { 0.0 } else { ratio(dice, 1e3) }];
    let problem = Shape { h, u: h.map(|h| dice.within(3.0) * h.sqrt() + 0.0) }.sized(dice);
    let step = dice.sign() * dice.log(1e-3, 3.0) * problem.greatest_depth();
    on_step(problem, step, dice)
}
