//! Writes a proposal out as a `call` template in the routine's own language.

use super::inputs::{Proposal, Role};
use super::outputs::{Target, UNWRITTEN};
use super::parts::{Part, variable};
use crate::Parameter;
use crate::language::signature::{Argument, Passing, Routine, Storage, Type};
use crate::language::template::{Dialect, OPEN_RESULT, Template};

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
    pub(super) dialect: Dialect,
    pub(super) routine: &'a Routine,
    pub(super) parts: &'a [Part],
    pub(super) proposal: &'a Proposal,
    pub(super) targets: &'a [Target],
    pub(super) stage: Stage,
}

#[derive(Default)]
struct Statements {
    declarations: Vec<String>,
    before: Vec<String>,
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
        target.index.map_or(name.clone(), |index| self.dialect.element(&name, index))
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
                self.dialect.constant(&Parameter::Number(UNWRITTEN), part.kind.element())
            }
            (_, Stage::Final) if part.is_real() => "$nan".to_owned(),
            (_, stage) => self
                .dialect
                .constant(&Parameter::Number(f64::from(stage == Stage::Probe)), &part.kind),
        }
    }

    /// Declares a variable for an argument that is no record, and fills it.
    fn declare(&self, argument: &Argument, k: usize, statements: &mut Statements) -> String {
        let (part, role) = (&self.parts[k], &self.proposal.roles[k]);
        let values = match role {
            Role::Vector(values) => Some(values.clone()),
            Role::Output | Role::Open if part.may_be_array() => {
                let len = part.len().unwrap_or(
                    if self.dialect.is_compiled()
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
        let (declaration, assignment) = match &values {
            Some(values) => self.dialect.declare_array(argument, &part.path, values),
            None => {
                self.dialect.declare_scalar(argument, &part.path, &self.first_value(part, role))
            }
        };
        statements.declarations.extend(declaration);
        statements.before.extend(assignment);
        if values.is_none() && argument.passing == Passing::Pointer {
            format!("&{}", part.path)
        } else {
            part.path.clone()
        }
    }

    /// Declares a variable for a record, and fills its members.
    fn record(&self, argument: &Argument, owner: usize, statements: &mut Statements) -> String {
        let name = variable(argument, owner);
        if self.dialect == Dialect::Python {
            let fields =
                self.parts.iter().zip(&self.proposal.roles).filter(|(part, _)| part.owner == owner);
            let fields: Vec<String> = fields
                .map(|(part, role)| format!("{}={}", part.name, self.first_value(part, role)))
                .collect();
            return format!("{}({})", argument.spelling, fields.join(", "));
        }
        statements.declarations.push(self.dialect.declare_record(argument, &name));
        for (part, role) in
            self.parts.iter().zip(&self.proposal.roles).filter(|(part, _)| part.owner == owner)
        {
            let values = match role {
                Role::Omitted => continue,
                Role::Open if part.kind == Type::Other && self.stage == Stage::Probe => continue,
                Role::Vector(values) => values.clone(),
                _ => vec![self.first_value(part, role); part.len().unwrap_or(1).min(ROOM)],
            };
            let place = |k: usize| {
                if part.kind.array().is_some() {
                    self.dialect.element(&part.path, k)
                } else {
                    part.path.clone()
                }
            };
            statements.before.extend(
                values.iter().enumerate().map(|(k, value)| format!("{} = {value}", place(k))),
            );
        }
        if argument.passing == Passing::Pointer { format!("&{name}") } else { name }
    }

    /// What is passed for an argument, unless it is left out. `written` counts the values that each part gets.
    fn argument(
        &self,
        owner: usize,
        written: &[usize],
        statements: &mut Statements,
    ) -> Option<String> {
        let argument = &self.routine.arguments[owner];
        let Some(k) = self.parts.iter().position(|part| part.owner == owner && !part.is_member)
        else {
            return Some(self.record(argument, owner, statements));
        };
        let (part, role) = (&self.parts[k], &self.proposal.roles[k]);
        let is_c = matches!(self.dialect, Dialect::C | Dialect::Cpp);
        // C++ binds a reference to an array of one length and one type only.
        let takes_any_array = self.fits(part) && !(is_c && part.kind.array().is_some());
        let address = |value: String| {
            if argument.passing == Passing::Pointer { format!("&{value}") } else { value }
        };
        let is_copied = argument.passing == Passing::Value
            || (argument.passing == Passing::Reference && argument.is_constant);
        let passed = match role {
            Role::Omitted => return None,
            Role::Open if self.stage == Stage::Final => Some(self.first_value(part, role)),
            Role::Open if part.kind == Type::Other => Some("0".to_owned()),
            Role::Open
                if part.kind == Type::Undeclared || (is_c && is_copied && !part.may_be_array()) =>
            {
                Some(self.first_value(part, role))
            }
            Role::Scalar(value) if (is_c && is_copied) || (!is_c && !value.starts_with('$')) => {
                Some(value.clone())
            }
            Role::Scalar(value) => {
                (value.starts_with('$') && self.fits(part)).then(|| address(value.clone()))
            }
            Role::Vector(values) => {
                let whole = self.whole(values).filter(|_| takes_any_array);
                whole.map(|name| {
                    if self.proposal.is_transposed { self.dialect.transposed(&name) } else { name }
                })
            }
            Role::Output => self
                .direct(k, written[k])
                .filter(
                    |&(_, is_vector)| {
                        if is_vector { takes_any_array } else { self.dialect.is_compiled() }
                    },
                )
                .map(|(name, is_vector)| {
                    statements.direct.push(k);
                    if is_vector { name } else { address(name) }
                }),
            Role::Open => None,
        };
        let passed = passed.unwrap_or_else(|| self.declare(argument, k, statements));
        Some(if argument.is_optional { format!("{}={passed}", argument.name) } else { passed })
    }

    /// The statement that makes `call`, and keeps its results.
    fn receive(&self, call: &str, written: &[usize], statements: &mut Statements) -> String {
        let results: Vec<usize> =
            (0..self.parts.len()).filter(|&k| self.parts[k].is_result).collect();
        let Some(&first) = results.first() else {
            return if self.dialect == Dialect::Fortran {
                format!("call {call}")
            } else {
                call.to_owned()
            };
        };
        let owner = self.parts[first].owner;
        let result = &self.routine.results[0];
        let is_listed = |(place, &k): (usize, &usize)| {
            self.dialect == Dialect::Octave || self.parts[k].path.ends_with(&format!("_[{place}]"))
        };
        let is_single = results.len() == 1 && !self.parts[first].is_member;
        if !self.dialect.is_compiled() && (is_single || results.iter().enumerate().all(is_listed)) {
            let is_flux = |(place, &k): (usize, &usize)| {
                self.targets.get(place).is_some_and(|target| {
                    (target.name, target.index, target.part) == ("flux", Some(place), k)
                })
            };
            if self.dialect == Dialect::Python
                && self.targets.len() == results.len()
                && results.iter().enumerate().all(is_flux)
            {
                statements.direct.extend(&results);
                return format!("$flux = {call}");
            }
            let direct: Vec<Option<String>> =
                results.iter().map(|&k| self.direct(k, written[k]).map(|(name, _)| name)).collect();
            if self.dialect == Dialect::Octave || direct.iter().all(Option::is_some) {
                statements.direct.extend(
                    results.iter().zip(&direct).filter(|(_, name)| name.is_some()).map(|(&k, _)| k),
                );
                let names: Vec<String> = results
                    .iter()
                    .zip(direct)
                    .map(|(&k, name)| name.unwrap_or(self.parts[k].path.clone()))
                    .collect();
                let names = names.join(", ");
                return if self.dialect == Dialect::Octave && !is_single {
                    format!("[{names}] = {call}")
                } else {
                    format!("{names} = {call}")
                };
            }
        }
        let is_assignable = result.kind.array().is_none()
            || (self.dialect == Dialect::Fortran && self.routine.module.is_some());
        if let Some((name, _)) = self
            .direct(first, written[first])
            .filter(|_| is_single && is_assignable && result.passing != Passing::Pointer)
        {
            statements.direct.push(first);
            return format!("{name} = {call}");
        }
        let name = variable(result, owner);
        match self.dialect {
            Dialect::Fortran if result.kind.array().is_none() => {
                statements
                    .declarations
                    .push(format!("{} :: {name}", crate::language::template::fortran_type(result)));
                format!("{name} = {call}")
            }
            Dialect::Fortran => {
                let (element, filler) = (
                    crate::language::template::fortran_type(result),
                    self.first_value(&self.parts[first], &Role::Output),
                );
                statements.declarations.push(format!("{element} :: {name}({OPEN_RESULT})"));
                // The compiler does not report the length of a function's result.
                if self.routine.module.is_some() {
                    format!(
                        "{name} = reshape({call}, [{OPEN_RESULT}], [real({filler}, kind({name}))])"
                    )
                } else {
                    format!("{name} = {filler}; {name} = {call}")
                }
            }
            Dialect::C => format!(
                "{} {}{name} = {call}",
                result.spelling,
                if result.passing == Passing::Pointer { "const *" } else { "" }
            ),
            Dialect::Cpp => format!("auto {name} = {call}"),
            Dialect::Python | Dialect::Octave => format!("{name} = {call}"),
        }
    }

    /// The expression for one output after the call.
    fn read(&self, target: &Target) -> String {
        let part = &self.parts[target.part];
        let Some(element) = target.element else { return part.path.clone() };
        let (value, path) = (self.dialect.element(&part.path, element), &part.path);
        match self.dialect {
            _ if self.stage == Stage::Final || part.len().is_some() => value,
            Dialect::Cpp if part.kind.array().is_some() => {
                format!("{path}.size() > {element} ? {value} : {UNWRITTEN:e}")
            }
            // A matrix comes of adding a row to a column, and so of states in the wrong direction.
            Dialect::Octave => format!(
                "[{path}(:) * (isvector({path}) || isscalar({path})); repmat({UNWRITTEN:e}, {ROOM}, 1)]({})",
                element + 1
            ),
            Dialect::Python => format!("{value} if len({path}) > {element} else {UNWRITTEN:e}"),
            _ => value,
        }
    }

    /// The template. `written` says how many values the routine writes to each part.
    pub(super) fn template(&self, written: &[usize]) -> Template {
        let mut statements = Statements::default();
        let arguments: Vec<String> = (0..self.routine.arguments.len())
            .filter_map(|owner| self.argument(owner, written, &mut statements))
            .collect();
        let class = self
            .routine
            .name
            .rsplit_once(if self.dialect == Dialect::Python { "." } else { "::" })
            .filter(|_| self.routine.is_method);
        let callee =
            class.map_or(self.routine.name.clone(), |(_, method)| format!("object_.{method}"));
        let call =
            self.receive(&format!("{callee}({})", arguments.join(", ")), written, &mut statements);
        let after = self.targets.iter().filter(|target| !statements.direct.contains(&target.part));
        let after =
            after.map(|target| format!("{} = {}", self.placeholder(target), self.read(target)));
        let all: Vec<String> = statements
            .declarations
            .into_iter()
            .chain(statements.before)
            .chain([call])
            .chain(after)
            .collect();
        Template {
            call: all.join("; "),
            setup: class.map(|(class, _)| {
                if self.dialect == Dialect::Python {
                    format!("object_ = {class}()")
                } else {
                    format!("{class} object_{{}}")
                }
            }),
            components: self.proposal.components,
            real_bytes: self.real_bytes(),
            ..Template::default()
        }
    }
}
