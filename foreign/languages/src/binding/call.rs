//! Writes a proposal out as a `call` template in the routine's own language.

use super::inputs::{Proposal, Role};
use super::outputs::{Target, UNWRITTEN};
use super::parts::{Part, variable};
use crate::language::signature::{Argument, Passing, Routine, Storage, Type};
use crate::language::spelling::{Member, Spelling, Statements};
use crate::language::template::Template;
use crate::settings::Parameter;

/// The length of an output array that is not declared: more than any routine writes.
const ROOM: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Every output starts as [`UNWRITTEN`], and an open input is given a trial value.
    Probe,
    /// An open input is left for the user to fill in.
    Final,
}

pub(super) struct Writer<'a> {
    pub(super) spelling: &'a dyn Spelling,
    pub(super) routine: &'a Routine,
    pub(super) parts: &'a [Part],
    pub(super) proposal: &'a Proposal,
    pub(super) targets: &'a [Target],
    pub(super) stage: Stage,
}

#[derive(Default)]
struct Draft {
    before: Statements,
    /// The parts that are written straight to their placeholders.
    direct: Vec<usize>,
}

impl Writer<'_> {
    /// The size of the reals that are passed by address, which the placeholders must have too.
    fn real_bytes(&self) -> usize {
        let by_address =
            self.routine.arguments.iter().filter(|argument| argument.passing != Passing::Value);
        let kinds = by_address
            .map(|argument| &argument.kind)
            .chain(self.parts.iter().map(|part| &part.kind));
        kinds
            .into_iter()
            .find_map(|kind| {
                if let Type::Real(bytes @ (4 | 8)) = kind.element() { Some(*bytes) } else { None }
            })
            .unwrap_or(8)
    }

    fn fits(&self, part: &Part) -> bool {
        !matches!(*part.kind.element(), Type::Real(bytes) if bytes != self.real_bytes())
    }

    fn placeholder(&self, target: &Target) -> String {
        let name = format!("${}", target.name);
        target.index.map_or(name.clone(), |index| self.spelling.element(&name, index))
    }

    /// The placeholder that can stand for the whole of output `k`, and whether that is a vector.
    fn direct(&self, k: usize, written: usize) -> Option<(String, bool)> {
        let targets: Vec<&Target> = self.targets.iter().filter(|target| target.part == k).collect();
        let name = targets
            .first()
            .filter(|_| {
                self.stage == Stage::Final && targets.len() == written && self.fits(&self.parts[k])
            })?
            .name;
        if let [target] = targets[..] {
            return (target.element.unwrap_or(0) == 0 && self.parts[k].kind.array().is_none())
                .then(|| (self.placeholder(target), false));
        }
        let is_whole =
            targets.iter().all(|target| target.name == name && target.index == target.element)
                && self.targets.iter().filter(|target| target.name == name).count() == written
                && self.parts[k].len().is_none_or(|len| len == written);
        is_whole.then(|| (format!("${name}"), true))
    }

    /// The placeholder that holds just these `values`.
    fn whole(&self, values: &[String]) -> Option<String> {
        let states = ["l", "r"].into_iter().flat_map(|side| {
            [("q", "hu", "hv"), ("w", "u", "v")].map(|(name, u, v)| {
                (
                    format!("${name}_{side}"),
                    ["h", u, v].map(|quantity| format!("${quantity}_{side}"))
                        [..self.proposal.components]
                        .to_vec(),
                )
            })
        });
        let normal = ("$n".to_owned(), vec!["$nx".to_owned(), "$ny".to_owned()]);
        states.chain([normal]).find(|(_, held)| held == values).map(|(name, _)| name)
    }

    /// What a scalar or an element of `part` is given before the call.
    fn first_value(&self, part: &Part, role: &Role) -> String {
        match (role, self.stage) {
            (Role::Scalar(value), _) => value.clone(),
            (Role::Open, Stage::Final) => format!("<{}>", part.name),
            (_, Stage::Probe) if part.is_real() => {
                self.spelling.constant(&Parameter::Number(UNWRITTEN), part.kind.element())
            }
            (_, Stage::Final) if part.is_real() => "$nan".to_owned(),
            (_, stage) => self
                .spelling
                .constant(&Parameter::Number(f64::from(stage == Stage::Probe)), &part.kind),
        }
    }

    /// Declares a variable for an argument that is no record, and fills it.
    fn declare(&self, argument: &Argument, k: usize, draft: &mut Draft) -> String {
        let (part, role) = (&self.parts[k], &self.proposal.roles[k]);
        let values = match role {
            Role::Vector(values) => Some(values.clone()),
            Role::Output | Role::Open if part.may_be_array() => {
                let len = part.len().unwrap_or(
                    if self.spelling.habits().is_compiled
                        && part.kind.array().is_none_or(|array| array.storage == Storage::Plain)
                    {
                        ROOM
                    } else {
                        self.proposal.components
                    },
                );
                Some(vec![self.first_value(part, role); len.min(4 * ROOM)])
            }
            _ => None,
        };
        match &values {
            Some(values) => self.spelling.array(argument, &part.path, values, &mut draft.before),
            None => self.spelling.scalar(
                argument,
                &part.path,
                &self.first_value(part, role),
                &mut draft.before,
            ),
        }
        self.spelling.pass(argument, part.path.clone(), values.is_some())
    }

    /// Makes a record, and fills its members.
    fn record(&self, argument: &Argument, owner: usize, draft: &mut Draft) -> String {
        let mut members = Vec::new();
        for (part, role) in
            self.parts.iter().zip(&self.proposal.roles).filter(|(part, _)| part.owner == owner)
        {
            let values = match role {
                Role::Vector(values) => values.clone(),
                _ => vec![self.first_value(part, role); part.len().unwrap_or(1).min(ROOM)],
            };
            let place = |k| {
                part.kind
                    .array()
                    .map_or(part.path.clone(), |_| self.spelling.element(&part.path, k))
            };
            let is_spare = *role == Role::Omitted
                || (*role == Role::Open && part.kind == Type::Other && self.stage == Stage::Probe);
            members.push(Member {
                name: &part.name,
                places: (0..values.len()).map(place).collect(),
                values,
                is_spare,
            });
        }
        let record =
            self.spelling.record(argument, &variable(argument, owner), &members, &mut draft.before);
        self.spelling.pass(argument, record, false)
    }

    /// What is passed for an argument, unless it is left out. `written` counts the values that each part gets.
    fn argument(&self, owner: usize, written: &[usize], draft: &mut Draft) -> Option<String> {
        let argument = &self.routine.arguments[owner];
        let Some(k) = self.parts.iter().position(|part| part.owner == owner && !part.is_member)
        else {
            return Some(self.record(argument, owner, draft));
        };
        let (part, role) = (&self.parts[k], &self.proposal.roles[k]);
        let by_value = self.spelling.habits().passes_by_value;
        let takes_any_array = self.fits(part) && !(by_value && part.kind.array().is_some());
        let address = |value: String| self.spelling.pass(argument, value, false);
        let is_copied = argument.passing == Passing::Value
            || (argument.passing == Passing::Reference && argument.is_constant);
        let passed = match role {
            Role::Omitted => return None,
            Role::Open if self.stage == Stage::Final => Some(self.first_value(part, role)),
            Role::Open if part.kind == Type::Other => Some("0".to_owned()),
            Role::Open
                if part.kind == Type::Undeclared
                    || (by_value && is_copied && !part.may_be_array()) =>
            {
                Some(self.first_value(part, role))
            }
            Role::Scalar(value)
                if (by_value && is_copied) || (!by_value && !value.starts_with('$')) =>
            {
                Some(value.clone())
            }
            Role::Scalar(value) => {
                (value.starts_with('$') && self.fits(part)).then(|| address(value.clone()))
            }
            Role::Vector(values) => {
                let whole = self.whole(values).filter(|_| takes_any_array);
                whole.map(|name| {
                    if self.proposal.is_transposed { self.spelling.transposed(&name) } else { name }
                })
            }
            Role::Output => self
                .direct(k, written[k])
                .filter(|&(_, is_vector)| {
                    if is_vector { takes_any_array } else { self.spelling.habits().is_compiled }
                })
                .map(|(name, is_vector)| {
                    draft.direct.push(k);
                    if is_vector { name } else { address(name) }
                }),
            Role::Open => None,
        };
        let passed = passed.unwrap_or_else(|| self.declare(argument, k, draft));
        Some(if argument.is_optional { format!("{}={passed}", argument.name) } else { passed })
    }

    /// The statement that makes `call`, and keeps its results.
    fn receive(&self, call: &str, written: &[usize], draft: &mut Draft) -> String {
        let results: Vec<usize> =
            (0..self.parts.len()).filter(|&k| self.parts[k].is_result).collect();
        let Some(&first) = results.first() else { return self.spelling.receive(&[], call) };
        let is_apart = results.iter().all(|&k| !self.parts[k].is_member);
        let in_order = || results.iter().enumerate();
        let is_listed = in_order().all(|(place, &k)| self.parts[k].name == format!("[{place}]"));
        if !self.spelling.habits().is_compiled && (is_apart || is_listed) {
            let flux = in_order().map(|(place, &k)| ("flux", Some(place), k));
            if is_listed && flux.eq(self.targets.iter().map(|one| (one.name, one.index, one.part)))
            {
                draft.direct.extend(&results);
                return format!("$flux = {call}");
            }
            let direct = |k: usize| self.direct(k, written[k]).map(|(name, _)| name);
            if is_apart || results.iter().all(|&k| direct(k).is_some()) {
                draft.direct.extend(results.iter().filter(|&&k| direct(k).is_some()));
                let places =
                    results.iter().map(|&k| direct(k).unwrap_or(self.parts[k].path.clone()));
                return self.spelling.receive(&places.collect::<Vec<_>>(), call);
            }
        }
        let (result, part) = (&self.routine.results[0], &self.parts[first]);
        let is_assignable = is_apart
            && result.passing != Passing::Pointer
            && (result.kind.array().is_none() || self.spelling.assigns_array(self.routine));
        if let Some((name, _)) = self.direct(first, written[first]).filter(|_| is_assignable) {
            draft.direct.push(first);
            return format!("{name} = {call}");
        }
        let filler = self.first_value(part, &Role::Output);
        self.spelling.keep(
            self.routine,
            &variable(result, part.owner),
            call,
            &filler,
            &mut draft.before,
        )
    }

    /// The expression for one output after the call.
    fn read(&self, target: &Target) -> String {
        let part = &self.parts[target.part];
        match target.element {
            None => part.path.clone(),
            Some(k) if self.stage == Stage::Final || part.len().is_some() => {
                self.spelling.element(&part.path, k)
            }
            Some(k) => self.spelling.element_or(&part.path, &part.kind, k, UNWRITTEN),
        }
    }

    /// The template. `written` says how many values the routine writes to each part.
    pub(super) fn template(&self, written: &[usize]) -> Template {
        let mut draft = Draft::default();
        let arguments: Vec<String> = (0..self.routine.arguments.len())
            .filter_map(|owner| self.argument(owner, written, &mut draft))
            .collect();
        let (name, method) = (&self.routine.name, self.routine.short_name());
        let class = name.strip_suffix(method).filter(|_| self.routine.is_method);
        let callee = class.map_or(name.clone(), |_| format!("object_.{method}"));
        let call =
            self.receive(&format!("{callee}({})", arguments.join(", ")), written, &mut draft);
        let after = self.targets.iter().filter(|target| !draft.direct.contains(&target.part));
        let after =
            after.map(|target| format!("{} = {}", self.placeholder(target), self.read(target)));
        let Statements { declarations, assignments } = draft.before;
        Template {
            call: [declarations, assignments, vec![call], after.collect()].concat().join("; "),
            setup: class.map(|class| self.spelling.object(class.trim_end_matches([':', '.']))),
            components: self.proposal.components,
            real_bytes: self.real_bytes(),
            passes_states_first: arguments.len() > 2 && arguments[..2] == ["$q_l", "$q_r"],
            ..Template::default()
        }
    }
}
