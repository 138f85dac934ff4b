//! The families of well-filled problems on a flat bed.

use super::shape::{Shape, resize};
use crate::dice::Dice;
use dambreak_core::{Problem, State};

/// A depth ratio up to `limit`, and half the time a moderate one.
pub(super) fn ratio(dice: &mut Dice, limit: f64) -> f64 {
    let limit = dice.pick([limit, 10.0]);
    dice.log(limit.recip(), limit)
}

pub(super) fn general_shape(dice: &mut Dice) -> Shape {
    let (h, froude) = ([1.0, ratio(dice, 1e4)], dice.pick([10.0, 2.5]));
    Shape { h, u: h.map(|h| dice.within(froude) * h.sqrt()) }
}

pub(super) fn general(dice: &mut Dice) -> Problem {
    general_shape(dice).sized(dice)
}

/// The outer depth of a shock to depth 1.
fn shocked(dice: &mut Dice, weakest: f64, strongest: f64) -> f64 {
    (1.0 + dice.log(weakest, strongest)).recip()
}

pub(super) fn isolated_shock(dice: &mut Dice) -> Problem {
    let weakest = dice.by_precision(1e-7, 1e-2);
    let weakest = dice.pick([weakest, 1e-2]);
    let shape = Shape::around_middle([shocked(dice, weakest, 1e3), 1.0]);
    let speed = match dice.choice(4) {
        0 => 0.0,
        1 => dice.sign() * dice.log(1e-6, 1.0),
        _ => dice.within(3.0 * shape.u[0].max(1.0)),
    };
    shape.moving(speed - shape.head()).sized_without_contact(dice)
}

pub(super) fn transonic_rarefaction(dice: &mut Dice) -> Problem {
    let celerity = 1.0 + dice.log(1e-3, 20.0);
    let beside = if dice.one_in(3) { 1.0 } else { dice.log(0.1, 10.0) };
    let shape = Shape::around_middle([celerity * celerity, beside]);
    // The fan reaches from its head to −1, and a point inside it is brought to rest.
    let critical = dice.between(0.01, 0.99);
    shape.moving(critical - (1.0 - critical) * shape.head()).sized(dice)
}

pub(super) fn expansion_shock(dice: &mut Dice) -> Problem {
    let weakest = dice.by_precision(1e-3, 0.3);
    let deep = 1.0 + dice.log(weakest, 30.0);
    let (discharge, v) = ((0.5 * deep * (deep + 1.0)).sqrt(), dice.within(2.0));
    let side = |h: f64| State::conserved([h, discharge, h * v]);
    resize(Problem::new(side(deep), side(1.0), 1.0), dice)
}

pub(super) fn dam_break(dice: &mut Dice) -> Problem {
    let shape = if dice.one_in(3) {
        Shape { h: [1.0 + dice.log(1e-2, 1e4), 1.0], u: [0.0; 2] }
    } else {
        let deep = 1.0 + dice.log(1e-2, 30.0);
        Shape::around_middle([deep, shocked(dice, 1e-2, 300.0)]).moving(dice.within(3.0))
    };
    shape.sized(dice)
}

pub(super) fn collision(dice: &mut Dice) -> Problem {
    let strongest = dice.pick([1400.0, 10.0]);
    let h = [shocked(dice, 1e-2, strongest), shocked(dice, 1e-2, strongest)];
    Shape::around_middle(h).moving(dice.within(2.0)).sized(dice)
}

pub(super) fn separation(dice: &mut Dice) -> Problem {
    let h = [1.0 + dice.log(1e-2, 300.0), 1.0 + dice.log(1e-2, 300.0)];
    Shape::around_middle(h).moving(dice.within(3.0)).sized(dice)
}

pub(super) fn supercritical(dice: &mut Dice) -> Problem {
    let shape = Shape::around_middle([ratio(dice, 100.0), ratio(dice, 100.0)]);
    let slowest = shape.head().min(shape.u[1] - shape.h[1].sqrt());
    shape.moving(dice.log(1e-2, 10.0) - slowest).sized(dice)
}

pub(super) fn contact(dice: &mut Dice) -> Problem {
    let u = dice.pick([0.0, 1.0, 3.0, 10.0]) * dice.within(1.0) + 0.0;
    let v = dice.within(2.0);
    let other = v + dice.sign() * dice.log(1e-3, 4.0);
    resize(Shape { h: [1.0; 2], u: [u; 2] }.problem([v, other]), dice)
}

pub(super) fn small_jump(dice: &mut Dice) -> Problem {
    let (u, v) = (dice.pick([1.5, 10.0]) * dice.within(1.0), dice.within(2.0));
    let size = if dice.one_in(4) { 0.0 } else { dice.log(1e-16, 1e-3) };
    let mut near = |x: f64| x + size * dice.within(1.0);
    let (shape, tracers) = (Shape { h: [1.0, near(1.0)], u: [u, near(u)] }, [v, near(v)]);
    resize(shape.problem(tracers), dice)
}
