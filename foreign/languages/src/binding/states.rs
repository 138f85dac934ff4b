//! Finds the two states among a routine's parts, by their names.

use super::names;
use super::parts::Part;
use crate::language::Type;

/// A part, or the members of a record that have only their order, as `x`, `y` and `z` do.
#[derive(Clone)]
pub(super) struct Item {
    /// Those of the records that it lies in, and then its own.
    names: Vec<String>,
    pub(super) parts: Vec<usize>,
    pub(super) len: Option<usize>,
    may_be_array: bool,
}

/// Two items that are one thing on the two sides.
#[derive(Clone)]
pub(super) struct Pair {
    pub(super) stem: String,
    pub(super) sides: [Item; 2],
    /// Whether the names settle which is the left.
    pub(super) is_sure: bool,
}

impl Item {
    pub(super) fn name(&self) -> &str {
        self.names.last().map_or("", String::as_str)
    }
}

/// Those that may hold a state, among the parts that are `is_ambient` or those that are not.
fn items(parts: &[Part], is_ambient: bool) -> Vec<Item> {
    let (mut all, mut k) = (Vec::new(), 0);
    for run in parts.chunk_by(|a, b| a.is_member() && (a.owner, &a.trail) == (b.owner, &b.trail)) {
        let is_free = |one: &Part| one.is_real() && !one.is_result && one.is_ambient == is_ambient;
        let is_placed = |(k, one): (usize, &Part)| {
            is_free(one) && names::place(&one.name) == Some(k) && one.kind.array().is_none()
        };
        if (2..=4).contains(&run.len()) && run.iter().enumerate().all(is_placed) {
            all.push(Item {
                names: run[0].trail.clone(),
                parts: (k..k + run.len()).collect(),
                len: Some(run.len()),
                may_be_array: true,
            });
        } else {
            let is_known =
                |name| names::normal_component(name).is_some() || names::is_gravity(name);
            for (k, one) in (k..).zip(run).filter(|(_, one)| is_free(one) && !is_known(&one.name)) {
                let names = one.trail.iter().chain([&one.name]).cloned().collect();
                all.push(Item {
                    names,
                    parts: vec![k],
                    len: one.len(),
                    may_be_array: one.may_be_array(),
                });
            }
        }
        k += run.len();
    }
    all
}

/// If the names of `a` and `b` differ only in a side: how sure its marks are, and what the two hold.
fn named(a: &Item, b: &Item) -> Option<(usize, String)> {
    let mut differing = (0..a.names.len()).filter(|&k| Some(&a.names[k]) != b.names.get(k));
    let at = differing
        .next()
        .filter(|_| differing.next().is_none() && a.names.len() == b.names.len())?;
    let (rank, stem) = names::pair(&a.names[at], &b.names[at])?;
    match &a.names[..] {
        _ if at + 1 < a.names.len() => Some((rank, a.name().to_owned())),
        [.., record, _] if stem.is_empty() && names::quantity(record).is_some() => {
            Some((rank, record.clone()))
        }
        _ => (!stem.is_empty() || a.may_be_array).then_some((rank, stem)),
    }
}

/// The pairs, in their order. Each item is in at most one.
pub(super) fn pairs(parts: &[Part], is_ambient: bool) -> Vec<Pair> {
    let (free, mut found) = (items(parts, is_ambient), Vec::new());
    for (a, b) in free.iter().flat_map(|a| free.iter().map(move |b| (a, b))) {
        let Some((rank, stem)) = named(a, b).filter(|_| a.parts.len() == b.parts.len()) else {
            continue;
        };
        found.push((
            rank,
            Pair { stem, sides: [a.clone(), b.clone()], is_sure: !names::is_compass(rank) },
        ));
    }
    found.sort_by_key(|(rank, _)| *rank);
    let mut pairs: Vec<Pair> = Vec::new();
    for (_, pair) in found {
        let mut taken = pairs.iter().flat_map(|other| &other.sides);
        if taken.all(|other| pair.sides.iter().all(|side| side.parts != other.parts)) {
            pairs.push(pair);
        }
    }
    pairs.sort_by_key(|pair| pair.sides[0].parts[0]);
    pairs
}

/// With no side in any name: the first two arguments that could be states.
pub(super) fn unsided(parts: &[Part]) -> Vec<Pair> {
    let (all, first) = (items(parts, false), |item: &Item| &parts[item.parts[0]]);
    let could_be = |item: &&Item| {
        let name = item.name();
        let is_letter = name.len() == 1 && name != "h";
        let is_state = names::quantity(name).is_none() || names::is_state(name) || is_letter;
        let is_other = first(item).kind == Type::Undeclared && names::is_setting(&item.names[0]);
        !is_other && (item.names.len() > 1 || (item.may_be_array && is_state))
    };
    let mut owners = Vec::from_iter(all.iter().filter(could_be).map(|item| first(item).owner));
    owners.dedup();
    let [a, b, ..] = owners[..] else { return Vec::new() };
    let kinds = |owner| {
        Vec::from_iter(
            parts
                .iter()
                .filter(|one| one.owner == owner)
                .map(|one| (&one.kind, one.is_member().then_some(&one.name))),
        )
    };
    let is_alike =
        kinds(a) == kinds(b) && (owners.len() == 2 || kinds(a) != [(&Type::Undeclared, None)]);
    let of = |owner| all.iter().filter(move |item| first(item).owner == owner && is_alike);
    let pair = |(a, b): (&Item, &Item)| Pair {
        stem: if a.names.len() > 1 { a.name().to_owned() } else { String::new() },
        sides: [a.clone(), b.clone()],
        is_sure: false,
    };
    of(a).zip(of(b)).map(pair).collect()
}

/// One way to read the pairs: the quantities that each holds.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) held: Vec<(Pair, Vec<&'static str>)>,
    pub(super) is_guess: bool,
}

impl Reading {
    pub(super) fn has(&self, quantities: &[&str]) -> bool {
        self.held.iter().any(|(_, held)| held.iter().any(|quantity| quantities.contains(quantity)))
    }

    fn with(&self, pair: &Pair, quantities: &[&'static str], is_guess: bool) -> Self {
        let held = self.held.iter().cloned().chain([(pair.clone(), quantities.to_vec())]).collect();
        Self { held, is_guess: is_guess || self.is_guess }
    }
}

/// The quantity that stands for `quantity` across an edge of the other direction.
pub(super) fn turned(quantity: &'static str) -> &'static str {
    let pairs = [("u", "v"), ("v", "u"), ("hu", "hv"), ("hv", "hu")];
    pairs.into_iter().find(|(from, _)| *from == quantity).map_or(quantity, |(_, to)| to)
}

/// The readings of `pairs` that give a depth and a flow, the likeliest first.
pub(super) fn readings(pairs: &[Pair], lengths: &[usize]) -> Vec<Reading> {
    let (len, may_be_array) =
        (|pair: &Pair| pair.sides[0].len, |pair: &Pair| pair.sides[0].may_be_array);
    let has_depth = pairs.iter().any(|pair| match names::quantity(&pair.stem) {
        Some("h") => true,
        Some("eta") => !(may_be_array(pair) && names::is_state(&pair.stem)),
        _ => false,
    });
    let is_whole =
        |pair: &&Pair| !has_depth && may_be_array(pair) && matches!(len(pair), None | Some(2 | 3));
    let first = pairs.first().filter(|pair| pairs.len() == 1 || len(pair).is_some());
    let state = pairs.iter().filter(is_whole).find(|pair| names::is_state(&pair.stem));
    let whole = state.or(first.filter(is_whole));

    let (mut known, mut unknown) = (Reading { held: Vec::new(), is_guess: false }, Vec::new());
    for pair in pairs
        .iter()
        .filter(|pair| whole.is_none_or(|whole| whole.sides[0].parts != pair.sides[0].parts))
    {
        let quantity = names::quantity(&pair.stem).filter(|&quantity| {
            !known.has(&[quantity]) && (whole.is_none() || quantity == "b" || !may_be_array(pair))
        });
        match (quantity, len(pair)) {
            (Some("u" | "v"), Some(2 | 3)) => known = known.with(pair, &["u", "v"], false),
            (Some("hu"), Some(2 | 3)) => known = known.with(pair, &["hu", "hv"], false),
            (Some(quantity), _) => known = known.with(pair, &[quantity], false),
            (None, _) => unknown.push(pair),
        }
    }
    if let Some(pair) = whole {
        let mut forms = [["h", "hu", "hv"], ["h", "u", "v"]];
        forms.rotate_left(usize::from(names::is_primitive(&pair.stem)));
        let lengths = len(pair).map_or(lengths.to_vec(), |len| vec![len]);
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
