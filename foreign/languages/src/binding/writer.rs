//! Writes a call out as a template in the routine's own language.

use super::call::{Call, ROOM, Stage};
use super::outputs::{Target, UNWRITTEN};
use super::parts::{Part, variable};
use super::roles::Role;
use crate::language::{Argument, Passing, Prelude, Spelling, Template, Type};
use crate::settings::Parameter;

impl Call<'_> {
    /// The template that sends the routine's outputs to `targets`.
    pub(super) fn template(&self, targets: &[Target], stage: Stage) -> Template {
        let (spelling, (prelude, direct)) = (self.spelling, Default::default());
        let mut writer = Writer { call: self, spelling, targets, stage, prelude, direct };
        let owners = 0..self.routine.arguments.len();
        let arguments: Vec<String> = owners.filter_map(|owner| writer.argument(owner)).collect();
        writer.assign_ambient();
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
            sets_gravity: self.sets_gravity,
            passes_states_first: arguments.len() > 2
                && !arguments[2].ends_with("_l")
                && arguments[..2] == ["$q_l", "$q_r"],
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
        let is_all = self.stage == Stage::Final
            && own.len() == written
            && self.call.fits(part)
            && !(self.call.proposal.is_spread && part.may_be_array());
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
            (Role::Idle, _) => number(1.0, part.kind.element()),
            (_, Stage::Probe) if part.is_real() => number(UNWRITTEN, part.kind.element()),
            (_, Stage::Final) if part.is_real() => "$nan".to_owned(),
            (_, stage) => number(f64::from(stage == Stage::Probe), &part.kind),
        }
    }

    /// The extents and the values of `part`, if it is given an array.
    fn table(&self, part: &Part, role: &Role) -> Option<(Vec<usize>, Vec<String>)> {
        let Call { proposal, pattern, .. } = self.call;
        let number =
            |x| self.spelling.constant(&Parameter::Number(x), &Type::Real(self.call.real_bytes()));
        let is_array = match role {
            Role::Vector(values) => return Some((vec![values.len()], values.clone())),
            Role::Cells(cells) => {
                return Some(cells.table(part, proposal.is_transposed, *pattern, &number));
            }
            Role::Scalar(_) => {
                part.kind.array().is_some()
                    || (part.is_pointer && (proposal.is_spread || part.is_member()))
            }
            _ => part.may_be_array() && (part.kind != Type::Undeclared || *role == Role::Output),
        };
        let shape = self.call.shape(part);
        is_array
            .then(|| (shape.clone(), vec![self.first_value(part, role); shape.iter().product()]))
    }

    /// Makes the variable `name` for `part`, and fills it. Returns whether it is an array.
    fn declare(&mut self, name: &str, part: &Part, role: &Role) -> bool {
        let (table, of) = (self.table(part, role), &part.declared);
        match &table {
            Some((shape, values)) if self.call.proposal.is_spread => {
                self.spelling.table(of, name, shape, values, &mut self.prelude)
            }
            Some((_, values)) => self.spelling.array(of, name, values, &mut self.prelude),
            None => {
                self.spelling.scalar(of, name, &self.first_value(part, role), &mut self.prelude)
            }
        }
        table.is_some()
    }

    /// Gives its value to a `part` that is there already, as a member or a global is.
    fn assign(&mut self, part: &Part, role: &Role) {
        let is_compiled = self.spelling.habits().is_compiled;
        let is_unknown = *part.kind.element() == Type::Other
            || part.rank() > Some(1) && !matches!(role, Role::Cells(_));
        match (role, self.table(part, role)) {
            (Role::Omitted, _) => {}
            (Role::Idle, None) if is_compiled => {}
            (Role::Open, _) if is_unknown && self.stage == Stage::Final => {
                self.prelude.assign(&part.path, &self.first_value(part, role))
            }
            _ if is_unknown => {}
            (_, None) => self.prelude.assign(&part.path, &self.first_value(part, role)),
            (Role::Idle, _) if part.len().is_some() => {}
            (_, Some((_, values))) if part.len().is_some() => {
                for (k, value) in values.iter().enumerate().take(ROOM) {
                    self.prelude.assign(&self.spelling.element(&part.path, k), value);
                }
            }
            _ if !is_compiled => _ = self.declare(&part.path, part, role),
            _ => {
                let name =
                    part.path.replace(|c: char| !c.is_alphanumeric(), "_").replace("__", "_") + "_";
                self.declare(&name, part, role);
                self.prelude.assign(&part.path, &name);
            }
        }
    }

    fn assign_ambient(&mut self) {
        let Call { ambient, parts, proposal, .. } = self.call;
        for record in &ambient.records {
            let path = self.spelling.member("object_", &record.name);
            let whole = self.whole(record, &path).unwrap_or_default();
            self.prelude.assign(&path, &whole);
        }
        let is_left =
            |part: &Part| part.is_ambient && (ambient.records.is_empty() || !part.is_member());
        parts
            .iter()
            .zip(&proposal.roles)
            .filter(|(part, _)| is_left(part))
            .for_each(|(part, role)| self.assign(part, role));
    }

    /// The expression for the record `of` at `path`, in a language that makes one whole.
    fn whole(&mut self, of: &Argument, path: &str) -> Option<String> {
        let (Type::Record(all), Call { parts, proposal, .. }) = (&of.kind, self.call) else {
            return None;
        };
        let mut members = Vec::new();
        for member in all {
            let inner = self.spelling.member(path, &member.name);
            let values =
                match parts.iter().zip(&proposal.roles).find(|(part, _)| part.path == inner) {
                    Some((_, Role::Omitted)) if member.is_optional => continue,
                    Some((part, role @ Role::Cells(_))) if part.kind == Type::Undeclared => {
                        let name = format!("{path}{}_", member.name).replace('.', "_");
                        self.declare(&name, part, role);
                        vec![name]
                    }
                    Some((part, role @ (Role::Vector(_) | Role::Cells(_)))) => {
                        self.table(part, role)?.1
                    }
                    Some((part, role)) => {
                        vec![self.first_value(part, role); part.len().unwrap_or(1).min(ROOM)]
                    }
                    None => vec![self.whole(member, &inner)?],
                };
            members.push((&*member.name, values));
        }
        self.spelling.record(of, path, &members, &mut self.prelude)
    }

    /// Makes a record, and fills its members.
    fn record(&mut self, argument: &Argument, owner: usize) -> String {
        let (Call { parts, proposal, .. }, name) = (self.call, variable(argument, owner));
        let whole = if self.spelling.habits().makes_records_whole {
            self.whole(argument, &name)
        } else {
            self.spelling.record(argument, &name, &[], &mut self.prelude);
            let own = parts.iter().zip(&proposal.roles).filter(|(part, _)| part.owner == owner);
            own.for_each(|(part, role)| self.assign(part, role));
            None
        };
        self.spelling.pass(argument, whole.unwrap_or(name), false)
    }

    /// What is passed for an argument, unless it is left out.
    fn argument(&mut self, owner: usize) -> Option<String> {
        let (call, spelling, habits) = (self.call, self.spelling, self.spelling.habits());
        let argument = &call.routine.arguments[owner];
        let whole = call.parts.iter().position(|part| part.owner == owner && !part.is_member());
        let Some(k) = whole else { return Some(self.record(argument, owner)) };
        let (part, role, by_value) =
            (&call.parts[k], &call.proposal.roles[k], habits.passes_by_value);
        let takes_any_array = call.fits(part) && !(by_value && part.kind.array().is_some());
        let is_read_only = argument.passing == Passing::Reference && argument.is_constant;
        let is_copied = by_value && (argument.passing == Passing::Value || is_read_only);
        let takes_literal = part.kind == Type::Undeclared || (is_copied && !part.may_be_array());
        let passed = match role {
            Role::Omitted => return None,
            Role::Open | Role::Idle
                if part.kind == Type::Other
                    && (self.stage == Stage::Probe || *role == Role::Idle) =>
            {
                Some(spelling.anything(argument))
            }
            Role::Open if self.stage == Stage::Final => Some(self.first_value(part, role)),
            Role::Open | Role::Idle => {
                takes_literal.then(|| spelling.pass(argument, self.first_value(part, role), false))
            }
            Role::Cells(_) => None,
            Role::Scalar(_) if self.table(part, role).is_some() => None,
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
        let passed = passed.unwrap_or_else(|| {
            spelling.pass(argument, part.path.clone(), self.declare(&part.path, part, role))
        });
        Some(if argument.is_optional { format!("{}={passed}", argument.name) } else { passed })
    }

    /// The statement that makes `call`, and keeps its results.
    fn receive(&mut self, call: &str) -> String {
        let (Call { parts, routine, .. }, spelling) = (self.call, self.spelling);
        let results: Vec<usize> = (0..parts.len()).filter(|&k| parts[k].is_result).collect();
        let Some(&first) = results.first() else { return spelling.receive(&[], call) };
        let is_apart = results.iter().all(|&k| !parts[k].is_member());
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
        let (is_spread, shape) = (self.call.proposal.is_spread, self.call.shape(part));
        let value = match target.element {
            None => part.path.clone(),
            Some(k) if shape.len() == 2 && !part.is_result => {
                self.spelling.entry(&part.path, [k % shape[0], k / shape[0]], shape[0])
            }
            Some(k) if is_spread && !is_sure => self.spelling.element_or(
                &self.spelling.flattened(&part.path),
                &part.kind,
                k,
                UNWRITTEN,
            ),
            Some(k) if is_sure => self.spelling.element(&part.path, k),
            Some(k) => self.spelling.element_or(&part.path, &part.kind, k, UNWRITTEN),
        };
        format!("{} = {value}", self.placeholder(target))
    }
}
