//! The options that state Riemann problems, for `solve` and `converge`.

use crate::Error;
use crate::arguments::positive;
use crate::context::{Context, Loaded};
use dambreak_cases::{Case, curated, read, unknown_name};
use dambreak_core::{Problem, State};
use dambreak_harness::studies::converge::Flow;
use std::path::PathBuf;

/// Numbers separated by commas. The wrapper keeps clap from taking each as an argument.
#[derive(Clone)]
struct Numbers(Vec<f64>);

fn numbers(
    counts: std::ops::RangeInclusive<usize>,
    form: &'static str,
) -> impl Fn(&str) -> Result<Numbers, String> + Clone {
    move |text| {
        let values = text.split(',').map(read::number).collect::<Result<Vec<_>, _>>()?;
        if counts.contains(&values.len()) {
            Ok(Numbers(values))
        } else {
            Err(format!("expected {form}"))
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Problems {
    /// The left depth, velocity and, optionally, tracer
    #[arg(long, value_name = "H,U[,V]", allow_hyphen_values = true, requires = "right", conflicts_with_all = ["case", "cases"], value_parser = numbers(2..=3, "H,U or H,U,V"))]
    left: Option<Numbers>,
    /// The same on the right
    #[arg(long, value_name = "H,U[,V]", allow_hyphen_values = true, requires = "left", conflicts_with_all = ["case", "cases"], value_parser = numbers(2..=3, "H,U or H,U,V"))]
    right: Option<Numbers>,
    /// Read --left and --right as H,HU[,HV]
    #[arg(long, requires = "left", conflicts_with_all = ["case", "cases"])]
    conserved: bool,
    /// The acceleration of gravity [default: 9.81, or the solver's fixed one]
    #[arg(long, value_name = "G", allow_hyphen_values = true, requires = "left", conflicts_with_all = ["case", "cases"], value_parser = read::number)]
    gravity: Option<f64>,
    /// The height of the bed on each side
    #[arg(long, value_name = "L,R", allow_hyphen_values = true, requires = "left", conflicts_with_all = ["case", "cases"], value_parser = numbers(2..=2, "L,R"))]
    bed: Option<Numbers>,
    /// A curated case, a run from `list runs`, or one from --cases; may be repeated
    #[arg(long, value_name = "NAME")]
    pub(super) case: Vec<String>,
    /// A CSV or TOML file of cases; may be repeated
    #[arg(long, value_name = "FILE")]
    cases: Vec<PathBuf>,
    /// The final time [default: the case's, or before any wave reaches an end]
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = positive)]
    time: Option<f64>,
    /// The ends of the domain, with the jump at 0 [default: the case's, or -5,5]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = numbers(2..=2, "A,B"))]
    domain: Option<Numbers>,
}

impl Problems {
    pub(super) fn is_empty(&self) -> bool {
        self.left.is_none() && self.case.is_empty() && self.cases.is_empty()
    }

    fn sets_window(&self) -> bool {
        self.time.is_some() || self.domain.is_some()
    }

    fn typed(&self, solvers: &[Loaded]) -> Result<Option<Case>, Error> {
        let (Some(left), Some(right)) = (&self.left, &self.right) else { return Ok(None) };
        let state = |Numbers(values): &Numbers, side: usize| {
            let (h, u, v) = (values[0], values[1], values.get(2).copied().unwrap_or(0.0));
            let factor = if self.conserved || h == 0.0 { 1.0 } else { h };
            State::conserved([h, factor * u, factor * v])
                .with_bed(self.bed.as_ref().map_or(0.0, |beds| beds.0[side]))
        };
        let fixed = solvers.iter().find_map(|loaded| loaded.solver.support().gravity);
        let problem =
            Problem::new(state(left, 0), state(right, 1), self.gravity.or(fixed).unwrap_or(9.81));
        problem.validate()?;
        Ok(Some(Case::new("", problem)))
    }

    /// The Riemann problems that the options state.
    pub(super) fn cases(&self, context: &Context, solvers: &[Loaded]) -> Result<Vec<Case>, Error> {
        let (cases, flows) = self.cases_and_flows(context, solvers)?;
        match flows.first() {
            Some(flow) if cases.is_empty() || !self.case.is_empty() => Err(format!("`{}` is no Riemann problem: `converge` runs it, and `solve --profile` writes its exact solution", flow.name()).into()),
            _ => Ok(cases),
        }
    }

    /// The Riemann problems, and the other flows. A typed problem has an empty name.
    pub(super) fn cases_and_flows(
        &self,
        context: &Context,
        solvers: &[Loaded],
    ) -> Result<(Vec<Case>, Vec<Flow>), Error> {
        let (own, channels) = context.project.read_cases_and_channels(&self.cases)?;
        let (mut flows, mut names): (Vec<Flow>, Vec<String>) =
            (channels.iter().map(Flow::of_channel).collect(), Vec::new());
        if !self.case.is_empty() {
            let known = [std::mem::take(&mut flows), Flow::benchmarks()].concat();
            for name in &self.case {
                let is_problem = own.iter().any(|case| case.name == *name);
                match known.iter().find(|flow| flow.name() == name && !is_problem) {
                    Some(flow) => flows.push(flow.clone()),
                    None if is_problem || curated().iter().any(|case| case.name == *name) => {
                        names.push(name.clone())
                    }
                    None => {
                        let problems =
                            own.iter().take(10_000).chain(curated()).map(|case| case.name.as_str());
                        return Err(unknown_name(
                            "case",
                            name,
                            problems.chain(known.iter().map(Flow::name)),
                        )
                        .into());
                    }
                }
            }
        }
        if let Some(flow) = flows.first().filter(|_| self.domain.is_some()) {
            return Err(format!("`{}` has its own domain", flow.name()).into());
        }
        let flows = flows
            .into_iter()
            .map(|flow| self.time.map_or(Ok(flow.clone()), |time| flow.until(time)))
            .collect::<Result<_, _>>()?;
        let mut cases = match self.typed(solvers)? {
            Some(case) => vec![case],
            None if self.case.is_empty() => own,
            None => names
                .iter()
                .filter_map(|name| {
                    own.iter().chain(curated()).find(|case| case.name == *name).cloned()
                })
                .collect(),
        };
        for case in cases.iter_mut().filter(|_| self.sets_window()) {
            if let Some(Numbers(ends)) = &self.domain {
                if ![-ends[0], ends[1]].iter().all(|reach| (1e-30..=1e30).contains(reach)) {
                    return Err("the domain must reach both sides of the jump at x = 0".into());
                }
                case.domain = [ends[0], ends[1]];
            }
            if let Some(time) = self.time {
                *case = case.clone().until(time);
            }
        }
        Ok((cases, flows))
    }
}
