//! A solver whose answers depend on its earlier calls.
//!
//! Its processes are shared among the threads, so what each has been asked before is a matter of chance. One
//! that has seen enough may even agree with itself from then on. So each part of its run gets a new process,
//! and `repeatability` compares that with another which has had a fixed list of problems first.

use super::caller::{Pair, catch};
use super::plan::Plan;
use crate::checks::distance::Distance;
use crate::checks::finite::is_finite;
use crate::checks::support::carried;
use crate::checks::tolerance::Scale;
use crate::results::source::Source;
use dambreak_core::{Answer, Answers, Batch, Detail, Failure, Problem, Solver};

/// The problems taken from each source.
const TRIED: u64 = 16;

/// What a first look found.
#[derive(Default)]
pub(crate) struct Memory {
    /// Problems that change its later answers; none if it keeps nothing.
    history: Vec<Problem>,
    /// Whether it ran out of time, which the run itself may not see again.
    pub(crate) has_hung: bool,
}

fn ask(solver: &dyn Solver, problems: &[Problem]) -> Result<Vec<Answer>, Failure> {
    let mut answers = Answers::new(problems.len(), Detail::Waves);
    catch(|| solver.solve_batch(&Batch::new(problems), &mut answers))?;
    Ok((0..problems.len()).map(|index| answers.get(index)).collect())
}

impl Memory {
    /// Compares a new process with one that has had the same problems before, in the other order.
    pub(crate) fn of(solver: &dyn Solver, plan: &Plan) -> Self {
        let Some(new) = solver.afresh() else { return Self::default() };
        let support = solver.support();
        let of_source = |source: Source| -> Vec<Problem> {
            match source {
                Source::Family(family) if family.suits(&support) => {
                    family.problems(plan.seed, 0..TRIED.min(plan.samples), support).collect()
                }
                _ => {
                    let cases = plan.cases_of(source).iter().take(TRIED as usize);
                    cases.filter_map(|case| support.fit(&case.problem)).collect()
                }
            }
        };
        let (mut problems, mut first, mut has_hung) = (Vec::new(), Vec::new(), false);
        // A crash takes the state with it, and is for the run to report.
        for mut batch in plan.selected_sources().into_iter().map(of_source) {
            // Every other process began with the first case, and may have kept something of it.
            batch.reverse();
            match ask(&*new, &batch) {
                Ok(answers) => {
                    problems.extend(batch);
                    first.extend(answers);
                }
                Err(failure) => {
                    has_hung = matches!(failure, Failure::Hung(_));
                    break;
                }
            }
        }
        let history: Vec<Problem> = problems.iter().rev().copied().collect();
        let again = ask(solver, &history).and_then(|_| ask(solver, &problems));
        has_hung |= matches!(again, Err(Failure::Hung(_)));
        let differs = |((problem, a), b): ((&Problem, &Answer), &Answer)| {
            let scale = Scale::of(problem, &support);
            is_finite(a, carried(&support)) != is_finite(b, carried(&support))
                || Distance::between(a, b, &scale, &support).greatest() > scale.undamped
        };
        let keeps = again.is_ok_and(|again| problems.iter().zip(&first).zip(&again).any(differs));
        Self { history: if keeps { history } else { Vec::new() }, has_hung }
    }

    pub(crate) fn keeps_state(&self) -> bool {
        !self.history.is_empty()
    }

    /// `None` if it keeps no state, so that any process will do.
    pub(crate) fn pair(&self, solver: &dyn Solver) -> Option<Pair> {
        if !self.keeps_state() {
            return None;
        }
        let pair = Pair { new: solver.afresh()?, used: solver.afresh()? };
        // If that fails, so will the calls whose answers count.
        let _ = ask(&*pair.used, &self.history);
        Some(pair)
    }
}
