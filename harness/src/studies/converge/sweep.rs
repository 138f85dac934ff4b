//! What the faces along one line of cells change in a time step. No depth is ever clipped.

use super::faces;
use super::grid::{GHOSTS, Lines};
use super::method::{Method, Scheme};
use super::waves;
use crate::checks::support::{carried, dry_tolerance};
use crate::error::Error;
use crate::run::caller::Caller;
use dambreak_core::{Answers, Detail, Solver, Support, Vector};
use std::ops::Range;

/// Why a step could not be made: the cause, the line, and the cell in it.
pub(super) type Trouble = (String, usize, usize);

/// Sweeps lines in one direction, with the memory for one of them.
pub(super) struct Sweeper<'a> {
    caller: Caller<'a>,
    transverse: Option<Caller<'a>>,
    support: Support,
    method: &'a Method,
    gravity: f64,
    /// Whether the solver needs hydrostatic reconstruction.
    is_levelled: bool,
    answers: Answers,
    /// For each face, the flux out of its left cell, the flux into its right one, and twice the correction.
    fluxes: [[Vec<f64>; 3]; 2],
    correction: [Vec<f64>; 3],
    pressures: [Vec<f64>; 2],
    force: Vec<f64>,
    scratch: Vec<f64>,
    /// The net flux out through the two ends of the last line.
    pub(super) outflow: Vector,
}

impl<'a> Sweeper<'a> {
    pub(super) fn new(
        solver: &'a dyn Solver,
        transverse: Option<&'a dyn Solver>,
        method: &'a Method,
        gravity: f64,
        count: usize,
        is_levelled: bool,
    ) -> Self {
        let at_faces = || [(); 3].map(|()| vec![0.0; count + 1]);
        Self {
            caller: Caller::new(solver),
            transverse: transverse.map(Caller::new),
            support: solver.support(),
            method,
            gravity,
            is_levelled,
            answers: Answers::default(),
            fluxes: [at_faces(), at_faces()],
            correction: at_faces(),
            pressures: Default::default(),
            force: vec![0.0; count],
            scratch: vec![0.0; count + 1],
            outflow: [0.0; 3],
        }
    }

    fn failure(&self, number: usize, first: usize) -> Option<Trouble> {
        let (face, failure) = self.answers.first_failure()?;
        Some((
            failure.to_string(),
            number,
            (first + face + 1).clamp(GHOSTS, GHOSTS + self.force.len() - 1),
        ))
    }

    /// Finds the [fluxes](Self::fluxes) and the [correction](Self::correction) along line `number`.
    #[inline(always)]
    fn solve(
        &mut self,
        cells: &Lines,
        number: usize,
        ratio: f64,
    ) -> Result<Option<Trouble>, Error> {
        let (line, count) = (cells.line(number), self.scratch.len());
        // Limiting a wave takes one more face at each end.
        let has_waves = self.method.second_order && self.method.scheme == Scheme::Waves;
        let margin = usize::from(has_waves);
        let mut faces = self.caller.batch.columns_mut(count + 2 * margin);
        faces[8].fill(self.gravity);
        if self.method.second_order && !has_waves {
            faces::sloped(
                line,
                self.method.limiter,
                dry_tolerance(&self.support),
                &mut faces,
                &mut self.force,
            );
        } else {
            faces::constant(line, 1 - margin, &mut faces);
        }
        if self.is_levelled {
            faces::level(&mut faces, &mut self.pressures);
        }
        // On a plane, each direction gives half of Lax and Friedrichs' viscosity.
        let directions = if cells.values[0].len() > cells.width { 2.0 } else { 1.0 };
        self.caller.batch.set_grid_speed(Some((directions * ratio).recip()));
        self.caller.solve_filled(
            &mut self.answers,
            if has_waves { Detail::Waves } else { Detail::Flux },
        )?;
        if let Some(trouble) = self.failure(number, 1 - margin) {
            return Ok(Some(trouble));
        }
        let answers = self.answers.columns();
        for (side, given) in [answers.flux_left, answers.flux_right].into_iter().enumerate() {
            for (fluxes, given) in
                self.fluxes[side].iter_mut().zip(given).take(carried(&self.support))
            {
                fluxes.copy_from_slice(&given[margin..][..count]);
            }
            let pressures = self.pressures[side].iter().skip(margin);
            self.fluxes[side][1]
                .iter_mut()
                .zip(pressures)
                .for_each(|(flux, pressure)| *flux += pressure);
        }
        if has_waves {
            waves::correct(
                &answers,
                self.method.limiter,
                ratio,
                &mut self.scratch,
                &mut self.correction,
            );
        }
        Ok(None)
    }

    /// Has the transverse solver split what enters each cell of line `number`.
    #[inline(always)]
    fn split(&mut self, cells: &Lines, number: usize) -> Result<Option<Trouble>, Error> {
        let Some(caller) = &mut self.transverse else { return Ok(None) };
        let (line, count, gravity) = (cells.line(number), self.scratch.len(), self.gravity);
        let mut faces = caller.batch.columns_mut(count);
        faces[8].fill(gravity);
        faces::constant(line, 1, &mut faces);
        let splits = caller.batch.splits_mut();
        for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
            let [h, hu, hv, _] = line.map(|values| &values[1 + side..][..count]);
            let velocity = &mut self.scratch[..count];
            for face in 0..count {
                velocity[face] = if h[face] > 0.0 { hu[face] / h[face] } else { 0.0 };
            }
            // What enters a cell is the difference between the face's flux and the cell's own.
            let mut enter = |k: usize, own: &dyn Fn(&mut [f64])| {
                let entering = &mut *splits.vectors[side][k];
                own(entering);
                for ((entering, flux), correction) in
                    entering.iter_mut().zip(&self.fluxes[side][k]).zip(&self.correction[k])
                {
                    *entering = sign * (flux - *entering + correction);
                }
            };
            enter(0, &|own| own.copy_from_slice(hu));
            enter(1, &|own| {
                for (((own, h), hu), u) in own.iter_mut().zip(h).zip(hu).zip(&*velocity) {
                    *own = hu * u + 0.5 * gravity * h * h;
                }
            });
            enter(2, &|own| {
                own.iter_mut().zip(hv).zip(&*velocity).for_each(|((own, hv), u)| *own = hv * u)
            });
            for (k, beside) in [number - 1, number + 1].into_iter().enumerate() {
                splits.beds[side][k].copy_from_slice(&cells.line(beside)[3][1 + side..][..count]);
            }
        }
        caller.solve_filled(&mut self.answers, Detail::Waves)?;
        Ok(self.failure(number, 1))
    }

    #[inline(always)]
    fn sweep_inlined(
        &mut self,
        cells: &Lines,
        band: Range<usize>,
        ratio: f64,
        changes: &mut [&mut [f64]; 3],
    ) -> Result<Option<Trouble>, Error> {
        let (count, reach) = (self.force.len(), usize::from(self.transverse.is_some()));
        let place =
            |line: usize| band.contains(&line).then(|| (line - band.start) * cells.width + GHOSTS);
        for number in band.start - reach..band.end + reach {
            if let Some(trouble) = self.solve(cells, number, ratio)? {
                return Ok(Some(trouble));
            }
            for (k, changes) in changes.iter_mut().enumerate() {
                let Some(first) = place(number) else { break };
                let (left, right, correction) = (
                    &self.fluxes[0][k][1..=count],
                    &self.fluxes[1][k][..count],
                    &self.correction[k][..=count],
                );
                let changes = &mut changes[first..][..count];
                for cell in 0..count {
                    changes[cell] += ratio
                        * ((right[cell] - left[cell])
                            + 0.5 * (correction[cell] - correction[cell + 1]));
                }
                if k == 1 {
                    changes
                        .iter_mut()
                        .zip(&self.force)
                        .for_each(|(change, force)| *change += ratio * force);
                }
                self.outflow[k] =
                    left[count - 1] - right[0] + 0.5 * (correction[count] - correction[0]);
            }
            if reach == 0 {
                continue;
            }
            if let Some(trouble) = self.split(cells, number)? {
                return Ok(Some(trouble));
            }
            let parts = self.answers.columns();
            let from_left = [parts.flux_left, parts.flux_right];
            // Each part leaves the line on one side of a face, and enters the line on the other.
            for (way, (below, above)) in
                [(number - 1, number), (number, number + 1)].into_iter().enumerate()
            {
                for (line, factor) in [(below, 0.5 * ratio * ratio), (above, -0.5 * ratio * ratio)]
                {
                    let Some(first) = place(line) else { continue };
                    for (k, changes) in changes.iter_mut().enumerate() {
                        let both = from_left[way][k][1..].iter().zip(parts.waves[way].jump[k]);
                        for (change, (a, b)) in changes[first..][..count].iter_mut().zip(both) {
                            *change += factor * (a + b);
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// Adds to `changes`, which hold the lines of `band`, what a step of `ratio = Δt/Δx` does to them. The
    /// lines beside the band are swept too if they reach into it, so bands are independent.
    pub(super) fn sweep(
        &mut self,
        cells: &Lines,
        band: Range<usize>,
        ratio: f64,
        mut changes: [&mut [f64]; 3],
    ) -> Result<Option<Trouble>, Error> {
        self.caller.batch.level().run(
            #[inline(always)]
            || self.sweep_inlined(cells, band, ratio, &mut changes),
        )
    }
}
