//! Several solvers' answers to one problem, side by side.

use crate::layout::{Colour, paint, table, wrap};
use crate::names::printable;
use crate::words::describe;
use dambreak_cases::{Case, wave_pattern};
use dambreak_core::theory::Field;
use dambreak_core::{Answer, Speeds, Wave, WaveForm, extra};
use dambreak_exact::{Solution, WaveKind};
use dambreak_harness::Inspection;
use dambreak_harness::{Check, brief};

const DIGITS: usize = 10;
/// The columns that fit in 100 characters.
const SIDE_BY_SIDE: usize = 4;
const COMPONENTS: [&str; 3] = ["h", "hu", "hv"];

fn heading(case: &Case) -> String {
    let about = [printable(&case.name), printable(&case.description)];
    let about: Vec<&str> =
        about.iter().map(String::as_str).filter(|part| !part.is_empty()).collect();
    let title = if about.is_empty() { String::new() } else { wrap(&about.join(": "), "") };
    format!("{title}{}\nexact pattern: {}\n", describe(&case.problem), wave_pattern(&case.problem))
}

/// The waves worth showing: an empty partner of a wave that did not split is not.
fn shown_waves(answer: &Answer) -> Vec<&Wave> {
    let waves = answer.waves();
    let is_spare = |wave: &Wave| {
        waves.len() > 3
            && wave.jump == [0.0; 3]
            && waves.iter().filter(|other| other.edges == wave.edges).count() > 1
    };
    waves.iter().filter(|wave| !is_spare(wave)).collect()
}

/// A column's cells, each under a key that orders the rows and a label.
fn cells(inspection: &Inspection, with_tracer: bool) -> Vec<((usize, usize), String, String)> {
    let Ok(answer) = &inspection.answer else {
        return vec![((0, 0), "flux h".to_owned(), "no answer".to_owned())];
    };
    let components = if with_tracer { inspection.components } else { 2 };
    let mut cells = Vec::new();
    let mut put = |key, label: String, value: f64| cells.push((key, label, brief(value, DIGITS)));
    if answer.wave_form() == WaveForm::Parts {
        let vectors = ["vector for imp = 1", "vector for imp = 2"]
            .into_iter()
            .zip(extra::usual_vectors(&inspection.problem));
        for (row, (label, values)) in
            vectors.chain(extra::PART_NAMES.into_iter().zip(extra::parts(answer))).enumerate()
        {
            (0..3)
                .for_each(|k| put((20 + row, k), format!("{label}, {}", COMPONENTS[k]), values[k]));
        }
        return cells;
    }
    let one_flux = (0..components)
        .all(|k| brief(answer.flux_left[k], DIGITS) == brief(answer.flux_right[k], DIGITS));
    for (k, name) in COMPONENTS.iter().enumerate().take(components) {
        put((0, k), format!("flux {name}"), answer.flux_left[k]);
        if !one_flux {
            put((1, k), format!("right flux {name}"), answer.flux_right[k]);
        }
    }
    match answer.speeds {
        Some(Speeds::Pair(slowest, fastest)) => {
            put((2, 0), "slowest speed".to_owned(), slowest);
            put((2, 1), "fastest speed".to_owned(), fastest);
        }
        Some(Speeds::Max(greatest)) => put((2, 2), "greatest speed".to_owned(), greatest),
        None => {}
    }
    if let Some(middle) = answer.middle(&inspection.problem) {
        put((3, 0), "middle h".to_owned(), middle.h);
        put((3, 1), "middle u".to_owned(), middle.u);
    }
    let is_flux = answer.wave_form() == WaveForm::Flux;
    let visible = |wave: &&Wave| {
        with_tracer
            || wave.jump[..2] != [0.0; 2]
            || answer.waves().len() < 3
            || !std::ptr::eq(*wave, &answer.waves()[answer.waves().len() / 2])
    };
    for (number, wave) in (1..).zip(shown_waves(answer).into_iter().filter(visible)) {
        put((3 + number, 0), format!("wave {number} speed"), wave.edges[0]);
        if wave.is_fan() {
            put((3 + number, 1), "  fan, up to".to_owned(), wave.edges[1]);
        }
        for (k, name) in COMPONENTS.iter().enumerate().take(components) {
            let (offset, kind) = if is_flux { (5, "flux jump") } else { (2, "jump") };
            put((3 + number, offset + k), format!("  {kind} {name}"), wave.jump[k]);
        }
    }
    cells
}

/// The fluxes, speeds, middle states and waves in columns, then the checks that fail.
pub fn solutions(case: &Case, inspections: &[Inspection]) -> String {
    let with_tracer = case.problem.left.hv != 0.0 || case.problem.right.hv != 0.0;
    let mut text = heading(case);
    for group in inspections.chunks(SIDE_BY_SIDE) {
        let columns: Vec<_> =
            group.iter().map(|inspection| cells(inspection, with_tracer)).collect();
        let labels: std::collections::BTreeMap<_, _> =
            columns.iter().flatten().map(|(key, label, _)| (key, label)).collect();
        let names =
            group.iter().map(|inspection| paint(Colour::Bold, &printable(&inspection.solver)));
        let mut rows = vec![[String::new()].into_iter().chain(names).collect::<Vec<_>>()];
        for (key, label) in labels {
            let values = columns.iter().map(|column| {
                column
                    .iter()
                    .find(|cell| cell.0 == *key)
                    .map_or_else(|| "-".to_owned(), |cell| cell.2.clone())
            });
            rows.push([label.clone()].into_iter().chain(values).collect());
        }
        text += &format!("\n{}", table(&rows));
    }
    let mut failures = String::new();
    for inspection in inspections {
        for (check, explanation) in inspection
            .verdicts
            .iter()
            .filter_map(|(check, verdict)| Some((check, verdict.as_ref()?)))
        {
            let label = paint(
                Colour::Yellow,
                &format!("{} fails {}:", printable(&inspection.solver), check.name()),
            );
            let explanation: Vec<String> = explanation.lines().map(printable).collect();
            let limit = if inspection.broken.contains(check) { "" } else { " (a known limit)" };
            failures += &format!("{label} {}{limit}\n", explanation.join("\n    "));
        }
    }
    let reservations: String = inspections.iter().map(reservations).collect();
    let held = match (
        failures.is_empty(),
        inspections.iter().all(|inspection| inspection.untested.is_empty()),
    ) {
        (true, true) => "Every check that applies to this problem holds.\n",
        (true, false) => "No other check fails.\n",
        (false, _) => "",
    };
    format!("{text}\n{failures}{reservations}{held}")
}

/// What the checks could not tell of one solver, and what they let pass.
fn reservations(inspection: &Inspection) -> String {
    let name = printable(&inspection.solver);
    let names =
        |checks: &[&Check]| checks.iter().map(|check| check.name()).collect::<Vec<_>>().join(", ");
    let lines = [
        (
            inspection.altered,
            "a side lies below its dry tolerance or above its cap, so most checks do not apply"
                .to_owned(),
        ),
        (
            !inspection.forgiven.is_empty(),
            format!(
                "forgiven, as its answer moves as much with rounding: {}",
                names(&inspection.forgiven)
            ),
        ),
        (
            !inspection.untested.is_empty(),
            format!(
                "untested, as the allowance for rounding passes 1% here: {}",
                names(&inspection.untested)
            ),
        ),
    ];
    lines
        .iter()
        .filter(|(shown, _)| *shown)
        .map(|(_, line)| wrap(&format!("{name}: {line}"), "    "))
        .collect()
}

/// What is unphysical about each wave of a forced solution; `None` for one that is admissible.
pub(crate) fn objections(solution: &Solution) -> [Option<String>; 2] {
    let (problem, middle) = (solution.problem(), solution.middle());
    let inner = dambreak_core::State::new(middle.h, middle.u);
    let flanks = [(Field::Left, problem.left, inner), (Field::Right, inner, problem.right)];
    [0, 1].map(|k| {
        let (field, left, right) = flanks[k];
        let [before, after] = [left, right].map(|q| brief(field.speed(&q, problem.gravity), 6));
        match solution.kinds()[k] {
            WaveKind::ExpansionShock => Some(format!(
                "it breaks Lax's entropy condition: the characteristic speed rises from {before} to {after} across a jump at {}, so characteristics leave it and it creates energy",
                brief(solution.edges(field)[0], 6)
            )),
            WaveKind::FoldedFan => Some(format!(
                "it folds over: the characteristic speed falls from {before} to {after} across it, so characteristics cross and the depth has three values"
            )),
            _ => None,
        }
    })
}

/// A forced solution's numbers, then which of its waves is unphysical and why.
pub fn forced(solution: &Solution) -> String {
    let (middle, flux) = (solution.middle(), solution.answer().flux_left);
    let number = |x: f64| brief(x, DIGITS);
    let mut text = format!(
        "\nforced solution: middle h={} u={}, flux h={} hu={}\n",
        number(middle.h),
        number(middle.u),
        number(flux[0]),
        number(flux[1])
    );
    for (k, objection) in objections(solution).into_iter().enumerate() {
        let (side, field) = [("left", Field::Left), ("right", Field::Right)][k];
        let ([from, to], kind) = (solution.edges(field), solution.kinds()[k].name());
        let speeds = if from == to {
            format!("at {}", number(from))
        } else {
            format!("from {} to {}", number(from), number(to))
        };
        let judgement = objection.map_or_else(
            || "is admissible".to_owned(),
            |why| format!("is {}: {why}", paint(Colour::Red, "unphysical")),
        );
        text += &wrap(&format!("the {side} wave ({kind}, {speeds}) {judgement}"), "    ");
    }
    text
}
