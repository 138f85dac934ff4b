use super::problem::Problems;
use crate::Error;
use crate::arguments::positive;
use crate::loaded::Loaded;
use crate::output::{self, Destination, Destinations};
use crate::project::Project;
use dambreak_core::Solver;
use dambreak_harness::studies::converge::{Flow, Method, Study, Variable, study};
use dambreak_reports::{csv, json, text};
use rayon::prelude::*;
use std::process::ExitCode;

/// Run a finite-volume scheme on finer and finer grids, against the exact solution
#[derive(clap::Args)]
#[command(
    after_help = "The case is `dam-break` unless one is given; `smooth-wave` shows the design order.

Examples:
  dambreak converge roe roe-harten-hyman --case transonic-dam-break
  dambreak converge rp1_mine.f90 --case smooth-wave --order 2 --min-order 1.8"
)]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    #[command(flatten)]
    problems: Problems,
    /// The grids [default: 100,200,400,800,1600]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',')]
    cells: Vec<usize>,
    /// 1 for Godunov's scheme; 2 for limited slopes and Heun's step
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    order: u8,
    /// The Courant number, on the greatest |u| + c
    #[arg(long, value_name = "X", default_value_t = Method::default().courant, value_parser = positive)]
    courant: f64,
    /// What to measure the error of
    #[arg(long, value_name = "NAME", default_value = "h", value_parser = ["h", "hu", "hv"])]
    variable: String,
    /// Exit 1 unless every run converges at this order or better
    #[arg(long, value_name = "X", value_parser = positive)]
    min_order: Option<f64>,
    /// text, json or csv; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json", "csv"]))]
    format: Vec<Destination>,
}

impl Options {
    /// The runs to make. One that could show nothing is left out, unless a gate depends on it.
    fn pairs<'a>(
        &self,
        flows: &'a [Flow],
        loaded: &'a [Loaded],
    ) -> Result<Vec<(&'a Flow, &'a dyn Solver)>, Error> {
        let (mut pairs, mut left_out) = (Vec::new(), Vec::new());
        for (flow, loaded) in
            flows.iter().flat_map(|flow| loaded.iter().map(move |loaded| (flow, loaded)))
        {
            let support = loaded.solver.support();
            let named =
                |why: &str| format!("{} is not run on `{}`: {why}", loaded.name(), flow.name());
            match flow.too_shallow_for(&support) {
                Some(why) if self.min_order.is_some() => return Err(named(&why).into()),
                Some(why) => left_out.push(named(&why)),
                None if self.solvers.is_empty() && support.fit(&flow.case().problem).is_none() => {
                    left_out.push(named("it takes a flat bed only"));
                }
                None => pairs.push((flow, &*loaded.solver)),
            }
        }
        if pairs.is_empty() {
            left_out.push("there is nothing to run".to_owned());
            return Err(left_out.join("\n").into());
        }
        left_out.iter().for_each(|why| output::remark(&format!("note: {why}")));
        Ok(pairs)
    }
    pub(super) fn run(mut self, project: &Project) -> Result<ExitCode, Error> {
        let destinations = Destinations::new(&self.format)?;
        let mut method = Method::default();
        (method.second_order, method.courant) = (self.order == 2, self.courant);
        method.variable = match self.variable.as_str() {
            "hu" => Variable::Hu,
            "hv" => Variable::Hv,
            _ => Variable::H,
        };
        if !self.cells.is_empty() {
            method.cells = std::mem::take(&mut self.cells);
        }
        method.validate()?;
        if self.min_order.is_some() && method.cells.len() < 2 {
            return Err("--min-order needs at least two grids".into());
        }

        let load = if self.min_order.is_some() { Project::load_for_gate } else { Project::load };
        let loaded = load(project, &self.solvers)?;
        crate::loaded::remark_inferred(&loaded);
        let smooth =
            self.problems.case.extract_if(.., |name| name == Flow::SMOOTH_WAVE).count() > 0;
        if smooth && self.problems.sets_window() {
            return Err("the smooth wave has its own domain and time".into());
        }
        if self.problems.is_empty() && !smooth {
            self.problems.case = vec!["dam-break".to_owned()];
        }
        let mut flows: Vec<Flow> = smooth.then(Flow::smooth_wave).into_iter().collect();
        for mut case in self.problems.cases(&loaded)? {
            if case.name.is_empty() {
                "the given problem".clone_into(&mut case.name);
            }
            flows.push(Flow::new(&case)?);
        }

        let pairs = self.pairs(&flows, &loaded)?;
        let bar = output::progress("running", method.work() * pairs.len() as u64);
        let run = |&(flow, solver): &(&Flow, _)| {
            let mut study = study(solver, flow, &method, &|done| bar.inc(done))?;
            study.runs.iter_mut().for_each(|run| run.profile = Vec::new());
            Ok(study)
        };
        let studies: Vec<Study> = pairs.par_iter().map(run).collect::<Result<_, Error>>()?;
        bar.finish_and_clear();
        destinations.write(|format| match format {
            "json" => json::document(serde_json::json!({"method": method, "studies": studies})),
            "csv" => csv::studies(&studies),
            _ => text::studies(&studies, &method, self.min_order),
        })?;
        Ok(output::verdict(
            self.min_order.is_none_or(|order| studies.iter().all(|study| study.reaches(order))),
        ))
    }
}
