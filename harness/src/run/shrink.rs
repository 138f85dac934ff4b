//! Shrinks a witness to a small, round problem that fails the same check.

use super::caller::Caller;
use super::evaluate::Evaluator;
use super::zones::{Claim, Zone};
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::margins::fails;
use crate::checks::trial::Trial;
use crate::error::Error;
use crate::results::verdict::Witness;
use dambreak_cases::{Family, strategy};
use dambreak_core::{Problem, Solver, Support};

/// Tries ever simpler problems, fitted to `support`, from `start`. The last one for which `fails` is
/// true is the simplest. If `start` itself passes, nothing more is tried.
pub(crate) fn simplify(
    start: Problem,
    support: &Support,
    mut fails: impl FnMut(&Problem) -> Result<bool, Error>,
) -> Result<(), Error> {
    strategy::shrink(strategy::rounder(start), |candidate| {
        let has_gravity = support.gravity.is_none_or(|gravity| gravity == candidate.gravity);
        support.fit(&candidate).filter(|_| has_gravity).map_or(Ok(false), |fitted| fails(&fitted))
    })
}

/// Replaces `witness` with the simplest problem found that fails `check` in the same way: under a
/// claim if it did, with finite answers if it had them, for the same cause, and no drier. It is from
/// `family`, under `seed`.
pub(crate) fn shrink(
    solver: &dyn Solver,
    check: &'static Check,
    claim: &Claim,
    (family, seed): (&'static Family, u64),
    witness: &mut Witness,
) -> Result<(), Error> {
    let (checks, support, start) = ([check], solver.support(), witness.clone());
    let mut evaluator = Evaluator::new(Caller::new(solver).with_more_restarts(2), &checks);
    let zone_of = |problem: &Problem| Zone::new(Family::of(problem), problem, &support);
    let home = zone_of(&start.problem);
    // A panic or a crash may have been met on a derived problem, whose own original had a finite answer.
    let is_of_no_answer = |trial: &Trial| check.id() == CheckId::Finite && trial.failure.is_some();
    // Takes `candidate` as the witness, under the claims of `family`, if it fails in the same way.
    let mut take = |candidate: &Problem, family: &Family, witness: &mut Witness| {
        let mut failed = false;
        if !evaluator.caller.is_out_of_restarts() && zone_of(candidate).dry == home.dry {
            evaluator.evaluate(&[*candidate], 0, |trial, margins| {
                failed = fails(margins.values[0])
                    && (check.reads_finite(trial) == start.finite || is_of_no_answer(trial))
                    && margins.causes[0] == start.cause;
                if failed {
                    (witness.explanation, witness.problem) = check.explain(trial);
                    family.name().clone_into(&mut witness.family);
                }
            })?;
        }
        Ok(failed)
    };
    // Only its strategy knows the regime of a user's family.
    for draws in family.draws(seed, start.number..start.number + 1).filter(|_| family.is_own()) {
        strategy::shrink(family.own_tree(&draws)?, |candidate| {
            let fitted = support.fit(&candidate).filter(|_| candidate.validate().is_ok());
            fitted.map_or(Ok(false), |fitted| take(&fitted, family, witness))
        })?;
    }
    simplify(witness.problem, &support, |candidate| {
        let zone = zone_of(candidate);
        if !start.broken || claim.covers(zone) {
            take(candidate, zone.family, witness)
        } else if zone == home && !family.is_own() {
            take(candidate, family, witness)
        } else {
            Ok(false)
        }
    })
}
