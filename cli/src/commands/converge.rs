use super::problem::Problems;
use crate::arguments::positive;
use crate::context::{Context, Loaded};
use crate::output::{self, Destination, Destinations};
use crate::{Error, files};
use dambreak_harness::studies::converge::{
    Flow, Limiter, Method, Scheme, Solvers, Study, Variable, study_with, unsuited,
};
use dambreak_reports::{convergence_figure, csv, json, text};
use rayon::prelude::*;
use std::path::PathBuf;
use std::process::ExitCode;

/// Run a finite-volume scheme on finer and finer grids, against the exact solution
#[derive(clap::Args)]
#[command(
    after_help = "The case is `dam-break` unless one is given; `dambreak list runs` has those over beds and on a plane.

Examples:
  dambreak converge roe roe-harten-hyman --case transonic-dam-break
  dambreak converge rp1_mine.f90 --case smooth-wave --order 2 --min-order 1.8
  dambreak converge flux.c --case bump-shock
  dambreak converge rpn2_mine.f90 --case vortex --scheme waves --transverse rpt2_mine.f90"
)]
pub(super) struct Options {
    /// The solvers [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    #[command(flatten)]
    problems: Problems,
    /// The grids; on a plane, the cells along a side [default: by the case, most often 100,200,400,800,1600]
    #[arg(long, value_name = "N,N,...", value_delimiter = ',')]
    cells: Vec<usize>,
    /// godunov steps by fluxes; waves by wave propagation, as Clawpack does
    #[arg(long, value_name = "NAME", default_value = "godunov", value_parser = ["godunov", "waves"])]
    scheme: String,
    /// 2 adds limited slopes and Heun's step, or limited waves [default: 1, or 2 for waves]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=2))]
    order: Option<u8>,
    /// The limiter at second order
    #[arg(long, value_name = "NAME", default_value = "mc", value_parser = Limiter::ALL.map(|(_, name)| name))]
    limiter: String,
    /// A Clawpack rpt2, or transverse-roe, for --scheme waves on a plane
    #[arg(long, value_name = "SOLVER")]
    transverse: Option<String>,
    /// The Courant number, on the greatest |u| + c [default: 0.45, or half that for slopes on a plane]
    #[arg(long, value_name = "X", value_parser = positive)]
    courant: Option<f64>,
    /// A fixed time step for the first grid, which shrinks with the cells
    #[arg(long, value_name = "T", conflicts_with = "courant", value_parser = positive)]
    dt: Option<f64>,
    /// What to measure the error of [default: h, or hv for smooth-shear]
    #[arg(long, value_name = "NAME", value_parser = ["h", "hu", "hv"])]
    variable: Option<String>,
    /// Exit 1 unless every run converges at this order or better
    #[arg(long, value_name = "X", value_parser = positive)]
    min_order: Option<f64>,
    /// Write the cells at the end of the finest run to this CSV file
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// text, json, csv or svg; with `=FILE` it goes there. May be repeated
    #[arg(long, value_name = "FORMAT[=FILE]", value_parser = Destination::among(&["text", "json", "csv", "svg"]))]
    format: Vec<Destination>,
}

/// One study to make.
type Job<'a> = (&'a Flow, &'a Method, Solvers<'a>);

impl Options {
    fn method(&self, flow: &Flow) -> Result<Method, Error> {
        let mut method = flow.usual_method();
        method.scheme = if self.scheme == "waves" { Scheme::Waves } else { Scheme::Godunov };
        method.second_order = self.order.map_or(method.scheme == Scheme::Waves, |order| order == 2);
        method.limiter =
            Limiter::ALL.into_iter().find(|(_, name)| *name == self.limiter).unwrap_or_default().0;
        // Half a cell is drained in two directions at once.
        if flow.is_planar() && method.second_order && method.scheme == Scheme::Godunov {
            method.courant /= 2.0;
        }
        (method.courant, method.time_step) = (self.courant.unwrap_or(method.courant), self.dt);
        method.variable = match self.variable.as_deref() {
            Some("hu") => Variable::Hu,
            Some("hv") => Variable::Hv,
            Some(_) => Variable::H,
            None => method.variable,
        };
        if !self.cells.is_empty() {
            method.cells.clone_from(&self.cells);
        }
        method.validate()?;
        // Whether a disturbance grows shows on one grid.
        if self.min_order.is_some() && method.cells.len() < flow.usual_method().cells.len().min(2) {
            return Err("--min-order needs at least two grids".into());
        }
        Ok(method)
    }

    /// The runs to make. One that could show nothing is left out, unless a gate depends on it.
    fn jobs<'a>(
        &self,
        flows: &'a [(Flow, Method)],
        loaded: &'a [Loaded],
        transverse: &'a [Loaded],
    ) -> Result<Vec<Job<'a>>, Error> {
        let (mut jobs, mut left_out) = (Vec::new(), Vec::new());
        let find = |name: Option<&str>| loaded.iter().find(|other| Some(other.name()) == name);
        for ((flow, method), one) in
            flows.iter().flat_map(|flow| loaded.iter().map(move |one| (flow, one)))
        {
            // On a plane, a routine's two directions make one run.
            if flow.is_planar() && find(one.solver.x_direction()).is_some() {
                continue;
            }
            let mut solvers = Solvers::new(&*one.solver);
            let along_y =
                loaded.iter().find(|other| other.solver.x_direction() == Some(one.name()));
            solvers.normal[1] = &*along_y.unwrap_or(one).solver;
            solvers.transverse =
                transverse.first().zip(transverse.last()).map(|(x, y)| [&*x.solver, &*y.solver]);
            let named =
                |why: &str| format!("{} is not run on `{}`: {why}", one.name(), flow.name());
            match (flow.too_shallow_for(&one.solver.support()), unsuited(solvers, flow, method)) {
                (Some(why), _) if self.min_order.is_some() => return Err(named(&why).into()),
                (Some(why), _) => left_out.push(named(&why)),
                (_, Some(why)) if self.solvers.is_empty() => left_out.push(named(&why)),
                _ => jobs.push((flow, method, solvers)),
            }
        }
        if jobs.is_empty() {
            left_out.push("there is nothing to run".to_owned());
            return Err(left_out.join("\n").into());
        }
        left_out.iter().for_each(|why| output::remark(&format!("note: {why}")));
        Ok(jobs)
    }

    fn flows(
        &mut self,
        context: &Context,
        loaded: &[Loaded],
    ) -> Result<Vec<(Flow, Method)>, Error> {
        if self.problems.is_empty() {
            self.problems.case = vec!["dam-break".to_owned()];
        }
        let (cases, mut flows) = self.problems.cases_and_flows(context, loaded)?;
        for mut case in cases {
            if case.name.is_empty() {
                "the given problem".clone_into(&mut case.name);
            }
            flows.push(Flow::new(&case)?);
        }
        if self.transverse.is_some() && !flows.iter().any(Flow::is_planar) {
            return Err("--transverse needs a case on a plane, such as vortex".into());
        }
        flows.into_iter().map(|flow| self.method(&flow).map(|method| (flow, method))).collect()
    }

    pub(super) fn run(mut self, context: &Context) -> Result<ExitCode, Error> {
        let destinations = Destinations::new(&self.format)?;
        let load = if self.min_order.is_some() { Context::load_for_gate } else { Context::load };
        let loaded = load(context, &self.solvers)?;
        let transverse = self
            .transverse
            .as_ref()
            .map(|name| context.resolve(name))
            .transpose()?
            .unwrap_or_default();
        output::remark_inferred(&loaded);
        let flows = self.flows(context, &loaded)?;
        let jobs = self.jobs(&flows, &loaded, &transverse)?;
        if self.profile.is_some() && jobs.len() > 1 {
            return Err("--profile takes one solver and one case; `NAME@x` picks one direction of a routine".into());
        }
        let bar =
            output::progress("running", jobs.iter().map(|(_, method, _)| method.work()).sum());
        let run = |&(flow, method, solvers): &Job| {
            let mut study = study_with(solvers, flow, method, &|done| bar.inc(done))?;
            if let Some((path, last)) = self.profile.as_ref().zip(study.runs.last()) {
                let gravity =
                    solvers.normal[0].support().gravity.unwrap_or(flow.case().problem.gravity);
                match last.breakdown {
                    Some(_) => output::remark(&format!(
                        "note: the run broke down, so {} is not written",
                        path.display()
                    )),
                    None => files::replace(path, &csv::final_cells(flow, last, gravity))?,
                }
            }
            study.runs.iter_mut().for_each(|run| run.profile = Vec::new());
            Ok(study)
        };
        let studies: Vec<Study> = jobs.par_iter().map(run).collect::<Result<_, Error>>()?;
        bar.finish_and_clear();
        let method = jobs[0].1;
        let passed =
            self.min_order.is_none_or(|order| studies.iter().all(|study| study.reaches(order)));
        // An exact run and a stable one fail no order, but show none either.
        let has_order = |solver: &str| {
            studies.iter().any(|study| study.solver == solver && study.order.is_some())
        };
        let unmeasured = studies
            .iter()
            .find(|study| self.min_order.is_some() && passed && !has_order(&study.solver));
        destinations.write(|format| match format {
            "json" => json::document(serde_json::json!({"method": method, "transverse": self.transverse, "studies": studies})),
            "csv" => csv::studies(&studies),
            "svg" => convergence_figure(&studies),
            _ => text::studies(&studies, method, self.min_order.filter(|_| unmeasured.is_none())),
        })?;
        match unmeasured {
            Some(Study { solver, case, outcome, .. }) => Err(format!(
                "--min-order has no order to gate for {solver}: `{case}` gives none ({}); add a case that does, such as dam-break",
                outcome.describe()
            ).into()),
            None => Ok(output::verdict(passed)),
        }
    }
}
