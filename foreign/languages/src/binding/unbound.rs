//! What a user is given to complete, when a routine has no binding.

use super::call::{Call, Stage};
use super::cells::Pattern;
use super::parts::{Part, parts};
use super::roles::Role;
use crate::language::{Argument, RESULT, Template, Type};

/// Why a routine has no binding.
pub(super) struct Unbound {
    pub(super) cause: String,
    /// A start for the user's own template.
    pub(super) template: Box<Template>,
    /// What each blank in that stands for.
    pub(super) blanks: Vec<String>,
    /// Whether it does give a flux, and lacks only some values.
    pub(super) is_flux: bool,
}

impl Call<'_> {
    /// What each open part may be, for the comments of a configuration.
    pub(super) fn blanks(&self) -> Vec<String> {
        let what = |part: &Part| match &part.kind {
            Type::Integer(_) | Type::Logical(_) => {
                "a whole number or a switch; for a switch, write a table for each value"
            }
            _ if part.is_writable && part.may_be_array() => {
                "an array: $flux if it is the output, or a state such as $q_l"
            }
            Type::Array(_) => "an array, such as $q_l or $n",
            Type::Other => "an expression of its type",
            _ => "a value, or a placeholder such as $h_l, $u_r or $dt",
        };
        let open = Vec::from_iter(self.with_role(Role::Open));
        let mut kinds = Vec::from_iter(open.iter().map(|part| what(part)));
        kinds.sort_unstable();
        kinds.dedup();
        let names = |kind| {
            String::from_iter(
                open.iter()
                    .filter(|part| what(part) == kind)
                    .map(|part| format!("<{}> ", part.name)),
            )
        };
        kinds.into_iter().map(|kind| format!("{}: {kind}", names(kind).trim_end())).collect()
    }

    /// For a routine whose outputs are not understood: each is left to be filled in.
    pub(super) fn outline(mut self, cause: String) -> Unbound {
        for (part, role) in self.parts.iter().zip(&mut self.proposal.roles) {
            if *role == Role::Output && !part.is_result {
                *role = if part.is_ambient { Role::Omitted } else { Role::Open };
            }
        }
        self.pattern = Pattern::Alternating;
        // Where results are found by trial, it is likely to have one.
        if self.routine.results.is_empty() && self.spelling.habits().names_outputs {
            self.routine.results.push(Argument::new(RESULT, Type::Undeclared));
            self.parts = parts(&self.routine, &self.ambient.parts, self.spelling);
            self.proposal.roles.resize(self.parts.len(), Role::Output);
        }
        let (mut template, mut blanks) = (self.template(&[], Stage::Final), self.blanks());
        let is_state = |role: &Role| matches!(role, Role::Vector(_) | Role::Cells(_));
        if self.proposal.is_guess || self.proposal.roles.iter().any(is_state) {
            blanks.push("The states are a guess, which no trial bore out: check what each holds, and in what order".to_owned());
        }
        let takes_array = |part: &Part| {
            part.is_writable && !part.is_member() && !part.is_ambient && part.may_be_array()
        };
        if !self.routine.results.is_empty() || !self.parts.iter().any(takes_array) {
            let [mass, momentum] = [0, 1].map(|k| self.spelling.element("$flux", k));
            template.call += &format!("; {mass} = <mass flux>; {momentum} = <momentum flux>");
            blanks.push("<mass flux> <momentum flux>: where each is after the call".to_owned());
        }
        Unbound { cause, template: template.into(), blanks, is_flux: false }
    }
}
