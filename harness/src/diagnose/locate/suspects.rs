//! Weighs the evidence against each line, for a failure with finite answers.

use super::edge::{self, Parting};
use super::evidence::{Evidence, Experiment};
use super::failure::{BUDGET, Failure, Finding};
use super::mirror::Sides;
use super::origin::describe;
use super::regime::{outputs, regime};
use super::sample::{Example, Feature, Judge, Sample};
use super::traced::{Failures, NOT_REPRODUCED, Run, Traced};
use crate::checks::id::CheckId;
use crate::error::Error;
use dambreak_core::trace::Line;
use std::collections::BTreeSet;

/// The failing problems that are experimented on.
const EXAMINED: usize = 8;
/// The least mean weight of evidence on which a line is named first, and named after another.
const LEAST_WEIGHT: [f64; 2] = [0.2, 0.1];
/// The weight that a test has when most failing problems pass with it turned, for no other likely reason.
const CLEAR_WEIGHT: f64 = 0.6;

/// The share of its weight that a weaker kind of evidence adds to the strongest.
const SUPPORT: f64 = 0.25;

/// Each line's mean weight over `all`, and the strongest reason.
fn means(all: &[Evidence]) -> impl Iterator<Item = (f64, Line, String)> {
    let lines: BTreeSet<Line> =
        all.iter().flat_map(|evidence| evidence.0.keys().copied()).collect();
    lines.into_iter().filter_map(|line| {
        let against = || all.iter().filter_map(|evidence| evidence.0.get(&line));
        let strongest = against().max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((
            against().map(|(weight, _)| weight).sum::<f64>() / all.len() as f64,
            line,
            strongest.1.clone(),
        ))
    })
}

/// Each line once, with its strongest reason.
fn combined(all: impl Iterator<Item = (f64, Line, String)>) -> Vec<(f64, Line, String)> {
    let (mut all, mut lines) = (all.collect::<Vec<_>>(), Vec::<(f64, Line, String)>::new());
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (weight, line, why) in all {
        match lines.iter_mut().find(|(_, other, _)| *other == line) {
            Some((sum, ..)) => *sum += SUPPORT * weight,
            None => lines.push((weight, line, why)),
        }
    }
    lines
}

/// The evidence of `weigh` from each example's experiments, until the cost reaches `budget`.
fn gather(
    examples: &[Vec<Experiment>],
    traced: &Traced,
    budget: u64,
    mut weigh: impl FnMut(&Experiment, &mut Evidence) -> Result<(), Error>,
) -> Result<Vec<Evidence>, Error> {
    let mut all = Vec::new();
    for experiments in examples {
        if traced.cost() >= budget && !all.is_empty() {
            break;
        }
        let mut evidence = Evidence::default();
        experiments.iter().try_for_each(|experiment| weigh(experiment, &mut evidence))?;
        // An example that was cut short has given only part of its evidence.
        if traced.cost() < BUDGET || all.is_empty() {
            all.push(evidence);
        }
    }
    Ok(all)
}

pub(super) fn places(failure: &Failure, traced: &Traced) -> Result<Finding, Error> {
    let (check, mut judge) = (failure.check, Judge::new(failure));
    let sample = Sample::draw(failure, traced, &mut judge)?;
    let (mut examined, mut partings) = (Vec::<(&Example, Failures)>::new(), Vec::<Parting>::new());
    for example in sample.failing.iter().take(EXAMINED) {
        let failures = traced.judge(check, &example.problem)?;
        if !failures.is_empty() {
            partings.extend(edge::partings(check, example.problem, traced, &mut judge)?);
            examined.push((example, failures));
        } else if examined.is_empty() {
            // `min` and `max` may drop a NaN in one build, and keep it in another.
            let made = example
                .runs
                .iter()
                .find_map(Run::first_nan)
                .filter(|_| check.id() == CheckId::Finite);
            let outcome = "and the optimised build may let that NaN through";
            return made
                .map(|step| {
                    Finding::Lines(vec![(
                        step.line,
                        format!("{}, {outcome}", describe(traced, step).0),
                    )])
                })
                .ok_or_else(|| NOT_REPRODUCED.to_owned().into());
        }
    }
    let (sides, mut examples) = (Sides::new(failure, &sample, &partings), Vec::new());
    for (example, failures) in &examined {
        let odds = if check.id() == CheckId::Symmetry
            && example.runs.len() == 2
            && !traced.support.transverse
        {
            sides.odds(&example.runs)?
        } else {
            [1.0; 2]
        };
        let experiment = |(number, run): (usize, _)| {
            let (sample, partings, odds) = (&sample, &partings[..], odds[number.min(1)]);
            Experiment { traced, sample, check, example, run, failures, odds, partings }
        };
        examples.push(example.runs.iter().enumerate().map(experiment).collect::<Vec<_>>());
    }
    let counterparts = gather(&examples, traced, BUDGET / 2, |experiment, evidence| {
        experiment.weigh_hidden_nan(evidence);
        experiment.weigh_counterparts(evidence)
    })?;
    let branches = gather(&examples, traced, 3 * BUDGET / 4, |experiment, evidence| {
        experiment.weigh_branches(evidence)
    })?;
    let mut common = BTreeSet::new();
    let values = gather(&examples, traced, BUDGET, |experiment, evidence| {
        if experiment.weigh_values(evidence)? && experiment.odds == 1.0 {
            common.insert(experiment.example.problem.to_array().map(f64::to_bits));
        }
        Ok(())
    })?;
    // A value may lack a counterpart only because a faulty test made the mirror image skip it.
    let is_common = (2 * common.len() > values.len() || sample.fails_everywhere())
        && means(&branches).chain(means(&counterparts)).all(|(weight, ..)| weight < CLEAR_WEIGHT);

    // The places are those of the witness, which must at least have run the line.
    let witness = &sample.failing[0];
    let mut ranked =
        combined([&counterparts, &branches, &values].into_iter().flat_map(|all| means(all)));
    ranked
        .iter_mut()
        .filter(|(_, line, _)| !witness.has(Feature::Runs(*line)))
        .for_each(|(weight, ..)| *weight *= 0.4);
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = ranked.first().map_or(0.0, |first| first.0);
    if best >= LEAST_WEIGHT[0] && !is_common {
        ranked.retain(|(weight, ..)| *weight >= LEAST_WEIGHT[1].max(0.1 * best));
        return Ok(Finding::Lines(ranked.into_iter().map(|(_, line, why)| (line, why)).collect()));
    }
    let divides = |line: Line| {
        sample.shares(Feature::Runs(line))[0] == 1.0 && sample.lift(Feature::Runs(line)) > 0.9
    };
    let is_rare =
        2 * sample.judged.iter().filter(|(_, fails)| *fails).count() < sample.judged.len();
    let requirements: Vec<_> = examined.iter().flat_map(|(_, failures)| failures.keys()).collect();
    let shows = format!("the fault shows in {}, {}", outputs(&requirements), regime(&sample));
    let is_undecided = (is_rare && check.is_derived())
        || (!is_common && (is_rare || witness.lines().any(divides)));
    Ok(if is_undecided { Finding::Undecided(shows) } else { Finding::Formula(shows) })
}
