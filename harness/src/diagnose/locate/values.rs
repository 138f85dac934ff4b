//! The evidence against the statements in a failing run, from changing the values that they give.

use super::evidence::{Evidence, Experiment};
use super::failure::BUDGET;
use super::mirror::Magnitudes;
use super::sample::Feature;
use super::traced::{Failures, Kind, Step};
use crate::checks::id::CheckId;
use crate::checks::residuals::Requirement;
use crate::error::Error;
use crate::run::coverage::has_statement;
use dambreak_core::trace::{Action, Line, Site};
use std::collections::{BTreeMap, BTreeSet};

/// The most values that are changed in one run, and the most of those that are on its common path.
const VALUES: usize = 48;
const COMMON_VALUES: usize = 4;
/// A line is suspected if passing problems run it this much less often than failing ones.
const LEAST_LIFT: f64 = 0.1;

/// How far the values of one line account for a failure.
#[derive(Default)]
struct Account {
    /// The failing requirements that its values move, without breaking any other.
    moved: BTreeSet<Requirement>,
    /// Whether another value there passes the check.
    mends: bool,
    /// Whether it only copies or calls, and so has no value to change.
    is_opaque: bool,
    /// Whether a value that matters has no counterpart in the mirror image.
    is_unmatched: bool,
    operations: usize,
    /// Its first position in the run.
    position: usize,
}

impl Experiment<'_> {
    /// What shows that `line` did its work: that it ran or, if a test guards the rest of it, the way that went.
    fn feature(&self, line: Line) -> Feature {
        let is_guarded = !is_loop_or_test(self.traced.program().text(line));
        let ways = self.run.branches().filter(|step| step.line == line && is_guarded);
        let ways = ways.map(|step| Feature::Goes(step.event.site, step.event.value != 0.0));
        let lift = |feature: &Feature| self.sample.lift(*feature);
        ways.chain([Feature::Stores(line), Feature::Runs(line)])
            .max_by(|a, b| lift(a).total_cmp(&lift(b)))
            .unwrap_or(Feature::Runs(line))
    }

    /// Whether `line` would store a value or return, and did not.
    fn is_passed_over(&self, line: Line) -> bool {
        let program = self.traced.program();
        let (text, next) = (program.text(line), Line { number: line.number + 1, ..line });
        let stores = |site: &Site| site.line == Some(line) && matches!(site.action, Action::Store);
        let goes_on = self.run.steps.iter().any(|step| step.line == next);
        text.to_lowercase().starts_with("if")
            && ((text.contains("return") && goes_on) || program.sites.iter().any(stores))
    }

    fn suspicion(&self, line: Line) -> f64 {
        self.sample.suspicion(line).max(self.sample.lift(self.feature(line)))
    }

    fn judge_with(&self, step: &Step, value: f64) -> Result<Failures, Error> {
        self.traced.changing(step, value, || self.judge())
    }

    /// Whether some value of `step` passes the check, given what fails at a value `near` its own.
    ///
    /// This is Newton's method. The residual has lost its sign, so each slope is taken close by.
    fn has_root(&self, step: &Step, near: f64, failures: &Failures) -> Result<bool, Error> {
        let total = |failures: &Failures| failures.values().sum::<f64>();
        let mut points = [(step.event.value, total(self.failures)), (near, total(failures))];
        for _ in 0..6 {
            let [(x, y), (near_x, near_y)] = points;
            let next = x - y * (near_x - x) / (near_y - y);
            if near_y == 0.0 || !next.is_finite() || self.traced.cost() > BUDGET {
                return Ok(near_y == 0.0);
            }
            let there = total(&self.judge_with(step, next)?);
            if there == 0.0 || there > 10.0 * y {
                return Ok(there == 0.0);
            }
            let near = next + 1e-3 * (next - x) * (there / y).min(1.0);
            points = [(next, there), (near, total(&self.judge_with(step, near)?))];
        }
        Ok(false)
    }

    /// Adds to `account` what moving the value of `step` does. Returns whether it matters.
    fn try_value(&self, step: &Step, account: &mut Account) -> Result<bool, Error> {
        let (start, size) = (step.event.value, self.traced.support.precision.epsilon().powf(0.25));
        let near =
            start + size * if start == 0.0 { self.run.problem.greatest_depth() } else { start };
        let failures = self.judge_with(step, near)?;
        if failures.keys().any(|key| !self.failures.contains_key(key)) {
            return Ok(false);
        }
        let is_moved = |(key, before): &(&Requirement, &f64)| {
            failures
                .get(*key)
                .is_none_or(|after| (after - **before).abs() > 1e-6 * size * **before + 0.5)
        };
        let moved: Vec<Requirement> =
            self.failures.iter().filter(is_moved).map(|(key, _)| *key).collect();
        if moved.len() == self.failures.len() && !account.mends {
            account.mends = self.has_root(step, near, &failures)?;
        }
        let matters = !moved.is_empty();
        account.moved.extend(moved);
        Ok(matters)
    }

    /// The account of each line that is worth suspecting. `mirror` is given if the answer is not symmetric.
    fn accounts(&self, mirror: Option<&Magnitudes>) -> Result<BTreeMap<Line, Account>, Error> {
        let (steps, program) = (&self.run.steps, self.traced.program());
        let mut suspects: BTreeSet<Line> = steps.iter().map(|step| step.line).collect();
        suspects.retain(|&line| self.suspicion(line) >= LEAST_LIFT);
        let (mut accounts, mut values, mut common) = (BTreeMap::<Line, Account>::new(), 0, 0);
        for (at, step) in self.run.distinct() {
            let is_result = self.run.is_result(at);
            let is_unmatched = is_result && mirror.is_some_and(|mirror| mirror.lacks(step));
            let is_common = !suspects.contains(&step.line);
            if is_common && !(is_unmatched && common < COMMON_VALUES) {
                continue;
            }
            let account = accounts.entry(step.line).or_insert_with(|| {
                let text = program.text(step.line);
                let is_opaque = has_statement(text)
                    && !text.ends_with('{')
                    && (text.contains(['=', '(']) || text.starts_with("return "));
                Account { position: at, is_opaque, ..Account::default() }
            });
            account.operations += usize::from(step.kind == Kind::Operation);
            let is_test = step.kind == Kind::Branch && is_loop_or_test(program.text(step.line));
            account.is_opaque &= !is_result && !is_test;
            if is_result && values < VALUES && self.traced.cost() < BUDGET {
                (values, common) = (values + 1, common + usize::from(is_common));
                account.is_unmatched |= self.try_value(step, account)? && is_unmatched;
            }
        }
        Ok(accounts)
    }

    /// Adds the first operation that makes a NaN which never reaches the answer, as a test or a `max` drops it.
    pub(super) fn weigh_hidden_nan(&self, evidence: &mut Evidence) {
        if let Some(step) = self.run.first_nan() {
            let feature = Feature::MakesNan(step.line);
            let [failing, passing] = self.sample.shares(feature);
            evidence.add(
                step.line,
                1.2 * (failing - passing).max(self.sample.lift(feature)),
                || self.sample.tally("a NaN, which is later dropped, is made here", feature),
            );
        }
    }

    /// Returns whether the first value to be wrong is one that every wet problem works out.
    pub(super) fn weigh_values(&self, evidence: &mut Evidence) -> Result<bool, Error> {
        let (sample, traced) = (self.sample, self.traced);
        let is_asymmetric = self.check.id() == CheckId::Symmetry || !self.is_symmetric()?;
        let mirror = is_asymmetric
            .then(|| Magnitudes::of(&traced.run(&self.run.problem.mirrored()), &traced.support));
        let accounts = self.accounts(mirror.as_ref())?;
        let is_whole = |account: &Account| account.moved.len() == self.failures.len();
        let explaining = || accounts.iter().filter(|(_, account)| is_whole(account));
        let first_wrong = explaining()
            .filter(|(_, account)| account.is_unmatched)
            .min_by_key(|(_, account)| (!account.mends, account.position));
        let is_explained = explaining().any(|(&line, _)| self.suspicion(line) > 0.5);
        for (&line, account) in &accounts {
            let strength = match account {
                Account { mends: true, .. } => 1.0,
                _ if is_whole(account) => 0.7,
                // A test that lets the run go on has no part in its answer.
                Account { is_opaque: true, .. } if self.is_passed_over(line) => continue,
                Account { is_opaque: true, .. } if is_explained => 0.4,
                Account { is_opaque: true, .. } => 0.7,
                _ => continue,
            };
            let order = match first_wrong {
                Some((&first, _)) if first == line => 1.0,
                Some((_, first)) if first.position < account.position && first.mends => 0.25,
                Some(_) if account.operations > 0 && !account.is_unmatched => 0.45,
                _ => 0.8,
            };
            // Of lines that explain as much, the one that does more has more ways to be wrong.
            let size = 1.0 - 0.05 / (1.0 + account.operations as f64);
            let runs = self.feature(line);
            evidence.add(line, self.odds * strength * order * size * self.suspicion(line), || {
                sample.tally("run", runs)
                    + if account.mends { "; another value here passes" } else { "" }
            });
        }
        Ok(first_wrong
            .is_some_and(|(&line, account)| account.mends && sample.is_on_every_path(line)))
    }
}

/// Whether a line only steers: it ends where its test or its loop's heading does.
pub(super) fn is_loop_or_test(text: &str) -> bool {
    let text = text.to_lowercase();
    text.starts_with("do ") || [")", "{", ":", "then"].iter().any(|end| text.ends_with(end))
}
