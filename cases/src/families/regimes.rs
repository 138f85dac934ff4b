//! Whether a problem lies in a family's regime, so that shrinking can stay there.

use super::shape::DEPTHS;
use crate::regime;
use dambreak_core::{Problem, Wave};
use dambreak_exact::{Solution, WaveKind};

/// Whether it is flat, at the depths of the wet families, and has water between its waves.
fn is_wet(problem: &Problem) -> bool {
    let [shallowest, deepest] = DEPTHS;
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
                && problem.least_depth() >= DEPTHS[0].max(1e-4 * problem.greatest_depth())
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

pub(super) fn classify(problem: &Problem) -> &'static str {
    let (left, right, g) = (problem.left, problem.right, problem.gravity);
    let (exact, epsilon) = (Solution::new(problem).answer(), f64::EPSILON);
    let celerities = left.celerity(g) + right.celerity(g);
    let parting = (right.u() - left.u()) / (2.0 * celerities);
    let jump = ((left.h - right.h).abs() / problem.greatest_depth()).max(4.0 * parting.abs());
    let spans = |wave: &Wave| wave.edges[0] < 0.0 && wave.edges[1] > 0.0;
    let shocks = [exact.waves()[0].jump[0] > 0.0, exact.waves()[2].jump[0] < 0.0];
    let froude = left.u().abs().max(right.u().abs()) / celerities;

    // What holds on a lone shock need not hold on one that is a little off.
    let pure = |name, impurity: f64| if impurity <= 8.0 * epsilon { name } else { "general" };

    if problem.has_step() {
        if regime::is_lake(problem, epsilon) { "lake" } else { "bed-step" }
    } else if problem.least_depth() == 0.0 {
        "dry-state"
    } else if problem.least_depth() < DEPTHS[0] {
        "thin-film"
    } else if parting >= 1.1 {
        "dry-state"
    } else if parting > 0.9 {
        "near-vacuum"
    } else if regime::is_lone_contact(problem) {
        "contact"
    } else if let Some((_, impurity)) = regime::isolated_shock(problem, &exact, epsilon) {
        pure("isolated-shock", impurity)
    } else if jump <= 1e-3 && !regime::has_contact(problem, epsilon) {
        "small-jump"
    } else if let Some(impurity) = regime::expansion_shock(problem, epsilon) {
        pure("expansion-shock", impurity)
    } else if problem.greatest_depth() > 1e3 * problem.least_depth() || froude > 1e3 {
        "general"
    } else if regime::upstream(problem, &exact, 0.0).is_some() {
        "supercritical"
    } else if exact.waves().iter().any(spans) {
        "transonic-rarefaction"
    } else {
        match shocks {
            [true, true] => "collision",
            [false, false] => "separation",
            _ => "dam-break",
        }
    }
}
