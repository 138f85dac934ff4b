//! Whether a run passes, and whether it tested enough to say.

use super::document::{Direction, Results, SolverReport};
use super::verdict::Verdict;
use crate::error::Error;

impl Results {
    /// Whether no claim is broken, and no snapshot or pinned setting has moved.
    pub fn passed(&self) -> bool {
        let moved = |solver: &SolverReport| {
            solver.snapshot.as_ref().is_some_and(|changes| !changes.is_empty())
                || !solver.changed_settings.is_empty()
        };
        !self.results.iter().any(Verdict::is_broken) && !self.solvers.iter().any(moved)
    }

    /// The verdicts on the solver called `name`.
    pub fn of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Verdict> {
        self.results.iter().filter(move |verdict| verdict.solver == name)
    }

    /// If the solver called `name` is the y direction of a routine, the name of its x direction.
    #[doc(hidden)]
    pub fn x_direction(&self, name: &str) -> Option<&str> {
        let solver = self.solvers.iter().find(|solver| solver.name == name)?;
        (solver.direction == Direction::Y).then_some(&solver.routine)
    }

    /// Checks that the run tested what it was meant to.
    ///
    /// A run narrowed to some families may leave a claim unexercised, unless that check was asked for
    /// by name. A shard is judged once it is merged.
    ///
    /// # Errors
    /// If no problem exercised a claim or a check that was named, or if a solver claims nothing.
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
            let whole = self.setup.families.is_empty() && self.setup.checks.is_empty();
            if whole
                && solver.snapshot.is_none()
                && !self.of(&solver.name).any(|verdict| verdict.has_claim)
            {
                return Err(Error(format!(
                    "{} claims nothing, so no change in it could fail this gate",
                    solver.name
                )));
            }
        }
        const WHY: &str = "the solver does not report what the check needs, or the families and samples that were run hold no problem that it can be tested on";
        let is_idle = |check: &&String| {
            self.results.iter().all(|verdict| verdict.check != **check || verdict.total.tested == 0)
        };
        if let Some(check) = self.setup.checks.iter().find(is_idle) {
            return Err(Error(format!(
                "`{check}` was asked for, but no problem exercised it: {WHY}"
            )));
        }
        let idle = |verdict: &&Verdict| {
            verdict.has_claim
                && verdict.total.under_claim == 0
                && (!narrowed || self.setup.checks.contains(&verdict.check))
        };
        match self.results.iter().find(idle) {
            Some(Verdict { solver, check, .. }) => {
                Err(Error(format!("{solver} claims `{check}`, but no problem exercised it: {WHY}")))
            }
            None => Ok(()),
        }
    }

    /// Refuses results that break no claim only because they tested too little. A broken claim is the more
    /// urgent news, and may be why another went unexercised.
    ///
    /// # Errors
    /// As [`require_exercised`](Self::require_exercised).
    #[doc(hidden)]
    pub fn require_meaningful(&self) -> Result<(), Error> {
        if self.passed() { self.require_exercised() } else { Ok(()) }
    }

    /// The last word of the gate: whether it passes.
    ///
    /// # Errors
    /// If nothing is broken, but too little was tested to say so.
    #[doc(hidden)]
    pub fn conclusion(&self) -> Result<bool, Error> {
        self.require_meaningful()?;
        match self.incomplete() {
            Some(why) if self.passed() => Err(Error(why)),
            _ => Ok(self.passed()),
        }
    }

    /// Why these results, though worth showing, cannot count as a pass.
    pub fn incomplete(&self) -> Option<String> {
        let stalled = self.solvers.iter().find_map(SolverReport::stall);
        let numbers: Vec<String> = self.interrupted_shards.iter().map(u32::to_string).collect();
        stalled.or((!numbers.is_empty()).then(|| {
            format!(
                "the search was cut short by a signal in {} {}",
                if numbers.len() == 1 { "shard" } else { "shards" },
                numbers.join(", ")
            )
        }))
    }
}

impl SolverReport {
    /// What to say of its [stalls](Self::stalls), if it had any.
    pub(crate) fn stall(&self) -> Option<String> {
        (self.stalls > 0).then(|| format!(
            "{} ran out of time on a batch, but on none of its problems alone: it may hang at random; if it is just slow, raise its `timeout` in dambreak.toml",
            self.name
        ))
    }
}
