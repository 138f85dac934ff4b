//! Whether a problem lies in a family's regime, so that shrinking can stay there.

use super::classify;
use crate::{Family, regime};
use dambreak_core::{Problem, Wave};
use dambreak_exact::{Solution, WaveKind};

/// Whether it is flat, at the depths of the wet families, and has water between its waves.
fn is_wet(problem: &Problem) -> bool {
    let [shallowest, deepest] = Family::DEPTHS;
    !problem.has_step()
        && problem.least_depth() >= shallowest
        && problem.greatest_depth() <= deepest
        && Solution::new(problem).middle().h > 0.0
}

fn has_waves(problem: &Problem, [a, b]: [WaveKind; 2]) -> bool {
    is_wet(problem) && [[a, b], [b, a]].contains(&Solution::new(problem).kinds())
}

fn has_tie(&Problem { left, right, gravity }: &Problem) -> bool {
    left.h == right.h
        || left.u().abs() == right.u().abs()
        || [left, right].iter().any(|q| [0.0, q.celerity(gravity)].contains(&q.u().abs()))
}

/// A family that is not named here holds just the problems that [`classify`] gives to it. The others overlap.
pub(super) fn holds(family: &str, problem: &Problem) -> bool {
    let exact = || Solution::new(problem).answer();
    let spans = |wave: &Wave| wave.edges[0] < 0.0 && wave.edges[1] > 0.0;
    match family {
        "general" => {
            let sides = [problem.left, problem.right];
            !problem.has_step()
                && problem.least_depth() >= Family::DEPTHS[0].max(1e-4 * problem.greatest_depth())
                && sides.iter().all(|q| q.u().abs() <= 10.0 * q.celerity(problem.gravity))
        }
        "transonic-rarefaction" => is_wet(problem) && exact().waves().iter().any(spans),
        "dam-break" => has_waves(problem, [WaveKind::Shock, WaveKind::Fan]),
        "collision" => has_waves(problem, [WaveKind::Shock; 2]),
        "separation" => has_waves(problem, [WaveKind::Fan; 2]),
        "supercritical" => is_wet(problem) && regime::upstream(problem, &exact(), 0.0).is_some(),
        "ties" => is_wet(problem) && has_tie(problem),
        "steady-step" => regime::steady_step(problem, f64::EPSILON).is_some(),
        _ => classify(problem) == family,
    }
}
