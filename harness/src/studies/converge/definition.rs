//! What defines a run that is not a Riemann problem.

use dambreak_cases::Boundary;
use dambreak_core::State;

/// The edges of a cell, in `x` and in `y`.
pub(super) type Cell = [[f64; 2]; 2];
pub(super) type Start = Box<dyn Fn(Cell) -> State + Send + Sync>;
/// The state at a place and a time.
pub(super) type Solution = Box<dyn Fn([f64; 2], f64) -> State + Send + Sync>;

/// What a run's error is measured against.
pub(super) enum Reference {
    Exact(Solution),
    /// The same run on twice the cells.
    Finer,
    /// Its own mean at each distance from the origin.
    Radial,
    /// Its own mean along `y`, at the start and at the end.
    Disturbance,
}

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) gravity: f64,
    /// In `x` and, if it is planar, in `y`.
    pub(super) domain: [f64; 2],
    pub(super) is_planar: bool,
    /// `None` to run until it is steady.
    pub(super) time: Option<f64>,
    /// The two ends in `x`, then in `y`. `None` holds the exact state, or else the first one.
    pub(super) ends: [[Option<Boundary>; 2]; 2],
    pub(super) start: Start,
    pub(super) reference: Reference,
    /// The grids, unless others are asked for.
    pub(super) cells: &'static [usize],
}

impl std::fmt::Debug for Definition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

pub(super) fn centre(cell: Cell) -> [f64; 2] {
    cell.map(|[from, to]| 0.5 * (from + to))
}

/// A start that takes `solution` at the centre of each cell.
pub(super) fn at_centres(
    solution: impl Fn([f64; 2], f64) -> State + Send + Sync + 'static,
) -> Start {
    Box::new(move |cell| solution(centre(cell), 0.0))
}

/// A start that takes the mean of `state` over each cell, so that a jump is no staircase.
pub(super) fn in_the_mean(state: impl Fn([f64; 2]) -> State + Send + Sync + 'static) -> Start {
    const POINTS: usize = 8;
    Box::new(move |cell| {
        let along =
            |[from, to]: [f64; 2], k: usize| from + (to - from) * (k as f64 + 0.5) / POINTS as f64;
        let points = (0..POINTS * POINTS)
            .map(|k| state([along(cell[0], k % POINTS), along(cell[1], k / POINTS)]).vector());
        let sum = points.fold([0.0; 3], |sum, q| [0, 1, 2].map(|k| sum[k] + q[k]));
        State::conserved(sum.map(|sum| sum / (POINTS * POINTS) as f64))
    })
}

/// The root of `f` between `low` and `high`, at which its signs differ, to the last digit.
pub(super) fn root(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    let is_rising = f(low) < f(high);
    loop {
        let middle = 0.5 * (low + high);
        if middle == low || middle == high || middle.is_nan() {
            return middle;
        }
        *(if (f(middle) < 0.0) == is_rising { &mut low } else { &mut high }) = middle;
    }
}
