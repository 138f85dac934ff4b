use super::{bench, check};
use crate::arguments::Selection;
use crate::context::Context;
use crate::{Error, files, output, publish};
use dambreak_cases::curated;
use dambreak_core::lanes::Level;
use dambreak_harness::gate::{Lines, solvers};
use dambreak_harness::studies::report_data::ReportData;
use dambreak_harness::studies::timing::Schedule;
use dambreak_reports::{html, printable};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Duration;

/// The user's cases that get a page. All of them are checked.
const DRAWN_CASES: usize = 20;

/// Write an HTML report that compares solvers, with SVG plots and the numbers as CSV and JSON
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dambreak report rp1_mine.f90 hlle roe-harten-hyman --out comparison
  dambreak report --from comparison/report/data/report.json --out again")]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "dambreak-report")]
    out: PathBuf,
    /// Run nothing, and draw a report's report.json or the JSON of `check`, `fuzz` or `merge`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["solvers", "cases", "checks", "families", "samples", "seed"])]
    from: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
    /// Also try the cases in this CSV or TOML file, and draw the first 20; may be repeated
    #[arg(long, value_name = "FILE")]
    cases: Vec<PathBuf>,
}

fn machine() -> String {
    let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = facts
        .lines()
        .find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!(
        "{}, {cores} cores, {} kernels, {}",
        model.unwrap_or(std::env::consts::ARCH),
        Level::best().name(),
        std::env::consts::OS
    )
}

fn saved(path: &Path) -> Result<ReportData, Error> {
    #[derive(serde::Deserialize)]
    struct Kind {
        portraits: Option<serde::de::IgnoredAny>,
    }
    const WHAT: &str = "a report's report.json, or the JSON results of `check`, `fuzz` or `merge`";
    let data: ReportData = match files::read_json::<Kind>(path, WHAT)?.portraits {
        Some(_) => files::read_json(path, WHAT)?,
        None => ReportData::of_verdicts(files::read_json(path, WHAT)?),
    };
    for case_study in &data.portraits {
        case_study.problem.validate().map_err(|invalid| {
            format!("{}: in the case `{}`, {invalid}", path.display(), case_study.name)
        })?;
        if !(case_study.domain[0] < 0.0 && case_study.domain[1] > 0.0 && case_study.time > 0.0) {
            return Err(format!(
                "{}: the case `{}` has no valid domain and time",
                path.display(),
                case_study.name
            )
            .into());
        }
    }
    Ok(data)
}

impl Options {
    fn measure(&self, context: &Context) -> Result<ReportData, Error> {
        let loaded = context.load_with_snapshots(&self.solvers)?;
        let mut plan = self.selection.plan(context, &self.cases, &loaded)?;
        publish::require_free(&self.out)?;
        plan.coverage = true;
        let mut data =
            ReportData::of_verdicts(check::run_plan(context, &loaded, &plan, Lines::Locate)?);
        data.check.require_meaningful()?;
        let own = plan.saved.iter().chain(&plan.cases).take(DRAWN_CASES);
        let cases: Vec<_> = curated().iter().chain(own).cloned().collect();
        let bar = output::progress("measuring", (loaded.len() + cases.len()) as u64);
        data.measure(&solvers(&loaded), &cases, &|done| bar.inc(done))?;
        bar.finish_and_clear();
        data.timings = bench::measure(&loaded, &Schedule::new(Duration::from_millis(100)))?;
        data.machine = machine();
        Ok(data)
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        static PUBLISHING: Mutex<()> = Mutex::new(());
        let data = self.from.as_deref().map_or_else(|| self.measure(context), saved)?;
        let report = html::report(&data);
        // An interrupt waits for the files to be put in place, so that it leaves no staging folder.
        ctrlc::set_handler(|| {
            let _finished = PUBLISHING.lock();
            std::process::exit(130);
        })?;
        let index = PUBLISHING
            .lock()
            .map(|_held| publish::publish(&report, &self.out))
            .map_err(|_| "interrupted")??;
        if !data.check.passed() {
            output::remark("the gate fails: the report shows where");
        }
        output::print(&format!("{}\n", printable(&index.to_string_lossy())))?;
        Ok(output::verdict(data.check.conclusion()?))
    }
}
