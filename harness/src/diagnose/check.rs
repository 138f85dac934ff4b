//! The gate: a run of every check, then the diagnosis of what failed.

use super::hints::explain_broken_claims;
use crate::checks::id::CheckId;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::verdict::Verdict;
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
            let pair = self.memory.pair(self.solver);
            let solver = pair.as_ref().map_or(self.solver, |pair| &*pair.new);
            if witness.case.is_none() {
                let origin = (self.plan.catalogue.family(&witness.source)?, self.plan.seed);
                shrink(solver, self.checks[k], &self.claims[k], origin, witness)?;
            }
            // A problem with no finite answer fails everything, and may be costly to ask again.
            if witness.finite {
                Evaluator::new(Caller::within(self.solver, pair.as_ref()), &self.checks).evaluate(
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
        let is_unrepeatable =
            |verdict: &Verdict| verdict.check_id() == CheckId::Repeatability && verdict.is_broken();
        found.report.hint = if self.memory.keeps_state()
            && found.verdicts.iter().any(is_unrepeatable)
        {
            Some("its answers depend on its earlier calls: look for a variable that is saved, static or global".to_owned())
        } else {
            explain_broken_claims(self.solver, &found.verdicts)?
        };
        // A hang that the run did not meet again is a hang at random.
        let is_met = found.report.stalls > 0
            || found.verdicts.iter().any(|verdict| verdict.total.not_finite > 0);
        found.report.stalls += u64::from(self.memory.has_hung && !is_met);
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
