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

/// The scheme, and the grids to run it on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Method {
    /// Whether to reconstruct with the monotonised central limiter and step with Heun's method.
    pub second_order: bool,
    /// The Courant number, on the greatest `|u| + c`.
    pub courant: f64,
    /// The numbers of cells, increasing.
    pub cells: Vec<usize>,
    /// What to measure.
    pub variable: Variable,
}

impl Default for Method {
    fn default() -> Self {
        Self {
            second_order: false,
            courant: 0.45,
            cells: vec![100, 200, 400, 800, 1600],
            variable: Variable::H,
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
