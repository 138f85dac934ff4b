use crate::arguments::Presentation;
use crate::{Error, shard_file};
use std::path::PathBuf;
use std::process::ExitCode;

/// Join the shards of a `check` or `fuzz` into one result
#[derive(clap::Args)]
#[command(after_help = "Example:
  dambreak check --shard 1/2 --format json=shard-1.json
  dambreak check --shard 2/2 --format json=shard-2.json
  dambreak merge shard-*.json")]
pub(super) struct Options {
    /// The JSON results of every shard
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    presentation: Presentation,
}

impl Options {
    pub(super) fn run(self) -> Result<ExitCode, Error> {
        let present = self.presentation.prepare()?;
        let read = |path: &PathBuf| Ok((path.display().to_string(), shard_file::read(path)?));
        present(&dambreak_harness::merge(self.shards.iter().map(read))?)
    }
}
