//! The processes of one solver: one for each thread that calls it.

use crate::child::Process;
use crate::launch::Launch;
use crate::protocol::{self, Greeting};
use crate::turning::{self, Frame};
use dambreak_core::{Answer, Answers, Batch, Detail, Failure, Problem, Turning};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The problems for which a launch's timeout is meant; a larger batch gets more time.
const USUAL_BATCH: usize = 256;

pub struct Pool {
    launch: Launch,
    pub greeting: Greeting,
    /// Its own processes, and those of its twin.
    idle: [Mutex<Vec<Process>>; 2],
    imports: Arc<Mutex<BTreeMap<String, String>>>,
    signal: Mutex<Option<i32>>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    pub fn start(launch: Launch) -> Result<Self, Failure> {
        let (process, greeting) = launch.start()?;
        let (idle, (imports, signal)) =
            ([vec![process], vec![]].map(Mutex::new), Default::default());
        Ok(Self { launch, greeting, idle, imports, signal })
    }

    /// The same solver, in processes that have solved nothing yet.
    pub fn afresh(&self) -> Self {
        let (launch, (idle, signal)) = (self.launch.clone(), Default::default());
        Self { launch, greeting: self.greeting, idle, imports: Arc::clone(&self.imports), signal }
    }

    /// The version or digest of each module that the solver has said it loaded.
    pub fn imports(&self) -> BTreeMap<String, String> {
        locked(&self.imports).clone()
    }

    /// The signal that ended the last request, if one did.
    pub fn signal(&self) -> Option<i32> {
        *locked(&self.signal)
    }

    /// Which normals it can be given, if any.
    pub fn turning(&self) -> Option<Turning> {
        let is_free =
            self.greeting.normal && self.greeting.tracer && self.launch.frame != Frame::Neither;
        is_free.then_some(Turning::Any).or(self.launch.twin.as_ref().map(|_| Turning::Twin))
    }

    pub fn solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        let mut answers = Answers::new(1, Detail::Waves);
        self.solve_batch(&Batch::new(&[*problem]), &mut answers)?;
        answers.failure(0).cloned().map_or_else(|| Ok(answers.get(0)), Err)
    }

    pub fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        if self.turning() == Some(Turning::Any) && !batch.normals().is_empty() {
            let plane = turning::into_plane(batch);
            self.exchange(&plane, answers, None)?;
            turning::into_edge(batch, &plane, self.launch.frame, self.greeting.updates, answers);
        } else if !batch.is_empty() {
            self.exchange(batch, answers, None)?;
        }
        Ok(())
    }

    /// Sends `batch` as it is. With `repeats`, returns the time that the solver reports.
    pub fn exchange(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: Option<u64>,
    ) -> Result<Duration, Failure> {
        let twin = self.launch.twin.as_deref().filter(|_| !batch.normals().is_empty());
        let (launch, idle) =
            (twin.unwrap_or(&self.launch), &self.idle[usize::from(twin.is_some())]);
        let waiting = locked(idle).pop();
        let mut process = waiting.map_or_else(|| launch.start().map(|(process, _)| process), Ok)?;
        let share = batch.len().div_ceil(USUAL_BATCH).clamp(1, 1000) as u32
            + if repeats.is_some() { 20 } else { 0 };
        let allowed = launch.timeout().saturating_mul(share);
        let outcome =
            protocol::exchange(&mut process, self.greeting, batch, answers, repeats, allowed);
        *locked(&self.signal) = process.signal;
        // After a failure the process is dropped, which kills it.
        let elapsed = outcome?;
        locked(&self.imports).extend(process.imports.drain(..));
        locked(idle).push(process);
        Ok(elapsed)
    }
}
