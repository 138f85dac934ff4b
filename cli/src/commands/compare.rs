use crate::Error;
use crate::arguments::{Selection, positive};
use crate::context::{Context, Loaded};
use crate::output::{self, Destination, Destinations};
use dambreak_harness::results::Setting;
use dambreak_harness::studies::compare::{Comparison, compare};
use dambreak_reports::{json, printable, text};
use std::path::PathBuf;
use std::process::ExitCode;

/// Run two solvers on the same problems, and say where they differ
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dambreak compare old/rp1.f90 new/rp1.f90\n  dambreak compare hlle flux.py --tolerance 1e-6\n  dambreak compare --since main"
)]
pub(super) struct Options {
    /// The first solver; with --since, the only one [default: each in dambreak.toml]
    #[arg(value_name = "A", required_unless_present = "since")]
    first: Option<String>,
    /// The second solver
    #[arg(value_name = "B", required_unless_present = "since", conflicts_with = "since")]
    second: Option<String>,
    /// Compare a solver with its own version at this git revision
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// The difference allowed in fluxes, speeds and waves, relative to the problem's scale [default: rounding]
    #[arg(long, value_name = "X", value_parser = positive)]
    tolerance: Option<f64>,
    #[command(flatten)]
    selection: Selection,
    /// Also try the cases in this CSV or TOML file; may be repeated
    #[arg(long, value_name = "FILE")]
    cases: Vec<PathBuf>,
    /// text or json; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json"]))]
    format: Vec<Destination>,
}

/// A setting that was only inferred excuses a difference from a built-in solver, but not one between two
/// of the user's: that may be the very change to look for. So the two are given the same value.
fn on_equal_terms(pair: [&Loaded; 2]) -> [Loaded; 2] {
    let mut supports = pair.map(|loaded| loaded.solver.support());
    let both_own = pair.iter().all(|loaded| loaded.is_own);
    for (index, other) in [(1, 0), (0, 1)] {
        let theirs = supports[other];
        for &setting in &pair[index].inferred {
            let is_shared = match setting {
                Setting::Gravity => theirs.gravity.is_some(),
                Setting::Precision | Setting::Pressure | Setting::Damping => false,
                _ => both_own,
            };
            if is_shared {
                setting.copy(&theirs, &mut supports[index]);
            }
        }
        // Damping widens the tolerance, which would hide a change in it.
        if both_own && pair[index].inferred.contains(&Setting::Damping) {
            supports[index].damping = None;
        }
    }
    [0, 1].map(|index| pair[index].with_support(supports[index]))
}

impl Options {
    fn compare(
        &self,
        context: &Context,
        first: &[Loaded],
        second: &[Loaded],
    ) -> Result<Comparison, Error> {
        let both = [first[0].clone(), second[0].clone()];
        output::remark_inferred(&both);
        let plan = self.selection.plan(context, &self.cases, &both)?;
        // An rpn2 routine is compared in both directions, and the first that differs is shown.
        let directions = first.len().max(second.len());
        let bar = output::progress("comparing", 3 * plan.size() * directions as u64);
        let mut comparisons = Vec::new();
        for pair in first.iter().cycle().zip(second.iter().cycle()).take(directions) {
            let pair = on_equal_terms([pair.0, pair.1]);
            comparisons.push(compare(
                [&*pair[0].solver, &*pair[1].solver],
                &plan,
                self.tolerance,
                &|done| bar.inc(done),
            )?);
        }
        bar.finish_and_clear();
        let shown = comparisons.iter().position(|comparison| !comparison.agree());
        Ok(comparisons.swap_remove(shown.unwrap_or(0)))
    }

    fn since(&self, context: &Context, revision: &str) -> Result<Vec<Comparison>, Error> {
        let configured =
            context.project.config.solvers().into_iter().filter(|(_, entry)| entry.is_foreign());
        let own = configured.map(|(name, _)| name).chain(context.added.iter().map(String::as_str));
        let names = self.first.as_deref().map_or(own.collect(), |name| vec![name]);
        if names.is_empty() {
            return Err("--since needs a solver: name one, or run where dambreak.toml does".into());
        }
        let mut comparisons = Vec::new();
        for name in names {
            match context.resolve_at(name, revision)? {
                Some(then) => {
                    comparisons.push(self.compare(context, &then, &context.resolve(name)?)?)
                }
                None => output::remark(&format!(
                    "note: `{name}` is not compared, as its code is not in git at `{revision}`"
                )),
            }
        }
        if comparisons.is_empty() {
            return Err("there is nothing to compare".into());
        }
        Ok(comparisons)
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let destinations = Destinations::new(&self.format)?;
        let resolve = |name: &Option<String>| context.resolve(name.as_deref().unwrap_or_default());
        let comparisons = match &self.since {
            Some(revision) => self.since(context, revision)?,
            None => vec![self.compare(context, &resolve(&self.first)?, &resolve(&self.second)?)?],
        };
        let described = |one: &Comparison| {
            let [old, new] = one.solvers.each_ref().map(|name| printable(name));
            let heading = self.since.as_ref().map(|_| format!("{old} against {new}\n"));
            heading.unwrap_or_default()
                + &text::comparison_in(
                    one,
                    &context.project.arguments(one.solvers.iter().map(String::as_str)),
                    &context.project.program.replay,
                )
        };
        destinations.write(|format| match (format, &self.since) {
            ("json", None) => json::pretty(&comparisons[0]),
            ("json", since) => {
                json::document(serde_json::json!({"since": since, "comparisons": comparisons}))
            }
            _ => comparisons.iter().map(described).collect::<Vec<_>>().join("\n"),
        })?;
        Ok(output::verdict(comparisons.iter().all(Comparison::agree)))
    }
}
