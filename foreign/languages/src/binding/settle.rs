//! Tries each proposal on one routine, and keeps the one that its answers bear out.

use super::call::{Stage, Writer};
use super::inputs::{Proposal, Role, propose, without_states};
use super::names;
use super::outputs::{Layout, Output, Target, UNWRITTEN, layout, problems};
use super::parts::{Part, parts};
use crate::error::{Result, refusal, refuse};
use crate::language::Subject;
use crate::language::signature::{Argument, RESULT, Routine, Type};
use crate::language::spelling::Spelling;
use crate::language::template::{RAW_VALUES, Template};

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

/// A proposal, and what came of it.
struct Trial {
    /// With the results that it turned out to have.
    routine: Routine,
    parts: Vec<Part>,
    proposal: Proposal,
    outputs: Vec<Output>,
    is_batched: bool,
}

impl Trial {
    fn written(&self) -> Vec<usize> {
        (0..self.parts.len())
            .map(|k| {
                self.outputs.iter().filter(|output| output.part == k && output.is_written()).count()
            })
            .collect()
    }

    fn template(&self, spelling: &dyn Spelling, targets: &[Target], stage: Stage) -> Template {
        let writer = Writer {
            spelling,
            routine: &self.routine,
            parts: &self.parts,
            proposal: &self.proposal,
            targets,
            stage,
        };
        Template { is_batched: self.is_batched, ..writer.template(&self.written()) }
    }

    /// Calls the routine, and reads every output.
    fn run(&mut self, subject: &dyn Subject) -> Result<()> {
        let spelling = subject.spelling();
        if let Some(found) = subject.find_result(&self.template(spelling, &[], Stage::Probe)) {
            let kind;
            (kind, self.is_batched) = found?;
            self.routine.results.extend(kind.map(|kind| Argument::new(RESULT, kind)));
            self.parts = parts(&self.routine, spelling);
            self.proposal.roles.resize(self.parts.len(), Role::Output);
        }
        let is_output = |&k: &usize| self.proposal.roles[k] == Role::Output;
        let places: Vec<(usize, Option<usize>)> = (0..self.parts.len())
            .filter(is_output)
            .flat_map(|k| self.parts[k].elements().into_iter().map(move |element| (k, element)))
            .collect();
        let numbers: Vec<_> = places
            .into_iter()
            .filter(|&(k, _)| !matches!(self.parts[k].kind, Type::Logical(_)))
            .collect();
        let mut outputs = Vec::new();
        for places in numbers.chunks(RAW_VALUES) {
            let target = |(index, &(part, element))| Target {
                name: "raw",
                index: Some(index),
                part,
                element,
            };
            let targets: Vec<Target> = places.iter().enumerate().map(target).collect();
            let runnable = subject.runnable(&self.template(spelling, &targets, Stage::Probe))?;
            let answers = runnable.launch.ask(&problems())?;
            for (index, &(part, element)) in places.iter().enumerate() {
                let is_real = self.parts[part].is_real();
                let value = |row: usize| {
                    let wave = answers[row].waves().get(index / 4);
                    let value = wave.map_or(f64::NAN, |wave| {
                        [wave.edges[0], wave.jump[0], wave.jump[1], wave.jump[2]][index % 4]
                    });
                    // An integer starts as 1.
                    if is_real || value != 1.0 { value } else { UNWRITTEN }
                };
                outputs.push(Output { part, element, values: std::array::from_fn(value) });
            }
        }
        self.outputs = outputs;
        Ok(())
    }

    /// Runs it, and tells its outputs apart.
    fn try_out(&mut self, subject: &dyn Subject) -> Result<Layout> {
        self.run(subject).map_err(|cause| refusal!("a trial call failed: {cause}"))?;
        let layout = layout(&self.outputs, &self.parts, &self.proposal)?;
        if self.proposal.is_guess && !(layout.has_exact_mass && layout.growing == 2) {
            return refuse!(
                "no reading of its arguments turns equal states into their physical flux"
            );
        }
        Ok(layout)
    }

    /// An argument that is never written to is an input. Returns the names of all that are open.
    fn find_open(&mut self, targets: &[Target]) -> Vec<String> {
        let (written, roles) = (self.written(), self.proposal.roles.clone());
        for (k, part) in self.parts.iter().enumerate().filter(|(_, part)| !part.is_result) {
            let members =
                || (0..self.parts.len()).filter(|&other| self.parts[other].owner == part.owner);
            let is_filled = members().any(|other| {
                written[other] > 0 || targets.iter().any(|target| target.part == other)
            }) && members()
                .all(|other| !matches!(roles[other], Role::Scalar(_) | Role::Vector(_)));
            match roles[k] {
                Role::Output
                    if written[k] == 0 && !is_filled && !names::is_side_effect(&part.name) =>
                {
                    self.proposal.roles[k] = Role::Open
                }
                Role::Open if is_filled => self.proposal.roles[k] = Role::Omitted,
                _ => {}
            }
        }
        self.parts
            .iter()
            .zip(&self.proposal.roles)
            .filter(|(_, role)| **role == Role::Open)
            .map(|(part, _)| part.name.clone())
            .collect()
    }

    /// The template for a routine whose outputs are not understood: each is left to be filled in.
    fn outline(&mut self, spelling: &dyn Spelling) -> Template {
        for (part, role) in self.parts.iter().zip(&mut self.proposal.roles) {
            if *role == Role::Output && !part.is_result {
                *role = Role::Open;
            }
        }
        let mut template = self.template(spelling, &[], Stage::Final);
        let takes_array = self.parts.iter().any(|part| {
            part.is_writable && !part.is_result && !part.is_member && part.may_be_array()
        });
        if !takes_array || !self.routine.results.is_empty() {
            let [mass, momentum] = [0, 1].map(|k| spelling.element("$flux", k));
            template.call += &format!("; {mass} = <mass flux>; {momentum} = <momentum flux>");
        }
        template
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
        let [mass, momentum] = [0, 1].map(|index| {
            layout
                .targets
                .iter()
                .find(|target| target.index == Some(index))
                .map(|target| target.part)
        });
        if mass > momentum && mass.is_some_and(|k| self.parts[k].is_unnamed()) {
            notes.push("it returns the momentum flux before the mass flux; if that is not meant, the routine is wrong".to_owned());
        }
        notes
    }

    fn conclude(mut self, layout: &Layout, spelling: &dyn Spelling) -> Result<Bound, Unbound> {
        let open = self.find_open(&layout.targets);
        // A compiled routine was given 3 components in case it wanted them.
        if layout.components == 2 && self.proposal.is_open_ended {
            for (part, role) in self.parts.iter().zip(&mut self.proposal.roles) {
                match role {
                    Role::Vector(values) => values.truncate(2),
                    Role::Scalar(count) if names::is_equation_count(&part.name) => {
                        *count = count.replacen('3', "2", 1)
                    }
                    _ => {}
                }
            }
        }
        if spelling.habits().is_compiled
            || self.proposal.roles.iter().all(|role| !matches!(role, Role::Vector(_)))
        {
            self.proposal.components = layout.components;
        }
        let template = Template {
            components: layout.components,
            ..self.template(spelling, &layout.targets, Stage::Final)
        };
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
    let settings = subject.settings();
    let (spelling, parts) = (subject.spelling(), parts(routine, subject.spelling()));
    let trial = |proposal| Trial {
        routine: routine.clone(),
        parts: parts.clone(),
        proposal,
        outputs: Vec::new(),
        is_batched: false,
    };
    let (mut best, mut failure) = (None::<(usize, Trial, Layout)>, None);
    for mut trial in propose(routine, &parts, spelling, settings).into_iter().map(trial) {
        match trial.try_out(subject) {
            Ok(layout) => {
                let score = layout.growing + usize::from(layout.has_exact_mass);
                if best.as_ref().is_none_or(|(best, ..)| score > *best) {
                    best = Some((score, trial, layout));
                }
                if score == 3 {
                    break;
                }
            }
            Err(cause) => {
                _ = failure.get_or_insert_with(|| Unbound {
                    cause: cause.to_string(),
                    template: trial.outline(spelling),
                    is_flux: false,
                })
            }
        }
    }
    match (best, failure) {
        (Some((_, trial, layout)), _) => trial.conclude(&layout, spelling),
        (None, Some(failure)) => Err(failure),
        (None, None) => {
            let proposal = without_states(&parts, spelling, settings);
            let cause = "its arguments do not name a depth and a flow on each side".to_owned();
            Err(Unbound { cause, template: trial(proposal).outline(spelling), is_flux: false })
        }
    }
}
