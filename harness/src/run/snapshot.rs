//! Taking a snapshot, and holding a solver to one.

use super::caller::{Caller, require_answers};
use crate::checks::support::carried;
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use crate::error::Error;
use crate::results::real::Real;
use crate::results::snapshot::{Change, Output, Record, Snapshot};
use dambreak_core::{Answer, Problem, Solver};

fn answers(solver: &dyn Solver, problems: &[Problem]) -> Result<Vec<Answer>, Error> {
    let answers = Caller::new(solver).with_more_restarts(8).answers(problems)?;
    Ok(answers.into_iter().map(|answer| answer.unwrap_or_else(Answer::unwritten)).collect())
}

impl Snapshot {
    /// Records `solver` on the curated cases that it takes.
    ///
    /// # Errors
    /// If a foreign solver cannot be run.
    pub fn take(solver: &dyn Solver) -> Result<Self, Error> {
        require_answers(solver)?;
        let support = solver.support();
        let fitted = dambreak_cases::curated()
            .iter()
            .filter_map(|case| Some((&case.name, support.fit(&case.problem)?)));
        let (names, problems): (Vec<_>, Vec<_>) = fitted.unzip();
        let answers = answers(solver, &problems)?;
        let case: Vec<Record> = (0..names.len())
            .map(|k| Record::new(names[k], &problems[k], &answers[k], carried(&support)))
            .collect();
        if !case.iter().any(Record::has_flux) {
            return Err(Error(format!("{} gives no finite flux to record", solver.name())));
        }
        Ok(Self::new(solver.name(), case))
    }

    /// What `solver` now gives differently, beyond rounding.
    ///
    /// # Errors
    /// If a foreign solver cannot be run.
    pub fn changes(&self, solver: &dyn Solver) -> Result<Vec<Change>, Error> {
        Ok(self.changes_and_untested(solver)?.0)
    }

    /// The [changes](Self::changes), and the names of the cases on which none could have shown: the
    /// flux is not finite and never was, or the allowance for rounding passes 1%.
    ///
    /// # Errors
    /// If a foreign solver cannot be run, or no case could be tested.
    pub fn changes_and_untested(
        &self,
        solver: &dyn Solver,
    ) -> Result<(Vec<Change>, Vec<String>), Error> {
        let support = solver.support();
        let problems: Vec<Problem> =
            self.case.iter().map(|record| Problem::from_array(record.problem)).collect();
        let (mut changes, mut untested) = (Vec::new(), Vec::new());
        for ((record, problem), answer) in
            self.case.iter().zip(&problems).zip(answers(solver, &problems)?)
        {
            let (scale, earlier) = (Scale::of(problem, &support), changes.len());
            // Beside a flux that is not finite, the other outputs are whatever the compiler makes of NaN.
            if !record.has_flux() && !Record::new("", problem, &answer, 2).has_flux() {
                untested.push(record.name.clone());
                continue;
            }
            let before = record.outputs(&scale, answer.wave_form());
            let after = Record::new("", problem, &answer, carried(&support))
                .outputs(&scale, answer.wave_form());
            let find =
                |name: &str| [&before, &after].map(|all| all.iter().find(|one| one.name == name));
            let added = after.iter().filter(|output| find(&output.name)[0].is_none());
            for Output { name, allowed, .. } in before.iter().chain(added) {
                let [old, new] = find(name).map(|output| output.map(|output| output.value));
                let same = old.zip(new).is_some_and(|(old, new)| {
                    match (old.is_finite(), new.is_finite()) {
                        (true, true) => {
                            (old - new).abs() <= allowed.max(scale.rounding * old.abs())
                        }
                        (old, new) => old == new,
                    }
                });
                // A solver with one flux would report every change twice.
                let echo = find(name).iter().flatten().all(|output| output.repeats_left);
                if !same && !echo {
                    changes.push(Change {
                        case: record.name.clone(),
                        output: name.clone(),
                        before: old.map(Real),
                        after: new.map(Real),
                    });
                }
            }
            if scale.conditioned > MAX_ALLOWANCE && changes.len() == earlier {
                untested.push(record.name.clone());
            }
        }
        if untested.len() == self.case.len() {
            return Err(Error(format!(
                "the snapshot of {} holds no answer in which a change could show",
                solver.name()
            )));
        }
        Ok((changes, untested))
    }
}
