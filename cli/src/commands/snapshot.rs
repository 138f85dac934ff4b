use crate::context::Context;
use crate::{Error, files, output};
use dambreak_harness::results::Snapshot;
use dambreak_reports::{printable, text};
use std::process::ExitCode;

/// Record solvers' answers, so that `check` fails on any change in them
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  dambreak snapshot rp1_mine.f90\n  dambreak snapshot --update")]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    /// Accept the answers as they are now, in place of the recorded ones
    #[arg(long)]
    update: bool,
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let mut passed = true;
        let mut loaded = context.load_for_gate(&self.solvers)?;
        // A doubt over whose a snapshot is ends when each solver has its own.
        let _ = context.find_snapshots(&mut loaded, self.solvers.is_empty());
        output::remark_inferred(&loaded);
        for loaded in loaded {
            let path = context.project.snapshot_path(&loaded);
            let (name, shown) = (printable(loaded.name()), printable(&path.to_string_lossy()));
            // A file that is no snapshot of ours is an error, and so is never replaced.
            let earlier = context.project.snapshot(&loaded)?;
            let kept = earlier.as_ref().filter(|_| !self.update);
            output::print(&match kept
                .map(|kept| kept.changes_and_untested(&*loaded.solver))
                .transpose()?
            {
                Some((changes, untested)) if changes.is_empty() => {
                    let untested = if untested.is_empty() {
                        String::new()
                    } else {
                        format!("; untested: {}", printable(&untested.join(", ")))
                    };
                    format!("{name} matches {shown}{untested}\n")
                }
                Some((changes, _)) => {
                    passed = false;
                    text::moved_snapshot(
                        loaded.name(),
                        &changes,
                        &context.project.program.replay,
                        &context.project.arguments([loaded.name()]),
                    )
                }
                None => {
                    files::update(
                        &path,
                        &Snapshot::take(&*loaded.solver)?.in_place_of(earlier.as_ref()).to_toml(),
                    )?;
                    format!("{} {shown}\n", if earlier.is_some() { "updated" } else { "wrote" })
                }
            })?;
        }
        Ok(output::verdict(passed))
    }
}
