//! A pool of child processes behind the [`Solver`] trait.

use crate::toolchain::compile::Built;
use crate::tracing::{self as instrument, Source};
use crate::{Binding, Settings};
use dambreak_core::trace::{Instrument, Instrumented};
use dambreak_core::{
    Answer, Answers, Batch, Claims, Detail, Failure, ForeignCode, Precision, Problem, Scope,
    Solver, Support, Tracer, Turning,
};
use dambreak_process::child::Process;
use dambreak_process::host::Job;
use dambreak_process::protocol::{self, Greeting};
use dambreak_process::turning::{self, Frame};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// For one request of a few hundred problems, unless the settings say otherwise.
const TIMEOUT: Duration = Duration::from_secs(3);
/// The problems for which that time is meant; a larger batch gets more.
const USUAL_BATCH: usize = 256;
/// MATLAB and Julia can take this long to start.
const START_UP: Duration = Duration::from_secs(60);

/// How to start a solver's process, and what is known of it.
#[derive(Clone, Default)]
pub(crate) struct Launch {
    pub(crate) command: Vec<OsString>,
    pub(crate) directory: Option<PathBuf>,
    pub(crate) summary: &'static str,
    pub(crate) digest: Option<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) binding: Option<Binding>,
    pub(crate) is_slow: bool,
    pub(crate) frame: Frame,
    /// The same routine across `y`, if it takes no normal.
    pub(crate) twin: Option<Box<Launch>>,
    pub(crate) source: Option<Source>,
    pub(crate) environment: Vec<(&'static str, OsString)>,
}

impl Launch {
    /// Runs compiled code in the host program.
    pub(crate) fn hosted(
        job: &Job,
        summary: &'static str,
        settings: &Settings,
    ) -> Result<Self, String> {
        if settings.host.is_empty() {
            return Err("a compiled solver needs a host program".to_owned());
        }
        let job = serde_json::to_string(job).map_err(|error| error.to_string())?;
        let command = settings.host.iter().cloned().chain([job.into()]).collect();
        Ok(Self { command, summary, ..Self::default() })
    }

    /// The same for the solver as it is finally run, whose code is `built`.
    pub(crate) fn of_built(
        built: &Built,
        job: Job,
        summary: &'static str,
        settings: &Settings,
    ) -> Result<Self, String> {
        let launch = Self::hosted(&job, summary, settings)?;
        let source = built.recipe.clone().map(|recipe| Source::Compiled(recipe, Box::new(job)));
        Ok(Self { digest: Some(built.digest.clone()), source, ..launch })
    }

    /// Solves `problems` in a process of their own. An exception is a failure only if every one raises.
    pub(crate) fn ask(
        &self,
        problems: &[Problem],
        settings: &Settings,
    ) -> Result<Vec<Answer>, Failure> {
        let timeout = settings.timeout.unwrap_or(TIMEOUT);
        let (mut process, greeting) = self.start(settings)?;
        let mut answers = Answers::new(problems.len(), Detail::Waves);
        protocol::exchange(
            &mut process,
            greeting,
            &Batch::new(problems),
            &mut answers,
            None,
            timeout,
        )?;
        match answers
            .failure(0)
            .filter(|_| (0..problems.len()).all(|k| answers.failure(k).is_some()))
        {
            Some(failure) => Err(failure.clone()),
            None => Ok((0..problems.len()).map(|k| answers.get(k)).collect()),
        }
    }

    /// The first line that the process has for dambreak, in place of a greeting.
    pub(crate) fn first_line(&self, settings: &Settings) -> Result<String, Failure> {
        protocol::first_line(&mut self.spawn(settings)?, START_UP)
    }

    fn start(&self, settings: &Settings) -> Result<(Process, Greeting), Failure> {
        let mut process = self.spawn(settings)?;
        let greeting =
            protocol::greet(&mut process, START_UP.max(settings.timeout.unwrap_or(TIMEOUT)))?;
        Ok((process, greeting))
    }

    fn spawn(&self, settings: &Settings) -> Result<Process, Failure> {
        let (program, arguments) =
            self.command.split_first().ok_or(Failure::Setup("the command is empty".to_owned()))?;
        let mut command = Command::new(program);
        // Unbuffered, so that the last words before a crash are not lost; a backtrace would bury them.
        command
            .args(arguments)
            .envs(self.environment.iter().cloned())
            .env("GFORTRAN_UNBUFFERED_PRECONNECTED", "y")
            .env("GFORTRAN_ERROR_BACKTRACE", "0");
        if let Some(directory) = &self.directory {
            command.current_dir(directory);
        }
        if let Some(revision) = &settings.revision {
            revision.enter(&mut command);
        }
        Process::start(command)
            .map_err(|error| Failure::Setup(format!("cannot run `{}`: {error}", program.display())))
    }
}

/// A solver that runs in child processes, one for each thread that calls it.
pub struct External {
    name: String,
    /// If it is the y direction of a routine, the name of the x direction.
    pub(crate) x_direction: Option<String>,
    launch: Launch,
    greeting: Greeting,
    support: Support,
    claims: Claims,
    timeout: Duration,
    settings: Settings,
    /// Its own processes, and those of its twin.
    idle: [Mutex<Vec<Process>>; 2],
    imports: Arc<Mutex<BTreeMap<String, String>>>,
    /// The signal that ended its last request, if one did.
    pub(crate) signal: Mutex<Option<i32>>,
}

impl External {
    pub(crate) fn start(name: String, launch: Launch, settings: &Settings) -> Result<Self, String> {
        let timeout = settings.timeout.unwrap_or(TIMEOUT);
        let (process, greeting) = launch.start(settings).map_err(|failure| failure.to_string())?;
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
        if greeting.normal && greeting.tracer && launch.frame != Frame::Neither {
            support.turning = Turning::Any;
        } else if launch.twin.is_some() {
            support.turning = Turning::Twin;
        }
        if settings.tracer.is_some_and(|tracer| tracer != support.tracer)
            || settings.bed.is_some_and(|bed| bed != support.bed)
        {
            return Err(
                "the settings give it a tracer or a bed, but the solver declares none".to_owned()
            );
        }
        let usual =
            if greeting.transverse { Claims::transverse(&Scope::Wet) } else { Claims::basic() };
        let claims = settings.claims.clone().unwrap_or(usual);
        Ok(Self {
            name,
            x_direction: None,
            launch,
            greeting,
            support,
            claims,
            timeout,
            settings: settings.clone(),
            idle: [Mutex::new(vec![process]), Mutex::default()],
            imports: Arc::default(),
            signal: Mutex::default(),
        })
    }

    /// A digest of the solver's code, where that is known.
    pub fn digest(&self) -> Option<&str> {
        self.launch.digest.as_deref()
    }

    /// How it is called, if that is through generated glue.
    pub fn binding(&self) -> Option<&Binding> {
        self.launch.binding.as_ref()
    }

    /// What the user should know of how it is called, such as routines in its file that are not.
    pub fn notes(&self) -> &[String] {
        &self.launch.notes
    }

    /// Whether it runs in an interpreter that takes a thousand times as long as compiled code.
    pub fn is_slow(&self) -> bool {
        self.launch.is_slow
    }

    /// The version or digest of each module that a Python solver has imported so far, outside the
    /// standard library.
    pub fn imports(&self) -> BTreeMap<String, String> {
        self.imports.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether [`time_batch`](Solver::time_batch) leaves out the cost of talking to the process.
    pub fn times_itself(&self) -> bool {
        self.greeting.timer
    }

    fn exchange(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: Option<u64>,
    ) -> Result<Duration, Failure> {
        let twin = self.launch.twin.as_deref().filter(|_| batch.extra(0).is_some());
        let launch = twin.unwrap_or(&self.launch);
        let idle = || {
            self.idle[usize::from(twin.is_some())].lock().unwrap_or_else(PoisonError::into_inner)
        };
        let waiting = idle().pop();
        let mut process =
            waiting.map_or_else(|| launch.start(&self.settings).map(|(process, _)| process), Ok)?;
        let share = batch.len().div_ceil(USUAL_BATCH).clamp(1, 1000) as u32
            + if repeats.is_some() { 20 } else { 0 };
        let outcome = protocol::exchange(
            &mut process,
            self.greeting,
            batch,
            answers,
            repeats,
            self.timeout.saturating_mul(share),
        );
        *self.signal.lock().unwrap_or_else(PoisonError::into_inner) = process.signal;
        // After a failure the process is dropped, which kills it.
        let elapsed = outcome?;
        if !process.imports.is_empty() {
            self.imports
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .extend(process.imports.drain(..));
        }
        idle().push(process);
        Ok(elapsed)
    }
}

impl Solver for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        self.launch.summary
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
        Some(Box::new(Self {
            name: self.name.clone(),
            x_direction: self.x_direction.clone(),
            launch: self.launch.clone(),
            claims: self.claims.clone(),
            settings: self.settings.clone(),
            idle: Default::default(),
            imports: Arc::clone(&self.imports),
            signal: Mutex::default(),
            ..*self
        }))
    }

    fn foreign_code(&self) -> Option<ForeignCode> {
        Some(ForeignCode {
            digest: self.launch.digest.clone(),
            imports: self.imports(),
            setup: self.binding().and_then(|binding| binding.setup.clone()),
            call: self.binding().map(|binding| binding.call.clone()),
            has_short_reals: self.binding().is_some_and(|binding| binding.real_kind == 4),
            notes: self.notes().to_vec(),
            is_slow: self.is_slow(),
            is_timed_from_outside: !self.times_itself(),
        })
    }

    fn x_direction(&self) -> Option<&str> {
        self.x_direction.as_deref()
    }

    fn instrumented(&self, how: Instrument) -> Option<Result<Box<dyn Instrumented>, String>> {
        instrument::start(&self.name, &self.launch, how, &self.settings)
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.try_solve(problem).unwrap_or_else(|_| Answer::unwritten())
    }

    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        let mut answers = Answers::new(1, Detail::Waves);
        self.solve_batch(&Batch::new(&[*problem]), &mut answers)?;
        answers.failure(0).cloned().map_or_else(|| Ok(answers.get(0)), Err)
    }

    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        if self.support.turning == Turning::Any && batch.extra(0).is_some() {
            let plane = turning::into_plane(batch);
            self.exchange(&plane, answers, None)?;
            turning::into_edge(batch, &plane, self.launch.frame, self.greeting.updates, answers);
        } else if !batch.is_empty() {
            self.exchange(batch, answers, None)?;
        }
        Ok(())
    }

    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        if self.greeting.timer {
            return self.exchange(batch, answers, Some(repeats));
        }
        let start = std::time::Instant::now();
        (0..repeats).try_for_each(|_| self.solve_batch(batch, answers))?;
        Ok(start.elapsed())
    }
}
