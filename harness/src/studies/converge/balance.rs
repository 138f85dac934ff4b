//! The mass, momentum and energy that the ends of a line do not account for.

use super::grid::{GHOSTS, Grid};
use dambreak_core::{State, Vector};

pub(super) struct Balance {
    gravity: f64,
    dry: f64,
    /// Mass, momentum and energy at the start, and what has left since.
    initial: Vector,
    lost: Vector,
    energy_outflow: f64,
    /// The greatest rise in energy, relative to the first; NaN if that is not kept.
    pub(super) energy_growth: f64,
}

impl Balance {
    pub(super) fn new(grid: &Grid, gravity: f64, dry: f64, with_energy: bool) -> Self {
        let energy_growth = if with_energy { 0.0 } else { f64::NAN };
        let mut balance = Self {
            gravity,
            dry,
            initial: [0.0; 3],
            lost: [0.0; 3],
            energy_outflow: 0.0,
            energy_growth,
        };
        balance.initial = [
            grid.states().map(|q| q.h).sum(),
            grid.states().map(|q| q.hu).sum(),
            balance.energy(grid),
        ];
        balance.energy_outflow = balance.energy_outflow(grid);
        balance
    }

    fn energy(&self, grid: &Grid) -> f64 {
        grid.states().filter(|q| q.h > self.dry).map(|q| q.energy(self.gravity)).sum()
    }

    fn energy_outflow(&self, grid: &Grid) -> f64 {
        let flux = |q: State| {
            if q.h > self.dry {
                q.u() * (q.energy(self.gravity) + 0.5 * self.gravity * q.h * q.h)
            } else {
                0.0
            }
        };
        flux(grid.get(GHOSTS + grid.count - 1)) - flux(grid.get(GHOSTS))
    }

    /// Takes in a step of `ratio = Δt/Δx`, in which `outflow` was the net flux through the ends.
    pub(super) fn record(&mut self, grid: &Grid, ratio: f64, outflow: Vector) {
        (0..2).for_each(|k| self.lost[k] += ratio * outflow[k]);
        if !self.energy_growth.is_nan() {
            let now = self.energy_outflow(grid);
            self.lost[2] += ratio * 0.5 * (std::mem::replace(&mut self.energy_outflow, now) + now);
            self.energy_growth =
                self.energy_growth.max((self.energy(grid) + self.lost[2]) / self.initial[2] - 1.0);
        }
    }

    /// The change in mass, or for `k` of 1 in momentum, relative to the mass times `unit`.
    pub(super) fn drift(&self, grid: &Grid, k: usize, unit: f64) -> f64 {
        let mass = if self.initial[0] > 0.0 { self.initial[0] } else { self.lost[0].abs() };
        match grid.states().map(|q| q.vector()[k]).sum::<f64>() + self.lost[k] - self.initial[k] {
            0.0 => 0.0,
            change => change / (mass * unit),
        }
    }
}
