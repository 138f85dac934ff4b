//! The interface that every solver presents.

use crate::trace::{Edit, Event, Instrument, Line, Program, Stop};
use crate::{Answer, Answers, Batch, Claims, Failure, Problem, Support};

use std::collections::BTreeMap;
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
    /// Those of the notes that tell what its build found or left out.
    pub build_notes: Vec<String>,
    /// The files that its build found for itself.
    pub found_sources: Vec<std::path::PathBuf>,
    /// The flags that it took from the project's own.
    pub found_flags: Vec<String>,
    /// Whether it takes a thousand times as long as compiled code.
    pub is_slow: bool,
    /// Whether its [`Solver::support`] is its own word, and so is not inferred.
    pub states_support: bool,
    /// The same for its [`Solver::claims`].
    pub states_claims: bool,
    /// Whether its timings include talking to its process.
    pub is_timed_from_outside: bool,
}

/// An instrumented build, running.
#[doc(hidden)]
pub trait Instrumented: Send + Sync {
    /// The solver. It claims nothing, and has no settings.
    fn solver(&self) -> &dyn Solver;

    /// Its source and its sites.
    fn program(&self) -> Program;

    /// For each site, whether it was reached; for a branch, whether it went each way.
    fn reached(&self) -> Vec<[bool; 2]>;

    /// The events of the last request, even if that ended in a crash.
    fn events(&self) -> Vec<Event>;

    /// Why the last request failed, if it was the build that stopped it.
    fn stop(&self) -> Option<Stop> {
        None
    }

    /// From now on, each event that is identical to the given one gets this value instead.
    fn set_change(&self, change: Option<(Event, f64)>);

    /// Another build, with small edits to these lines, each of which has a weight up to 1.
    ///
    /// # Errors
    /// Why there can be none.
    fn edited(&self, _: &BTreeMap<Line, f64>) -> Result<Box<dyn Edited>, String> {
        Err("it cannot be edited".to_owned())
    }

    /// Its work so far, in about microseconds. It is counted and not timed, so a search that it limits
    /// is repeatable.
    fn cost(&self) -> u64;
}

/// A build that makes any one of many edits, running. It takes one request at a time.
#[doc(hidden)]
pub trait Edited {
    /// The solver. It claims nothing, and has no settings.
    fn solver(&self) -> &dyn Solver;

    /// The edits, the most promising first.
    fn edits(&self) -> &[Edit];

    /// From now on, runs with the edit that has this position, or with none.
    fn choose(&self, edit: Option<usize>);

    /// For each test in the source, whether it has gone each way since the last choice.
    fn ways(&self) -> Vec<[bool; 2]>;

    /// Its work so far, counted like that of an [instrumented](Instrumented::cost) build.
    fn cost(&self) -> u64;
}
