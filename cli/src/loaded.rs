//! A solver that is ready to run.

use crate::builtin::builtin_solvers;
use crate::output;
use dambreak_core::trace::{Instrument, Instrumented};
use dambreak_core::{Answer, Answers, Batch, Claims, Failure, Problem, Solver, Support};
use dambreak_external::{Code, External, Parameter, Settings};
use dambreak_harness::gate::config::{self, Entry};
use dambreak_harness::results::Setting;
use dambreak_harness::{CheckId, Results, infer};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use toml::Spanned;

/// The hidden subcommand that hosts a compiled solver.
pub(crate) const HOST: &str = "__host";

/// A solver, with what the command line knows about it.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub(crate) solver: Arc<dyn Solver>,
    /// The same solver, if it runs in another process.
    pub(crate) foreign: Option<Arc<External>>,
    /// Whether it is the user's, and not a built-in one under any name.
    pub(crate) is_own: bool,
    /// The settings that were found by probing.
    pub(crate) inferred: Vec<Setting>,
    /// For each pinned setting that has changed, its stated line and the one that probing gives.
    pub(crate) changed_settings: Vec<[String; 2]>,
    /// The checks for which the configuration records a limit.
    pub(crate) limited: Vec<String>,
    /// The checks that are newer than the configuration.
    pub(crate) offered: Vec<String>,
}

impl Loaded {
    /// `inner` under the `name`, settings and `claims` that `entry` leads to.
    pub(crate) fn new(
        name: &str,
        entry: &Entry,
        inner: Arc<dyn Solver>,
        support: Support,
        claims: Claims,
    ) -> Self {
        let mut claims = entry.claims(claims);
        // It compares the two directions, and so is judged once, on the first.
        if inner.x_direction().is_some() {
            claims = claims.without(CheckId::Rotation.name());
        }
        Self {
            solver: Arc::new(Configured { name: name.to_owned(), support, claims, inner }),
            foreign: None,
            is_own: true,
            inferred: Vec::new(),
            changed_settings: Vec::new(),
            limited: entry.limited_checks(),
            offered: entry.offered_checks(),
        }
    }

    /// The same solver, judged by other settings.
    pub(crate) fn with_support(&self, support: Support) -> Self {
        let (name, claims, inner) =
            (self.name().to_owned(), self.solver.claims(), Arc::clone(&self.solver));
        Self { solver: Arc::new(Configured { name, support, claims, inner }), ..self.clone() }
    }

    pub(crate) fn name(&self) -> &str {
        self.solver.name()
    }

    pub(crate) fn digest(&self) -> Option<String> {
        Some(self.foreign.as_ref()?.digest()?.to_owned())
    }

    /// Whether its timings include talking to another process.
    pub(crate) fn is_timed_from_outside(&self) -> bool {
        self.foreign.as_ref().is_some_and(|code| !code.times_itself())
    }
}

pub(crate) fn solvers(loaded: &[Loaded]) -> Vec<&dyn Solver> {
    loaded.iter().map(|loaded| &*loaded.solver).collect()
}

/// Calls `with` on the built-in solvers, which the user's are compared with.
pub(crate) fn with_known<T>(with: impl FnOnce(&[&dyn Solver]) -> T) -> T {
    with(&builtin_solvers().iter().map(|solver| &**solver).collect::<Vec<_>>())
}

/// Adds the lines at fault to each broken claim.
pub(crate) fn locate_faults(results: &mut Results, loaded: &[Loaded]) {
    with_known(|known| dambreak_harness::locate(results, &solvers(loaded), known));
}

/// Says on stderr what was inferred of each solver, for a command whose output has no place for it.
pub(crate) fn remark_inferred(loaded: &[Loaded]) {
    for loaded in loaded {
        let support = loaded.solver.support();
        let unusual: Vec<Setting> = loaded
            .inferred
            .iter()
            .copied()
            .filter(|setting| setting.differs(&support, &Support::default()))
            .collect();
        if !unusual.is_empty() {
            output::remark(&format!(
                "note: {}: inferred {}",
                loaded.name(),
                dambreak_reports::describe_settings(&support, &unusual)
            ));
        }
    }
}

struct Configured {
    name: String,
    support: Support,
    claims: Claims,
    inner: Arc<dyn Solver>,
}

impl Solver for Configured {
    fn name(&self) -> &str {
        &self.name
    }
    fn summary(&self) -> &str {
        self.inner.summary()
    }
    fn support(&self) -> Support {
        self.support
    }
    fn claims(&self) -> Claims {
        self.claims.clone()
    }
    fn is_foreign(&self) -> bool {
        self.inner.is_foreign()
    }
    fn x_direction(&self) -> Option<&str> {
        self.inner.x_direction()
    }
    fn instrumented(&self, how: Instrument) -> Option<Result<Box<dyn Instrumented>, String>> {
        self.inner.instrumented(how)
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.inner.solve(problem)
    }
    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.inner.try_solve(problem)
    }
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.inner.solve_batch(batch, answers)
    }
    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        self.inner.time_batch(batch, answers, repeats)
    }
}

/// `code` with the settings that `entry` states and, unless that is of format 1, the rest inferred.
fn settle(code: External, entry: &Entry) -> Result<Loaded, String> {
    let code = Arc::new(code);
    // No transverse solver could be given under format 1.
    let is_first_format = entry.first_format && !code.support().transverse;
    let probed = (!is_first_format || entry.has_pins())
        .then(|| with_known(|known| infer(&*code, known)))
        .transpose();
    // The caller names the solver.
    let probed =
        probed.map_err(|error| error.to_string().replacen(&format!("{}: ", code.name()), "", 1))?;
    let applied = probed.as_ref().filter(|_| !is_first_format);
    let (support, stated) = entry.stated(applied.map_or(code.support(), |found| found.support));
    let claims =
        applied.map_or_else(|| Claims::basic().of_first_format(), |found| found.claims(&support));
    let changed = |setting: Setting| {
        let found = probed.as_ref().filter(|found| {
            entry.is_pinned(setting) && setting.differs(&support, &found.support)
        })?;
        Some([setting.line(&support), setting.line(&found.support)])
    };
    Ok(Loaded {
        foreign: Some(Arc::clone(&code)),
        inferred: Setting::ALL
            .into_iter()
            .filter(|setting| applied.is_some() && !stated.contains(setting))
            .collect(),
        changed_settings: Setting::ALL.into_iter().filter_map(changed).collect(),
        ..Loaded::new(code.name(), entry, code.clone(), support, claims)
    })
}

fn settings(entry: &Entry, directory: &Path) -> Settings {
    let number = |value: &Option<Spanned<f64>>| value.as_ref().map(|value| *value.get_ref());
    let parameter = |(name, value): (&String, &config::Parameter)| {
        let value = match value {
            config::Parameter::Flag(flag) => Parameter::Flag(*flag),
            config::Parameter::Number(number) => Parameter::Number(*number),
            config::Parameter::Text(text) => Parameter::Text(text.clone()),
        };
        (name.clone(), value)
    };
    let mut settings = Settings::default();
    settings.directory = directory.to_owned();
    // The other settings change only how its answers are judged, not how it is called.
    settings.dry_tolerance = number(&entry.dry_tolerance);
    (settings.tracer, settings.bed, settings.f_waves) = (entry.tracer, entry.bed, entry.f_waves);
    (settings.equations, settings.waves, settings.aux) = (entry.equations, entry.waves, entry.aux);
    (settings.real_kind, settings.batch) = (entry.real_kind, entry.batch);
    (settings.cparam, settings.flags, settings.parameters) = (
        entry.cparam.clone(),
        entry.flags.clone(),
        entry.parameters.iter().map(parameter).collect(),
    );
    settings.sources = entry.sources.iter().map(|source| directory.join(source)).collect();
    (settings.call, settings.setup) = (entry.call.clone(), entry.setup.clone());
    settings.timeout = number(&entry.timeout).map(Duration::from_secs_f64);
    settings
}

/// Where the code of a foreign `entry` is, and the settings to load it with.
pub(crate) fn locate(entry: &Entry, directory: &Path) -> Result<(Code, Settings), String> {
    let code = match (&entry.command, entry.path.as_deref().unwrap_or_default()) {
        (Some(words), _) => Code::Command(words.clone()),
        (None, path) => {
            Code::parse(path, directory).unwrap_or_else(|| Code::File(directory.join(path)))
        }
    };
    let mut settings = settings(entry, directory);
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
    Ok((code, settings))
}

pub(crate) fn start_foreign(
    name: &str,
    entry: &Entry,
    directory: &Path,
) -> Result<Vec<Loaded>, String> {
    let (code, settings) = locate(entry, directory)?;
    dambreak_external::load(name, &code, &settings)?
        .into_iter()
        .map(|code| settle(code, entry))
        .collect()
}
