use crate::Error;
use crate::arguments::positive;
use crate::context::{Context, Loaded};
use crate::output::{self, Destination, Destinations};
use dambreak_cases::Family;
use dambreak_core::lanes::Level;
use dambreak_harness::gate::solvers;
use dambreak_harness::studies::timing::{MIXED, Schedule, Timing, workloads};
use dambreak_reports::{csv, json, text};
use std::process::ExitCode;
use std::time::Duration;

/// Time solvers, in nanoseconds for each interface
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dambreak bench hlle exact --family all\n  dambreak bench new.f90 --against old.f90 --max-ratio 1.1"
)]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    /// Time on this flat-bed family, on `mixed` wet problems, or on `all` of those in turn
    #[arg(long = "family", value_name = "NAME", value_delimiter = ',', default_value = MIXED)]
    families: Vec<String>,
    /// Also time this solver, and give each time as a ratio to its time
    #[arg(long, value_name = "SOLVER")]
    against: Option<String>,
    /// Exit 1 if the whole interval of any ratio is above this
    #[arg(long, value_name = "X", requires = "against", value_parser = positive)]
    max_ratio: Option<f64>,
    /// The vector instructions of the built-in solvers, such as avx2 [default: the best there are]
    #[arg(long, value_name = "NAME", value_parser = level)]
    level: Option<Level>,
    /// Seconds to spend on each measurement, from 0.01 to 60
    #[arg(long, value_name = "X", default_value_t = 0.3, value_parser = positive)]
    seconds: f64,
    /// text, json or csv; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json", "csv"]))]
    format: Vec<Destination>,
}

fn level(name: &str) -> Result<Level, String> {
    let names: Vec<&str> = Level::available().iter().map(|level| level.name()).collect();
    let found = Level::available().iter().find(|level| level.name() == name);
    found.copied().ok_or_else(|| format!("this machine has {}", names.join(", ")))
}

/// Times `loaded`, with progress.
pub(super) fn measure(loaded: &[Loaded], schedule: &Schedule) -> Result<Vec<Timing>, Error> {
    for loaded in loaded.iter().filter(|loaded| loaded.code().is_timed_from_outside) {
        output::remark(&format!(
            "note: {} has no timer, so its time includes the protocol's",
            loaded.name()
        ));
    }
    let total = loaded.len() * schedule.workloads.len() * schedule.modes.len();
    let bar = output::progress("timing", total as u64);
    Ok(schedule.run(&solvers(loaded), &|done| bar.inc(done))?)
}

impl Options {
    fn workloads(&self) -> Result<Vec<Option<&'static Family>>, Error> {
        let known: Vec<&str> = workloads().map(|(name, _)| name).collect();
        if let Some(name) =
            self.families.iter().find(|name| *name != "all" && !known.contains(&name.as_str()))
        {
            Family::named(name)?;
            return Err(
                format!("timings use no tracer and no bed, so `{name}` cannot be timed").into()
            );
        }
        let is_chosen = |name| self.families.iter().any(|given| given == name || given == "all");
        Ok(workloads().filter(|(name, _)| is_chosen(*name)).map(|(_, family)| family).collect())
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let (destinations, workloads) = (Destinations::new(&self.format)?, self.workloads()?);
        if !(0.01..=60.0).contains(&self.seconds) {
            return Err("--seconds must be from 0.01 to 60".into());
        }
        let load = if self.max_ratio.is_some() { Context::load_for_gate } else { Context::load };
        let mut loaded = load(context, &self.solvers)?;
        output::remark_inferred(&loaded);
        let baseline = self
            .against
            .as_ref()
            .map(|name| context.resolve(name))
            .transpose()?
            .and_then(|both| both.into_iter().next());
        if let Some(baseline) = baseline
            .as_ref()
            .filter(|baseline| loaded.iter().all(|other| other.name() != baseline.name()))
        {
            loaded.push(baseline.clone());
        }
        if self.max_ratio.is_some() && loaded.len() < 2 {
            return Err(
                "--max-ratio has no ratio to gate: the only solver is the one given to --against"
                    .into(),
            );
        }
        let mut schedule = Schedule::new(Duration::from_secs_f64(self.seconds));
        let against = baseline.as_ref().map(Loaded::name);
        (schedule.workloads, schedule.level) = (workloads, self.level.unwrap_or(schedule.level));
        (schedule.baseline, schedule.limit) = (against.map(str::to_owned), self.max_ratio);
        let (timings, level) = (measure(&loaded, &schedule)?, schedule.level.name());
        destinations.write(|format| match format {
            "json" => json::document(
                serde_json::json!({"level": level, "against": against, "timings": timings}),
            ),
            "csv" => csv::timings(&timings),
            _ => text::timings(&timings, level, self.max_ratio),
        })?;
        let Some(limit) = self.max_ratio else { return Ok(ExitCode::SUCCESS) };
        let is_slower =
            timings.iter().any(|timing| timing.ratio.is_some() && timing.exceeds(limit));
        match timings.iter().find_map(|timing| Some((&timing.solver, timing.fault.as_ref()?))) {
            Some((solver, fault)) if !is_slower => {
                Err(format!("--max-ratio has no ratio to gate: {solver} is not timed, as {fault}")
                    .into())
            }
            _ => Ok(output::verdict(!is_slower)),
        }
    }
}
