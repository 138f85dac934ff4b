//! A pool of child processes behind the [`Solver`] trait.

use dambreak_core::trace::Instrument;
use dambreak_core::{
    Answer, Answers, Batch, Claims, Failure, ForeignCode, Instrumented, Precision, Problem, Scope,
    Solver, Support, Tracer,
};
use dambreak_languages::{Binding, Error, Runnable, Settings};
use dambreak_process::Pool;
use std::collections::BTreeMap;
use std::time::Duration;

/// A solver that runs in child processes, one for each thread that calls it.
pub struct External {
    name: String,
    /// If it is the y direction of a routine, the name of the x direction.
    x_direction: Option<String>,
    runnable: Runnable,
    pool: Pool,
    support: Support,
    claims: Claims,
}

impl External {
    pub(crate) fn start(
        name: String,
        x_direction: Option<String>,
        runnable: Runnable,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let pool = Pool::start(runnable.launch.clone())?;
        let greeting = pool.greeting;
        let mut support =
            Support::default().with_dry_tolerance(settings.dry_tolerance.unwrap_or(0.0));
        support.tracer = if greeting.tracer {
            settings.tracer.unwrap_or(Tracer::Conserved)
        } else {
            Tracer::None
        };
        support.bed = greeting.bed && settings.bed != Some(false);
        support.precision = settings.precision.unwrap_or(if greeting.single {
            Precision::Single
        } else {
            Precision::Double
        });
        support.gravity = settings.gravity;
        support.transverse = greeting.transverse;
        support.turning = pool.turning().unwrap_or(support.turning);
        support = runnable.support.unwrap_or(support);
        if settings.tracer.is_some_and(|tracer| tracer != support.tracer)
            || settings.bed.is_some_and(|bed| bed != support.bed)
        {
            return Err(
                "the settings give it a tracer or a bed, but the solver declares none".into()
            );
        }
        let usual =
            if greeting.transverse { Claims::transverse(&Scope::Wet) } else { Claims::basic() };
        let claims = settings.claims.clone().or(runnable.claims.clone()).unwrap_or(usual);
        Ok(Self { name, x_direction, runnable, pool, support, claims })
    }

    /// A digest of the solver's code, where that is known.
    pub fn digest(&self) -> Option<&str> {
        self.runnable.digest.as_deref()
    }

    /// How it is called, if that is through generated glue.
    pub fn binding(&self) -> Option<&Binding> {
        self.runnable.binding.as_ref()
    }

    /// What the user should know of how it is called, such as routines in its file that are not.
    pub fn notes(&self) -> &[String] {
        &self.runnable.notes
    }

    /// Whether it runs in an interpreter that takes a thousand times as long as compiled code.
    pub fn is_slow(&self) -> bool {
        self.runnable.is_slow
    }

    /// The version or digest of each module that an interpreted solver has imported so far, outside the
    /// standard library.
    pub fn imports(&self) -> BTreeMap<String, String> {
        self.pool.imports()
    }

    /// Whether [`time_batch`](Solver::time_batch) leaves out the cost of talking to the process.
    pub fn times_itself(&self) -> bool {
        self.pool.greeting.timer
    }
}

impl Solver for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        self.runnable.summary
    }

    fn support(&self) -> Support {
        self.support
    }

    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn is_foreign(&self) -> bool {
        true
    }

    fn afresh(&self) -> Option<Box<dyn Solver>> {
        let (name, x_direction) = (self.name.clone(), self.x_direction.clone());
        let (runnable, claims, pool) =
            (self.runnable.clone(), self.claims.clone(), self.pool.afresh());
        Some(Box::new(Self { name, x_direction, runnable, claims, pool, support: self.support }))
    }

    fn foreign_code(&self) -> Option<ForeignCode> {
        Some(ForeignCode {
            digest: self.runnable.digest.clone(),
            imports: self.imports(),
            setup: self.binding().and_then(|binding| binding.setup.clone()),
            call: self.binding().map(|binding| binding.call.clone()),
            has_short_reals: self.binding().is_some_and(|binding| binding.real_kind == 4),
            notes: self.notes().to_vec(),
            build_notes: self.runnable.found.notes.clone(),
            found_sources: self.runnable.found.sources.clone(),
            found_flags: self.runnable.found.flags.clone(),
            is_slow: self.is_slow(),
            states_support: self.runnable.support.is_some(),
            states_claims: self.runnable.claims.is_some(),
            is_timed_from_outside: !self.times_itself(),
        })
    }

    fn x_direction(&self) -> Option<&str> {
        self.x_direction.as_deref()
    }

    fn instrumented(&self, how: Instrument) -> Option<Result<Box<dyn Instrumented>, String>> {
        dambreak_languages::trace(&self.name, &self.runnable, how)
            .map(|traced| traced.map_err(|error| error.in_a_line()))
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.try_solve(problem).unwrap_or_else(|_| Answer::unwritten())
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.pool.solve(problem)
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.pool.solve_batch(batch, answers)
    }

    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        if self.pool.greeting.timer {
            return self.pool.exchange(batch, answers, Some(repeats));
        }
        let start = std::time::Instant::now();
        (0..repeats).try_for_each(|_| self.solve_batch(batch, answers))?;
        Ok(start.elapsed())
    }
}
