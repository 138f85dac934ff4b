//! Calls a solver that may panic, crash or hang, and narrows each failure to its problem.

use crate::checks::distance::Distance;
use crate::checks::finite::first_bad_output;
use crate::checks::forgiveness::{allowance, neighbours};
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::panics::caught;
use dambreak_core::extra::Extra;
use dambreak_core::{
    Answer, Answers, Batch, Detail, Failure, Pressure, Problem, Solver, Speeds, Support,
};

/// The restarts of a foreign solver that one caller will pay for.
const RESTARTS: u32 = 32;
/// What a hang counts as, since each one waits out the time limit.
const HANG_COST: u32 = 16;

/// Runs `call`, turning a panic into a failure.
pub(crate) fn catch<T>(call: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    caught(call).map_err(|rest| Failure::Raised(format!("the solver panicked{rest}")))?
}

/// Adds back what the `form` of the pressure takes from each side's momentum flux.
fn with_standard_pressure(form: Pressure, problem: &Problem, mut answer: Answer) -> Answer {
    for (flux, side) in
        [(&mut answer.flux_left, problem.left), (&mut answer.flux_right, problem.right)]
    {
        let height = if form == Pressure::Relative { side.h } else { side.bed };
        flux[1] += 0.5 * problem.gravity * height * height;
    }
    answer
}

/// For one part of a run, a solver that keeps state: as it starts, and after other problems.
pub(crate) struct Pair {
    pub(crate) new: Box<dyn Solver>,
    pub(crate) used: Box<dyn Solver>,
}

pub(crate) struct Caller<'a> {
    pub(crate) solver: &'a dyn Solver,
    /// Where a problem is solved for the second time, if not by `solver`.
    pub(crate) second: Option<&'a dyn Solver>,
    pub(crate) batch: Batch,
    pressure: Pressure,
    restarts_left: u32,
    /// The batches that hung although each of their problems is answered alone. Unless they are
    /// [counted](Self::counting_stalls), the first is an error.
    stalls: Option<u64>,
}

impl<'a> Caller<'a> {
    pub(crate) fn new(solver: &'a dyn Solver) -> Self {
        Self::judged_by(solver, &solver.support())
    }

    /// For `solver` as it stands, or for its `pair` of new processes if it has one.
    pub(crate) fn within(solver: &'a dyn Solver, pair: Option<&'a Pair>) -> Self {
        let second = pair.map(|pair| &*pair.used);
        Self { second, ..Self::new(pair.map_or(solver, |pair| &*pair.new)) }
    }

    /// For a solver that does not know its own settings.
    pub(crate) fn judged_by(solver: &'a dyn Solver, support: &Support) -> Self {
        Self {
            solver,
            second: None,
            batch: Batch::default(),
            pressure: support.pressure,
            restarts_left: RESTARTS,
            stalls: None,
        }
    }

    /// Allows `times` as many restarts, for problems that each matter on their own.
    pub(crate) fn with_more_restarts(self, times: u32) -> Self {
        Self { restarts_left: RESTARTS * times, ..self }
    }

    /// Goes on after a batch that stalls, for a run that reports [how many did](Self::stalls).
    pub(crate) fn counting_stalls(self) -> Self {
        Self { stalls: Some(0), ..self }
    }

    pub(crate) fn stalls(&self) -> u64 {
        self.stalls.unwrap_or(0)
    }

    /// Whether the solver has used up its restarts.
    pub(crate) fn is_out_of_restarts(&self) -> bool {
        self.restarts_left == 0
    }

    fn call<T>(
        &mut self,
        call: impl FnOnce(&dyn Solver, &Batch) -> Result<T, Failure>,
    ) -> Result<Result<T, Failure>, Error> {
        let outcome = catch(|| call(self.solver, &self.batch));
        let cost = match &outcome {
            Err(Failure::Setup(cause)) => {
                return Err(Error(format!("{}: {cause}", self.solver.name())));
            }
            Err(Failure::Crashed(_)) => 1,
            Err(Failure::Hung(_)) => HANG_COST,
            _ => 0,
        };
        self.restarts_left = self.restarts_left.saturating_sub(cost);
        Ok(outcome)
    }

    /// Solves `problem` through the solver's one-problem method.
    pub(crate) fn alone(&mut self, problem: &Problem) -> Result<Result<Answer, Failure>, Error> {
        let outcome = self.call(|solver, _| solver.try_solve(problem))?;
        Ok(outcome.map(|answer| {
            if self.pressure != Pressure::Standard {
                with_standard_pressure(self.pressure, problem, answer)
            } else {
                answer
            }
        }))
    }

    /// Solves the problems that are in the [batch](Self::batch).
    fn attempt_batch(
        &mut self,
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<Result<(), Failure>, Error> {
        answers.reset(self.batch.len(), detail);
        let outcome = self.call(|solver, batch| solver.solve_batch(batch, answers))?;
        if self.pressure != Pressure::Standard {
            for (index, problem) in self.batch.iter().enumerate() {
                answers.set(
                    index,
                    &with_standard_pressure(self.pressure, &problem, answers.get(index)),
                );
            }
        }
        Ok(outcome)
    }

    fn attempt(
        &mut self,
        problems: &[Problem],
        extras: &[Extra],
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<Result<(), Failure>, Error> {
        self.batch.refill(problems);
        self.batch.set_extras(extras);
        self.attempt_batch(answers, detail)
    }

    /// Solves the [batch](Self::batch) as it has been filled. A failure is narrowed to its problem.
    pub(crate) fn solve_filled(
        &mut self,
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<(), Error> {
        if let Err(whole) = self.attempt_batch(answers, detail)? {
            let problems: Vec<Problem> = self.batch.iter().collect();
            let extras: Vec<Extra> =
                (0..problems.len()).map_while(|index| self.batch.extra(index)).collect();
            self.narrow(whole, &problems, &extras, answers, detail)?;
        }
        Ok(())
    }

    /// Solves `problems`, and returns how many have an answer or a failure: all, unless the restarts
    /// run out.
    pub(crate) fn solve(
        &mut self,
        problems: &[Problem],
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<usize, Error> {
        self.solve_with(problems, &[], answers, detail)
    }

    /// The same with one of `extras` for each problem, or with none at all.
    pub(crate) fn solve_with(
        &mut self,
        problems: &[Problem],
        extras: &[Extra],
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<usize, Error> {
        match self.attempt(problems, extras, answers, detail)? {
            Ok(()) => Ok(problems.len()),
            Err(whole) => self.narrow(whole, problems, extras, answers, detail),
        }
    }

    /// Finds the problems behind the failure of a `whole` batch.
    fn narrow(
        &mut self,
        whole: Failure,
        problems: &[Problem],
        extras: &[Extra],
        answers: &mut Answers,
        detail: Detail,
    ) -> Result<usize, Error> {
        answers.reset(problems.len(), detail);
        if problems.len() == 1 {
            answers.fail(0, whole);
            return Ok(1);
        }

        // One at a time costs one more restart for each culprit, where bisection would cost several.
        let (mut single, mut found) = (Answers::default(), false);
        for (index, problem) in problems.iter().enumerate() {
            if found && self.is_out_of_restarts() {
                return Ok(index);
            }
            let outcome = self.attempt(
                std::slice::from_ref(problem),
                extras.get(index..=index).unwrap_or_default(),
                &mut single,
                detail,
            )?;
            match outcome.err().or_else(|| single.failure(0).cloned()) {
                Some(failure) => {
                    found |= !matches!(
                        (&failure, &whole),
                        (Failure::Raised(_), Failure::Crashed(_) | Failure::Hung(_))
                    );
                    answers.fail(index, failure);
                }
                None => answers.set(index, &single.get(0)),
            }
        }
        // A slow batch and a hang that does not recur look alike, so this is no verdict, and no pass.
        if !found && matches!(whole, Failure::Hung(_)) {
            self.stalls = self.stalls.map(|stalls| stalls + 1);
            if self.stalls.is_none() || self.is_out_of_restarts() {
                let name = self.solver.name();
                return Err(Error(format!(
                    "{name}: on a whole batch, but on no problem alone, {whole}; if it is just slow, raise its `timeout` in dambreak.toml"
                )));
            }
        }
        if !found && !matches!(whole, Failure::Hung(_)) && answers.failure(0).is_none() {
            let count = problems.len();
            answers.fail(
                0,
                Failure::Raised(format!(
                    "on a batch of {count} problems, but on none of them alone, {whole}"
                )),
            );
        }
        Ok(problems.len())
    }

    /// Each problem's answer or failure; `None` once the restarts have run out.
    pub(crate) fn solve_each(
        &mut self,
        problems: &[Problem],
    ) -> Result<Vec<Option<Result<Answer, Failure>>>, Error> {
        let mut answers = Answers::default();
        let done = self.solve(problems, &mut answers, Detail::Waves)?;
        let outcome =
            |index| answers.failure(index).cloned().map_or_else(|| Ok(answers.get(index)), Err);
        Ok((0..problems.len()).map(|index| (index < done).then(|| outcome(index))).collect())
    }

    /// Each problem's answer, where it has one.
    pub(crate) fn answers(&mut self, problems: &[Problem]) -> Result<Vec<Option<Answer>>, Error> {
        Ok(self.solve_each(problems)?.into_iter().map(|outcome| outcome?.ok()).collect())
    }

    /// How far each output of the answer to `problem` moves when its inputs move by rounding.
    pub(crate) fn allowance(
        &mut self,
        problem: &Problem,
        scale: &Scale,
        support: &Support,
    ) -> Result<Distance, Error> {
        if self.is_out_of_restarts() {
            return Ok(Distance::default());
        }
        Ok(allowance(&self.answers(&neighbours(problem, scale, support))?, scale, support))
    }
}

/// Refuses a solver that gives nothing finite on any curated flow. That is a fault in its set-up, and
/// whatever is compared or recorded of it would pass having checked nothing. A transverse solver that
/// answers has had its set-up probed, and its NaN is its own: a part that it adds to before setting it.
pub(crate) fn require_answers(solver: &dyn Solver) -> Result<(), Error> {
    let (support, mut caller, mut first) = (solver.support(), Caller::new(solver), None);
    let flows = dambreak_cases::curated().iter().filter_map(|case| support.fit(&case.problem));
    for problem in flows.filter(|problem| problem.least_depth() > 0.0) {
        let cause = match caller.alone(&problem)? {
            Ok(answer) => {
                let fluxes = answer.flux_left[..2].iter().chain(&answer.flux_right[..2]).copied();
                if fluxes
                    .chain(answer.speeds.into_iter().flat_map(Speeds::interval))
                    .any(f64::is_finite)
                    || support.transverse
                {
                    return Ok(());
                }
                first_bad_output(&answer, 2)
            }
            Err(failure) => failure.to_string(),
        };
        first.get_or_insert(cause);
        if caller.is_out_of_restarts() {
            break;
        }
    }
    Err(Error(format!(
        "{}: {}\nit fails on every problem that was tried, so nothing can be checked",
        solver.name(),
        first.unwrap_or_default()
    )))
}
