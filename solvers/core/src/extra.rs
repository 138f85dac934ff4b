//! What two dimensions add to a problem: an edge's normal, or the vectors that a transverse solver splits.

use crate::{Answer, Problem, Vector, Wave, WaveForm};

/// What may go with each problem of a batch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extra {
    /// For a solver that [turns](crate::Support::turning). The problem and the answer stay in the edge's own frame.
    Normal([f64; 2]),
    /// For a [transverse](crate::Support::transverse) solver.
    Split(Split),
}

/// What a transverse solver is given for the left cell, and then for the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Split {
    /// The vector to split.
    pub vectors: [Vector; 2],
    /// The beds below and above it.
    pub beds: [[f64; 2]; 2],
}

impl Split {
    /// `vectors` to split, between cells whose beds are level with those of `problem`.
    pub fn level(problem: &Problem, vectors: [Vector; 2]) -> Self {
        Self { vectors, beds: [[problem.left.bed; 2], [problem.right.bed; 2]] }
    }

    /// In the order of the protocol, and of the columns of a batch.
    pub fn to_array(self) -> [f64; 10] {
        let ([[a, b, c], [d, e, f]], [[g, h], [i, j]]) = (self.vectors, self.beds);
        [a, b, c, d, e, f, g, h, i, j]
    }

    /// The inverse of [`to_array`](Self::to_array).
    pub fn from_array([a, b, c, d, e, f, g, h, i, j]: [f64; 10]) -> Self {
        Self { vectors: [[a, b, c], [d, e, f]], beds: [[g, h], [i, j]] }
    }
}

/// The same as a column for each number.
pub struct SplitColumns<'a> {
    /// As [`Split::vectors`].
    pub vectors: [[&'a mut [f64]; 3]; 2],
    /// As [`Split::beds`].
    pub beds: [[&'a mut [f64]; 2]; 2],
}

/// What a transverse solver gives: the parts that go down and up from the left cell, then from the right.
pub type Parts = [Vector; 4];

/// The vectors that are split when none are given. They have the problem's own size, no component is
/// special, and each is the mirror image of the other.
pub fn usual_vectors(problem: &Problem) -> [Vector; 2] {
    let h = problem.greatest_depth();
    let c = (problem.gravity * h).sqrt();
    [0.625, -0.625].map(|across| [h, across * h * c, 0.375 * h * c])
}

/// `parts`, held in an answer's two fluxes and two waves, where [`WaveForm::Parts`] promises them.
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
