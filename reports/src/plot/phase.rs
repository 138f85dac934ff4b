//! The phase plane: the wave curves through the two states, and each solver's middle states.

use super::axis::{Axis, Point};
use super::panel::{Dash, INK, Mark, Panel, Pen, across};
use super::scene::{FIELDS, Scene};
use dambreak_core::theory::{Field, hugoniot_point, integral_point};
use dambreak_core::{Problem, State};

const HUGONIOT: Pen = Pen::new(0xd55e00, 1.25);
const INTEGRAL: Pen = Pen::new(0x0072b2, 1.25);
const NEGATIVE: Pen = Pen::new(0xf6dcdc, 0.0);

const CORNERS: [Point; 4] = [[-16.0, -11.0], [7.0, -11.0], [7.0, 11.0], [-16.0, 11.0]];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ordinate {
    Velocity,
    Momentum,
}

impl Ordinate {
    fn point(self, state: &State) -> Point {
        [state.h, if self == Self::Velocity { state.u() } else { state.hu }]
    }
}

/// Ranges of depth and of the ordinate that hold the states, with room to see the curves.
fn ranges(scene: &Scene, ordinate: Ordinate, states: &[State]) -> [Point; 2] {
    let Problem { left, right, gravity } = scene.case_study.problem;
    let deepest = states.iter().map(|q| q.h).fold(0.0, f64::max);
    let deepest = if deepest > 0.0 { deepest } else { 1.0 };
    let lowest = scene
        .attempts
        .iter()
        .flat_map(|(_, attempt)| &attempt.states)
        .map(|[h, _]| h.0 / deepest)
        .fold(0.0, f64::min);
    let fronts =
        [left.u() + 2.0 * left.celerity(gravity), right.u() - 2.0 * right.celerity(gravity)];
    let dry = scene.solution.is_some_and(|solution| solution.middle().h == 0.0)
        && ordinate == Ordinate::Velocity;
    let values =
        states.iter().map(|q| ordinate.point(q)[1]).chain(fronts.into_iter().filter(|_| dry));
    let [low, high] =
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], y| [low.min(y), high.max(y)]);
    let celerity =
        (gravity * deepest).sqrt() * if ordinate == Ordinate::Velocity { 1.0 } else { deepest };
    let room = (0.5 * celerity).max(0.2 * (high - low)).max(0.05 * high.abs().max(low.abs()));
    [[(lowest.max(-2.0) - 0.2) * deepest, 1.35 * deepest], [low - room, high + room]]
}

/// The plane of depth and `ordinate`, over the given ranges or ones that suit the problem.
pub(crate) fn plane(scene: &Scene, ordinate: Ordinate, given: Option<[Point; 2]>) -> Panel {
    let Problem { left, right, gravity } = scene.case_study.problem;
    let middle = scene.solution.map(|solution| solution.middle()).filter(|middle| middle.h > 0.0);
    let middle = middle.map(|middle| State::new(middle.h, middle.u));
    let [x, y] =
        given.unwrap_or_else(|| ranges(scene, ordinate, &[left, right, middle.unwrap_or(left)]));
    let symbol = if ordinate == Ordinate::Velocity { "u" } else { "hu" };
    let mut panel = Panel::new(
        format!("Phase plane (h, {symbol})"),
        Axis::linear("h", x),
        Axis::linear(symbol, y),
    );
    panel.add(NEGATIVE, [Mark::Cell([x[0], y[1]], [0.0, y[0]])]);

    type Curve = fn(Field, &State, f64, f64) -> State;
    for (field, outer) in FIELDS
        .into_iter()
        .zip([left, right])
        .filter(|(_, outer)| outer.h > 0.0 && scene.solution.is_some())
    {
        // Evenly in the root of the depth, since the curves bend most near dry.
        let line = |curve: Curve, depths: Point| {
            let points =
                across(depths.map(f64::sqrt), 40).map(|root| (root * root).max(1e-9 * outer.h));
            [Mark::Line(
                points.map(|h| ordinate.point(&curve(field, &outer, h, gravity))).collect(),
            )]
        };
        let (below, above) = ([0.0, outer.h], [outer.h, x[1].max(outer.h)]);
        panel.add(INTEGRAL.with(Dash::Dashed), line(integral_point, above));
        panel.add(HUGONIOT.with(Dash::Dashed), line(hugoniot_point, below));
        panel.add(INTEGRAL, line(integral_point, below));
        panel.add(HUGONIOT, line(hugoniot_point, above));
    }

    for &(index, attempt) in &scene.attempts {
        panel.add_solver(
            index,
            attempt
                .states
                .iter()
                .map(|[h, hu]| Mark::Dot(ordinate.point(&State::conserved([h.0, hu.0, 0.0])), 5.0)),
        );
    }
    // Each letter takes the first corner of its point that the others leave free.
    let ([_, _, width, height], mut taken) = (panel.frame(), Vec::<Point>::new());
    for (state, name) in [(Some(left), "L"), (Some(right), "R"), (middle, "M")] {
        let Some(point) = state.map(|state| ordinate.point(&state)) else { continue };
        let place = |[right, down]: Point| {
            [width * panel.x.share(point[0]) + right, down - height * panel.y.share(point[1])]
        };
        let is_free = |offset: &Point| {
            taken.iter().all(|other| (0..2).any(|k| (other[k] - place(*offset)[k]).abs() > 14.0))
        };
        let offset = CORNERS.into_iter().find(is_free).unwrap_or(CORNERS[0]);
        taken.push(place(offset));
        panel.add(
            Pen::new(INK, 1.0),
            [Mark::Dot(point, 2.5), Mark::Text(point, offset, name.to_owned())],
        );
    }
    let key = [
        (HUGONIOT, "Hugoniot locus"),
        (INTEGRAL, "integral curve"),
        (Pen::new(INK, 1.0).with(Dash::Dashed), "not admissible"),
        (NEGATIVE, "negative depth"),
    ];
    panel.key = key
        .into_iter()
        .skip(if scene.solution.is_some() { 0 } else { 3 })
        .map(|(pen, name)| (pen, name.to_owned()))
        .collect();
    panel
}
