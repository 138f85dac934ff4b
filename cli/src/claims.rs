//! The claims that `init` writes: all that held, in every run that it made.

use dambreak_core::Scope;
use dambreak_harness::results::{Cause, Status, Verdict};
use dambreak_harness::{Catalogue, Check, Results};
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

/// A check, and where it held.
pub(crate) struct Held {
    check: &'static Check,
    /// `None` if nowhere.
    scope: Option<Scope>,
    /// Why that is not everywhere.
    remark: Option<String>,
    /// Whether it breaks the claim that the solver had already.
    is_broken: bool,
}

fn claim(check: &'static Check, verdicts: &[&Verdict]) -> Held {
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
    let (scope, remark) = match (verdicts[0].status, remark) {
        (Status::NotApplicable, None) => {
            (None, Some("Not applicable: the solver does not report what this needs.".to_owned()))
        }
        (_, None) => (Some(Scope::All), None),
        (_, remark) if unexplained.is_none() => (Some(Scope::Usual), remark),
        (_, remark) => (
            Some(families(verdicts)).filter(|names| !names.is_empty()).map(Scope::Families),
            remark,
        ),
    };
    Held {
        check,
        scope,
        remark: remark.as_deref().map(printable),
        is_broken: verdicts[0].is_broken(),
    }
}

/// Where each check held, in all of `runs`.
pub(crate) fn held(catalogue: &Catalogue, runs: &[Results]) -> Vec<Held> {
    let of_check = |check: &'static Check| {
        let verdicts = runs.iter().flat_map(|run| &run.results);
        claim(check, &verdicts.filter(|verdict| verdict.check == check.name()).collect::<Vec<_>>())
    };
    catalogue.checks().map(of_check).collect()
}

/// The items of a list, a few to a line. A family's name is plain, so it is quoted alike in TOML and Rust.
fn rows(names: &[String], indent: &str) -> String {
    let row = |row: &[String]| {
        format!("{indent}{},\n", row.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", "))
    };
    names.chunks(4).map(row).collect()
}

/// The table of claims of the solver `key`. If its claims are `in_code`, the table withdraws none of them.
pub(crate) fn table(key: &str, claims: &[Held], in_code: bool) -> String {
    let mut text = format!(
        "\n# Each claim is \"all\", \"usual\", \"wet\", \"none\" or a list of families. \"usual\" leaves out films, two\n\
         # dry sides and absolute thresholds; `name:wet` leaves out a family's problems with a dry side.\n\
         # A broken claim fails `dambreak check`; any other failure is a known limit.\n\
         [solver.{key}.claims]\n"
    );
    for Held { check, scope, remark, is_broken } in claims {
        let value = match scope {
            None => quoted("none"),
            Some(Scope::Families(names)) => format!("[\n{}]", rows(names, "  ")),
            Some(Scope::Usual) => quoted("usual"),
            Some(_) => quoted("all"),
        };
        text += &format!("\n# Holds when {}.\n", printable(check.summary()));
        text.extend(remark.iter().map(|remark| format!("# {remark}\n")));
        let mark = if in_code && (*is_broken || scope.is_none()) { "# " } else { "" };
        text += &format!("{} = {value}\n", check.name())
            .lines()
            .map(|line| format!("{mark}{line}\n"))
            .collect::<String>();
    }
    text
}

/// The same claims, as a method of `Solver`.
pub(crate) fn method(claims: &[Held]) -> String {
    let mut text =
        "fn claims(&self) -> dambreak::Claims {\n    dambreak::Claims::none()\n".to_owned();
    for Held { check, scope, remark, .. } in claims {
        let name = quoted(check.name());
        text.extend(remark.iter().map(|remark| format!("        // {}: {remark}\n", check.name())));
        text += &match scope {
            None => continue,
            Some(Scope::Families(names)) => {
                format!("        .on({name}, &[\n{}        ])\n", rows(names, "            "))
            }
            Some(Scope::Usual) => format!("        .with({name}, dambreak::Scope::Usual)\n"),
            Some(_) => format!("        .with({name}, dambreak::Scope::All)\n"),
        };
    }
    text + "}\n"
}
