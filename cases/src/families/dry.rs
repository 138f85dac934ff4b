//! The families in which water runs out.

use super::shape::{Shape, tracers};
use super::wet::ratio;
use crate::Family;
use crate::dice::Dice;
use dambreak_core::{Problem, State};

/// Sides that part at `share` of the speed that leaves the middle dry.
fn parting(dice: &mut Dice, share: f64) -> Problem {
    let h = [1.0, ratio(dice, 1e4)];
    let shape = Shape { h, u: [-2.0 * share, 2.0 * share * h[1].sqrt()] };
    let drift = dice.pick([0.0, 0.1, 1.0, 4.0]) * dice.within(1.0);
    shape.moving(drift * h[1].max(1.0).sqrt()).sized(dice)
}

pub(super) fn dry_state(dice: &mut Dice) -> Problem {
    match dice.choice(16) {
        0 => Problem::new(State::default(), State::default(), dice.gravity),
        1..6 => {
            let share = 1.0 + dice.log(1e-2, 4.0);
            parting(dice, share)
        }
        _ => {
            let u = dice.pick([0.0, 3.0, 3.0, 10.0]) * dice.within(1.0) + 0.0;
            Shape { h: [1.0, 0.0], u: [u, 0.0] }.sized(dice)
        }
    }
}

pub(super) fn near_vacuum(dice: &mut Dice) -> Problem {
    let share = 1.0 + dice.sign() * dice.log(1e-15, 1e-1);
    parting(dice, share)
}

pub(super) fn thin_film(dice: &mut Dice) -> Problem {
    let [thickest, deepest] = Family::DEPTHS;
    // In single precision, the square of a thinner film's momentum underflows.
    let thinnest = dice.by_precision(1e-100, 1e-11);
    let thinnest = dice.pick([thinnest, thinnest.max(1e-20)]);
    let film = dice.log(thinnest, 0.999 * thickest);
    let other = match dice.choice(4) {
        0 => film,
        1 => (film * dice.log(1.0, 100.0)).min(thickest),
        2 => dice.log(thinnest, thickest),
        _ => dice.log(thickest, deepest),
    };
    let (h, g) = ([other, film], dice.gravity);
    let c = h.map(|h| (g * h).sqrt());
    // A film moves at its own celerity, or is swept along far faster than that.
    let u = match dice.choice(4) {
        0 => c.map(|c| dice.within(5.0) * c),
        1 => [dice.within(5.0), dice.within(5.0)].map(|froude| froude * c[0].max(c[1])),
        2 => [dice.within(3.0); 2],
        _ => [dice.within(3.0), dice.within(3.0)],
    };
    Problem { gravity: g, ..Shape { h, u }.problem(tracers(dice, c[0].max(c[1]))) }
}
