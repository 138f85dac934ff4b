//! The runs in one dimension: SWASHES' benchmarks, a smooth shear, and the user's own channels.

use super::definition::{Definition, Reference, Solution, at_centres, centre, root};
use super::steady::Steady;
use dambreak_cases::{Boundary, Channel, regime};
use dambreak_core::theory::wave_curve;
use dambreak_core::{Problem, State};
use std::f64::consts::TAU;

const G: f64 = 9.81;
/// A steady run takes hundreds of crossings, so its grids are coarser.
const STEADY_CELLS: &[usize] = &[50, 100, 200, 400];
const CELLS: &[usize] = &[100, 200, 400, 800, 1600];

fn still(surface: f64, bed: f64) -> State {
    State::new((surface - bed).max(0.0), 0.0).with_bed(bed)
}

fn bump(x: f64) -> f64 {
    (0.2 - 0.05 * (x - 10.0).powi(2)).max(0.0)
}

/// Water at rest up to `surface`, into which `discharge` then flows.
fn over_bump(name: &str, description: &str, discharge: f64, surface: f64) -> Definition {
    let (exact, ends): (Solution, _) = if discharge > 0.0 {
        let flow = Steady::new(bump, G, discharge, 10.0, 25.0, surface);
        (
            Box::new(move |[x, _], _| flow.state(x)),
            [Boundary::Inflow(discharge, None), Boundary::Outflow(surface)],
        )
    } else {
        (Box::new(move |[x, _], _| still(surface, bump(x))), [Boundary::Wall; 2])
    };
    Definition {
        name: name.to_owned(),
        description: description.to_owned(),
        gravity: G,
        domain: [0.0, 25.0],
        is_planar: false,
        time: None,
        ends: [ends.map(Some); 2],
        start: at_centres(move |[x, _], _| still(surface, bump(x))),
        reference: Reference::Exact(exact),
        cells: STEADY_CELLS,
    }
}

/// A run that starts from its `exact` solution.
fn unsteady(
    [name, description]: [&str; 2],
    (gravity, domain, time): (f64, [f64; 2], f64),
    end: Boundary,
    exact: impl Fn([f64; 2], f64) -> State + Clone + Send + Sync + 'static,
) -> Definition {
    Definition {
        name: name.to_owned(),
        description: description.to_owned(),
        gravity,
        domain,
        is_planar: false,
        time: Some(time),
        ends: [[Some(end); 2]; 2],
        start: at_centres(exact.clone()),
        reference: Reference::Exact(Box::new(exact)),
        cells: CELLS,
    }
}

/// Thacker's lens, half a metre deep, which slides to and fro unchanged.
fn parabola() -> Definition {
    let frequency = G.sqrt();
    let exact = move |[x, _]: [f64; 2], time: f64| {
        let (sine, cosine) = (frequency * time).sin_cos();
        let h = (0.5 * (1.0 - (x - 2.0 + 0.5 * cosine).powi(2))).max(0.0);
        State::new(h, 0.5 * frequency * sine).with_bed(0.5 * ((x - 2.0).powi(2) - 1.0))
    };
    let about =
        ["parabola", "Thacker's planar surface in a parabola: a moving shore, for five periods"];
    unsteady(about, (G, [0.0, 4.0], 5.0 * TAU / frequency), Boundary::Wall, exact)
}

/// A fan, a standing wave at the step that keeps the discharge and the head, and a shock.
fn step_dam_break() -> Definition {
    let (left, right) = (State::new(4.0, 0.0), State::new(1.0, 0.0));
    let beside_step = move |h: f64| {
        let below = State::new(h, -wave_curve(left.h, h, G));
        let behind_shock = |h: f64| State::new(h, wave_curve(right.h, h, G));
        [below, behind_shock(root(right.h, left.h, |h| behind_shock(h).hu - below.hu))]
    };
    let loss = |h: f64| {
        let [below, above] = beside_step(h).map(|q| regime::head(&q, G));
        below - above - 1.0
    };
    let [below, above] = beside_step(root(2.5, left.h, loss));
    let sides = [(left, below), (above, right)]
        .map(|(a, b)| dambreak_exact::Solution::new(&Problem::new(a, b, G)));
    let exact = move |[x, _]: [f64; 2], time: f64| {
        let side = usize::from(x >= 10.0);
        let q =
            if time > 0.0 { sides[side].sample((x - 10.0) / time) } else { [left, right][side] };
        q.with_bed(side as f64)
    };
    let about = ["step-dam-break", "a dam break over a step one metre high"];
    unsteady(about, (G, [0.0, 20.0], 1.0), Boundary::Open, exact)
}

pub(super) const SMOOTH_SHEAR: &str = "smooth-shear";

pub(super) fn all() -> Vec<Definition> {
    let shear = |[x, _]: [f64; 2], time: f64| {
        State::new(1.0, 0.5).with_tracer(0.5 * (x - 0.5 * time).tanh())
    };
    vec![
        unsteady(
            [SMOOTH_SHEAR, "a smooth change in v, carried by a uniform stream; the error is in hv"],
            (1.0, [-10.0, 10.0], 2.0),
            Boundary::Open,
            shear,
        ),
        over_bump("bump-subcritical", "steady subcritical flow over a bump", 4.42, 2.0),
        over_bump(
            "bump-transcritical",
            "steady flow that turns supercritical on a bump",
            1.53,
            0.66,
        ),
        over_bump(
            "bump-shock",
            "steady flow over a bump, with a hydraulic jump behind it",
            0.18,
            0.33,
        ),
        over_bump("bump-lake", "still water over a bump", 0.0, 0.5),
        over_bump(
            "bump-island",
            "still water on both sides of a bump that stands out of it",
            0.0,
            0.1,
        ),
        parabola(),
        step_dam_break(),
    ]
}

/// The exact solution of a lake, or of a steady flow that is subcritical or passes one crest.
fn exact(channel: &Channel) -> Option<Solution> {
    let (bed, [start, stop]) = (channel.bed.clone(), channel.domain);
    let is_level = |points: &[[f64; 2]], value: f64| points.iter().all(|point| point[1] == value);
    let surface = channel.surface.at(start);
    let (sign, discharge, depth) = match (channel.ends, channel.time) {
        ([Boundary::Wall | Boundary::Open, Boundary::Wall | Boundary::Open], _)
            if is_level(channel.surface.points(), surface)
                && is_level(channel.discharge.points(), 0.0) =>
        {
            return Some(Box::new(move |[x, _], _| still(surface, bed.at(x))));
        }
        ([Boundary::Inflow(discharge, None), Boundary::Outflow(depth)], None) => {
            (1.0, discharge, depth)
        }
        ([Boundary::Outflow(depth), Boundary::Inflow(discharge, None)], None) => {
            (-1.0, discharge, depth)
        }
        _ => return None,
    };
    // From here on the water flows toward greater `x`.
    let inner = bed.points().iter().filter(|point| (start..=stop).contains(&point[0])).copied();
    let mut points: Vec<[f64; 2]> = [[start, bed.at(start)]]
        .into_iter()
        .chain(inner)
        .chain([[stop, bed.at(stop)]])
        .map(|[x, b]| [sign * x, b])
        .collect();
    if sign < 0.0 {
        points.reverse();
    }
    let crest = (0..points.len()).max_by(|&a, &b| points[a][1].total_cmp(&points[b][1]))?;
    let has_one_crest = points[..=crest].is_sorted_by_key(|point| point[1])
        && points[crest..].is_sorted_by_key(|point| -point[1]);
    let (crest, end) = (points[crest], points[points.len() - 1]);
    // At a step the bed has two heights, and the crest is the greater.
    let height = move |x: f64| if x == crest[0] { crest[1] } else { bed.at(sign * x) };
    let flow = Steady::new(height, channel.gravity, discharge, crest[0], end[0], depth);
    (flow.is_subcritical() || has_one_crest).then(|| {
        Box::new(move |[x, _]: [f64; 2], _| State { hu: sign * discharge, ..flow.state(sign * x) })
            as Solution
    })
}

pub(super) fn of_user(channel: &Channel) -> Definition {
    let Channel { bed, surface, discharge, .. } = channel.clone();
    let start = move |cell| {
        let [x, _] = centre(cell);
        let q = still(surface.at(x), bed.at(x));
        State { hu: if q.h > 0.0 { discharge.at(x) } else { 0.0 }, ..q }
    };
    Definition {
        name: channel.name.clone(),
        description: channel.description.clone(),
        gravity: channel.gravity,
        domain: channel.domain,
        is_planar: false,
        time: channel.time,
        ends: [channel.ends.map(Some); 2],
        start: Box::new(start),
        reference: exact(channel).map_or(Reference::Finer, Reference::Exact),
        cells: STEADY_CELLS,
    }
}
