use crate::arguments::Selection;
use crate::config::{Entry, FORMAT_VERSION};
use crate::project::Project;
use crate::{Error, files, output};
use dambreak_cases::read::number;
use dambreak_core::{Claims, Precision};
use dambreak_harness::results::{Status, Verdict};
use dambreak_harness::{Check, Results};
use dambreak_reports::printable;
use std::path::Path;
use std::process::ExitCode;
use toml::{Spanned, Value};

/// Write a dambreak.toml that claims everything that holds for a solver today
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dambreak init rp1_mine.f90\n  dambreak init flux.c --dry-tolerance 1e-3 --print >> dambreak.toml"
)]
pub(super) struct Options {
    /// The solver
    #[arg(value_name = "SOLVER")]
    solver: String,
    /// Its name in the file [default: from its path]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// It computes in single precision
    #[arg(long)]
    single: bool,
    /// It works with this gravity only
    #[arg(long, value_name = "G", value_parser = number)]
    gravity: Option<f64>,
    /// It takes depths up to this as dry
    #[arg(long, value_name = "H", value_parser = number)]
    dry_tolerance: Option<f64>,
    /// Print the solver's tables and write nothing; for a configured solver, its claims alone
    #[arg(long)]
    print: bool,
}

fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// The line that claims `check` wherever it held for every one of `verdicts`, under a comment.
fn claim(check: &Check, verdicts: &[&Verdict]) -> String {
    let held = |verdict: &Verdict| {
        verdict.holding().into_iter().map(|(family, _)| family).collect::<Vec<_>>()
    };
    let mut families = held(verdicts[0]);
    families.retain(|family| verdicts.iter().all(|verdict| held(verdict).contains(family)));
    let witness = verdicts.iter().find_map(|verdict| verdict.witness.as_ref());
    let (value, remark) = match (witness, verdicts[0].status) {
        (_, Status::NotApplicable) => (
            quoted("none"),
            "Not applicable: the solver does not report what this needs.".to_owned(),
        ),
        (None, _) => (quoted("all"), String::new()),
        (Some(witness), _) => {
            let rows: String = families
                .chunks(4)
                .map(|row| {
                    format!(
                        "  {},\n",
                        row.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
                    )
                })
                .collect();
            let value = if families.is_empty() { quoted("none") } else { format!("[\n{rows}]") };
            let place = witness.case.as_ref().map_or_else(
                || format!("in {}", witness.source),
                |name| format!("on the case {name}"),
            );
            (
                value,
                format!(
                    "Known limit, {place}: {}",
                    witness.explanation.lines().next().unwrap_or_default()
                ),
            )
        }
    };
    let remark = if remark.is_empty() { remark } else { format!("# {}\n", printable(&remark)) };
    format!("\n# Holds when {}.\n{remark}{} = {value}\n", check.summary(), check.name())
}

fn claims_table(key: &str, results: &Results) -> String {
    let mut text = format!(
        "\n# Each claim is \"all\", \"wet\", \"none\" or a list of families; `name:wet` leaves out a family's\n\
         # problems with a dry side. A broken claim fails `dambreak check`; any other failure is a known limit.\n\
         [solver.{key}.claims]\n"
    );
    for check in Check::all() {
        text += &claim(
            check,
            &results
                .results
                .iter()
                .filter(|verdict| verdict.check == check.name())
                .collect::<Vec<_>>(),
        );
    }
    text
}

impl Options {
    fn name(&self, entry: &Entry) -> String {
        let code = self.solver.rsplit('/').next().unwrap_or_default();
        let stem = entry
            .builtin
            .as_deref()
            .unwrap_or_else(|| code.split(['.', ':']).next().unwrap_or(code));
        let stem: String =
            stem.trim_start_matches('-').chars().filter(|c| !c.is_control()).collect();
        self.name.clone().unwrap_or(if stem.is_empty() { "mine".to_owned() } else { stem })
    }

    /// The solver's own table. A setting that was not given is shown as a comment.
    fn solver_table(&self, key: &str, entry: &Entry, folder: &Path) -> Result<String, Error> {
        let mut text = format!("\n[solver.{key}]\n");
        let Some(path) = &entry.path else {
            text +=
                &format!("builtin = {}\n", quoted(entry.builtin.as_deref().unwrap_or_default()));
            return Ok(text + &format!("parameters = {}\n", Value::try_from(&entry.parameters)?));
        };
        // Paths in the file start at its folder.
        let is_file = Path::new(path.split(':').next().unwrap_or(path)).exists();
        let (absolute, folder) =
            (std::path::absolute(path)?, std::path::absolute(folder.join("."))?);
        let path = if is_file {
            absolute.strip_prefix(folder).unwrap_or(&absolute).to_string_lossy()
        } else {
            path.into()
        };
        text += &format!("path = {}\n", quoted(&path));
        let settings = [
            (
                "precision",
                self.single.then(|| quoted("single")),
                "\"single\"",
                "if it computes in 32-bit floats",
            ),
            ("gravity", self.gravity.map(|g| format!("{g:?}")), "9.81", "if that is built into it"),
            (
                "dry_tolerance",
                self.dry_tolerance.map(|h| format!("{h:?}")),
                "1e-3",
                "if it takes such depths as dry",
            ),
        ];
        text.extend(settings.map(|(name, value, example, when)| match value {
            Some(value) => format!("{name} = {value}\n"),
            None => format!("# {name} = {example}  # {when}\n"),
        }));
        Ok(text)
    }

    pub(super) fn run(self, project: &Project) -> Result<ExitCode, Error> {
        let path = project.config_path();
        if path.symlink_metadata().is_ok() && !self.print {
            return Err(format!(
                "{} already exists; `--print` shows the tables to put in it",
                path.display()
            )
            .into());
        }
        let configured = project.entry(&self.solver).map(|(name, _)| name.to_owned());
        let mut entry = if configured.is_some() {
            Entry::default()
        } else {
            project.unconfigured(&self.solver)?
        };
        entry.precision = self.single.then_some(Precision::Single);
        [entry.gravity, entry.dry_tolerance] =
            [self.gravity, self.dry_tolerance].map(|value| Some(Spanned::new(0..0, value?)));
        let name = configured.clone().unwrap_or_else(|| self.name(&entry));
        crate::config::validate_name(&name)?;
        if !entry.is_foreign() && (self.single || self.gravity.or(self.dry_tolerance).is_some()) {
            return Err("--single, --gravity and --dry-tolerance describe a solver given by its path, and not yet configured".into());
        }
        entry.validate(0).map_err(|(_, message)| message)?;
        let loaded = if configured.is_some() {
            project.resolve(&name)?
        } else {
            project.start(&name, &entry, Path::new(""))?
        };

        let plan = Selection::default().plan(project, &[])?;
        let results = super::check::run_plan(project, &loaded, &plan)?;

        let is_finite_somewhere =
            |verdict: &Verdict| verdict.check != "finite" || !verdict.holding().is_empty();
        if let Some(verdict) = results.results.iter().find(|verdict| !is_finite_somewhere(verdict))
        {
            let cause = verdict.witness.as_ref().map_or("", |witness| &witness.explanation);
            return Err(format!(
                "{name}: {cause}\nit fails `finite` in every family, so there is no gate to write"
            )
            .into());
        }
        if let Some(why) = results.incomplete() {
            return Err(why.into());
        }

        let bare = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        let key = if bare { name.clone() } else { quoted(&name) };
        let own = if configured.is_some() {
            String::new()
        } else {
            self.solver_table(&key, &entry, path.parent().unwrap_or(Path::new("")))?
        };
        let tables = own + &claims_table(&key, &results);
        if self.print {
            output::print(&tables)?;
        } else {
            files::create(
                path,
                &format!(
                    "# What `dambreak check` holds these solvers to.\nformat_version = {FORMAT_VERSION}\n{tables}"
                ),
            )?;
            let limits = results
                .of(loaded[0].name())
                .filter(|verdict| verdict.status == Status::Fails)
                .count();
            output::print(&format!(
                "wrote {} (known limits: {limits}); `dambreak check` now gates {}\n",
                printable(&path.to_string_lossy()),
                printable(&name)
            ))?;
        }

        let basic = |verdict: &&Verdict| {
            verdict.is_broken() && Claims::basic().scope(&verdict.check).is_some()
        };
        let faults: Vec<&str> = results
            .of(loaded[0].name())
            .filter(basic)
            .map(|verdict| verdict.check.as_str())
            .collect();
        if !faults.is_empty() {
            output::remark(&format!(
                "warning: it fails {} on wet problems, which a correct solver does not; `dambreak check` shows where",
                faults.join(", ")
            ));
        }
        for why in results.of(loaded[0].name()).filter_map(Verdict::suspicion) {
            output::remark(&format!("warning: a limit looks like a fault: {why}"));
        }
        if let Some(hint) = &results.solvers[0].hint {
            output::remark(&format!("note: {hint}"));
        }
        Ok(ExitCode::SUCCESS)
    }
}
