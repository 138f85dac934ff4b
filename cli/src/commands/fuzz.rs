use crate::arguments::{Presentation, Selection, positive};
use crate::context::Context;
use crate::{Error, files, output};
use dambreak_cases::{Case, read};
use dambreak_harness::{Campaign, Results, Shard, Source};
use dambreak_reports::file_stem;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const LONGEST_SECONDS: f64 = 365.0 * 86_400.0;

/// Search for failures that random problems miss, and shrink them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dambreak fuzz rp1_mine.f90 --time 5m\n  dambreak fuzz roe --check positivity"
)]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    /// How long to search, such as 30s, 10m or 2h [default: 10s, unless --samples is given]
    #[arg(long, value_name = "TIME", conflicts_with = "samples", value_parser = duration)]
    time: Option<Duration>,
    #[command(flatten)]
    selection: Selection,
    /// Do only the Ith of N parts, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Do not save counterexamples
    #[arg(long)]
    no_save: bool,
    #[command(flatten)]
    presentation: Presentation,
}

fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0)];
    let (number, unit) = units
        .iter()
        .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, *unit)))
        .unwrap_or((text, 1.0));
    let seconds = positive(number)
        .ok()
        .map(|number| number * unit)
        .filter(|&seconds| seconds <= LONGEST_SECONDS);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a time such as 30s, 10m or 2h, up to a year".to_owned())
}

/// Saves the witness of each broken claim, and of each check asked for by name.
fn save(context: &Context, results: &Results) -> Result<(), Error> {
    for verdict in results
        .results
        .iter()
        .filter(|verdict| verdict.is_broken() || !results.setup.checks.is_empty())
    {
        let Some(witness) = &verdict.witness else { continue };
        // Named by its content, so that finding it again adds nothing and no earlier one is lost.
        let content = file_stem(&format!("{:?}", witness.problem.to_array()));
        let name = format!(
            "{}-{}-{}",
            file_stem(&verdict.solver),
            verdict.check,
            &content[content.len() - 8..]
        );
        let path = context.project.counterexamples().join(format!("{name}.toml"));
        let mut case = Case::new(name, witness.problem);
        case.description =
            format!("{} failed {}: {}", verdict.solver, verdict.check, witness.explanation);
        case.family = Some(context.project.program.catalogue.family(&witness.family)?);
        if !path.exists() {
            // Another shard may save the same one at the same moment.
            files::create(&path, &read::to_toml(&[case]))
                .or_else(|error| if path.exists() { Ok(()) } else { Err(error) })?;
        }
        output::remark(&format!("saved {}", path.display()));
    }
    Ok(())
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        static STOP: AtomicBool = AtomicBool::new(false);
        let present = self.presentation.prepare()?;
        let request = self.selection.request(context, &[]);
        let mut plan = context.project.generated(&request)?;
        (plan.shard, plan.coverage) = (self.shard, true);
        if let Some(list) = plan.sources.iter().find(|source| !matches!(source, Source::Family(_)))
        {
            return Err(format!("`{}` is a fixed list of cases, which `check` runs; `fuzz` takes generated families", list.name()).into());
        }
        let loaded = context.load_for_gate(&self.solvers)?;
        ctrlc::set_handler(|| {
            if STOP.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        })?;

        let time = self.selection.samples.is_none().then(|| self.time.unwrap_or(DEFAULT_TIME));
        let bar = output::progress(
            "fuzzing",
            time.map_or(plan.size() * loaded.len() as u64, |time| time.as_millis() as u64),
        );
        let advance = |draws| {
            if time.is_some() {
                bar.set_position(bar.elapsed().as_millis() as u64)
            } else {
                bar.inc(draws)
            }
        };
        let results = context.project.fuzz(
            &loaded,
            &plan,
            time.map_or(Campaign::Samples, Campaign::Time),
            &STOP,
            &advance,
        )?;
        bar.finish_and_clear();
        if results.interrupted {
            output::remark("interrupted: this is what was found so far");
        }
        let saved = if self.no_save { Ok(()) } else { save(context, &results) };
        let shown = present(&results);
        saved.and(shown)
    }
}
