//! Writes a proposal out as a `call` template in the routine's own language.

use super::inputs::{Proposal, Role};
use super::outputs::{Target, UNWRITTEN};
use super::parts::{Part, variable};
use crate::language::{
    Argument, Object, Passing, Prelude, Routine, Spelling, Storage, Template, Type,
};

/// The length of an output array that is not declared: more than any routine writes.
const ROOM: usize = 16;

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
    pub(super) parts: Vec<Part>,
    pub(super) proposal: Proposal,
    /// How many values the routine writes to each part, once that is known.
    pub(super) written: Vec<usize>,
    pub(super) is_batched: bool,
}

impl Call<'_> {
    /// The size of the reals that are passed by address, which the placeholders must have too.
    fn real_bytes(&self) -> usize {
        let by_address = self.routine.arguments.iter().filter(|one| one.passing != Passing::Value);
        let kinds = by_address.map(|one| &one.kind).chain(self.parts.iter().map(|one| &one.kind));
        let bytes = |kind: &Type| [4, 8].into_iter().find(|&n| *kind.element() == Type::Real(n));
        kinds.filter_map(bytes).next().unwrap_or(8)
    }

    fn fits(&self, part: &Part) -> bool {
        !matches!(*part.kind.element(), Type::Real(bytes) if bytes != self.real_bytes())
    }

    /// The placeholder that holds just these `values`.
    fn whole(&self, values: &[String]) -> Option<String> {
        let is = |names: &[&str], side: &str| {
            names.iter().map(|name| format!("${name}{side}")).eq(values.iter().cloned())
        };
        let states = [("q", ["h", "hu", "hv"]), ("w", ["h", "u", "v"])];
        let state = |side: &str| {
            let found = states.iter().find(|(_, held)| is(&held[..self.proposal.components], side));
            found.map(|(name, _)| format!("${name}{side}"))
        };
        state("_l").or(state("_r")).or(is(&["nx", "ny"], "").then(|| "$n".to_owned()))
    }

    /// The object that a method is called on.
    pub(super) fn object(&self, stage: Stage) -> Option<Object> {
        let routine = Some(&self.routine).filter(|routine| routine.is_method)?;
        let class = routine.name.strip_suffix(routine.short_name())?.trim_end_matches([':', '.']);
        Some(self.spelling.object(routine, class, stage == Stage::Probe))
    }

    /// The template that sends the routine's outputs to `targets`.
    pub(super) fn template(&self, targets: &[Target], stage: Stage) -> Template {
        let (spelling, (prelude, direct)) = (self.spelling, Default::default());
        let mut writer = Writer { call: self, spelling, targets, stage, prelude, direct };
        let owners = 0..self.routine.arguments.len();
        let arguments: Vec<String> = owners.filter_map(|owner| writer.argument(owner)).collect();
        let call = writer.receive(&spelling.call(&self.routine, &arguments));
        let after = targets.iter().filter(|target| !writer.direct.contains(&target.part));
        let after = after.map(|target| writer.read(target)).collect();
        let Prelude { declarations, assignments } = writer.prelude;
        Template {
            call: [declarations, assignments, vec![call], after].concat().join("; "),
            setup: self.object(stage).map(|object| object.setup),
            components: self.proposal.components,
            real_bytes: self.real_bytes(),
            is_turned: false,
            is_batched: self.is_batched,
            passes_states_first: arguments.len() > 2 && arguments[..2] == ["$q_l", "$q_r"],
        }
    }
}

struct Writer<'a> {
    call: &'a Call<'a>,
    spelling: &'a dyn Spelling,
    targets: &'a [Target],
    stage: Stage,
    prelude: Prelude,
    /// The parts that are written straight to their placeholders.
    direct: Vec<usize>,
}

impl Writer<'_> {
    fn placeholder(&self, target: &Target) -> String {
        let name = format!("${}", target.name);
        target.index.map_or(name.clone(), |index| self.spelling.element(&name, index))
    }

    /// The placeholder that can stand for the whole of output `k`, and whether that is a vector.
    fn direct(&self, k: usize) -> Option<(String, bool)> {
        let (part, written) = (&self.call.parts[k], *self.call.written.get(k)?);
        let own: Vec<&Target> = self.targets.iter().filter(|target| target.part == k).collect();
        let is_all = self.stage == Stage::Final && own.len() == written && self.call.fits(part);
        let name = own.first().filter(|_| is_all)?.name;
        if let [target] = own[..] {
            let is_scalar = target.element.unwrap_or(0) == 0 && part.kind.array().is_none();
            return is_scalar.then(|| (self.placeholder(target), false));
        }
        let is_whole = own.iter().all(|one| one.name == name && one.index == one.element)
            && self.targets.iter().filter(|target| target.name == name).count() == written
            && part.len().is_none_or(|len| len == written);
        is_whole.then(|| (format!("${name}"), true))
    }

    /// What a scalar or an element of `part` is given before the call.
    fn first_value(&self, part: &Part, role: &Role) -> String {
        let number = |number, kind| self.spelling.filler(number, kind);
        match (role, self.stage) {
            (Role::Scalar(value), _) => value.clone(),
            (Role::Open, Stage::Final) => format!("<{}>", part.name),
            (_, Stage::Probe) if part.is_real() => number(UNWRITTEN, part.kind.element()),
            (_, Stage::Final) if part.is_real() => "$nan".to_owned(),
            (_, stage) => number(f64::from(stage == Stage::Probe), &part.kind),
        }
    }

    /// Declares a variable for an argument that is no record, and fills it.
    fn declare(&mut self, argument: &Argument, part: &Part, role: &Role) -> String {
        let (spelling, value) = (self.spelling, self.first_value(part, role));
        let is_plain = part.kind.array().is_none_or(|array| array.storage == Storage::Plain);
        let has_room = spelling.habits().is_compiled && is_plain;
        let len = part.len().unwrap_or(if has_room { ROOM } else { self.call.proposal.components });
        let values = match role {
            Role::Vector(values) => values.clone(),
            Role::Output | Role::Open if part.may_be_array() => vec![value; len.min(4 * ROOM)],
            _ => {
                spelling.scalar(argument, &part.path, &value, &mut self.prelude);
                return spelling.pass(argument, part.path.clone(), false);
            }
        };
        spelling.array(argument, &part.path, &values, &mut self.prelude);
        spelling.pass(argument, part.path.clone(), true)
    }

    /// Makes a record, and fills its members.
    fn record(&mut self, argument: &Argument, owner: usize) -> String {
        let (Call { parts, proposal, .. }, name) = (self.call, variable(argument, owner));
        let own = parts.iter().zip(&proposal.roles).filter(|(part, _)| part.owner == owner);
        let values = |part: &Part, role: &Role| match role {
            Role::Vector(values) => values.clone(),
            _ => vec![self.first_value(part, role); part.len().unwrap_or(1).min(ROOM)],
        };
        let members: Vec<_> =
            own.clone().map(|(one, role)| (&*one.name, values(one, role))).collect();
        let whole = self.spelling.record(argument, &name, &members, &mut self.prelude);
        for ((part, role), (_, values)) in own.zip(&members).filter(|_| whole.is_none()) {
            let is_unknown = *role == Role::Open && part.kind == Type::Other;
            let is_left = *role == Role::Omitted || (is_unknown && self.stage == Stage::Probe);
            for (k, value) in values.iter().enumerate().filter(|_| !is_left) {
                let element = part.kind.array().map(|_| self.spelling.element(&part.path, k));
                self.prelude.assign(element.as_ref().unwrap_or(&part.path), value);
            }
        }
        self.spelling.pass(argument, whole.unwrap_or(name), false)
    }

    /// What is passed for an argument, unless it is left out.
    fn argument(&mut self, owner: usize) -> Option<String> {
        let (call, spelling, habits) = (self.call, self.spelling, self.spelling.habits());
        let argument = &call.routine.arguments[owner];
        let whole = call.parts.iter().position(|part| part.owner == owner && !part.is_member);
        let Some(k) = whole else { return Some(self.record(argument, owner)) };
        let (part, role, by_value) =
            (&call.parts[k], &call.proposal.roles[k], habits.passes_by_value);
        let takes_any_array = call.fits(part) && !(by_value && part.kind.array().is_some());
        let is_read_only = argument.passing == Passing::Reference && argument.is_constant;
        let is_copied = by_value && (argument.passing == Passing::Value || is_read_only);
        let takes_literal = part.kind == Type::Undeclared || (is_copied && !part.may_be_array());
        let passed = match role {
            Role::Omitted => return None,
            Role::Open if self.stage == Stage::Probe && part.kind == Type::Other => {
                Some(spelling.anything(argument))
            }
            Role::Open if self.stage == Stage::Final => Some(self.first_value(part, role)),
            Role::Open => {
                takes_literal.then(|| spelling.pass(argument, self.first_value(part, role), false))
            }
            Role::Scalar(value) if is_copied => Some(spelling.pass(argument, value.clone(), false)),
            Role::Scalar(value) if !value.starts_with('$') => (!by_value).then(|| value.clone()),
            Role::Scalar(value) => {
                call.fits(part).then(|| spelling.pass(argument, value.clone(), false))
            }
            Role::Vector(values) => match call.whole(values).filter(|_| takes_any_array) {
                Some(name) if call.proposal.is_transposed => Some(spelling.transposed(&name)),
                whole => whole,
            },
            Role::Output => {
                let can = |is_vector| if is_vector { takes_any_array } else { habits.is_compiled };
                let direct = self.direct(k).filter(|&(_, is_vector)| can(is_vector));
                self.direct.extend(direct.is_some().then_some(k));
                direct.map(|(name, is_vector)| spelling.pass(argument, name, is_vector))
            }
        };
        let passed = passed.unwrap_or_else(|| self.declare(argument, part, role));
        Some(if argument.is_optional { format!("{}={passed}", argument.name) } else { passed })
    }

    /// The statement that makes `call`, and keeps its results.
    fn receive(&mut self, call: &str) -> String {
        let (Call { parts, routine, .. }, spelling) = (self.call, self.spelling);
        let results: Vec<usize> = (0..parts.len()).filter(|&k| parts[k].is_result).collect();
        let Some(&first) = results.first() else { return spelling.receive(&[], call) };
        let is_apart = results.iter().all(|&k| !parts[k].is_member);
        let is_listed = results.iter().all(|&k| parts[k].name == format!("[{}]", k - first));
        let flux = results.iter().map(|&k| ("flux", Some(k - first), k));
        if is_listed && flux.eq(self.targets.iter().map(|one| (one.name, one.index, one.part))) {
            self.direct.extend(&results);
            return format!("$flux = {call}");
        }
        let direct: Vec<_> = results.iter().map(|&k| self.direct(k).map(|one| one.0)).collect();
        let is_unpacked = is_apart || (is_listed && direct.iter().all(Option::is_some));
        if is_unpacked && !spelling.habits().is_compiled {
            self.direct.extend(results.iter().filter(|&&k| direct[k - first].is_some()));
            let place = |&k: &usize| direct[k - first].clone().unwrap_or(parts[k].path.clone());
            return spelling.receive(&Vec::from_iter(results.iter().map(place)), call);
        }
        let result = &routine.results[0];
        let is_assignable = result.kind.array().is_none() || spelling.assigns_array(routine);
        if let (Some(name), true) = (&direct[0], is_apart && is_assignable)
            && result.passing != Passing::Pointer
        {
            self.direct.push(first);
            return format!("{name} = {call}");
        }
        let pad = self.first_value(&parts[first], &Role::Output);
        spelling.keep(routine, &variable(result, parts[first].owner), call, &pad, &mut self.prelude)
    }

    /// The statement that reads one output after the call.
    fn read(&self, target: &Target) -> String {
        let part = &self.call.parts[target.part];
        let is_sure = self.stage == Stage::Final || part.len().is_some();
        let value = match target.element {
            None => part.path.clone(),
            Some(k) if is_sure => self.spelling.element(&part.path, k),
            Some(k) => self.spelling.element_or(&part.path, &part.kind, k, UNWRITTEN),
        };
        format!("{} = {value}", self.placeholder(target))
    }
}
