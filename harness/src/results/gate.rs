//! Whether a run passes, and whether it tested enough to say.

use super::document::{Results, SolverReport};
use super::verdict::Verdict;
use crate::error::Error;

impl Results {
    /// Whether no claim is broken and no snapshot has moved.
    pub fn passed(&self) -> bool {
        let moved = |solver: &SolverReport| {
            solver.snapshot.as_ref().is_some_and(|changes| !changes.is_empty())
        };
        !self.results.iter().any(Verdict::is_broken) && !self.solvers.iter().any(moved)
    }

    /// The verdicts on the solver called `name`.
    pub fn of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Verdict> {
        self.results.iter().filter(move |verdict| verdict.solver == name)
    }

    /// Checks that the run tested what it was meant to.
    ///
    /// A run narrowed to some families may leave a claim unexercised, unless that check was asked for
    /// by name. A shard is judged once it is merged.
    ///
    /// # Errors
    /// If no problem exercised a claim, which must not pass for its holding.
    pub fn require_exercised(&self) -> Result<(), Error> {
        if self.shard.is_some() {
            return Ok(());
        }
        let narrowed = !self.setup.families.is_empty() || self.setup.command == "fuzz";
        for solver in &self.solvers {
            if self.of(&solver.name).all(|verdict| verdict.total.tested == 0)
                && solver.problems == 0
            {
                return Err(Error(format!("none of the selected problems suits {}", solver.name)));
            }
        }
        let idle = |verdict: &&Verdict| {
            verdict.has_claim
                && verdict.total.under_claim == 0
                && (!narrowed || self.setup.checks.contains(&verdict.check))
        };
        match self.results.iter().find(idle) {
            Some(Verdict { solver, check, .. }) => Err(Error(format!(
                "{solver} claims `{check}`, but no problem exercised it: the solver does not report what the \
                 check needs, or the families and samples that were run hold no problem that it applies to"
            ))),
            None => Ok(()),
        }
    }
}
