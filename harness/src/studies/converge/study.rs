//! One solver on one flow, over a ladder of grids.

use super::definition::Reference;
use super::errors::norms;
use super::fit::Order;
use super::flow::Flow;
use super::method::{MAX_PLANAR_CELLS, Method, Scheme, Variable};
use super::scheme::{Run, run_on_grid};
use super::stepper::Solvers;
use crate::error::Error;
use crate::results::real::Real;
use crate::run::caller::catch;
use crate::run::plan::Progress;
use dambreak_core::{Problem, Solver, State, Tracer};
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
    /// A flow that should become steady did not.
    NeverSteady,
    /// A small disturbance grew more than tenfold.
    Grows,
    /// It did not.
    Stable,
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
            Self::NeverSteady => "never steady",
            Self::Grows => "the disturbance grows",
            Self::Stable => "the disturbance does not grow",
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
    /// What the errors are of.
    #[serde(default)]
    pub variable: Variable,
    /// What a reader must know of the run, such as that it has no exact solution.
    #[serde(default)]
    pub notes: Vec<String>,
}

impl Study {
    /// Whether it converges at `order` or better.
    pub fn reaches(&self, order: f64) -> bool {
        match self.outcome {
            Outcome::Exact | Outcome::Stable => true,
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

/// The growth beyond which a disturbance is not a passing ripple.
const GROWTH: f64 = 10.0;

/// Why `solvers` cannot be run on `flow` by `method`, if they cannot.
pub fn unsuited(solvers: Solvers, flow: &Flow, method: &Method) -> Option<String> {
    shortfall(solvers, flow, method).map(|why| format!("it {why}"))
}

/// The same, to follow the name of the solver.
fn shortfall(solvers: Solvers, flow: &Flow, method: &Method) -> Option<&'static str> {
    let (solver, problem) = (solvers.normal[0], flow.case().problem);
    let support = solver.support();
    let has_waves = || {
        let dam = support.fit(&Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0));
        dam.and_then(|dam| catch(|| solver.try_solve(&dam)).ok())
            .is_none_or(|answer| !answer.waves().is_empty())
    };
    let fixed = solvers
        .transverse
        .and_then(|[transverse, _]| transverse.support().gravity)
        .filter(|_| flow.is_planar());
    let why = if support.transverse {
        "is a transverse solver, which goes after --transverse"
    } else if support.fit(&problem).is_none() {
        "takes a flat bed only"
    } else if flow.is_planar() && support.tracer != Tracer::Conserved {
        "does not carry hv, which two dimensions need"
    } else if method.variable == Variable::Hv && support.tracer == Tracer::None {
        "carries no tracer"
    } else if method.scheme == Scheme::Waves && method.second_order && !has_waves() {
        "gives no waves, which wave propagation needs"
    } else if fixed.is_some_and(|fixed| fixed != support.gravity.unwrap_or(problem.gravity)) {
        "is paired with a transverse solver that has another gravity built in"
    } else {
        return None;
    };
    Some(why)
}

fn require_sensible(solvers: Solvers, flow: &Flow, method: &Method) -> Result<(), Error> {
    let (name, Problem { left, right, .. }) = (flow.name(), flow.case().problem);
    let is_of_depth = flow.is_planar() && !flow.is_exact();
    let why = if flow.is_planar() && method.cells.iter().any(|&cells| cells > MAX_PLANAR_CELLS) {
        format!(
            "`{name}` has two dimensions, so it takes at most {MAX_PLANAR_CELLS} cells along a side"
        )
    } else if method.variable == Variable::Hv
        && !flow.is_planar()
        && left.hv == 0.0
        && right.hv == 0.0
    {
        format!("`{name}` has no tracer, so there is no error in hv to measure")
    } else if is_of_depth && method.variable != Variable::H {
        format!("`{name}` is measured in h only")
    } else if solvers.transverse.is_some_and(|[transverse, _]| !transverse.support().transverse) {
        "what is given as the transverse solver is not one".to_owned()
    } else if solvers.transverse.is_some() && method.scheme != Scheme::Waves {
        "a transverse solver needs the scheme `waves`".to_owned()
    } else if let Some(why) = shortfall(solvers, flow, method) {
        format!("{} {why}", solvers.normal[0].name())
    } else {
        return Ok(());
    };
    Err(Error(why))
}

/// The runs of `method`. With no exact solution, each is measured against one on twice the cells.
fn runs(
    solvers: Solvers,
    flow: &Flow,
    method: &Method,
    progress: Progress,
) -> Result<Vec<Run>, Error> {
    let needs_finer = !flow.is_exact() && !flow.is_planar();
    let finer = method
        .cells
        .iter()
        .map(|cells| 2 * cells)
        .filter(|cells| needs_finer && !method.cells.contains(cells));
    let grids: Vec<usize> = method.cells.iter().copied().chain(finer).collect();
    let run = |&cells: &usize| {
        run_on_grid(
            solvers,
            flow,
            method,
            cells,
            if method.cells.contains(&cells) { progress } else { &|_| {} },
        )
    };
    let mut runs = grids.par_iter().with_max_len(1).map(run).collect::<Result<Vec<Run>, _>>()?;
    for coarse in (0..method.cells.len()).filter(|_| needs_finer) {
        let Some(fine) = runs.iter().find(|run| run.cells == 2 * grids[coarse]).cloned() else {
            continue;
        };
        let (run, k, [start, stop]) =
            (&mut runs[coarse], method.variable as usize, flow.case().domain);
        run.breakdown = run.breakdown.take().or(fine.breakdown);
        run.steady = run.steady.min(fine.steady);
        let differences = run
            .profile
            .iter()
            .zip(fine.profile.chunks(2))
            .map(|(q, pair)| q[k] - 0.5 * (pair[0][k] + pair[1][k]));
        run.errors = run
            .breakdown
            .is_none()
            .then(|| norms(differences, (stop - start) / run.cells as f64).map(Real));
    }
    runs.truncate(method.cells.len());
    Ok(runs)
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
    study_with(Solvers::new(solver), flow, method, progress)
}

/// The same with a solver for each direction, and perhaps a transverse one.
///
/// # Errors
/// As [`study`].
pub fn study_with(
    solvers: Solvers,
    flow: &Flow,
    method: &Method,
    progress: Progress,
) -> Result<Study, Error> {
    method.validate()?;
    require_sensible(solvers, flow, method)?;
    let (solver, runs) = (solvers.normal[0], runs(solvers, flow, method, progress)?);
    let errors: Option<Vec<(f64, f64)>> =
        runs.iter().map(|run| Some((run.cells as f64, run.errors?[0].0))).collect();
    // Rounding grows with the number of steps, to well within this.
    let rounding =
        1e3 * solver.support().precision.epsilon().max(1e-14) * flow.size(method.variable);
    let growth = runs.iter().filter_map(|run| Some(run.growth?.0)).reduce(f64::max);
    let (order, outcome) = match (errors.as_deref(), growth) {
        (None, _) => (None, Outcome::BrokeDown),
        (_, Some(growth)) => (None, if growth > GROWTH { Outcome::Grows } else { Outcome::Stable }),
        _ if runs.iter().any(|run| run.steady == Some(false)) => (None, Outcome::NeverSteady),
        (Some([.., (_, finest)]), _) if *finest <= rounding => (None, Outcome::Exact),
        (Some([_]), _) => (None, Outcome::Undecided),
        (Some(errors), _) if levels_off(errors) => (Order::fit(errors), Outcome::NotConverging),
        (Some(errors), _) => (Order::fit(errors), Outcome::Converging),
    };
    let reference = flow.definition().and_then(|definition| match definition.reference {
        Reference::Exact(_) => None,
        Reference::Finer => Some("it has no exact solution, so each error is the difference from a run on twice the cells"),
        Reference::Radial => Some("each error is the departure of the depth from its mean at the same radius"),
        Reference::Disturbance => Some("each error is the departure of the depth from its mean along y"),
    });
    let levelled = runs
        .iter()
        .any(|run| run.hydrostatic)
        .then_some("it takes no bed, so it runs under hydrostatic reconstruction");
    Ok(Study {
        solver: solver.name().to_owned(),
        case: flow.name().to_owned(),
        notes: levelled.into_iter().chain(reference).map(str::to_owned).collect(),
        variable: method.variable,
        runs,
        order,
        outcome,
    })
}
