//! Two solvers on the same problems: where they differ, by how much, and which verdicts change.

use crate::checks::distance::Distance;
use crate::checks::finite::is_finite;
use crate::checks::support::{carried, is_damp, reaches_cap};
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use crate::error::Error;
use crate::results::document::FORMAT_VERSION;
use crate::results::real::Real;
use crate::results::source::Source;
use crate::results::verdict::Status;
use crate::run::block::BLOCK;
use crate::run::caller::{Caller, require_answers};
use crate::run::plan::{Plan, Progress};
use crate::run::shrink::simplify;
use crate::run::solver_run::SolverRun;
use dambreak_core::{Answer, Precision, Pressure, Problem, Solver, Support, Tracer, Wave};
use rayon::prelude::*;
use serde::Serialize;

/// How two solvers differ.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The version of the JSON form.
    pub format_version: u32,
    /// The seed.
    pub seed: u64,
    /// The two names.
    pub solvers: [String; 2],
    /// The settings of each.
    pub supports: [Support; 2],
    /// The relative difference allowed; `None` for rounding.
    pub tolerance: Option<f64>,
    /// The differences in each family.
    pub families: Vec<Difference>,
    /// The smallest problem found on which they differ.
    pub example: Option<Example>,
    /// The checks that hold for one and fail for the other.
    pub changed: Vec<ChangedVerdict>,
}

/// The differences in one family or list of cases.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Its name.
    pub family: &'static str,
    /// The problems compared.
    pub tested: u64,
    /// Those left out: neither answer is finite, the allowance for rounding passes 1%, the solvers'
    /// settings differ on it, or one crashed too often.
    pub untested: u64,
    /// Those with a difference beyond the tolerance.
    pub differing: u64,
    /// The greatest difference beyond rounding, relative to the problem's scale; infinite if just one answer is finite.
    pub largest: Real,
}

/// A problem, and each solver's answer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
    /// The fluxes out of the left cell.
    pub fluxes: [Vec<Real>; 2],
    /// The speeds.
    pub speeds: [Option<[Real; 2]>; 2],
    /// Each wave's speed and then its jump, if the waves differ.
    pub waves: Option<[Vec<Vec<Real>>; 2]>,
}

/// A check with two outcomes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ChangedVerdict {
    /// Its name.
    pub check: String,
    /// Its status for each solver.
    pub status: [Status; 2],
}

impl Comparison {
    /// Whether they agree within the tolerance on every problem.
    pub fn agree(&self) -> bool {
        self.families.iter().all(|family| family.differing == 0)
    }
}

/// The problems that both solvers take.
fn common(a: Support, b: Support) -> Result<Support, String> {
    if a.gravity.zip(b.gravity).is_some_and(|(a, b)| a != b) {
        return Err(
            "the two solvers have different fixed gravities, so they share no problem".to_owned()
        );
    }
    if a.transverse != b.transverse {
        return Err(
            "only one of the two is a transverse solver, so their answers cannot be compared"
                .to_owned(),
        );
    }
    let mut both = a.with_dry_tolerance(a.dry_tolerance.max(b.dry_tolerance));
    both.tracer = if a.tracer == b.tracer { a.tracer } else { Tracer::None };
    both.bed &= b.bed;
    both.cap = a.cap.or(b.cap);
    both.damping =
        [a.damping, b.damping].into_iter().flatten().max_by(|a, b| a.at(1.0).total_cmp(&b.at(1.0)));
    if b.pressure == Pressure::PreBalanced {
        both.pressure = b.pressure;
    }
    both.gravity = a.gravity.or(b.gravity);
    both.precision = if a.precision == Precision::Double { b.precision } else { a.precision };
    Ok(both)
}

struct Pair<'a> {
    callers: [Caller<'a>; 2],
    support: Support,
    tolerance: Option<f64>,
    /// The solvers' own settings.
    supports: [Support; 2],
}

impl Pair<'_> {
    fn is_out_of_restarts(&self) -> bool {
        self.callers.iter().any(Caller::is_out_of_restarts)
    }

    /// Both answers to each problem that both solvers got to.
    fn solve(&mut self, problems: &[Problem]) -> Result<Vec<[Answer; 2]>, Error> {
        let (a, b) = (self.callers[0].solve_each(problems)?, self.callers[1].solve_each(problems)?);
        let both = |(a, b): (Option<Result<_, _>>, Option<Result<_, _>>)| {
            Some([a?, b?].map(|answer| answer.unwrap_or_else(|_| Answer::unwritten())))
        };
        Ok(a.into_iter().zip(b).map_while(both).collect())
    }

    /// The relative difference (0 for rounding), and whether it is too large. `None` if
    /// the problem is [untested](Difference::untested).
    fn measure(&self, problem: &Problem, [a, b]: &[Answer; 2]) -> Option<(f64, bool)> {
        let [first, second] = &self.supports;
        let reaches = |support| reaches_cap(problem, support, 0.0);
        if (is_damp(problem, &self.support) && first.dry_tolerance != second.dry_tolerance)
            || ((reaches(first) || reaches(second)) && first.cap != second.cap)
            || (problem.least_depth() == 0.0 && first.dry != second.dry)
        {
            return None;
        }
        let (components, scale) = (carried(&self.support), Scale::of(problem, &self.support));
        let distance = match (is_finite(a, components), is_finite(b, components)) {
            (true, true) => Distance::between(a, b, &scale, &self.support).greatest(),
            (false, false) => return None,
            _ => f64::INFINITY,
        };
        let distance = if distance > scale.conditioned { distance } else { 0.0 };
        let differs = distance > self.tolerance.unwrap_or(0.0);
        (differs || scale.conditioned <= MAX_ALLOWANCE).then_some((distance, differs))
    }
}

/// Runs both solvers on the problems of `plan`. A difference counts if it is beyond rounding, and
/// beyond `tolerance` relative to the problem's scale. `progress` gets three times the plan's size.
///
/// # Errors
/// If a solver cannot be run, or the two share no problem.
pub fn compare(
    solvers: [&dyn Solver; 2],
    plan: &Plan,
    tolerance: Option<f64>,
    progress: Progress,
) -> Result<Comparison, Error> {
    solvers.into_iter().try_for_each(require_answers)?;
    let supports = solvers.map(|solver| solver.support());
    let support = common(supports[0], supports[1])?;

    let pair = || Pair {
        callers: solvers.map(|solver| Caller::new(solver).with_more_restarts(2)),
        support,
        tolerance,
        supports,
    };

    let of_source = |source: Source| {
        let (mut pair, range) = (pair(), plan.range(source));
        let mut difference = Difference {
            family: source.name(),
            tested: 0,
            untested: 0,
            differing: 0,
            largest: Real(0.0),
        };
        let mut first = None;
        for start in range.clone().step_by(BLOCK) {
            let block = start..range.end.min(start + BLOCK as u64);
            progress(block.end - block.start);
            let problems: Vec<Problem> = match source {
                Source::Family(family) if family.suits(&support) => {
                    family.try_problems(plan.seed, block, support)?
                }
                Source::Family(_) => continue,
                _ => block
                    .filter_map(|number| {
                        support.fit(&plan.cases_of(source)[number as usize].problem)
                    })
                    .collect(),
            };
            difference.untested += problems.len() as u64;
            if pair.is_out_of_restarts() {
                continue;
            }
            for (problem, answers) in problems.iter().zip(pair.solve(&problems)?) {
                let Some((distance, differs)) = pair.measure(problem, &answers) else { continue };
                (difference.tested, difference.untested) =
                    (difference.tested + 1, difference.untested - 1);
                difference.largest.0 = difference.largest.0.max(distance);
                if differs {
                    difference.differing += 1;
                    first.get_or_insert((*problem, answers));
                }
            }
        }
        Ok((difference, first))
    };
    let found = plan
        .selected_sources()
        .into_par_iter()
        .with_max_len(1)
        .map(of_source)
        .collect::<Result<Vec<_>, Error>>()?;

    let mut example = found.iter().find_map(|(_, first)| *first);
    if let Some((start, _)) = example {
        let mut pair = pair();
        simplify(start, &support, |candidate| {
            let answers =
                if pair.is_out_of_restarts() { None } else { pair.solve(&[*candidate])?.pop() };
            let differing = answers.filter(|answers| {
                pair.measure(candidate, answers).is_some_and(|(_, differs)| differs)
            });
            example = differing.map(|answers| (*candidate, answers)).or(example);
            Ok(differing.is_some())
        })?;
    }
    let example = example.map(|(problem, answers)| Example {
        problem,
        fluxes: answers.map(|answer| {
            answer.flux_left[..carried(&support)].iter().copied().map(Real).collect()
        }),
        speeds: answers.map(|answer| answer.speeds.map(|speeds| speeds.interval().map(Real))),
        waves: {
            let scale = Scale::of(&problem, &support);
            let gaps = Distance::between(&answers[0], &answers[1], &scale, &support).waves;
            let numbers = |wave: &Wave| {
                wave.edges[..1]
                    .iter()
                    .chain(&wave.jump[..carried(&support)])
                    .copied()
                    .map(Real)
                    .collect()
            };
            gaps.iter()
                .any(|&gap| gap > scale.conditioned)
                .then(|| answers.map(|answer| answer.waves().iter().map(numbers).collect()))
        },
    });

    let families: Vec<Difference> = found
        .into_iter()
        .map(|(difference, _)| difference)
        .filter(|family| family.tested + family.untested > 0)
        .collect();
    if families.is_empty() {
        return Err(Error("none of the selected problems suits both solvers".to_owned()));
    }
    if families.iter().all(|family| family.tested == 0) {
        return Err(Error("none of the selected problems could be compared: on each, neither answer is finite, or the water is too thin for a difference to show".to_owned()));
    }
    let [before, after] = solvers.map(|solver| SolverRun::new(solver, plan)?.run(progress));
    let (before, after) = (before?, after?);
    if let Some(stall) = before.report.stall().or(after.report.stall()) {
        return Err(Error(stall));
    }
    let changed =
        before.verdicts.into_iter().zip(after.verdicts).filter(|(a, b)| a.status != b.status);
    Ok(Comparison {
        format_version: FORMAT_VERSION,
        seed: plan.seed,
        solvers: solvers.map(|solver| solver.name().to_owned()),
        supports,
        tolerance,
        families,
        example,
        changed: changed
            .map(|(a, b)| ChangedVerdict { check: a.check, status: [a.status, b.status] })
            .collect(),
    })
}
