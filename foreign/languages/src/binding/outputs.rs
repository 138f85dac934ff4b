//! Tells a routine's outputs apart by how they behave.
//!
//! With every depth 4 times as great and every velocity twice, a mass flux grows 8 times, a momentum flux
//! 16 times and a speed twice. That holds whatever gravity is, and in spite of a wrong sign or factor,
//! which is left for the checks to find. Where a name or a place in an array says otherwise, it wins.

use super::inputs::Proposal;
use super::names;
use super::parts::Part;
use super::sample::{GRAVITY, LEFT, RIGHT, near};
use crate::error::{Result, refuse};
use crate::language::{Subject, Template};
use dambreak_core::{Answer, Problem, State, Wave};

/// What an output holds before the call: exact in single precision, and harmless if it is really a tolerance.
pub(super) const UNWRITTEN: f64 = 1.25 / 8_388_608.0;

const UNIFORM: usize = 0;
const JUMP: usize = 3;
/// These two follow each of those.
const LARGER: usize = 1;
pub(super) const OTHER_TRACER: usize = 2;
const REVERSED: usize = 6;
const STILL: usize = 7;
/// At rest. [`LARGER`] follows it too.
pub(super) const DAM: usize = 8;
const UNIFORM_RIGHT: usize = 10;
/// Supercritical, to the right.
const FAST: usize = 11;
const ROWS: usize = 13;
const FAST_SPEED: f64 = 16.0;

pub(super) fn problems() -> [Problem; ROWS] {
    let larger = |side: State| State::new(4.0 * side.h, 2.0 * side.u()).with_tracer(2.0 * side.v());
    let dyed = |side: State| side.with_tracer(0.5 * side.v());
    let moving = |side: State, u: f64| State::new(side.h, u).with_tracer(side.v());
    let dam = [LEFT, RIGHT].map(|side| State::new(side.h, 0.0));
    [
        [LEFT; 2],
        [larger(LEFT); 2],
        [dyed(LEFT); 2],
        [LEFT, RIGHT],
        [LEFT, RIGHT].map(larger),
        [LEFT, RIGHT].map(dyed),
        [moving(LEFT, -LEFT.u()); 2],
        [moving(LEFT, 0.0); 2],
        dam,
        dam.map(larger),
        [RIGHT; 2],
        [LEFT, RIGHT].map(|side| moving(side, FAST_SPEED)),
        // Here the right side has the greater speed.
        [RIGHT, LEFT],
    ]
    .map(|[left, right]| Problem::new(left, right, GRAVITY))
}

/// The answers to those of the solver that makes the call in `template`.
pub(super) fn ask(subject: &dyn Subject, template: &Template) -> Result<Vec<Answer>> {
    Ok(subject.runnable(template)?.launch.ask(&problems())?)
}

/// The number at `index` among those that a trial call reports through the waves of its `answer`.
pub(super) fn raw(answer: &Answer, index: usize) -> f64 {
    let numbers = |&Wave { edges, jump: [a, b, c], .. }| [edges[0], a, b, c][index % 4];
    answer.waves().get(index / 4).map_or(f64::NAN, numbers)
}

/// Those of the outputs over a row of cells that belong to the problem's edge: only they feel both its sides.
pub(super) fn of_the_edge(mut all: Vec<Output>) -> Vec<Output> {
    let feels = |one: &Output| {
        [UNIFORM, UNIFORM_RIGHT].iter().all(|&row| (one.values[row] - one.values[JUMP]).abs() > 0.0)
    };
    let is_felt = all.iter().any(feels);
    all.retain(|one| feels(one) || (one.element.is_none() && is_felt));
    for run in all.chunk_by_mut(|a, b| a.part == b.part) {
        run.iter_mut().enumerate().for_each(|(k, one)| one.place = one.element.map(|_| k));
    }
    all
}

/// One number among the outputs.
#[derive(Clone, Debug)]
pub(super) struct Output {
    pub(super) part: usize,
    pub(super) element: Option<usize>,
    /// Its place among those of its part that belong to the edge.
    pub(super) place: Option<usize>,
    /// On each of the [`problems`].
    pub(super) values: [f64; ROWS],
}

impl Output {
    pub(super) fn is_written(&self) -> bool {
        self.values.iter().any(|&value| value != UNWRITTEN)
    }

    /// Whether it is in proportion to an input that is not known, as the flux of a dye is.
    fn is_foreign(&self) -> bool {
        self.is_written()
            && self.values[UNIFORM] != 0.0
            && self.values.iter().all(|value| value.abs() < 1e3 * UNWRITTEN)
    }

    /// Whether it vanishes between equal states, as a net update does.
    fn is_update(&self) -> bool {
        self.values[UNIFORM].abs() < 1e-4 * self.values[JUMP].abs()
    }

    fn grows(&self, factor: f64) -> bool {
        let row = if self.is_update() { JUMP } else { UNIFORM };
        // An entropy fix with an absolute width can touch a jump.
        let slack = if self.is_update() { 0.1 } else { 0.01 };
        (self.values[row + LARGER] / self.values[row] / factor - 1.0).abs() < slack
    }

    fn component(&self) -> Option<usize> {
        let row = if self.is_update() { JUMP } else { UNIFORM };
        let is_tracer = (self.values[row + OTHER_TRACER] / self.values[row] - 0.5).abs() < 0.1;
        if self.grows(8.0) {
            Some(0)
        } else {
            self.grows(16.0).then_some(1 + usize::from(is_tracer))
        }
    }

    /// The component by the dam alone, where a fault in a term with a velocity does not show.
    fn component_at_rest(&self) -> Option<usize> {
        let growth = self.values[DAM + LARGER] / self.values[DAM];
        [8.0, 16.0].into_iter().position(|factor| near(growth, factor))
    }

    fn is_pressure(&self) -> bool {
        self.component() == Some(1)
            && !self.is_update()
            && near(self.values[STILL], self.values[UNIFORM])
    }

    /// A velocity or a celerity alone is no wave's speed.
    fn is_speed(&self) -> bool {
        !self.is_update()
            && self.grows(2.0)
            && self.values[STILL] != 0.0
            && !near(self.values[STILL], self.values[UNIFORM])
    }
}

/// A placeholder, with its element, and the output that goes there.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Target {
    pub(super) name: &'static str,
    pub(super) index: Option<usize>,
    pub(super) part: usize,
    pub(super) element: Option<usize>,
}

pub(super) struct Layout {
    pub(super) targets: Vec<Target>,
    pub(super) components: usize,
    /// Whether equal states give their physical mass flux, or net updates add up to its jump.
    pub(super) has_exact_mass: bool,
    /// How many of the mass and momentum fluxes grow as they should.
    pub(super) growing: usize,
    /// Whether water runs from the deeper side.
    pub(super) is_damped: bool,
    /// Whether any does.
    pub(super) spreads: bool,
    /// Whether a fast flow has the mass flux of the side that it runs to.
    pub(super) is_from_downstream: bool,
    /// Whether the mass flux of a jump grows as it should.
    pub(super) scales: bool,
    /// Whether the momentum flux of equal states depends on their third component.
    pub(super) feels_tracer: bool,
}

impl Layout {
    pub(super) fn score(&self) -> usize {
        self.growing + usize::from(self.has_exact_mass)
    }
}

/// For mass, momentum and a tracer, the output that gives it, or the left and the right.
type Found = [Vec<usize>; 3];
/// A placeholder, its element, and an output.
type Choice = (&'static str, Option<usize>, usize);

/// Outputs are known by their positions.
struct Reader<'a> {
    outputs: Vec<&'a Output>,
    parts: &'a [Part],
    proposal: &'a Proposal,
    /// Whether no output behaves as a flux in moving water.
    is_at_rest: bool,
}

/// Each of `all` with each.
fn pairs(all: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    all.iter().flat_map(move |&a| all.iter().map(move |&b| [a, b]))
}

impl Reader<'_> {
    fn all(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.outputs.len()).filter(|&k| is_wanted(k)).collect()
    }

    fn part(&self, k: usize) -> &Part {
        &self.parts[self.outputs[k].part]
    }

    fn behaviour(&self, k: usize) -> Option<usize> {
        let output = self.outputs[k];
        if self.is_at_rest { output.component_at_rest() } else { output.component() }
    }

    fn named(&self, k: usize) -> Option<usize> {
        names::component(&self.part(k).name, self.part(k).is_member())
    }

    /// The outputs in the same part as `k` that are written.
    fn siblings(&self, k: usize) -> Vec<usize> {
        self.all(|n| self.outputs[n].part == self.outputs[k].part && self.outputs[n].is_written())
    }

    fn is_lone(&self, k: usize) -> bool {
        self.siblings(k).len() <= 1 && self.outputs[k].place.unwrap_or(0) == 0
    }

    /// Whether all that behave as fluxes are net updates.
    fn gives_updates(&self) -> bool {
        self.all(|k| self.behaviour(k).is_some() && !self.outputs[k].is_update()).is_empty()
    }

    /// The output that holds the pressure alone.
    fn pressure(&self) -> Option<usize> {
        let is_alone = |k: usize| self.siblings(k).len() == 1 && self.named(k).is_none();
        self.all(|k| self.outputs[k].is_pressure() && is_alone(k)).first().copied()
    }

    /// By its place in a vector, or else its name, or else its behaviour.
    fn component(&self, k: usize) -> Option<usize> {
        let siblings = self.siblings(k);
        let order = if self.proposal.is_y_twin { [0, 2, 1] } else { [0, 1, 2] };
        let is_vector = (2..=self.proposal.components).contains(&siblings.len())
            && siblings.iter().any(|&other| self.behaviour(other).is_some())
            // A third value may be a speed, and two values may be one component on the two sides.
            && !(siblings.len() == 3 && siblings.iter().any(|&other| self.outputs[other].is_speed()))
            && self.behaviour(siblings[0]) != self.behaviour(siblings[1]);
        let place = self.outputs[k].place.filter(|_| is_vector && siblings.contains(&k));
        let named = self.named(k).filter(|_| self.is_lone(k)).map(|component| order[component]);
        place.and_then(|place| order.get(place).copied()).or(named).or(self.behaviour(k))
    }

    /// The one output that is this `component`, or the left and the right.
    fn sides(&self, component: usize) -> Result<Vec<usize>> {
        let (outputs, is_updates) = (&self.outputs, self.gives_updates());
        let is_kept = |&k: &usize| {
            outputs[k].is_update() == is_updates
                || !outputs[k].is_written()
                || self.named(k).is_some()
        };
        // An array is kept or left whole.
        let is_in_kept =
            |all: Vec<usize>| all.len() <= self.proposal.components && all.iter().any(is_kept);
        let mut rest = self.all(|k| self.component(k) == Some(component));
        rest.retain(|&k| {
            Some(k) != self.pressure() && (is_kept(&k) || is_in_kept(self.siblings(k)))
        });
        let named = pairs(&rest)
            .find(|&[a, b]| names::is_output_pair(&self.part(a).name, &self.part(b).name));
        rest.retain(|k| named.is_none_or(|pair| !pair.contains(k)));
        let agree = |a: &Output, b: &Output| a.is_update() || near(a.values[JUMP], b.values[JUMP]);
        match (named, &rest[..]) {
            (Some(pair), []) => Ok(pair.to_vec()),
            (_, [] | [_]) => Ok(rest),
            (None, &[a, b]) if agree(outputs[a], outputs[b]) => Ok(rest),
            _ => refuse!("several of its outputs behave as the same flux"),
        }
    }

    /// The output one `step` from `k` that may be this `component`, though it behaves as none.
    fn neighbour(&self, k: usize, step: isize, component: usize, found: &Found) -> Option<usize> {
        let is_taken =
            |k: usize| found.iter().flatten().any(|&one| one == k) || Some(k) == self.pressure();
        let is_free =
            |&k: &usize| !is_taken(k) && self.part(k).is_real() && !self.outputs[k].is_speed();
        let next = |k: &usize| k.checked_add_signed(step).filter(|&k| k < self.outputs.len());
        // The rest of a pointer's room is passed over, but not an element that is declared.
        let counts = |&k: &usize| {
            self.outputs[k].is_written() || (component < 2 && self.part(k).len().is_some())
        };
        let written = std::iter::successors(next(&k), next).find(counts);
        written.filter(is_free).or(next(&k).filter(|k| component < 2 && is_free(k)))
    }

    fn components(&self) -> Result<Found> {
        let mut found = [self.sides(0)?, self.sides(1)?, self.sides(2)?];
        if found[1].is_empty() {
            found[1].extend(self.pressure());
        }
        // A component that behaves as none is beside one that does.
        for (component, beside, step) in [(1, 0, 1), (0, 1, -1), (2, 1, 1)] {
            let next = |&k: &usize| self.neighbour(k, step, component, &found);
            let feels_tracer = |k: usize| {
                let values = &self.outputs[k].values;
                self.behaviour(k).is_some() || values[UNIFORM] != values[OTHER_TRACER]
            };
            let is_likely =
                component < 2 || found[beside].iter().all(|k| next(k).is_some_and(feels_tracer));
            if found[component].is_empty() && component < self.proposal.components && is_likely {
                found[component] = found[beside].iter().filter_map(next).collect();
            }
        }
        Ok(found)
    }

    /// A third value is the spare room in an array if it is always 0, or if a routine that fills any length
    /// takes no notice of `v` there.
    fn is_tracer(&self, k: usize) -> bool {
        let (values, row) =
            (self.outputs[k].values, if self.gives_updates() { JUMP } else { UNIFORM });
        let (value, other) = (values[row], values[row + OTHER_TRACER]);
        match self.proposal {
            Proposal { is_open_ended: false, .. } => true,
            Proposal { sees_length: true, .. } => {
                value.is_finite() && other.is_finite() && value != other
            }
            _ => values.iter().any(|&value| value != 0.0),
        }
    }

    /// The slowest and the fastest speed, or the greatest magnitude, among `free`.
    fn speeds(&self, free: &[usize]) -> Vec<Choice> {
        let (outputs, name) = (&self.outputs, |k: usize| &self.part(k).name);
        let is_even = |k: usize| near(outputs[k].values[UNIFORM], outputs[k].values[REVERSED]);
        let is_signed = |k: usize| outputs[k].values[UNIFORM] < 0.0;
        let speeds = self.all(|k| free.contains(&k) && outputs[k].is_speed());
        let named = pairs(free).find(|&[a, b]| {
            (self.is_lone(a) && self.is_lone(b) && names::is_speed_pair(name(a), name(b)))
                && (is_signed(a) || is_signed(b) || !(is_even(a) || is_even(b)))
                && (speeds.contains(&a) || speeds.contains(&b))
        });
        let (slow, fast): (Vec<usize>, Vec<usize>) = speeds.iter().partition(|&&k| is_signed(k));
        let ordered = |(&slow, &fast): (&usize, &usize)| {
            let is_listed =
                outputs[slow].part == outputs[fast].part || self.part(slow).is_unnamed();
            if is_listed { [slow.min(fast), slow.max(fast)] } else { [slow, fast] }
        };
        let fastest = fast.iter().find(|&&k| !is_even(k)).or(fast.first());
        if let Some([slow, fast]) = named.or(slow.first().zip(fastest).map(ordered)) {
            return vec![("speeds", Some(0), slow), ("speeds", Some(1), fast)];
        }
        let is_named = |&&k: &&usize| {
            self.is_lone(k) && outputs[k].is_written() && names::is_max_speed(name(k))
        };
        let found = fast.iter().find(|&&k| is_even(k) || speeds.len() == 1);
        Vec::from_iter(free.iter().find(is_named).or(found).map(|&k| ("max_speed", None, k)))
    }

    /// Where each output goes, given those that are `found` to be the components.
    fn targets(&self, found: &[Vec<usize>]) -> Vec<Target> {
        let is_two_sided = found.iter().any(|sides| sides.len() == 2);
        let fluxes = &["flux", "flux_right"][..1 + usize::from(is_two_sided)];
        let vectors = if self.gives_updates() { &["left_going", "right_going"] } else { fluxes };
        let mut chosen: Vec<Choice> = Vec::new();
        for (side, &name) in vectors.iter().enumerate() {
            let choice = |k: usize| (name, Some(k), found[k][side.min(found[k].len() - 1)]);
            chosen.extend((0..found.len()).map(choice));
        }
        let momentum = self.outputs[found[1][0]].values;
        let lacks_pressure = momentum[STILL].abs() < 1e-4 * momentum[UNIFORM].abs();
        let pressure = self.pressure().filter(|&k| k != found[1][0] && lacks_pressure);
        chosen.extend(pressure.map(|k| ("pressure", None, k)));
        chosen.extend(self.speeds(&self.all(|k| chosen.iter().all(|choice| choice.2 != k))));
        let target = |(name, index, k): Choice| Target {
            name,
            index,
            part: self.outputs[k].part,
            element: self.outputs[k].element,
        };
        chosen.into_iter().map(target).collect()
    }
}

/// Which of `outputs` are the flux, or the updates, and the speeds.
pub(super) fn layout(outputs: &[Output], parts: &[Part], proposal: &Proposal) -> Result<Layout> {
    let is_outer = |name: &str| !names::is_inner(name) || names::is_result(name);
    let outputs: Vec<_> =
        outputs.iter().filter(|one| is_outer(&parts[one.part].name) && !one.is_foreign()).collect();
    if outputs.iter().all(|output| !output.is_written()) {
        return refuse!("it returns nothing and writes to none of its arguments");
    }
    let is_at_rest = outputs.iter().all(|output| output.component().is_none());
    let reader = Reader { outputs, parts, proposal, is_at_rest };
    let (found, is_updates, outputs) =
        (reader.components()?, reader.gives_updates(), &reader.outputs);
    let components =
        if found[2].iter().any(|&k| reader.is_tracer(k)) { proposal.components } else { 2 };
    let found = &found[..components];
    let growing =
        (0..2).filter(|&n| found[n].iter().any(|&k| outputs[k].component() == Some(n))).count();
    // Both behave as fluxes, if only at rest or in each other's place.
    let is_faulty = (0..2).all(|n| found[n].iter().any(|&k| reader.behaviour(k).is_some()));
    if (growing == 0 && !is_faulty) || found.iter().any(|sides| sides.len() <= is_updates.into()) {
        return refuse!(
            "none of its outputs behave as a flux of mass and momentum, or as net updates: either its inputs are not what their names say, or it is far from right"
        );
    }
    let on = |row: usize, n: usize| {
        [0, found[n].len() - 1].map(|side| outputs[found[n][side]].values[row])
    };
    let sum = |[left, right]: [f64; 2]| left + right;
    let (mass, expected) = if is_updates {
        (sum(on(JUMP, 0)), RIGHT.hu - LEFT.hu)
    } else {
        (on(UNIFORM, 0)[0], LEFT.hu)
    };
    let is_opposed = (0..2).all(|n| near(on(UNIFORM, n)[0], -on(UNIFORM, n)[1]));
    let is_negated = near(mass, -expected) && sum(on(DAM, 1)) > 0.0;
    if (is_updates && is_negated) || (!is_updates && is_opposed) {
        return refuse!(
            "its outputs seem to carry the sign of a cell's residual, which dambreak will not guess at"
        );
    }
    let (has_exact_mass, is_damped) = (near(mass, expected), on(DAM, 0)[0] >= 0.0);
    let feels_tracer = !is_updates && !near(on(UNIFORM, 1)[0], on(OTHER_TRACER, 1)[0]);
    let is_from_downstream =
        !is_updates && near(on(FAST, 0)[0], FAST_SPEED * RIGHT.h) && has_exact_mass;
    let (targets, scales) =
        (reader.targets(found), near(on(JUMP + LARGER, 0)[0], 8.0 * on(JUMP, 0)[0]));
    Ok(Layout {
        targets,
        components,
        has_exact_mass,
        growing,
        is_damped,
        spreads: on(DAM, 0)[0] != 0.0,
        is_from_downstream,
        scales,
        feels_tracer,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binding::parts::parts;
    use crate::language::{Argument, Routine, Type};

    /// Rusanov's flux, and his speed.
    fn rusanov(Problem { left, right, gravity }: &Problem) -> ([f64; 2], f64) {
        let speed = |q: &State| q.u().abs() + (gravity * q.h).sqrt();
        let a = speed(left).max(speed(right));
        let mean = |k: usize| (left.flux(*gravity)[k] + right.flux(*gravity)[k]) / 2.0;
        ([0, 1].map(|k| mean(k) - a * (right.vector()[k] - left.vector()[k]) / 2.0), a)
    }

    /// Where each of a routine's nameless `results` goes, as `flux0=2` for the mass flux in the third.
    fn read<const N: usize>(results: impl Fn(&Problem) -> [f64; N]) -> Option<String> {
        let result = |k| Argument::new(&format!("{k}"), Type::Real(8));
        let routine = Routine { results: (0..N).map(result).collect(), ..Routine::default() };
        let values = |part: usize| problems().map(|problem| results(&problem)[part]);
        let outputs =
            (0..N).map(|part| Output { part, element: None, place: None, values: values(part) });
        let proposal = Proposal { components: 2, ..Proposal::default() };
        let found = layout(&Vec::from_iter(outputs), &parts(&routine, &[], &()), &proposal).ok()?;
        let told = |one: &Target| format!("{}{}={} ", one.name, one.index.unwrap_or(0), one.part);
        Some(found.targets.iter().map(told).collect())
    }

    #[test]
    fn outputs_are_told_apart_in_any_order_and_in_spite_of_a_wrong_factor() {
        for factor in [1.0, 2.0, -1.0] {
            let found = read(|problem| {
                let ([mass, momentum], speed) = rusanov(problem);
                [speed, factor * momentum, problem.left.h, mass]
            });
            assert_eq!(found.unwrap(), "flux0=3 flux1=1 max_speed0=0 ");
        }
        assert_eq!(read(|problem| [problem.left.h, problem.right.h]), None);
    }

    #[test]
    fn net_updates_are_read_but_not_with_the_sign_of_a_residual() {
        let updates = |sign: f64| {
            read(|problem| {
                let flux = rusanov(problem).0;
                let [left, right] = [problem.left, problem.right].map(|q| q.flux(GRAVITY));
                [flux[0] - left[0], flux[1] - left[1], right[0] - flux[0], right[1] - flux[1]]
                    .map(|update| sign * update)
            })
        };
        let sound = "left_going0=0 left_going1=1 right_going0=2 right_going1=3 ";
        assert_eq!((updates(1.0).as_deref(), updates(-1.0)), (Some(sound), None));
    }
}
