use super::problem::Problems;
use crate::context::{Context, Loaded};
use crate::{Error, files, output};
use dambreak_cases::{Case, read};
use dambreak_exact::{Force, Solution};
use dambreak_harness::gate::solvers;
use dambreak_harness::results::{FORMAT_VERSION, Setting};
use dambreak_harness::studies::case_study::CaseStudy;
use dambreak_harness::studies::converge::Flow;
use dambreak_harness::{Check, Inspection, inspect_among};
use dambreak_reports::json::SolutionEntry;
use dambreak_reports::{case_figure, csv, text};
use rayon::prelude::*;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Cases solved between writes, so that a long file's output never waits in memory.
const CHUNK: usize = 1024;
const MAX_POINTS_BYTES: u64 = 256 << 20;

/// Show solvers' waves, states, speeds and fluxes side by side
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dambreak solve roe exact --left 1,-1.5 --right 1,1.5 --gravity 1
  dambreak solve --case dam-break --force shock
  dambreak solve --case stoker --profile stoker.csv --plot stoker.svg")]
pub(super) struct Options {
    /// The solvers
    #[arg(value_name = "SOLVER", default_value = "exact")]
    solvers: Vec<String>,
    #[command(flatten)]
    problems: Problems,
    /// Also take both waves as this kind, and say which is then unphysical
    #[arg(long, value_name = "KIND", value_parser = ["shock", "rarefaction"])]
    force: Option<String>,
    /// Write the exact solution at the final time to this CSV file; `-` for stdout alone
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// The cell centres in the profile [default: 1000, or on a plane 100 along a side]
    #[arg(long, value_name = "N", requires = "profile", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    cells: Option<u32>,
    /// Give the profile at these points instead: a line of `x t` for each
    #[arg(long, value_name = "FILE", requires = "profile", conflicts_with_all = ["cells", "time", "domain"])]
    points: Option<PathBuf>,
    /// Draw the profiles, the waves and the phase plane in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The form of the output
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = ["text", "json"])]
    format: String,
}

/// Rescales `cases` to a gravity that was found built into a solver, which its user may not know of.
fn adopt_inferred_gravity(cases: &mut [Case], loaded: &[Loaded]) {
    let inferred = loaded.iter().filter(|loaded| loaded.inferred.contains(&Setting::Gravity));
    let Some(gravity) = inferred.filter_map(|loaded| loaded.solver.support().gravity).next() else {
        return;
    };
    if cases.iter().any(|case| case.problem.gravity != gravity) {
        output::remark(&format!(
            "note: velocities and times are rescaled to the built-in gravity of {gravity}"
        ));
    }
    for case in cases.iter_mut().filter(|case| case.problem.gravity != gravity) {
        *case = case.clone().until(case.time() * (case.problem.gravity / gravity).sqrt());
        case.problem = case.problem.rescaled(1.0, gravity);
    }
}

/// Refuses a case that a solver would have to change before it could take it.
fn require_suitable(case: &Case, loaded: &[Loaded]) -> Result<(), String> {
    let which = if case.name.is_empty() {
        "this problem".to_owned()
    } else {
        format!("the case `{}`", case.name)
    };
    for loaded in loaded {
        let support = loaded.solver.support();
        if case.problem.has_step() && !support.bed {
            return Err(format!(
                "{} takes a flat bed only, and {which} has a step; try f-wave or hydrostatic-hllc",
                loaded.name()
            ));
        }
        if let Some(gravity) = support.gravity.filter(|&gravity| gravity != case.problem.gravity) {
            return Err(format!(
                "{} has the fixed gravity {gravity}, and {which} has {}",
                loaded.name(),
                case.problem.gravity
            ));
        }
    }
    Ok(())
}

fn read_points(path: &Path) -> Result<Vec<[f64; 2]>, Error> {
    let text = read::read_text(path, MAX_POINTS_BYTES)?;
    let point = |(number, line): (usize, &str)| {
        let cells = line.split([' ', '\t', ',']).filter(|cell| !cell.is_empty());
        let why = match cells.map(read::number).collect::<Result<Vec<_>, _>>().as_deref() {
            Ok(&[x, time]) if time >= 0.0 => return Ok([x, time]),
            Ok(_) => "a point is x, and a time that is not negative".to_owned(),
            Err(why) => why.clone(),
        };
        Err(format!("{}:{number}: {why}", path.display()).into())
    };
    (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).map(point).collect()
}

impl Options {
    fn force(&self) -> Option<Force> {
        self.force
            .as_deref()
            .map(|kind| if kind == "shock" { Force::Shock } else { Force::Rarefaction })
    }

    /// One case's part of the output.
    fn render(
        &self,
        case: &Case,
        loaded: &[Loaded],
        checks: &[&'static Check],
    ) -> Result<String, Error> {
        let as_text = self.format == "text";
        let inspections: Vec<Inspection> = loaded
            .iter()
            .map(|loaded| {
                inspect_among(&*loaded.solver, &case.problem, if as_text { checks } else { &[] })
            })
            .collect::<Result<_, _>>()?;
        let forced = self.force().map(|force| Solution::forced(&case.problem, force));
        if as_text {
            return Ok(text::solutions(case, &inspections)
                + &forced.as_ref().map(text::forced).unwrap_or_default());
        }
        let name = format!("all-{}", self.force.as_deref().unwrap_or_default());
        let entries =
            inspections.iter().map(|inspection| SolutionEntry::new(&case.name, inspection));
        let entries = entries.chain(
            forced.iter().map(|solution| SolutionEntry::forced(&case.name, &name, solution)),
        );
        Ok(entries
            .map(|entry| serde_json::to_string(&entry))
            .collect::<Result<Vec<_>, _>>()?
            .join(",\n"))
    }

    fn write_profile(&self, flow: &Flow, path: &Path) -> Result<(), Error> {
        let (name, cells) =
            (flow.name(), self.cells.unwrap_or(if flow.is_planar() { 100 } else { 1000 }));
        if !flow.is_exact() {
            return Err(format!(
                "`{name}` has no exact solution; `converge --profile` writes a solver's"
            )
            .into());
        } else if flow.is_planar() && cells > 1000 {
            return Err(format!(
                "`{name}` has two dimensions, so its profile takes at most 1000 cells along a side"
            )
            .into());
        }
        let profile = match &self.points {
            Some(_) if flow.is_planar() => {
                return Err(format!("`{name}` has two dimensions, and --points takes one").into());
            }
            Some(file) => csv::samples(flow, &read_points(file)?),
            None => csv::profile(flow, cells as usize),
        };
        if path == Path::new("-") {
            output::print(&profile)
        } else {
            Ok(files::replace(path, &profile)?)
        }
    }

    fn print(
        &self,
        cases: &[Case],
        loaded: &[Loaded],
        checks: &[&'static Check],
    ) -> Result<(), Error> {
        let opening = format!("{{\"format_version\": {FORMAT_VERSION}, \"solutions\": [\n");
        let (mut before, between, closing) = if self.format == "json" {
            (opening.as_str(), ",\n", "\n]}\n")
        } else {
            ("", "\n", "")
        };
        let mut stdout = anstream::stdout().lock();
        for chunk in cases.chunks(CHUNK) {
            let parts: Vec<String> = chunk
                .par_iter()
                .map(|case| self.render(case, loaded, checks))
                .collect::<Result<_, _>>()?;
            let written = stdout.write_all((before.to_owned() + &parts.join(between)).as_bytes());
            if written.is_err() {
                return output::printed(written);
            }
            before = between;
        }
        output::printed(stdout.write_all(closing.as_bytes()).and_then(|()| stdout.flush()))
    }

    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        if self.problems.is_empty() {
            return Err(
                "give a problem: --left H,U --right H,U, or --case NAME, or --cases FILE".into()
            );
        }
        let loaded = context.load(&self.solvers)?;
        output::remark_inferred(&loaded);
        let (mut cases, flows) = self.problems.cases_and_flows(context, &loaded)?;
        match (&self.profile, &flows[..]) {
            (_, []) => {}
            (Some(path), [flow]) if cases.is_empty() && self.plot.is_none() => {
                return self.write_profile(flow, path).map(|()| ExitCode::SUCCESS);
            }
            (Some(_), [_, _, ..]) => {
                return Err("--profile takes one case: choose it with --case".into());
            }
            _ => cases = self.problems.cases(context, &loaded)?,
        }
        adopt_inferred_gravity(&mut cases, &loaded);
        cases.iter().try_for_each(|case| require_suitable(case, &loaded))?;
        if self.force.is_some() && cases.iter().any(|case| case.problem.has_step()) {
            return Err("--force needs a flat bed".into());
        }
        if cases.len() > 1 && (self.profile.is_some() || self.plot.is_some()) {
            return Err("--profile and --plot take one problem: choose it with --case".into());
        }
        if let Some(path) = &self.plot {
            if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
                return Err("--plot writes SVG: give it a file name that ends in .svg".into());
            }
            let case_study = CaseStudy::new(&cases[0], &solvers(&loaded))?;
            files::replace(path, &case_figure(&case_study, self.force()))?;
        }
        if let Some(path) = &self.profile {
            self.write_profile(&Flow::new(&cases[0])?, path)?;
            if path == Path::new("-") {
                return Ok(ExitCode::SUCCESS);
            }
        }
        let checks: Vec<_> = context.project.program.catalogue.checks().collect();
        self.print(&cases, &loaded, &checks).map(|()| ExitCode::SUCCESS)
    }
}
