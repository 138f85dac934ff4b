//! One solver's rounds in one mode. Every timed answer is checked.

use crate::checks::distance::flux_distance;
use crate::checks::finite::is_finite;
use crate::checks::support::carried;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::run::caller::{Caller, catch};
use dambreak_core::lanes::Level;
use dambreak_core::{Answers, Batch, Detail, Problem, Solver};
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The least length of a round. Well under a scheduler's slice, so that most are not interrupted.
const ROUND: Duration = Duration::from_micros(400);

/// How a solver is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// A batch, for fluxes and speeds.
    Batch,
    /// A batch, with waves.
    BatchWaves,
    /// One problem at a time, with waves.
    Scalar,
}

impl Mode {
    /// Every mode.
    pub const ALL: [Self; 3] = [Self::Batch, Self::BatchWaves, Self::Scalar];

    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Batch => "batch",
            Self::BatchWaves => "batch-waves",
            Self::Scalar => "scalar",
        }
    }
}

/// Why the timed `answers` cannot be trusted: they must be finite, and those that a plain call gives.
fn fault(
    solver: &dyn Solver,
    problems: &[Problem],
    answers: &Answers,
) -> Result<Option<String>, Error> {
    let (support, mut caller) = (solver.support(), Caller::new(solver));
    for (index, problem) in problems.iter().enumerate() {
        let timed = answers.get(index);
        if !is_finite(&timed, carried(&support)) {
            return Ok(Some("an answer is not finite".to_owned()));
        }
        if !solver.is_foreign() || index % 16 == 0 {
            let scale = Scale::of(problem, &support);
            let agrees = |alone| {
                flux_distance(&timed, &alone, &scale, carried(&support)) <= scale.conditioned
            };
            if !caller.alone(problem)?.is_ok_and(agrees) {
                return Ok(Some("an answer differs from the same problem solved alone".to_owned()));
            }
        }
    }
    Ok(None)
}

/// A solver, with a workload laid out for it.
pub struct Timer<'a> {
    pub(super) solver: &'a dyn Solver,
    pub(super) mode: Mode,
    problems: Vec<Problem>,
    batch: Batch,
    answers: Answers,
    /// The batches in a round.
    repeats: u64,
    /// The nanoseconds for each interface, in each round.
    pub(super) rounds: Vec<f64>,
    /// Why it cannot be timed.
    pub fault: Option<String>,
}

impl<'a> Timer<'a> {
    /// `None` if the solver does not take these problems, or this mode.
    pub fn new(
        solver: &'a dyn Solver,
        problems: &[Problem],
        mode: Mode,
        level: Level,
    ) -> Result<Option<Self>, Error> {
        let support = solver.support();
        let fitted: Option<Vec<Problem>> =
            problems.iter().map(|problem| support.fit(problem)).collect();
        let Some(problems) = fitted.filter(|_| mode != Mode::Scalar || !solver.is_foreign()) else {
            return Ok(None);
        };
        let detail = if mode == Mode::Batch { Detail::Flux } else { Detail::Waves };
        let (mut batch, answers) = (Batch::new(&problems), Answers::new(problems.len(), detail));
        batch.set_level(level);
        let mut timer = Self {
            solver,
            mode,
            problems,
            batch,
            answers,
            repeats: 1,
            rounds: Vec::new(),
            fault: None,
        };
        if let Some(least) = (0..3).filter_map(|_| timer.time(1)).min() {
            timer.repeats = ROUND.div_duration_f64(least).clamp(1.0, 1e4) as u64;
        }
        timer.verify()?;
        Ok(Some(timer))
    }

    /// The time to solve the workload `repeats` times; `None` after a fault.
    pub fn time(&mut self, repeats: u64) -> Option<Duration> {
        if self.fault.is_some() {
            return None;
        }
        let timed = catch(|| {
            if self.mode != Mode::Scalar {
                // Another solver's round has taken the cache. A foreign one's host warms it.
                if !self.solver.is_foreign() {
                    self.solver.solve_batch(&self.batch, &mut self.answers)?;
                }
                return self.solver.time_batch(&self.batch, &mut self.answers, repeats);
            }
            for (index, problem) in self.problems.iter().enumerate() {
                self.answers.set(index, &self.solver.solve(problem));
            }
            let start = Instant::now();
            for problem in (0..repeats).flat_map(|_| &self.problems) {
                black_box(&self.solver.solve(black_box(problem)));
            }
            Ok(start.elapsed())
        });
        timed.map_err(|failure| self.fault = Some(failure.to_string())).ok()
    }

    pub(super) fn round(&mut self) {
        let solved = self.repeats as f64 * self.problems.len() as f64;
        let time = self.time(self.repeats);
        self.rounds.extend(time.map(|time| time.as_nanos().max(1) as f64 / solved));
    }

    /// Checks the answers of the last round.
    pub(super) fn verify(&mut self) -> Result<(), Error> {
        if self.fault.is_none() {
            self.fault = fault(self.solver, &self.problems, &self.answers)?;
        }
        Ok(())
    }
}
