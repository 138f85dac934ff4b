//! What two dimensions add to a problem: an edge's normal, or the vectors that a transverse solver splits.

use crate::{Answer, Problem, Vector, Wave, WaveForm};

/// The numbers that may go with each problem of a [`Batch`](crate::Batch).
///
/// For a solver that [turns](crate::Support::turning), the first two are the edge's normal. The problem
/// and the answer stay in the edge's own frame.
///
/// For a [transverse](crate::Support::transverse) solver, they are the vector to split in the left cell,
/// the one to split in the right cell, the beds below and above the left cell, and those of the right.
pub type Extra = [f64; WIDTH];

/// The length of an [`Extra`].
pub const WIDTH: usize = 10;

/// What a transverse solver gives: the parts that go down and up from the left cell, then from the right.
pub type Parts = [Vector; 4];

/// The edge's normal as an [`Extra`].
pub fn normal(x: f64, y: f64) -> Extra {
    std::array::from_fn(|k| [x, y, 0.0][k.min(2)])
}

/// `vectors` to split, between cells whose beds are level with those of `problem`.
pub fn splitting(problem: &Problem, [a, b]: [Vector; 2]) -> Extra {
    let (left, right) = (problem.left.bed, problem.right.bed);
    [a[0], a[1], a[2], b[0], b[1], b[2], left, left, right, right]
}

/// The vectors that are split when none are given. They have the problem's own size, no component is
/// special, and each is the mirror image of the other.
pub fn usual_vectors(problem: &Problem) -> [Vector; 2] {
    let h = problem.greatest_depth();
    let c = (problem.gravity * h).sqrt();
    [0.625, -0.625].map(|across| [h, across * h * c, 0.375 * h * c])
}

/// `parts`, held in an answer's two fluxes and two waves.
#[inline]
pub fn answer(parts: Parts) -> Answer {
    let waves = [parts[2], parts[3]].map(|part| Wave::new(0.0, part));
    Answer::two_sided(parts[0], parts[1]).with_waves(WaveForm::Parts, &waves)
}

/// The inverse of [`answer`]; NaN for what an answer lacks.
#[inline]
pub fn parts(answer: &Answer) -> Parts {
    let wave = |k: usize| answer.waves().get(k).map_or([f64::NAN; 3], |wave| wave.jump);
    [answer.flux_left, answer.flux_right, wave(0), wave(1)]
}

/// What each of the [`Parts`] is called.
pub const PART_NAMES: [&str; 4] = [
    "down part for imp = 1",
    "up part for imp = 1",
    "down part for imp = 2",
    "up part for imp = 2",
];
