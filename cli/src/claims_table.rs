//! The claims that `init` writes: all that held, in every run that it made.

use dambreak_harness::results::{Cause, Status, Verdict};
use dambreak_harness::{Check, Results};
use dambreak_reports::printable;
use toml::Value;

pub(crate) fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// The families on which the check held in each of `verdicts`, of which the first is the fullest.
fn families(verdicts: &[&Verdict]) -> Vec<String> {
    let fails = |zone: String| verdicts.iter().any(|verdict| verdict.fails_on.contains(&zone));
    let held = verdicts[0].holding().into_iter().filter_map(|(name, _)| {
        let family = name.trim_end_matches(":wet");
        let wet = verdicts[0].families[family].wet > 0;
        match (fails(format!("{family}:wet")), fails(format!("{family}:dry"))) {
            (false, false) => Some(family.to_owned()),
            (false, true) if wet => Some(format!("{family}:wet")),
            _ => None,
        }
    });
    held.collect()
}

/// The line that claims `check` wherever it held, under a comment.
fn claim(check: &Check, verdicts: &[&Verdict]) -> String {
    let witnesses = || verdicts.iter().filter_map(|verdict| verdict.witness.as_ref());
    let is_explained =
        |cause: Option<Cause>| cause.is_some_and(|cause| cause != Cause::LaterRequirement);
    let unexplained = witnesses().find(|witness| !is_explained(witness.cause));
    let remark = unexplained.or(witnesses().next()).map(|witness| {
        let place = witness
            .case
            .as_ref()
            .map_or_else(|| format!("in {}", witness.source), |name| format!("on the case {name}"));
        format!("Known limit, {place}: {}", witness.explanation.lines().next().unwrap_or_default())
    });
    let (value, remark) = match (verdicts[0].status, remark) {
        (Status::NotApplicable, None) => (
            quoted("none"),
            Some("Not applicable: the solver does not report what this needs.".to_owned()),
        ),
        (_, None) => (quoted("all"), None),
        (_, remark) if unexplained.is_none() => (quoted("usual"), remark),
        (_, remark) => {
            let row = |row: &[String]| {
                format!(
                    "  {},\n",
                    row.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
                )
            };
            let rows: String = families(verdicts).chunks(4).map(row).collect();
            (if rows.is_empty() { quoted("none") } else { format!("[\n{rows}]") }, remark)
        }
    };
    let remark = remark.map(|remark| format!("# {}\n", printable(&remark))).unwrap_or_default();
    format!("\n# Holds when {}.\n{remark}{} = {value}\n", check.summary(), check.name())
}

/// The table of claims of the solver `key`.
pub(crate) fn claims_table(key: &str, runs: &[Results]) -> String {
    let mut text = format!(
        "\n# Each claim is \"all\", \"usual\", \"wet\", \"none\" or a list of families. \"usual\" leaves out films, two\n\
         # dry sides and absolute thresholds; `name:wet` leaves out a family's problems with a dry side.\n\
         # A broken claim fails `dambreak check`; any other failure is a known limit.\n\
         [solver.{key}.claims]\n"
    );
    for check in Check::all() {
        let verdicts = runs
            .iter()
            .flat_map(|run| &run.results)
            .filter(|verdict| verdict.check == check.name());
        text += &claim(check, &verdicts.collect::<Vec<_>>());
    }
    text
}
