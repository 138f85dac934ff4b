//! The interface that every solver presents.

use crate::trace::{Instrument, Instrumented};
use crate::{Answer, Answers, Batch, Claims, Problem, Support};

use std::collections::BTreeMap;
use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A shallow-water Riemann solver.
pub trait Solver: Send + Sync {
    /// The name that reports and the command line use.
    fn name(&self) -> &str;

    /// Solves one valid problem.
    fn solve(&self, problem: &Problem) -> Answer;

    /// One line on what the solver is.
    fn summary(&self) -> &str {
        ""
    }

    /// What the solver takes. By default: depth and momentum on a flat bed, in double precision.
    fn support(&self) -> Support {
        Support::default()
    }

    /// What the solver promises. By default, [`Claims::basic`].
    fn claims(&self) -> Claims {
        Claims::basic()
    }

    /// Solves every problem of `batch`. `answers` comes [reset](Answers::reset) to its length.
    ///
    /// # Errors
    /// Only a solver that runs outside this process fails.
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        for (index, problem) in batch.iter().enumerate() {
            answers.set(index, &self.solve(&problem));
        }
        Ok(())
    }

    /// [`solve`](Self::solve), with the reason when there is no answer.
    ///
    /// # Errors
    /// Only a solver that runs outside this process fails.
    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        Ok(self.solve(problem))
    }

    /// The time taken to solve `batch` `repeats` times. A solver in another process measures it
    /// there.
    ///
    /// # Errors
    /// As [`solve_batch`](Self::solve_batch).
    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        let start = Instant::now();
        for _ in 0..repeats {
            self.solve_batch(black_box(batch), black_box(answers))?;
        }
        Ok(start.elapsed())
    }

    /// Whether the solver runs in another process, which a crash makes costly to restart.
    fn is_foreign(&self) -> bool {
        false
    }

    /// What is known of its code, if that runs in another process.
    #[doc(hidden)]
    fn foreign_code(&self) -> Option<ForeignCode> {
        None
    }

    /// The same solver in processes of its own, which have had no call yet. `None` if it runs in this one.
    #[doc(hidden)]
    fn afresh(&self) -> Option<Box<dyn Solver>> {
        None
    }

    /// If this is the y direction of a routine, the name of its x direction.
    #[doc(hidden)]
    fn x_direction(&self) -> Option<&str> {
        None
    }

    /// A new instrumented build, or why there can be none. `None` if dambreak has no source for it.
    #[doc(hidden)]
    fn instrumented(&self, _: Instrument) -> Option<Result<Box<dyn Instrumented>, String>> {
        None
    }
}

/// What is known of a solver that runs in another process.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct ForeignCode {
    /// A digest of its code.
    pub digest: Option<String>,
    /// The version or digest of each module that it has imported so far.
    pub imports: BTreeMap<String, String>,
    /// For an ordinary routine, the statements that run first, and those that call it.
    pub setup: Option<String>,
    /// See `setup`.
    pub call: Option<String>,
    /// Whether the placeholders of that call are of four bytes.
    pub has_short_reals: bool,
    /// What the user should know of how it is called.
    pub notes: Vec<String>,
    /// Whether it takes a thousand times as long as compiled code.
    pub is_slow: bool,
    /// Whether its timings include talking to its process.
    pub is_timed_from_outside: bool,
}

/// Why a solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// It panicked or raised an exception, and can go on.
    Raised(String),
    /// Its process ended.
    Crashed(String),
    /// It ran out of time and was stopped.
    Hung(String),
    /// It cannot be run at all, or does not speak the protocol. This is no verdict on the solver.
    Setup(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Raised(text) | Self::Crashed(text) | Self::Hung(text) | Self::Setup(text)) =
            self;
        f.write_str(text)
    }
}

impl std::error::Error for Failure {}
