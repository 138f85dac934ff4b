//! The families of well-filled problems on a flat bed.

use super::shape::{Shape, resize};
use crate::sampler::Sampler;
use dambreak_core::{Problem, State};

/// A depth ratio up to `limit`, and half the time a moderate one.
pub(super) fn ratio(sampler: &mut Sampler, limit: f64) -> f64 {
    let limit = sampler.pick([limit, 10.0]);
    sampler.log(limit.recip(), limit)
}

pub(super) fn general_shape(sampler: &mut Sampler) -> Shape {
    let (h, froude) = ([1.0, ratio(sampler, 1e4)], sampler.pick([10.0, 2.5]));
    Shape { h, u: h.map(|h| sampler.within(froude) * h.sqrt()) }
}

pub(super) fn general(sampler: &mut Sampler) -> Problem {
    general_shape(sampler).sized(sampler)
}

/// The outer depth of a shock to depth 1.
fn shocked(sampler: &mut Sampler, weakest: f64, strongest: f64) -> f64 {
    (1.0 + sampler.log(weakest, strongest)).recip()
}

pub(super) fn isolated_shock(sampler: &mut Sampler) -> Problem {
    let weakest = sampler.by_precision(1e-7, 1e-2);
    let weakest = sampler.pick([weakest, 1e-2]);
    let shape = Shape::around_middle([shocked(sampler, weakest, 1e3), 1.0]);
    let speed = match sampler.choice(4) {
        0 => 0.0,
        1 => sampler.sign() * sampler.log(1e-6, 1.0),
        _ => sampler.within(3.0 * shape.u[0].max(1.0)),
    };
    shape.moving(speed - shape.head()).sized_without_contact(sampler)
}

pub(super) fn transonic_rarefaction(sampler: &mut Sampler) -> Problem {
    let celerity = 1.0 + sampler.log(1e-3, 20.0);
    let beside = if sampler.one_in(3) { 1.0 } else { sampler.log(0.1, 10.0) };
    let shape = Shape::around_middle([celerity * celerity, beside]);
    // The fan reaches from its head to −1, and a point inside it is brought to rest.
    let critical = sampler.between(0.01, 0.99);
    shape.moving(critical - (1.0 - critical) * shape.head()).sized(sampler)
}

pub(super) fn expansion_shock(sampler: &mut Sampler) -> Problem {
    let weakest = sampler.by_precision(1e-3, 0.3);
    let deep = 1.0 + sampler.log(weakest, 30.0);
    let (discharge, v) = ((0.5 * deep * (deep + 1.0)).sqrt(), sampler.within(2.0));
    let side = |h: f64| State::conserved([h, discharge, h * v]);
    resize(Problem::new(side(deep), side(1.0), 1.0), sampler)
}

pub(super) fn dam_break(sampler: &mut Sampler) -> Problem {
    let shape = if sampler.one_in(3) {
        Shape { h: [1.0 + sampler.log(1e-2, 1e4), 1.0], u: [0.0; 2] }
    } else {
        let deep = 1.0 + sampler.log(1e-2, 30.0);
        Shape::around_middle([deep, shocked(sampler, 1e-2, 300.0)]).moving(sampler.within(3.0))
    };
    shape.sized(sampler)
}

pub(super) fn collision(sampler: &mut Sampler) -> Problem {
    let strongest = sampler.pick([1400.0, 10.0]);
    let h = [shocked(sampler, 1e-2, strongest), shocked(sampler, 1e-2, strongest)];
    Shape::around_middle(h).moving(sampler.within(2.0)).sized(sampler)
}

pub(super) fn separation(sampler: &mut Sampler) -> Problem {
    let h = [1.0 + sampler.log(1e-2, 300.0), 1.0 + sampler.log(1e-2, 300.0)];
    Shape::around_middle(h).moving(sampler.within(3.0)).sized(sampler)
}

pub(super) fn supercritical(sampler: &mut Sampler) -> Problem {
    let shape = Shape::around_middle([ratio(sampler, 100.0), ratio(sampler, 100.0)]);
    let slowest = shape.head().min(shape.u[1] - shape.h[1].sqrt());
    shape.moving(sampler.log(1e-2, 10.0) - slowest).sized(sampler)
}

pub(super) fn contact(sampler: &mut Sampler) -> Problem {
    let u = sampler.pick([0.0, 1.0, 3.0, 10.0]) * sampler.within(1.0) + 0.0;
    let v = sampler.within(2.0);
    let other = v + sampler.sign() * sampler.log(1e-3, 4.0);
    resize(Shape { h: [1.0; 2], u: [u; 2] }.problem([v, other]), sampler)
}

pub(super) fn small_jump(sampler: &mut Sampler) -> Problem {
    let (u, v) = (sampler.pick([1.5, 10.0]) * sampler.within(1.0), sampler.within(2.0));
    let size = if sampler.one_in(4) { 0.0 } else { sampler.log(1e-16, 1e-3) };
    let mut near = |x: f64| x + size * sampler.within(1.0);
    let (shape, tracers) = (Shape { h: [1.0, near(1.0)], u: [u, near(u)] }, [v, near(v)]);
    resize(shape.problem(tracers), sampler)
}
