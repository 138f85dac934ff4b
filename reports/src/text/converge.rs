//! Convergence studies.

use crate::layout::{Colour, headings, paint, table, wrap};
use crate::names::printable;
use dambreak_harness::brief;
use dambreak_harness::results::Real;
use dambreak_harness::studies::converge::{Limiter, Method, Outcome, Run, Scheme, Study, Variable};

/// As in `order 0.79 (0.76 to 0.82), converging`.
pub(crate) fn conclusion(study: &Study) -> String {
    order(study).map(|order| format!("order {order}, ")).unwrap_or_default()
        + study.outcome.describe()
}

/// The same for a table of orders, where converging goes without saying.
#[cfg(feature = "documents")]
pub(crate) fn brief_conclusion(study: &Study) -> String {
    match (order(study), study.outcome) {
        (Some(order), Outcome::Converging) => order,
        (Some(order), outcome) => format!("{order}, {}", outcome.describe()),
        (None, outcome) => outcome.describe().to_owned(),
    }
}

fn order(study: &Study) -> Option<String> {
    let order = study.order?;
    let interval = order.interval.map(|[low, high]| format!(" ({low:.2} to {high:.2})"));
    Some(format!("{:.2}{}", order.value, interval.unwrap_or_default()))
}

const MEASURES: [&str; 6] =
    ["mass drift", "momentum drift", "least depth", "energy growth", "steady at", "growth"];

/// The cells under [`MEASURES`]; `None` for what was not measured.
fn measures(run: &Run) -> [Option<String>; 6] {
    let small = |Real(value): Real| {
        (!value.is_nan())
            .then(|| if value == 0.0 { "0".to_owned() } else { format!("{value:.1e}") })
    };
    let time = brief(run.time.map_or(f64::NAN, |time| time.0), 3);
    [
        small(run.mass_drift),
        small(run.momentum_drift),
        Some(brief(run.least_depth.0, 3)),
        small(run.energy_growth),
        run.steady.map(
            |is_steady| if is_steady { format!("t={time}") } else { format!("never, by t={time}") },
        ),
        run.growth.map(|growth| brief(growth.0, 2)),
    ]
}

/// A table for each study and, given `min_order`, the verdict of the gate.
pub fn studies(studies: &[Study], method: &Method, min_order: Option<f64>) -> String {
    let order = if method.second_order { "second" } else { "first" };
    let name = |variable: Variable| ["h", "hu", "hv"][variable as usize];
    let variable = name(method.variable);
    let limiter = Limiter::ALL
        .iter()
        .find(|(limiter, _)| *limiter == method.limiter)
        .map_or("", |(_, name)| name);
    let scheme = match (method.scheme, method.second_order) {
        (Scheme::Waves, true) => format!(" by wave propagation, limiter {limiter}"),
        (_, true) if method.limiter != Limiter::Mc => format!(", limiter {limiter}"),
        _ => String::new(),
    };
    let step = method.time_step.map_or(format!("Courant number {}", method.courant), |step| {
        format!("time step {step} on the first grid")
    });
    let mut text = wrap(
        &format!(
            "{order} order{scheme}, {step}, errors in {variable}; orders are of L1, with 95% intervals"
        ),
        "",
    );
    for study in studies {
        let colour = if study.outcome == Outcome::Undecided || study.reaches(f64::MIN) {
            Colour::Green
        } else {
            Colour::Red
        };
        let title = paint(
            Colour::Bold,
            &format!("{} on {}", printable(&study.solver), printable(&study.case)),
        );
        text += &format!("\n{title}: {}\n", paint(colour, &conclusion(study)));
        let other = (study.variable != method.variable)
            .then(|| format!("errors in {}", name(study.variable)));
        text.extend(
            other.iter().chain(&study.notes).map(|note| format!("note: {}\n", printable(note))),
        );
        // A column that was measured in no run is left out.
        let columns: Vec<usize> = (0..MEASURES.len())
            .filter(|&k| study.runs.iter().any(|run| measures(run)[k].is_some()))
            .collect();
        let names =
            ["cells", "L1", "L2", "Linf"].into_iter().chain(columns.iter().map(|&k| MEASURES[k]));
        let mut rows = vec![headings(&names.collect::<Vec<_>>())];
        for run in &study.runs {
            let mut row = vec![run.cells.to_string()];
            if let Some(breakdown) = &run.breakdown {
                let depth = if run.least_depth.0 < 0.0 {
                    format!(" (h={})", brief(run.least_depth.0, 3))
                } else {
                    String::new()
                };
                row.push(format!(
                    "{}{depth} at t={}, x={}{}",
                    printable(&breakdown.cause),
                    brief(breakdown.time, 4),
                    brief(breakdown.x, 4),
                    breakdown.y.map(|y| format!(", y={}", brief(y, 4))).unwrap_or_default()
                ));
            } else {
                row.extend(run.errors.iter().flatten().map(|error| format!("{:.3e}", error.0)));
                row.extend(columns.iter().map(|&k| measures(run)[k].clone().unwrap_or_default()));
            }
            rows.push(row);
        }
        text += &table(&rows);
    }
    if let Some(order) = min_order {
        let short: Vec<&Study> = studies.iter().filter(|study| !study.reaches(order)).collect();
        text += &if short.is_empty() {
            format!("\n{}: every run reaches order {order}\n", paint(Colour::Green, "PASSED"))
        } else {
            "\n".to_owned()
        };
        for study in short {
            text += &format!(
                "{}  {} on {} does not reach order {order}\n",
                paint(Colour::Red, "FAIL"),
                printable(&study.solver),
                printable(&study.case)
            );
        }
    }
    text
}
