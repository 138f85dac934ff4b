//! Where an answer comes to depend on the problem that was solved before.

use super::failure::Places;
use super::traced::{Kind, Run, Step, Traced};
use crate::error::Error;
use dambreak_cases::Family;
use dambreak_core::Problem;

fn numbers(step: &Step) -> [u64; 4] {
    let mut identity = step.event.identity();
    // A branch repeats the operands of a comparison, which may be one of its own or not.
    if step.kind == Kind::Branch {
        identity[1..3].fill(0);
    }
    identity
}

pub(super) fn places(traced: &Traced, problem: &Problem) -> Result<Places, Error> {
    let families = Family::all().iter().filter(|family| family.suits(&traced.support));
    let after = |other: Problem| {
        traced.run(&other);
        traced.run(problem)
    };
    let runs: Vec<Run> =
        families.flat_map(|family| family.problems(0, 0..2, traced.support)).map(after).collect();
    let finite = || runs.iter().filter(|run| traced.is_finite(run));
    let other = finite()
        .next()
        .and_then(|first| Some((first, finite().find(|run| run.answer != first.answer)?)));
    let Some((first, other)) = other else {
        return Err("its answer differs only among other problems, and one is traced at a time"
            .to_owned()
            .into());
    };
    let (mut places, mut lines) = (Places::new(), first.steps.iter().zip(&other.steps));
    if let Some((step, _)) = lines.find(|(a, b)| numbers(a) != numbers(b)) {
        places.push((step.line, "reads a value that an earlier call left behind".to_owned()));
    }
    Ok(places)
}
