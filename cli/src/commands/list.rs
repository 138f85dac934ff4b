use crate::Error;
use crate::context::Context;
use crate::output::{Destination, Destinations};
use dambreak_cases::{Family, curated, wave_pattern};
use dambreak_core::Scope;
use dambreak_harness::studies::converge::Flow;
use dambreak_reports::{json, printable, text};
use serde_json::{Map, Value, json};
use std::process::ExitCode;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Solvers,
    Checks,
    Families,
    Cases,
    Runs,
}

/// List the solvers, checks, families, curated cases, or the runs of `converge`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dambreak list checks")]
pub(super) struct Options {
    /// What to list
    #[arg(value_name = "WHAT")]
    kind: Kind,
    /// text or json; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json"]))]
    format: Vec<Destination>,
}

fn solvers(context: &Context) -> Vec<Value> {
    let scope = |scope: &Scope| match scope {
        Scope::Families(names) => json!(names),
        Scope::Wet => json!("wet"),
        Scope::Usual => json!("usual"),
        _ => json!("all"),
    };
    let listed = context.listed.iter().map(|solver| {
        let claims: Map<_, _> = solver.claims().iter().map(|(check, claimed)| (check.to_owned(), scope(claimed))).collect();
        json!({"name": solver.name(), "summary": solver.summary(), "support": solver.support(), "claims": claims})
    });
    // Configured solvers are listed without being compiled or started.
    let configured = context.project.config.solvers().into_iter().map(|(name, entry)| {
        let code = entry.path.clone().or(entry.command.as_ref().map(|words| words.join(" "))).or(entry.builtin.clone());
        json!({"name": name, "summary": format!("{}, from {}", code.as_deref().unwrap_or(name), context.project.config_path.display())})
    });
    listed.chain(configured).collect()
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let catalogue = &context.project.program.catalogue;
        let (key, items): (_, Vec<Value>) = match self.kind {
            Kind::Solvers => ("solvers", solvers(context)),
            Kind::Checks => (
                "checks",
                catalogue
                    .checks()
                    .map(|check| json!({"name": check.name(), "summary": check.summary()}))
                    .collect(),
            ),
            Kind::Families => {
                let item = |family: &Family| json!({"name": family.name(), "summary": family.summary(), "wet": family.is_wet()});
                ("families", catalogue.families().map(item).collect())
            }
            Kind::Runs => {
                let item = |flow: Flow| json!({"name": flow.name(), "summary": flow.case().description, "dimensions": 1 + u8::from(flow.is_planar()), "steady": flow.is_steady(), "exact": flow.is_exact()});
                ("runs", Flow::benchmarks().into_iter().map(item).collect())
            }
            Kind::Cases => {
                let items = curated().iter().map(|case| {
                    let problem = case.problem;
                    json!({
                        "name": case.name, "summary": case.description, "left": problem.left, "right": problem.right,
                        "gravity": problem.gravity, "domain": case.domain, "time": case.time(), "pattern": wave_pattern(&problem),
                    })
                });
                ("cases", items.collect())
            }
        };
        let row = |item: &Value| {
            ["name", "summary"]
                .map(|field| printable(item[field].as_str().unwrap_or_default()))
                .to_vec()
        };
        Destinations::new(&self.format)?.write(|format| match format {
            "json" => json::document(json!({key: items})),
            _ => text::table(&items.iter().map(row).collect::<Vec<_>>()),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
