use crate::arguments::{Presentation, Selection};
use crate::context::{Context, Loaded};
use crate::folder::Survey;
use crate::{Error, output};
use dambreak_harness::gate::Lines;
use dambreak_harness::{Plan, Results, Shard};
use std::path::PathBuf;
use std::process::ExitCode;

/// Check solvers' claims on curated and generated problems
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dambreak check rp1_mine.f90
  dambreak check .
  dambreak check roe hlle --check positivity --family near-vacuum
  dambreak check --format junit=dambreak.xml")]
pub(super) struct Options {
    /// The solvers, or a folder to find them in [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    #[command(flatten)]
    selection: Selection,
    /// Also try the cases in this CSV or TOML file; may be repeated
    #[arg(long, value_name = "FILE")]
    cases: Vec<PathBuf>,
    /// Do only the Ith of N parts, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Show the lines and branches of the source that no problem reached
    #[arg(long)]
    coverage: bool,
    /// Do not look for the line at fault, which builds and runs edited copies of the source
    #[arg(long)]
    no_locate: bool,
    #[command(flatten)]
    presentation: Presentation,
}

/// Runs the gate, with progress.
pub(super) fn run_plan(
    context: &Context,
    loaded: &[Loaded],
    plan: &Plan,
    lines: Lines,
) -> Result<Results, Error> {
    let bar = output::progress("checking", plan.size() * loaded.len() as u64);
    Ok(context.project.check(loaded, plan, lines, &|done| bar.inc(done))?)
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let present = self.presentation.prepare()?;
        let (folders, names): (Vec<_>, Vec<_>) =
            self.solvers.iter().cloned().partition(|name| context.is_folder(name));
        let mut survey = Survey::default();
        let mut loaded = survey.load(context, &folders)?;
        if folders.is_empty() || !names.is_empty() {
            let named = context.load_for_gate(&names)?;
            loaded.retain(|found| named.iter().all(|one| one.name() != found.name()));
            loaded.splice(..0, named);
        }
        if loaded.is_empty() {
            return Err(survey.none());
        }
        context.find_snapshots(&mut loaded, self.solvers.is_empty())?;
        let mut plan = self.selection.plan(context, &self.cases, &loaded)?;
        plan.shard = self.shard;
        plan.coverage = self.coverage || self.presentation.needs_coverage();
        let lines = if self.no_locate { Lines::Skip } else { Lines::Locate };
        let results = run_plan(context, &loaded, &plan, lines)?;
        for solver in
            results.solvers.iter().filter(|solver| plan.coverage && solver.coverage.is_none())
        {
            output::remark(&format!(
                "note: {} has no coverage, as it was not given as source that can be traced",
                solver.name
            ));
        }
        let outcome = present(&results);
        match folders.is_empty() {
            true => {}
            false if self.presentation.prints_text() => {
                output::print(&format!("\n{}", survey.verdicts(&results)))?
            }
            false => output::remark(&survey.verdicts(&results)),
        }
        outcome
    }
}
