//! The gate: a run of every check, then the diagnosis of what failed.

use super::hints::explain_broken_claims;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::verdict::Verdict;
use crate::run::plan::{Plan, Progress};
use crate::run::shrink::shrink;
use crate::run::solver_run::{SolverResults, SolverRun, assemble};
use dambreak_core::Solver;
use rayon::prelude::*;

impl SolverRun<'_> {
    /// Shrinks the witnesses, and looks for a setting that would explain the broken claims.
    pub(crate) fn finish(&self, mut found: SolverResults) -> Result<SolverResults, Error> {
        found.verdicts.par_iter_mut().enumerate().try_for_each(
            |(k, verdict)| match &mut verdict.witness {
                Some(witness) if witness.case.is_none() => {
                    shrink(self.solver, self.checks[k], self.claims[k], witness)
                }
                _ => Ok(()),
            },
        )?;
        if found.verdicts.iter().any(Verdict::is_broken) && found.report.skipped.is_empty() {
            found.report.hint = explain_broken_claims(self.solver, self.plan)?;
        }
        Ok(found)
    }
}

/// Checks each solver on the problems of `plan`, on the current rayon pool.
///
/// # Errors
/// If a claim names an unknown check or family, or a foreign solver cannot be run.
pub fn check(solvers: &[&dyn Solver], plan: &Plan, progress: Progress) -> Result<Results, Error> {
    let one = |&solver: &&dyn Solver| {
        let run = SolverRun::new(solver, plan)?;
        let mut found = run.finish(run.run(progress)?)?;
        let support = solver.support();
        found.report.unsuited_cases =
            plan.cases.iter().filter(|case| support.fit(&case.problem).is_none()).count() as u64;
        Ok(found)
    };
    let all_found = solvers.par_iter().with_max_len(1).map(one).collect::<Vec<_>>();
    Ok(assemble(
        "check",
        Some(plan.samples),
        plan,
        all_found.into_iter().collect::<Result<_, Error>>()?,
    ))
}
