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
use dambreak_core::{Problem, State};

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
const ROWS: usize = 10;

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
    ]
    .map(|[left, right]| Problem::new(left, right, GRAVITY))
}

/// One number among the outputs.
#[derive(Clone, Debug)]
pub(super) struct Output {
    pub(super) part: usize,
    pub(super) element: Option<usize>,
    /// On each of the [`problems`].
    pub(super) values: [f64; ROWS],
}

impl Output {
    pub(super) fn is_written(&self) -> bool {
        self.values.iter().any(|&value| value != UNWRITTEN)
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
        [(8.0, 0), (16.0, 1 + usize::from(is_tracer))]
            .into_iter()
            .find(|&(factor, _)| self.grows(factor))
            .map(|(_, component)| component)
    }

    /// The component by the dam alone, where a fault in a term with a velocity does not show.
    fn component_at_rest(&self) -> Option<usize> {
        [8.0, 16.0]
            .into_iter()
            .position(|factor| near(self.values[DAM + LARGER] / self.values[DAM], factor))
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
}

struct Reader<'a> {
    outputs: Vec<&'a Output>,
    parts: &'a [Part],
    /// Whether no output behaves as a flux in moving water.
    is_at_rest: bool,
}

impl Reader<'_> {
    fn name(&self, k: usize) -> &str {
        &self.parts[self.outputs[k].part].name
    }

    fn behaviour(&self, k: usize) -> Option<usize> {
        if self.is_at_rest {
            self.outputs[k].component_at_rest()
        } else {
            self.outputs[k].component()
        }
    }

    fn named(&self, k: usize) -> Option<usize> {
        names::component(self.name(k), self.parts[self.outputs[k].part].is_member)
    }

    /// The outputs in the same part as `k` that are written.
    fn siblings(&self, k: usize) -> Vec<usize> {
        (0..self.outputs.len())
            .filter(|&other| {
                self.outputs[other].part == self.outputs[k].part && self.outputs[other].is_written()
            })
            .collect()
    }

    fn component(&self, k: usize, proposal: &Proposal) -> Option<usize> {
        let (siblings, order) =
            (self.siblings(k), if proposal.is_y_twin { [0, 2, 1] } else { [0, 1, 2] });
        let is_flux = |&other: &usize| self.behaviour(other).is_some();
        let is_vector = (2..=proposal.components).contains(&siblings.len())
            && siblings.iter().any(is_flux)
            // A third value may be a speed, and two values may be one component on the two sides.
            && !(siblings.len() == 3 && siblings.iter().any(|&other| self.outputs[other].is_speed()))
            && self.behaviour(siblings[0]) != self.behaviour(siblings[1]);
        let placed = self.outputs[k]
            .element
            .filter(|_| is_vector && siblings.contains(&k))
            .and_then(|element| order.get(element).copied());
        let is_scalar = siblings.len() <= 1 && self.outputs[k].element.unwrap_or(0) == 0;
        let named = self.named(k).filter(|_| is_scalar).map(|component| order[component]);
        placed.or(named).or(self.behaviour(k))
    }

    /// Of the outputs that behave as one component, the one, or the left and the right.
    fn sides(&self, found: &[usize]) -> Result<Vec<usize>> {
        let all_pairs = found.iter().flat_map(|&a| found.iter().map(move |&b| [a, b]));
        let named =
            all_pairs.into_iter().find(|&[a, b]| names::is_output_pair(self.name(a), self.name(b)));
        let rest: Vec<usize> =
            found.iter().copied().filter(|k| named.is_none_or(|pair| !pair.contains(k))).collect();
        let agree = |a: usize, b: usize| {
            self.outputs[a].is_update()
                || near(self.outputs[a].values[JUMP], self.outputs[b].values[JUMP])
        };
        match (named, &rest[..]) {
            (Some(pair), []) => Ok(pair.to_vec()),
            (_, [] | [_]) => Ok(rest),
            (None, &[a, b]) if agree(a, b) => Ok(rest),
            _ => refuse!("several of its outputs behave as the same flux"),
        }
    }

    /// The slowest and the fastest speed, or the greatest magnitude, among `free`.
    fn speeds(&self, free: &[usize]) -> Vec<(&'static str, Option<usize>, usize)> {
        let value = |k: usize, row: usize| self.outputs[k].values[row];
        let is_even = |k: usize| near(value(k, UNIFORM), value(k, REVERSED));
        let is_lone =
            |k: usize| self.siblings(k).len() <= 1 && self.outputs[k].element.unwrap_or(0) == 0;
        let speeds: Vec<usize> =
            free.iter().copied().filter(|&k| self.outputs[k].is_speed()).collect();
        let mut named = free.iter().flat_map(|&a| free.iter().map(move |&b| [a, b]));
        let named = named.find(|&[a, b]| {
            let is_signed = |k: usize| value(k, UNIFORM) < 0.0;
            is_lone(a)
                && is_lone(b)
                && names::is_speed_pair(self.name(a), self.name(b))
                && (is_signed(a) || is_signed(b) || !(is_even(a) || is_even(b)))
                && (speeds.contains(&a) || speeds.contains(&b))
        });
        let (slow, fast): (Vec<usize>, Vec<usize>) =
            speeds.iter().partition(|&&k| value(k, UNIFORM) < 0.0);

        let found = slow.first().zip(fast.iter().find(|&&k| !is_even(k)).or(fast.first())).map(
            |(&slow, &fast)| {
                let is_listed = self.outputs[slow].part == self.outputs[fast].part
                    || self.parts[self.outputs[slow].part].is_unnamed();
                if is_listed { [slow.min(fast), slow.max(fast)] } else { [slow, fast] }
            },
        );
        if let Some([slow, fast]) = named.or(found) {
            return vec![("speeds", Some(0), slow), ("speeds", Some(1), fast)];
        }
        let named = free.iter().find(|&&k| {
            is_lone(k) && self.outputs[k].is_written() && names::is_max_speed(self.name(k))
        });
        let found = fast.iter().find(|&&k| is_even(k) || speeds.len() == 1);
        named.or(found).map(|&k| ("max_speed", None, k)).into_iter().collect()
    }
}

/// Which of `outputs` are the flux, or the updates, and the speeds.
pub(super) fn layout(outputs: &[Output], parts: &[Part], proposal: &Proposal) -> Result<Layout> {
    let outputs: Vec<&Output> = outputs
        .iter()
        .filter(|output| {
            !names::is_inner(&parts[output.part].name) || names::is_result(&parts[output.part].name)
        })
        .collect();
    if outputs.iter().all(|output| !output.is_written()) {
        return refuse!("it returns nothing and writes to none of its arguments");
    }
    let is_at_rest = outputs.iter().all(|output| output.component().is_none());
    let reader = Reader { outputs, parts, is_at_rest };
    let (outputs, all) = (&reader.outputs, 0..reader.outputs.len());
    let components: Vec<Option<usize>> =
        all.clone().map(|k| reader.component(k, proposal)).collect();
    let behaves = |k: &usize| reader.behaviour(*k).is_some();
    let is_updates = all.clone().filter(behaves).all(|k| outputs[k].is_update());
    let is_kept = |k: usize| {
        outputs[k].is_update() == is_updates
            || !outputs[k].is_written()
            || reader.named(k).is_some()
    };
    let pressure = all.clone().find(|&k| {
        outputs[k].is_pressure() && reader.siblings(k).len() == 1 && reader.named(k).is_none()
    });
    let mut found: [Vec<usize>; 3] = Default::default();
    for (component, found) in found.iter_mut().enumerate() {
        // An array is kept or left whole.
        let is_member = |&k: &usize| {
            components[k] == Some(component)
                && Some(k) != pressure
                && (is_kept(k)
                    || (proposal.components >= reader.siblings(k).len()
                        && reader.siblings(k).into_iter().any(is_kept)))
        };
        *found = reader.sides(&all.clone().filter(is_member).collect::<Vec<_>>())?;
    }
    if found[1].is_empty() {
        found[1].extend(pressure);
    }
    // A component that behaves as none is beside one that does.
    for (component, beside, step) in [(1, 0, 1), (0, 1, -1), (2, 1, 1)] {
        let is_free = |&k: &usize| {
            k < outputs.len()
                && !found.iter().flatten().any(|&taken| taken == k)
                && parts[outputs[k].part].is_real()
                && !outputs[k].is_speed()
                && Some(k) != pressure
        };
        let next = |&k: &usize| {
            let mut onward =
                std::iter::successors(k.checked_add_signed(step), |k| k.checked_add_signed(step))
                    .take_while(|&k| k < outputs.len());
            // The rest of a pointer's room is passed over, but not an element that is declared.
            let is_written = |&other: &usize| {
                outputs[other].is_written()
                    || (component < 2 && parts[outputs[other].part].len().is_some())
            };
            onward
                .clone()
                .find(is_written)
                .filter(is_free)
                .or(onward.next().filter(|k| component < 2 && is_free(k)))
        };
        let is_expected = component < proposal.components
            && (component < 2
                || found[beside].iter().all(|k| {
                    next(k).is_some_and(|k| {
                        behaves(&k) || outputs[k].values[UNIFORM] != outputs[k].values[OTHER_TRACER]
                    })
                }));
        if found[component].is_empty() && is_expected {
            found[component] = found[beside].iter().filter_map(next).collect();
        }
    }
    let growing = (0..2)
        .filter(|&component| {
            found[component].iter().any(|&k| outputs[k].component() == Some(component))
        })
        .count();
    // Both behave as fluxes, if only at rest or in each other's place.
    let is_faulty = (0..2).all(|component| found[component].iter().any(behaves));
    // A third value is the spare room in an array if it is always 0, or if a routine that fills any length takes no notice of `v` there.
    let is_tracer = |&k: &usize| {
        let [value, other] = [UNIFORM, UNIFORM + OTHER_TRACER]
            .map(|row| outputs[k].values[row + if is_updates { JUMP } else { 0 }]);
        let is_meant = if proposal.sees_length {
            value.is_finite() && other.is_finite() && value != other
        } else {
            outputs[k].values.iter().any(|&value| value != 0.0)
        };
        !proposal.is_open_ended || is_meant
    };
    let components = if found[2].iter().any(is_tracer) { proposal.components } else { 2 };
    let found = &found[..components];
    if (growing == 0 && !is_faulty)
        || found.iter().any(|sides| sides.len() < 1 + usize::from(is_updates))
    {
        return refuse!(
            "none of its outputs behave as a flux of mass and momentum, or as net updates: either its inputs are not what their names say, or it is far from right"
        );
    }

    let value = |component: usize, side: usize, row: usize| {
        outputs[found[component][side.min(found[component].len() - 1)]].values[row]
    };
    let (mass, expected) = if is_updates {
        (value(0, 0, JUMP) + value(0, 1, JUMP), RIGHT.hu - LEFT.hu)
    } else {
        (value(0, 0, UNIFORM), LEFT.hu)
    };
    let is_negated = if is_updates {
        near(mass, -expected) && value(1, 0, DAM) + value(1, 1, DAM) > 0.0
    } else {
        (0..2).all(|k| near(value(k, 0, UNIFORM), -value(k, 1, UNIFORM)))
    };
    if is_negated {
        return refuse!(
            "its outputs seem to carry the sign of a cell's residual, which dambreak will not guess at"
        );
    }
    let is_two_sided = found.iter().any(|sides| sides.len() == 2);
    let vectors: &[&'static str] = if is_updates {
        &["left_going", "right_going"]
    } else {
        &["flux", "flux_right"][..1 + usize::from(is_two_sided)]
    };
    let mut chosen = Vec::new();
    for (side, &name) in vectors.iter().enumerate() {
        chosen.extend(
            found.iter().enumerate().map(|(component, sides)| {
                (name, Some(component), sides[side.min(sides.len() - 1)])
            }),
        );
    }
    chosen.extend(
        pressure
            .filter(|&k| {
                k != found[1][0] && value(1, 0, STILL).abs() < 1e-4 * value(1, 0, UNIFORM).abs()
            })
            .map(|k| ("pressure", None, k)),
    );
    let free: Vec<usize> = all.filter(|k| chosen.iter().all(|(_, _, taken)| taken != k)).collect();
    chosen.extend(reader.speeds(&free));
    Ok(Layout {
        targets: chosen
            .into_iter()
            .map(|(name, index, k)| Target {
                name,
                index,
                part: outputs[k].part,
                element: outputs[k].element,
            })
            .collect(),
        components,
        has_exact_mass: near(mass, expected),
        growing,
        is_damped: value(0, 0, DAM) >= 0.0,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binding::parts::parts;
    use crate::language::signature::{Argument, Routine, Type};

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
        let outputs = (0..N).map(|part| Output { part, element: None, values: values(part) });
        let proposal = Proposal { components: 2, ..Proposal::default() };
        let found = layout(&Vec::from_iter(outputs), &parts(&routine, &()), &proposal).ok()?;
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
