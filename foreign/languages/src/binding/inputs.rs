//! Proposes what to pass for each part, from names and types alone.

use super::cells::{self, Cells};
use super::names;
use super::parts::Part;
use super::roles::{Choices, Context, Role};
use super::states::{Pair, Reading, pairs, readings, turned, unsided};
use crate::language::{Array, Habits, Routine, Spelling, Storage};
use crate::settings::{Parameter, Settings};
use dambreak_core::Tracer;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Proposal {
    /// One for each part.
    pub(super) roles: Vec<Role>,
    /// What the verdict must say of them, each with its part.
    pub(super) assumed: Vec<(usize, String)>,
    pub(super) components: usize,
    /// Whether names say which side is which.
    pub(super) is_sided: bool,
    /// Whether names say nothing of some quantity, so that only an exact flux can confirm it.
    pub(super) is_guess: bool,
    /// Whether the routine is the twin for the y direction, with its two momenta in the other order.
    pub(super) is_y_twin: bool,
    /// Whether its states are rows; or in a table of cells, whether the first index is the cell's.
    pub(super) is_transposed: bool,
    /// Whether it could take many edges at once, and is given one.
    pub(super) is_many: bool,
    /// Whether it is given a row of cells or edges.
    pub(super) is_spread: bool,
    /// Whether it is compiled, and takes its states in arrays of no declared length.
    pub(super) is_open_ended: bool,
    /// Whether it can see that length, so that a third output need not be meant.
    pub(super) sees_length: bool,
}

impl Proposal {
    pub(super) fn takes_depths(&self) -> bool {
        self.roles.contains(&Role::Scalar("$h_l".to_owned()))
    }

    /// Gives part `k` its role, in place of whatever was assumed.
    pub(super) fn give(&mut self, k: usize, role: Role) {
        self.assumed.retain(|(other, _)| *other != k);
        self.roles[k] = role;
    }

    /// Notes that the state in part `k` is read as `held`, if its name does not suggest that.
    fn note_form(&mut self, k: usize, name: &str, stem: &str, held: &[&str]) {
        if held.starts_with(&["h", "u"]) && !names::is_primitive(stem) {
            self.assumed.push((k, format!("`{name}` is read as depth and velocity, since only that gives the physical flux; if it holds momentum, the routine is wrong")));
        }
    }
}

/// Makes the proposals for one routine.
pub(super) struct Proposer<'a> {
    pub(super) routine: &'a Routine,
    pub(super) parts: &'a [Part],
    pub(super) spelling: &'a dyn Spelling,
    pub(super) settings: &'a Settings,
}

/// Every set of choices, the likeliest first.
fn all_choices(writes_ambient: bool) -> impl Iterator<Item = Choices> {
    (0..8).map(move |k| Choices {
        is_given: k & 1 > 0,
        is_other_index: k & 2 > 0,
        is_sine_first: k & 4 > 0,
        writes_ambient,
    })
}

impl Proposer<'_> {
    /// With the role of each part that is no state.
    fn plain(&self, components: usize, count: Option<usize>, choices: Choices) -> Proposal {
        let context = Context {
            spelling: self.spelling,
            settings: self.settings,
            components,
            count,
            choices,
        };
        let (mut roles, notes): (Vec<_>, Vec<_>) =
            self.parts.iter().map(|part| context.single(part)).unzip();
        // Beside the slowest speed, the greatest is the fastest.
        if roles.contains(&Role::Scalar("$s_l".to_owned())) {
            roles
                .iter_mut()
                .filter(|role| **role == Role::Scalar("$speed".to_owned()))
                .for_each(|role| *role = Role::Scalar("$s_r".to_owned()));
        }
        let assumed =
            notes.into_iter().enumerate().filter_map(|(k, note)| Some((k, note?))).collect();
        Proposal {
            roles,
            assumed,
            components,
            is_spread: count == Some(cells::COUNT),
            ..Proposal::default()
        }
    }

    /// The roles that are plain even in a routine whose states are not.
    pub(super) fn without_states(&self) -> Proposal {
        self.plain(2, None, Choices::default())
    }

    /// The lengths that a state may have. A compiled routine cannot be given too long an array, and an
    /// interpreted one complains of a wrong length.
    fn lengths(&self, is_laid_out: bool) -> Vec<usize> {
        let Habits { is_compiled, checks_indices, .. } = self.spelling.habits();
        let takes_longer = is_compiled && !checks_indices && !is_laid_out;
        match self.settings.tracer {
            Some(Tracer::None) if !takes_longer => vec![2],
            Some(Tracer::None) | None if takes_longer => vec![3],
            None => vec![2, 3],
            Some(_) => vec![3],
        }
    }

    /// Gives the two sides of `pair` the placeholders that `held` spells for each.
    fn fill(&self, proposal: &mut Proposal, pair: &Pair, held: impl Fn(&str) -> Vec<String>) {
        for (item, side) in pair.sides.iter().zip(["l", "r"]) {
            let (mut values, first) = (held(side), &self.parts[item.parts[0]]);
            // A vector in space has a third component.
            if values.len() == 2 && item.len == Some(3) {
                values.push(self.spelling.constant(&Parameter::Number(0.0), first.kind.element()));
            }
            match (&item.parts[..], &values[..]) {
                (&[k], [only]) if first.kind.array().is_none() => {
                    proposal.give(k, Role::Scalar(only.clone()))
                }
                (&[k], _) => proposal.give(k, Role::Vector(values)),
                (all, _) => all
                    .iter()
                    .zip(values)
                    .for_each(|(&k, value)| proposal.give(k, Role::Scalar(value))),
            }
        }
    }

    /// Hands in the physical fluxes, the celerities and the speeds that are among `pairs`.
    fn hand_in(&self, proposal: &mut Proposal, pairs: &[Pair], choices: Choices) {
        for pair in pairs {
            let [(k, part), (_, right)] =
                pair.sides.each_ref().map(|item| (item.parts[0], &self.parts[item.parts[0]]));
            let is_free = matches!(proposal.roles[k], Role::Open | Role::Output | Role::Omitted)
                && !part.declared.is_optional;
            let Some((name, what)) = names::given(&pair.stem, &part.name)
                .filter(|_| is_free && (choices.is_given || !part.is_writable))
            else {
                continue;
            };
            let components =
                pair.sides[0].len.unwrap_or(proposal.components).min(proposal.components);
            if name != "f" {
                self.fill(proposal, pair, |side| vec![format!("${name}_{side}")]);
            } else if part.may_be_array() || pair.sides[0].parts.len() > 1 {
                self.fill(proposal, pair, |side| {
                    (0..components)
                        .map(|k| self.spelling.element(&format!("$f_{side}"), k))
                        .collect()
                });
            } else {
                continue;
            }
            proposal
                .assumed
                .push((k, format!("`{}` and `{}` are given {what}", part.name, right.name)));
        }
    }

    /// The proposal for one `reading` of the `pairs`, if it can be called that way.
    fn of_pairs(
        &self,
        reading: &Reading,
        pairs: &[Pair],
        [is_y_twin, is_transposed, is_spread]: [bool; 3],
        choices: Choices,
    ) -> Option<Proposal> {
        let (is_compiled, has_tracer) =
            (self.spelling.habits().is_compiled, reading.has(&["v", "hv"]));
        let held =
            || reading.held.iter().map(|(pair, held)| (&self.parts[pair.sides[0].parts[0]], held));
        let is_array = |part: &Part| part.may_be_array() && is_compiled;
        let is_many =
            held().all(|(part, all)| is_array(part) && (all.len() == 1 || part.rank() == Some(2)));
        let is_sized = |array: &Array| array.storage != Storage::Plain && array.len().is_none();
        let has_count = |part: &Part| {
            part.is_integer() && (names::is_count(&part.name) || names::is_index(&part.name))
        };
        let can_spread = held().all(|(part, _)| part.len().is_none())
            && (self.parts.iter().any(has_count)
                || held().all(|(part, _)| part.kind.array().is_some_and(is_sized)));
        if (is_y_twin && !(has_tracer && self.routine.name.ends_with(['y', 'Y'])))
            || (is_transposed
                && ((is_compiled && !is_spread) || held().all(|(_, held)| held.len() == 1)))
            || (is_spread && !(is_many && can_spread))
        {
            return None;
        }
        let sees_length = |part: &Part| {
            names::is_equation_count(&part.name) || part.kind.array().is_some_and(is_sized)
        };
        let count = is_many.then_some(if is_spread { cells::COUNT } else { 1 });
        let mut proposal = Proposal {
            is_sided: reading.held.iter().all(|(pair, _)| pair.is_sure),
            is_guess: reading.is_guess,
            is_y_twin,
            is_transposed,
            is_many: is_many && !is_spread,
            sees_length: self.settings.tracer.is_none() && self.parts.iter().any(sees_length),
            is_open_ended: !is_spread
                && held()
                    .any(|(part, held)| held.len() == 3 && is_array(part) && part.len().is_none()),
            ..self.plain(2 + usize::from(has_tracer), count, choices)
        };
        for (pair, held) in &reading.held {
            let quantities =
                Vec::from_iter(held.iter().map(|&one| if is_y_twin { turned(one) } else { one }));
            self.fill(&mut proposal, pair, |side| {
                quantities.iter().map(|one| format!("${one}_{side}")).collect()
            });
            for (first, item) in pair.sides.iter().enumerate().filter(|_| is_spread) {
                proposal.give(
                    item.parts[0],
                    Role::Cells(Cells { quantities: quantities.clone(), first }),
                );
            }
            proposal.note_form(pair.sides[0].parts[0], pair.sides[0].name(), &pair.stem, held);
        }
        self.hand_in(&mut proposal, if is_spread { &[] } else { pairs }, choices);
        Some(proposal)
    }

    fn of_states(&self, is_ambient: bool, writes_ambient: bool) -> Vec<Proposal> {
        let (pairs, mut all) = (pairs(self.parts, is_ambient), Vec::new());
        let read = |is_spread| {
            let found = readings(&pairs, &self.lengths(is_spread));
            if found.is_empty() && !is_ambient {
                readings(&unsided(self.parts), &self.lengths(is_spread))
            } else {
                found
            }
        };
        for is_spread in [true, false] {
            let found = read(is_spread);
            for choices in all_choices(writes_ambient).filter(|_| !found.is_empty()) {
                for [is_y_twin, is_transposed] in [[false, false], [true, false], [false, true]] {
                    let ways = [is_y_twin, is_transposed, is_spread];
                    add(
                        &mut all,
                        found
                            .iter()
                            .filter_map(|reading| self.of_pairs(reading, &pairs, ways, choices)),
                    );
                }
            }
        }
        all
    }

    fn of_cells(&self, writes_ambient: bool) -> Vec<Proposal> {
        let (found, mut all) = (cells::readings(self.parts, &self.lengths(true)), Vec::new());
        for (choices, is_transposed) in
            all_choices(writes_ambient).flat_map(|one| [(one, false), (one, true)])
        {
            let is_table =
                |(k, held): &(usize, Vec<&str>)| held.len() > 1 || self.parts[*k].rank() == Some(2);
            for reading in
                found.iter().filter(|reading| !is_transposed || reading.iter().any(is_table))
            {
                let has_tracer =
                    reading.iter().flat_map(|(_, held)| held).any(|one| ["v", "hv"].contains(one));
                let mut proposal = Proposal {
                    is_sided: true,
                    is_transposed,
                    ..self.plain(2 + usize::from(has_tracer), Some(cells::COUNT), choices)
                };
                for (k, held) in reading {
                    proposal.give(*k, Role::Cells(Cells { quantities: held.clone(), first: 0 }));
                    proposal.note_form(*k, &self.parts[*k].name, &self.parts[*k].name, held);
                }
                add(&mut all, [proposal]);
            }
        }
        all
    }

    /// Every way to pass two states as arguments that its names allow, the likeliest first.
    pub(super) fn usual(&self) -> Vec<Proposal> {
        self.of_states(false, false)
    }

    /// The ways in which states or outputs are elsewhere, in groups. Each is tried only if those before it give no flux.
    pub(super) fn wider(&self) -> [Vec<Proposal>; 3] {
        let has_ambient = self.parts.iter().any(|part| part.is_ambient);
        let mut groups = [Vec::new(), self.of_cells(false), Vec::new()];
        if has_ambient {
            let writes = self.parts.iter().any(|part| part.is_ambient && part.is_writable);
            groups[0] = if writes { self.of_states(false, true) } else { Vec::new() };
            groups[2] =
                [self.of_states(true, false), self.of_states(true, true), self.of_cells(true)]
                    .concat();
        }
        groups
    }
}

/// Adds those of `more` that are new. Most choices make no difference to most routines.
fn add(all: &mut Vec<Proposal>, more: impl IntoIterator<Item = Proposal>) {
    for proposal in more {
        if !all.contains(&proposal) {
            all.push(proposal);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binding::parts::parts;
    use crate::language::{Argument, Type};

    /// What the likeliest proposal passes for the scalars called `names`, and whether it is a guess.
    fn passed(names: &str) -> Option<(String, bool)> {
        let scalar = |name| Argument::new(name, Type::Real(8));
        let routine =
            Routine { arguments: names.split(' ').map(scalar).collect(), ..Routine::default() };
        let all = Proposer {
            routine: &routine,
            parts: &parts(&routine, &[], &()),
            spelling: &(),
            settings: &Settings::default(),
        }
        .usual();
        let value =
            |role: &Role| if let Role::Scalar(value) = role { value.clone() } else { "?".into() };
        Some((all.first()?.roles.iter().map(value).collect(), all[0].is_guess))
    }

    #[test]
    fn names_say_what_is_passed() {
        assert_eq!(passed("hR hL uR uL grav dt"), Some(("$h_r$h_l$u_r$u_l$g$dt".into(), false)));
        assert_eq!(passed("d1 v1 d2 v2"), Some(("$h_l$u_l$h_r$u_r".into(), false)));
        assert_eq!(passed("hl xl hr xr"), Some(("$h_l$hu_l$h_r$hu_r".into(), true)));
        assert_eq!(passed("h hu g"), None);
    }
}
