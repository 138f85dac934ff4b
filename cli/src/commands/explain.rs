use super::check::run_plan;
use super::problem::Problems;
use crate::Error;
use crate::arguments::Selection;
use crate::context::{Context, Loaded};
use crate::output::{Destination, Destinations};
use dambreak_core::Problem;
use dambreak_harness::Check;
use dambreak_harness::gate::Lines;
use dambreak_harness::results::Verdict;
use dambreak_harness::studies::explain::explain;
use dambreak_reports::{json, text};
use std::process::ExitCode;

/// Follow one problem through a solver's source, and name the lines behind its failures
#[derive(clap::Args)]
#[command(
    after_help = "With no problem, it takes the witness of --check, or else of a broken claim.

Examples:
  dambreak explain flux.f90 --left 1,0 --right 0,0
  dambreak explain rp1_mine.f90 --check scaling"
)]
#[command(mut_arg("time", |arg| arg.hide(true)), mut_arg("domain", |arg| arg.hide(true)))]
pub(super) struct Options {
    /// A solver given as source that can be traced
    #[arg(value_name = "SOLVER")]
    solver: String,
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    selection: Selection,
    /// text or json; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json"]))]
    format: Vec<Destination>,
}

impl Options {
    /// The problem to explain, the direction in which it fails, and the checks to locate.
    fn choose<'a>(
        &self,
        context: &Context,
        loaded: &'a [Loaded],
    ) -> Result<(&'a Loaded, Problem, Vec<&'static Check>), Error> {
        let plan = self.selection.plan(context, &[], loaded)?;
        if !self.problems.is_empty() {
            return match &self.problems.cases(context, loaded)?[..] {
                [case] => Ok((&loaded[0], case.problem, plan.checks)),
                _ => Err("`explain` takes one problem: choose it with --case".into()),
            };
        }
        let results = run_plan(context, loaded, &plan, Lines::Skip)?;
        let failing = || results.results.iter().filter(|verdict| verdict.witness.is_some());
        let chosen = failing()
            .find(|verdict| verdict.is_broken())
            .or(failing().find(|_| !plan.checks.is_empty()));
        let Some(Verdict { solver, check, witness: Some(witness), .. }) = chosen else {
            let limits: Vec<&str> = results
                .of(loaded[0].name())
                .filter(|verdict| verdict.witness.is_some())
                .map(|verdict| verdict.check.as_str())
                .collect();
            let advice = if limits.is_empty() {
                String::new()
            } else {
                format!(", or name a known limit with --check: {}", limits.join(", "))
            };
            let what = if plan.checks.is_empty() {
                "no claim is broken"
            } else {
                "no problem fails that check"
            };
            return Err(format!("{what}; give a problem with --left and --right{advice}").into());
        };
        let direction = loaded.iter().find(|loaded| loaded.name() == solver).unwrap_or(&loaded[0]);
        Ok((direction, witness.problem, vec![plan.catalogue.check(check)?]))
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let destinations = Destinations::new(&self.format)?;
        let loaded = context.resolve(&self.solver)?;
        crate::output::remark_inferred(&loaded[..1]);
        let (loaded, problem, checks) = self.choose(context, &loaded)?;
        let explanation = explain(&*loaded.solver, &problem, &checks, &context.project.known())?;
        destinations.write(|format| match format {
            "json" => json::document(serde_json::json!(explanation)),
            _ => text::explanation(&explanation),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
