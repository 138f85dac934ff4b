//! The outputs and the flows that a failure keeps to, for when no line can be named.

use super::sample::Sample;
use crate::checks::residuals::{COMPONENTS, Requirement};
use dambreak_core::Problem;

/// The kinds of flow that the failures keep to, as in `in moving water, when g is not 1`.
pub(super) fn regime(sample: &Sample) -> String {
    let froude = |p: &Problem| [p.left, p.right].map(|q| q.u().abs() > q.celerity(p.gravity));
    type Kind<'a> = (&'a str, &'a dyn Fn(&Problem) -> bool);
    let kinds: [Kind; 9] = [
        ("beside dry land", &|p| p.least_depth() == 0.0),
        ("over a step", &|p| p.has_step()),
        ("in subcritical flow", &|p| froude(p) == [false; 2]),
        ("in supercritical flow", &|p| froude(p) != [false; 2]),
        ("in moving water", &|p| p.left.hu != 0.0 || p.right.hu != 0.0),
        ("between unequal depths", &|p| p.left.h != p.right.h),
        ("with a tracer", &|p| p.left.hv != 0.0 || p.right.hv != 0.0),
        ("in water under a metre deep", &|p| p.least_depth() < 1.0),
        ("when g is not 1", &|p| p.gravity != 1.0),
    ];
    let with = |wanted: bool| {
        sample.judged.iter().filter(move |(_, fails)| *fails == wanted).map(|(problem, _)| problem)
    };
    let (failing, passing) = (with(true).count(), with(false).count());
    let narrows = |(_, holds): &&(&str, &dyn Fn(&Problem) -> bool)| {
        failing >= 10
            && with(true).all(holds)
            && 5 * with(false).filter(|problem| !holds(problem)).count() > passing
    };
    let names: Vec<&str> = kinds.iter().filter(narrows).map(|(name, _)| *name).take(2).collect();
    let place =
        if names.is_empty() { "in flows of every kind".to_owned() } else { names.join(" and ") };
    format!("{place} ({failing} of {} problems tried)", failing + passing)
}

/// The outputs that the failing `requirements` speak of.
pub(super) fn outputs(requirements: &[&Requirement]) -> String {
    let any = |is: &dyn Fn(Requirement) -> bool| requirements.iter().any(|&&one| is(one));
    let is_of = |k: usize| {
        any(&|one| matches!(one, Requirement::Flux(n) | Requirement::Part(_, n) if n == k))
    };
    let fluxes: Vec<&str> = (0..3).filter(|&k| is_of(k)).map(|k| COMPONENTS[k]).collect();
    let names = [
        (!fluxes.is_empty()).then(|| format!("the {} flux", fluxes.join(" and "))),
        any(&|one| matches!(one, Requirement::Speed(_))).then(|| "the speeds".to_owned()),
        any(&|one| matches!(one, Requirement::Waves(_))).then(|| "the waves".to_owned()),
    ];
    let names: Vec<String> = names.into_iter().flatten().collect();
    if names.is_empty() { "the flux".to_owned() } else { names.join(", and ") }
}
