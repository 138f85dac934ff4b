//! Calls a routine with some of its inputs changed, to see what they do.

use super::call::{Call, Stage};
use super::outputs::Layout;
use super::roles::Role;
use super::sample::{GRAVITY, numbers};
use crate::language::Subject;
use dambreak_core::{Problem, State};

/// Flows either way, slow and fast, down to thin water.
pub(super) fn problems() -> Vec<Problem> {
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

pub(super) struct Varied<'a> {
    subject: &'a dyn Subject,
    /// With some value for all that is open.
    pub(super) call: Call<'a>,
    layout: &'a Layout,
}

impl<'a> Varied<'a> {
    pub(super) fn new(subject: &'a dyn Subject, call: &Call<'a>, layout: &'a Layout) -> Self {
        let mut call = call.clone();
        call.proposal
            .roles
            .iter_mut()
            .filter(|role| **role == Role::Open)
            .for_each(|role| *role = Role::Idle);
        Self { subject, call, layout }
    }

    /// The numbers in its answer to each of the [`problems`], when these parts have these values.
    pub(super) fn answers(
        &self,
        changes: impl IntoIterator<Item = (usize, String)>,
    ) -> Option<Vec<Vec<f64>>> {
        let mut call = self.call.clone();
        changes.into_iter().for_each(|(k, value)| call.proposal.roles[k] = Role::Scalar(value));
        let mut template = call.template(&self.layout.targets, Stage::Final);
        template.components = self.layout.components;
        Some(
            self.subject
                .runnable(&template)
                .ok()?
                .launch
                .ask(&problems())
                .ok()?
                .iter()
                .map(numbers)
                .collect(),
        )
    }
}
