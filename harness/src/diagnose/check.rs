//! The gate: a run of every check, then the diagnosis of what failed.

use super::hints::explain_broken_claims;
use crate::error::Error;
use crate::results::document::Results;
use crate::run::caller::Caller;
use crate::run::coverage::Counter;
use crate::run::evaluate::Evaluator;
use crate::run::plan::{Plan, Progress};
use crate::run::shrink::shrink;
use crate::run::solver_run::{SolverResults, SolverRun, assemble};
use dambreak_core::Solver;
use rayon::prelude::*;

impl SolverRun<'_> {
    /// Shrinks the witnesses, finds what else fails on each, and looks for advice on the broken claims.
    pub(crate) fn finish(&self, mut found: SolverResults) -> Result<SolverResults, Error> {
        found.verdicts.par_iter_mut().enumerate().try_for_each(|(k, verdict)| {
            let Some(witness) = &mut verdict.witness else { return Ok(()) };
            if witness.case.is_none() {
                let origin = (self.plan.catalogue.family(&witness.source)?, self.plan.seed);
                shrink(self.solver, self.checks[k], &self.claims[k], origin, witness)?;
            }
            // A problem with no finite answer fails everything, and may be costly to ask again.
            if witness.finite {
                Evaluator::new(Caller::new(self.solver), &self.checks).evaluate(
                    &[witness.problem],
                    0,
                    |_, margins| {
                        witness.also = margins
                            .failures()
                            .filter(|&other| other != k)
                            .map(|other| self.checks[other].name().to_owned())
                            .collect();
                    },
                )?;
            }
            Ok::<_, Error>(())
        })?;
        found.report.hint = explain_broken_claims(self.solver, &found.verdicts)?;
        found.report.coverage = self.counter.as_ref().map(Counter::coverage);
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
