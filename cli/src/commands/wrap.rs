use crate::context::Context;
use crate::foreign::locate;
use crate::{Error, output};
use std::path::Path;
use std::process::ExitCode;

/// Print the glue through which an ordinary routine is called, to edit and check in its place
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dambreak wrap flux.c > glue.c\n  dambreak check glue.c")]
pub(super) struct Options {
    /// The routine's file, or its name in dambreak.toml
    #[arg(value_name = "SOLVER")]
    solver: String,
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let (entry, directory) = match context.entry(&self.solver) {
            Some((_, entry)) => (entry.clone(), context.project.directory.as_path()),
            None => (context.unconfigured(&self.solver)?, Path::new("")),
        };
        if !entry.is_foreign() {
            return Err(format!("{} is built in, and has no glue", self.solver).into());
        }
        let glue = locate(&entry, directory).and_then(|(code, mut settings)| {
            let name = context.entry(&self.solver).map_or("", |(name, _)| name);
            settings.call_heading = Some(context.call_heading(name, &entry));
            dambreak_external::wrap(&code, &settings)
        });
        output::print(&glue.map_err(|cause| format!("{}: {cause}", self.solver))?)?;
        Ok(ExitCode::SUCCESS)
    }
}
