//! One solver on one flow, over a ladder of grids.

use super::fit::Order;
use super::flow::Flow;
use super::method::{Method, Variable};
use super::scheme::{Run, run_on_grid};
use crate::error::Error;
use crate::run::plan::Progress;
use dambreak_core::Solver;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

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
