//! The benchmark runs of a report: each solver on one coarse grid, with what its pictures need.

use super::converge::flow::Flow;
use super::converge::method::{Method, Variable};
use super::converge::stepper::Solvers;
use super::converge::study::{Study, study, unsuited};
use crate::error::Error;
use crate::numbers::round_to_digits;
use dambreak_core::Solver;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The cells of a run in one dimension, and along a side in two.
const CELLS: [usize; 2] = [100, 40];

/// One flow under every solver that takes it, at first order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Benchmark {
    /// The flow's name.
    pub name: String,
    /// What it shows.
    pub description: String,
    /// Its ends, in `x` and on a plane in `y`.
    pub domain: [f64; 2],
    /// The cells along a side.
    pub cells: usize,
    /// Whether it has two dimensions.
    pub planar: bool,
    /// The L1 norm of a depth as great as the flow's, against which errors compare between flows.
    pub size: f64,
    /// The bed at each cell, with `x` running fastest.
    pub bed: Vec<f64>,
    /// The exact depths at the end; empty if there are none.
    pub exact: Vec<f64>,
    /// Each solver's run, and its depths at the end. One that broke down has none.
    pub runs: Vec<(Study, Vec<f64>)>,
}

fn benchmark(flow: &Flow, solvers: &[&dyn Solver]) -> Result<Benchmark, Error> {
    let (cells, [start, stop]) = (CELLS[usize::from(flow.is_planar())], flow.case().domain);
    let method = Method { cells: vec![cells], ..Method::default() };
    let is_able = |solver: &&&dyn Solver| {
        unsuited(Solvers::new(**solver), flow, &method).is_none()
            && flow.too_shallow_for(&solver.support()).is_none()
    };
    let run = |&solver: &&dyn Solver| {
        let mut study = study(solver, flow, &method, &|_| {})?;
        let depths = std::mem::take(&mut study.runs[0].profile)
            .iter()
            .map(|q| round_to_digits(q[0], if flow.is_planar() { 3 } else { 4 }))
            .collect();
        Ok((study, depths))
    };
    let centre = |k: usize| start + (stop - start) * (k as f64 + 0.5) / cells as f64;
    let count = if flow.is_planar() { cells * cells } else { cells };
    let states: Vec<_> = (0..count)
        .map(|k| flow.state_at([centre(k % cells), centre(k / cells)], flow.case().time()))
        .collect();
    Ok(Benchmark {
        name: flow.name().to_owned(),
        description: flow.case().description.clone(),
        domain: [start, stop],
        cells,
        planar: flow.is_planar(),
        size: flow.size(Variable::H),
        bed: states.iter().map(|q| round_to_digits(q.bed, 4)).collect(),
        exact: states.iter().filter(|_| flow.is_exact()).map(|q| round_to_digits(q.h, 4)).collect(),
        runs: solvers
            .par_iter()
            .with_max_len(1)
            .filter(is_able)
            .map(run)
            .collect::<Result<_, Error>>()?,
    })
}

pub(super) fn benchmarks(solvers: &[&dyn Solver]) -> Result<Vec<Benchmark>, Error> {
    let flows = Flow::benchmarks()
        .into_iter()
        .filter(|flow| flow.has_bed() && flow.usual_method().variable == Variable::H);
    let all = flows.map(|flow| benchmark(&flow, solvers)).collect::<Result<Vec<_>, _>>()?;
    Ok(all.into_iter().filter(|benchmark| !benchmark.runs.is_empty()).collect())
}
