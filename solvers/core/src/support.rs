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

/// What a solver does where one side has no water.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DrySide {
    /// Water flows onto it.
    #[default]
    Floods,
    /// It reflects the water.
    Wall,
    /// The solver has no answer, and leaves such edges to its caller.
    Unsupported,
}

/// The form of the pressure in the momentum flux.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pressure {
    /// `gh²/2`.
    #[default]
    Standard,
    /// Lower by `gb²/2` on each side, which changes no cell's update. dambreak adds that back.
    PreBalanced,
    /// Lower by each side's own `gh²/2`, which sums to zero round a cell. dambreak adds that back.
    Relative,
}

/// A relative error of about `(depth/h)^power` at depth `h`, as `hu/(h + depth)` makes at power 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Damping {
    /// Where the error is of order 1.
    pub depth: f64,
    /// How fast it falls in deeper water.
    pub power: f64,
}

impl Damping {
    /// The relative error at depth `h`.
    #[inline]
    pub fn at(self, h: f64) -> f64 {
        (self.depth / h).powf(self.power)
    }
}

/// The value at which a solver clips a flow that is too fast to be real.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cap {
    /// On the velocity.
    Velocity(f64),
    /// On `|u| + c`.
    WaveSpeed(f64),
    /// On `|u|/c`.
    Froude(f64),
}

impl Cap {
    /// Whether water at `velocity` and `celerity` reaches the cap.
    #[inline]
    pub fn is_reached(self, velocity: f64, celerity: f64) -> bool {
        match self {
            Self::Velocity(cap) => velocity >= cap,
            Self::WaveSpeed(cap) => velocity + celerity >= cap,
            Self::Froude(cap) => velocity > 0.0 && velocity >= cap * celerity,
        }
    }
}

/// The directions of an edge that a solver takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Turning {
    /// One only.
    #[default]
    None,
    /// Across x, and by a twin routine across y.
    Twin,
    /// Any: it takes the edge's normal.
    Any,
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
    /// What it does at a dry side.
    #[serde(default)]
    pub dry: DrySide,
    /// The form of its pressure.
    #[serde(default)]
    pub pressure: Pressure,
    /// How it damps thin water, if that leaves a trace at every depth.
    #[serde(default)]
    pub damping: Option<Damping>,
    /// Its cap on speed.
    #[serde(default)]
    pub cap: Option<Cap>,
    /// The directions that it takes.
    #[serde(default)]
    pub turning: Turning,
    /// Whether it splits a vector along the edge, as Clawpack's `rpt2` does, and gives no flux.
    #[serde(default)]
    pub transverse: bool,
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
