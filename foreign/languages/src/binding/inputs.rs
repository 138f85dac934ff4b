//! Proposes what to pass for each argument, from names and types alone.

use super::names;
use super::parts::Part;
use crate::language::{Array, Habits, Routine, Spelling, Storage, Type};
use crate::settings::{Parameter, Settings};
use dambreak_core::Tracer;
use std::iter::repeat;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    /// A placeholder or a constant.
    Scalar(String),
    Vector(Vec<String>),
    Output,
    /// Left to its default.
    Omitted,
    /// Nothing says what it is.
    Open,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Proposal {
    /// One for each part.
    pub(super) roles: Vec<Role>,
    pub(super) components: usize,
    /// Whether names say which side is which.
    pub(super) is_sided: bool,
    /// Whether names say nothing of some quantity, so that only an exact flux can confirm it.
    pub(super) is_guess: bool,
    /// Whether the routine is the twin for the y direction, with its two momenta in the other order.
    pub(super) is_y_twin: bool,
    /// Whether its states are rows.
    pub(super) is_transposed: bool,
    /// Whether it could take many edges at once.
    pub(super) is_many: bool,
    /// Whether it is compiled, and takes its states in arrays of no declared length.
    pub(super) is_open_ended: bool,
    /// Whether it can see that length, so that a third output need not be meant.
    pub(super) sees_length: bool,
    /// A state array that is read as depth and velocity, although its name does not suggest it.
    pub(super) primitive: Option<String>,
}

impl Proposal {
    pub(super) fn takes_depths(&self) -> bool {
        self.roles.contains(&Role::Scalar("$h_l".to_owned()))
    }
}

/// Two parts that are one thing on the two sides.
#[derive(Clone)]
struct Pair {
    stem: String,
    sides: [usize; 2],
    /// Whether the names settle which is the left.
    is_sure: bool,
}

/// The pairs among the arguments, in their order. Each part is in at most one.
fn pairs(routine: &Routine, parts: &[Part]) -> Vec<Pair> {
    let is_free = |&k: &usize| {
        let (part, name) = (&parts[k], &parts[k].name);
        let is_known = names::normal_component(name).is_some() || names::is_gravity(name);
        part.is_real() && !part.is_result && !is_known
    };
    let free: Vec<usize> = (0..parts.len()).filter(is_free).collect();
    let owner = |part: &Part| &routine.arguments[part.owner].name;
    let named = |a: &Part, b: &Part| {
        if a.is_member && b.is_member && a.owner != b.owner {
            return Some((
                names::pair(owner(a), owner(b)).filter(|_| a.name == b.name)?.0,
                a.name.clone(),
            ));
        }
        let (rank, stem) = names::pair(&a.name, &b.name)?;
        (a.is_member == b.is_member && (!stem.is_empty() || a.may_be_array()))
            .then_some((rank, stem))
    };
    let mut found: Vec<(usize, Pair)> = Vec::new();
    for (&a, &b) in free.iter().flat_map(|a| free.iter().map(move |b| (a, b))) {
        let Some((rank, stem)) = named(&parts[a], &parts[b]) else { continue };
        found.push((rank, Pair { stem, sides: [a, b], is_sure: !names::is_compass(rank) }));
    }
    found.sort_by_key(|(rank, _)| *rank);
    let mut pairs: Vec<Pair> = Vec::new();
    for (_, pair) in found {
        if pairs.iter().all(|other| other.sides.iter().all(|side| !pair.sides.contains(side))) {
            pairs.push(pair);
        }
    }
    pairs.sort_by_key(|pair| pair.sides[0]);
    pairs
}

/// With no side in any name: the first two arguments that could be states.
fn unsided(routine: &Routine, parts: &[Part]) -> Vec<Pair> {
    let could_be = |part: &&Part| {
        let (name, is_input) = (&part.name, part.is_real() && !part.is_result);
        let is_letter = name.len() == 1 && name != "h";
        let is_state = names::quantity(name).is_none() || names::is_state(name) || is_letter;
        is_input
            && !names::is_gravity(name)
            && (part.is_member || (part.may_be_array() && is_state))
    };
    let mut owners: Vec<usize> = parts.iter().filter(could_be).map(|part| part.owner).collect();
    owners.dedup();
    let [a, b, ..] = owners[..] else { return Vec::new() };
    let of = |owner: usize| (0..parts.len()).filter(move |&k| parts[k].owner == owner);
    let pair = |(a, b): (usize, usize)| Pair {
        stem: if parts[a].is_member { parts[a].name.clone() } else { String::new() },
        sides: [a, b],
        is_sure: false,
    };
    let is_alike = routine.arguments[a].kind == routine.arguments[b].kind
        && (owners.len() == 2 || routine.arguments[a].kind != Type::Undeclared);
    of(a).zip(of(b)).filter(|_| is_alike).map(pair).collect()
}

/// One way to read the pairs: the quantities that each holds.
#[derive(Clone)]
struct Reading {
    held: Vec<(Pair, Vec<&'static str>)>,
    is_guess: bool,
}

impl Reading {
    fn has(&self, quantities: &[&str]) -> bool {
        self.held.iter().any(|(_, held)| held.iter().any(|quantity| quantities.contains(quantity)))
    }

    fn with(&self, pair: &Pair, quantities: &[&'static str], is_guess: bool) -> Self {
        let held = self.held.iter().cloned().chain([(pair.clone(), quantities.to_vec())]).collect();
        Self { held, is_guess: is_guess || self.is_guess }
    }
}

/// The quantity that stands for `quantity` across an edge of the other direction.
fn turned(quantity: &'static str) -> &'static str {
    let pairs = [("u", "v"), ("v", "u"), ("hu", "hv"), ("hv", "hu")];
    pairs.into_iter().find(|(from, _)| *from == quantity).map_or(quantity, |(_, to)| to)
}

/// The readings of `pairs` that give a depth and a flow, the likeliest first.
fn readings(pairs: &[Pair], parts: &[Part], lengths: &[usize]) -> Vec<Reading> {
    let part = |pair: &Pair| &parts[pair.sides[0]];
    let has_depth = pairs.iter().any(|pair| match names::quantity(&pair.stem) {
        Some("h") => true,
        Some("eta") => !(part(pair).may_be_array() && names::is_state(&pair.stem)),
        _ => false,
    });
    let is_whole = |pair: &&Pair| {
        !has_depth && part(pair).may_be_array() && matches!(part(pair).len(), None | Some(2 | 3))
    };
    let first = pairs.first().filter(|pair| pairs.len() == 1 || part(pair).len().is_some());
    let state = pairs.iter().filter(is_whole).find(|pair| names::is_state(&pair.stem));
    let whole = state.or(first.filter(is_whole));

    let (mut known, mut unknown) = (Reading { held: Vec::new(), is_guess: false }, Vec::new());
    for pair in pairs.iter().filter(|pair| whole.is_none_or(|whole| whole.sides != pair.sides)) {
        let quantity = names::quantity(&pair.stem)
            .filter(|&quantity| !known.has(&[quantity]) && (whole.is_none() || quantity == "b"));
        match (quantity, part(pair).len()) {
            (Some("u" | "v"), Some(2)) => known = known.with(pair, &["u", "v"], false),
            (Some("hu"), Some(2)) => known = known.with(pair, &["hu", "hv"], false),
            (Some(quantity), _) => known = known.with(pair, &[quantity], false),
            (None, _) => unknown.push(pair),
        }
    }
    if let Some(pair) = whole {
        let mut forms = [["h", "hu", "hv"], ["h", "u", "v"]];
        forms.rotate_left(usize::from(names::is_primitive(&pair.stem)));
        let lengths = part(pair).len().map_or(lengths.to_vec(), |len| vec![len]);
        let of_length = |&len: &usize| forms.map(|form| known.with(pair, &form[..len], false));
        return lengths.iter().flat_map(of_length).collect();
    }
    // A lone `v` is the velocity across the edge.
    if !known.has(&["u", "hu"]) {
        for quantity in known.held.iter_mut().flat_map(|(_, held)| held) {
            *quantity = if matches!(*quantity, "v" | "hv") { turned(quantity) } else { quantity };
        }
    }
    let flows = |known: &Reading, pair: &Pair| {
        ["hu", "u"].map(|flow| known.with(pair, &[flow], true)).to_vec()
    };
    match (known.has(&["h", "eta"]), known.has(&["u", "hu"]), &unknown[..]) {
        (true, true, _) => vec![known],
        (true, false, [flow, ..]) => flows(&known, flow),
        (false, true, [depth, ..]) => vec![known.with(depth, &["h"], true)],
        (false, false, [a, b, ..]) => {
            [flows(&known.with(a, &["h"], true), b), flows(&known.with(b, &["h"], true), a)]
                .concat()
        }
        _ => Vec::new(),
    }
}

/// The role of a part that belongs to neither side.
fn single(part: &Part, proposal: &Proposal, spelling: &dyn Spelling, settings: &Settings) -> Role {
    let name = part.name.as_str();
    let in_any_case = settings.parameter(name).filter(|_| spelling.habits().ignores_case);
    let given =
        settings.parameters.get(name).or(in_any_case).filter(|_| part.kind.array().is_none());
    let integer = Type::Integer(part.kind.bytes().unwrap_or(4));
    let count = |count: usize| spelling.constant(&Parameter::Number(count as f64), &integer);
    let is_integer = matches!(part.kind, Type::Integer(_) | Type::Undeclared);
    let is_scalar = part.is_real() && part.kind.array().is_none();
    let is_pair = part.is_real() && part.may_be_array() && part.len().is_none_or(|len| len == 2);
    let is_number = part.is_real() || matches!(part.kind, Type::Integer(_) | Type::Logical(_));
    let is_tolerance = names::is_dry_tolerance(name) && settings.dry_tolerance.is_some();
    Role::Scalar(match (given, names::normal_component(name)) {
        _ if part.is_result => return if part.is_real() { Role::Output } else { Role::Omitted },
        (Some(value), _) => spelling.constant(value, &part.kind),
        _ if is_scalar && names::is_gravity(name) => "$g".to_owned(),
        _ if is_scalar && is_tolerance => "$dry_tolerance".to_owned(),
        _ if part.is_optional => return Role::Omitted,
        _ if is_integer && names::is_equation_count(name) => count(proposal.components),
        _ if is_integer && proposal.is_many && names::is_edge_count(name) => count(1),
        _ if is_pair && names::is_normal(name) => {
            return Role::Vector(vec!["$nx".into(), "$ny".into()]);
        }
        (_, Some(component)) if part.is_real() => component.to_owned(),
        _ => return if part.is_writable && is_number { Role::Output } else { Role::Open },
    })
}

/// The roles that are plain even in a routine whose states are not.
pub(super) fn without_states(
    all: &[Part],
    spelling: &dyn Spelling,
    settings: &Settings,
) -> Proposal {
    let proposal = Proposal { components: 2, ..Proposal::default() };
    let roles = all.iter().map(|part| single(part, &proposal, spelling, settings)).collect();
    Proposal { roles, ..proposal }
}

/// Every way to call `routine` that its names allow, the likeliest first. With none, it takes no two states.
pub(super) fn propose(
    routine: &Routine,
    parts: &[Part],
    spelling: &dyn Spelling,
    settings: &Settings,
) -> Vec<Proposal> {
    let Habits { is_compiled, checks_indices, .. } = spelling.habits();
    let takes_longer = is_compiled && !checks_indices;
    // A compiled routine cannot be given too long an array, and an interpreted one complains of a wrong length.
    let lengths = match settings.tracer {
        Some(Tracer::None) if !takes_longer => vec![2],
        Some(_) => vec![3],
        None if takes_longer => vec![3],
        None => vec![2, 3],
    };
    let mut found = readings(&pairs(routine, parts), parts, &lengths);
    if found.is_empty() {
        found = readings(&unsided(routine, parts), parts, &lengths);
    }
    let sees_length = |part: &Part| {
        let is_open = |array: &Array| array.storage != Storage::Plain && array.len().is_none();
        names::is_equation_count(&part.name) || part.kind.array().is_some_and(is_open)
    };
    let (ways, mut proposals) = ([(false, false), (true, false), (false, true)], Vec::new());
    for ((is_y_twin, is_transposed), reading) in
        ways.into_iter().flat_map(|way| repeat(way).zip(&found))
    {
        let has_tracer = reading.has(&["v", "hv"]);
        let held = || reading.held.iter().map(|(pair, held)| (&parts[pair.sides[0]], held));
        if (is_y_twin && !(has_tracer && routine.name.ends_with(['y', 'Y'])))
            || (is_transposed && (is_compiled || held().all(|(_, held)| held.len() == 1)))
        {
            continue;
        }
        let is_array = |part: &Part| part.may_be_array() && is_compiled;
        let is_table = |part: &Part| part.kind.array().is_some_and(|one| one.dimensions.len() == 2);
        let is_open = |part: &Part| is_array(part) && part.len().is_none();
        let primitive = reading
            .held
            .iter()
            .find(|one| one.1.starts_with(&["h", "u"]) && !names::is_primitive(&one.0.stem));
        let mut proposal = Proposal {
            roles: Vec::new(),
            components: 2 + usize::from(has_tracer),
            is_sided: reading.held.iter().all(|(pair, _)| pair.is_sure),
            is_guess: reading.is_guess,
            is_y_twin,
            is_transposed,
            is_many: held().all(|(part, all)| is_array(part) && (all.len() == 1 || is_table(part))),
            sees_length: settings.tracer.is_none() && parts.iter().any(sees_length),
            is_open_ended: held().any(|(part, held)| held.len() == 3 && is_open(part)),
            primitive: primitive.map(|(pair, _)| parts[pair.sides[0]].name.clone()),
        };
        proposal.roles =
            parts.iter().map(|one| single(one, &proposal, spelling, settings)).collect();
        for (pair, held) in &reading.held {
            for (k, side) in pair.sides.into_iter().zip(["l", "r"]) {
                let name =
                    |&one: &_| format!("${}_{side}", if is_y_twin { turned(one) } else { one });
                proposal.roles[k] = match (&held[..], parts[k].kind.array()) {
                    ([only], None) => Role::Scalar(name(only)),
                    _ => Role::Vector(held.iter().map(name).collect()),
                };
            }
        }
        proposals.push(proposal);
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binding::parts::parts;
    use crate::language::Argument;

    /// What the likeliest proposal passes for the scalars called `names`, and whether it is a guess.
    fn passed(names: &str) -> Option<(String, bool)> {
        let scalar = |name| Argument::new(name, Type::Real(8));
        let routine =
            Routine { arguments: names.split(' ').map(scalar).collect(), ..Routine::default() };
        let all = propose(&routine, &parts(&routine, &()), &(), &Settings::default());
        let value =
            |role: &Role| if let Role::Scalar(value) = role { value.clone() } else { "?".into() };
        Some((all.first()?.roles.iter().map(value).collect(), all[0].is_guess))
    }

    #[test]
    fn names_say_what_is_passed() {
        assert_eq!(passed("hR hL uR uL grav dt"), Some(("$h_r$h_l$u_r$u_l$g?".into(), false)));
        assert_eq!(passed("d1 v1 d2 v2"), Some(("$h_l$u_l$h_r$u_r".into(), false)));
        assert_eq!(passed("hl xl hr xr"), Some(("$h_l$hu_l$h_r$hu_r".into(), true)));
        assert_eq!(passed("h hu g"), None);
    }
}
