//! Options that several commands share.

use crate::Error;
use crate::loaded::Loaded;
use crate::output::{self, Destination, Destinations};
use crate::project::{Project, read_cases};
use dambreak_cases::read;
use dambreak_harness::{Check, Plan, Results, Source};
use dambreak_reports::{csv, github, json, junit, lcov, markdown, matrix, text};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const SLOW_SAMPLES: u64 = 500;
const MAX_SAMPLES: u64 = 1_000_000_000;

/// Which problems and checks to run.
#[derive(Default, clap::Args)]
pub(crate) struct Selection {
    /// Apply only this check; repeat it, or separate names with commas
    #[arg(long = "check", value_name = "NAME", value_delimiter = ',', value_parser = Check::named)]
    checks: Vec<&'static Check>,
    /// Draw only on this family (or on `curated`, `saved` or `cases`); repeat it, or use commas
    #[arg(long = "family", value_name = "NAME", value_delimiter = ',', value_parser = Source::named)]
    families: Vec<Source>,
    /// Generated problems for each family [default: 10000]
    #[arg(long, value_name = "N", value_parser = count)]
    pub(crate) samples: Option<u64>,
    /// The seed of the generated problems [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Selection {
    /// The plan, without any cases of the user's.
    pub(crate) fn generated(&self, project: &Project) -> Result<Plan, Error> {
        let mut plan = Plan::default();
        plan.seed = self.seed.or(project.config.seed).unwrap_or(plan.seed);
        plan.samples = self.samples.or(project.config.samples).unwrap_or(plan.samples);
        if plan.samples > MAX_SAMPLES {
            return Err(format!(
                "{} samples for each family is beyond the limit of {MAX_SAMPLES}",
                plan.samples
            )
            .into());
        }
        (plan.checks, plan.sources) = (self.checks.clone(), self.families.clone());
        Ok(plan)
    }

    /// Gives a slow interpreter fewer samples, unless their number is stated.
    pub(crate) fn fit(&self, plan: &mut Plan, project: &Project, loaded: &[Loaded]) {
        let is_slow = |loaded: &Loaded| loaded.foreign.as_ref().is_some_and(|code| code.is_slow());
        if self.samples.or(project.config.samples).is_none() && loaded.iter().any(is_slow) {
            plan.samples = SLOW_SAMPLES;
            output::remark(&format!(
                "note: Octave is slow, so each family has {SLOW_SAMPLES} samples; --samples gives more"
            ));
        }
    }

    /// The plan, with the saved counterexamples and the cases of the configuration and of `files`.
    pub(crate) fn plan(&self, project: &Project, files: &[PathBuf]) -> Result<Plan, Error> {
        let mut plan = self.generated(project)?;
        let narrowed = !plan.sources.is_empty() && !plan.sources.contains(&Source::Cases);
        let configured = if narrowed { Vec::new() } else { project.configured_case_files() };
        plan.cases = read_cases(&[configured.as_slice(), files].concat())?;
        plan.saved = project.saved_cases()?;
        Ok(plan)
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

    /// Checks the formats now, before any work, and returns the way to show results and end the run.
    pub(crate) fn prepare(&self) -> Result<impl Fn(&Results) -> Result<ExitCode, Error>, Error> {
        let destinations = Destinations::new(&self.format)?;
        Ok(move |results: &Results| {
            // A broken claim is the more urgent news, and may be why another went unexercised.
            if results.passed() {
                results.require_exercised()?;
            }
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
            output::gate(results)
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
