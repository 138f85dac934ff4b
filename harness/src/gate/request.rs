//! What a user asks of a run, and the plan that comes of it in a project.

use super::project::Project;
use super::subject::Subject;
use crate::error::Error;
use crate::results::source::Source;
use crate::run::plan::Plan;
use dambreak_cases::Case;
use std::path::PathBuf;

const SLOW_SAMPLES: u64 = 500;
const MAX_SAMPLES: u64 = 1_000_000_000;

/// What was asked for on the command line or in code. It comes before what the configuration says.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub seed: Option<u64>,
    pub samples: Option<u64>,
    /// The names of the checks to apply; empty for all.
    pub checks: Vec<String>,
    /// The names of the families and lists of cases to draw on; empty for all.
    pub families: Vec<String>,
    pub cases: Vec<Case>,
    pub case_files: Vec<PathBuf>,
}

impl Request {
    /// This request, with what it leaves open taken from `defaults`, and the cases of both.
    #[must_use]
    pub fn or(self, defaults: &Self) -> Self {
        let names =
            |own: Vec<String>, usual: &[String]| if own.is_empty() { usual.to_vec() } else { own };
        Self {
            seed: self.seed.or(defaults.seed),
            samples: self.samples.or(defaults.samples),
            checks: names(self.checks, &defaults.checks),
            families: names(self.families, &defaults.families),
            cases: [defaults.cases.clone(), self.cases].concat(),
            case_files: [defaults.case_files.clone(), self.case_files].concat(),
        }
    }
}

impl Project {
    /// The plan for `request`, without any cases of the user's.
    pub fn generated(&self, request: &Request) -> Result<Plan, Error> {
        let (usual, catalogue) = (Plan::default(), &self.program.catalogue);
        let samples = request.samples.or(self.config.samples).unwrap_or(usual.samples);
        if samples > MAX_SAMPLES {
            return Err(Error(format!(
                "{samples} samples for each family is beyond the limit of {MAX_SAMPLES}"
            )));
        }
        Ok(Plan {
            seed: request.seed.or(self.config.seed).unwrap_or(usual.seed),
            samples,
            checks: request
                .checks
                .iter()
                .map(|name| catalogue.check(name))
                .collect::<Result<_, _>>()?,
            sources: request
                .families
                .iter()
                .map(|name| catalogue.source(name))
                .collect::<Result<_, _>>()?,
            catalogue: catalogue.clone(),
            ..usual
        })
    }

    /// The plan for `request` on `subjects`, with the project's cases and saved counterexamples.
    pub fn plan(&self, request: &Request, subjects: &[Subject]) -> Result<Plan, Error> {
        let mut plan = self.generated(request)?;
        let is_narrowed = !plan.sources.is_empty() && !plan.sources.contains(&Source::Cases);
        let configured = self.config.cases.iter().filter(|_| !is_narrowed);
        let configured = configured.map(|path| self.directory.join(path));
        plan.cases =
            self.read_cases(&configured.chain(request.case_files.clone()).collect::<Vec<_>>())?;
        for case in &request.cases {
            case.problem.validate().map_err(|why| format!("in the case `{}`, {why}", case.name))?;
            plan.cases.push(case.clone());
        }
        plan.saved = self.saved_cases()?;
        let is_stated = request.samples.or(self.config.samples).is_some();
        if !is_stated && subjects.iter().any(|subject| subject.code().is_slow) {
            plan.samples = SLOW_SAMPLES;
            self.remark(&format!(
                "note: its interpreter is slow, so each family has {SLOW_SAMPLES} samples; --samples gives more"
            ));
        }
        Ok(plan)
    }
}
