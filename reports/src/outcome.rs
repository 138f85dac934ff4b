//! The closing line of a run.

use crate::names::printable;
use crate::settings::{WET_ONLY, conditions};
use crate::verdicts::{Standing, faults, is_like_x};
use crate::words::{listed, plural};
use dambreak_harness::CheckId;
use dambreak_harness::Results;
use dambreak_harness::results::SolverReport;

/// The word for the outcome of a run, in lower case.
pub(crate) fn outcome(results: &Results) -> &'static str {
    match (results.passed(), results.incomplete()) {
        (false, _) => "failed",
        (true, Some(_)) => "incomplete",
        (true, None) => "passed",
    }
}

/// What the pass of a user's solver leaves out.
fn conditions_of(results: &Results, solver: &SolverReport) -> Vec<String> {
    let mut conditions = conditions(&solver.support);
    let finite = results.of(&solver.name).find(|verdict| verdict.check_id() == CheckId::Finite);
    let unclaimed = finite
        .and_then(|verdict| verdict.families.get("dry-state"))
        .is_some_and(|tally| tally.under_claim <= tally.wet);
    if unclaimed && !conditions.iter().any(|condition| condition == WET_ONLY) {
        conditions.insert(0, WET_ONLY.to_owned());
    }
    conditions
}

/// The outcome of a run in one sentence.
pub(crate) fn summary(results: &Results) -> String {
    let with = |standing| {
        results.results.iter().filter(|verdict| Standing::of(verdict) == standing).count() as u64
    };
    let moved = results
        .solvers
        .iter()
        .filter(|solver| solver.snapshot.as_ref().is_some_and(|changes| !changes.is_empty()))
        .count() as u64;
    let own: Vec<&SolverReport> = results
        .solvers
        .iter()
        .filter(|solver| solver.description.is_some() && !is_like_x(results, solver))
        .collect();
    let all_own = results.solvers.iter().all(|solver| solver.description.is_some());
    let mut parts = vec![match with(Standing::Broken) {
        0 if results.results.iter().all(|verdict| verdict.total.under_claim == 0) => {
            "no claim covers these problems".to_owned()
        }
        0 => "every claim holds".to_owned(),
        _ if all_own => plural(faults(results).len() as u64, "fault"),
        broken => plural(broken, "broken claim"),
    }];
    if results.passed() {
        for solver in &own {
            let conditions = conditions_of(results, solver);
            let name = if results
                .solvers
                .iter()
                .all(|other| other.name == solver.name || is_like_x(results, other))
            {
                String::new()
            } else {
                format!("{} ", crate::verdicts::short_name(results, &solver.name))
            };
            parts.extend((!conditions.is_empty()).then(|| name + &listed(&conditions)));
        }
    }
    let changed: u64 = own.iter().map(|solver| solver.changed_settings.len() as u64).sum();
    parts.extend((changed > 0).then(|| format!("{} changed", plural(changed, "setting"))));
    if moved > 0 {
        parts.push(format!("{} moved", plural(moved, "snapshot")));
    } else if results.solvers.iter().any(|solver| solver.snapshot.is_some()) {
        parts.push("no snapshot has moved".to_owned());
    }
    parts.extend((!all_own).then(|| plural(with(Standing::Limit), "known limit")));
    let cut_short = results.interrupted.then(|| "cut short by a signal".to_owned());
    parts.extend(results.incomplete().map(|why| format!("but {}", printable(&why))).or(cut_short));
    let problems =
        results.solvers.iter().fold(0, |sum: u64, solver| sum.saturating_add(solver.problems));
    let solvers = if all_own && own.len() == 1 {
        String::new()
    } else {
        plural(results.solvers.len() as u64, "solver") + ", "
    };
    let shard = results.shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
    format!(
        "{} ({solvers}{}, seed {}{shard})",
        parts.join(", "),
        plural(problems, "problem"),
        results.setup.seed
    )
}
