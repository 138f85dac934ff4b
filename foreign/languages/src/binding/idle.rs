//! Finds which of the inputs that no name explains have no effect on the flux, and so need no value.

use super::body::Body;
use super::call::Call;
use super::outputs::Layout;
use super::roles::Role;
use super::varied::Varied;
use crate::language::{Subject, Type};
use crate::settings::Parameter;

/// The bits of its answers when the parts `varied` are `scale` or so. Each differs, so that none can cancel another.
fn bits(trial: &Varied, varied: &[usize], scale: f64) -> Option<Vec<u64>> {
    let change = |(n, &k): (usize, &usize)| {
        let kind = trial.call.parts[k].kind.element();
        let number = match kind {
            Type::Integer(_) | Type::Logical(_) => 2.0 * f64::from(scale > 1.0),
            _ => scale * (1.0 + 0.37 * n as f64),
        };
        (k, trial.call.spelling.constant(&Parameter::Number(number), kind))
    };
    let all = trial.answers(varied.iter().enumerate().map(change))?.concat();
    Some(all.iter().map(|x| if x.is_nan() { 1 } else { (x + 0.0).to_bits() }).collect())
}

/// Those of `open` that change the `usual` answers.
fn effective(trial: &Varied, open: &[usize], usual: &[u64]) -> Vec<usize> {
    let is_same = |&scale: &f64| bits(trial, open, scale).is_some_and(|bits| bits == usual);
    if open.is_empty() || [1e3, 1e-3].iter().all(is_same) {
        return Vec::new();
    }
    let halves = open.chunks(open.len().div_ceil(2)).filter(|_| open.len() > 1);
    let found = Vec::from_iter(halves.flat_map(|half| effective(trial, half, usual)));
    if found.is_empty() { open.to_vec() } else { found }
}

/// The open parts of `call` that are idle.
pub(super) fn find(subject: &dyn Subject, call: &Call, layout: &Layout, body: &Body) -> Vec<usize> {
    // No few values can show that a switch is idle. What cannot be varied is idle only if it is never named again.
    let is_doubtful = |k: usize| {
        let part = &call.parts[k];
        match part.kind.element() {
            Type::Real(_) => false,
            Type::Other => body.count(&part.name) > usize::from(!part.is_member()),
            _ => body.tests(&part.name),
        }
    };
    let open = (0..call.parts.len()).filter(|&k| call.proposal.roles[k] == Role::Open);
    let (mut idle, trial) =
        (Vec::from_iter(open.filter(|&k| !is_doubtful(k))), Varied::new(subject, call, layout));
    let Some(usual) = (!idle.is_empty()).then(|| bits(&trial, &[], 1.0)).flatten() else {
        return Vec::new();
    };
    let is_varied = |k: &usize| {
        let part = &call.parts[*k];
        *part.kind.element() != Type::Other && (!part.is_member() || body.mentions(&part.name))
    };
    let found = effective(&trial, &Vec::from_iter(idle.iter().copied().filter(is_varied)), &usual);
    idle.retain(|k| !found.contains(k));
    idle
}
