//! Searches for one small edit to the source with which the solver keeps its broken claims.

use super::failure::Failure;
use super::sample::{moved, problems_read};
use super::traced::{Kind, Traced};
use super::trials::{Probe, Screen, Trials, Verdicts};
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::set::CheckSet;
use crate::checks::support::thinnest;
use crate::checks::tolerance::ORDINARY_DEPTH;
use crate::error::Error;
use dambreak_cases::Family;
use dambreak_core::trace::{Edit, Instrument, Line, Program};
use dambreak_core::{Edited, Problem, Solver};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use std::collections::{BTreeMap, BTreeSet};

/// The [cost](Edited::cost) that the search may run up.
const BUDGET: u64 = 1_500_000;
/// The problems from each family.
const ROUNDS: u64 = 12;
/// The failing problems that an edit is tried on, once it has mended the first.
const SECOND: usize = 10;
/// The repairs of one line that are enough, where one that mends everything counts twice.
const ON_A_LINE: usize = 6;
/// The edits that are tried however soon a good one is found.
const LEAST_TRIED: usize = 800;

/// An edit that mends a broken claim on every problem that was tried, and breaks none.
pub(super) struct Repair {
    pub(super) edit: Edit,
    /// The checks that it mends.
    pub(super) mends: Vec<&'static Check>,
    /// The share of the failures that it leaves, of those which break a claim.
    pub(super) remaining: f64,
    /// The count of its failures that break no claim.
    pub(super) limits: usize,
    /// Whether some way of a test is no longer taken: the edit may only lead round the fault.
    pub(super) disables: bool,
    /// The count of the problems that it mends.
    pub(super) mended: usize,
}

/// The witnesses, problems near them and like them, and some of every family.
fn probes(solver: &dyn Solver, broken: &[&Failure]) -> Vec<Probe> {
    let (support, mut rng) = (solver.support(), ChaCha8Rng::seed_from_u64(0));
    let mut all: Vec<Probe> = broken.iter().map(|one| (one.problem, one.family)).collect();
    let mut own: Vec<&Family> = broken.iter().map(|one| one.family).collect();
    own.sort_by_key(|family| family.index());
    own.dedup();
    for round in 0..ROUNDS {
        for family in Family::all().iter().filter(|family| family.suits(&support)) {
            let count = if own.contains(&family) { 4 } else { 1 };
            all.extend(
                family
                    .problems(2, count * round..count * (round + 1), support)
                    .map(|problem| (problem, family)),
            );
        }
        for size in [0.3, 0.1_f64.powi(round as i32 + 1)] {
            let near =
                broken.iter().take(2).map(|one| moved(&one.problem, size, &mut rng, &support));
            all.extend(near.map(|problem| (problem, Family::of(&problem))));
        }
    }
    all
}

/// How much each line is worth editing, up to 1.
fn suspicion(
    traced: &Traced,
    broken: &[&Failure],
    probes: &[Probe],
    verdicts: &Verdicts,
) -> BTreeMap<Line, f64> {
    const TRACED: usize = 24;
    let lines = |problem: &Problem, check: &Check| -> BTreeSet<Line> {
        let questions = problems_read(check, problem, &traced.support);
        let steps = questions.into_iter().flat_map(|question| traced.run_with(&question).steps);
        steps.filter(|step| step.kind == Kind::Line).map(|step| step.line).collect()
    };
    let passing =
        probes.iter().zip(&verdicts.broken).filter(|(_, broken)| broken.is_empty()).take(TRACED);
    let passing: Vec<_> =
        passing.map(|((problem, _), _)| lines(problem, broken[0].check)).collect();
    // A fault in a loop over edges may be on a line that only a neighbour runs.
    let mut weights: BTreeMap<Line, f64> =
        passing.iter().flatten().map(|&line| (line, 0.08)).collect();
    for one in broken {
        for line in lines(&one.problem, one.check) {
            let share =
                passing.iter().filter(|run| run.contains(&line)).count() as f64 / TRACED as f64;
            weights.insert(line, 1.0 - 0.7 * share);
        }
    }
    weights
}

/// Whether the check `aim` holds `after` an edit, and a problem that passed `before` it still does.
fn is_acceptable(before: CheckSet, after: CheckSet, aim: CheckSet) -> bool {
    (after & aim).is_empty() && (after.is_empty() || !before.is_empty())
}

struct Search<'a> {
    build: &'a dyn Edited,
    trials: &'a Trials<'a>,
    probes: &'a [Probe],
    /// How many of those, at their start, are witnesses.
    witnesses: usize,
    /// What the build does with no edit, and the ways that its tests go.
    before: Verdicts,
    ways: Vec<[bool; 2]>,
    /// The probes on which earlier edits failed.
    hard: Vec<usize>,
    found: BTreeMap<usize, Repair>,
}

impl Search<'_> {
    /// Whether the chosen edit mends the check `aim` on the probes at `rows`, and breaks nothing on them.
    fn holds(&self, aim: CheckSet, rows: &[usize]) -> Result<bool, Error> {
        let chosen: Vec<Probe> = rows.iter().map(|&row| self.probes[row]).collect();
        let after = self.trials.judge(self.build.solver(), &chosen)?;
        Ok(rows
            .iter()
            .zip(after.broken)
            .all(|(&row, now)| is_acceptable(self.before.broken[row], now, aim)))
    }

    /// Tries an edit on every probe, and keeps it if it mends the check `aim` and breaks nothing.
    fn follow(&mut self, number: usize, aim: CheckSet) -> Result<(), Error> {
        self.build.choose(Some(number));
        let verdicts = self.trials.judge(self.build.solver(), self.probes)?;
        let (before, after) = (&self.before.broken, &verdicts.broken);
        if let Some(row) =
            (0..after.len()).rfind(|&row| !is_acceptable(before[row], after[row], aim))
        {
            self.hard.push(row);
            return Ok(());
        }
        let [was, is] = [before, after].map(|rows| CheckSet::union_of(rows));
        let [then, now] =
            [before, after].map(|rows| rows.iter().map(|set| set.len() as f64).sum::<f64>());
        let ways = self.build.ways();
        let repair = Repair {
            edit: self.build.edits()[number].clone(),
            mends: self.trials.checks_in(was - is),
            remaining: now / then,
            limits: verdicts.limits,
            disables: self
                .ways
                .as_flattened()
                .iter()
                .zip(ways.as_flattened())
                .any(|(then, now)| then > now),
            mended: before.iter().zip(after).filter(|(then, now)| then != now).count(),
        };
        self.found.insert(number, repair);
        Ok(())
    }

    /// The fewest problems on which `check` fails with no edit, and the place of the one that fails.
    fn first_trial(
        &self,
        screen: &mut Screen,
        failing: &[usize],
    ) -> Result<Option<(Vec<Problem>, usize)>, Error> {
        self.build.choose(None);
        // A witness has been shrunk, and many an edit mends its zeros and ones by chance. A sound solver may fail
        // in a film. A fault in a loop over edges shows only among other problems.
        let mut rows = failing.to_vec();
        let is_thin = |row: usize| thinnest(&self.probes[row].0) < ORDINARY_DEPTH;
        rows.sort_by_key(|&row| (is_thin(row), row < self.witnesses));
        for reach in [0, 2, self.probes.len()] {
            for &row in rows.iter().take(SECOND) {
                let around = row.saturating_sub(reach)..self.probes.len().min(row + reach + 1);
                let problems: Vec<Problem> =
                    self.probes[around.clone()].iter().map(|(problem, _)| *problem).collect();
                if !screen.passes(self.build.solver(), &problems, row - around.start)? {
                    return Ok(Some((problems, row - around.start)));
                }
            }
        }
        Ok(None)
    }

    /// Tries every edit against `check`.
    fn mend(&mut self, check: &'static Check) -> Result<(), Error> {
        let aim = self.trials.only(check);
        let failing: Vec<usize> = (0..self.probes.len())
            .filter(|&row| !(self.before.broken[row] & aim).is_empty())
            .collect();
        let spread =
            |most: usize| failing.iter().copied().step_by(failing.len().div_ceil(most).max(1));
        let mut screen = self.trials.screen(check);
        let Some((first, place)) = self.first_trial(&mut screen, &failing)? else { return Ok(()) };
        for (number, edit) in self.build.edits().iter().enumerate() {
            let on_line = self.found.values().filter(|repair| repair.edit.line == edit.line);
            let on_line: usize =
                on_line.map(|repair| if repair.remaining == 0.0 { 2 } else { 1 }).sum();
            // Edits that are far less likely than a good one are not worth their time.
            let good = self.found.iter().find(|(_, repair)| {
                repair.remaining == 0.0
                    && !repair.disables
                    && repair.limits <= self.before.limits + 10
            });
            let is_late = good.is_some_and(|(&first, _)| number > LEAST_TRIED.max(3 * first));
            if is_late || self.build.cost() > BUDGET {
                break;
            } else if on_line >= ON_A_LINE || self.found.contains_key(&number) {
                continue;
            }
            self.build.choose(Some(number));
            if !screen.passes(self.build.solver(), &first, place)? {
                continue;
            }
            let rows: Vec<usize> =
                spread(SECOND).chain(self.hard.iter().rev().copied().take(SECOND)).collect();
            if first.len() > 1 || self.holds(aim, &rows)? {
                self.follow(number, aim)?;
            }
        }
        Ok(())
    }
}

pub(super) struct Repairs {
    pub(super) program: Program,
    pub(super) all: Vec<Repair>,
    /// The number of problems that each was tried on.
    pub(super) tried: usize,
}

/// The edits that mend any of the `broken` claims of one solver.
pub(super) fn search(broken: &[&Failure]) -> Result<Repairs, Error> {
    let solver = broken.first().ok_or_else(|| "no claim is broken".to_owned())?.solver;
    let traced =
        Traced::new(solver, Instrument::Values).ok_or_else(|| "it has no source".to_owned())??;
    let (trials, probes) = (Trials::new(solver), probes(solver, broken));
    let ordinary = trials.judge(solver, &probes)?;
    let build = traced.edited(&suspicion(&traced, broken, &probes, &ordinary))?;
    let before = trials.judge(build.solver(), &probes)?;
    let (hard, found) = Default::default();
    let mut search = Search {
        build: &*build,
        trials: &trials,
        probes: &probes,
        witnesses: broken.len(),
        before,
        ways: build.ways(),
        hard,
        found,
    };
    // The checks that come first are the quickest, and the hardest to pass by chance.
    let mut checks: Vec<&Check> = broken.iter().map(|one| one.check).collect();
    checks.sort_by_key(|check| {
        (check.id() != CheckId::Finite, check.id() != CheckId::Symmetry, check.variants.len())
    });
    for check in checks {
        if search.found.values().all(|repair| !repair.mends.contains(&check)) {
            search.mend(check)?;
        }
    }
    Ok(Repairs {
        all: search.found.into_values().collect(),
        tried: probes.len(),
        program: Program::clone(&traced.program()),
    })
}
