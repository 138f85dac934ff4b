//! What is passed for each part, and what the name of one that is no state says of that.

use super::cells::{self, Cells};
use super::names;
use super::parts::Part;
use crate::language::{Spelling, Type};
use crate::settings::{Parameter, Settings};

/// A tolerance that keeps a division from zero, and is far below any depth that matters.
const TOLERANCE: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    /// A placeholder or a constant.
    Scalar(String),
    Vector(Vec<String>),
    Cells(Cells),
    Output,
    /// Left to its default.
    Omitted,
    /// Nothing says what it is.
    Open,
    /// It has no effect on the flux.
    Idle,
}

/// The choices that one proposal makes, where names leave a few.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Choices {
    /// Whether speeds and fluxes that could be written are handed in.
    pub(super) is_given: bool,
    /// Whether a vector for the normal has its sine first.
    pub(super) is_sine_first: bool,
    /// Whether the direction x is 0 and not 1, or the edge's index is that of its right cell.
    pub(super) is_other_index: bool,
    /// Whether it writes its outputs to globals or members.
    pub(super) writes_ambient: bool,
}

/// All that the role of a part depends on.
pub(super) struct Context<'a> {
    pub(super) spelling: &'a dyn Spelling,
    pub(super) settings: &'a Settings,
    pub(super) components: usize,
    /// How many cells or edges are passed, if it could take many.
    pub(super) count: Option<usize>,
    pub(super) choices: Choices,
}

/// A role, and what the verdict must say of it.
pub(super) type Assumed = (Role, Option<String>);

fn stated<'a>(
    part: &Part,
    spelling: &dyn Spelling,
    settings: &'a Settings,
) -> Option<&'a Parameter> {
    let in_any_case = settings.parameter(&part.name).filter(|_| spelling.habits().ignores_case);
    settings.parameters.get(&part.name).or(in_any_case).filter(|_| part.kind.array().is_none())
}

/// The value of a `part` that is the same for all problems of one gravity, if its name tells.
pub(super) fn constant(
    part: &Part,
    spelling: &dyn Spelling,
    settings: &Settings,
) -> Option<String> {
    let number = |number| spelling.constant(&Parameter::Number(number), &part.kind);
    Some(match (stated(part, spelling, settings), &*part.name) {
        (Some(value), _) => spelling.constant(value, &part.kind),
        _ if !part.is_real() || part.kind.array().is_some() => return None,
        (_, name) if names::is_gravity(name) => "$g".to_owned(),
        (_, name) if names::is_dry(name) && settings.dry_tolerance.is_some() => {
            "$dry_tolerance".to_owned()
        }
        _ if part.declared.is_optional => return None,
        (_, name) if names::is_tolerance(name) => number(TOLERANCE),
        (_, name) if names::is_length(name) => number(1.0),
        _ => return None,
    })
}

impl Context<'_> {
    fn whole(&self, part: &Part, number: usize) -> Role {
        let kind = Type::Integer(part.kind.bytes().unwrap_or(4));
        Role::Scalar(self.spelling.constant(&Parameter::Number(number as f64), &kind))
    }

    /// For the normal, or a component of it.
    fn normal(&self, part: &Part) -> Option<Assumed> {
        let mut both = ["$nx", "$ny", "0"].map(str::to_owned);
        let place = names::place(&part.name)
            .filter(|_| part.trail.last().is_some_and(|record| names::is_normal(record)));
        if let Some(component) = names::normal_component(&part.name)
            .map(str::to_owned)
            .or(place.and_then(|k| both.get(k).cloned()))
        {
            return Some((Role::Scalar(component), None));
        }
        let len = part.len().unwrap_or(2);
        both[2] = self.spelling.constant(&Parameter::Number(0.0), part.kind.element());
        both[..2].rotate_left(self.choices.is_sine_first.into());
        let note = self.choices.is_sine_first.then(|| {
            format!(
                "`{}` is read as (sine, cosine), since only that gives the physical flux",
                part.name
            )
        });
        (part.may_be_array() && (2..=3).contains(&len) && names::is_normal(&part.name))
            .then(|| (Role::Vector(both[..len].to_vec()), note))
    }

    fn integer(&self, part: &Part) -> Option<Assumed> {
        let (name, other) = (&*part.name, usize::from(self.choices.is_other_index));
        let is_spread = self.count == Some(cells::COUNT);
        Some(match self.count {
            _ if names::is_equation_count(name) => (self.whole(part, self.components), None),
            Some(count) if names::is_edge_count(name) || (is_spread && names::is_count(name)) => {
                (self.whole(part, count), None)
            }
            _ if is_spread && names::is_index(name) => {
                (self.whole(part, cells::LEFT + self.spelling.habits().first_index + other), None)
            }
            _ if names::is_direction(name) => (
                self.whole(part, 1 - other),
                Some(format!(
                    "`{name}` is taken for a direction, and only {} is checked",
                    1 - other
                )),
            ),
            _ => return None,
        })
    }

    /// For a part that belongs to neither side.
    pub(super) fn single(&self, part: &Part) -> Assumed {
        let (name, is_input) = (&*part.name, !part.is_writable || self.choices.is_given);
        let is_number = part.is_real() || matches!(part.kind, Type::Integer(_) | Type::Logical(_));
        let is_scalar = part.is_real() && part.kind.array().is_none();
        let assumed = |value: &str, what: &str| {
            (Role::Scalar(value.to_owned()), Some(format!("`{name}` is given {what}")))
        };
        // A global tolerance of zero may be meant.
        let value = constant(part, self.spelling, self.settings)
            .filter(|_| !(part.is_ambient && part.path == name && names::is_tolerance(name)));
        match value {
            _ if part.is_result => {
                (if part.is_real() { Role::Output } else { Role::Omitted }, None)
            }
            Some(value)
                if value.starts_with('$')
                    || stated(part, self.spelling, self.settings).is_some() =>
            {
                (Role::Scalar(value), None)
            }
            Some(value) if names::is_tolerance(name) => {
                assumed(&value, &format!("{TOLERANCE:e}, as a tolerance"))
            }
            Some(value) => assumed(&value, "1, as a length"),
            None if part.declared.is_optional => (Role::Omitted, None),
            None if part.is_integer()
                && let Some(role) = self.integer(part) =>
            {
                role
            }
            None if part.is_real()
                && let Some(role) = self.normal(part) =>
            {
                role
            }
            None if is_scalar && names::is_time_step(name) => {
                assumed("$dt", "half the longest stable step of each problem")
            }
            None if is_scalar
                && is_input
                && let Some(speed) = names::given_speed(name) =>
            {
                assumed(speed, "a speed from the two states' u - c and u + c")
            }
            None if part.is_ambient && !(self.choices.writes_ambient && part.is_writable) => {
                (Role::Omitted, None)
            }
            None => (if part.is_writable && is_number { Role::Output } else { Role::Open }, None),
        }
    }
}
