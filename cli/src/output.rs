//! Where results, remarks and progress go.

use crate::context::Loaded;
use crate::{Error, files};
use dambreak_core::Support;
use dambreak_harness::results::Setting;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

/// A reader that has seen enough, such as `head`, is no error.
pub(crate) fn printed(outcome: io::Result<()>) -> Result<(), Error> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Writes to stdout, with colours only where they are wanted.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut stdout = anstream::stdout().lock();
    printed(stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()))
}

pub(crate) use crate::gate::remark;

/// Says on stderr what was inferred of each solver, for a command whose output has no place for it.
pub(crate) fn remark_inferred(loaded: &[Loaded]) {
    for loaded in loaded {
        let support = loaded.solver.support();
        let unusual: Vec<Setting> = loaded
            .inferred
            .iter()
            .copied()
            .filter(|setting| setting.differs(&support, &Support::default()))
            .collect();
        if !unusual.is_empty() {
            remark(&format!(
                "note: {}: inferred {}",
                loaded.name(),
                dambreak_reports::describe_settings(&support, &unusual)
            ));
        }
    }
}

/// A bar on stderr, shown on a terminal only.
pub(crate) fn progress(message: &'static str, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:40} {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total)
        .with_style(style)
        .with_message(message)
        .with_finish(ProgressFinish::AndClear)
}

/// Exit 0 if the gate passed, and 1 if not.
pub(crate) fn verdict(passed: bool) -> ExitCode {
    ExitCode::from(u8::from(!passed))
}

/// One `--format FORMAT[=FILE]`.
#[derive(Clone)]
pub(crate) struct Destination {
    pub(crate) format: &'static str,
    pub(crate) file: Option<PathBuf>,
}

impl Destination {
    /// A parser for the formats that a command has.
    pub(crate) fn among(
        formats: &'static [&'static str],
    ) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| {
            let (name, file) =
                text.split_once('=').map_or((text, None), |(name, file)| (name, Some(file)));
            let format = formats
                .iter()
                .find(|format| **format == name)
                .ok_or_else(|| format!("the formats are {}", formats.join(", ")))?;
            if file == Some("") {
                return Err("a file name must follow the `=`".to_owned());
            }
            Ok(Self { format, file: file.map(PathBuf::from) })
        }
    }
}

/// Every `--format` of a run. Text goes to stdout unless another format does.
pub(crate) struct Destinations(Vec<Destination>);

impl Destinations {
    pub(crate) fn new(given: &[Destination]) -> Result<Self, Error> {
        let mut all = given.to_vec();
        all.sort_by(|a, b| a.file.cmp(&b.file));
        if let Some(pair) = all.windows(2).find(|pair| pair[0].file == pair[1].file) {
            let place = pair[0]
                .file
                .as_ref()
                .map_or_else(|| "stdout".to_owned(), |file| file.display().to_string());
            return Err(format!(
                "{} and {} cannot both go to {place}: write `--format FORMAT=FILE`",
                pair[0].format, pair[1].format
            )
            .into());
        }
        if all.iter().all(|destination| destination.file.is_some()) {
            all.insert(0, Destination { format: "text", file: None });
        }
        Ok(Self(all))
    }

    /// Writes to every destination, even after one has failed.
    pub(crate) fn write(&self, render: impl Fn(&str) -> String) -> Result<(), Error> {
        let one = |Destination { format, file }: &Destination| match file {
            None => print(&render(format)),
            Some(file) => Ok(files::replace(
                file,
                &anstream::adapter::strip_str(&render(format)).to_string(),
            )?),
        };
        self.0.iter().map(one).fold(Ok(()), Result::and)
    }
}
