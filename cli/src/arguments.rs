//! Options that several commands share.

use crate::Error;
use crate::context::{Context, Loaded};
use crate::output::{self, Destination, Destinations};
use dambreak_cases::read;
use dambreak_harness::gate::Request;
use dambreak_harness::{Plan, Results};
use dambreak_reports::{csv, github, json, junit, lcov, markdown, matrix, text};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Which problems and checks to run.
#[derive(Clone, Default, clap::Args)]
pub(crate) struct Selection {
    /// Apply only this check; repeat it, or separate names with commas
    #[arg(long = "check", value_name = "NAME", value_delimiter = ',')]
    checks: Vec<String>,
    /// Draw only on this family (or on `curated`, `saved` or `cases`); repeat it, or use commas
    #[arg(long = "family", value_name = "NAME", value_delimiter = ',')]
    families: Vec<String>,
    /// Generated problems for each family [default: 10000]
    #[arg(long, value_name = "N", value_parser = count)]
    pub(crate) samples: Option<u64>,
    /// The seed of the generated problems [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Selection {
    /// What is asked for, with the cases in `files`.
    pub(crate) fn request(&self, context: &Context, files: &[PathBuf]) -> Request {
        let Self { checks, families, samples, seed } = self.clone();
        let case_files = files.to_vec();
        Request { seed, samples, checks, families, case_files, cases: Vec::new() }
            .or(&context.defaults)
    }

    pub(crate) fn plan(
        &self,
        context: &Context,
        files: &[PathBuf],
        loaded: &[Loaded],
    ) -> Result<Plan, Error> {
        Ok(context.project.plan(&self.request(context, files), loaded)?)
    }
}

/// How to show verdicts.
#[derive(clap::Args)]
pub(crate) struct Presentation {
    /// text, json, junit, markdown, csv, github, lcov or svg; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json", "junit", "markdown", "csv", "github", "lcov", "svg"]))]
    format: Vec<Destination>,
    /// Show every check's counts, and the witness of each known limit
    #[arg(long)]
    limits: bool,
}

/// `path` from the root of the checkout that a GitHub Actions job runs in, if there is one.
fn in_workspace(path: &Path) -> String {
    let from_root = || {
        let root = PathBuf::from(std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        Some(path.canonicalize().ok()?.strip_prefix(root).ok()?.to_owned())
    };
    from_root().as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

impl Presentation {
    pub(crate) fn needs_coverage(&self) -> bool {
        self.format.iter().any(|destination| destination.format == "lcov")
    }

    /// Whether stdout has the verdict as text.
    pub(crate) fn prints_text(&self) -> bool {
        self.format
            .iter()
            .all(|destination| destination.format == "text" || destination.file.is_some())
    }

    /// Checks the formats now, before any work, and returns the way to show results and end the run.
    pub(crate) fn prepare(&self) -> Result<impl Fn(&Results) -> Result<ExitCode, Error>, Error> {
        let destinations = Destinations::new(&self.format)?;
        Ok(move |results: &Results| {
            results.require_meaningful()?;
            destinations.write(|format| match format {
                "json" => json::results(results),
                "junit" => junit(results),
                "markdown" => markdown(results),
                "csv" => csv::results(results),
                "github" => github(results, in_workspace),
                "lcov" => lcov(results),
                "svg" => matrix(results),
                _ => text::results(results, self.limits),
            })?;
            Ok(output::verdict(results.conclusion()?))
        })
    }
}

/// A whole number, also written as `10_000` or `1e6`.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    let plain = text.replace('_', "");
    let whole = plain
        .parse::<f64>()
        .ok()
        .filter(|value| value.fract() == 0.0 && (0.0..1e19).contains(value));
    plain
        .parse()
        .ok()
        .or(whole.map(|value| value as u64))
        .ok_or_else(|| "expected a whole number, such as 10000 or 1e6".to_owned())
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    Some(read::number(text)?)
        .filter(|value| (1e-30..=1e30).contains(value))
        .ok_or_else(|| "it must be positive, from 1e-30 to 1e30".to_owned())
}
