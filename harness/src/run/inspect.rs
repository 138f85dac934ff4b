//! Per-problem findings, for a close look at one problem or a map of many.

use super::block::BLOCK;
use super::caller::Caller;
use super::evaluate::Evaluator;
use super::zones::{Claim, Zone};
use crate::checks::distance::flux_distance;
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::margins::fails;
use crate::checks::speeds::speed_ratio;
use crate::checks::support::{carried, is_altered};
use crate::error::Error;
use dambreak_cases::Family;
use dambreak_core::{Answer, Failure, Problem, Solver};

/// What the checks make of one problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The checks that fail, in their usual order.
    pub failed: Vec<&'static Check>,
    /// The distance of the mass and momentum flux from the exact ones, relative to the problem's scale.
    pub flux_error: f64,
    /// The greatest reported speed over the greatest exact one.
    pub speed_ratio: Option<f64>,
}

/// Applies every check to each of `problems`, which must be [fitted](dambreak_core::Support::fit) to
/// the solver. The list is short if a foreign solver crashes too often.
///
/// # Errors
/// If a foreign solver cannot be run.
pub fn inspect_all(solver: &dyn Solver, problems: &[Problem]) -> Result<Vec<Finding>, Error> {
    let checks: Vec<&Check> = Check::all().iter().collect();
    let mut evaluator = Evaluator::new(Caller::new(solver), &checks);
    let mut findings = Vec::with_capacity(problems.len());
    for block in problems.chunks(BLOCK) {
        if evaluator.caller.is_out_of_restarts() {
            break;
        }
        evaluator.evaluate(block, findings.len() as u64, |trial, margins| {
            findings.push(Finding {
                failed: margins.failures().map(|k| checks[k]).collect(),
                flux_error: flux_distance(trial.answer, trial.exact, &trial.scale, 2),
                speed_ratio: speed_ratio(trial),
            });
        })?;
    }
    Ok(findings)
}

/// A solver's answer to one problem, with the verdict of every check that applies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The solver's name.
    pub solver: String,
    /// The problem, as the solver was given it.
    pub problem: Problem,
    /// Its answer, or why there is none.
    pub answer: Result<Answer, Failure>,
    /// How many components the answer has: 3 with a tracer, else 2.
    pub components: usize,
    /// Each check that was tested and, if it fails, what goes wrong.
    pub verdicts: Vec<(&'static Check, Option<String>)>,
    /// Those of the failures that break a claim. The rest are known limits.
    pub broken: Vec<&'static Check>,
    /// The checks that apply, but whose allowance on this problem passes 1%.
    pub untested: Vec<&'static Check>,
    /// The checks that hold only within the solver's own rounding beside this problem.
    pub forgiven: Vec<&'static Check>,
    /// Whether a side lies below the solver's dry tolerance or above its cap, where few checks apply.
    pub altered: bool,
}

/// Solves one problem, and applies the checks too if `with_checks` is set.
///
/// # Errors
/// If the solver cannot take the problem's bed, or cannot be run.
pub fn inspect(
    solver: &dyn Solver,
    problem: &Problem,
    with_checks: bool,
) -> Result<Inspection, Error> {
    let checks: Vec<&Check> = Check::all().iter().filter(|_| with_checks).collect();
    inspect_among(solver, problem, &checks)
}

/// The same with just these `checks`.
///
/// # Errors
/// As [`inspect`].
pub fn inspect_among(
    solver: &dyn Solver,
    problem: &Problem,
    checks: &[&'static Check],
) -> Result<Inspection, Error> {
    let (name, support) = (solver.name().to_owned(), solver.support());
    let problem = support.fit(problem).ok_or_else(|| format!("{name} takes a flat bed only"))?;
    let mut caller = Caller::new(solver);
    let answer = caller.alone(&problem)?;
    let (mut verdicts, mut broken, mut untested, mut forgiven) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    // With no answer, every check would only repeat what `finite` says.
    let finite = [Check::of(CheckId::Finite)];
    if !checks.is_empty() {
        let checks = if answer.is_ok() { checks } else { &finite };
        let claims = Claim::of_each(solver, checks);
        let zone = Zone::new(Family::of(&problem), &problem, &support);
        Evaluator::new(caller, checks).evaluate(&[problem], 0, |trial, margins| {
            let is_claimed = |&k: &usize| claims[k].covers(zone) && !margins.excused.contains(k);
            broken = margins.failures().filter(is_claimed).map(|k| checks[k]).collect();
            let verdict = |(k, &check): (usize, &&'static Check)| {
                Some((check, fails(margins.get(k)?).then(|| check.explain(trial).0)))
            };
            verdicts = checks.iter().enumerate().filter_map(verdict).collect();
            untested = margins.untested().map(|k| checks[k]).collect();
            forgiven = margins.forgiven.iter().map(|k| checks[k]).collect();
        })?;
    }
    if let Err(failure) = &answer {
        verdicts = vec![(finite[0], Some(failure.to_string()))];
    }
    Ok(Inspection {
        solver: name,
        problem,
        answer,
        components: carried(&support),
        verdicts,
        untested,
        forgiven,
        broken,
        altered: is_altered(&problem, &support),
    })
}

/// What one check makes of one problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It holds.
    Holds,
    /// It fails, in this way.
    Fails(String),
    /// It applies, but rounding on this problem is over 1%, too large to judge by.
    Untested,
    /// It does not apply to this problem, or the solver does not report what it needs.
    NotApplicable,
}

impl Outcome {
    /// Whether the check fails.
    pub fn fails(&self) -> bool {
        matches!(self, Self::Fails(_))
    }

    /// Applies `check` to `problem`, whatever the solver claims. With no answer, every check fails.
    #[doc(hidden)]
    pub fn of(
        solver: &dyn Solver,
        check: &'static Check,
        problem: &Problem,
    ) -> Result<Self, Error> {
        problem.validate().map_err(|invalid| invalid.to_string())?;
        let mut found = inspect_among(solver, problem, &[check])?;
        Ok(match found.verdicts.pop() {
            Some((_, why)) => why.map_or(Self::Holds, Self::Fails),
            None if found.untested.is_empty() => Self::NotApplicable,
            None => Self::Untested,
        })
    }
}
