//! What a solver takes, and the design choices that its answers rest on.

use crate::{Problem, State};
use serde::{Deserialize, Serialize};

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
