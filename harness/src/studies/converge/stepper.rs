//! One time step of a grid, in one dimension or two.

use super::flow::Flow;
use super::grid::{GHOSTS, Grid, Lines, transpose};
use super::method::{Method, Scheme};
use super::sweep::{Sweeper, Trouble};
use crate::checks::support::{carried, dry_tolerance};
use crate::error::Error;
use dambreak_core::lanes::Level;
use dambreak_core::{Solver, Vector};
use rayon::prelude::*;

/// The fewest lines that are worth a thread of their own.
const LEAST_BAND: usize = 32;

/// The solvers of a run.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Solvers<'a> {
    /// For the faces across `x`, and across `y`.
    pub normal: [&'a dyn Solver; 2],
    /// Likewise, for wave propagation on a plane.
    pub transverse: Option<[&'a dyn Solver; 2]>,
}

impl<'a> Solvers<'a> {
    /// One solver for both directions, and no transverse one.
    pub fn new(solver: &'a dyn Solver) -> Self {
        Self { normal: [solver; 2], transverse: None }
    }
}

/// What went wrong, and the index of the cell.
pub(super) type Breakdown = (String, usize);

pub(super) struct Stepper<'a> {
    pub(super) grid: Grid<'a>,
    /// Whether the solver runs under hydrostatic reconstruction.
    pub(super) is_levelled: bool,
    pub(super) least_depth: f64,
    /// The cells with their lines along `y`.
    columns: Lines,
    /// For each direction, a sweeper for each band of lines, and the changes that they make.
    sweepers: Vec<Vec<Sweeper<'a>>>,
    changes: Vec<[Vec<f64>; 3]>,
    is_heun: bool,
    gravity: f64,
    dry: f64,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(
        solvers: Solvers<'a>,
        flow: &'a Flow,
        method: &'a Method,
        count: usize,
    ) -> Self {
        let (support, gravity) = (solvers.normal[0].support(), flow.case().problem.gravity);
        let mut grid = Grid::new(flow, count, carried(&support) == 3);
        grid.fill_ghosts(0.0);
        let beds = &grid.cells.values[3];
        let is_levelled = !support.bed && beds.iter().any(|&bed| bed != beds[0]);
        let (directions, size) = (1 + usize::from(flow.is_planar()), beds.len());
        let bands = (grid.lines().len() / LEAST_BAND).clamp(1, rayon::current_num_threads());
        let sweepers = |axis: usize| {
            let transverse = solvers.transverse.filter(|_| flow.is_planar()).map(|both| both[axis]);
            (0..bands)
                .map(|_| {
                    Sweeper::new(
                        solvers.normal[axis],
                        transverse,
                        method,
                        gravity,
                        count,
                        is_levelled,
                    )
                })
                .collect()
        };
        let mut columns = Lines::default();
        if flow.is_planar() {
            columns = grid.cells.clone();
            transpose(beds, &mut columns.values[3], columns.width, |to, from| *to = from);
        }
        Self {
            least_depth: grid.states().map(|q| q.h).fold(f64::INFINITY, f64::min),
            sweepers: (0..directions).map(sweepers).collect(),
            changes: vec![[(); 3].map(|()| vec![0.0; size]); directions],
            is_heun: method.second_order && method.scheme == Scheme::Godunov,
            dry: dry_tolerance(&support),
            grid,
            is_levelled,
            columns,
            gravity,
        }
    }

    fn sweep(&mut self, axis: usize, ratio: f64) -> Result<Option<Breakdown>, Error> {
        let (cells, lines) =
            (if axis == 0 { &self.grid.cells } else { &self.columns }, self.grid.lines());
        let each = lines.len().div_ceil(self.sweepers[axis].len());
        let [h, hu, hv] = self.changes[axis].each_mut().map(|changes| {
            changes.fill(0.0);
            changes[lines.start * cells.width..lines.end * cells.width]
                .chunks_mut(each * cells.width)
        });
        let bands: Vec<_> = self.sweepers[axis]
            .iter_mut()
            .zip(lines.clone().step_by(each))
            .zip(h.zip(hu).zip(hv))
            .collect();
        let sweep = |((sweeper, first), ((h, hu), hv)): ((&mut Sweeper, usize), ((_, _), _))| {
            sweeper.sweep(cells, first..lines.end.min(first + each), ratio, [h, hu, hv])
        };
        let troubles: Vec<Option<Trouble>> = if bands.len() == 1 {
            bands.into_iter().map(sweep).collect::<Result<_, _>>()?
        } else {
            bands.into_par_iter().map(sweep).collect::<Result<_, _>>()?
        };
        let index = |line: usize, cell: usize| {
            if axis == 0 { line * cells.width + cell } else { cell * cells.width + line }
        };
        Ok(troubles
            .into_iter()
            .flatten()
            .next()
            .map(|(cause, line, cell)| (cause, index(line, cell))))
    }

    /// The first cell that is negative or not finite.
    fn inspect(&mut self) -> Option<Breakdown> {
        let (cells, count) = (&self.grid.cells, self.grid.count);
        // As integers, negative doubles are the least, and the test of a whole line vectorises.
        let least = |line: usize| {
            let [h, hu, hv, _] = cells.line(line).map(|values| &values[GHOSTS..][..count]);
            let bits = |((h, hu), hv): ((&f64, &f64), &f64)| {
                if (h + hu + hv).is_finite() { (h + 0.0).to_bits().cast_signed() } else { -1 }
            };
            h.iter().zip(hu).zip(hv).map(bits).fold(i64::MAX, i64::min)
        };
        let least = Level::best().run(
            #[inline(always)]
            || self.grid.lines().map(least).fold(i64::MAX, i64::min),
        );
        if least >= 0 {
            self.least_depth = self.least_depth.min(f64::from_bits(least.cast_unsigned()));
            return None;
        }
        let is_finite =
            |index: usize| self.grid.get(index).vector().iter().sum::<f64>().is_finite();
        let index =
            self.grid.inner().find(|&index| !is_finite(index) || self.grid.get(index).h < 0.0)?;
        self.least_depth = self.least_depth.min(self.grid.get(index).h);
        Some((if is_finite(index) { "negative depth" } else { "not finite" }.to_owned(), index))
    }

    /// One Euler step to the time `until`. Returns the net flux out through the ends in `x`.
    fn advance(&mut self, ratio: f64, until: f64) -> Result<Result<Vector, Breakdown>, Error> {
        let (width, is_planar) = (self.grid.cells.width, self.sweepers.len() == 2);
        for k in (0..3).filter(|_| is_planar) {
            transpose(
                &self.grid.cells.values[k],
                &mut self.columns.values[[0, 2, 1][k]],
                width,
                |to, from| *to = from,
            );
        }
        for axis in 0..self.sweepers.len() {
            if let Some(breakdown) = self.sweep(axis, ratio)? {
                return Ok(Err(breakdown));
            }
        }
        for k in 0..3 {
            // The two directions are added first, so that neither is favoured by rounding.
            if let [along_x, along_y] = &mut self.changes[..] {
                transpose(&along_y[[0, 2, 1][k]], &mut along_x[k], width, |to, from| *to += from);
            }
            self.grid.cells.values[k]
                .iter_mut()
                .zip(&self.changes[0][k])
                .for_each(|(value, change)| *value += change);
        }
        if let Some(breakdown) = self.inspect() {
            return Ok(Err(breakdown));
        }
        self.grid.fill_ghosts(until);
        Ok(Ok(self.sweepers[0][0].outflow))
    }

    /// One time step: Euler's, or Heun's, which keeps every bound that Euler's does.
    pub(super) fn step(
        &mut self,
        ratio: f64,
        until: f64,
    ) -> Result<Result<Vector, Breakdown>, Error> {
        if !self.is_heun {
            return self.advance(ratio, until);
        }
        let (start, mut outflow) = (self.grid.cells.values[..3].to_vec(), [0.0; 3]);
        for _ in 0..2 {
            match self.advance(ratio, until)? {
                Ok(stage) => outflow = [0, 1, 2].map(|k| outflow[k] + 0.5 * stage[k]),
                breakdown => return Ok(breakdown),
            }
        }
        for (values, start) in self.grid.cells.values.iter_mut().zip(start) {
            values.iter_mut().zip(start).for_each(|(value, start)| *value = 0.5 * (*value + start));
        }
        self.grid.fill_ghosts(until);
        Ok(Ok(outflow))
    }

    /// The bits of each cell's `|u| + c`, on a plane with the greater of its two velocities.
    #[inline(always)]
    fn speeds(&self) -> impl Iterator<Item = u64> {
        let ([h, hu, hv, _], is_planar) = (&self.grid.cells.values, self.sweepers.len() == 2);
        let (gravity, dry) = (self.gravity, self.dry);
        h.iter().zip(hu).zip(hv).map(move |((&h, hu), hv)| {
            let momentum = if is_planar && hv.abs() > hu.abs() { hv.abs() } else { hu.abs() };
            if h > dry { (momentum / h + (gravity * h).sqrt()).to_bits() } else { 0 }
        })
    }

    pub(super) fn greatest_speed(&self) -> f64 {
        f64::from_bits(Level::best().run(
            #[inline(always)]
            || self.speeds().fold(0, u64::max),
        ))
    }

    pub(super) fn fastest_cell(&self) -> usize {
        let greatest = self.greatest_speed().to_bits();
        self.speeds().position(|speed| speed == greatest).unwrap_or(0)
    }
}
