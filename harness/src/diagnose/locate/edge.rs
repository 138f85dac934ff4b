//! Bisects between a failing problem and a passing one, and compares the runs on the two sides of the edge.

use super::sample::{Judge, moved, problems_read};
use super::traced::{Question, Step, Traced};
use crate::checks::distance::Distance;
use crate::checks::list::Check;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use dambreak_core::trace::Line;
use dambreak_core::{Problem, State, Support};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

/// Each step keeps one part in four, and the last leaves the ends well clear of rounding.
const STEPS: usize = 14;

/// The branch at which the runs on the two sides of an edge first part.
pub(super) struct Parting {
    /// As the failing side takes it.
    step: Step,
    /// Whether the answer jumps there. A sound solver's seldom does.
    pub(super) jumps: bool,
}

impl Parting {
    pub(super) fn is_on(&self, line: Line) -> bool {
        self.step.line == line
    }

    /// Whether `step` is this branch, going the way that fails.
    pub(super) fn is(&self, step: &Step) -> bool {
        (self.step.event.site, self.step.event.value, self.step.line)
            == (step.event.site, step.event.value, step.line)
    }
}

fn between(from: &Problem, to: &Problem, share: f64, support: &Support) -> Problem {
    let side = |a: State, b: State| {
        let (a, b, bed) = (a.vector(), b.vector(), a.bed);
        State::conserved([0, 1, 2].map(|k| a[k] + share * (b[k] - a[k]))).with_bed(bed)
    };
    let problem =
        Problem { left: side(from.left, to.left), right: side(from.right, to.right), ..*from };
    support.fit(&problem).unwrap_or(problem)
}

pub(super) fn partings(
    check: &Check,
    mut failing: Problem,
    traced: &Traced,
    judge: &mut Judge,
) -> Result<Vec<Parting>, Error> {
    let (support, mut rng) =
        (&traced.support, ChaCha8Rng::seed_from_u64(failing.left.hu.to_bits()));
    let sizes =
        [1e-3, 1e-3, 0.03, 0.03, 0.1, 0.1, 0.3, 0.3, 0.3, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0];
    let near = sizes.map(|size| moved(&failing, size, &mut rng, support));
    let Some(nearest) = judge.fails(&near)?.iter().position(|&fails| fails == Some(false)) else {
        return Ok(Vec::new());
    };
    let mut passing = near[nearest];
    for _ in 0..STEPS {
        let inner = [0.25, 0.5, 0.75].map(|share| between(&failing, &passing, share, support));
        for (problem, fails) in inner.into_iter().zip(judge.fails(&inner)?) {
            match fails {
                Some(true) => failing = problem,
                Some(false) => {
                    passing = problem;
                    break;
                }
                None => {}
            }
        }
    }
    let [bad, good] = [failing, passing].map(|problem| problems_read(check, &problem, support));
    let parting = |(question, (good, _)): (&Question, &Question)| {
        let bad = &question.0;
        let scale = Scale::of(bad, support);
        // Two problems that are derived from neighbours need not be neighbours.
        let gap = |a: State, b: State| {
            ((a.h - b.h) / scale.depth).abs().max(((a.hu - b.hu) / scale.state()[1]).abs())
        };
        let gap = gap(bad.left, good.left).max(gap(bad.right, good.right));
        if gap > 1e-4 || bad.gravity != good.gravity {
            return None;
        }
        let (bad, good) = (traced.run_with(question), traced.run_with(&(*good, question.1)));
        let distance = Distance::between(
            bad.answer.as_ref().ok()?,
            good.answer.as_ref().ok()?,
            &scale,
            support,
        );
        Some(Parting {
            step: *bad.parting(&good)?,
            jumps: distance.greatest() > 100.0 * gap + scale.conditioned,
        })
    };
    Ok(bad.iter().zip(&good).filter_map(parting).collect())
}
