//! One way to call a routine: its parts, and a role for each.

use super::ambient::Ambient;
use super::cells::{COUNT, Pattern};
use super::inputs::Proposal;
use super::parts::Part;
use super::roles::Role;
use crate::language::{Object, Passing, RAW_VALUES, Routine, Spelling, Storage, Type};

/// The length of an output array that is not declared: more than any routine writes.
pub(super) const ROOM: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Every output starts as [`UNWRITTEN`], and an open input is given a trial value.
    Probe,
    /// An open input is left for the user to fill in.
    Final,
}

/// One way to call a routine.
#[derive(Clone)]
pub(super) struct Call<'a> {
    pub(super) spelling: &'a dyn Spelling,
    /// With the results that it turned out to have.
    pub(super) routine: Routine,
    pub(super) ambient: Ambient,
    pub(super) parts: Vec<Part>,
    pub(super) proposal: Proposal,
    pub(super) pattern: Pattern,
    /// How many values the routine writes to each part, once that is known.
    pub(super) written: Vec<usize>,
    pub(super) is_batched: bool,
    /// Whether a global is given the gravity.
    pub(super) sets_gravity: bool,
}

impl Call<'_> {
    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &Part> + Clone {
        self.parts
            .iter()
            .zip(&self.proposal.roles)
            .filter(move |one| *one.1 == role)
            .map(|one| one.0)
    }

    /// The size of the reals that are passed by address, which the placeholders must have too.
    pub(super) fn real_bytes(&self) -> usize {
        let by_address = self.routine.arguments.iter().filter(|one| one.passing != Passing::Value);
        let kinds = by_address.map(|one| &one.kind).chain(self.parts.iter().map(|one| &one.kind));
        let bytes = |kind: &Type| [4, 8].into_iter().find(|&n| *kind.element() == Type::Real(n));
        kinds.filter_map(bytes).next().unwrap_or(8)
    }

    pub(super) fn fits(&self, part: &Part) -> bool {
        !matches!(*part.kind.element(), Type::Real(bytes) if bytes != self.real_bytes())
    }

    /// The placeholder that holds just these `values`.
    pub(super) fn whole(&self, values: &[String]) -> Option<String> {
        let is = |names: &[&str], side: &str| {
            names.iter().map(|name| format!("${name}{side}")).eq(values.iter().cloned())
        };
        let states = [("q", ["h", "hu", "hv"]), ("w", ["h", "u", "v"])];
        let state = |side: &str| {
            let found = states.iter().find(|(_, held)| is(&held[..self.proposal.components], side));
            found.map(|(name, _)| format!("${name}{side}"))
        };
        let is_flux = |name: &&str| {
            (0..self.proposal.components)
                .map(|k| self.spelling.element(name, k))
                .eq(values.iter().cloned())
        };
        let flux = ["$f_l", "$f_r"].into_iter().find(is_flux).map(str::to_owned);
        state("_l").or(state("_r")).or(flux).or(is(&["nx", "ny"], "").then(|| "$n".to_owned()))
    }

    /// The object that a method is called on.
    pub(super) fn object(&self, stage: Stage) -> Option<Object> {
        let routine = Some(&self.routine).filter(|routine| routine.is_method)?;
        match &self.ambient.setup {
            Some(setup) => Some(setup.clone().into()),
            None => Some(self.spelling.object(routine, routine.class()?, stage == Stage::Probe)),
        }
    }

    /// The extents of an array that is made for `part`, where that is no state.
    pub(super) fn shape(&self, part: &Part) -> Vec<usize> {
        let Proposal { components, is_spread, is_transposed, roles, .. } = &self.proposal;
        let is_plain = part.kind.array().is_none_or(|array| array.storage == Storage::Plain);
        let has_room = self.spelling.habits().is_compiled && is_plain;
        let has_table = roles
            .iter()
            .any(|role| matches!(role, Role::Cells(cells) if cells.quantities.len() > 1));
        let is_table = part.rank().map_or(has_table, |rank| rank == 2) && !has_room;
        match part.len() {
            Some(len) => vec![len.min(4 * ROOM)],
            None if !is_spread => vec![if has_room { ROOM } else { *components }],
            None if is_table && *is_transposed => vec![COUNT + 1, *components],
            None if is_table => vec![*components, COUNT + 1],
            None => vec![if has_room { 2 * ROOM } else { COUNT + 1 }],
        }
    }

    /// How many elements of the output `part` are read, if that is not the usual number.
    pub(super) fn room(&self, part: &Part) -> Option<usize> {
        let is_descriptor =
            part.kind.array().is_some_and(|array| array.storage == Storage::Descriptor);
        match (self.proposal.is_spread, part.is_result) {
            (true, true) => Some(part.len().unwrap_or(RAW_VALUES).min(2 * RAW_VALUES)),
            (true, false) => Some(self.shape(part).iter().product::<usize>().min(RAW_VALUES)),
            (false, _) => (is_descriptor && !part.is_result).then(|| self.shape(part)[0]),
        }
    }
}
