//! From one routine to its binding: the groups of proposals in turn, and then all that the best one leaves open.

use super::ambient::Ambient;
use super::body::Body;
use super::call::{Call, Stage};
use super::cells::Pattern;
use super::inputs::{Proposal, Proposer};
use super::outputs::{Layout, Target, ask};
use super::parts::{Part, parts};
use super::roles::Role;
use super::sample::{near, numbers};
use super::unbound::Unbound;
use super::{doubts, idle, names, variables};
use crate::error::Result;
use crate::language::{Routine, Subject, Template};

pub(super) struct Bound {
    pub(super) template: Template,
    pub(super) notes: Vec<String>,
    /// The names of all that a parameter may go into.
    pub(super) names: Vec<String>,
}

/// What came of a routine, and whether its states had to be sought beyond two arguments.
pub(super) struct Settled {
    pub(super) outcome: Result<Bound, Unbound>,
    pub(super) is_wide: bool,
}

/// Whether `part` is a global or a member that the routine reads as 0, where that is unlikely to be meant.
fn is_unset(part: &Part) -> bool {
    part.is_ambient && part.is_real() && !part.is_writable && !names::is_tolerance(&part.name)
}

fn quoted<'a>(parts: impl Iterator<Item = &'a Part>) -> String {
    crate::search::few(parts.map(|part| format!("`{}`", part.name)).collect())
}

impl Call<'_> {
    /// An argument that is never written to is an input.
    fn find_open(&mut self, targets: &[Target]) {
        let Self { parts, written, ambient, proposal: Proposal { roles, .. }, .. } = self;
        let is_read = |k: usize| written[k] > 0 || targets.iter().any(|target| target.part == k);
        for (k, part) in parts.iter().enumerate().filter(|(_, part)| !part.is_result) {
            let mut members = (0..parts.len())
                .filter(|&other| parts[other].owner == part.owner && !part.is_ambient);
            let is_given =
                |k: usize| matches!(roles[k], Role::Scalar(_) | Role::Vector(_) | Role::Cells(_));
            let is_filled = members.clone().any(is_read) && !members.any(is_given);
            let is_unused = written[k] == 0 && !is_filled && !names::is_side_effect(&part.name);
            match roles[k] {
                Role::Output if part.is_ambient && !is_read(k) && !ambient.is_blank => {
                    roles[k] = Role::Omitted
                }
                Role::Output if is_unused => roles[k] = Role::Open,
                Role::Open if is_filled => roles[k] = Role::Omitted,
                _ => {}
            }
        }
    }

    /// What the user should know of a binding that works.
    fn notes(&self, layout: &Layout, body: &Body) -> Vec<String> {
        let mut notes = Vec::from_iter(self.proposal.assumed.iter().map(|(_, note)| note.clone()));
        if self.proposal.is_many {
            notes.push("it takes many edges and is given one at a time; to try its indexing, call it from `dambreak_solve_many` in the glue that `dambreak wrap` prints".to_owned());
        }
        let part = |k| layout.targets.iter().find(|one| one.index == Some(k)).map(|one| one.part);
        if part(0) > part(1) && part(0).is_some_and(|k| self.parts[k].is_unnamed()) {
            notes.push("it returns the momentum flux before the mass flux; if that is not meant, the routine is wrong".to_owned());
        }
        let idle = quoted(
            self.with_role(Role::Idle)
                .filter(|part| !part.is_member() || body.mentions(&part.name)),
        );
        notes.extend(
            (!idle.is_empty())
                .then(|| format!("no effect on the flux of water, and so not checked: {idle}")),
        );
        let unset = quoted(self.with_role(Role::Omitted).filter(|part| is_unset(part)));
        notes.extend(
            (!unset.is_empty()).then(|| {
                format!("left at 0, as its declaration gives it no value: {unset}; `parameters` gives values")
            }),
        );
        notes
    }

    /// Refuses a routine over cells whose flux feels more than the two beside its edge.
    fn require_two_cells(&mut self, subject: &dyn Subject, layout: &Layout) -> Result<()> {
        let mut answers = |pattern| {
            self.pattern = pattern;
            let template = Template {
                components: layout.components,
                ..self.template(&layout.targets, Stage::Final)
            };
            ask(subject, &template).map(|all| Vec::from_iter(all.iter().flat_map(numbers)))
        };
        // The ends are shallow, so that they do not change a greatest speed over the whole row.
        let others = [answers(Pattern::Alternating)?, answers(Pattern::Apart(0.5))?].concat();
        let level = answers(Pattern::Level)?.repeat(2);
        let agree =
            |(a, b): (f64, f64)| near(a, b) || (a - b).abs() < 1e-5 || (a.is_nan() && b.is_nan());
        let doubt = "its flux at an edge depends on more than the two cells beside it: either an index is wrong, or it reconstructs the states, and then name the routine that it hands them to";
        level.into_iter().zip(others).all(agree).then_some(()).ok_or(doubt.into())
    }

    /// Exchanges the two sides.
    fn mirror(&mut self) {
        let other = |value: &mut String| {
            *value = value.replace("_l", "_?").replace("_r", "_l").replace("_?", "_r")
        };
        for role in &mut self.proposal.roles {
            match role {
                Role::Scalar(value) if value.starts_with('$') && !value.starts_with("$s_") => {
                    other(value)
                }
                Role::Vector(values) => values.iter_mut().for_each(other),
                Role::Cells(cells) => cells.first = 1 - cells.first,
                _ => {}
            }
        }
    }

    fn conclude(
        mut self,
        subject: &dyn Subject,
        layout: &Layout,
        body: &Body,
    ) -> Result<Bound, Unbound> {
        self.find_open(&layout.targets);
        let components = layout.components;
        // A compiled routine was given 3 components in case it wanted them.
        let is_cut = components == 2 && self.proposal.is_open_ended;
        for (part, role) in self.parts.iter().zip(&mut self.proposal.roles).filter(|_| is_cut) {
            let is_count = names::is_equation_count(&part.name);
            match role {
                Role::Vector(values) if !names::is_normal(&part.name) => values.truncate(2),
                Role::Scalar(count) if is_count => *count = count.replacen('3', "2", 1),
                _ => {}
            }
        }
        let has_vectors =
            self.proposal.roles.iter().any(|role| matches!(role, Role::Vector(_) | Role::Cells(_)));
        if !self.proposal.is_spread && (self.spelling.habits().is_compiled || !has_vectors) {
            self.proposal.components = components;
        }
        // A reversed dissipation looks like exchanged sides, but does not also take a fast flow from downstream.
        let mut is_ordered = self.proposal.is_sided || layout.is_damped;
        if !is_ordered && layout.is_from_downstream {
            self.mirror();
            self.proposal.assumed.push((
                0,
                "its right state comes first, since only then is a fast flow taken from upstream"
                    .to_owned(),
            ));
            is_ordered = true;
        }
        self.pattern = Pattern::Alternating;
        for k in doubts::find(subject, &self, layout) {
            self.proposal.give(k, Role::Open);
        }
        for k in idle::find(subject, &self, layout, body) {
            self.proposal.give(k, Role::Idle);
        }
        let mut open = Vec::from_iter(self.with_role(Role::Open).map(|part| part.name.clone()));
        open.extend(self.object(Stage::Final).unwrap_or_default().open);
        let wide = (self.proposal.is_spread && open.is_empty())
            .then(|| self.require_two_cells(subject, layout).err());
        self.pattern = Pattern::Alternating;
        let template = Template { components, ..self.template(&layout.targets, Stage::Final) };
        let cause = match (&open[..], wide.flatten()) {
            (_, Some(doubt)) => doubt.to_string(),
            ([], _) if is_ordered => {
                let names = self.parts.iter().map(|part| part.name.clone()).collect();
                return Ok(Bound { template, notes: self.notes(layout, body), names });
            }
            ([], _) => "no name says which state is the left one, and in the order below, water runs uphill".to_owned(),
            ([name], _) => format!("nothing says what `{name}` is; if it is a constant, parameters = {{ {name} = … }} is enough"),
            (names, _) => format!("nothing says what `{}` are; any that is a constant can go under `parameters`", names.join("`, `")),
        };
        Err(Unbound { cause, template: template.into(), blanks: self.blanks(), is_flux: true })
    }
}

/// With `goes_wide`, it is tried on cells, globals and members too. That runs it, so it must be likely to be a flux.
pub(super) fn settle(subject: &dyn Subject, routine: &Routine, goes_wide: bool) -> Settled {
    let (spelling, settings, body) = (
        subject.spelling(),
        subject.settings(),
        Body::of(routine, subject.contents(), subject.spelling()),
    );
    let arguments =
        routine.arguments.iter().map(|argument| body.with_fields(argument, spelling)).collect();
    let (routine, ambient) =
        (Routine { arguments, ..routine.clone() }, Ambient::of(subject, routine, &body));
    let parts = parts(&routine, &ambient.parts, spelling);
    let proposer = Proposer { routine: &routine, parts: &parts, spelling, settings };
    let plain = Call {
        spelling,
        routine: routine.clone(),
        ambient,
        parts: parts.clone(),
        proposal: proposer.without_states(),
        pattern: Pattern::Apart(40.0),
        written: vec![],
        is_batched: false,
        sets_gravity: variables::sets_gravity(subject),
    };
    let ([written, cells, ambient], mut failure) = (proposer.wider(), None);
    // A routine that calls a component `nx` means the one along x, whichever it reads.
    let is_belied = |role: &Role| {
        matches!(role, Role::Vector(values) if values[0] == "$ny")
            && (body.mentions("nx") || body.mentions("n_x"))
    };
    let mut usual = proposer.usual();
    usual.retain(|proposal| !proposal.roles.iter().any(is_belied));
    let groups = [usual, written, cells, ambient].into_iter().enumerate();
    for (k, proposals) in groups.take(if goes_wide && !body.writes_files() { 4 } else { 2 }) {
        if let Some((mut call, layout)) = plain.best(subject, proposals, &mut failure) {
            // A routine that keeps its states or its flux outside its arguments is likely to keep more there.
            for (part, role) in call.parts.iter().zip(&mut call.proposal.roles).filter(|_| k > 0) {
                if *role == Role::Omitted && is_unset(part) {
                    *role = Role::Open;
                }
            }
            return Settled { outcome: call.conclude(subject, &layout, &body), is_wide: k > 1 };
        }
    }
    let unnamed = "its arguments do not name a depth and a flow on each side".to_owned();
    Settled { outcome: Err(failure.unwrap_or_else(|| plain.outline(unnamed))), is_wide: false }
}
