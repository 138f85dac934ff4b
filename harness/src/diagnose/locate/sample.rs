//! Problems that fail as a witness does and problems that pass, and the lines that each kind runs.

use super::failure::{BUDGET, Failure};
use super::traced::{Kind, Question, Run, Step, Traced};
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::margins::fails;
use crate::checks::tolerance::ORDINARY_DEPTH;
use crate::error::Error;
use crate::run::caller::Caller;
use crate::run::evaluate::Evaluator;
use dambreak_cases::Family;
use dambreak_core::trace::Line;
use dambreak_core::{Problem, State, Support, Tracer};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeSet;

/// The most failing and passing problems that are traced.
const FAILING: usize = 24;
const PASSING: usize = 72;

/// The problems whose answers `check` reads when it judges `problem`.
pub(super) fn problems_read(check: &Check, problem: &Problem, support: &Support) -> Vec<Question> {
    let derived = check.variants.iter().filter_map(|variant| {
        variant.of(problem, support).map(|derived| (derived, variant.extra(&derived, support)))
    });
    let mut all: Vec<Question> =
        (!check.is_derived()).then_some((*problem, None)).into_iter().chain(derived).collect();
    all.dedup();
    all
}

/// `problem` with each wet depth and velocity moved by up to `size` of its scale.
pub(super) fn moved(
    problem: &Problem,
    size: f64,
    rng: &mut ChaCha8Rng,
    support: &Support,
) -> Problem {
    let mut step = || size * rng.random_range(-1.0..1.0);
    let mut side = |q: State| {
        let c = q.celerity(problem.gravity);
        let [u, v] = [q.u(), q.v()].map(|speed| speed + (c + speed.abs()) * step());
        State::new(q.h * step().exp(), u).with_tracer(v).with_bed(q.bed)
    };
    let (left, right) = (side(problem.left), side(problem.right));
    support.fit(&Problem { left, right, ..*problem }).unwrap_or(*problem)
}

/// What a run can be seen to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feature {
    Runs(Line),
    /// This line stores a value, as an assignment through an empty mask does not.
    Stores(Line),
    /// The branch at this site goes this way.
    Goes(usize, bool),
    /// A comparison on this line meets two equal numbers.
    Ties(Line),
    /// The run's first NaN is made on this line.
    MakesNan(Line),
}

/// One problem, and the runs that its verdict rests on.
pub(super) struct Example {
    pub(super) problem: Problem,
    pub(super) runs: Vec<Run>,
    features: BTreeSet<Feature>,
}

impl Example {
    fn new(traced: &Traced, check: &Check, problem: Problem) -> Self {
        let runs: Vec<Run> = problems_read(check, &problem, &traced.support)
            .iter()
            .map(|question| traced.run_with(question))
            .collect();
        let features = runs.iter().flat_map(|run| &run.steps).filter_map(|step| match step.kind {
            Kind::Line => Some(Feature::Runs(step.line)),
            Kind::Branch => Some(Feature::Goes(step.event.site, step.event.value != 0.0)),
            Kind::Compare => (step.event.operands[0] == step.event.operands[1])
                .then_some(Feature::Ties(step.line)),
            Kind::Store => Some(Feature::Stores(step.line)),
            Kind::Operation => None,
        });
        let nans = runs.iter().filter_map(Run::first_nan).map(|step| Feature::MakesNan(step.line));
        Self { problem, features: features.chain(nans).collect(), runs }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line> {
        self.features.iter().filter_map(|feature| {
            if let Feature::Runs(line) = feature { Some(*line) } else { None }
        })
    }
}

/// The check on the ordinary build.
pub(super) struct Judge<'a> {
    evaluator: Evaluator<'a>,
    failure: &'a Failure<'a>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(failure: &'a Failure) -> Self {
        let caller = Caller::new(failure.solver).counting_stalls();
        Self { evaluator: Evaluator::new(caller, std::slice::from_ref(&failure.check)), failure }
    }

    /// Whether each problem fails as the witness does, or passes. It may do neither.
    pub(super) fn fails(&mut self, problems: &[Problem]) -> Result<Vec<Option<bool>>, Error> {
        let mut found = vec![None; problems.len()];
        if !self.evaluator.caller.is_out_of_restarts() {
            self.evaluator.evaluate(problems, 1 << 20, |trial, margins| {
                let is_alike = self.failure.check.reads_finite(trial)
                    && !(self.failure.is_fault && margins.causes[0].is_some());
                found[trial.index] =
                    margins.get(0).map(fails).filter(|_| is_alike && margins.forgiven.is_empty());
            })?;
        }
        Ok(found)
    }
}

pub(super) struct Sample {
    /// The witness is first. Those that take a new path come before those that repeat one.
    pub(super) failing: Vec<Example>,
    pub(super) passing: Vec<Example>,
    /// Every problem that was judged, and whether it fails.
    pub(super) judged: Vec<(Problem, bool)>,
    has_several_calls: bool,
}

impl Sample {
    pub(super) fn draw(
        failure: &Failure,
        traced: &Traced,
        judge: &mut Judge,
    ) -> Result<Self, Error> {
        let (support, mut rng) = (traced.support, ChaCha8Rng::seed_from_u64(0));
        let families: Vec<&Family> =
            Family::all().iter().filter(|family| family.suits(&support)).collect();
        let mut problems = Vec::new();
        // The kinds are interleaved, so that any first part is a fair sample.
        for round in 0..32 {
            problems.extend(
                families.iter().flat_map(|family| family.problems(0, round..round + 1, support)),
            );
            problems.extend(failure.family.problems(1, 4 * round..4 * round + 4, support));
            let sizes = [1.0, 0.3, 0.1_f64.powi(round as i32 % 12)];
            problems.extend(sizes.map(|size| moved(&failure.problem, size, &mut rng, &support)));
        }
        let verdicts = judge.fails(&problems)?;
        // A tracer that plays no part in the failure would only get in the way of experiments.
        let plain = |problem: &Problem| {
            let [left, right] = [problem.left, problem.right].map(|q| q.with_tracer(0.0));
            Problem { left, right, ..*problem }
        };
        if plain(&failure.problem) == failure.problem && support.tracer != Tracer::None {
            let failing: Vec<usize> =
                (0..problems.len()).filter(|&k| verdicts[k] == Some(true)).take(FAILING).collect();
            let without: Vec<Problem> = failing.iter().map(|&k| plain(&problems[k])).collect();
            for ((&k, problem), fails) in failing.iter().zip(&without).zip(judge.fails(&without)?) {
                if fails == Some(true) {
                    problems[k] = *problem;
                }
            }
        }
        let judged: Vec<(Problem, bool)> = problems
            .into_iter()
            .zip(verdicts)
            .filter_map(|(problem, fails)| Some((problem, fails?)))
            .collect();

        let examples = |wanted: bool, most: usize, until: u64| {
            let chosen = judged.iter().filter(move |(_, fails)| *fails == wanted).take(most);
            chosen
                .take_while(move |_| traced.cost() < until)
                .map(|&(problem, _)| Example::new(traced, failure.check, problem))
        };
        let (mut failing, mut repeats) =
            (vec![Example::new(traced, failure.check, failure.problem)], Vec::new());
        for example in examples(true, FAILING, BUDGET / 8) {
            // The witness has been shrunk, and its zeros and ones may hide what another on its path shows.
            let is_new = failing[1..].iter().all(|other| other.lines().ne(example.lines()));
            if is_new { &mut failing } else { &mut repeats }.push(example);
        }
        failing.extend(repeats);
        Ok(Self {
            failing,
            passing: examples(false, PASSING, BUDGET / 3).collect(),
            has_several_calls: support.transverse || failure.check.id() == CheckId::Rotation,
            judged,
        })
    }

    /// The shares of the failing and of the passing problems that have `feature`.
    pub(super) fn shares(&self, feature: Feature) -> [f64; 2] {
        [&self.failing, &self.passing].map(|examples| {
            examples.iter().filter(|example| example.has(feature)).count() as f64
                / examples.len().max(1) as f64
        })
    }

    /// 1 if only failing problems have `feature`, and 0 if passing ones have it as often.
    pub(super) fn lift(&self, feature: Feature) -> f64 {
        let [failing, passing] = self.shares(feature);
        if failing == 0.0 || self.passing.is_empty() {
            0.0
        } else {
            (1.0 - passing / failing).max(0.0)
        }
    }

    /// The same for running `line`. Each run of a transverse solver takes both sides of its test on `imp`,
    /// and each example of `rotation` has two normals, so there it counts that some calls go without it.
    pub(super) fn suspicion(&self, line: Line) -> f64 {
        let runs = |steps: &[Step]| steps.iter().any(|step| step.line == line);
        let is_partial = |example: &Example| {
            let calls = example.runs.iter().flat_map(|run| {
                let first = run.steps.first().map(|step| step.event.site);
                run.steps.chunk_by(move |_, next| Some(next.event.site) != first)
            });
            let calls: Vec<bool> = calls.map(runs).collect();
            calls.contains(&true) && calls.contains(&false)
        };
        let is_partial = self.has_several_calls && self.failing.iter().all(is_partial);
        self.lift(Feature::Runs(line)).max(if is_partial { 0.6 } else { 0.0 })
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.failing.iter().chain(&self.passing).flat_map(|example| &example.runs)
    }

    /// Whether all ordinary water runs `line`.
    pub(super) fn is_on_every_path(&self, line: Line) -> bool {
        let mut wet = self
            .runs()
            .filter(|run| run.problem.least_depth() > ORDINARY_DEPTH && !run.problem.has_step());
        wet.all(|run| run.steps.iter().any(|step| step.line == line))
    }

    /// Whether hardly any ordinary water passes, so that the lines which it runs tell nothing.
    pub(super) fn fails_everywhere(&self) -> bool {
        let wet =
            || self.judged.iter().filter(|(problem, _)| problem.least_depth() > ORDINARY_DEPTH);
        50 * wet().filter(|(_, fails)| !fails).count() < wet().count()
    }

    /// Whether some problem does without `feature`.
    pub(super) fn varies(&self, feature: Feature) -> bool {
        self.failing.iter().chain(&self.passing).any(|example| !example.has(feature))
    }

    /// As in `run by every failing problem, and by no passing one`.
    pub(super) fn tally(&self, verb: &str, feature: Feature) -> String {
        let [failing, passing] = self.shares(feature);
        let share = |share: f64, kind: &str, one: &str| match share {
            0.0 => format!("no {kind} {one}"),
            1.0 => format!("every {kind} {one}"),
            _ => format!("{:.0}% of {kind} {one}s", 100.0 * share),
        };
        format!(
            "{verb} by {}, and by {}",
            share(failing, "failing", "problem"),
            share(passing, "passing", "one")
        )
    }
}
