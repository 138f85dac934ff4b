//! How far a run's cells are from what they are measured against.

use super::definition::Reference;
use super::flow::Flow;
use super::grid::Grid;
use super::method::Variable;

/// The L1, L2 and L∞ norms of `differences`, each in a cell of this `size`.
pub(super) fn norms(differences: impl Iterator<Item = f64>, size: f64) -> [f64; 3] {
    let add = |[l1, l2, top]: [f64; 3], e: f64| [l1 + e * size, l2 + e * e * size, top.max(e)];
    let [l1, l2, top] = differences.map(f64::abs).fold([0.0; 3], add);
    [l1, l2.sqrt(), top]
}

/// Each depth less the mean at its distance from the origin, which is interpolated between rings half a cell wide.
fn from_radial_mean(grid: &Grid) -> Vec<f64> {
    let radius = |index: usize| grid.centre(index)[0].hypot(grid.centre(index)[1]);
    let mut rings = vec![[0.0; 3]; 2 * grid.count];
    for index in grid.inner() {
        let ring = &mut rings[(2.0 * radius(index) / grid.spacing()) as usize];
        *ring = [ring[0] + 1.0, ring[1] + radius(index), ring[2] + grid.get(index).h];
    }
    let means: Vec<[f64; 2]> = rings
        .iter()
        .filter(|ring| ring[0] > 0.0)
        .map(|[count, r, h]| [r / count, h / count])
        .collect();
    let mean = |r: f64| {
        let next = means.partition_point(|mean| mean[0] < r).clamp(1, means.len() - 1);
        let ([r0, h0], [r1, h1]) = (means[next - 1], means[next]);
        h0 + (h1 - h0) * (r - r0) / (r1 - r0)
    };
    grid.inner().map(|index| grid.get(index).h - mean(radius(index))).collect()
}

/// Each depth less the mean along `y`.
fn from_mean_along_y(grid: &Grid) -> Vec<f64> {
    let mut means = vec![0.0; grid.count];
    grid.states().enumerate().for_each(|(k, q)| means[k % grid.count] += q.h / grid.count as f64);
    grid.states().enumerate().map(|(k, q)| q.h - means[k % grid.count]).collect()
}

/// Each cell's error at `time`. `None` if only a finer run can tell.
pub(super) fn differences(
    flow: &Flow,
    grid: &Grid,
    variable: Variable,
    time: f64,
) -> Option<Vec<f64>> {
    let value = |q: dambreak_core::State| q.vector()[variable as usize];
    match flow.definition().map(|definition| &definition.reference) {
        Some(Reference::Finer) => None,
        Some(Reference::Radial) => Some(from_radial_mean(grid)),
        Some(Reference::Disturbance) => Some(from_mean_along_y(grid)),
        _ => Some(
            grid.inner()
                .map(|index| {
                    value(grid.get(index)) - value(flow.state_at(grid.centre(index), time))
                })
                .collect(),
        ),
    }
}
