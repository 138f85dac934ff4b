use crate::Error;
use crate::arguments::positive;
use crate::loaded::{Loaded, solvers};
use crate::output::{self, Destination, Destinations};
use crate::project::Project;
use dambreak_cases::Family;
use dambreak_core::lanes::Level;
use dambreak_core::{Solver, Support};
use dambreak_harness::studies::timing::{self, MIXED, Mode, Timing};
use dambreak_reports::{csv, json, text};
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

/// The hidden subcommand that runs criterion, whose printing must not reach the user.
pub(super) const TIMER: &str = "__time";
const TICK: &str = "dambreak: timed";
const OUTCOME: &str = "dambreak: timings ";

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
    /// Exit 1 if any ratio is above this
    #[arg(long, value_name = "X", requires = "against", value_parser = positive)]
    max_ratio: Option<f64>,
    /// Seconds to spend on each measurement, from 0.01 to 60
    #[arg(long, value_name = "X", default_value_t = 0.3, value_parser = positive)]
    seconds: f64,
    /// text, json or csv; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json", "csv"]))]
    format: Vec<Destination>,
}

#[derive(Serialize, Deserialize)]
struct Job {
    config: Option<PathBuf>,
    solvers: Vec<String>,
    workloads: Vec<String>,
    seconds: f64,
    scratch: PathBuf,
}

/// Runs as the child process: prints a line for each measurement, then the timings.
pub(super) fn serve(job: &str, added: Vec<Box<dyn Solver>>) -> Result<ExitCode, Error> {
    let job: Job = serde_json::from_str(job)?;
    // The parent holds this input open, so it closes when the parent dies, however that happens.
    let scratch = job.scratch.clone();
    std::thread::spawn(move || {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        let _ = std::fs::remove_dir_all(scratch);
        std::process::exit(2);
    });
    let loaded = Project::open(job.config, added, true)?.load(&job.solvers)?;
    let workloads: Vec<_> = job.workloads.iter().map(|name| Family::named(name).ok()).collect();
    let tick = |_| drop(writeln!(std::io::stdout(), "\n{TICK}"));
    let timings = timing::measure(
        &solvers(&loaded),
        &workloads,
        &Mode::ALL,
        Duration::from_secs_f64(job.seconds),
        &job.scratch,
        &tick,
    )?;
    output::print(&format!("\n{OUTCOME}{}\n", serde_json::to_string(&timings)?))?;
    Ok(ExitCode::SUCCESS)
}

/// Times `loaded` in a child process, with progress.
pub(super) fn measure(
    project: &Project,
    loaded: &[Loaded],
    workloads: Vec<String>,
    seconds: f64,
) -> Result<Vec<Timing>, Error> {
    for loaded in loaded.iter().filter(|loaded| loaded.is_timed_from_outside()) {
        output::remark(&format!(
            "note: {} has no timer, so its time includes the protocol's",
            loaded.name()
        ));
    }
    let bar = output::progress("timing", (loaded.len() * workloads.len() * Mode::ALL.len()) as u64);
    // `@x` keeps a name from standing for both directions of an rpn2 routine.
    let exactly = |loaded: &Loaded| format!("{}@x", loaded.name());
    let scratch = tempfile::tempdir()?;
    let job = Job {
        scratch: scratch.path().to_owned(),
        config: project.named_config.clone(),
        solvers: loaded.iter().map(exactly).collect(),
        workloads,
        seconds,
    };
    let mut errors = tempfile::tempfile()?;
    let mut command = Command::new(std::env::current_exe()?);
    command
        .args([TIMER, &serde_json::to_string(&job)?])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(errors.try_clone()?);
    // Without this, criterion runs cargo to look for a target folder.
    let mut child = command.env("CRITERION_HOME", scratch.path()).spawn()?;
    let (mut timings, _held_open) = (None, child.stdin.take());
    for line in
        child.stdout.take().into_iter().flat_map(|stdout| BufReader::new(stdout).split(b'\n'))
    {
        let line = line?;
        bar.inc(u64::from(line == TICK.as_bytes()));
        if let Some(json) = line.strip_prefix(OUTCOME.as_bytes()) {
            timings = Some(serde_json::from_slice(json)?);
        }
    }
    let status = child.wait()?;
    timings.ok_or_else(|| {
        let _ = std::io::Seek::rewind(&mut errors);
        let last = BufReader::new(errors)
            .lines()
            .map_while(Result::ok)
            .filter(|line| !line.is_empty())
            .last();
        format!("the timing process ended with {status}: {}", last.unwrap_or_default()).into()
    })
}

impl Options {
    fn workloads(&self) -> Result<Vec<String>, Error> {
        let flat = Family::all()
            .iter()
            .filter(|family| family.suits(&Support::default()))
            .map(Family::name);
        let known: Vec<&str> = [MIXED].into_iter().chain(flat).collect();
        if let Some(name) =
            self.families.iter().find(|name| *name != "all" && !known.contains(&name.as_str()))
        {
            Family::named(name)?;
            return Err(
                format!("timings use no tracer and no bed, so `{name}` cannot be timed").into()
            );
        }
        let chosen =
            |name: &&str| self.families.iter().any(|given| given == name || given == "all");
        Ok(known.into_iter().filter(chosen).map(str::to_owned).collect())
    }

    pub(super) fn run(self, project: &Project) -> Result<ExitCode, Error> {
        let (destinations, workloads) = (Destinations::new(&self.format)?, self.workloads()?);
        if !(0.01..=60.0).contains(&self.seconds) {
            return Err("--seconds must be from 0.01 to 60".into());
        }
        let load = if self.max_ratio.is_some() { Project::load_for_gate } else { Project::load };
        let mut loaded = load(project, &self.solvers)?;
        crate::loaded::remark_inferred(&loaded);
        let baseline = self
            .against
            .as_ref()
            .map(|name| project.resolve(name))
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
        let mut timings = measure(project, &loaded, workloads, self.seconds)?;
        if let Some(baseline) = &baseline {
            timing::set_ratios(&mut timings, baseline.name());
        }
        let (level, against) = (Level::best().name(), baseline.as_ref().map(Loaded::name));
        destinations.write(|format| match format {
            "json" => json::document(
                serde_json::json!({"level": level, "against": against, "timings": timings}),
            ),
            "csv" => csv::timings(&timings),
            _ => text::timings(&timings, level, self.max_ratio),
        })?;
        Ok(output::verdict(
            self.max_ratio.is_none_or(|limit| !timings.iter().any(|timing| timing.exceeds(limit))),
        ))
    }
}
