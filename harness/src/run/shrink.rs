//! Shrinks a witness to a small, round problem that fails the same check.

use super::caller::Caller;
use super::evaluate::Evaluator;
use super::zones::{Claim, Zone};
use crate::checks::list::Check;
use crate::checks::margins::fails;
use crate::error::Error;
use crate::numbers::round_to_digits;
use crate::results::verdict::Witness;
use dambreak_cases::Family;
use dambreak_core::{Problem, Solver, State, Support};
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestRng, TestRunner};
use std::cell::RefCell;

const MAX_CANDIDATES: u32 = 4000;

/// `h, u, v, bed` on each side, then `g`: the numbers that a reader sees.
type Numbers = [f64; 9];

fn numbers(problem: &Problem) -> Numbers {
    // The shortest velocity that gives the same momentum.
    let tidy = |h: f64, momentum: f64, velocity: f64| {
        (1..16)
            .map(|digits| round_to_digits(velocity, digits))
            .find(|short| short * h == momentum)
            .unwrap_or(velocity)
    };
    let [l, r] = [problem.left, problem.right]
        .map(|q| [q.h, tidy(q.h, q.hu, q.u()), tidy(q.h, q.hv, q.v()), q.bed]);
    [l[0], l[1], l[2], l[3], r[0], r[1], r[2], r[3], problem.gravity]
}

fn problem(x: &Numbers) -> Problem {
    let side = |k: usize| {
        State::conserved([x[k], x[k] * x[k + 1] + 0.0, x[k] * x[k + 2] + 0.0])
            .with_bed(x[k + 3] + 0.0)
    };
    Problem::new(side(0), side(4), x[8])
}

/// How hard the numbers are to read. Every accepted step lowers it, so shrinking ends.
fn cost(x: &Numbers) -> u32 {
    let one = |x: f64| {
        if x == 0.0 {
            return 0;
        }
        let digits = format!("{:e}", x.abs())
            .split('e')
            .next()
            .map_or(0, |mantissa| mantissa.replace('.', "").len());
        // A third digit weighs far more than a second: two read at a glance.
        let weight = if digits <= 2 { 4 * digits } else { 40 + 4 * digits };
        weight as u32 + x.abs().log10().abs().round() as u32 + u32::from(x.abs() != 1.0)
    };
    x.iter().copied().map(one).sum()
}

/// Simpler problems to try, boldest first.
fn candidates(x: &Numbers) -> Vec<Numbers> {
    let whole = problem(x);
    let mut frames = Vec::new();
    for depth in
        [whole.greatest_depth(), whole.least_depth(), 1.0].into_iter().filter(|&depth| depth > 0.0)
    {
        for gravity in [1.0, x[8]] {
            let mut scaled = numbers(&whole.rescaled(depth.recip(), gravity));
            [scaled[0], scaled[4]] = [x[0] / depth, x[4] / depth];
            frames.push(scaled);
        }
    }
    let mut all: Vec<Numbers> = Vec::new();
    let edit = |changes: &[(usize, f64)]| {
        let mut changed = *x;
        changes.iter().for_each(|&(slot, value)| changed[slot] = value);
        changed
    };
    all.extend([
        edit(&[(2, 0.0), (6, 0.0)]),
        edit(&[(3, 0.0), (7, x[7] - x[3])]),
        edit(&[(1, 0.0), (5, 0.0)]),
    ]);
    for digits in [1, 2, 3, 17] {
        all.extend(frames.iter().map(|frame| frame.map(|value| round_to_digits(value, digits))));
    }
    // A lake stays level only if its step follows its depths.
    for digits in [1, 2] {
        let (left, right) = (round_to_digits(x[0], digits), round_to_digits(x[4], digits));
        all.push(edit(&[(0, left), (4, right), (3, 0.0), (7, round_to_digits(left - right, 8))]));
    }
    all.extend([
        edit(&[(0, x[4])]),
        edit(&[(4, x[0])]),
        edit(&[(1, 0.0), (5, x[5] - x[1])]),
        edit(&[(5, 0.0), (1, x[1] - x[5])]),
    ]);
    for digits in 0..=8 {
        for (slot, &value) in x.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            let decade = 10_f64.powf(value.abs().log10().floor());
            let options = if digits == 0 {
                vec![
                    0.0,
                    value.signum(),
                    round_to_digits(value.signum() * value.abs().sqrt(), 1),
                    round_to_digits(value * 10_f64.powf(-decade.log10().signum()), 1),
                ]
            } else {
                let unit = decade / 10_f64.powi(digits - 1);
                [0.0, unit, -unit]
                    .map(|step| round_to_digits(value + step, digits as usize))
                    .to_vec()
            };
            all.extend(options.into_iter().map(|option| edit(&[(slot, option)])));
        }
    }
    let limit = cost(x);
    all.retain(|candidate| cost(candidate) < limit && problem(candidate).validate().is_ok());
    all.dedup();
    all
}

/// Walks down through [`candidates`], keeping each one that still fails.
struct Tree {
    current: Problem,
    /// The numbers on trial, if they are not yet known to fail.
    trying: Option<Numbers>,
    best: Problem,
    pending: std::vec::IntoIter<Numbers>,
}

impl Tree {
    fn advance(&mut self) -> bool {
        self.trying = self.pending.next();
        self.current = self.trying.as_ref().map_or(self.best, problem);
        self.trying.is_some()
    }
}

impl ValueTree for Tree {
    type Value = Problem;

    fn current(&self) -> Problem {
        self.current
    }

    fn simplify(&mut self) -> bool {
        self.best = self.current;
        self.pending = candidates(&self.trying.unwrap_or_else(|| numbers(&self.best))).into_iter();
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        self.advance()
    }
}

/// Tries ever simpler problems, fitted to `support`, from `start`. The last one for which `fails` is
/// true is the simplest. If `start` itself passes, nothing more is tried.
pub(crate) fn simplify(
    start: Problem,
    support: &Support,
    fails: impl FnMut(&Problem) -> Result<bool, Error>,
) -> Result<(), Error> {
    let (fails, error) = (RefCell::new(fails), RefCell::new(None));
    let test = |candidate: Problem| {
        let usable = error.borrow().is_none()
            && support.gravity.is_none_or(|gravity| gravity == candidate.gravity);
        match support.fit(&candidate).filter(|_| usable).map(|fitted| fails.borrow_mut()(&fitted)) {
            Some(Ok(true)) => return Err(TestCaseError::fail("still fails")),
            Some(Err(cause)) => *error.borrow_mut() = Some(cause),
            _ => {}
        }
        Ok(())
    };
    // The fields that matter are all set here, since the defaults read the environment.
    let config = Config {
        max_shrink_iters: MAX_CANDIDATES,
        max_shrink_time: 0,
        failure_persistence: None,
        verbose: 0,
        ..Config::default()
    };
    let tree = Tree { current: start, trying: None, best: start, pending: Vec::new().into_iter() };
    let _ = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
        .run_one(tree, test);
    error.into_inner().map_or(Ok(()), Err)
}

/// Replaces `witness` with the simplest problem found that fails `check` in the same way: under a
/// claim if it did, with finite answers if it had them, for the same cause, and no drier.
pub(crate) fn shrink(
    solver: &dyn Solver,
    check: &'static Check,
    claim: &Claim,
    witness: &mut Witness,
) -> Result<(), Error> {
    let (checks, support, start) = ([check], solver.support(), witness.clone());
    let mut evaluator = Evaluator::new(Caller::new(solver).with_more_restarts(2), &checks);
    let zone_of = |problem: &Problem| Zone::new(Family::of(problem), problem, &support);
    let home = zone_of(&start.problem);
    simplify(start.problem, &support, |candidate| {
        let (zone, mut failed) = (zone_of(candidate), false);
        let outside_claim = start.broken && !claim.covers(zone);
        if evaluator.caller.is_out_of_restarts()
            || zone.dry != home.dry
            || (outside_claim && zone != home)
        {
            return Ok(false);
        }
        evaluator.evaluate(&[*candidate], 0, |trial, margins| {
            failed = fails(margins.values[0])
                && check.reads_finite(trial) == start.finite
                && margins.causes[0] == start.cause;
            if failed {
                (witness.explanation, witness.problem) = check.explain(trial);
                witness.family = if outside_claim {
                    start.family.clone()
                } else {
                    zone.family.name().to_owned()
                };
            }
        })?;
        Ok(failed)
    })
}
