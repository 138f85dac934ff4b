//! What a solver says about one problem.

use crate::{Problem, Vector};

/// The most waves that an answer can hold.
pub const MAX_WAVES: usize = 5;

/// A solver's estimate of how fast the solution spreads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speeds {
    /// The slowest and the fastest signed speed.
    Pair(f64, f64),
    /// The greatest magnitude alone.
    Max(f64),
}

impl Speeds {
    /// The interval that these speeds cover: `[-a, a]` for a lone maximum.
    #[inline]
    pub fn interval(self) -> [f64; 2] {
        match self {
            Self::Pair(slowest, fastest) => [slowest, fastest],
            Self::Max(a) => [-a, a],
        }
    }
}

/// A jump or a fan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wave {
    /// The speeds of the left and right edges, which differ only for a fan.
    pub edges: [f64; 2],
    /// The change across the wave, from left to right.
    pub jump: Vector,
}

impl Wave {
    /// A discontinuity that moves at `speed`.
    #[inline]
    pub fn new(speed: f64, jump: Vector) -> Self {
        Self::fan([speed; 2], jump)
    }

    /// A centred rarefaction between two edges.
    #[inline]
    pub fn fan(edges: [f64; 2], jump: Vector) -> Self {
        Self { edges, jump }
    }

    /// Whether the wave has any width.
    #[inline]
    pub fn is_fan(&self) -> bool {
        self.edges[0] < self.edges[1]
    }
}

/// What the waves of an answer add up to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WaveForm {
    /// The jump in the state.
    #[default]
    State,
    /// The jump in the flux: these are f-waves.
    Flux,
    /// Nothing: the answer is a transverse solver's. Its two fluxes are the parts that go down and up
    /// from the left cell, and its two waves those from the right cell.
    Parts,
}

/// The depth and velocity between the outer waves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Middle {
    /// Depth; an approximate solver's can be negative.
    pub h: f64,
    /// Velocity; 0 when dry.
    pub u: f64,
}

/// The flux as each side sees it and, if the solver has them, speeds and waves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    /// The flux out of the left cell.
    pub flux_left: Vector,
    /// The flux into the right cell. It differs from the left one only over a bed step.
    pub flux_right: Vector,
    /// The speed estimate, if there is one.
    pub speeds: Option<Speeds>,
    pub(crate) waves: [Wave; MAX_WAVES],
    pub(crate) wave_count: usize,
    pub(crate) wave_form: WaveForm,
    pub(crate) middle: Option<Middle>,
}

impl Answer {
    /// One flux for both sides.
    #[inline]
    pub fn new(flux: Vector) -> Self {
        Self::two_sided(flux, flux)
    }

    /// A flux for each side, as over a bed step.
    #[inline]
    pub fn two_sided(flux_left: Vector, flux_right: Vector) -> Self {
        Self {
            flux_left,
            flux_right,
            speeds: None,
            waves: [Wave::default(); MAX_WAVES],
            wave_count: 0,
            wave_form: WaveForm::State,
            middle: None,
        }
    }

    /// From the left-going and right-going fluctuations `A⁻Δq` and `A⁺Δq`.
    pub fn from_net_updates(problem: &Problem, left_going: Vector, right_going: Vector) -> Self {
        let [left, right] = [problem.left, problem.right].map(|q| q.flux(problem.gravity));
        Self::two_sided(
            [0, 1, 2].map(|k| left[k] + left_going[k]),
            [0, 1, 2].map(|k| right[k] - right_going[k]),
        )
    }

    /// The answer of a solver that gave none: NaN throughout.
    #[inline]
    pub fn unwritten() -> Self {
        Self::new([f64::NAN; 3])
    }

    /// Adds a speed estimate.
    #[must_use]
    #[inline]
    pub fn with_speeds(self, speeds: Speeds) -> Self {
        Self { speeds: Some(speeds), ..self }
    }

    /// Adds waves, in order from left to right.
    ///
    /// # Panics
    /// If there are more than [`MAX_WAVES`].
    #[must_use]
    #[inline]
    pub fn with_waves(mut self, form: WaveForm, waves: &[Wave]) -> Self {
        assert!(waves.len() <= MAX_WAVES, "an answer holds at most {MAX_WAVES} waves");
        self.waves = [Wave::default(); MAX_WAVES];
        self.waves[..waves.len()].copy_from_slice(waves);
        Self { wave_count: waves.len(), wave_form: form, middle: None, ..self }
    }

    /// The waves, from left to right; empty if the solver reports none.
    #[inline]
    pub fn waves(&self) -> &[Wave] {
        &self.waves[..self.wave_count]
    }

    /// What the waves add up to.
    #[inline]
    pub fn wave_form(&self) -> WaveForm {
        self.wave_form
    }

    /// The states between neighbouring waves; none for f-waves.
    #[inline]
    pub fn inner_states(&self, problem: &Problem) -> impl Iterator<Item = Vector> {
        let gaps = match self.wave_form {
            WaveForm::State => self.wave_count.saturating_sub(1),
            WaveForm::Flux | WaveForm::Parts => 0,
        };
        self.waves[..gaps].iter().scan(problem.left.vector(), |q, wave| {
            *q = [0, 1, 2].map(|k| q[k] + wave.jump[k]);
            Some(*q)
        })
    }

    /// The state in the middle of the waves, if they have one.
    pub fn middle(&self, problem: &Problem) -> Option<Middle> {
        // Adding up jumps loses a nearly dry middle to rounding, so a kernel's own value wins.
        self.middle.or_else(|| {
            let q = self.inner_states(problem).nth((self.wave_count / 2).checked_sub(1)?)?;
            Some(Middle { h: q[0], u: crate::State::conserved(q).u() })
        })
    }
}
