//! Workflow commands, from which GitHub Actions annotates the lines at fault.

use crate::names::printable;
use crate::outcome::{outcome, summary};
use crate::verdicts;
use dambreak_harness::Results;
use std::path::Path;

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

/// GitHub keeps only this many annotations of each level from a step.
const KEPT: usize = 10;

/// A title, the properties that place it, and a message.
type Annotation = (String, String, String);

/// The summary; an error for each fault, at its likeliest line; and last a warning at each other place.
/// `in_repository` turns the path of a file into the one that the repository has for it.
pub fn github(results: &Results, in_repository: impl Fn(&Path) -> String) -> String {
    // Each with the solver that it is about.
    let mut errors: Vec<(&str, Annotation)> = Vec::new();
    let mut suspects: Vec<(usize, Annotation)> = Vec::new();
    for (verdict, failure) in verdicts::faults(results) {
        let title =
            format!("{} fails {}", verdicts::short_name(results, &verdict.solver), verdict.check);
        let mut places = failure.witness.locations.iter().map(|location| {
            let file = property(&printable(&in_repository(Path::new(&location.file))));
            (format!("file={file},line={},", location.line), printable(&location.why))
        });
        let first = places.next().map(|(place, _)| place).unwrap_or_default();
        suspects.extend(
            places
                .map(|(place, why)| (format!("{title}: another suspect"), place, why))
                .enumerate(),
        );
        let message = format!("{}\n{}", failure.headline(), failure.lines().join("\n"));
        errors.push((&verdict.solver, (title, first, message)));
    }
    for solver in &results.solvers {
        let name = verdicts::short_name(results, &solver.name);
        let mut add = |what: &str, message| {
            errors.push((&solver.name, (format!("{name} {what}"), String::new(), message)))
        };
        for change in &solver.changed_settings {
            add("has changed a setting", verdicts::changed_setting(change));
        }
        let changes: Vec<String> =
            solver.snapshot.iter().flatten().take(12).map(verdicts::change).collect();
        if !changes.is_empty() {
            add("has moved from its snapshot", changes.join("\n"));
        }
    }
    // Every solver's first error comes before any second one, and so for each fault's suspects.
    let turn = |k: usize| errors[..k].iter().filter(|(solver, _)| *solver == errors[k].0).count();
    let mut errors: Vec<(usize, Annotation)> =
        (0..errors.len()).map(|k| (turn(k), errors[k].1.clone())).collect();
    errors.sort_by_key(|(turn, _)| *turn);
    suspects.sort_by_key(|(rank, _)| *rank);

    let dropped =
        errors.iter().skip(KEPT).map(|(_, (title, ..))| format!("\nalso: {}", printable(title)));
    let title = format!("dambreak {} {}", results.setup.command, outcome(results));
    let opening = (title, String::new(), summary(results) + &dropped.collect::<String>());
    let command = |level: &str, (title, place, message): &Annotation| {
        format!("::{level} {place}title={}::{}\n", property(&printable(title)), data(message))
    };
    let mut text =
        command(if outcome(results) == "passed" { "notice" } else { "warning" }, &opening);
    text.extend(errors.iter().map(|(_, error)| command("error", error)));
    text.extend(suspects.iter().map(|(_, suspect)| command("warning", suspect)));
    text
}
