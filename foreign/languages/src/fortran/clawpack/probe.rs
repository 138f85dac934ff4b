//! What only its answers can tell of a Clawpack routine: its counts, its bed and the form of its waves.

use super::declared::Declared;
use crate::binding::sample::{self, GRAVITY, near};
use crate::error::{Error, Result, refuse};
use crate::request::Request;
use dambreak_core::{Answer, Failure, Problem, State, Wave};
use dambreak_process::host::Job;
use dambreak_process::host::clawpack::{Call, UNWRITTEN};
use dambreak_process::host::variables::Value;

/// More auxiliary fields than a shallow-water routine has.
const WIDE_AUX: usize = 24;
const NEEDS_AUX: &str = "it needs auxiliary fields besides the bed, such as a capacity or a normal, and dambreak has no values for them";

/// A subcritical jump, the same at rest, one that is deeper and faster, and steps in the bed: wet, and dry.
fn problems() -> [Problem; 6] {
    let (left, right) = (sample::LEFT, sample::RIGHT);
    let faster = |side: State| State::new(side.h + 0.75, side.u() + 0.5).with_tracer(side.v());
    [
        (left, right),
        (State::new(left.h, 0.0), State::new(right.h, 0.0)),
        (faster(left), faster(right)),
        (left.with_bed(-0.25), right.with_bed(0.5)),
        (left, State::new(0.0, 0.0)),
        (left, State::new(0.0, 0.0).with_bed(8.0)),
    ]
    .map(|(left, right)| Problem::new(left, right, GRAVITY))
}

/// The inner error is a crash or a hang, which is for the checks to judge. The outer is a fault in the set-up.
fn ask(
    call: &Call,
    problems: &[Problem],
    request: &Request,
) -> Result<Result<Vec<Answer>, Failure>> {
    match request.hosted(&Job::Clawpack(call.clone()))?.ask(problems) {
        Err(failure @ Failure::Setup(_)) => Err(Error::Run(failure)),
        other => Ok(other),
    }
}

fn is_finite(answer: &Answer) -> bool {
    answer.flux_left[..2].iter().chain(&answer.flux_right[..2]).all(|value| value.is_finite())
}

fn is_same(a: &Answer, b: &Answer) -> bool {
    let [a, b] = [a, b].map(|answer| [answer.flux_left, answer.flux_right].concat());
    a.iter().zip(&b).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
}

fn keeps_mass(answer: &Answer) -> bool {
    near(answer.flux_left[0], answer.flux_right[0])
}

/// In how many of depth and momentum the waves add up to the jump in the state, and to that in the flux.
fn sums(problem: &Problem, answer: &Answer) -> [usize; 2] {
    let sum = |k: usize| answer.waves().iter().map(|wave| wave.jump[k]).sum::<f64>();
    let (left, right) = (problem.left, problem.right);
    // The updates give the jump in the flux by the routine's own gravity.
    let flux = |k: usize| {
        right.flux(GRAVITY)[k] - left.flux(GRAVITY)[k] + answer.flux_left[k] - answer.flux_right[k]
    };
    [
        (0..2).filter(|&k| near(sum(k), right.vector()[k] - left.vector()[k])).count(),
        (0..2).filter(|&k| near(sum(k), flux(k))).count(),
    ]
}

/// From 0 to 5, how like a sound answer to `problem` this is.
fn score(problem: &Problem, answer: &Answer) -> usize {
    // With too few waves, a routine may work from unset variables and add up by chance. Its last
    // wave is then the middle one, which in this slow flow is far slower than the outer two.
    let speeds = answer.speeds.map(|speeds| speeds.interval());
    let has_fast = speeds.is_some_and(|[slow, fast]| fast > slow.abs() / 2.0);
    let signs = [is_finite(answer), keeps_mass(answer), has_fast].map(usize::from);
    signs.iter().sum::<usize>() + sums(problem, answer).into_iter().max().unwrap_or(0)
}

/// The fewest equations with which it stays within its arrays, and the waves with which it then does best.
fn counts(call: &Call, declared: &Declared, request: &Request) -> Result<Option<[usize; 2]>> {
    let (settings, problem) = (&request.settings, &problems()[..1]);
    let most = settings.equations.or(declared.equations).map_or(8, |_| call.equations);
    let all = settings.waves.or(declared.waves).map_or(vec![2, 3, 4, 5, 1], |_| vec![call.waves]);
    for equations in call.equations..=most {
        let mut best: Option<(usize, usize)> = None;
        for &waves in &all {
            let call = Call { equations, waves, is_guarded: true, ..call.clone() };
            let score = match ask(&call, problem, request)? {
                Ok(answers) => score(&problem[0], &answers[0]),
                Err(Failure::Hung(_)) => return Ok(None),
                Err(_) => continue,
            };
            best = best.filter(|&(best, _)| best >= score).or(Some((score, waves)));
            if score == 5 {
                break;
            }
        }
        if let Some((_, waves)) = best {
            return Ok(Some([equations, waves]));
        }
    }
    Ok(None)
}

/// Completes `call` with what the settings and the declarations leave open. Returns notes for the user.
pub(super) fn settle(
    call: &mut Call,
    declared: &Declared,
    request: &Request,
) -> Result<Vec<String>> {
    let (problems, mut notes, aux) = (problems(), Vec::new(), call.aux);
    let is_aux_open = request.settings.aux.or(declared.aux).is_none();
    if is_aux_open {
        call.aux = WIDE_AUX;
    }
    call.f_waves = request.settings.f_waves.unwrap_or(declared.f_waves);
    if let Some(counts) = counts(call, declared, request)? {
        [call.equations, call.waves] = counts;
    }
    if call.equations > 3 && request.settings.equations.is_none() {
        return refuse!(
            "it has {} equations, and one layer of water on a plane has 2 or 3; if the rest are tracers, set `equations` in dambreak.toml",
            call.equations
        );
    }
    let Ok(wet) = ask(call, &problems[..4], request)? else { return Ok(notes) };

    let [state, flux] = sums(&problems[0], &wet[0]);
    if request.settings.f_waves.is_none() && state != flux {
        call.f_waves = flux > state;
        if call.f_waves != declared.f_waves {
            let jump = if call.f_waves {
                "flux, so they are taken as f-waves"
            } else {
                "state, so they are not taken as f-waves"
            };
            notes.push(format!("whatever their name, its waves add up to the jump in the {jump}; `f_waves` says otherwise"));
        }
    }
    if request.settings.bed.is_none() {
        let dry = ask(call, &problems[4..], request)?.ok();
        call.bed = !is_same(&wet[0], &wet[3]) || dry.is_some_and(|dry| !is_same(&dry[0], &dry[1]));
    }
    if is_aux_open {
        let filled = ask(&Call { other_aux: 0.75, ..call.clone() }, &problems[..1], request)?.ok();
        match filled.filter(|filled| !is_same(&filled[0], &wet[0])) {
            Some(_) if !(is_finite(&wet[0]) && keeps_mass(&wet[0])) => {
                return Err(NEEDS_AUX.into());
            }
            Some(_) => notes.push("its auxiliary fields after the bed are 0".to_owned()),
            None => call.aux = aux,
        }
    }
    if !is_finite(&wet[0]) && is_finite(&wet[3]) {
        return refuse!(
            "it has no answer when its first auxiliary field is 0, so that field is not the height of a bed"
        );
    }
    let is_unset = |wave: &Wave| {
        [wave.edges[0], wave.jump[0], wave.jump[1]].map(f64::to_bits) == [UNWRITTEN.to_bits(); 3]
    };
    if call.has_waves && is_finite(&wet[0]) && wet.iter().flat_map(Answer::waves).all(is_unset) {
        call.has_waves = false;
        notes.push("it sets no waves or speeds, so none are checked".to_owned());
    }
    Ok(notes)
}

/// Refuses a routine that has not been given what it needs, or that solves other equations.
pub(super) fn require_usable(call: &Call, unset: &[String], request: &Request) -> Result<()> {
    // A routine that is linearised about a sea at rest needs its bed below 0.
    let sunk = |problem: &Problem| {
        let bed = if call.bed { -sample::LEFT.h } else { 0.0 };
        Problem::new(problem.left.with_bed(bed), problem.right.with_bed(bed), GRAVITY)
    };
    let problems: Vec<Problem> = problems()[..3].iter().map(sunk).collect();
    let Ok(answers) = ask(call, &problems, request)? else { return Ok(()) };
    let fastest = |answer: &Answer| answer.speeds.map_or(f64::NAN, |speeds| speeds.interval()[1]);
    let has_gravity = call.variables.slots.iter().any(|slot| slot.value == Value::Gravity);
    if !has_gravity && !sample::feels_gravity(&answers[1], true) {
        return sample::no_gravity(unset);
    }
    if !unset.is_empty() && !answers.iter().any(is_finite) {
        return sample::nothing_sets(unset);
    }
    if fastest(&answers[0]) == fastest(&answers[2])
        && answers.iter().all(is_finite)
        && !keeps_mass(&answers[0])
    {
        return refuse!(
            "its speeds ignore both depth and velocity, and it does not conserve mass: it solves other equations, such as linearised or adjoint ones"
        );
    }
    Ok(())
}

/// Refuses a transverse solver for other equations, or that needs fields which dambreak cannot give.
pub(super) fn settle_transverse(
    call: &mut Call,
    unset: &[String],
    request: &Request,
) -> Result<()> {
    // Its answers over a step are not checked, though a run over a bed gives it the beds.
    call.bed = false;
    let Ok(plain) = ask(call, &problems()[..3], request)? else { return Ok(()) };
    if request.settings.aux.is_none() {
        let wide = ask(
            &Call { aux: WIDE_AUX, other_aux: 0.75, ..call.clone() },
            &problems()[..1],
            request,
        )?
        .ok();
        if wide.is_some_and(|wide| is_finite(&wide[0]) && !is_same(&wide[0], &plain[0])) {
            return Err(NEEDS_AUX.into());
        }
    }
    if !unset.is_empty() && !plain.iter().any(is_finite) {
        return sample::nothing_sets(unset);
    }
    let is_empty = |answer: &Answer| answer.flux_left == [0.0; 3] && answer.flux_right == [0.0; 3];
    // A linearised one takes its depth from the bed, and needs that to be under the sea.
    let sunk = problems().map(|Problem { left, right, gravity }| {
        Problem::new(left.with_bed(-left.h), right.with_bed(-right.h), gravity)
    });
    let is_blind =
        |answers: &Vec<Answer>| is_finite(&answers[0]) && is_same(&answers[0], &answers[1]);
    if plain.iter().all(is_empty)
        || is_blind(&plain)
        || ask(call, &sunk[..2], request)?.ok().as_ref().is_some_and(is_blind)
    {
        return refuse!(
            "its parts ignore the velocity: it is a dummy, or solves other equations, such as linearised or adjoint ones"
        );
    }
    Ok(())
}
