//! The wave theory of the shallow-water equations, for wet states.
//!
//! ```
//! use dambreak_core::State;
//! use dambreak_core::theory::{Field, hugoniot_point, satisfies_lax};
//!
//! // A bore runs into still water of depth 1, with depth 2 behind it.
//! let ahead = State::new(1.0, 0.0);
//! let behind = hugoniot_point(Field::Right, &ahead, 2.0, 1.0);
//! assert!((behind.u() - 0.75_f64.sqrt()).abs() < 1e-15);
//! assert!(satisfies_lax(Field::Right, &behind, &ahead, 1.0));
//! ```

use crate::kernel::Interface;
use crate::lanes::Lanes;
use crate::{Problem, State, Vector};

/// A 3 by 3 matrix, as rows.
pub type Matrix = [Vector; 3];

/// One of the two genuinely nonlinear fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The waves at `u − c`.
    Left,
    /// The waves at `u + c`.
    Right,
}

impl Field {
    /// −1 for the left field and 1 for the right: its speed is `u + sign·c`.
    pub fn sign(self) -> f64 {
        match self {
            Self::Left => -1.0,
            Self::Right => 1.0,
        }
    }

    /// The characteristic speed at `state`.
    pub fn speed(self, state: &State, g: f64) -> f64 {
        state.u() + self.sign() * state.celerity(g)
    }
}

/// The Jacobian `∂f/∂q`.
pub fn jacobian(state: &State, g: f64) -> Matrix {
    linearisation(state.u(), state.v(), state.celerity(g))
}

fn linearisation(u: f64, v: f64, c: f64) -> Matrix {
    [[0.0, 1.0, 0.0], [c * c - u * u, 2.0 * u, 0.0], [-u * v, v, u]]
}

/// `u − c`, `u` and `u + c`.
pub fn eigenvalues(state: &State, g: f64) -> Vector {
    [Field::Left.speed(state, g), state.u(), Field::Right.speed(state, g)]
}

/// The right eigenvectors, in the order of the [`eigenvalues`].
pub fn eigenvectors(state: &State, g: f64) -> [Vector; 3] {
    let [slow, _, fast] = eigenvalues(state, g);
    [[1.0, slow, state.v()], [0.0, 0.0, 1.0], [1.0, fast, state.v()]]
}

/// `∇λ·r` for each field. It is 0 for the middle one, which is a contact.
pub fn nonlinearity(state: &State, g: f64) -> Vector {
    let outer = 1.5 * (g / state.h).sqrt();
    [-outer, 0.0, outer]
}

/// What stays constant across a fan of `field`: `u ± 2c` (plus for the left one) and `v`.
pub fn riemann_invariants(field: Field, state: &State, g: f64) -> [f64; 2] {
    [state.u() - 2.0 * field.sign() * state.celerity(g), state.v()]
}

/// The change in velocity along the integral curve, from depth `from` to depth `to`.
pub fn fan_branch<T: Lanes>(from: T, to: T, g: T) -> T {
    ((g * to).sqrt() - (g * from).sqrt()) * 2.0
}

/// The change in velocity along the Hugoniot locus, from depth `from` to depth `to`.
pub fn shock_branch<T: Lanes>(from: T, to: T, g: T) -> T {
    (to - from) * (g * (g.splat(0.5) / to + g.splat(0.5) / from)).sqrt()
}

/// The admissible wave curve `φ`: the integral curve down from `from`, the Hugoniot locus up.
pub fn wave_curve<T: Lanes>(from: T, to: T, g: T) -> T {
    T::select(to.above(from), shock_branch(from, to, g), fan_branch(from, to, g))
}

/// The state of depth `h` on the integral curve of `field` through `outer`.
///
/// With `outer` on the field's own side, it is admissible for `h` up to the outer depth.
pub fn integral_point(field: Field, outer: &State, h: f64, g: f64) -> State {
    State::new(h, outer.u() + field.sign() * fan_branch(outer.h, h, g)).with_tracer(outer.v())
}

/// The state of depth `h` on the Hugoniot locus of `field` through `outer`.
///
/// With `outer` on the field's own side, it is admissible for `h` above the outer depth.
pub fn hugoniot_point(field: Field, outer: &State, h: f64, g: f64) -> State {
    State::new(h, outer.u() + field.sign() * shock_branch(outer.h, h, g)).with_tracer(outer.v())
}

/// The state of depth `h` that an admissible wave of `field` joins to `outer`.
pub fn admissible_point(field: Field, outer: &State, h: f64, g: f64) -> State {
    State::new(h, outer.u() + field.sign() * wave_curve(outer.h, h, g)).with_tracer(outer.v())
}

/// The speed of the jump from `outer` to depth `h`. Unlike `Δ(hu)/Δh` it is exact for weak jumps.
pub fn shock_speed(field: Field, outer: &State, h: f64, g: f64) -> f64 {
    outer.u() + field.sign() * (0.5 * g * h * ((h + outer.h) / outer.h)).sqrt()
}

/// Whether the characteristics of `field` run into the jump from `left` to `right`.
pub fn satisfies_lax(field: Field, left: &State, right: &State, g: f64) -> bool {
    field.speed(left, g) > field.speed(right, g)
}

fn roe_state(problem: &Problem) -> Vector {
    let roe = Interface::new(problem.to_array(), None).roe_average();
    [roe.u, roe.v, roe.c]
}

/// The eigenvalues of the [`roe_matrix`], in increasing order.
pub fn roe_speeds(problem: &Problem) -> Vector {
    let [u, _, c] = roe_state(problem);
    [u - c, u, u + c]
}

/// Roe's matrix `Â`, for which `Â Δq = Δf`.
pub fn roe_matrix(problem: &Problem) -> Matrix {
    let [u, v, c] = roe_state(problem);
    linearisation(u, v, c)
}

/// `|Â|`: Roe's matrix with its eigenvalues replaced by their magnitudes.
pub fn roe_matrix_abs(problem: &Problem) -> Matrix {
    let [u, v, c] = roe_state(problem);
    let speeds = [u - c, u, u + c];
    let right = [[1.0, u - c, v], [0.0, 0.0, 1.0], [1.0, u + c, v]];
    let half = 0.5 / c;
    let left = [[(u + c) * half, -half, 0.0], [-v, 0.0, 1.0], [(c - u) * half, half, 0.0]];
    let entry =
        |i: usize, j: usize| (0..3).map(|k| right[k][i] * speeds[k].abs() * left[k][j]).sum();
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j)))
}
