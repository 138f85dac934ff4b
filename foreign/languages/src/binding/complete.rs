//! What is left to find out once there is a template: a tracer, batches, and the y direction.

use super::outputs::{DAM, OTHER_TRACER, ask, problems};
use super::sample::{self, near, numbers};
use super::variables::{Assigned, assign, sets_gravity};
use crate::error::{Error, Result, refusal, refuse};
use crate::language::{Runnable, Subject, Template};
use dambreak_core::{Answer, Failure, State, Tracer, Vector};
use dambreak_process::Frame;
use dambreak_process::host::variables::Value;
use std::iter::repeat;

/// The user's template, with the components that it works on and, if it must be, called on arrays.
pub(super) fn stated(subject: &dyn Subject, call: &str) -> Result<Template> {
    let (settings, habits) = (subject.settings(), subject.spelling().habits());
    let (call, setup) = (call.to_owned(), settings.setup.clone());
    let real_bytes = settings.real_kind.unwrap_or(8);
    let template = Template {
        call,
        setup,
        real_bytes,
        components: 2,
        sets_gravity: sets_gravity(subject),
        ..Template::default()
    };
    template.validate()?;
    let names_tracer = template.uses(&["v_l", "hv_l"]);
    let lengths: &[usize] = match settings.tracer {
        Some(Tracer::None) => &[2],
        Some(_) => &[3],
        None if !names_tracer && !template.uses(&["q_l", "w_l", "f_l"]) => &[2],
        None if names_tracer || habits.is_compiled => &[3, 2],
        None => &[2, 3],
    };
    let (mut cause, mut runs) = (None, None);
    let ways = &[false, true][..=usize::from(subject.contents().takes_arrays)];
    for (&is_batched, &components) in ways.iter().flat_map(|way| repeat(way).zip(lengths)) {
        let template = Template { components, is_batched, ..template.clone() };
        match ask(subject, &template) {
            Ok(answers) => {
                let [tracer, other] = [0, OTHER_TRACER].map(|row| answers[row].flux_left[2]);
                let is_set = tracer != other || (tracer != 0.0 && !habits.may_overfill);
                if components == 2
                    || lengths.len() == 1
                    || (tracer.is_finite() && (names_tracer || is_set))
                {
                    return Ok(template);
                }
                let sets =
                    |k: usize| template.call.contains(&subject.spelling().element("$flux", k));
                if tracer.is_nan() && sets(1) && !sets(2) {
                    cause = Some(refusal!(
                        "its `call` runs only on states of three components, and sets two of `$flux`: set the third, or pass arrays that you make"
                    ));
                    continue;
                }
                runs = Some(template);
            }
            Err(Error::Run(failure)) if !matches!(failure, Failure::Setup(_)) => {
                cause.get_or_insert(refusal!("its `call` fails on ordinary problems: {failure}"));
            }
            Err(error) => cause = Some(error),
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

/// Whether it gives the same `answers` on arrays of edges. `None` if it gives none there.
fn agrees_on_arrays(
    subject: &dyn Subject,
    template: &Template,
    answers: &[Answer],
) -> Option<bool> {
    let together = ask(subject, &Template { is_batched: true, ..template.clone() }).ok()?;
    let mut pairs = answers.iter().flat_map(numbers).zip(together.iter().flat_map(numbers));
    let agrees = pairs.all(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + a.abs()));
    // It may raise an exception on many edges, and answer arrays of one.
    (agrees || together.iter().all(|answer| answer.flux_left[0].is_finite())).then_some(agrees)
}

/// What turns with the normal, given the flux of equal states along x and that along y.
fn frame([mass, momentum, tracer]: Vector, turned: Vector) -> Frame {
    // A routine that does not turn its states takes the flow along the edge for that across it.
    let State { h, hu, hv, .. } = sample::LEFT;
    let unturned = momentum + (hv * hv - hu * hu) / h;
    let is = |mass: f64, momentum: f64, k: usize| {
        near(turned[0], mass)
            && near(turned[k], momentum)
            && near(turned[3 - k].abs(), tracer.abs())
    };
    match (is(mass, momentum, 2), is(hv, unturned, 1) || is(hv, unturned, 2)) {
        (true, _) => Frame::States,
        (_, true) => Frame::Neither,
        _ => Frame::Both,
    }
}

/// Refuses a routine whose `answers` show that it has not been given what it needs.
fn require_usable(subject: &dyn Subject, template: &Template, answers: &[Answer]) -> Result<()> {
    let Assigned { slots, unset } =
        assign(&subject.contents().variables, true, subject.settings())?;
    let is_given = template.uses(&["g"]) || slots.iter().any(|slot| slot.value == Value::Gravity);
    // With a finite answer elsewhere, a NaN at the dam is a fault for the checks to find.
    let shows = answers[DAM].flux_left[0].is_finite() || answers[0].flux_left[0].is_nan();
    if !is_given && shows && !sample::feels_gravity(&answers[DAM], template.uses(&["left_going"])) {
        sample::no_gravity(&unset)
    } else if answers.iter().any(|answer| answer.flux_left[..2].iter().any(|x| !x.is_nan())) {
        Ok(())
    } else if unset.is_empty() {
        refuse!(
            "`{}` gives no flux: each output starts as NaN, so a routine that adds to one needs it set to 0 first, in `call`",
            template.call
        )
    } else {
        sample::nothing_sets(&unset)
    }
}

/// The solvers for `template`: one, or one for each direction if it takes the edge's normal or has a twin.
pub(super) fn directions(subject: &dyn Subject, template: &mut Template) -> Result<Vec<Runnable>> {
    let (settings, mut x, mut notes) = (subject.settings(), subject.runnable(template)?, vec![]);
    let answers = x.launch.ask(&problems())?;
    require_usable(subject, template, &answers)?;
    // A row of cells is an array already.
    if subject.contents().takes_arrays && !template.is_batched && !template.call.contains("reshape")
    {
        let agrees =
            settings.batch.is_none().then(|| agrees_on_arrays(subject, template, &answers));
        if agrees == Some(Some(false)) {
            notes.push("on arrays of edges it gives other answers than on each alone, so it is called on one at a time; if it is meant for arrays, set `batch` above 1");
        }
        template.is_batched = agrees == Some(Some(true)) || settings.batch > Some(1);
        if template.is_batched {
            x = subject.runnable(template)?;
        }
    }
    if template.uses(&["b_l"]) && !template.has_bed(settings) && settings.bed.is_none() {
        notes.push("it gives one flux for both sides, so its source term is elsewhere, and it is tried on a level bed only");
    }
    let mut y = None;
    if template.takes_normal() {
        let turned = subject.runnable(&Template { is_turned: true, ..template.clone() })?;
        if let Ok(along_y) = turned.launch.ask(&problems()) {
            x.launch.frame = frame(answers[0].flux_left, along_y[0].flux_left);
        }
        match x.launch.frame {
            Frame::Both => y = Some(turned),
            Frame::States => notes
                .push("its flux is in the frame of the edge, and is not turned back into x and y"),
            Frame::Neither => {
                notes.push("its states do not turn with the normal, so it is tried along x only")
            }
        }
    }
    x.notes = notes.into_iter().map(str::to_owned).collect();
    if !template.takes_normal() {
        y = super::twins::runnable(subject, template, &answers[0], &mut x.notes);
        x.launch.twin = y.as_ref().map(|y| y.launch.clone().into());
    }
    Ok([x].into_iter().chain(y).collect())
}
