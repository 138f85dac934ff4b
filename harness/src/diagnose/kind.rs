//! Recognises which built-in solver another one is, by its fluxes.

use super::probe::Probe;
use crate::checks::distance::{Distance, flux_distance};
use crate::checks::residuals::COMPONENTS;
use crate::checks::support::{conserved, is_altered, thinnest};
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use crate::error::Error;
use crate::numbers::contrast;
use crate::results::document::Results;
use crate::results::kind::{Exception, Kind};
use crate::run::block::BLOCK;
use crate::run::caller::Caller;
use crate::run::inspect::inspect;
use crate::run::plan::Plan;
use crate::run::shrink::simplify;
use dambreak_cases::Family;
use dambreak_core::{Answer, DrySide, Problem, Solver, State, Support, Tracer, Vector};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The families on which solvers of different kinds differ most, and the problems taken from each.
const TELLING: [&str; 5] =
    ["general", "transonic-rarefaction", "dam-break", "collision", "separation"];
const TRIED: u64 = 60;
/// The share of those that must agree. Different kinds agree on up to a half, as where both take
/// each side's own speed.
const MOST: f64 = 2.0 / 3.0;
/// The most problems in each family that are searched for exceptions.
const SEARCHED: u64 = 10_000;

/// The built-in solver that comes nearest.
pub(super) struct Nearest<'a> {
    pub(super) solver: &'a dyn Solver,
    /// Whether the two agreed on every problem tried.
    pub(super) is_throughout: bool,
    other_tracer: bool,
    other_bed: bool,
}

/// Whether the solver's settings leave it to solve `problem` as a built-in solver would.
fn is_comparable(problem: &Problem, support: &Support) -> bool {
    let shore = problem.least_depth() == 0.0;
    problem.greatest_depth() > 0.0
        && thinnest(problem) >= Family::DEPTHS[0]
        && !is_altered(problem, support)
        && !(shore && support.dry != DrySide::Floods)
        && Scale::new(problem, 0.0, support).conditioned <= MAX_ALLOWANCE
}

pub(super) fn nearest<'a>(
    probe: &Probe,
    known: &[&'a dyn Solver],
) -> Result<Option<Nearest<'a>>, Error> {
    let support = probe.support;
    let families = Family::all().iter().filter(|family| {
        TELLING.contains(&family.name()) || (family.name() == "bed-step" && support.bed)
    });
    let problems: Vec<Problem> = families
        .filter(|_| !known.is_empty() && !support.transverse)
        .flat_map(|family| family.problems(0, 0..TRIED, support))
        .filter(|problem| is_comparable(problem, &support) && problem.least_depth() > 0.0)
        .collect();
    let answers = probe.solve(&problems)?;
    let mut best: Option<([f64; 4], Nearest)> = None;
    for &solver in known {
        // The counts of problems tried and agreeing: in mass and momentum, in the tracer, over a step, and in speeds.
        let mut counts = [[0.0; 2]; 4];
        for (problem, answer) in problems.iter().zip(&answers) {
            let (theirs, scale) = (solver.solve(problem), Scale::of(problem, &support));
            let distance = Distance::between(answer, &theirs, &scale, &support);
            let [mass, momentum, tracer] = distance.flux.map(|gap| gap <= scale.conditioned);
            // Nearly every solver gives the upstream flux where the flow is supercritical.
            let is_upstream = |q: State| {
                flux_distance(&theirs, &Answer::new(q.flux(problem.gravity)), &scale, 2)
                    <= scale.conditioned
            };
            let mut count = |k: usize, agrees: bool| {
                counts[k] = [counts[k][0] + 1.0, counts[k][1] + f64::from(agrees)]
            };
            if problem.has_step() {
                count(2, solver.support().bed && mass && momentum);
            } else if !is_upstream(problem.left) && !is_upstream(problem.right) {
                count(0, mass && momentum);
                if mass && momentum {
                    count(1, tracer || support.tracer != Tracer::Conserved);
                    count(3, distance.speeds <= scale.conditioned);
                }
            }
        }
        let shares =
            counts.map(|[tried, agreeing]| if tried > 0.0 { agreeing / tried } else { 0.0 });
        let (other_tracer, other_bed) = (shares[1] < MOST, support.bed && shares[2] < MOST);
        // Of equals, the first in the list is the plainest.
        let rank = [
            shares[0],
            if other_tracer { 0.0 } else { shares[1] },
            if other_bed { 0.0 } else { shares[2] },
            shares[3],
        ];
        if shares[0] >= MOST && best.as_ref().is_none_or(|(best, _)| rank > *best) {
            best = Some((
                rank,
                Nearest { solver, is_throughout: shares[0] == 1.0, other_tracer, other_bed },
            ));
        }
    }
    Ok(best.map(|(_, nearest)| nearest))
}

impl Nearest<'_> {
    /// How `answer` differs from the built-in solver's, if it does.
    fn difference(
        &self,
        problem: &Problem,
        answer: &Answer,
        support: &Support,
    ) -> Result<Option<String>, Error> {
        let (theirs, scale) = (self.solver.solve(problem), Scale::of(problem, support));
        let components = if self.other_tracer { 2 } else { conserved(support) };
        let gaps = Distance::between(answer, &theirs, &scale, support).flux;
        let differing = |allowance: Vector| {
            (0..components)
                .find(|&k| gaps[k].is_nan() || gaps[k] > scale.conditioned + allowance[k])
        };
        if differing([0.0; 3]).is_none() {
            return Ok(None);
        }
        // On one of the built-in solver's own switches, rounding may send the two either way.
        let allowance = Caller::new(self.solver).allowance(problem, &scale, support)?;
        Ok(differing(allowance.flux).map(|k| {
            let sides = [
                [answer.flux_left[k], theirs.flux_left[k]],
                [answer.flux_right[k], theirs.flux_right[k]],
            ];
            let gap = |[a, b]: [f64; 2]| (a - b).abs();
            let [own, theirs] = sides[usize::from(gap(sides[1]) > gap(sides[0]))];
            let (own, theirs) = contrast(own, theirs);
            format!("the {} flux is {own}; {} gives {theirs}", COMPONENTS[k], self.solver.name())
        }))
    }

    fn covers(&self, problem: &Problem, support: &Support) -> bool {
        is_comparable(problem, support) && !(problem.has_step() && self.other_bed)
    }

    /// Compares the two on the generated problems of `plan`.
    fn kind(&self, solver: &dyn Solver, plan: &Plan) -> Result<Kind, Error> {
        let support = solver.support();
        let of_family = |family: &'static Family| {
            let mut caller = Caller::new(solver).counting_stalls();
            let problems =
                family.problems(plan.seed, 0..plan.samples.clamp(TRIED, SEARCHED), support);
            let problems: Vec<Problem> =
                problems.filter(|problem| self.covers(problem, &support)).collect();
            let (mut tested, mut exceptions) = (0, Vec::new());
            for block in problems.chunks(BLOCK) {
                if caller.is_out_of_restarts() {
                    break;
                }
                for (&problem, answer) in block.iter().zip(caller.solve_each(block)?) {
                    let Some(answer) = answer else { break };
                    let answer = answer.unwrap_or_else(|_| Answer::unwritten());
                    tested += 1;
                    exceptions.extend(
                        self.difference(&problem, &answer, &support)?
                            .map(|explanation| Exception { problem, explanation }),
                    );
                }
            }
            Ok((family.name(), tested, exceptions.len() as u64, exceptions.into_iter().next()))
        };
        let families = plan.selected_families(&support).into_par_iter().with_max_len(1);
        let found = families.map(of_family).collect::<Result<Vec<_>, Error>>()?;

        let mut witness = found.iter().find_map(|(.., first)| first.clone());
        if let Some(start) = witness.as_ref().map(|witness| witness.problem) {
            let mut caller = Caller::new(solver).with_more_restarts(2);
            simplify(start, &support, |&problem| {
                let is_alike = (problem.least_depth() == 0.0) == (start.least_depth() == 0.0);
                if caller.is_out_of_restarts() || !is_alike || !self.covers(&problem, &support) {
                    return Ok(false);
                }
                let answer = caller.alone(&problem)?.unwrap_or_else(|_| Answer::unwritten());
                let found = self
                    .difference(&problem, &answer, &support)?
                    .map(|explanation| Exception { problem, explanation });
                Ok(found.map(|found| witness = Some(found)).is_some())
            })?;
        }
        let exceptions = found.iter().filter(|(_, _, count, _)| *count > 0);
        Ok(Kind {
            name: self.solver.name().to_owned(),
            other_tracer: self.other_tracer,
            other_bed: self.other_bed,
            tested: found.iter().map(|(_, tested, ..)| tested).sum(),
            exceptions: exceptions
                .map(|&(name, _, count, _)| (name.to_owned(), count))
                .collect::<BTreeMap<_, _>>(),
            witness,
        })
    }
}

/// Adds to `results` which of the `known` solvers `solver` is, if any, and which of its failures
/// that one shares.
///
/// # Errors
/// If a foreign solver cannot be run.
pub fn recognise(
    results: &mut Results,
    solver: &dyn Solver,
    known: &[&dyn Solver],
    plan: &Plan,
) -> Result<(), Error> {
    let Some(nearest) = nearest(&Probe { solver, support: solver.support() }, known)? else {
        return Ok(());
    };
    for verdict in results.results.iter_mut().filter(|verdict| verdict.solver == solver.name()) {
        if let Some(witness) = &mut verdict.witness
            && nearest.solver.support().fit(&witness.problem).is_some()
        {
            let theirs = inspect(nearest.solver, &witness.problem, true)?.verdicts;
            witness.textbook =
                theirs.iter().any(|(check, why)| check.name() == verdict.check && why.is_some());
        }
    }
    let kind = Some(nearest.kind(solver, plan)?).filter(|kind| kind.tested > 0);
    results
        .solvers
        .iter_mut()
        .filter(|report| report.name == solver.name())
        .for_each(|report| report.kind = kind.clone());
    Ok(())
}
