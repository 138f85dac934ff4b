//! One run of a finite-volume scheme, from its start to its end.

use super::balance::Balance;
use super::definition::Reference;
use super::errors::{differences, norms};
use super::flow::Flow;
use super::grid::Grid;
use super::method::{Method, Variable};
use super::stepper::{Solvers, Stepper};
use crate::checks::support::dry_tolerance;
use crate::error::Error;
use crate::numbers::brief;
use crate::results::real::Real;
use crate::run::plan::Progress;
use dambreak_core::Support;
use serde::{Deserialize, Serialize};

/// A steady flow is looked at each time its fastest wave could have crossed the domain: at least and at
/// most this often. It is steady once it has been quiet three times running.
const LOOKS: [u32; 2] = [10, 400];
/// It is quiet if its depths have moved by less than this share of their error or, with no exact solution,
/// of their size.
const QUIET: [f64; 2] = [1e-3, 1e-8];
/// A run has stalled when its time step has fallen this far below its first.
const STALL: f64 = 1e-3;
/// A flow that needs more steps than this for each cell is far too long for its domain.
const MAX_STEPS_PER_CELL: f64 = 1e3;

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
    /// The same on a plane.
    #[serde(default)]
    pub y: Option<f64>,
}

/// One run on one grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The number of cells; on a plane, along each side.
    pub cells: usize,
    /// The time steps taken.
    pub steps: u64,
    /// The L1, L2 and L∞ errors at the cell centres; `None` if the run broke down.
    pub errors: Option<[Real; 3]>,
    /// The change in mass that the boundaries do not account for, relative to the mass. Like the other
    /// balances, it is NaN where it is not measured.
    pub mass_drift: Real,
    /// The same for momentum, relative to the mass times the greatest speed. A bed step adds to it.
    pub momentum_drift: Real,
    /// The least depth at any time.
    pub least_depth: Real,
    /// The greatest rise in energy that the boundaries do not account for, relative to the energy.
    pub energy_growth: Real,
    /// The time that it reached.
    #[serde(default)]
    pub time: Option<Real>,
    /// For a flow that is run until it is steady, whether it became so.
    #[serde(default)]
    pub steady: Option<bool>,
    /// For `carbuncle`, the factor by which the greatest disturbance has grown.
    #[serde(default)]
    pub growth: Option<Real>,
    /// Whether the solver takes no bed, and ran under hydrostatic reconstruction.
    #[serde(default)]
    pub hydrostatic: bool,
    /// Why the run stopped early, if it did.
    pub breakdown: Option<Breakdown>,
    /// `(h, hu, hv)` in each cell at the end, with `x` running fastest. It is not stored in JSON.
    #[serde(skip)]
    pub profile: Vec<[f64; 3]>,
}

/// Watches a flow for the moment when it is steady.
struct Watch {
    exact: Option<Vec<f64>>,
    before: Vec<f64>,
    /// The change in depth, summed over the cells, that rounding alone may make.
    noise: f64,
    next: f64,
    looks: u32,
    quiet_looks: u32,
}

impl Watch {
    fn new(flow: &Flow, grid: &Grid, support: &Support) -> Self {
        let size = flow.size(Variable::H) / grid.spacing();
        let exact = flow
            .is_exact()
            .then(|| grid.inner().map(|index| flow.state_at(grid.centre(index), 0.0).h).collect());
        let share =
            (100.0 * support.precision.epsilon()).max(if exact.is_some() { 0.0 } else { QUIET[1] });
        Self { exact, before: Vec::new(), noise: share * size, next: 0.0, looks: 0, quiet_looks: 0 }
    }

    /// Whether the flow is steady, or never will be; `None` while that is open.
    fn look(&mut self, grid: &Grid, time: f64, speed: f64) -> Option<bool> {
        if time < self.next {
            return None;
        }
        let distance =
            |other: &[f64]| grid.states().zip(other).map(|(q, h)| (q.h - h).abs()).sum::<f64>();
        let allowed = self.noise.max(QUIET[0] * self.exact.as_deref().map_or(0.0, distance));
        self.quiet_looks = if distance(&self.before) <= allowed { self.quiet_looks + 1 } else { 0 };
        // Uneven gaps keep a sloshing flow from being seen always in one phase.
        let gap =
            [1.0, 0.79, 1.21][self.looks as usize % 3] * grid.spacing() * grid.count as f64 / speed;
        (self.before, self.next, self.looks) =
            (grid.states().map(|q| q.h).collect(), time + gap, self.looks + 1);
        let is_steady = (self.quiet_looks >= 3 && self.looks >= LOOKS[0]) || speed == 0.0;
        (is_steady || self.looks > LOOKS[1]).then_some(is_steady)
    }
}

/// The fixed time step on this grid, if there is one, once it is known that the run will end.
fn fixed_step(
    flow: &Flow,
    method: &Method,
    grid: &Grid,
    pace: f64,
    speed: f64,
) -> Result<Option<f64>, Error> {
    let step =
        method.time_step.map(|step| step / pace * method.cells[0] as f64 / grid.count as f64);
    let courant = step.map_or(method.courant, |step| step * speed / grid.spacing());
    let crossings = flow.case().time() * speed / (grid.spacing() * grid.count as f64);
    if step.is_some() && !(0.001..=1.0).contains(&courant) {
        let (name, courant) = (flow.name(), brief(courant, 3));
        Err(Error(format!(
            "in `{name}` this time step gives a Courant number of {courant}: it must be from 0.001 to 1"
        )))
    } else if !flow.is_steady() && crossings > MAX_STEPS_PER_CELL * courant {
        Err(Error(format!(
            "in `{}` the waves cross the domain hundreds of times: shorten the time",
            flow.name()
        )))
    } else {
        Ok(step)
    }
}

pub(crate) fn run_on_grid(
    solvers: Solvers,
    given: &Flow,
    method: &Method,
    count: usize,
    progress: Progress,
) -> Result<Run, Error> {
    let support = solvers.normal[0].support();
    let flow = &given
        .fitted(&support)
        .ok_or_else(|| format!("{} takes a flat bed only", solvers.normal[0].name()))?;
    let (gravity, end) = (flow.case().problem.gravity, flow.case().time());
    let mut stepper = Stepper::new(solvers, flow, method, count);
    let (spacing, first_speed) = (stepper.grid.spacing(), stepper.greatest_speed());
    let fixed = fixed_step(
        flow,
        method,
        &stepper.grid,
        (gravity / given.case().problem.gravity).sqrt(),
        first_speed,
    )?;
    let mut balance =
        Balance::new(&stepper.grid, gravity, dry_tolerance(&support), !flow.has_bed());
    let mut watch = flow.is_steady().then(|| Watch::new(flow, &stepper.grid, &support));
    let errors_at = |grid: &Grid, time: f64| {
        let size = if flow.is_planar() { spacing * spacing } else { spacing };
        Some(norms(differences(flow, grid, method.variable, time)?.into_iter(), size))
    };
    let is_disturbed = flow
        .definition()
        .is_some_and(|definition| matches!(definition.reference, Reference::Disturbance));
    let disturbance = is_disturbed.then(|| errors_at(&stepper.grid, 0.0)).flatten();

    let unseen =
        flow.too_shallow_for(&support).filter(|_| stepper.grid.states().any(|q| q.h > 0.0));
    let mut trouble = unseen.and_then(|cause| Some((cause, stepper.grid.inner().nth(count / 2)?)));
    let (mut time, mut steps, mut steady) = (0.0, 0, None);
    let (work, mut reported) = ((count * count) as u64, 0);
    while time < end && trouble.is_none() {
        let speed = stepper.greatest_speed();
        steady = watch.as_mut().and_then(|watch| watch.look(&stepper.grid, time, speed));
        if speed * STALL > first_speed {
            trouble = Some(("stalled".to_owned(), stepper.fastest_cell()));
        }
        if steady.is_some() || trouble.is_some() {
            break;
        }
        let whole = fixed.unwrap_or(method.courant * spacing / speed);
        // Rounding in the sum of the steps must not leave a sliver of one.
        let (step, until) = if whole * (1.0 + 1e-9) < end - time {
            (whole, time + whole)
        } else {
            (end - time, end)
        };
        match stepper.step(step / spacing, until)? {
            Ok(outflow) => balance.record(&stepper.grid, step / spacing, outflow),
            Err(found) => trouble = Some(found),
        }
        (time, steps) = (until, steps + 1);
        let done = ((work as f64 * time / end) as u64).min(work);
        progress(done - std::mem::replace(&mut reported, done));
    }
    progress(work - reported);

    let (grid, is_whole) = (&stepper.grid, trouble.is_none());
    let errors = errors_at(grid, time).filter(|_| is_whole);
    let drift = |k: usize, unit: f64, is_kept: bool| {
        Real(if is_whole && is_kept { balance.drift(grid, k, unit) } else { f64::NAN })
    };
    Ok(Run {
        cells: count,
        steps,
        errors: errors.map(|errors| errors.map(Real)),
        mass_drift: drift(0, 1.0, !flow.is_planar()),
        momentum_drift: drift(1, first_speed, !flow.has_bed()),
        least_depth: Real(stepper.least_depth),
        energy_growth: Real(balance.energy_growth),
        time: Some(Real(time)),
        steady,
        growth: errors.zip(disturbance).map(|(after, before)| Real(after[2] / before[2])),
        hydrostatic: stepper.is_levelled,
        profile: grid.states().map(|q| q.vector()).filter(|_| is_whole).collect(),
        breakdown: trouble.map(|(cause, index)| {
            let [x, y] = grid.centre(index);
            Breakdown { cause, time, x, y: flow.is_planar().then_some(y) }
        }),
    })
}
