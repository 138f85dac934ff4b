//! Finds which of the inputs that no name explains have no effect on the flux, and so need no value.

use super::body::Body;
use super::call::{Call, Stage};
use super::outputs::Target;
use super::roles::Role;
use super::sample::{GRAVITY, numbers};
use crate::language::{Subject, Type};
use crate::settings::Parameter;
use dambreak_core::{Problem, State};

/// Flows either way, slow and fast, down to thin water.
fn problems() -> Vec<Problem> {
    let state = |(h, froude): (f64, f64)| {
        State::new(h, froude * (GRAVITY * h).sqrt()).with_tracer(0.3 - froude * h.sqrt())
    };
    let flows = [3.0, 1.0, 0.01, 1e-5]
        .into_iter()
        .flat_map(|h| [-2.5, -0.9, 0.1, 1.2].map(|froude| (h, froude)));
    let states = Vec::from_iter(flows.map(state));
    states
        .iter()
        .flat_map(|&left| states.iter().map(move |&right| Problem::new(left, right, GRAVITY)))
        .collect()
}

struct Trial<'a> {
    subject: &'a dyn Subject,
    call: &'a Call<'a>,
    targets: &'a [Target],
    components: usize,
}

impl Trial<'_> {
    /// The bits of its answers when the parts `varied` are `scale` or so. Each differs, so that none can cancel another.
    fn answers(&self, varied: &[usize], scale: f64) -> Option<Vec<u64>> {
        let mut call = self.call.clone();
        for (n, &k) in varied.iter().enumerate() {
            let kind = call.parts[k].kind.element();
            let number = if matches!(kind, Type::Integer(_) | Type::Logical(_)) {
                2.0 * f64::from(scale > 1.0)
            } else {
                scale * (1.0 + 0.37 * n as f64)
            };
            call.proposal.roles[k] =
                Role::Scalar(call.spelling.constant(&Parameter::Number(number), kind));
        }
        let mut template = call.template(self.targets, Stage::Final);
        template.components = self.components;
        let answers = self.subject.runnable(&template).ok()?.launch.ask(&problems()).ok()?;
        Some(
            answers
                .iter()
                .flat_map(numbers)
                .map(|x| if x.is_nan() { 1 } else { (x + 0.0).to_bits() })
                .collect(),
        )
    }

    /// Those of `open` that change the `usual` answers.
    fn effective(&self, open: &[usize], usual: &[u64]) -> Vec<usize> {
        if open.is_empty()
            || [1e3, 1e-3]
                .iter()
                .all(|&scale| self.answers(open, scale).is_some_and(|bits| bits == usual))
        {
            return Vec::new();
        }
        let halves = open.chunks(open.len().div_ceil(2)).filter(|_| open.len() > 1);
        let found = Vec::from_iter(halves.flat_map(|half| self.effective(half, usual)));
        if found.is_empty() { open.to_vec() } else { found }
    }
}

/// Gives that role to each open part of `call` that is idle.
pub(super) fn settle(
    subject: &dyn Subject,
    call: &mut Call,
    targets: &[Target],
    components: usize,
    body: &Body,
) {
    let open =
        Vec::from_iter((0..call.parts.len()).filter(|&k| call.proposal.roles[k] == Role::Open));
    // No few values can show that a switch is idle. A value that cannot be varied is idle only if it is never named again.
    let is_doubtful = |&k: &usize| {
        let part = &call.parts[k];
        match part.kind.element() {
            Type::Real(_) => false,
            Type::Other if part.is_member() => body.mentions(&part.name),
            Type::Other => body.count(&part.name) > 1,
            _ => body.tests(&part.name),
        }
    };
    let (mut effective, rest): (Vec<usize>, Vec<usize>) = open.iter().partition(|k| is_doubtful(k));
    if rest.is_empty() {
        return;
    }
    let mut idle = call.clone();
    open.iter().for_each(|&k| idle.proposal.roles[k] = Role::Idle);
    let trial = Trial { subject, call: &idle, targets, components };
    let Some(usual) = trial.answers(&[], 1.0) else { return };
    let varied = rest.iter().copied().filter(|&k| {
        *call.parts[k].kind.element() != Type::Other
            && (!call.parts[k].is_member() || body.mentions(&call.parts[k].name))
    });
    effective.extend(trial.effective(&Vec::from_iter(varied), &usual));
    rest.iter()
        .filter(|k| !effective.contains(k))
        .for_each(|&k| call.proposal.roles[k] = Role::Idle);
}
