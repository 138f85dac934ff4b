//! The families in which water runs out.

use super::shape::{DEPTHS, Shape, tracers};
use super::wet::ratio;
use crate::sampler::Sampler;
use dambreak_core::{Problem, State};

/// Sides that part at `share` of the speed that leaves the middle dry.
fn parting(sampler: &mut Sampler, share: f64) -> Problem {
    let h = [1.0, ratio(sampler, 1e4)];
    let shape = Shape { h, u: [-2.0 * share, 2.0 * share * h[1].sqrt()] };
    let drift = sampler.pick([0.0, 0.1, 1.0, 4.0]) * sampler.within(1.0);
    shape.moving(drift * h[1].max(1.0).sqrt()).sized(sampler)
}

pub(super) fn dry_state(sampler: &mut Sampler) -> Problem {
    match sampler.choice(16) {
        0 => Problem::new(State::default(), State::default(), sampler.gravity),
        1..6 => {
            let share = 1.0 + sampler.log(1e-2, 4.0);
            parting(sampler, share)
        }
        _ => {
            let u = sampler.pick([0.0, 3.0, 3.0, 10.0]) * sampler.within(1.0) + 0.0;
            Shape { h: [1.0, 0.0], u: [u, 0.0] }.sized(sampler)
        }
    }
}

pub(super) fn near_vacuum(sampler: &mut Sampler) -> Problem {
    let share = 1.0 + sampler.sign() * sampler.log(1e-15, 1e-1);
    parting(sampler, share)
}

pub(super) fn thin_film(sampler: &mut Sampler) -> Problem {
    let [thickest, deepest] = DEPTHS;
    // In single precision, the square of a thinner film's momentum underflows.
    let thinnest = sampler.by_precision(1e-100, 1e-11);
    let thinnest = sampler.pick([thinnest, thinnest.max(1e-20)]);
    let film = sampler.log(thinnest, 0.999 * thickest);
    let other = match sampler.choice(4) {
        0 => film,
        1 => (film * sampler.log(1.0, 100.0)).min(thickest),
        2 => sampler.log(thinnest, thickest),
        _ => sampler.log(thickest, deepest),
    };
    let (h, g) = ([other, film], sampler.gravity);
    let c = h.map(|h| (g * h).sqrt());
    // A film moves at its own celerity, or is swept along far faster than that.
    let u = match sampler.choice(4) {
        0 => c.map(|c| sampler.within(5.0) * c),
        1 => [sampler.within(5.0), sampler.within(5.0)].map(|froude| froude * c[0].max(c[1])),
        2 => [sampler.within(3.0); 2],
        _ => [sampler.within(3.0), sampler.within(3.0)],
    };
    Problem { gravity: g, ..Shape { h, u }.problem(tracers(sampler, c[0].max(c[1]))) }
}
