//! The cells of a run, with two rows of ghost cells around them.

use super::definition::{Cell, centre};
use super::flow::Flow;
use dambreak_cases::Boundary;
use dambreak_core::State;

pub(super) const GHOSTS: usize = 2;

/// `h`, the momenta along and across its lines, and the bed, each a line after another.
#[derive(Clone, Default)]
pub(super) struct Lines {
    pub(super) values: [Vec<f64>; 4],
    /// The cells in a line, ghosts included.
    pub(super) width: usize,
}

impl Lines {
    #[inline(always)]
    pub(super) fn line(&self, number: usize) -> [&[f64]; 4] {
        self.values.each_ref().map(|values| &values[number * self.width..][..self.width])
    }
}

/// Puts `from`, a square of this `width`, into `to` with its rows as columns.
#[inline(always)]
pub(super) fn transpose(from: &[f64], to: &mut [f64], width: usize, put: impl Fn(&mut f64, f64)) {
    // A strip of this many rows stays in the cache while it is read down its columns.
    const STRIP: usize = 8;
    for (strip, rows) in from.chunks(STRIP * width).enumerate() {
        let count = rows.len() / width;
        for (column, line) in to.chunks_exact_mut(width).enumerate() {
            for (row, place) in line[STRIP * strip..][..count].iter_mut().enumerate() {
                put(place, rows[row * width + column]);
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Grid<'a> {
    flow: &'a Flow,
    /// The cells along a side.
    pub(super) count: usize,
    /// Its lines run along `x`. In one dimension there is only one.
    pub(super) cells: Lines,
}

impl<'a> Grid<'a> {
    pub(super) fn new(flow: &'a Flow, count: usize, has_tracer: bool) -> Self {
        let width = count + 2 * GHOSTS;
        let size = if flow.is_planar() { width * width } else { width };
        let mut grid =
            Self { flow, count, cells: Lines { values: [(); 4].map(|()| vec![0.0; size]), width } };
        for index in 0..size {
            let q = flow.initial(grid.cell(index));
            grid.set(index, if has_tracer { q } else { State { hv: 0.0, ..q } });
        }
        grid
    }

    pub(super) fn spacing(&self) -> f64 {
        (self.flow.case().domain[1] - self.flow.case().domain[0]) / self.count as f64
    }

    pub(super) fn cell(&self, index: usize) -> Cell {
        let [start, stop] = self.flow.case().domain;
        let edge =
            |k: usize| start + (stop - start) * (k as f64 - GHOSTS as f64) / self.count as f64;
        [index % self.cells.width, index / self.cells.width].map(|k| [edge(k), edge(k + 1)])
    }

    pub(super) fn centre(&self, index: usize) -> [f64; 2] {
        centre(self.cell(index))
    }

    /// The numbers of the lines that are not ghosts.
    pub(super) fn lines(&self) -> std::ops::Range<usize> {
        if self.flow.is_planar() { GHOSTS..GHOSTS + self.count } else { 0..1 }
    }

    /// The indices of the cells that are not ghosts, with `x` running fastest.
    pub(super) fn inner(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let (width, count) = (self.cells.width, self.count);
        self.lines().flat_map(move |line| line * width + GHOSTS..line * width + GHOSTS + count)
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> State {
        let [h, hu, hv, bed] = self.cells.values.each_ref().map(|values| values[index]);
        State { h, hu, hv, bed }
    }

    fn set(&mut self, index: usize, q: State) {
        self.cells
            .values
            .iter_mut()
            .zip([q.h, q.hu, q.hv, q.bed])
            .for_each(|(values, value)| values[index] = value);
    }

    pub(super) fn states(&self) -> impl Iterator<Item = State> + Clone {
        self.inner().map(|index| self.get(index))
    }

    /// The ghost beyond `last`, whose `hu` points out of the domain.
    fn ghost(&self, end: Boundary, last: State, mirrored: State) -> State {
        match end {
            Boundary::Wall => State { hu: -mirrored.hu, ..mirrored },
            Boundary::Inflow(discharge, depth) => {
                // With no depth of its own, it enters no faster than at critical flow.
                let critical = (discharge * discharge / self.flow.case().problem.gravity).cbrt();
                State { h: depth.unwrap_or(last.h.max(critical)), hu: -discharge, hv: 0.0, ..last }
            }
            Boundary::Outflow(depth) => {
                // Supercritical water feels only a depth beyond that of the jump which would stand in it.
                let froude = last.u() / last.celerity(self.flow.case().problem.gravity);
                let is_free = froude > 1.0
                    && depth < 0.5 * last.h * ((1.0 + 8.0 * froude * froude).sqrt() - 1.0);
                if is_free { last } else { State { h: depth, ..last }.with_tracer(last.v()) }
            }
            _ => last,
        }
    }

    pub(super) fn fill_ghosts(&mut self, time: f64) {
        let (width, ends) = (self.cells.width, self.flow.ends());
        // The ends in `y` come second, and fill the corners.
        let passes = [
            (self.lines(), width, 1),
            (0..if self.flow.is_planar() { width } else { 0 }, 1, width),
        ];
        for (axis, (lines, between, stride)) in passes.into_iter().enumerate() {
            for (line, side, depth) in
                lines.flat_map(|line| (0..2 * GHOSTS).map(move |k| (line, k / GHOSTS, k % GHOSTS)))
            {
                let index =
                    |k: usize| line * between + stride * if side == 0 { k } else { width - 1 - k };
                // This turns a state so that `hu` points outward, and also turns it back.
                let sign = if side == 0 { -1.0 } else { 1.0 };
                let turned = |q: State| {
                    if axis == 0 {
                        State { hu: sign * q.hu + 0.0, ..q }
                    } else {
                        State { hu: sign * q.hv + 0.0, hv: sign * q.hu + 0.0, ..q }
                    }
                };
                let [last, mirrored] = [GHOSTS, GHOSTS + depth].map(|k| turned(self.get(index(k))));
                let ghost = index(GHOSTS - 1 - depth);
                let q = match ends[axis][side] {
                    Some(end) => turned(self.ghost(end, last, mirrored)),
                    None => self.flow.state_at(self.centre(ghost), time),
                };
                self.set(ghost, q);
            }
        }
    }
}
