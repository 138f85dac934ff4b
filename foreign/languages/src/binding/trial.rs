//! Runs each proposal, and keeps the one that its answers bear out.

use super::call::{Call, Stage};
use super::inputs::Proposal;
use super::outputs::{Layout, Output, Target, UNWRITTEN, ask, layout, of_the_edge, raw};
use super::parts::parts;
use super::roles::Role;
use super::unbound::Unbound;
use crate::error::{Result, refusal, refuse};
use crate::language::{Argument, RAW_VALUES, RESULT, Subject, Type};

/// The best that a proposal can score: exact for equal states, with both fluxes growing as they should.
const PERFECT: usize = 3;

impl Call<'_> {
    /// Calls the routine, and reads every output.
    fn run(&mut self, subject: &dyn Subject) -> Result<Vec<Output>> {
        if let Some(found) = subject.find_result(&self.template(&[], Stage::Probe)) {
            let kind;
            (kind, self.is_batched) = found?;
            self.routine.results.extend(kind.map(|kind| Argument::new(RESULT, kind)));
            self.parts = parts(&self.routine, &self.ambient.parts, self.spelling);
            self.proposal.roles.resize(self.parts.len(), Role::Output);
        }
        let (mut all, mut outputs) = (Vec::new(), Vec::new());
        for (k, (part, role)) in self.parts.iter().zip(&self.proposal.roles).enumerate() {
            let is_number = *role == Role::Output && !matches!(part.kind, Type::Logical(_));
            for element in part.elements(self.room(part)).into_iter().filter(|_| is_number) {
                all.push(Target {
                    name: "raw",
                    index: Some(all.len() % RAW_VALUES),
                    part: k,
                    element,
                });
            }
        }
        for targets in all.chunks(RAW_VALUES) {
            let answers = ask(subject, &self.template(targets, Stage::Probe))?;
            for (index, &Target { part, element, .. }) in targets.iter().enumerate() {
                let value = |row: usize| match raw(&answers[row], index) {
                    // An integer starts as 1.
                    1.0 if !self.parts[part].is_real() => UNWRITTEN,
                    value => value,
                };
                outputs.push(Output {
                    part,
                    element,
                    place: element,
                    values: std::array::from_fn(value),
                });
            }
        }
        let written = |k| outputs.iter().filter(|one| one.part == k && one.is_written()).count();
        self.written = (0..self.parts.len()).map(written).collect();
        Ok(if self.proposal.is_spread { of_the_edge(outputs) } else { outputs })
    }

    /// Tells its `outputs` apart, and requires the evidence that its proposal needs.
    fn read(&self, outputs: &[Output]) -> Result<Layout> {
        let layout = layout(outputs, &self.parts, &self.proposal)?;
        let has_sides =
            layout.targets.iter().any(|one| ["flux_right", "left_going"].contains(&one.name));
        let has_cells = |role: &Role| matches!(role, Role::Cells(cells) if cells.first == 1);
        let is_primitive = |role: &Role| matches!(role, Role::Vector(values) if values.len() == 3 && values[1] == "$u_l");
        let is_alone = |one: &&Target| {
            one.name == "flux"
                && layout.targets.iter().filter(|other| other.part == one.part).count() == 1
        };
        let alone =
            Vec::from_iter(layout.targets.iter().filter(is_alone).filter_map(|one| one.element));
        let is_shifted = alone.iter().any(|&index| index != alone[0]);
        if self.proposal.is_guess && !(layout.has_exact_mass && layout.growing == 2) {
            refuse!("no reading of its arguments turns equal states into their physical flux")
        } else if self.proposal.is_spread
            && !self.proposal.roles.iter().any(has_cells)
            && has_sides
            && layout.score() < PERFECT
        {
            refuse!("it gives values for cells, and no flux for the edge between two")
        } else if self.proposal.is_spread && is_shifted {
            refuse!("it puts the mass and the momentum flux of one edge at different indices")
        } else if layout.feels_tracer
            && self.proposal.roles.iter().any(is_primitive)
            && self
                .proposal
                .assumed
                .iter()
                .any(|one| matches!(self.proposal.roles[one.0], Role::Vector(_)))
        {
            refuse!(
                "its states give no physical flux as depth and momenta, and their third component is no velocity along the edge"
            )
        } else {
            Ok(layout)
        }
    }

    /// The one of `proposals` that does best, if any gives a flux. Otherwise `failure` is the first reason.
    pub(super) fn best(
        &self,
        subject: &dyn Subject,
        proposals: Vec<Proposal>,
        failure: &mut Option<Unbound>,
    ) -> Option<(Self, Layout)> {
        let (mut best, mut has_spread) = (None::<(Self, Layout)>, false);
        for mut proposal in proposals {
            // One edge alone would hide a wrong index.
            if has_spread && !proposal.is_spread {
                break;
            }
            for (part, role) in self.parts.iter().zip(&mut proposal.roles) {
                if self.ambient.is_blank
                    && part.is_ambient
                    && part.path != part.name
                    && *role == Role::Omitted
                {
                    *role = Role::Open;
                }
            }
            let mut call = Self { proposal, ..self.clone() };
            let outputs = call
                .run(subject)
                .map_err(|cause| refusal!("a trial call failed: {}", cause.in_a_line()));
            has_spread |= call.proposal.is_spread
                && outputs.as_ref().is_ok_and(|all| all.iter().any(Output::is_written));
            match outputs.and_then(|outputs| call.read(&outputs)) {
                Ok(layout) if layout.score() == PERFECT => return Some((call, layout)),
                Ok(layout) => {
                    best = best
                        .filter(|best| best.1.score() >= layout.score())
                        .or(Some((call, layout)))
                }
                Err(cause) => _ = failure.get_or_insert_with(|| call.outline(cause.to_string())),
            }
        }
        best
    }
}
