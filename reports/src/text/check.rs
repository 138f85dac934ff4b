//! The results of `check` and `fuzz`.

use super::layout::{Colour, headings, pad, paint, table, wrap};
use crate::names::{printable, shortened};
use crate::verdicts::{self, Standing};
use crate::words::{self, count};
use dambreak_harness::results::Change;
use dambreak_harness::results::{Status, Verdict};
use dambreak_harness::{Results, brief};

/// With more solvers than this, the matrix has a row for each and known limits are left out.
const FEW: usize = 3;
const LONGEST_NAME: usize = 22;
const CHANGES_SHOWN: usize = 12;

fn coloured(standing: Standing, text: &str) -> String {
    let colours =
        [Colour::Green, Colour::Green, Colour::Yellow, Colour::Red, Colour::Faint, Colour::Faint];
    paint(colours[standing as usize], text)
}

/// A row for each solver, under a staircase of the checks' names.
fn wide_matrix(results: &Results) -> String {
    let names: Vec<String> =
        results.solvers.iter().map(|solver| shortened(&solver.name, LONGEST_NAME)).collect();
    let margin = names.iter().map(|name| name.chars().count()).max().unwrap_or(0) + 2;
    let mut text = String::new();
    for (column, check) in verdicts::checks(results).into_iter().enumerate() {
        text += &format!(
            "{}{}{}\n",
            " ".repeat(margin),
            paint(Colour::Faint, &"|   ".repeat(column)),
            printable(check)
        );
    }
    for (solver, name) in results.solvers.iter().zip(&names) {
        let cells: String = results
            .of(&solver.name)
            .map(Standing::of)
            .map(|standing| pad(&coloured(standing, standing.mark()), 4))
            .collect();
        text += &format!("{}{}\n", pad(name, margin), cells.trim_end());
    }
    let legend = Standing::ALL
        .map(|standing| format!("{} {}", coloured(standing, standing.mark()), standing.meaning()));
    text + &format!("\n{}\n", legend.join("   "))
}

fn detail(verdict: &Verdict, alone: bool) -> String {
    let (standing, total) = (Standing::of(verdict), verdict.total);
    let word = coloured(
        standing,
        if standing == Standing::Broken { "BROKEN" } else { standing.meaning() },
    );
    if !alone || total.tested == 0 {
        return word;
    }
    let mut text = match verdict.status {
        Status::Fails => format!("fails {} of {}", count(total.violations), count(total.tested)),
        _ => words::plural(total.tested, "problem"),
    };
    if standing == Standing::Limit && total.under_claim > 0 {
        text += "; holds where claimed";
    }
    for (number, word) in [(total.forgiven, "forgiven"), (total.untested, "untested")] {
        if number > 0 {
            text += &format!("; {} {word}", count(number));
        }
    }
    if let Some([least, most]) = verdict.tightness {
        text += &format!("; top speed {} to {} of exact", brief(least.0, 3), brief(most.0, 3));
    }
    format!("{}{text}", pad(&word, 18))
}

/// A row for each check, with a column for each solver.
fn tall_matrix(results: &Results) -> String {
    let limit = 76 / results.solvers.len().max(1);
    let names =
        results.solvers.iter().map(|solver| paint(Colour::Bold, &shortened(&solver.name, limit)));
    let mut rows = vec![[String::new()].into_iter().chain(names).collect::<Vec<_>>()];
    for check in verdicts::checks(results) {
        let cells = results
            .results
            .iter()
            .filter(|verdict| verdict.check == check)
            .map(|verdict| detail(verdict, results.solvers.len() == 1));
        rows.push([printable(check)].into_iter().chain(cells).collect());
    }
    table(&rows)
}

/// For the checks that held under `fuzz`: how near they came to failing, and how rare a failure must be.
fn assurance(results: &Results) -> String {
    let mut rows = vec![headings(&[
        "solver",
        "check",
        "closest margin",
        "random draws",
        "failure rate (95%)",
    ])];
    for verdict in results.results.iter().filter(|verdict| verdict.status == Status::Holds) {
        rows.push(vec![
            shortened(&verdict.solver, LONGEST_NAME),
            printable(&verdict.check),
            verdict
                .margin
                .map_or_else(String::new, |margin| format!("{} of tolerance", brief(margin.0, 2))),
            count(verdict.random.unwrap_or(0)),
            verdict
                .failure_rate_bound()
                .map_or_else(|| "-".to_owned(), |bound| format!("under {bound:.1e}")),
        ]);
    }
    if rows.len() > 1 { format!("\n{}", table(&rows)) } else { String::new() }
}

fn blocks(results: &Results, standing: Standing, label: &str) -> String {
    let (mut text, mut echoes) = (String::new(), Vec::<(&str, Vec<String>)>::new());
    let indent = " ".repeat(6);
    for (verdict, failure) in verdicts::failures(results, standing) {
        // One NaN fails every check at once, and needs telling only once.
        let told = results
            .of(&verdict.solver)
            .any(|other| other.check == "finite" && Standing::of(other) == standing);
        if told && verdict.check != "finite" && !failure.witness.finite {
            match echoes.last_mut() {
                Some((solver, checks)) if *solver == verdict.solver => {
                    checks.push(printable(&verdict.check))
                }
                _ => echoes.push((&verdict.solver, vec![printable(&verdict.check)])),
            }
            continue;
        }
        let (solver, check) =
            (printable(&verdict.solver), paint(Colour::Bold, &printable(&verdict.check)));
        text += &format!(
            "\n{} {solver}  {check}  {}\n",
            pad(&coloured(standing, label), 5),
            failure.headline()
        );
        text.extend(failure.lines().into_iter().map(|line| format!("{indent}{line}\n")));
    }
    for (solver, checks) in echoes {
        let line = format!(
            "{} {}: the answers that are not finite also fail {}",
            coloured(standing, label),
            printable(solver),
            checks.join(", ")
        );
        text += &format!("\n{}", wrap(&line, &indent));
    }
    text
}

/// What has moved since a solver's snapshot.
pub fn snapshot_changes(solver: &str, changes: &[Change]) -> String {
    let moved = words::plural(changes.len() as u64, "value");
    let mut text = format!(
        "{}  {}  {}  {moved} moved\n",
        paint(Colour::Red, "FAIL"),
        printable(solver),
        paint(Colour::Bold, "snapshot")
    );
    text.extend(
        changes
            .iter()
            .take(CHANGES_SHOWN)
            .map(|change| format!("      {}\n", verdicts::change(change))),
    );
    if changes.len() > CHANGES_SHOWN {
        text += &format!("      and {} more\n", changes.len() - CHANGES_SHOWN);
    }
    text + "      if the change is meant, accept it: dambreak snapshot --update\n"
}

/// The matrix, the known limits of a few solvers or of all if `all_limits`, then each broken claim.
pub fn results(results: &Results, all_limits: bool) -> String {
    let few = results.solvers.len() <= FEW;
    let mut text = if few { tall_matrix(results) } else { wide_matrix(results) };
    if few || all_limits {
        if results.setup.command == "fuzz" {
            text += &assurance(results);
        }
        text += &blocks(results, Standing::Limit, "limit");
    } else if verdicts::failures(results, Standing::Limit).next().is_some() {
        text += "For the witness of each known limit, name a solver or add --limits.\n";
    }
    if results.solvers.len() > 1 {
        let lines = verdicts::allowances(results.results.iter());
        text.extend(lines.iter().map(|(word, what)| wrap(&format!("{word}: {what}"), "    ")));
    }
    text += &blocks(results, Standing::Broken, "FAIL");
    for solver in &results.solvers {
        if let Some(changes) = solver.snapshot.as_ref().filter(|changes| !changes.is_empty()) {
            text += &format!("\n{}", snapshot_changes(&solver.name, changes));
        }
        let notes = verdicts::notes(results, solver);
        if !notes.is_empty() {
            text.push('\n');
        }
        text.extend(
            notes
                .iter()
                .map(|note| wrap(&format!("note: {}: {note}", printable(&solver.name)), "      ")),
        );
    }
    let outcome = verdicts::outcome(results);
    let outcome = paint(
        if outcome == "passed" { Colour::Green } else { Colour::Red },
        &outcome.to_uppercase(),
    );
    text + "\n" + &wrap(&format!("{outcome}: {}", verdicts::summary(results)), "        ")
}
