//! Tries each proposal on one routine, and keeps the one that its answers bear out.

use super::call::{Call, Stage};
use super::inputs::{Proposal, Role, propose, without_states};
use super::names;
use super::outputs::{Layout, Output, Target, UNWRITTEN, ask, layout};
use super::parts::{Part, parts};
use crate::error::{Result, refusal};
use crate::language::{Argument, RAW_VALUES, RESULT, Routine, Subject, Template, Type};
use dambreak_core::{Answer, Wave};

/// Why a routine has no binding.
pub(super) struct Unbound {
    pub(super) cause: String,
    /// A start for the user's own template.
    pub(super) template: Template,
    /// Whether it does give a flux, and lacks only some values.
    pub(super) is_flux: bool,
}

pub(super) struct Bound {
    pub(super) template: Template,
    pub(super) notes: Vec<String>,
}

/// The number at `index` among those that a trial call reports through the waves of its `answer`.
fn raw(answer: &Answer, index: usize) -> f64 {
    let numbers = |&Wave { edges, jump: [a, b, c], .. }| [edges[0], a, b, c][index % 4];
    answer.waves().get(index / 4).map_or(f64::NAN, numbers)
}

impl Call<'_> {
    /// Calls the routine, and reads every output.
    fn run(&mut self, subject: &dyn Subject) -> Result<Vec<Output>> {
        if let Some(found) = subject.find_result(&self.template(&[], Stage::Probe)) {
            let kind;
            (kind, self.is_batched) = found?;
            self.routine.results.extend(kind.map(|kind| Argument::new(RESULT, kind)));
            self.parts = parts(&self.routine, self.spelling);
            self.proposal.roles.resize(self.parts.len(), Role::Output);
        }
        let (mut all, mut outputs) = (Vec::new(), Vec::new());
        for (k, (part, role)) in self.parts.iter().zip(&self.proposal.roles).enumerate() {
            let is_number = *role == Role::Output && !matches!(part.kind, Type::Logical(_));
            for element in part.elements().into_iter().filter(|_| is_number) {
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
                outputs.push(Output { part, element, values: std::array::from_fn(value) });
            }
        }
        let written = |k| outputs.iter().filter(|one| one.part == k && one.is_written()).count();
        self.written = (0..self.parts.len()).map(written).collect();
        Ok(outputs)
    }

    /// Runs it, and tells its outputs apart.
    fn try_out(&mut self, subject: &dyn Subject) -> Result<Layout> {
        let outputs =
            self.run(subject).map_err(|cause| refusal!("a trial call failed: {cause}"))?;
        let layout = layout(&outputs, &self.parts, &self.proposal)?;
        let is_sure = !self.proposal.is_guess || (layout.has_exact_mass && layout.growing == 2);
        let doubt = "no reading of its arguments turns equal states into their physical flux";
        is_sure.then_some(layout).ok_or(doubt.into())
    }

    /// An argument that is never written to is an input. Returns the names of all that are open.
    fn find_open(&mut self, targets: &[Target]) -> Vec<String> {
        let Self { parts, written, proposal: Proposal { roles, .. }, .. } = self;
        let is_read = |k: usize| written[k] > 0 || targets.iter().any(|target| target.part == k);
        for (k, part) in parts.iter().enumerate().filter(|(_, part)| !part.is_result) {
            let mut members = (0..parts.len()).filter(|&other| parts[other].owner == part.owner);
            let is_given = |k: usize| matches!(roles[k], Role::Scalar(_) | Role::Vector(_));
            let is_filled = members.clone().any(is_read) && !members.any(is_given);
            let is_unused = written[k] == 0 && !is_filled && !names::is_side_effect(&part.name);
            match roles[k] {
                Role::Output if is_unused => roles[k] = Role::Open,
                Role::Open if is_filled => roles[k] = Role::Omitted,
                _ => {}
            }
        }
        let open = (0..parts.len()).filter(|&k| roles[k] == Role::Open);
        open.map(|k| parts[k].name.clone()).collect()
    }

    /// For a routine whose outputs are not understood: each is left to be filled in.
    fn outline(mut self, cause: String) -> Unbound {
        let arguments =
            self.parts.iter().zip(&mut self.proposal.roles).filter(|one| !one.0.is_result);
        arguments.filter(|one| *one.1 == Role::Output).for_each(|one| *one.1 = Role::Open);
        let mut template = self.template(&[], Stage::Final);
        let takes_array = |part: &Part| part.is_writable && !part.is_member && part.may_be_array();
        if !self.routine.results.is_empty() || !self.parts.iter().any(takes_array) {
            let [mass, momentum] = [0, 1].map(|k| self.spelling.element("$flux", k));
            template.call += &format!("; {mass} = <mass flux>; {momentum} = <momentum flux>");
        }
        Unbound { cause, template, is_flux: false }
    }

    /// What the user should know of a binding that works.
    fn notes(&self, layout: &Layout) -> Vec<String> {
        let mut notes = Vec::new();
        if self.proposal.is_many {
            notes.push("it takes many edges and is given one at a time; to try its indexing, call it from `dambreak_solve_many` in the glue that `dambreak wrap` prints".to_owned());
        }
        if let Some(name) = &self.proposal.primitive {
            notes.push(format!("`{name}` is read as depth and velocity, since only that gives the physical flux; if it holds momentum, the routine is wrong"));
        }
        let part = |k| layout.targets.iter().find(|one| one.index == Some(k)).map(|one| one.part);
        if part(0) > part(1) && part(0).is_some_and(|k| self.parts[k].is_unnamed()) {
            notes.push("it returns the momentum flux before the mass flux; if that is not meant, the routine is wrong".to_owned());
        }
        notes
    }

    fn conclude(mut self, layout: &Layout) -> Result<Bound, Unbound> {
        let (mut open, components) = (self.find_open(&layout.targets), layout.components);
        open.extend(self.object(Stage::Final).unwrap_or_default().open);
        // A compiled routine was given 3 components in case it wanted them.
        let is_cut = components == 2 && self.proposal.is_open_ended;
        for (part, role) in self.parts.iter().zip(&mut self.proposal.roles).filter(|_| is_cut) {
            let is_count = names::is_equation_count(&part.name);
            match role {
                Role::Vector(values) => values.truncate(2),
                Role::Scalar(count) if is_count => *count = count.replacen('3', "2", 1),
                _ => {}
            }
        }
        let has_vectors = self.proposal.roles.iter().any(|role| matches!(role, Role::Vector(_)));
        if self.spelling.habits().is_compiled || !has_vectors {
            self.proposal.components = components;
        }
        let template = Template { components, ..self.template(&layout.targets, Stage::Final) };
        let cause = match &open[..] {
            [] if self.proposal.is_sided || layout.is_damped => {
                return Ok(Bound { template, notes: self.notes(layout) });
            }
            [] => "no name says which state is the left one, and in the order below, water runs uphill".to_owned(),
            [name] => format!("nothing says what `{name}` is; if it is a constant, parameters = {{ {name} = … }} is enough"),
            names => format!("nothing says what `{}` are; any that is a constant can go under `parameters`", names.join("`, `")),
        };
        Err(Unbound { cause, template, is_flux: true })
    }
}

pub(super) fn settle(subject: &dyn Subject, routine: &Routine) -> Result<Bound, Unbound> {
    let (spelling, settings) = (subject.spelling(), subject.settings());
    let (routine, parts) = (routine.clone(), parts(routine, spelling));
    let proposal = without_states(&parts, spelling, settings);
    let plain = Call { spelling, routine, parts, proposal, written: vec![], is_batched: false };
    let (mut best, mut failure) = (None::<(usize, Call, Layout)>, None);
    for proposal in propose(&plain.routine, &plain.parts, spelling, settings) {
        let mut call = Call { proposal, ..plain.clone() };
        match call.try_out(subject) {
            Ok(layout) => {
                let score = layout.growing + usize::from(layout.has_exact_mass);
                best = best.filter(|(best, ..)| *best >= score).or(Some((score, call, layout)));
                if score == 3 {
                    break;
                }
            }
            Err(cause) => failure = failure.or(Some(call.outline(cause.to_string()))),
        }
    }
    let unnamed = "its arguments do not name a depth and a flow on each side".to_owned();
    let (_, call, layout) =
        best.ok_or_else(|| failure.unwrap_or_else(|| plain.outline(unnamed)))?;
    call.conclude(&layout)
}
