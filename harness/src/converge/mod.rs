//! Does a finite-volume scheme built on a solver converge to the right solution, and how fast?

mod fit;
mod flow;
mod scheme;

pub use fit::Order;
pub use flow::Flow;
pub(crate) use scheme::run_on_grid;

use crate::{Error, Progress, Real};
use dambreak_core::Solver;
use rayon::prelude::*;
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

    /// The work that one [`study`] reports to its progress.
    pub fn work(&self) -> u64 {
        self.cells.iter().map(|&cells| (cells as u64).pow(2)).sum()
    }
}

/// Where and when a run stopped early.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breakdown {
    /// Such as "negative depth".
    pub cause: String,
    /// The time.
    pub time: f64,
    /// The place.
    pub x: f64,
}

/// One run on one grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The number of cells.
    pub cells: usize,
    /// The time steps taken.
    pub steps: u64,
    /// The L1, L2 and L∞ errors at the cell centres; `None` if the run broke down.
    pub errors: Option<[Real; 3]>,
    /// The change in mass that the boundaries do not account for, relative to the mass.
    pub mass_drift: Real,
    /// The same for momentum, relative to the mass times the greatest speed. A bed step adds to it.
    pub momentum_drift: Real,
    /// The least depth at any time.
    pub least_depth: Real,
    /// The greatest rise in energy that the boundaries do not account for, relative to the energy.
    pub energy_growth: Real,
    /// Why the run stopped early, if it did.
    pub breakdown: Option<Breakdown>,
    /// `(h, hu, hv)` in each cell at the end. It is not stored in JSON.
    #[serde(skip)]
    pub profile: Vec<[f64; 3]>,
}

/// What a ladder of grids shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// The error is rounding on the finest grid.
    Exact,
    /// The error is still falling on the finest grids.
    Converging,
    /// The error has levelled off.
    NotConverging,
    /// A run went negative, went NaN or stalled.
    BrokeDown,
    /// One grid cannot tell.
    Undecided,
}

impl Outcome {
    /// In words.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Exact => "exact to rounding",
            Self::Converging => "converging",
            Self::NotConverging => "not converging",
            Self::BrokeDown => "broke down",
            Self::Undecided => "one grid only",
        }
    }
}

/// One solver on one flow, over the ladder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Study {
    /// The solver's name.
    pub solver: String,
    /// The flow's name.
    pub case: String,
    /// From the coarsest grid to the finest.
    pub runs: Vec<Run>,
    /// The order of the L1 error.
    pub order: Option<Order>,
    /// The verdict.
    pub outcome: Outcome,
}

impl Study {
    /// Whether it converges at `order` or better.
    pub fn reaches(&self, order: f64) -> bool {
        match self.outcome {
            Outcome::Exact => true,
            Outcome::Converging => self.order.is_some_and(|fitted| fitted.value >= order),
            _ => false,
        }
    }
}

/// Whether the errors on the finest three grids are levelling off.
///
/// The slowest true convergence is a first-order contact's, at order 1/2. An error that tends to a
/// constant shows a lower order, and a lower one again on each finer grid.
fn levels_off(errors: &[(f64, f64)]) -> bool {
    let finest = &errors[errors.len().saturating_sub(3)..];
    let order = |errors: &[(f64, f64)]| Order::fit(errors).map_or(0.0, |order| order.value);
    let slowing = order(&finest[finest.len() - 2..]) < 0.85 * order(&finest[..2]);
    order(finest) < if slowing { 0.42 } else { 0.3 }
}

/// The limit on cells keeps a run's memory to tens of megabytes.
pub const MAX_CELLS: usize = 100_000;

/// Runs `solver` on `flow` over every grid of `method`.
///
/// # Errors
/// If the method is invalid, or the solver cannot take the flow or cannot be run.
pub fn study(
    solver: &dyn Solver,
    flow: &Flow,
    method: &Method,
    progress: Progress,
) -> Result<Study, Error> {
    method.validate()?;
    let support = solver.support();
    if method.variable == Variable::Hv && support.tracer == dambreak_core::Tracer::None {
        return Err(Error(format!("{} carries no tracer", solver.name())));
    }

    let sides = [flow.case().problem.left, flow.case().problem.right];
    if method.variable == Variable::Hv && sides.iter().all(|side| side.hv == 0.0) {
        return Err(Error(format!(
            "`{}` has no tracer, so there is no error in hv to measure",
            flow.name()
        )));
    }
    let runs = method
        .cells
        .par_iter()
        .with_max_len(1)
        .map(|&cells| run_on_grid(solver, flow, method, cells, progress));
    let runs = runs.collect::<Result<Vec<Run>, _>>()?;

    let errors: Option<Vec<(f64, f64)>> =
        runs.iter().map(|run| Some((run.cells as f64, run.errors?[0].0))).collect();
    // Rounding grows with the number of steps, to well within this.
    let rounding = 1e3 * support.precision.epsilon().max(1e-14) * flow.size(method.variable);
    let (order, outcome) = match errors.as_deref() {
        None => (None, Outcome::BrokeDown),
        Some([.., (_, finest)]) if *finest <= rounding => (None, Outcome::Exact),
        Some([_]) => (None, Outcome::Undecided),
        Some(errors) if levels_off(errors) => (Order::fit(errors), Outcome::NotConverging),
        Some(errors) => (Order::fit(errors), Outcome::Converging),
    };
    Ok(Study {
        solver: solver.name().to_owned(),
        case: flow.name().to_owned(),
        runs,
        order,
        outcome,
    })
}
