//! The scheme and the grids of a study.

use crate::error::Error;
use serde::{Deserialize, Serialize};

/// The quantity whose error is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Variable {
    /// Depth.
    #[default]
    H,
    /// Momentum.
    Hu,
    /// Depth times tracer.
    Hv,
}

/// How a scheme reaches second order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scheme {
    /// From fluxes alone: by limited slopes, and Heun's step.
    #[default]
    Godunov,
    /// By wave propagation: limited waves correct the fluxes, in one step.
    Waves,
}

/// What limits a slope or a wave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limiter {
    /// The monotonised central limiter.
    #[default]
    Mc,
    /// The most cautious.
    Minmod,
    /// The boldest.
    Superbee,
    /// A smooth one.
    VanLeer,
    /// Nothing does.
    None,
}

impl Limiter {
    /// Every limiter, with its name.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Mc, "mc"),
        (Self::Minmod, "minmod"),
        (Self::Superbee, "superbee"),
        (Self::VanLeer, "van-leer"),
        (Self::None, "none"),
    ];

    /// The share of a jump that is kept, when its neighbour is `ratio` times it.
    #[inline(always)]
    pub(super) fn share(self, ratio: f64) -> f64 {
        // Comparisons vectorise where `f64::min` does not.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let most = |a: f64, b: f64| if a > b { a } else { b };
        match self {
            Self::Mc => most(least(least(0.5 * (1.0 + ratio), 2.0 * ratio), 2.0), 0.0),
            Self::Minmod => most(least(ratio, 1.0), 0.0),
            Self::Superbee => most(most(least(2.0 * ratio, 1.0), least(ratio, 2.0)), 0.0),
            Self::VanLeer => 2.0 - 2.0 / (1.0 + most(ratio, 0.0)),
            Self::None => 1.0,
        }
    }
}

/// The scheme, and the grids to run it on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Method {
    /// Whether the [`scheme`](Self::scheme) is of second order. At first order, both are Godunov's.
    pub second_order: bool,
    /// The Courant number, on the greatest `|u| + c`.
    pub courant: f64,
    /// The numbers of cells, increasing; on a plane, along each side.
    pub cells: Vec<usize>,
    /// What to measure.
    pub variable: Variable,
    /// The scheme.
    #[serde(default)]
    pub scheme: Scheme,
    /// Its limiter.
    #[serde(default)]
    pub limiter: Limiter,
    /// A fixed time step for the first grid, in place of the Courant number. It shrinks with the cells.
    #[serde(default)]
    pub time_step: Option<f64>,
}

impl Default for Method {
    fn default() -> Self {
        Self {
            second_order: false,
            courant: 0.45,
            cells: vec![100, 200, 400, 800, 1600],
            variable: Variable::H,
            scheme: Scheme::Godunov,
            limiter: Limiter::Mc,
            time_step: None,
        }
    }
}

impl Method {
    /// Checks the Courant number and the grids.
    ///
    /// # Errors
    /// Names the limit that is passed.
    pub fn validate(&self) -> Result<(), Error> {
        if !(0.01..=1.0).contains(&self.courant) {
            return Err(Error(format!(
                "the Courant number is {}: it must be from 0.01 to 1",
                self.courant
            )));
        }
        let usable = self.cells.iter().all(|cells| (4..=MAX_CELLS).contains(cells));
        if self.cells.is_empty() || !usable || !self.cells.is_sorted_by(|a, b| a < b) {
            return Err(Error(format!(
                "the numbers of cells must increase, from at least 4 to at most {MAX_CELLS}"
            )));
        }
        Ok(())
    }

    /// The work that one [`study`](super::study()) reports to its progress.
    pub fn work(&self) -> u64 {
        self.cells.iter().map(|&cells| (cells as u64).pow(2)).sum()
    }
}

/// The limit on cells keeps a run's memory to tens of megabytes.
pub const MAX_CELLS: usize = 100_000;
/// On a plane, this many along each side take about 450 MB.
pub const MAX_PLANAR_CELLS: usize = 2_000;
