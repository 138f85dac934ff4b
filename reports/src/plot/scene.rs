//! What the pictures of one case are drawn from.

use dambreak_core::theory::Field;
use dambreak_exact::{Force, Solution};
use dambreak_harness::studies::case_study::{Attempt, CaseStudy, dyed};

pub(super) const FIELDS: [Field; 2] = [Field::Left, Field::Right];

/// A case study, ready to be drawn.
pub(crate) struct Scene<'a> {
    pub(crate) case_study: &'a CaseStudy,
    /// The attempts to show, each with its solver's place in the report.
    pub(crate) attempts: Vec<(usize, &'a Attempt)>,
    /// `None` over a bed step.
    pub(crate) solution: Option<Solution>,
    pub(crate) forced: bool,
    pub(crate) characteristics: bool,
    pub(crate) particles: bool,
    /// The top of the wave diagram.
    pub(crate) horizon: f64,
}

impl<'a> Scene<'a> {
    /// With the attempts of `solvers`, whose order gives them their colours.
    pub(crate) fn new(case_study: &'a CaseStudy, solvers: &[&str], force: Option<Force>) -> Self {
        let problem = &dyed(&case_study.problem);
        let placed = |attempt: &'a Attempt| {
            Some((solvers.iter().position(|name| *name == attempt.solver)?, attempt))
        };
        let solution = (!problem.has_step()).then(|| {
            force.map_or_else(|| Solution::new(problem), |force| Solution::forced(problem, force))
        });
        let attempts = case_study.attempts.iter().filter_map(placed).collect();
        Self {
            case_study,
            attempts,
            solution,
            forced: force.is_some(),
            characteristics: true,
            particles: true,
            horizon: case_study.time,
        }
    }
}
