//! What a problem's mirror image tells: which of the two answers is wrong, and from which value on.

use super::edge::Parting;
use super::failure::Failure;
use super::sample::Sample;
use super::traced::{Run, Step};
use crate::checks::distance::Distance;
use crate::checks::list::Check;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::run::caller::Caller;
use crate::run::evaluate::Evaluator;
use dambreak_core::{Answer, Solver, Speeds, Support, Vector};
use dambreak_exact::Exact;

/// The magnitudes of all that a run worked out. A sound solver works out the same ones in the mirror image.
pub(super) struct Magnitudes {
    sorted: Vec<f64>,
    tolerance: f64,
}

impl Magnitudes {
    pub(super) fn of(run: &Run, support: &Support) -> Self {
        let values = run
            .steps
            .iter()
            .flat_map(|step| step.event.operands.into_iter().chain([step.event.value]));
        Self::new(values, run, Self::tolerance(support))
    }

    /// Of what its lines give, and not of what they work out on the way.
    pub(super) fn of_results(run: &Run, tolerance: f64) -> Self {
        Self::new(run.results().map(|(_, step)| step.event.value), run, tolerance)
    }

    fn new(values: impl Iterator<Item = f64>, run: &Run, tolerance: f64) -> Self {
        let mut sorted: Vec<f64> = values.chain(run.problem.to_array()).map(f64::abs).collect();
        sorted.sort_by(f64::total_cmp);
        Self { sorted, tolerance }
    }

    pub(super) fn tolerance(support: &Support) -> f64 {
        support.precision.epsilon().powf(0.7)
    }

    pub(super) fn lacks(&self, step: &Step) -> bool {
        let value = step.event.value.abs();
        let at = self.sorted.partition_point(|&other| other < value * (1.0 - self.tolerance));
        !self.sorted.get(at).is_some_and(|&other| other <= value * (1.0 + self.tolerance))
    }
}

/// How far the fluxes and speeds of `run` are from those of `mirror`, turned round, in tolerances.
pub(super) fn asymmetry(run: &Run, mirror: &Run, support: &Support) -> f64 {
    let (Ok(answer), Ok(other)) = (&run.answer, &mirror.answer) else { return f64::INFINITY };
    let turn = |[h, hu, hv]: Vector| [-h, hu, -hv];
    let mut turned = Answer::two_sided(turn(other.flux_right), turn(other.flux_left));
    turned.speeds = other.speeds.map(|speeds| match speeds {
        Speeds::Pair(slow, fast) => Speeds::Pair(-fast, -slow),
        lone => lone,
    });
    let scale = Scale::of(&run.problem, support);
    Distance::between(answer, &turned, &scale, support).greatest() / scale.undamped
}

/// Whether `changed` is far nearer than `run` to the exact answer in some flux, and further in none.
pub(super) fn is_nearer(changed: &Run, run: &Run, support: &Support) -> bool {
    let [after, before] = [changed, run].map(|run| distances(run, &Exact, support));
    (0..2).all(|k| after[k] <= before[k] + 1.0) && (0..2).any(|k| after[k] < 0.1 * before[k] - 1.0)
}

/// How far a run is from the exact answer in all its outputs, in tolerances.
pub(super) fn error(run: &Run, support: &Support) -> f64 {
    distances(run, &Exact, support).iter().sum()
}

/// What tells which of a run and its mirror image is the wrong one.
pub(super) struct Sides<'a> {
    solver: &'a dyn Solver,
    partings: &'a [Parting],
    /// For each group of outputs, the known solvers that agree most often with this one.
    nearest: [Vec<&'a dyn Solver>; 3],
}

/// How far a run's answer is from `other`'s, in tolerances: in mass and momentum, the tracer, and speeds.
fn distances(run: &Run, other: &dyn Solver, support: &Support) -> [f64; 3] {
    match (&run.answer, run.problem.has_step() && !other.support().bed) {
        (Ok(answer), false) => {
            let scale = Scale::of(&run.problem, support);
            let Distance { flux, speeds, .. } =
                Distance::between(answer, &other.solve(&run.problem), &scale, support);
            [flux[0].max(flux[1]), flux[2], speeds].map(|distance| distance / scale.conditioned)
        }
        _ => [f64::NAN; 3],
    }
}

impl<'a> Sides<'a> {
    pub(super) fn new(failure: &'a Failure, sample: &Sample, partings: &'a [Parting]) -> Self {
        let support = failure.solver.support();
        let agreement = |&known: &&dyn Solver| {
            let each = sample.runs().map(|run| distances(run, known, &support));
            each.fold([0; 3], |sums, gaps| [0, 1, 2].map(|k| sums[k] + usize::from(gaps[k] <= 1.0)))
        };
        let counts: Vec<[usize; 3]> = failure.known.iter().map(agreement).collect();
        let nearest = [0, 1, 2].map(|k| {
            let most = counts.iter().map(|count| count[k]).max();
            failure
                .known
                .iter()
                .zip(&counts)
                .filter(|(_, count)| Some(count[k]) == most)
                .map(|(&known, _)| known)
                .collect()
        });
        Self { solver: failure.solver, partings, nearest }
    }

    /// The odds that each of `runs` is the wrong one. The likelier has 1.
    pub(super) fn odds(&self, runs: &[Run]) -> Result<[f64; 2], Error> {
        let (support, failed) = (self.solver.support(), failed_checks(self.solver, runs)?);
        let against = |side: usize| {
            let (this, other) = (&runs[side], &runs[1 - side]);
            let is_wrong_only_here = |k: usize| {
                let distance = |run, known| distances(run, known, &support)[k];
                self.nearest[k]
                    .iter()
                    .any(|&known| distance(other, known) <= 1.0 && distance(this, known) > 2.0)
            };
            let takes = |run: &Run, parting: &Parting| run.branches().any(|step| parting.is(step));
            let signs = [
                ((0..3).any(is_wrong_only_here), 4.0),
                (
                    self.partings.iter().any(|parting| {
                        parting.jumps && takes(this, parting) && !takes(other, parting)
                    }),
                    3.0,
                ),
                (failed[side] > failed[1 - side], 1.6),
                (error(this, &support) > error(other, &support) + 1.0, 1.4),
            ];
            signs.iter().filter(|(holds, _)| *holds).map(|(_, factor)| factor).product::<f64>()
        };
        let odds = [0, 1].map(against);
        Ok(odds.map(|one| one / odds[0].max(odds[1])))
    }
}

/// How many checks fail on each run's problem, of those that read its answer alone.
fn failed_checks(solver: &dyn Solver, runs: &[Run]) -> Result<[usize; 2], Error> {
    let checks: Vec<&Check> =
        Check::all().iter().filter(|check| check.variants.is_empty()).collect();
    let mut counts = [0; 2];
    Evaluator::new(Caller::new(solver), &checks).evaluate(
        &[runs[0].problem, runs[1].problem],
        0,
        |trial, margins| {
            counts[trial.index] = margins.failures().count();
        },
    )?;
    Ok(counts)
}
