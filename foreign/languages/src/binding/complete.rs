//! What is left to find out once there is a template: a tracer, batches, and the y direction.

use super::outputs::{DAM, OTHER_TRACER, problems};
use super::sample::{self, near};
use super::variables::{self, Assigned};
use crate::error::{Error, Result, refusal, refuse};
use crate::language::template::Template;
use crate::language::{Runnable, Subject};
use dambreak_core::{Answer, Failure, State, Tracer};
use dambreak_process::Frame;
use dambreak_process::host::variables::Value;

fn ask(subject: &dyn Subject, template: &Template) -> Result<Vec<Answer>> {
    Ok(subject.runnable(template)?.launch.ask(&problems())?)
}

/// The user's template, with the components that it works on and, if it must be, called on arrays.
pub(super) fn stated(subject: &dyn Subject, call: &str) -> Result<Template> {
    let (settings, habits) = (subject.settings(), subject.spelling().habits());
    let real_bytes = settings.real_kind.unwrap_or(8);
    let template = Template {
        call: call.to_owned(),
        setup: settings.setup.clone(),
        real_bytes,
        components: 2,
        ..Template::default()
    };
    template.validate()?;
    let names_tracer = template.uses(&["v_l", "hv_l"]);
    let lengths: &[usize] = match settings.tracer {
        Some(Tracer::None) => &[2],
        Some(_) => &[3],
        None if !names_tracer && !template.uses(&["q_l", "w_l"]) => &[2],
        None if names_tracer || habits.is_compiled => &[3, 2],
        None => &[2, 3],
    };
    let (mut cause, mut runs) = (None, None);
    for is_batched in [false, true]
        .into_iter()
        .filter(|&is_batched| !is_batched || subject.contents().takes_arrays)
    {
        for &components in lengths {
            let template = Template { components, is_batched, ..template.clone() };
            match ask(subject, &template) {
                Ok(answers) => {
                    let [tracer, other] = [0, OTHER_TRACER].map(|row| answers[row].flux_left[2]);
                    let has_tracer = tracer.is_finite()
                        && (names_tracer
                            || tracer != other
                            || (tracer != 0.0 && !habits.may_overfill));
                    if components == 2 || has_tracer || lengths.len() == 1 {
                        return Ok(template);
                    }
                    runs = Some(template);
                }
                Err(Error::Run(failure)) if !matches!(failure, Failure::Setup(_)) => {
                    cause.get_or_insert(refusal!(
                        "its `call` fails on ordinary problems: {failure}"
                    ));
                }
                Err(error) => cause = Some(error),
            }
        }
    }
    runs.ok_or(cause.unwrap_or("its `call` was not tried".into()))
}

/// Whether `template` gives a flux but leaves its greatest speed as NaN.
pub(super) fn leaves_speed(subject: &dyn Subject, template: &Template) -> bool {
    let is_left = |answer: &Answer| {
        answer.flux_left[0].is_finite()
            && answer.speeds.is_some_and(|speeds| speeds.interval()[1].is_nan())
    };
    ask(subject, template).is_ok_and(|answers| answers.iter().all(is_left))
}

/// The same function on arrays of edges, if it gives the same answers there.
fn batched(
    subject: &dyn Subject,
    template: &Template,
    answers: &[Answer],
    notes: &mut Vec<String>,
) -> bool {
    let Ok(together) = ask(subject, &Template { is_batched: true, ..template.clone() }) else {
        return false;
    };
    let numbers = |answer: &Answer| {
        [
            &answer.flux_left[..],
            &answer.flux_right,
            &answer.speeds.map_or([0.0; 2], |speeds| speeds.interval()),
        ]
        .concat()
    };
    let is_same = |(a, b): (f64, f64)| (a - b).abs() <= 1e-6 * (1.0 + a.abs());
    let agrees =
        answers.iter().flat_map(numbers).zip(together.iter().flat_map(numbers)).all(is_same);
    // It may raise an exception on many edges, and answer arrays of one.
    if !agrees && together.iter().all(|answer| answer.flux_left[0].is_finite()) {
        notes.push("on arrays of edges it gives other answers than on each alone, so it is called on one at a time; if it is meant for arrays, set `batch` above 1".to_owned());
    }
    agrees
}

/// The launches for `template`: one, or one for each direction if it takes the edge's normal.
pub(super) fn launches(
    subject: &dyn Subject,
    template: &mut Template,
    mut notes: Vec<String>,
) -> Result<Vec<Runnable>> {
    let settings = subject.settings();
    let mut launch = subject.runnable(template)?;
    let answers = launch.launch.ask(&problems())?;
    let (uniform, dam) = (&problems()[0], &answers[DAM]);
    let Assigned { slots, unset } = variables::for_plain(&subject.contents().variables, settings)?;
    if !(template.uses(&["g"]) || slots.iter().any(|slot| slot.value == Value::Gravity))
        // With a finite answer elsewhere, a NaN here is a fault for the checks to find.
        && (dam.flux_left[0].is_finite() || answers[0].flux_left[0].is_nan())
        && !sample::feels_gravity(dam, template.uses(&["left_going"]))
    {
        return sample::no_gravity(&unset);
    }
    if answers.iter().all(|answer| answer.flux_left[..2].iter().all(|value| value.is_nan())) {
        return match &unset[..] {
            [] => refuse!(
                "`{}` gives no flux: each output starts as NaN, so a routine that adds to one needs it set to 0 first, in `call`",
                template.call
            ),
            _ => sample::nothing_sets(&unset),
        };
    }
    if subject.contents().takes_arrays && !template.is_batched {
        template.is_batched = settings
            .batch
            .map_or_else(|| batched(subject, template, &answers, &mut notes), |batch| batch > 1);
        if template.is_batched {
            launch = subject.runnable(template)?;
        }
    }
    if template.uses(&["b_l"]) && !template.has_bed(settings) && settings.bed.is_none() {
        notes.push("it gives one flux for both sides, so its source term is elsewhere, and it is tried on a level bed only".to_owned());
    }
    let mut launches = vec![launch];
    if template.takes_normal() {
        let turned = subject.runnable(&Template { is_turned: true, ..template.clone() })?;
        let [mass, momentum, tracer] = answers[0].flux_left;
        // A routine that does not turn its states takes the flow along the edge for that across it.
        let State { h, hu, hv, .. } = uniform.left;
        let unturned = momentum + (hv * hv - hu * hu) / h;
        let frame = |answers: Vec<Answer>| {
            let flux = answers[0].flux_left;
            let is = |mass: f64, momentum: f64, k: usize| {
                near(flux[0], mass)
                    && near(flux[k], momentum)
                    && near(flux[3 - k].abs(), tracer.abs())
            };
            if is(mass, momentum, 2) {
                Frame::States
            } else if is(hv, unturned, 1) || is(hv, unturned, 2) {
                Frame::Neither
            } else {
                Frame::Both
            }
        };
        launches[0].launch.frame = turned.launch.ask(&problems()).map_or(Frame::Both, frame);
        match launches[0].launch.frame {
            Frame::Both => launches.push(turned),
            Frame::States => notes.push(
                "its flux is in the frame of the edge, and is not turned back into x and y"
                    .to_owned(),
            ),
            Frame::Neither => notes.push(
                "its states do not turn with the normal, so it is tried along x only".to_owned(),
            ),
        }
    } else if let Some(twin) = super::twins::launch(subject, template, &answers[0], &mut notes) {
        launches[0].launch.twin = Some(Box::new(twin.launch.clone()));
        launches.push(twin);
    }
    Ok(launches.into_iter().map(|launch| Runnable { notes: notes.clone(), ..launch }).collect())
}
