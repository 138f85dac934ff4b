use crate::arguments::{Selection, count};
use crate::claims::{self, quoted};
use crate::context::{Context, Loaded};
use crate::folder::Survey;
use crate::{Error, files, output};
use dambreak_cases::read::number;
use dambreak_core::{Claims, Precision};
use dambreak_harness::CheckId;
use dambreak_harness::gate::config::{Entry, FORMAT_VERSION};
use dambreak_harness::gate::solvers;
use dambreak_harness::gate::{Lines, Request};
use dambreak_harness::results::{Setting, Status, Verdict};
use dambreak_harness::{Campaign, Check, Plan, Results, check, fuzz};
use dambreak_reports::printable;
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;
use toml::{Spanned, Value};

/// The random draws in each family from which the search starts: one round of it.
const SEARCHED: u64 = 1024;

/// Write a dambreak.toml that claims everything that holds for a solver today
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dambreak init rp1_mine.f90\n  dambreak init flux.c --dry-tolerance 1e-3 --print >> dambreak.toml"
)]
pub(super) struct Options {
    /// The solver, or a folder to find them all in
    #[arg(value_name = "SOLVER")]
    solver: String,
    /// Its name in the file [default: from its path]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// It computes in single precision [default: inferred]
    #[arg(long)]
    single: bool,
    /// It works with this gravity only [default: inferred]
    #[arg(long, value_name = "G", value_parser = number)]
    gravity: Option<f64>,
    /// It takes depths up to this as dry [default: inferred]
    #[arg(long, value_name = "H", value_parser = number)]
    dry_tolerance: Option<f64>,
    /// Generated problems for each family, in each of three runs [default: 10000]
    #[arg(long, value_name = "N", value_parser = count)]
    samples: Option<u64>,
    /// Print the solver's tables and write nothing; for a configured solver, its claims alone
    #[arg(long)]
    print: bool,
    /// Print the claims as the `claims` method of a Rust solver, and write nothing
    #[arg(long)]
    rust: bool,
}

/// What was found of one solver.
struct Measured {
    name: String,
    loaded: Vec<Loaded>,
    runs: Vec<Results>,
    /// Its claims, for the configuration and for its code.
    tables: String,
    method: String,
}

/// The gate itself; then the same on two more seeds and a short search, which a claim must survive too.
fn runs(context: &Context, loaded: &[Loaded], plan: &Plan) -> Result<Vec<Results>, Error> {
    let mut runs = vec![super::check::run_plan(context, loaded, plan, Lines::Skip)?];
    let (bar, mut other) =
        (output::progress("confirming", 2 * plan.size() * loaded.len() as u64), plan.clone());
    for step in 1..=2 {
        other.seed = plan.seed.wrapping_add(step);
        runs.push(check(&solvers(loaded), &other, &|done| bar.inc(done))?);
    }
    (other.seed, other.samples) = (plan.seed, plan.samples.min(SEARCHED));
    runs.push(fuzz(&solvers(loaded), &other, Campaign::Samples, &AtomicBool::new(false), &|_| {})?);
    Ok(runs)
}

impl Options {
    fn name(&self, solver: &str, entry: &Entry) -> String {
        let code = solver.rsplit('/').next().unwrap_or_default();
        let stem = entry
            .builtin
            .as_deref()
            .unwrap_or_else(|| code.split(['.', ':']).next().unwrap_or(code));
        let stem: String =
            stem.trim_start_matches('-').chars().filter(|c| !c.is_control()).collect();
        self.name.clone().unwrap_or(if stem.is_empty() { "mine".to_owned() } else { stem })
    }

    /// The solver's own table.
    fn solver_table(
        key: &str,
        entry: &Entry,
        loaded: &Loaded,
        context: &Context,
    ) -> Result<String, Error> {
        let mut text = format!("\n[solver.{key}]\n");
        let Some(path) = &entry.path else {
            text +=
                &format!("builtin = {}\n", quoted(entry.builtin.as_deref().unwrap_or_default()));
            return Ok(text + &format!("parameters = {}\n", Value::try_from(&entry.parameters)?));
        };
        text += &format!("path = {}\n", quoted(&context.stored_path(path)));
        let support = loaded.solver.support();
        let code = loaded.code();
        text.extend(code.build_notes.iter().map(|note| format!("# {}\n", printable(note))));
        let folder = Path::new(".").join(&context.project.directory).canonicalize()?;
        let stored = |word: &str| {
            let whole = folder.to_string_lossy();
            let own = word.split_once(&*whole).filter(|(flag, rest)| {
                ["", "-I"].contains(flag) && (rest.is_empty() || rest.starts_with('/'))
            });
            own.map_or(word.to_owned(), |(flag, rest)| {
                format!("{flag}{}", rest.strip_prefix('/').unwrap_or("."))
            })
        };
        let sources = Vec::from_iter(
            code.found_sources.iter().map(|path| path.to_string_lossy().into_owned()),
        );
        for (key, words) in [("sources", &sources), ("flags", &code.found_flags)] {
            let words = Vec::from_iter(words.iter().map(|word| quoted(&stored(word))));
            text.extend((!words.is_empty()).then(|| format!("{key} = [{}]\n", words.join(", "))));
        }
        if let Some(call) = &code.call {
            text.extend(code.setup.iter().map(|setup| format!("setup = {}\n", quoted(setup))));
            text += &format!(
                "call = {}\ntracer = {}\n",
                quoted(call),
                Value::try_from(support.tracer)?
            );
            text += if code.has_short_reals { "real_kind = 4\n" } else { "" };
        }
        text.extend(Setting::ALL.map(|setting| setting.line(&support) + "\n"));
        let pinned: Vec<String> =
            loaded.inferred.iter().map(|setting| quoted(setting.name())).collect();
        text += &format!(
            "# These were found by probing, and `check` fails if it finds otherwise. To choose\n# a value yourself, take its name out.\npinned = [{}]\n",
            pinned.join(", ")
        );
        Ok(text)
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let path = &context.project.config_path;
        if path.symlink_metadata().is_ok() && !self.print && !self.rust {
            return Err(format!(
                "{} already exists; `--print` shows the tables to put in it",
                path.display()
            )
            .into());
        }
        if !context.is_folder(&self.solver) {
            let found = self.measure(context, &self.solver, None)?;
            self.write(context, &[&found])?;
            self.warn(&found);
            return Ok(ExitCode::SUCCESS);
        }
        if self.name.is_some() || self.rust {
            return Err("--name and --rust are for one solver, and not a folder".into());
        }
        let (mut survey, mut all) = (Survey::default(), Vec::<Measured>::new());
        for solver in context.routines_in(&self.solver)? {
            let routine = solver.rsplit([':', '/']).next().unwrap_or_default().replace('.', "-");
            let mut names = (1..).map(|k| {
                context.free_name(&if k == 1 { routine.clone() } else { format!("{routine}-{k}") })
            });
            let is_free = |name: &String| {
                all.iter().all(|one| one.name != *name)
                    && context.listed.iter().all(|one| one.name() != name)
            };
            let name = names.find(is_free);
            all.extend(survey.note(&solver, self.measure(context, &solver, name)));
        }
        if all.is_empty() {
            return Err(survey.none());
        }
        self.write(context, &Vec::from_iter(&all))?;
        for found in &all {
            self.warn(found);
        }
        output::remark(&survey.table(|_| ["configured".to_owned(), String::new()]));
        Ok(ExitCode::SUCCESS)
    }

    /// Finds out what holds for `solver`, which is to have the name `chosen`, if any.
    fn measure(
        &self,
        context: &Context,
        solver: &str,
        chosen: Option<String>,
    ) -> Result<Measured, Error> {
        let configured = context.entry(solver).map(|(name, _)| name.to_owned());
        let mut entry =
            if configured.is_some() { Entry::default() } else { context.unconfigured(solver)? };
        entry.precision = self.single.then_some(Precision::Single);
        entry.gravity = self.gravity.map(|gravity| Spanned::new(0..0, gravity.into()));
        entry.dry_tolerance = self.dry_tolerance.map(|depth| Spanned::new(0..0, depth));
        let name = configured
            .clone()
            .or(chosen)
            .unwrap_or_else(|| context.free_name(&self.name(solver, &entry)));
        dambreak_harness::gate::config::validate_name(&name)?;
        if !entry.is_foreign() && (self.single || self.gravity.or(self.dry_tolerance).is_some()) {
            return Err("--single, --gravity and --dry-tolerance describe a solver given by its path, and not yet configured".into());
        }
        entry.validate(0, &context.project.program.catalogue).map_err(|(_, message)| message)?;
        let loaded = if configured.is_some() {
            context.resolve(&name)?
        } else {
            context.start(&name, &entry, Path::new(""), None)?
        };

        let mut selection = Selection::default();
        selection.samples = self.samples;
        // A program's own choice of checks and families must not narrow the claims.
        let request =
            Request { checks: Vec::new(), families: Vec::new(), ..selection.request(context, &[]) };
        let plan = context.project.plan(&request, &loaded)?;
        let runs = runs(context, &loaded, &plan)?;
        let results = &runs[0];

        let is_finite_somewhere = |verdict: &Verdict| {
            verdict.check_id() != CheckId::Finite || !verdict.holding().is_empty()
        };
        if let Some(verdict) = results.results.iter().find(|verdict| !is_finite_somewhere(verdict))
        {
            let cause = verdict.witness.as_ref().map_or("", |witness| &witness.explanation);
            return Err(format!(
                "{name}: {cause}\nit fails `finite` in every family, so there is no gate to write"
            )
            .into());
        }
        if let Some(why) = runs.iter().find_map(Results::incomplete) {
            return Err(why.into());
        }

        let in_code = loaded[0].is_own && !loaded[0].solver.is_foreign();
        let claims = claims::held(&plan.catalogue, &runs);
        let key = crate::tables::key(&name);
        let own = if configured.is_some() {
            String::new()
        } else {
            Self::solver_table(&key, &entry, &loaded[0], context)?
        };
        let (tables, method) =
            (own + &claims::table(&key, &claims, in_code), claims::method(&claims));
        Ok(Measured { name, loaded, runs, tables, method })
    }

    fn write(&self, context: &Context, all: &[&Measured]) -> Result<(), Error> {
        let (path, tables) =
            (&context.project.config_path, String::from_iter(all.iter().map(|one| &*one.tables)));
        if self.rust {
            output::print(&all[0].method)?;
        } else if self.print {
            output::print(&(context.version_line().unwrap_or_default() + &tables))?;
        } else {
            let samples =
                self.samples.map(|samples| format!("samples = {samples}\n")).unwrap_or_default();
            files::create(
                path,
                &format!(
                    "# What `dambreak check` holds these solvers to.\nformat_version = {FORMAT_VERSION}\n{samples}{tables}"
                ),
            )?;
            let verdicts = all.iter().flat_map(|one| one.runs[0].of(one.loaded[0].name()));
            let limits = verdicts.filter(|verdict| verdict.status == Status::Fails).count();
            let name = Vec::from_iter(all.iter().map(|one| &*one.name)).join(", ");
            output::print(&format!(
                "wrote {} (known limits: {limits}); `dambreak check` now gates {}\n",
                printable(&path.to_string_lossy()),
                printable(&name)
            ))?;
        }
        Ok(())
    }

    fn warn(&self, Measured { name, loaded, runs, .. }: &Measured) {
        let (results, in_code) = (&runs[0], loaded[0].is_own && !loaded[0].solver.is_foreign());
        let it = if Path::new(&self.solver).is_dir() { name } else { "it" };
        output::remark_inferred(&loaded[..1]);
        let is_fault = |check: &&str| {
            Claims::sound_checks().any(|sound| sound == *check)
                && runs
                    .iter()
                    .flat_map(|run| &run.results)
                    .any(|verdict| verdict.check == *check && verdict.is_broken())
        };
        let faults: Vec<&str> = Check::all().iter().map(Check::name).filter(is_fault).collect();
        let broken = results.results.iter().filter(|verdict| verdict.is_broken());
        let broken: Vec<&str> = broken.map(|verdict| verdict.check.as_str()).collect();
        if in_code && !self.rust && !broken.is_empty() {
            output::remark(&format!(
                "warning: it breaks its claims to {}; those in its code stay in force, so the gate fails",
                broken.join(", ")
            ));
        } else if !faults.is_empty() {
            output::remark(&format!(
                "warning: {it} fails {}, which a sound solver does not, and this gate leaves those failures out; `dambreak check --limits` shows where",
                faults.join(", ")
            ));
        }
        for why in results
            .of(loaded[0].name())
            .filter(|verdict| !verdict.is_broken())
            .filter_map(Verdict::suspicion)
        {
            output::remark(&format!("warning: a limit looks like a fault: {why}"));
        }
        if let Some(hint) = &results.solvers[0].hint {
            output::remark(&format!("note: {hint}"));
        }
    }
}
