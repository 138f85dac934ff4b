//! One problem, followed through a solver's source.

use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::diagnose::locate::failure::{Failure, Located};
use crate::diagnose::locate::locate_all;
use crate::diagnose::locate::traced::{Kind, Run, Traced};
use crate::error::Error;
use crate::results::real::Real;
use crate::results::verdict::Location;
use crate::run::coverage::has_statement;
use crate::run::inspect::inspect_among;
use dambreak_cases::Family;
use dambreak_core::trace::{Instrument, Line, Program};
use dambreak_core::{Problem, Solver};
use serde::Serialize;

/// The most values that are kept of one line, which a loop may run many times.
const MOST_VALUES: usize = 6;

/// A line that a problem runs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Visit {
    /// The file's path.
    pub file: String,
    /// The line's number, from 1.
    pub line: u32,
    /// Its text.
    pub text: String,
    /// The first few distinct pairs of reals that it compares.
    pub compares: Vec<[Real; 2]>,
    /// The first few distinct reals that it assigns or returns.
    pub values: Vec<Real>,
}

/// A check that fails on the problem.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The check's name.
    pub check: &'static str,
    /// Whether it breaks a claim. Otherwise it is a known limit.
    pub broken: bool,
    /// What goes wrong.
    pub explanation: String,
    /// As in a [witness](crate::results::Witness::locations).
    pub locations: Vec<Location>,
    /// Why there are none.
    pub unlocated: Option<String>,
}

/// What a solver does with one problem.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The solver's name.
    pub solver: String,
    /// The problem, as the solver was given it.
    pub problem: Problem,
    /// The lines that it runs, each once, in the order in which they are first reached.
    pub path: Vec<Visit>,
    /// The same for the mirrored problem, if `symmetry` is among the failures.
    pub mirrored_path: Vec<Visit>,
    /// The failures.
    pub failures: Vec<Finding>,
}

fn path(run: &Run, program: &Program) -> Vec<Visit> {
    let mut visits: Vec<(Line, Visit)> = Vec::new();
    for (_, step) in run.distinct().filter(|(_, step)| has_statement(program.text(step.line))) {
        let at = visits.iter().position(|(line, _)| *line == step.line).unwrap_or_else(|| {
            let (file, text) =
                (program.files[step.line.file].path.clone(), program.text(step.line).to_owned());
            visits.push((
                step.line,
                Visit {
                    file,
                    line: step.line.number,
                    text,
                    compares: Vec::new(),
                    values: Vec::new(),
                },
            ));
            visits.len() - 1
        });
        let Visit { compares, values, .. } = &mut visits[at].1;
        let (operands, value) = (step.event.operands.map(Real), Real(step.event.value));
        match step.kind {
            Kind::Compare if compares.len() < MOST_VALUES / 2 && !compares.contains(&operands) => {
                compares.push(operands)
            }
            Kind::Store
                if values.len() < MOST_VALUES && program.sites[step.event.site].line.is_some() =>
            {
                values.push(value)
            }
            _ => {}
        }
    }
    visits.into_iter().map(|(_, visit)| visit).collect()
}

/// Traces `solver` on `problem`, and locates the failures of `checks`. With no checks it takes the broken
/// claims or, if there are none, the known limits. `known` are sound solvers to compare with.
///
/// # Errors
/// If the solver has no source, cannot be traced, or cannot take the problem.
pub fn explain(
    solver: &dyn Solver,
    problem: &Problem,
    checks: &[&'static Check],
    known: &[&dyn Solver],
) -> Result<Explanation, Error> {
    let name = solver.name();
    let traced = Traced::new(solver, Instrument::Values)
        .ok_or_else(|| format!("{name} was not given as source that can be traced, so there are no lines to show; `dambreak solve` shows its answer"))?
        .map_err(|cause| format!("{name} cannot be traced: {cause}"))?;
    let own = checks.iter().copied().filter(|check| check.id() == CheckId::Own);
    let found =
        inspect_among(solver, problem, &Check::all().iter().chain(own).collect::<Vec<_>>())?;
    let wanted = if checks.is_empty() { &found.broken } else { checks };
    let failing = found.verdicts.iter().filter_map(|(check, text)| Some((*check, text.clone()?)));
    let mut failing: Vec<_> =
        failing.filter(|(check, _)| wanted.is_empty() || wanted.contains(check)).collect();
    // One NaN fails every check at once.
    if failing.first().is_some_and(|(check, _)| check.id() == CheckId::Finite) {
        failing.truncate(1);
    }
    let problem = found.problem;
    let failure = |&(check, _): &(&'static Check, String)| {
        let (family, is_broken) = (Family::of(&problem), found.broken.contains(&check));
        Failure { solver, check, problem, family, is_broken, is_fault: is_broken, known }
    };
    let located = locate_all(&failing.iter().map(failure).collect::<Vec<_>>()).unwrap_or_default();
    let finding = |((check, explanation), located): ((&'static Check, String), Located)| Finding {
        check: check.name(),
        broken: found.broken.contains(&check),
        explanation,
        locations: located.places,
        unlocated: located.remark,
    };
    let failures: Vec<Finding> = failing.into_iter().zip(located).map(finding).collect();
    let follow = |problem: &Problem| path(&traced.run(problem), &traced.program());
    let is_asymmetric =
        failures.iter().any(|failure| CheckId::of(failure.check) == CheckId::Symmetry);
    let mirrored_path = if is_asymmetric { follow(&problem.mirrored()) } else { Vec::new() };
    Ok(Explanation {
        solver: name.to_owned(),
        problem,
        path: follow(&problem),
        mirrored_path,
        failures,
    })
}
