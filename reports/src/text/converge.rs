//! Convergence studies.

use super::layout::{Colour, headings, paint, table};
use crate::names::printable;
use dambreak_harness::brief;
use dambreak_harness::results::Real;
use dambreak_harness::studies::converge::{Method, Outcome, Study};

/// As in `order 0.79 (0.76 to 0.82), converging`.
pub(crate) fn conclusion(study: &Study) -> String {
    let order = study.order.map(|order| {
        let interval = order
            .interval
            .map(|[low, high]| format!(" ({low:.2} to {high:.2})"))
            .unwrap_or_default();
        format!("order {:.2}{interval}, ", order.value)
    });
    order.unwrap_or_default() + study.outcome.describe()
}

/// A table for each study and, given `min_order`, the verdict of the gate.
pub fn studies(studies: &[Study], method: &Method, min_order: Option<f64>) -> String {
    let order = if method.second_order { "second" } else { "first" };
    let variable = ["h", "hu", "hv"][method.variable as usize];
    let mut text = format!(
        "{order} order, Courant number {}, errors in {variable}; orders are of L1, with 95% intervals\n",
        method.courant
    );
    let small =
        |value: Real| if value.0 == 0.0 { "0".to_owned() } else { format!("{:.1e}", value.0) };
    for study in studies {
        let colour = if matches!(study.outcome, Outcome::NotConverging | Outcome::BrokeDown) {
            Colour::Red
        } else {
            Colour::Green
        };
        let title = paint(
            Colour::Bold,
            &format!("{} on {}", printable(&study.solver), printable(&study.case)),
        );
        text += &format!("\n{title}: {}\n", paint(colour, &conclusion(study)));
        let mut rows = vec![headings(&[
            "cells",
            "L1",
            "L2",
            "Linf",
            "mass drift",
            "momentum drift",
            "least depth",
            "energy growth",
        ])];
        for run in &study.runs {
            let mut row = vec![run.cells.to_string()];
            if let Some(breakdown) = &run.breakdown {
                let depth = if run.least_depth.0 < 0.0 {
                    format!(" (h={})", brief(run.least_depth.0, 3))
                } else {
                    String::new()
                };
                row.push(format!(
                    "{}{depth} at t={}, x={}",
                    printable(&breakdown.cause),
                    brief(breakdown.time, 4),
                    brief(breakdown.x, 4)
                ));
            } else {
                row.extend(run.errors.iter().flatten().map(|error| format!("{:.3e}", error.0)));
                row.extend([
                    small(run.mass_drift),
                    small(run.momentum_drift),
                    brief(run.least_depth.0, 3),
                    small(run.energy_growth),
                ]);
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
