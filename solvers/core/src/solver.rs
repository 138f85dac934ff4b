//! The interface that every solver presents.

use crate::{Answer, Answers, Batch, Claims, Problem, State};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A shallow-water Riemann solver.
pub trait Solver: Send + Sync {
    /// The name that reports and the command line use.
    fn name(&self) -> &str;

    /// Solves one valid problem.
    fn solve(&self, problem: &Problem) -> Answer;

    /// One line on what the solver is.
    fn summary(&self) -> &str {
        ""
    }

    /// What the solver takes. By default: depth and momentum on a flat bed, in double precision.
    fn support(&self) -> Support {
        Support::default()
    }

    /// What the solver promises. By default, [`Claims::basic`].
    fn claims(&self) -> Claims {
        Claims::basic()
    }

    /// Solves every problem of `batch`. `answers` comes [reset](Answers::reset) to its length.
    ///
    /// # Errors
    /// Only a solver that runs outside this process fails.
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        for (index, problem) in batch.iter().enumerate() {
            answers.set(index, &self.solve(&problem));
        }
        Ok(())
    }

    /// [`solve`](Self::solve), with the reason when there is no answer.
    ///
    /// # Errors
    /// Only a solver that runs outside this process fails.
    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        Ok(self.solve(problem))
    }

    /// The time taken to solve `batch` `repeats` times. A solver in another process measures it
    /// there.
    ///
    /// # Errors
    /// As [`solve_batch`](Self::solve_batch).
    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        let start = Instant::now();
        for _ in 0..repeats {
            self.solve_batch(black_box(batch), black_box(answers))?;
        }
        Ok(start.elapsed())
    }

    /// Whether the solver runs in another process, which a crash makes costly to restart.
    fn is_foreign(&self) -> bool {
        false
    }
}

/// Why a solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// It panicked or raised an exception, and can go on.
    Raised(String),
    /// Its process ended.
    Crashed(String),
    /// It ran out of time and was stopped.
    Hung(String),
    /// It cannot be run at all, or does not speak the protocol. This is no verdict on the solver.
    Setup(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Raised(text) | Self::Crashed(text) | Self::Hung(text) | Self::Setup(text)) =
            self;
        f.write_str(text)
    }
}

impl std::error::Error for Failure {}

/// The arithmetic that a solver computes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Precision {
    /// 64-bit floats.
    #[default]
    Double,
    /// 32-bit floats.
    Single,
}

impl Precision {
    /// The gap between 1 and the next number.
    #[inline]
    pub fn epsilon(self) -> f64 {
        match self {
            Self::Double => f64::EPSILON,
            Self::Single => f64::from(f32::EPSILON),
        }
    }

    /// The nearest number of this precision.
    #[inline]
    pub fn round(self, x: f64) -> f64 {
        match self {
            Self::Double => x,
            Self::Single => f64::from(x as f32),
        }
    }
}

/// How a solver carries the third component.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tracer {
    /// It has none.
    #[default]
    None,
    /// As `hv`, in conservation form.
    Conserved,
    /// As `v`, advected, with no promise that `hv` is conserved.
    Concentration,
}

/// The problems that a solver takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Support {
    /// How it carries the tracer.
    pub tracer: Tracer,
    /// Whether it takes a step in the bed.
    pub bed: bool,
    /// The arithmetic that its tolerances follow.
    pub precision: Precision,
    /// The one value of `g` that it works with, if that is fixed.
    pub gravity: Option<f64>,
    /// The depth at or below which it takes a side as dry.
    pub dry_tolerance: f64,
}

impl Support {
    /// With a conserved tracer.
    #[must_use]
    pub fn with_tracer(self) -> Self {
        Self { tracer: Tracer::Conserved, ..self }
    }

    /// With steps in the bed.
    #[must_use]
    pub fn with_bed(self) -> Self {
        Self { bed: true, ..self }
    }

    /// In the given arithmetic.
    #[must_use]
    pub fn with_precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// For one value of `g` only.
    #[must_use]
    pub fn with_gravity(self, gravity: f64) -> Self {
        Self { gravity: Some(gravity), ..self }
    }

    /// Taking depths up to `dry_tolerance` as dry.
    #[must_use]
    pub fn with_dry_tolerance(self, dry_tolerance: f64) -> Self {
        Self { dry_tolerance, ..self }
    }

    /// `problem` as this solver can take it: rescaled to its gravity, rounded to its precision and
    /// without a tracer if it has none. `None` if it needs a bed that the solver lacks.
    #[inline]
    pub fn fit(&self, problem: &Problem) -> Option<Problem> {
        if problem.has_step() && !self.bed {
            return None;
        }
        let mut fitted = match self.gravity {
            Some(gravity) if gravity != problem.gravity => problem.rescaled(1.0, gravity),
            _ => *problem,
        };
        if self.tracer == Tracer::None {
            (fitted.left.hv, fitted.right.hv) = (0.0, 0.0);
        }
        if self.precision != Precision::Double {
            for side in [&mut fitted.left, &mut fitted.right] {
                let [h, hu, hv] = side.vector().map(|x| self.precision.round(x));
                let rounded =
                    if h == 0.0 { State::default() } else { State::conserved([h, hu, hv]) };
                *side = rounded.with_bed(self.precision.round(side.bed));
            }
        }
        Some(fitted)
    }
}
