//! Where a crash, a NaN or an unset value comes from.

use super::failure::{BUDGET, Places};
use super::traced::{Kind, Run, Step, Traced};
use crate::checks::finite::bad_output;
use crate::checks::support::carried;
use crate::error::Error;
use crate::numbers::brief;
use crate::run::coverage::has_statement;
use dambreak_core::trace::{Instrument, Line, Stop, is_unset, maker};
use dambreak_core::{Answer, Failure, Solver, Speeds, Support};

/// The branches before a bad operation that are tried the other way.
const GUARDS: usize = 8;

fn outputs(answer: &Answer, support: &Support) -> Vec<f64> {
    let count = carried(support);
    let waves = answer.waves().iter().flat_map(|wave| wave.edges.iter().chain(&wave.jump[..count]));
    let fluxes = answer.flux_left[..count].iter().chain(&answer.flux_right[..count]);
    fluxes
        .chain(waves)
        .copied()
        .chain(answer.speeds.into_iter().flat_map(Speeds::interval))
        .collect()
}

/// The position of the step that made `value`, which is not finite, before position `end`. A NaN that
/// comes of an infinity is traced to that.
fn made_at(run: &Run, value: f64, end: usize) -> Option<usize> {
    let steps = &run.steps[..end];
    let at = match maker(value) {
        Some(number) => Some(number).filter(|&number| number < end),
        None if value.is_nan() => None,
        None => {
            let gives =
                |kind: Kind| move |step: &Step| step.kind == kind && step.event.value.is_infinite();
            steps
                .iter()
                .rposition(gives(Kind::Operation))
                .or_else(|| steps.iter().position(gives(Kind::Store)))
        }
    }?;
    let earlier = steps[at].event.operands.into_iter().filter(|operand| !operand.is_finite());
    earlier.filter_map(|operand| made_at(run, operand, at)).min().or(Some(at))
}

/// What `step` does, as in `divides 1 by 0`, and the operand that is to blame.
pub(super) fn describe(traced: &Traced, step: &Step) -> (String, Option<f64>) {
    let [a, b] = step.event.operands;
    let [first, second] = [a, b].map(|operand| brief(operand, 6));
    match traced.operation(step).as_str() {
        _ if is_unset(a) || is_unset(b) => ("uses a value that was never set".to_owned(), None),
        "" if step.event.value.is_nan() => {
            ("stores NaN, or a value that was never set".to_owned(), None)
        }
        "" => ("stores a number that is too large".to_owned(), None),
        "/" => (format!("divides {first} by {second}"), Some(b)),
        "sqrt" => (format!("takes the square root of {first}"), Some(a)),
        "pow" => (format!("raises {first} to the power {second}"), Some(a)),
        sign @ ("+" | "-" | "*") => (format!("works out {first} {sign} {second}"), None),
        function => (format!("takes {function} of {first}"), Some(a)),
    }
}

/// The branches before position `end` that, taken the other way, give a finite answer. The nearest is first.
fn guards(traced: &Traced, run: &Run, end: usize) -> Places {
    // To turn the test of a loop would run it past its arrays.
    let is_choice = |step: &Step| {
        ["if", "elif", "else"].iter().any(|word| {
            traced
                .program()
                .text(step.line)
                .to_lowercase()
                .trim_start_matches(['}', ' '])
                .starts_with(word)
        })
    };
    let tests: Vec<&Step> = run
        .distinct()
        .filter(|&(at, step)| {
            at < end && step.kind == Kind::Branch && (run.tests_reals(at) || is_choice(step))
        })
        .map(|(_, step)| step)
        .collect();
    let mends = |step: &&Step| {
        traced.cost() < BUDGET && traced.flipping(step, || traced.is_finite(&traced.again(run)))
    };
    let why = || "the answer is finite if this test goes the other way".to_owned();
    tests
        .into_iter()
        .rev()
        .take(GUARDS)
        .filter(mends)
        .take(2)
        .map(|step| (step.line, why()))
        .collect()
}

/// The operation on an earlier line that gave the one at position `at` its bad `operand`.
fn source_of<'a>(traced: &Traced, run: &'a Run, at: usize, operand: f64) -> Option<&'a Step> {
    let step = &run.steps[at];
    let gives = |&earlier: &usize| {
        let Step { kind, event, .. } = run.steps[earlier];
        // A zero that comes of another zero says nothing of where that came from.
        kind == Kind::Operation
            && event.value.to_bits() == operand.to_bits()
            && !(operand == 0.0 && event.operands[0] == 0.0)
    };
    // In 0/0, the last zero to be made may be the numerator.
    let matters = |&earlier: &usize| {
        step.event.operands != [0.0; 2]
            || traced.changing(&run.steps[earlier], 1.0, || traced.is_finite(&traced.again(run)))
    };
    let found = (0..at).rev().filter(gives).take(GUARDS).find(matters)?;
    let source = &run.steps[found];
    if source.line != step.line {
        return Some(source);
    }
    // As in the root of `g * h`, where one factor is negative.
    let factor = source.event.operands.into_iter().find(|&factor| factor < 0.0 && operand < 0.0)?;
    source_of(traced, run, found, factor).filter(|_| traced.operation(source) == "*")
}

/// The operation at position `at`, the line that gave it its bad operand, and the tests that let it be reached.
fn around(traced: &Traced, run: &Run, at: usize, outcome: &str) -> Places {
    let step = &run.steps[at];
    let (what, operand) = describe(traced, step);
    let source = operand.and_then(|operand| source_of(traced, run, at, operand)).map(|source| {
        let value = brief(source.event.value, 6);
        (source.line, format!("gives the {value} that line {} cannot take", step.line.number))
    });
    let mut guards = guards(traced, run, at);
    // A test that comes straight after the bad value is there to catch it.
    let catches = |line: Line| {
        source.as_ref().is_some_and(|(made, _)| line == Line { number: made.number + 1, ..*made })
    };
    guards.sort_by_key(|(line, _)| !catches(*line));
    let mut guards = guards.into_iter();
    [(step.line, format!("{what}, {outcome}"))]
        .into_iter()
        .chain(guards.next())
        .chain(source)
        .chain(guards)
        .collect()
}

/// Whether a line declares variables, and gives them no values.
fn is_declaration(text: &str) -> bool {
    let text = text.to_lowercase();
    let types = ["real", "double", "float", "dimension", "subroutine", "function"];
    types.iter().any(|word| text.starts_with(word)) && !text.replace("kind=", "").contains('=')
}

fn last_line(traced: &Traced, run: &Run) -> Option<Line> {
    let program = traced.program();
    run.steps.iter().rev().map(|step| step.line).find(|&line| has_statement(program.text(line)))
}

/// The line of an index out of bounds, or of the use of a variable that is not set. An ordinary build
/// goes on past both, with whatever it finds in memory.
pub(super) fn of_undefined_behaviour<'a>(
    solver: &dyn Solver,
    runs: impl IntoIterator<Item = &'a Run>,
) -> Result<Option<Places>, Error> {
    let Some(Ok(strict)) = Traced::new(solver, Instrument::Strict) else { return Ok(None) };
    let (program, support) = (strict.program(), strict.support);
    let place = |plain: &Run| {
        let run = strict.again(plain);
        match &run.answer {
            Err(_) => {
                let Some(Stop::BadIndex(detail)) = &run.stop else { return None };
                let detail = detail.as_ref().map(|text| format!(": {text}")).unwrap_or_default();
                Some(vec![(
                    last_line(&strict, &run)?,
                    format!("has an index out of bounds{detail}"),
                )])
            }
            Ok(answer) => {
                // An unset value matters only if it changes the answer.
                let before = outputs(plain.answer.as_ref().ok()?, &support);
                let changed = outputs(answer, &support)
                    .into_iter()
                    .zip(before)
                    .find(|(new, old)| new != old && (old.is_finite() || new.is_finite()))?
                    .0;
                let reads = |step: &&Step| {
                    step.kind != Kind::Branch
                        && step.event.operands.into_iter().chain([step.event.value]).any(is_unset)
                };
                // A variable may get its NaN where it is declared, so the line is the next to have it.
                let made = maker(changed).filter(|&at| at < run.steps.len());
                let takes = |step: &&Step| {
                    let values = step.event.operands.into_iter().chain([step.event.value]);
                    step.kind != Kind::Branch && values.map(maker).any(|other| other == made)
                };
                let is_used = |step: &&Step| !is_declaration(program.text(step.line));
                let later = made.and_then(|at| run.steps[at..].iter().filter(takes).find(is_used));
                let step = later.or(run.steps.iter().filter(reads).find(is_used))?;
                let why = "uses a variable that was never set on this path".to_owned();
                Some(
                    [(step.line, why)]
                        .into_iter()
                        .filter(|(line, _)| line.file < program.files.len())
                        .collect(),
                )
            }
        }
    };
    Ok(runs.into_iter().find_map(place))
}

/// The places behind a `run` that gave no finite answer.
pub(super) fn of_bad_output(
    solver: &dyn Solver,
    traced: &Traced,
    run: &Run,
) -> Result<Places, Error> {
    let end = run.steps.len();
    let last = last_line(traced, run)
        .ok_or_else(|| "it fails before it reaches a line of its source".to_owned())?;
    if let Some(places) = of_undefined_behaviour(solver, [run])? {
        return Ok(places);
    }
    let answer = match &run.answer {
        Ok(answer) => answer,
        Err(failure) => return Ok(of_failure(traced, run, failure, last)),
    };
    let bad = outputs(answer, &traced.support).into_iter().filter(|value| !value.is_finite());
    if let Some(at) = bad.filter_map(|value| made_at(run, value, end)).min() {
        let made = if run.steps[at].event.value.is_nan() { "NaN" } else { "infinity" };
        return Ok(around(traced, run, at, &format!("and that {made} reaches the output")));
    }
    let output = bad_output(answer, carried(&traced.support)).0;
    let skips = guards(traced, run, end).into_iter().map(|(line, _)| {
        (line, format!("{output} is never written on the path that this test chooses"))
    });
    let ending = (last, format!("the routine ends here, and {output} was never written"));
    Ok(skips.chain([ending]).collect())
}

fn of_failure(traced: &Traced, run: &Run, failure: &Failure, last: Line) -> Places {
    let end = run.steps.len();
    if matches!(failure, Failure::Hung(_)) || run.stop == Some(Stop::Endless) {
        // The loop is the earliest test of those that keep being run.
        let tests =
            run.steps[end - end.div_ceil(4)..].iter().filter(|step| step.kind == Kind::Branch);
        let line =
            tests.map(|step| step.line).min().filter(|_| !matches!(failure, Failure::Hung(_)));
        return vec![(line.unwrap_or(last), "it never gets past this line".to_owned())];
    }
    let is_singular =
        |step: &Step| step.kind == Kind::Operation && maker(step.event.value).is_some();
    let singular = match run.stop {
        Some(Stop::NotReal) => run.steps.iter().position(is_singular),
        Some(Stop::Arithmetic) => {
            run.steps.last().filter(|step| is_singular(step)).map(|_| end - 1)
        }
        _ => None,
    };
    if let Some(at) = singular {
        return around(traced, run, at, "which leads to the exception");
    }
    let why = if matches!(failure, Failure::Raised(_)) {
        "the exception is raised here"
    } else {
        "the process ends here"
    };
    [(last, why.to_owned())].into_iter().chain(guards(traced, run, end)).collect()
}
