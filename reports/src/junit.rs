//! JUnit XML: a suite for each solver, and a test for each check.

use crate::names::printable;
use crate::verdicts::{self, Failure, Standing};
use dambreak_harness::Results;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

/// GitLab shows an element's content and not its `message`, so the content has both.
fn with_text(mut status: TestCaseStatus, message: &str, lines: &[String]) -> TestCaseStatus {
    status.set_message(message).set_description([&[message.to_owned()], lines].concat().join("\n"));
    status
}

/// A broken claim or a moved snapshot is a failure. A known limit, or a check that does not apply, is skipped.
pub fn junit(results: &Results) -> String {
    let failed = || TestCaseStatus::non_success(NonSuccessKind::Failure);
    let mut report = Report::new(format!("dambreak {}", printable(&results.setup.command)));
    for solver in &results.solvers {
        let name = printable(&solver.name);
        let (mut tests, notes) = (Vec::new(), verdicts::notes(results, solver));
        for verdict in results.of(&solver.name) {
            let status = match (Standing::of(verdict), Failure::of(solver, verdict)) {
                (Standing::Broken, Some(failure)) => {
                    let notes = notes.iter().map(|note| format!("note: {note}"));
                    with_text(
                        failed(),
                        failure.headline(),
                        &failure.lines().into_iter().chain(notes).collect::<Vec<_>>(),
                    )
                }
                (Standing::Broken, None) => with_text(failed(), Standing::Broken.meaning(), &[]),
                (Standing::Limit, Some(failure)) => with_text(
                    TestCaseStatus::skipped(),
                    &format!("known limit; {}", failure.headline()),
                    &failure.lines(),
                ),
                (Standing::Kept | Standing::Unclaimed, _) => TestCaseStatus::success(),
                (other, _) => with_text(TestCaseStatus::skipped(), other.meaning(), &[]),
            };
            let mut test = TestCase::new(printable(&verdict.check), status);
            if let Some(first) =
                verdict.witness.as_ref().and_then(|witness| witness.locations.first())
            {
                test.extra.insert("file".into(), printable(&first.file).into());
                test.extra.insert("line".into(), first.line.to_string().into());
            }
            let allowed = verdicts::allowances([verdict].into_iter());
            if !allowed.is_empty() {
                test.set_system_out(
                    Vec::from_iter(allowed.iter().map(|(word, what)| format!("{word}: {what}")))
                        .join("\n"),
                );
            }
            tests.push(test);
        }
        if let Some(changes) = &solver.snapshot {
            let lines: Vec<String> = changes.iter().map(verdicts::change).collect();
            let status = if lines.is_empty() {
                TestCaseStatus::success()
            } else {
                with_text(failed(), "the answers have moved", &lines)
            };
            tests.push(TestCase::new("snapshot", status));
        }
        if !solver.changed_settings.is_empty() {
            let lines: Vec<String> =
                solver.changed_settings.iter().map(verdicts::changed_setting).collect();
            tests.push(TestCase::new(
                "settings",
                with_text(failed(), "a pinned setting has changed", &lines),
            ));
        }
        if let Some(why) = results.incomplete() {
            let error = TestCaseStatus::non_success(NonSuccessKind::Error);
            tests.push(TestCase::new("complete", with_text(error, &printable(&why), &[])));
        }
        // Nor does it show a suite's output.
        if !notes.is_empty() {
            tests.push(TestCase::new(
                "notes",
                with_text(TestCaseStatus::skipped(), "worth knowing", &notes),
            ));
        }
        let mut suite = TestSuite::new(name.clone());
        for mut test in tests {
            test.set_classname(name.clone());
            suite.add_test_case(test);
        }
        let mut notes = notes;
        let allowances = verdicts::allowances(
            results.results.iter().filter(|verdict| verdict.solver == solver.name),
        );
        notes.extend(allowances.iter().map(|(word, what)| format!("{word}: {what}")));
        if !notes.is_empty() {
            suite.set_system_out(notes.join("\n"));
        }
        report.add_test_suite(suite);
    }
    report.to_string().expect("writing to a string cannot fail")
}
