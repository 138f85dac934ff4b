//! The runs in two dimensions, each on a square.

use super::definition::{Cell, Definition, Reference, Start, at_centres, centre, in_the_mean};
use dambreak_cases::Boundary;
use dambreak_core::{Problem, State};
use std::f64::consts::TAU;

/// The Froude number ahead of the standing jump, and the relative size of the disturbance in its depth.
const FROUDE: f64 = 10.0;
const DISTURBANCE: f64 = 1e-6;
/// The share of the jump's cell that lies ahead of it. Whether a disturbance grows depends on this.
const SHALLOW_SHARE: f64 = 0.8;

fn square(
    [name, description]: [&str; 2],
    half: f64,
    time: f64,
    start: Start,
    reference: Reference,
) -> Definition {
    Definition {
        name: name.to_owned(),
        description: description.to_owned(),
        gravity: 1.0,
        domain: [-half, half],
        is_planar: true,
        time: Some(time),
        ends: [[None; 2]; 2],
        start,
        reference,
        cells: &[25, 50, 100, 200],
    }
}

fn oblique_dam_break() -> Definition {
    let (left, right) = (State::new(4.0, 0.0), State::new(1.0, 0.0));
    let solution = dambreak_exact::Solution::new(&Problem::new(left, right, 1.0));
    let exact = move |[x, y]: [f64; 2], time: f64| {
        let across = 0.8 * x + 0.6 * y;
        let q = if time > 0.0 {
            solution.sample(across / time)
        } else if across < 0.0 {
            left
        } else {
            right
        };
        State::conserved([q.h, 0.8 * q.hu, 0.6 * q.hu])
    };
    let about = ["oblique-dam-break", "a dam break whose normal is (0.8, 0.6)"];
    square(
        about,
        5.0,
        1.5,
        in_the_mean(move |place| exact(place, 0.0)),
        Reference::Exact(Box::new(exact)),
    )
}

/// The swirl `r e^((1 − r²)/2)/2` is held in its circles by the slope of the surface, and drifts.
fn vortex() -> Definition {
    let exact = |[x, y]: [f64; 2], time: f64| {
        let (x, y) = (x - 0.5 * time, y - 0.25 * time);
        let turn = 0.5 * (0.5 * (1.0 - x * x - y * y)).exp();
        State::new(1.0 - 0.5 * turn * turn, 0.5 - turn * y).with_tracer(0.25 + turn * x)
    };
    let about =
        ["vortex", "a smooth vortex that drifts with the stream, for the order in two dimensions"];
    square(about, 5.0, 2.0, at_centres(exact), Reference::Exact(Box::new(exact)))
}

/// Thacker's radially symmetric solution, with SWASHES' depth of 0.1, radius of 1 and first shore at 0.8.
fn paraboloid() -> Definition {
    let (frequency, amplitude) = ((8.0 * 9.81 * 0.1_f64).sqrt(), (1.0 - 0.64) / (1.0 + 0.64_f64));
    let exact = move |[x, y]: [f64; 2], time: f64| {
        let (x, y, (sine, cosine)) = (x - 2.0, y - 2.0, (frequency * time).sin_cos());
        let (square, spread) = (x * x + y * y, 1.0 - amplitude * cosine);
        let middle = (1.0 - amplitude * amplitude).sqrt() / spread;
        let rate = 0.5 * frequency * amplitude * sine / spread;
        State::new((0.1 * middle * (1.0 - square * middle)).max(0.0), rate * x)
            .with_tracer(rate * y)
            .with_bed(0.1 * (square - 1.0))
    };
    let about = [
        "paraboloid",
        "Thacker's round oscillation in a paraboloid: a moving shore, for three periods",
    ];
    Definition {
        gravity: 9.81,
        domain: [0.0, 4.0],
        cells: &[50, 100, 200, 400],
        ends: [[Some(Boundary::Wall); 2]; 2],
        ..square(
            about,
            0.0,
            3.0 * TAU / frequency,
            at_centres(exact),
            Reference::Exact(Box::new(exact)),
        )
    }
}

fn circular_dam_break() -> Definition {
    let start = in_the_mean(|[x, y]| State::new(if x * x + y * y < 0.25 { 2.0 } else { 1.0 }, 0.0));
    let about = [
        "circular-dam-break",
        "a round column of water that falls; the error is its loss of radial symmetry",
    ];
    Definition {
        ends: [[Some(Boundary::Open); 2]; 2],
        ..square(about, 2.5, 1.0, start, Reference::Radial)
    }
}

fn carbuncle() -> Definition {
    let deep = 0.5 * ((1.0 + 8.0 * FROUDE * FROUDE).sqrt() - 1.0);
    let start = move |cell: Cell| {
        let ([x, y], width) = (centre(cell), cell[0][1] - cell[0][0]);
        // The jump stands inside a cell, as a captured one does.
        let h = 1.0 + (deep - 1.0) * (cell[0][1] / width - SHALLOW_SHARE).clamp(0.0, 1.0);
        let mixed = (x.to_bits() ^ y.to_bits().rotate_left(32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let noise = ((mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 11) as f64
            / (1_u64 << 52) as f64
            - 1.0;
        let size = if x.abs() < 1.0 { DISTURBANCE } else { 0.0 };
        State::conserved([h * (1.0 + size * noise), FROUDE, 0.0])
    };
    let about = [
        "carbuncle",
        "a standing jump with a disturbance of 1e-6 along it, and whether that grows",
    ];
    Definition {
        ends: [[None; 2], [Some(Boundary::Wall); 2]],
        cells: &[40],
        ..square(about, 1.0, 3.0, Box::new(start), Reference::Disturbance)
    }
}

pub(super) fn all() -> Vec<Definition> {
    vec![oblique_dam_break(), vortex(), paraboloid(), circular_dam_break(), carbuncle()]
}
