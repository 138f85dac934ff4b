use crate::arguments::{Presentation, Selection};
use crate::loaded::{Loaded, locate_faults, solvers};
use crate::project::Project;
use crate::{Error, output};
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

/// Runs `plan`, with progress.
pub(super) fn run_plan(
    project: &Project,
    loaded: &[Loaded],
    plan: &Plan,
) -> Result<Results, Error> {
    let bar = output::progress("checking", plan.size() * loaded.len() as u64);
    let mut results = dambreak_harness::check(&solvers(loaded), plan, &|done| bar.inc(done))?;
    project.annotate(&mut results, loaded, plan)?;
    Ok(results)
}

impl Options {
    pub(super) fn run(self, project: &Project) -> Result<ExitCode, Error> {
        let present = self.presentation.prepare()?;
        let mut plan = self.selection.plan(project, &self.cases)?;
        plan.shard = self.shard;
        plan.coverage = self.coverage || self.presentation.needs_coverage();
        let loaded = project.load_for_gate(&self.solvers)?;
        self.selection.fit(&mut plan, project, &loaded);
        if self.solvers.is_empty() {
            super::snapshot::note_orphans(project, &loaded);
        }
        let mut results = run_plan(project, &loaded, &plan)?;
        if !self.no_locate {
            locate_faults(&mut results, &loaded);
        }
        for solver in
            results.solvers.iter().filter(|solver| plan.coverage && solver.coverage.is_none())
        {
            output::remark(&format!(
                "note: {} has no coverage, as it was not given as Fortran, C, C++ or Python source",
                solver.name
            ));
        }
        if self.shard.is_none_or(Shard::is_first) {
            for (report, loaded) in results.solvers.iter_mut().zip(&loaded) {
                if let Some((changes, untested)) = super::snapshot::changes(project, loaded)? {
                    (report.snapshot, report.snapshot_untested) = (Some(changes), untested);
                }
            }
        }
        present(&results)
    }
}
