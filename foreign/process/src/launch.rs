//! How to start a solver's process.

use crate::child::Process;
use crate::protocol::{self, Greeting};
use crate::revision::Revision;
use crate::turning::Frame;
use dambreak_core::{Answer, Answers, Batch, Detail, Failure, Problem};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

/// For one request of a few hundred problems, unless the launch says otherwise.
const TIMEOUT: Duration = Duration::from_secs(3);
/// Some interpreters take this long to start.
const START_UP: Duration = Duration::from_secs(60);

#[derive(Clone, Default)]
pub struct Launch {
    pub command: Vec<OsString>,
    pub directory: Option<PathBuf>,
    pub environment: Vec<(&'static str, OsString)>,
    pub timeout: Option<Duration>,
    pub revision: Option<Revision>,
    pub frame: Frame,
    /// The same routine across `y`, if it takes no normal.
    pub twin: Option<Box<Launch>>,
}

impl Launch {
    /// Solves `problems` in a process of their own. An exception is a failure only if every one raises.
    pub fn ask(&self, problems: &[Problem]) -> Result<Vec<Answer>, Failure> {
        let (mut process, greeting) = self.start()?;
        let (batch, all) = (Batch::new(problems), 0..problems.len());
        let mut answers = Answers::new(problems.len(), Detail::Waves);
        protocol::exchange(&mut process, greeting, &batch, &mut answers, None, self.timeout())?;
        match answers.failure(0).filter(|_| all.clone().all(|k| answers.failure(k).is_some())) {
            Some(failure) => Err(failure.clone()),
            None => Ok(all.map(|k| answers.get(k)).collect()),
        }
    }

    /// The first line that the process has for dambreak, in place of a greeting.
    pub fn first_line(&self) -> Result<String, Failure> {
        protocol::first_line(&mut self.spawn()?, START_UP)
    }

    pub(crate) fn timeout(&self) -> Duration {
        self.timeout.unwrap_or(TIMEOUT)
    }

    pub(crate) fn start(&self) -> Result<(Process, Greeting), Failure> {
        let mut process = self.spawn()?;
        let greeting = protocol::greet(&mut process, START_UP.max(self.timeout()))?;
        Ok((process, greeting))
    }

    fn spawn(&self) -> Result<Process, Failure> {
        let (program, arguments) =
            self.command.split_first().ok_or(Failure::Setup("the command is empty".to_owned()))?;
        let mut command = Command::new(program);
        command.args(arguments).envs(self.environment.iter().cloned());
        if let Some(directory) = &self.directory {
            command.current_dir(directory);
        }
        if let Some(revision) = &self.revision {
            revision.enter(&mut command);
        }
        Process::start(command)
            .map_err(|error| Failure::Setup(format!("cannot run `{}`: {error}", program.display())))
    }
}
