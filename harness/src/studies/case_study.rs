//! One case under several solvers: all that its pictures need.

use crate::error::Error;
use crate::numbers::round_to_digits;
use crate::results::real::Real;
use crate::run::inspect::inspect;
use crate::studies::converge::flow::Flow;
use crate::studies::converge::method::Method;
use crate::studies::converge::scheme::{Breakdown, run_on_grid};
use crate::studies::converge::stepper::Solvers;
use dambreak_cases::Case;
use dambreak_core::{Problem, Solver};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Few enough cells that each scheme's character shows.
pub const CELLS: usize = 100;

/// A case, and what each solver makes of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseStudy {
    /// The case's name.
    pub name: String,
    /// What it shows.
    pub description: String,
    /// The problem.
    pub problem: Problem,
    /// The ends of the domain.
    pub domain: [f64; 2],
    /// The time of the profiles.
    pub time: f64,
    /// One for each solver that takes the problem.
    pub attempts: Vec<Attempt>,
}

/// One solver on one case, in the case's own units whatever the solver's gravity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attempt {
    /// The solver's name.
    pub solver: String,
    /// The depth and momentum of each state between its waves.
    pub states: Vec<[Real; 2]>,
    /// The speeds of its waves or, without waves, its speed estimate.
    pub speeds: Vec<Real>,
    /// Each check that applies and, if it fails, what goes wrong.
    pub verdicts: Vec<(String, Option<String>)>,
    /// Those of the failures that break a claim. The rest are known limits.
    #[serde(default)]
    pub broken: Vec<String>,
    /// The checks that apply, but could not be tested.
    #[serde(default)]
    pub untested: Vec<String>,
    /// `(h, hu, hv)` in each of [`CELLS`] cells after a first-order run of the [`dyed`] problem, to seven digits.
    pub profile: Vec<[f64; 3]>,
    /// Whether the solver carries the tracer.
    pub tracer: bool,
    /// Why there is no profile, if there is none.
    pub breakdown: Option<Breakdown>,
}

/// `problem` with a tracer to watch: its own or, if it has none, a dye in the water on the left.
pub fn dyed(problem: &Problem) -> Problem {
    let plain = problem.left.hv == 0.0 && problem.right.hv == 0.0;
    Problem { left: if plain { problem.left.with_tracer(1.0) } else { problem.left }, ..*problem }
}

fn attempt(solver: &dyn Solver, case: &Case) -> Result<Attempt, Error> {
    let inspection = inspect(solver, &case.problem, true)?;
    let pace = (case.problem.gravity / inspection.problem.gravity).sqrt();
    let (mut states, mut speeds) = (Vec::new(), Vec::new());
    if let Ok(answer) = &inspection.answer {
        // Over a step, the waves need not start from the states as given.
        let inner = answer.inner_states(&inspection.problem).filter(|_| !case.problem.has_step());
        states = inner.map(|[h, hu, _]| [Real(h), Real(hu * pace)]).collect();
        speeds = answer.waves().iter().flat_map(|wave| wave.edges).collect();
        if speeds.is_empty() {
            speeds.extend(answer.speeds.iter().flat_map(|speeds| speeds.interval()));
        }
    }
    states.dedup();
    speeds.dedup();
    let mut coloured = case.clone();
    coloured.problem = dyed(&case.problem);
    let run = run_on_grid(
        Solvers::new(solver),
        &Flow::unchecked(&coloured),
        &Method::default(),
        CELLS,
        &|_| {},
    )?;
    Ok(Attempt {
        solver: inspection.solver,
        states,
        speeds: speeds.into_iter().map(|speed| Real(speed * pace)).collect(),
        verdicts: inspection
            .verdicts
            .into_iter()
            .map(|(check, why)| (check.name().to_owned(), why))
            .collect(),
        broken: inspection.broken.iter().map(|check| check.name().to_owned()).collect(),
        untested: inspection.untested.iter().map(|check| check.name().to_owned()).collect(),
        profile: run
            .profile
            .iter()
            .map(|&[h, hu, hv]| [h, hu * pace, hv * pace].map(|x| round_to_digits(x, 6)))
            .collect(),
        tracer: inspection.components == 3,
        breakdown: run
            .breakdown
            .map(|breakdown| Breakdown { time: breakdown.time / pace, ..breakdown }),
    })
}

impl CaseStudy {
    /// Solves and runs `case` with each of `solvers` that takes it.
    ///
    /// # Errors
    /// If a foreign solver cannot be run, or the case's time is far too long for its domain.
    pub fn new(case: &Case, solvers: &[&dyn Solver]) -> Result<Self, Error> {
        let able = solvers.par_iter().filter(|solver| {
            !solver.support().transverse && solver.support().fit(&case.problem).is_some()
        });
        Ok(Self {
            name: case.name.clone(),
            description: case.description.clone(),
            problem: case.problem,
            domain: case.domain,
            time: case.time(),
            attempts: able.map(|&solver| attempt(solver, case)).collect::<Result<_, _>>()?,
        })
    }
}
