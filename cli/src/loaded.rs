//! A solver that is ready to run.

use crate::config::Entry;
use dambreak_core::{Answer, Answers, Batch, Claims, Failure, Problem, Solver, Support};
use dambreak_external::{Code, External};
use std::path::Path;
use std::sync::Arc;

/// The hidden subcommand that hosts a compiled solver.
pub(crate) const HOST: &str = "__host";

/// A solver, with what the command line knows about it.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub(crate) solver: Arc<dyn Solver>,
    /// The checks for which the configuration records a limit.
    pub(crate) limited: Vec<String>,
    /// The same solver, if it runs in another process.
    pub(crate) foreign: Option<Arc<External>>,
}

impl Loaded {
    pub(crate) fn plain(solver: Arc<dyn Solver>) -> Self {
        Self { solver, limited: Vec::new(), foreign: None }
    }

    /// A listed solver under another name, or with other claims.
    pub(crate) fn renamed(name: &str, claims: Claims, inner: Arc<dyn Solver>) -> Self {
        Self::plain(Arc::new(Renamed { name: name.to_owned(), claims, inner }))
    }

    pub(crate) fn digest(&self) -> Option<String> {
        Some(self.foreign.as_ref()?.digest()?.to_owned())
    }

    /// Whether its timings include talking to another process.
    pub(crate) fn is_timed_from_outside(&self) -> bool {
        self.foreign.as_ref().is_some_and(|code| !code.times_itself())
    }

    pub(crate) fn name(&self) -> &str {
        self.solver.name()
    }
}

pub(crate) fn solvers(loaded: &[Loaded]) -> Vec<&dyn Solver> {
    loaded.iter().map(|loaded| &*loaded.solver).collect()
}

struct Renamed {
    name: String,
    claims: Claims,
    inner: Arc<dyn Solver>,
}

impl Solver for Renamed {
    fn name(&self) -> &str {
        &self.name
    }
    fn summary(&self) -> &str {
        self.inner.summary()
    }
    fn support(&self) -> Support {
        self.inner.support()
    }
    fn claims(&self) -> Claims {
        self.claims.clone()
    }
    fn solve(&self, problem: &Problem) -> Answer {
        self.inner.solve(problem)
    }
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.inner.solve_batch(batch, answers)
    }
}

pub(crate) fn start_foreign(
    name: &str,
    entry: &Entry,
    directory: &Path,
) -> Result<Vec<Loaded>, String> {
    let code = match (&entry.command, entry.path.as_deref().unwrap_or_default()) {
        (Some(words), _) => Code::Command(words.clone()),
        (None, path) => {
            Code::parse(path, directory).unwrap_or_else(|| Code::File(directory.join(path)))
        }
    };
    let mut settings = entry.settings(directory);
    code.file()
        .into_iter()
        .chain(settings.sources.iter().map(Path::new))
        .for_each(crate::files::protect);
    settings.host = vec![
        std::env::current_exe()
            .map_err(|error| format!("cannot find this program: {error}"))?
            .into(),
        HOST.into(),
    ];
    let loaded = dambreak_external::load(name, &code, &settings)?.into_iter().map(Arc::new);
    Ok(loaded
        .map(|code| Loaded { foreign: Some(Arc::clone(&code)), ..Loaded::plain(code) })
        .collect())
}
