//! The results of `check` and `fuzz`.

use crate::diagnosis::topics;
use crate::layout::{Colour, headings, labelled, pad, paint, table, wrap};
use crate::names::{printable, shortened};
use crate::outcome::{outcome, summary};
use crate::verdicts::{self, Failure, Standing};
use crate::words::{self, count};
use dambreak_harness::CheckId;
use dambreak_harness::results::SolverReport;
use dambreak_harness::results::{Change, Replay};
use dambreak_harness::results::{Status, Verdict};
use dambreak_harness::{Results, brief};

/// With more solvers than this, the matrix has a row for each and known limits are left out.
const FEW: usize = 3;
const INDENT: &str = "      ";
/// The columns of the matrix that fit in 100 characters.
const COLUMNS: usize = 15;
const LONGEST_NAME: usize = 22;
const CHANGES_SHOWN: usize = 12;

fn coloured(standing: Standing, text: &str) -> String {
    let colours =
        [Colour::Green, Colour::Green, Colour::Yellow, Colour::Red, Colour::Faint, Colour::Faint];
    paint(colours[standing as usize], text)
}

/// A row for each solver, under a staircase of the checks' names. A check that all of them keep gets no column.
fn wide_matrix(results: &Results) -> String {
    let names: Vec<String> = results
        .solvers
        .iter()
        .map(|solver| shortened(&verdicts::short_name(results, &solver.name), LONGEST_NAME))
        .collect();
    let margin = names.iter().map(|name| name.chars().count()).max().unwrap_or(0) + 2;
    let is_kept = |check: &&str| {
        results
            .results
            .iter()
            .all(|verdict| verdict.check != *check || Standing::of(verdict) == Standing::Kept)
    };
    let (kept, columns): (Vec<&str>, Vec<&str>) =
        verdicts::applied_checks(results).into_iter().partition(is_kept);
    let mut text = String::new();
    for band in columns.chunks(COLUMNS) {
        for (column, check) in band.iter().enumerate() {
            text += &format!(
                "{}{}{}\n",
                " ".repeat(margin),
                paint(Colour::Faint, &"|   ".repeat(column)),
                printable(check)
            );
        }
        for (solver, name) in results.solvers.iter().zip(&names) {
            let verdicts =
                results.of(&solver.name).filter(|verdict| band.contains(&verdict.check.as_str()));
            let cells: String = verdicts
                .map(Standing::of)
                .map(|standing| pad(&coloured(standing, standing.mark()), 4))
                .collect();
            text += &format!("{}{}\n", pad(name, margin), cells.trim_end());
        }
        text.push('\n');
    }
    if !kept.is_empty() {
        text += &wrap(&format!("Every one keeps {}.", printable(&words::listed(&kept))), "");
    }
    let legend = Standing::ALL
        .map(|standing| format!("{} {}", coloured(standing, standing.mark()), standing.meaning()));
    text + &format!("{}\n", legend.join("   "))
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
    let names = results.solvers.iter().map(|solver| {
        paint(Colour::Bold, &shortened(&verdicts::short_name(results, &solver.name), limit))
    });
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
            shortened(&verdicts::short_name(results, &verdict.solver), LONGEST_NAME),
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

/// A solver's name and two spaces, unless the run is of one file that its first line has named.
fn lead(results: &Results, solver: &str, gap: &str) -> String {
    let is_lone_file = solver.contains(['.', '/'])
        && results.solvers.iter().all(|other| {
            other.description.is_some()
                && (other.name == solver || verdicts::is_like_x(results, other))
        });
    if is_lone_file {
        String::new()
    } else {
        format!("{}{gap}", verdicts::short_name(results, solver))
    }
}

fn block(results: &Results, label: &str, verdict: &Verdict, failure: &Failure) -> String {
    let label = pad(&coloured(Standing::of(verdict), label), 5);
    let (solver, check) =
        (lead(results, &verdict.solver, "  "), paint(Colour::Bold, &printable(&verdict.check)));
    let lines: String =
        failure.lines().into_iter().map(|line| format!("{INDENT}{line}\n")).collect();
    format!("\n{label} {solver}{check}  {}\n{lines}", failure.headline())
}

fn limit_blocks(results: &Results) -> String {
    let mut limits: Vec<(&Verdict, Failure)> = Vec::new();
    for (verdict, failure) in verdicts::failures(results, Standing::Limit) {
        // One NaN fails every check at once, and needs telling only once.
        let is_finite_of_same = |(told, _): &&mut (&Verdict, Failure)| {
            told.solver == verdict.solver && told.check_id() == CheckId::Finite
        };
        match limits.iter_mut().find(is_finite_of_same).filter(|_| !failure.witness.finite) {
            Some((_, told)) => told.also.push(printable(&verdict.check)),
            None => limits.push((verdict, failure)),
        }
    }
    limits.iter().map(|(verdict, failure)| block(results, "limit", verdict, failure)).collect()
}

/// What the user's `solver` is, then a line or two on each topic of its diagnosis.
fn diagnosis(results: &Results, solver: &SolverReport, in_full: bool) -> String {
    let both = results
        .solvers
        .iter()
        .any(|other| other.routine == solver.name && verdicts::is_like_x(results, other));
    let about = [
        printable(solver.description.as_deref().unwrap_or_default()),
        if both { "the same in x and y" } else { "" }.to_owned(),
    ];
    let about: Vec<String> = about.into_iter().filter(|part| !part.is_empty()).collect();
    let name = paint(Colour::Bold, &verdicts::short_name(results, &solver.name));
    let mut text =
        wrap(&if about.is_empty() { name } else { format!("{name}: {}", about.join(", ")) }, "  ");
    for (label, lines) in topics(results, solver, in_full) {
        for (index, line) in lines.iter().enumerate() {
            text += &labelled(if index == 0 { label } else { "" }, line);
        }
    }
    text
}

/// What has moved since a solver's snapshot.
pub fn snapshot_changes(solver: &str, changes: &[Change]) -> String {
    moved_snapshot(solver, changes, &Replay::Installed, &[solver.to_owned()])
}

/// The same, with the command of the program that checked it.
#[doc(hidden)]
pub fn moved_snapshot(
    solver: &str,
    changes: &[Change],
    replay: &Replay,
    arguments: &[String],
) -> String {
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
    let command = crate::command::line(replay, "snapshot --update", arguments);
    text + &format!("      if the change is meant, accept it: {command}\n")
}

/// The diagnosis of each of the user's solvers or the matrix of the built-in ones; their known limits,
/// which `all_limits` gives in full; and last of all each fault.
pub fn results(results: &Results, all_limits: bool) -> String {
    let distinct: Vec<&SolverReport> =
        results.solvers.iter().filter(|solver| !verdicts::is_like_x(results, solver)).collect();
    let own: Vec<&&SolverReport> =
        distinct.iter().filter(|solver| solver.description.is_some()).collect();
    let (few, all_own) = (results.solvers.len() <= FEW, own.len() == distinct.len());
    let mut parts: Vec<String> =
        own.iter().map(|solver| diagnosis(results, solver, all_limits)).collect();
    if all_limits || !all_own {
        parts.push(if few { tall_matrix(results) } else { wide_matrix(results) });
    }
    let mut text = parts.join("\n");
    if results.setup.command == "fuzz" && (few || all_limits) {
        text += &assurance(results);
    }
    if all_limits || (few && own.is_empty()) {
        text += &limit_blocks(results);
    } else if !all_own && verdicts::failures(results, Standing::Limit).next().is_some() {
        text += "For the witness of each known limit, name a solver or add --limits.\n";
    }
    if results.solvers.len() > 1 && !all_own {
        let lines = verdicts::allowances(results.results.iter());
        text.extend(lines.iter().map(|(word, what)| wrap(&format!("{word}: {what}"), "    ")));
    }
    for solver in &distinct {
        let (notes, name) = (verdicts::notes(results, solver), lead(results, &solver.name, ": "));
        if !notes.is_empty() {
            text.push('\n');
        }
        text.extend(notes.iter().map(|note| wrap(&format!("note: {name}{note}"), INDENT)));
    }

    text.extend(
        verdicts::faults(results)
            .iter()
            .map(|(verdict, failure)| block(results, "FAIL", verdict, failure)),
    );
    for solver in &distinct {
        for change in &solver.changed_settings {
            let (label, solver) = (paint(Colour::Red, "FAIL"), lead(results, &solver.name, "  "));
            text += &format!(
                "\n{label}  {solver}{}  {}\n",
                paint(Colour::Bold, "setting"),
                verdicts::changed_setting(change)
            );
            text += &format!("{INDENT}if the change is meant, put the new line in dambreak.toml\n");
        }
    }
    for solver in &results.solvers {
        if let Some(changes) = solver.snapshot.as_ref().filter(|changes| !changes.is_empty()) {
            text += &format!(
                "\n{}",
                moved_snapshot(
                    &verdicts::short_name(results, &solver.name),
                    changes,
                    &solver.replay,
                    &solver.arguments
                )
            );
        }
    }
    let outcome = outcome(results);
    let outcome = paint(
        if outcome == "passed" { Colour::Green } else { Colour::Red },
        &outcome.to_uppercase(),
    );
    text + "\n" + &wrap(&format!("{outcome}: {}", summary(results)), "        ")
}
