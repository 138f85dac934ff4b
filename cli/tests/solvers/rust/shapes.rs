//! Rusanov's flux behind the signatures that Rust code has.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::ops::{Add, Div, Mul, Sub};

const N: usize = 2;
type Real = f64;
type Conserved = [Real; N];

trait Float: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    fn of(value: f64) -> Self;
    fn wide(self) -> f64;
}

impl Float for f64 {
    fn of(value: f64) -> Self { value }
    fn wide(self) -> f64 { self }
}

impl Float for f32 {
    fn of(value: f64) -> Self { value as f32 }
    fn wide(self) -> f64 { self.into() }
}

/// The flux of mass and of momentum, and the greatest speed.
fn generic<T: Float>(hl: T, hul: T, hr: T, hur: T, g: T) -> (T, T, T) {
    let velocity = |h: T, hu: T| if h.wide() > 0.0 { hu / h } else { T::of(0.0) };
    let (ul, ur, half) = (velocity(hl, hul), velocity(hr, hur), T::of(0.5));
    let speed = |h: T, u: T| u.wide().abs() + (g * h).wide().sqrt();
    let a = T::of(speed(hl, ul).max(speed(hr, ur)));
    let pressure = half * g * (hl * hl + hr * hr);
    (half * (hul + hur - a * (hr - hl)), half * (hul * ul + hur * ur + pressure - a * (hur - hul)), a)
}

fn single(hl: f32, hul: f32, hr: f32, hur: f32, g: f32) -> [f32; 2] {
    let (mass, momentum, _) = generic(hl, hul, hr, hur, g);
    [mass, momentum]
}

fn aliases(ql: &Conserved, qr: &Conserved, g: &Real) -> (Conserved, Real) {
    let (mass, momentum, speed) = generic(ql[0], ql[1], qr[0], qr[1], *g);
    ([mass, momentum], speed)
}

fn slices(left: &[f64], right: &[f64], gravity: f64, flux: &mut [f64], calls: &mut usize) {
    flux.copy_from_slice(&aliases(left.try_into().unwrap(), right.try_into().unwrap(), &gravity).0);
    *calls += 1;
}

fn tuples((hl, hul): (f64, f64), right: (f64, f64)) -> Result<Vec<f64>, String> {
    Ok(aliases(&[hl, hul], &[right.0, right.1], &9.81).0.to_vec())
}

mod state {
    #[derive(Clone, Copy)]
    pub struct State<T = f64> {
        h: T,
        hu: T,
    }

    impl State {
        pub(crate) fn against(&self, other: &Self, g: f64) -> Self {
            let (h, hu, _) = super::generic(self.h, self.hu, other.h, other.hu, g);
            Self { h, hu }
        }
    }
}

use state::State as Cell;

struct Outcome {
    flux: Cell,
    is_wet: bool,
}

fn nested(left: Cell, right: Cell, g: f64) -> Option<Outcome> {
    Some(Outcome { flux: left.against(&right, g), is_wet: true })
}

fn updates(hl: f64, hul: f64, hr: f64, hur: f64, g: f64) -> ([f64; 2], [f64; 2]) {
    let [at, left, right] = [(hl, hul, hr, hur), (hl, hul, hl, hul), (hr, hur, hr, hur)].map(|(a, b, c, d)| generic(a, b, c, d, g));
    ([at.0 - left.0, at.1 - left.1], [right.0 - at.0, right.1 - at.1])
}

fn planar(ql: [f64; 3], qr: [f64; 3], normal: (f64, f64), g: f64) -> [f64; 3] {
    let (nx, ny) = normal;
    let [(al, tl), (ar, tr)] = [ql, qr].map(|q| (q[1] * nx + q[2] * ny, q[2] * nx - q[1] * ny));
    let (mass, across, a) = generic(ql[0], al, qr[0], ar, g);
    let carried = |h: f64, across: f64, along: f64| if h > 0.0 { across / h * along } else { 0.0 };
    let along = 0.5 * (carried(ql[0], al, tl) + carried(qr[0], ar, tr) - a * (tr - tl));
    [mass, across * nx - along * ny, across * ny + along * nx]
}

mod scheme {
    pub trait Flux {
        fn flux(&self, left: [f64; 2], right: [f64; 2]) -> [f64; 2];
    }
}

mod sound {
    struct Grid {
        gravity: f64,
        depths: Vec<f64>,
    }

    impl Grid {
        fn new(cells: usize, gravity: f64) -> Result<Self, String> {
            Ok(Self { gravity, depths: vec![1.0; cells - 2] })
        }
    }

    impl crate::scheme::Flux for Grid {
        fn flux(&self, left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
            crate::aliases(&left, &right, &self.gravity).0
        }
    }
}

mod faulty {
    struct Grid;

    impl Grid {
        fn flux(&self, left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
            let [mass, momentum] = crate::aliases(&left, &right, &9.81).0;
            [mass + 0.1 * (left[0] - right[0]).max(0.0), momentum]
        }
    }
}
