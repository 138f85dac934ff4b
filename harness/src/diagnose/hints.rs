//! Looks for a missing setting behind broken claims, by trying each on a small run.

use crate::error::Error;
use crate::numbers::{brief, round_to_digits};
use crate::run::caller::catch;
use crate::run::plan::Plan;
use crate::run::solver_run::SolverRun;
use dambreak_core::{
    Answer, Answers, Batch, Claims, Failure, Precision, Problem, Solver, Speeds, State, Support,
};

/// A quick run sifts the settings, and a longer one confirms the one that passes.
const SAMPLES: [u64; 2] = [128, 2048];
const DRY_TOLERANCES: [f64; 4] = [1e-5, 1e-4, 1e-3, 1e-2];

/// A solver, declared to take something else.
struct Redeclared<'a>(&'a dyn Solver, Support);

impl Solver for Redeclared<'_> {
    fn name(&self) -> &str {
        self.0.name()
    }
    fn solve(&self, problem: &Problem) -> Answer {
        self.0.solve(problem)
    }
    fn support(&self) -> Support {
        self.1
    }
    fn claims(&self) -> Claims {
        self.0.claims()
    }
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.0.solve_batch(batch, answers)
    }
    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.0.try_solve(problem)
    }
    fn is_foreign(&self) -> bool {
        self.0.is_foreign()
    }
}

/// The gravity that the solver uses when it is told another, judged from still water of depth 1.
fn built_in_gravity(solver: &dyn Solver) -> Option<f64> {
    let felt = |told: f64| {
        let still = Problem::new(State::new(1.0, 0.0), State::new(1.0, 0.0), told);
        let answer = catch(|| solver.try_solve(&still)).ok()?;
        // Net updates vanish here, so a solver that gives those shows its gravity only in its speeds.
        let from_speeds = answer.speeds.map(Speeds::interval).map(|[_, c]| c * c);
        let from_flux = 2.0 * answer.flux_left[1];
        let exact = if (from_flux - told).abs() > 1e-9 { from_flux } else { from_speeds? };
        let typed = round_to_digits(exact, 12);
        (typed > 0.0 && typed.is_finite()).then_some(typed)
    };
    felt(3.0).filter(|&gravity| Some(gravity) == felt(5.0))
}

/// Advice on the fewest settings under which a small run breaks no claim, if there are any.
pub(crate) fn explain_broken_claims(
    solver: &dyn Solver,
    plan: &Plan,
) -> Result<Option<String>, Error> {
    let mut gave_up = false;
    let mut holds = |support: Support, samples: u64| {
        let small = Plan {
            samples,
            seed: plan.seed,
            checks: plan.checks.clone(),
            sources: plan.sources.clone(),
            ..Plan::default()
        };
        if gave_up {
            return Ok(false);
        }
        let found = SolverRun::new(&Redeclared(solver, support), &small)?.run(&|_| {})?;
        gave_up = !found.report.skipped.is_empty();
        Ok::<_, Error>(!found.verdicts.iter().any(|verdict| verdict.is_broken()))
    };
    let declared = solver.support();
    if holds(declared, SAMPLES[0])? {
        return Ok(None);
    }

    let gravity = built_in_gravity(solver);
    let with_gravity = |mut support: Support| {
        let digits = if support.precision == Precision::Double { 12 } else { 6 };
        support.gravity =
            declared.gravity.or(gravity.map(|gravity| round_to_digits(gravity, digits)));
        support
    };
    let bases = [declared, declared.with_precision(Precision::Single)].map(with_gravity);
    let tolerances = || {
        std::iter::once(declared.dry_tolerance)
            .chain(DRY_TOLERANCES.into_iter().filter(|&depth| depth > declared.dry_tolerance))
    };
    for support in bases
        .into_iter()
        .flat_map(|support| tolerances().map(move |depth| support.with_dry_tolerance(depth)))
    {
        if support != declared && holds(support, SAMPLES[0])? && holds(support, SAMPLES[1])? {
            return Ok(Some(advice(&declared, &support)));
        }
    }
    Ok(None)
}

fn advice(declared: &Support, found: &Support) -> String {
    let (mut signs, mut settings) = (Vec::new(), Vec::new());
    if let Some(gravity) = found.gravity.filter(|_| declared.gravity.is_none()) {
        signs.push(format!("a gravity other than {}", brief(gravity, 12)));
        settings.push(format!("`gravity = {}`", brief(gravity, 12)));
    }
    if found.dry_tolerance != declared.dry_tolerance {
        signs.push(format!("a depth of {:e} or less", found.dry_tolerance));
        settings.push(format!("`dry_tolerance = {:e}`", found.dry_tolerance));
    }
    if found.precision != declared.precision {
        signs.push("an error no larger than single-precision rounding".to_owned());
        settings.push("`precision = \"single\"`".to_owned());
    }
    let otherwise = if found.precision == declared.precision {
        ""
    } else {
        ". If it is meant to be double precision, look for a single-precision constant, or a small number added to a divisor"
    };
    format!(
        "every failure in a trial run involves {}. If the solver is meant to work so, set {} for it in dambreak.toml{otherwise}",
        signs.join(", or "),
        settings.join(" and ")
    )
}
