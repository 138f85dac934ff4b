//! The order of convergence, by least squares on log-log axes.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// A fitted order of convergence.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Order {
    /// The estimate.
    pub value: f64,
    /// Its 95% confidence interval, which needs three grids.
    pub interval: Option<[f64; 2]>,
}

impl Order {
    /// Fits `error = C · cells^(−order)` to pairs of cells and error. `None` without two positive errors.
    pub fn fit(errors: &[(f64, f64)]) -> Option<Self> {
        let points: Vec<(f64, f64)> =
            errors.iter().map(|&(cells, error)| (cells.ln(), -error.ln())).collect();
        let count = points.len() as f64;
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| term(x, y)).sum::<f64>();
        let (mean_x, mean_y) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
        let spread = sum(&|x, _| (x - mean_x).powi(2));
        let value = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread;
        let interval = StudentsT::new(0.0, 1.0, count - 2.0).ok().map(|student| {
            let scatter = sum(&|x, y| (y - mean_y - value * (x - mean_x)).powi(2)) / (count - 2.0);
            let half = student.inverse_cdf(0.975) * (scatter / spread).sqrt();
            [value - half, value + half]
        });
        value.is_finite().then_some(Self { value, interval })
    }
}
