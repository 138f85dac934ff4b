use crate::arguments::{Presentation, Selection};
use crate::context::{Context, Loaded};
use crate::{Error, output};
use dambreak_harness::gate::Lines;
use dambreak_harness::{Plan, Results, Shard};
use std::path::PathBuf;
use std::process::ExitCode;

/// Check solvers' claims on curated and generated problems
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dambreak check rp1_mine.f90
  dambreak check roe hlle --check positivity --family near-vacuum
  dambreak check --format junit=dambreak.xml")]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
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
        let loaded = context.load_with_snapshots(&self.solvers)?;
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
        present(&results)
    }
}
