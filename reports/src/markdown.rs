//! A summary for a pull request.

use crate::diagnosis::topics;
use crate::names::printable;
use crate::verdicts::{self, Failure, Standing};
use crate::words;
use dambreak_harness::Results;
use dambreak_harness::results::Verdict;

const CHANGES_SHOWN: usize = 30;

/// Text in which no character is markup, a mention or a link.
fn escape(text: &str) -> String {
    let one = |c: char| match c {
        '<' | '>' | '&' | '@' | '#' | ':' | '$' => format!("&#{};", c as u32),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '!' => format!("\\{c}"),
        _ => c.to_string(),
    };
    printable(text).chars().map(one).collect()
}

/// A code block, fenced with more backticks than any run inside it.
fn block(lines: &[String]) -> String {
    let text = lines.join("\n");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest + 1).max(3));
    format!("{fence}text\n{text}\n{fence}\n")
}

fn row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

fn matrix(results: &Results) -> String {
    let names = results.solvers.iter().map(|solver| escape(&solver.name));
    let mut text = row(["check".to_owned()].into_iter().chain(names));
    text += &row(vec!["---".to_owned(); results.solvers.len() + 1]);
    for check in verdicts::applied_checks(results) {
        let cell = |standing: Standing| match standing {
            Standing::Broken => "**BROKEN**".to_owned(),
            Standing::NotApplicable => "-".to_owned(),
            other => other.meaning().to_owned(),
        };
        let cells = results
            .results
            .iter()
            .filter(|verdict| verdict.check == check)
            .map(Standing::of)
            .map(cell);
        text += &row([escape(check)].into_iter().chain(cells));
    }
    text
}

fn failures<'a>(
    results: &Results,
    failures: impl IntoIterator<Item = (&'a Verdict, Failure<'a>)>,
) -> String {
    let each = failures.into_iter().map(|(verdict, failure)| {
        format!(
            "\n**{}** fails **{}** in {}\n\n{}",
            escape(&verdicts::short_name(results, &verdict.solver)),
            escape(&verdict.check),
            failure.headline(),
            block(&failure.lines())
        )
    });
    each.collect()
}

/// The outcome, each broken claim, the matrix, and the known limits folded away.
pub fn markdown(results: &Results) -> String {
    let outcome = crate::outcome::outcome(results);
    let mut text = format!(
        "## dambreak {} {outcome}\n\n{}\n",
        escape(&results.setup.command),
        escape(&crate::outcome::summary(results))
    );
    text += &failures(results, verdicts::faults(results));
    for solver in &results.solvers {
        let name = escape(&verdicts::short_name(results, &solver.name));
        text.extend(solver.changed_settings.iter().map(|change| {
            format!(
                "\n**{name}** has changed a setting: {}\n",
                escape(&verdicts::changed_setting(change))
            )
        }));
        if solver.description.is_some() && !verdicts::is_like_x(results, solver) {
            text += &format!("\n**{name}**\n\n");
            text.extend(
                topics(results, solver, true)
                    .iter()
                    .map(|(label, lines)| format!("- {label}: {}\n", escape(&lines.join("; ")))),
            );
        }
        if let Some(changes) = solver.snapshot.as_ref().filter(|changes| !changes.is_empty()) {
            let lines: Vec<String> =
                changes.iter().take(CHANGES_SHOWN).map(verdicts::change).collect();
            text += &format!(
                "\n**{}** has moved from its snapshot in {}\n\n{}",
                escape(&solver.name),
                words::plural(changes.len() as u64, "value"),
                block(&lines)
            );
        }
        text.extend(
            verdicts::notes(results, solver)
                .iter()
                .map(|note| format!("\nNote on {}: {}\n", escape(&solver.name), escape(note))),
        );
    }
    text += &format!("\n{}", matrix(results));
    text.extend(
        verdicts::allowances(results.results.iter())
            .iter()
            .map(|(word, what)| format!("\n**{word}**: {}\n", escape(what))),
    );
    let limits = failures(results, verdicts::failures(results, Standing::Limit));
    if !limits.is_empty() {
        text += &format!("\n<details><summary>Known limits</summary>\n{limits}\n</details>\n");
    }
    text
}
