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

/// An error for each fault, at its likeliest line, and a warning at each other place. `in_repository`
/// turns the path of a file into the one that the repository has for it.
pub fn github(results: &Results, in_repository: impl Fn(&Path) -> String) -> String {
    let mut text = String::new();
    let mut command = |level: &str, place: String, title: &str, message: &str| {
        text +=
            &format!("::{level} {place}title={}::{}\n", property(&printable(title)), data(message));
    };
    for (verdict, failure) in verdicts::faults(results) {
        let title =
            format!("{} fails {}", verdicts::short_name(results, &verdict.solver), verdict.check);
        let mut places = failure.witness.locations.iter().map(|location| {
            let file = property(&printable(&in_repository(Path::new(&location.file))));
            (format!("file={file},line={},", location.line), printable(&location.why))
        });
        let first = places.next().map(|(place, _)| place).unwrap_or_default();
        command(
            "error",
            first,
            &title,
            &format!("{}\n{}", failure.headline(), failure.lines().join("\n")),
        );
        places.for_each(|(place, why)| {
            command("warning", place, &format!("{title}: another suspect"), &why)
        });
    }
    for solver in &results.solvers {
        let name = verdicts::short_name(results, &solver.name);
        for change in &solver.changed_settings {
            command(
                "error",
                String::new(),
                &format!("{name} has changed a setting"),
                &verdicts::changed_setting(change),
            );
        }
        let changes: Vec<String> =
            solver.snapshot.iter().flatten().take(12).map(verdicts::change).collect();
        if !changes.is_empty() {
            command(
                "error",
                String::new(),
                &format!("{name} has moved from its snapshot"),
                &changes.join("\n"),
            );
        }
    }
    let level = if outcome(results) == "passed" { "notice" } else { "warning" };
    command(
        level,
        String::new(),
        &format!("dambreak {} {}", results.setup.command, outcome(results)),
        &summary(results),
    );
    text
}
