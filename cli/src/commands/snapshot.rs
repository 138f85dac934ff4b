use crate::loaded::Loaded;
use crate::project::Project;
use crate::{Error, files, output};
use dambreak_cases::read::{MAX_TOML_BYTES, read_text};
use dambreak_harness::results::{Change, Snapshot};
use dambreak_reports::{printable, text};
use std::path::Path;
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

/// What has moved since a snapshot, and the names of its untested cases.
type Changes = (Vec<Change>, Vec<String>);

fn read(path: &Path) -> Result<Option<Snapshot>, Error> {
    if !path.exists() {
        return Ok(None);
    }
    let snapshot = Snapshot::from_toml(&read_text(path, MAX_TOML_BYTES)?).map_err(|error| {
        format!(
            "{}\nto record it afresh, delete it and run `dambreak snapshot`",
            error.in_file(path)
        )
    })?;
    Ok(Some(snapshot))
}

/// `None` if the solver has no snapshot.
pub(super) fn changes(project: &Project, loaded: &Loaded) -> Result<Option<Changes>, Error> {
    let snapshot = read(&project.snapshot_path(loaded.name()))?;
    Ok(snapshot.map(|snapshot| snapshot.changes_and_untested(&*loaded.solver)).transpose()?)
}

/// Points out each snapshot that belongs to none of `loaded`, as after a solver is renamed.
pub(super) fn note_orphans(project: &Project, loaded: &[Loaded]) {
    for path in
        project.snapshots().read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
    {
        if path.extension().is_some_and(|extension| extension == "toml")
            && loaded.iter().all(|loaded| project.snapshot_path(loaded.name()) != path)
        {
            output::remark(&format!(
                "note: {} is not checked, since it belongs to no solver in this run",
                path.display()
            ));
        }
    }
}

impl Options {
    pub(super) fn run(self, project: &Project) -> Result<ExitCode, Error> {
        let mut passed = true;
        let loaded = project.load_for_gate(&self.solvers)?;
        crate::loaded::remark_inferred(&loaded);
        for loaded in loaded {
            let path = project.snapshot_path(loaded.name());
            let (name, shown) = (printable(loaded.name()), printable(&path.to_string_lossy()));
            let earlier = path.exists();
            output::print(&match if self.update { None } else { changes(project, &loaded)? } {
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
                    text::snapshot_changes(loaded.name(), &changes)
                }
                None => {
                    // A file that is no snapshot of ours is not replaced.
                    read(&path)?;
                    files::replace(&path, &Snapshot::take(&*loaded.solver)?.to_toml())?;
                    format!("{} {shown}\n", if earlier { "updated" } else { "wrote" })
                }
            })?;
        }
        Ok(output::verdict(passed))
    }
}
