//! Everything that a comparison report shows, as data that can be saved and drawn again.

use super::benchmark::{Benchmark, benchmarks};
use super::case_study::CaseStudy;
use super::profile::{Profile, profile};
use super::timing::Timing;
use crate::error::Error;
use crate::results::document::{FORMAT_VERSION, Results};
use crate::run::plan::Progress;
use dambreak_cases::Case;
use dambreak_core::Solver;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The data of a report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReportData {
    /// [`FORMAT_VERSION`], when written.
    pub format_version: u32,
    /// The machine that made the timings.
    pub machine: String,
    /// The verdicts.
    pub check: Results,
    /// One for each solver.
    pub profiles: Vec<Profile>,
    /// One for each case.
    pub portraits: Vec<CaseStudy>,
    /// The runs over beds and on a plane.
    #[serde(default)]
    pub benchmarks: Vec<Benchmark>,
    /// On the mixed workload.
    pub timings: Vec<Timing>,
}

impl ReportData {
    /// Verdicts alone.
    pub fn of_verdicts(check: Results) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            machine: String::new(),
            check,
            profiles: Vec::new(),
            portraits: Vec::new(),
            benchmarks: Vec::new(),
            timings: Vec::new(),
        }
    }

    /// Whether its times are [unoptimised](Timing::unoptimised).
    #[doc(hidden)]
    pub fn is_unoptimised(&self) -> bool {
        self.timings.iter().any(|timing| timing.unoptimised)
    }

    /// Adds the maps, errors and convergence of `solvers`, and their case studies on `cases`. `progress`
    /// gets 1 for each solver and each case.
    ///
    /// # Errors
    /// If a foreign solver cannot be run.
    pub fn measure(
        &mut self,
        solvers: &[&dyn Solver],
        cases: &[Case],
        progress: Progress,
    ) -> Result<(), Error> {
        let seed = self.check.setup.seed;
        let solvers = &solvers
            .iter()
            .copied()
            .filter(|solver| !solver.support().transverse)
            .collect::<Vec<_>>();
        self.benchmarks = benchmarks(solvers)?;
        self.profiles = solvers
            .par_iter()
            .map(|&solver| profile(solver, seed).inspect(|_| progress(1)))
            .collect::<Result<_, _>>()?;
        self.portraits = cases
            .par_iter()
            .map(|case| CaseStudy::new(case, solvers).inspect(|_| progress(1)))
            .collect::<Result<_, _>>()?;
        self.portraits.retain(|case_study| !case_study.attempts.is_empty());
        Ok(())
    }
}
