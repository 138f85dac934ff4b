//! How two solvers differ.

use crate::command;
use crate::layout::{Colour, headings, paint, table};
use crate::names::printable;
use crate::settings::conditions;
use crate::words::{count, describe, exact, listed, plural};
use dambreak_core::extra::PART_NAMES;
use dambreak_harness::brief;
use dambreak_harness::results::Real;
use dambreak_harness::results::Replay;
use dambreak_harness::results::Status;
use dambreak_harness::studies::compare::Comparison;

/// The differences by family, the smallest example and the changed verdicts. `arguments` select both
/// solvers in a printed command.
pub fn comparison(comparison: &Comparison, arguments: &[String]) -> String {
    comparison_in(comparison, arguments, &Replay::Installed)
}

/// The same, with the command of the program that made it.
#[doc(hidden)]
pub fn comparison_in(comparison: &Comparison, arguments: &[String], replay: &Replay) -> String {
    let names = comparison.solvers.each_ref().map(|name| printable(name));
    let mut rows = vec![headings(&[
        "family",
        "problems",
        "untested",
        "differ",
        "largest relative difference",
    ])];
    for family in &comparison.families {
        let largest = match family.largest.0 {
            0.0 => "-".to_owned(),
            f64::INFINITY => "one answer is not finite".to_owned(),
            largest => brief(largest, 3),
        };
        rows.push(vec![
            family.family.to_owned(),
            count(family.tested),
            count(family.untested),
            count(family.differing),
            largest,
        ]);
    }
    let mut text = table(&rows);

    if let Some(example) = &comparison.example {
        let list = |values: &[Real]| {
            values.iter().map(|value| exact(value.0)).collect::<Vec<_>>().join(", ")
        };
        text += &format!("\nsmallest example: {}\n", describe(&example.problem));
        for (k, name) in names.iter().enumerate() {
            let speeds = example.speeds[k]
                .map(|speeds| format!("; speeds {}", list(&speeds)))
                .unwrap_or_default();
            let is_transverse = comparison.supports[k].transverse;
            let what = if is_transverse { PART_NAMES[0] } else { "flux" };
            text += &format!("  {name}: {what} {}{speeds}\n", list(&example.fluxes[k]));
            for (number, wave) in example.waves.iter().flat_map(|waves| &waves[k]).enumerate() {
                let what = match PART_NAMES.get(2 + number).filter(|_| is_transverse) {
                    Some(part) => (*part).to_owned(),
                    None => format!("wave at {}", list(&wave[..1])),
                };
                text += &format!("    {what}: {}\n", list(&wave[1..]));
            }
        }
        text += &format!(
            "  see it: {}\n",
            command::solve(replay, arguments, &example.problem, !comparison.supports[0].transverse)
        );
    }
    if comparison.changed.is_empty() {
        text += "\nno verdict changes\n";
    } else {
        let word = |status| match status {
            Status::Holds => "holds",
            Status::Fails => "fails",
            Status::NotApplicable => "not applicable",
        };
        let mut rows = vec![headings(&["changed verdicts", &names[0], &names[1]])];
        rows.extend(comparison.changed.iter().map(|changed| {
            [changed.check.as_str(), word(changed.status[0]), word(changed.status[1])]
                .map(str::to_owned)
                .to_vec()
        }));
        text += &format!("\n{}", table(&rows));
    }

    let allowed =
        comparison.tolerance.map_or_else(|| "rounding".to_owned(), |tolerance| brief(tolerance, 3));
    let (tested, differing) = comparison
        .families
        .iter()
        .fold((0, 0), |sum, family| (sum.0 + family.tested, sum.1 + family.differing));
    let untested = match comparison.families.iter().map(|family| family.untested).sum() {
        0 => String::new(),
        untested => format!("; {} went untested", count(untested)),
    };
    let mut conditions: Vec<String> = comparison.supports.iter().flat_map(conditions).collect();
    conditions.sort();
    conditions.dedup();
    let conditions =
        if conditions.is_empty() { String::new() } else { format!(", {}", listed(&conditions)) };
    text + &if comparison.agree() {
        format!(
            "\n{}: they agree to within {allowed} on {}{conditions}{untested}\n",
            paint(Colour::Green, "SAME"),
            plural(tested, "problem")
        )
    } else {
        format!(
            "\n{}: {} of {} differ by more than {allowed}{untested}\n",
            paint(Colour::Red, "DIFFERENT"),
            count(differing),
            plural(tested, "problem")
        )
    }
}
