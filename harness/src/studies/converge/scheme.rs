//! Godunov's finite-volume scheme, with outflow at both ends. No depth is ever clipped.

use super::flow::Flow;
use super::method::Method;
use crate::checks::support::{carried, dry_tolerance};
use crate::error::Error;
use crate::results::real::Real;
use crate::run::caller::Caller;
use crate::run::plan::Progress;
use dambreak_core::{Answers, Detail, Problem, Solver, State, Vector};
use serde::{Deserialize, Serialize};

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

/// What went wrong, and in which cell.
type Trouble = (String, usize);

struct Grid<'a> {
    caller: Caller<'a>,
    second_order: bool,
    gravity: f64,
    dry: f64,
    components: usize,
    problems: Vec<Problem>,
    answers: Answers,
    least_depth: f64,
}

/// The monotonised central limiter.
fn limited(back: f64, forth: f64) -> f64 {
    if back * forth <= 0.0 {
        return 0.0;
    }
    (0.5 * (back + forth).abs()).min(2.0 * back.abs().min(forth.abs())).copysign(back)
}

impl Grid<'_> {
    /// The states at the two faces of cell `index`, reconstructed in `h`, `u` and `v`.
    fn faces(&self, cells: &[State], index: usize) -> [State; 2] {
        let around =
            [cells[index.saturating_sub(1)], cells[index], cells[(index + 1).min(cells.len() - 1)]];
        let cell = around[1];
        if !self.second_order || around.iter().any(|q| q.h <= self.dry || q.bed != cell.bed) {
            return [cell; 2];
        }
        let [back, here, forth] = around.map(|q| [q.h, q.u(), q.v()]);
        let slope = [0, 1, 2].map(|k| limited(here[k] - back[k], forth[k] - here[k]));
        [-0.5, 0.5].map(|side| {
            let [h, u, v] = [0, 1, 2].map(|k| here[k] + side * slope[k]);
            // Rounding must not take a face below its neighbour, which may be far shallower.
            State::new(h.max(back[0].min(forth[0]).min(here[0])), u)
                .with_tracer(v)
                .with_bed(cell.bed)
        })
    }

    /// One Euler step with `ratio = Δt/Δx`. Returns the net flux out through the ends.
    fn advance(
        &mut self,
        cells: &mut [State],
        ratio: f64,
    ) -> Result<Result<Vector, Trouble>, Error> {
        self.problems.clear();
        let mut left = cells[0];
        for index in 0..cells.len() {
            let [right, next] = self.faces(cells, index);
            self.problems.push(Problem::new(left, right, self.gravity));
            left = next;
        }
        self.problems.push(Problem::new(left, left, self.gravity));
        self.caller.batch.set_grid_speed(Some(ratio.recip()));
        self.caller.solve(&self.problems, &mut self.answers, Detail::Flux)?;
        if let Some((face, failure)) =
            (0..=cells.len()).find_map(|face| Some((face, self.answers.failure(face)?)))
        {
            return Ok(Err((failure.to_string(), face.min(cells.len() - 1))));
        }

        let first = self.answers.get_without_waves(0).flux_right;
        let (mut inflow, mut last) = (first, first);
        for (index, cell) in cells.iter_mut().enumerate() {
            let answer = self.answers.get_without_waves(index + 1);
            let change = [0, 1, 2].map(|k| {
                if k < self.components { ratio * (inflow[k] - answer.flux_left[k]) } else { 0.0 }
            });
            *cell = State {
                h: cell.h + change[0],
                hu: cell.hu + change[1],
                hv: cell.hv + change[2],
                bed: cell.bed,
            };
            (inflow, last) = (answer.flux_right, answer.flux_left);
            self.least_depth = self.least_depth.min(cell.h);
            if !(cell.h + cell.hu + cell.hv).is_finite() {
                return Ok(Err(("not finite".to_owned(), index)));
            } else if cell.h < 0.0 {
                return Ok(Err(("negative depth".to_owned(), index)));
            }
        }
        Ok(Ok([0, 1, 2].map(|k| last[k] - first[k])))
    }

    /// One time step: Euler's, or Heun's, which keeps every bound that Euler's does.
    fn step(&mut self, cells: &mut [State], ratio: f64) -> Result<Result<Vector, Trouble>, Error> {
        if !self.second_order {
            return self.advance(cells, ratio);
        }
        let (start, mut outflow) = (cells.to_vec(), [0.0; 3]);
        for _ in 0..2 {
            match self.advance(cells, ratio)? {
                Ok(stage) => outflow = [0, 1, 2].map(|k| outflow[k] + 0.5 * stage[k]),
                trouble => return Ok(trouble),
            }
        }
        for (cell, start) in cells.iter_mut().zip(start) {
            *cell =
                State::conserved([0, 1, 2].map(|k| 0.5 * (cell.vector()[k] + start.vector()[k])))
                    .with_bed(cell.bed);
        }
        Ok(Ok(outflow))
    }

    /// The greatest `|u| + c` and its cell.
    fn fastest(&self, cells: &[State]) -> (f64, usize) {
        let wet = cells.iter().enumerate().filter(|(_, q)| q.h > self.dry);
        wet.map(|(index, q)| (q.u().abs() + q.celerity(self.gravity), index))
            .fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a })
    }

    fn energy(&self, cells: &[State]) -> f64 {
        cells.iter().filter(|q| q.h > self.dry).map(|q| q.energy(self.gravity)).sum()
    }

    /// The net flux of energy out through the ends.
    fn energy_outflow(&self, cells: &[State]) -> f64 {
        let flux = |q: State| {
            if q.h > self.dry {
                q.u() * (q.energy(self.gravity) + 0.5 * self.gravity * q.h * q.h)
            } else {
                0.0
            }
        };
        flux(cells[cells.len() - 1]) - flux(cells[0])
    }
}

pub(crate) fn run_on_grid(
    solver: &dyn Solver,
    flow: &Flow,
    method: &Method,
    count: usize,
    progress: Progress,
) -> Result<Run, Error> {
    let support = solver.support();
    let flow =
        flow.fitted(&support).ok_or_else(|| format!("{} takes a flat bed only", solver.name()))?;
    let ([start, stop], end) = (flow.case().domain, flow.case().time());
    let width = (stop - start) / count as f64;
    let x = |position: f64| start + (stop - start) * position / count as f64;
    let mut cells: Vec<State> =
        (0..count).map(|index| flow.initial([x(index as f64), x(index as f64 + 1.0)])).collect();
    let mut grid = Grid {
        caller: Caller::new(solver),
        second_order: method.second_order,
        gravity: flow.case().problem.gravity,
        dry: dry_tolerance(&support),
        components: carried(&support),
        problems: Vec::new(),
        answers: Answers::default(),
        least_depth: flow.case().problem.least_depth(),
    };

    let totals =
        |cells: &[State]| cells.iter().fold([0.0; 2], |sum, q| [sum[0] + q.h, sum[1] + q.hu]);
    let (initial, initial_energy, initial_speed) =
        (totals(&cells), grid.energy(&cells), grid.fastest(&cells).0);
    if end * initial_speed > MAX_STEPS_PER_CELL * method.courant * (stop - start) {
        return Err(Error(format!(
            "in `{}` the waves cross the domain hundreds of times: shorten the time",
            flow.name()
        )));
    }
    let (mut lost, mut lost_energy, mut energy_growth) = ([0.0; 2], 0.0, 0.0_f64);
    let (mut time, mut steps) = (0.0, 0);
    let unseen = flow.too_shallow_for(&support).filter(|_| initial[0] > 0.0);
    let mut trouble = unseen.map(|cause| (cause, count / 2));
    let (work, mut reported) = ((count * count) as u64, 0);
    while time < end && trouble.is_none() {
        let (speed, at) = grid.fastest(&cells);
        if speed * STALL > initial_speed {
            trouble = Some(("stalled".to_owned(), at));
            break;
        }
        let step = (method.courant * width / speed).min(end - time);
        let (ratio, outflow_before) = (step / width, grid.energy_outflow(&cells));
        match grid.step(&mut cells, ratio)? {
            Ok(outflow) => {
                lost = [0, 1].map(|k| lost[k] + ratio * outflow[k]);
                lost_energy += ratio * 0.5 * (outflow_before + grid.energy_outflow(&cells));
                energy_growth =
                    energy_growth.max((grid.energy(&cells) + lost_energy) / initial_energy - 1.0);
            }
            Err(found) => trouble = Some(found),
        }
        (time, steps) = (if step < end - time { time + step } else { end }, steps + 1);
        let done = (work as f64 * time / end) as u64;
        progress(done.min(work) - std::mem::replace(&mut reported, done.min(work)));
    }
    progress(work - reported);

    let variable = method.variable as usize;
    let error = |(index, q): (usize, &State)| {
        (q.vector()[variable] - flow.state(x(index as f64 + 0.5), end).vector()[variable]).abs()
    };
    let norms =
        cells.iter().enumerate().map(error).fold([0.0_f64; 3], |[l1, l2, top], e| {
            [l1 + e * width, l2 + e * e * width, top.max(e)]
        });
    let drift = |k: usize, unit: f64| match (&trouble, totals(&cells)[k] + lost[k] - initial[k]) {
        (Some(_), _) => Real(f64::NAN),
        (None, 0.0) => Real(0.0),
        (None, change) => Real(change / unit),
    };
    Ok(Run {
        cells: count,
        steps,
        errors: trouble.is_none().then(|| [norms[0], norms[1].sqrt(), norms[2]].map(Real)),
        mass_drift: drift(0, initial[0]),
        momentum_drift: drift(1, initial[0] * initial_speed),
        least_depth: Real(grid.least_depth),
        energy_growth: Real(energy_growth),
        profile: if trouble.is_none() {
            cells.iter().map(State::vector).collect()
        } else {
            Vec::new()
        },
        breakdown: trouble.map(|(cause, index)| Breakdown {
            cause,
            time,
            x: x(index as f64 + 0.5),
        }),
    })
}
