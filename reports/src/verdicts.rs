//! What every format says of a run's verdicts.

use crate::command;
use crate::names::printable;
use crate::words::{count, describe, exact, few, listed, plural};
use dambreak_harness::CheckId;
use dambreak_harness::results::Change;
use dambreak_harness::results::Real;
use dambreak_harness::results::{SolverReport, Status, Tally, Verdict, Witness};
use dambreak_harness::{Check, Results};

/// What a verdict means for the gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Kept,
    Unclaimed,
    Limit,
    Broken,
    NotApplicable,
    Untested,
}

impl Standing {
    pub(crate) const ALL: [Self; 6] = [
        Self::Kept,
        Self::Unclaimed,
        Self::Limit,
        Self::Broken,
        Self::NotApplicable,
        Self::Untested,
    ];

    pub(crate) fn of(verdict: &Verdict) -> Self {
        match (verdict.status, verdict.claimed) {
            (Status::Holds, true) => Self::Kept,
            (Status::Holds, false) => Self::Unclaimed,
            (Status::Fails, false) => Self::Limit,
            (Status::Fails, true) => Self::Broken,
            (Status::NotApplicable, _) if verdict.total.untested > 0 => Self::Untested,
            (Status::NotApplicable, _) => Self::NotApplicable,
        }
    }

    /// Three characters at most, for a cell of the matrix.
    pub(crate) fn mark(self) -> &'static str {
        ["ok", "ok?", "lim", "BAD", "-", "?"][self as usize]
    }

    /// Its class in the style sheet.
    #[cfg(feature = "documents")]
    pub(crate) fn class(self) -> &'static str {
        ["ok", "unclaimed", "limit", "broken", "idle", "idle"][self as usize]
    }

    pub(crate) fn meaning(self) -> &'static str {
        ["holds", "holds, unclaimed", "known limit", "broken claim", "not applicable", "untested"]
            [self as usize]
    }
}

/// The checks of a run, in order.
pub(crate) fn checks(results: &Results) -> Vec<&str> {
    let first = results.solvers.first().map_or("", |solver| &solver.name);
    results.of(first).map(|verdict| verdict.check.as_str()).collect()
}

/// Those of them that apply to some solver of the run, for a matrix that has no room for the rest.
pub(crate) fn applied_checks(results: &Results) -> Vec<&str> {
    let is_applied = |check: &&str| {
        results.results.iter().any(|verdict| {
            verdict.check == *check && Standing::of(verdict) != Standing::NotApplicable
        })
    };
    checks(results).into_iter().filter(is_applied).collect()
}

/// A failure, told in the same four parts in every format.
pub(crate) struct Failure<'a> {
    /// As in `near-vacuum: 4,112 of 10,000 problems`, the witness's family first.
    pub(crate) counts: Vec<String>,
    pub(crate) problem: String,
    pub(crate) witness: &'a Witness,
    pub(crate) command: String,
    /// The other claims that it breaks for the same cause.
    pub(crate) also: Vec<String>,
}

impl<'a> Failure<'a> {
    pub(crate) fn of(solver: &SolverReport, verdict: &'a Verdict) -> Option<Self> {
        let witness = verdict.witness.as_ref()?;
        let mut tallies = verdict.all_tallies();
        tallies.sort_by_key(|(source, _)| *source != witness.source);
        let counts = tallies.into_iter().filter_map(|(source, tally)| {
            let (failed, tested) = if verdict.is_broken() {
                (tally.broken, tally.under_claim)
            } else {
                (tally.violations, tally.tested)
            };
            (failed > 0)
                .then(|| format!("{source}: {} of {}", count(failed), plural(tested, "problem")))
        });
        let is_derived = verdict.check_id().check().is_some_and(Check::is_derived);
        let from = if is_derived { "made from the " } else { "" };
        let case = witness
            .case
            .as_ref()
            .map(|name| format!("   ({from}case {})", printable(name)))
            .unwrap_or_default();
        let command = command::solve(
            &solver.replay,
            &solver.arguments,
            &witness.problem,
            !solver.support.transverse,
        );
        Some(Self {
            counts: counts.collect(),
            problem: describe(&witness.problem) + &case,
            witness,
            command,
            also: Vec::new(),
        })
    }

    /// The other families in which it fails, in a few words.
    pub(crate) fn elsewhere(&self) -> Option<String> {
        let names: Vec<&str> =
            self.counts.iter().skip(1).filter_map(|text| text.split(':').next()).collect();
        (!names.is_empty()).then(|| format!("also in {}", few(&names, 4)))
    }

    /// Everything but the first count, a line each.
    pub(crate) fn lines(&self) -> Vec<String> {
        let explanation = self.witness.explanation.lines().map(printable);
        [self.problem.clone()]
            .into_iter()
            .chain(explanation)
            .chain(crate::locations::lines(
                &self.witness.locations,
                self.witness.unlocated.as_deref(),
            ))
            .chain(self.elsewhere())
            .chain(
                (!self.also.is_empty())
                    .then(|| format!("the same cause breaks {}", listed(&self.also))),
            )
            .chain([format!("see it: {}", self.command)])
            .collect()
    }

    pub(crate) fn headline(&self) -> &str {
        self.counts.first().map_or("", String::as_str)
    }
}

/// Whether this is the y direction of a routine, failing just as its x direction does.
fn repeats_x(results: &Results, verdict: &Verdict) -> bool {
    let same = |x: &Verdict| {
        x.check == verdict.check && x.witness == verdict.witness && x.families == verdict.families
    };
    // Only the x direction is turned.
    let is_turning =
        |x: &str| verdict.check_id() == CheckId::Rotation && results.of(x).next().is_some();
    results.x_direction(&verdict.solver).is_some_and(|x| is_turning(x) || results.of(x).any(same))
}

/// Each verdict with the given standing, with its solver and its failure.
pub(crate) fn failures(
    results: &Results,
    standing: Standing,
) -> impl Iterator<Item = (&Verdict, Failure<'_>)> {
    results.solvers.iter().flat_map(move |solver| {
        let verdicts = results.of(&solver.name).filter(move |verdict| {
            Standing::of(verdict) == standing && !repeats_x(results, verdict)
        });
        verdicts.filter_map(|verdict| Some((verdict, Failure::of(solver, verdict)?)))
    })
}

/// The broken claims, with those of one cause told once: under the first, in an order that puts the
/// plainest evidence first.
pub(crate) fn faults(results: &Results) -> Vec<(&Verdict, Failure<'_>)> {
    const PLAINEST: [CheckId; 7] = [
        CheckId::Finite,
        CheckId::TransverseConsistency,
        CheckId::Consistency,
        CheckId::Dissipation,
        CheckId::BedSource,
        CheckId::Wetting,
        CheckId::SpeedOrder,
    ];
    let mut broken: Vec<_> = failures(results, Standing::Broken).collect();
    broken.sort_by_key(|(verdict, _)| {
        let solver = results.solvers.iter().position(|solver| solver.name == verdict.solver);
        (
            solver,
            PLAINEST
                .iter()
                .position(|check| *check == verdict.check_id())
                .unwrap_or(PLAINEST.len()),
        )
    });
    let mut faults: Vec<(&Verdict, Failure)> = Vec::new();
    for (verdict, failure) in broken {
        let explains = |(earlier, _): &&mut (&Verdict, Failure)| {
            earlier.solver == verdict.solver
                && (failure.witness.also.contains(&earlier.check)
                    || (earlier.check_id() == CheckId::Finite && !failure.witness.finite))
        };
        match faults.iter_mut().find(explains) {
            Some((_, earlier)) => earlier.also.push(printable(&verdict.check)),
            None => faults.push((verdict, failure)),
        }
    }
    faults
}

/// The name of `solver` without its folders, unless another solver of the run would share that.
pub(crate) fn short_name(results: &Results, solver: &str) -> String {
    let short = |name: &'_ str| name.rsplit('/').next().unwrap_or_default().to_owned();
    let alike = results.solvers.iter().filter(|other| short(&other.name) == short(solver)).count();
    printable(&if alike > 1 || short(solver).is_empty() {
        solver.to_owned()
    } else {
        short(solver)
    })
}

/// Whether `solver` is the y direction of a routine, with the very verdicts of its x direction.
pub(crate) fn is_like_x(results: &Results, solver: &SolverReport) -> bool {
    results.of(&solver.name).all(|verdict| repeats_x(results, verdict))
}

pub(crate) fn changed_setting([stated, found]: &[String; 2]) -> String {
    format!("it is pinned at `{}`, and now behaves as if `{}`", printable(stated), printable(found))
}

pub(crate) fn change(change: &Change) -> String {
    let value = |value: Option<Real>| {
        value.map_or_else(|| "not reported".to_owned(), |value| exact(value.0))
    };
    format!(
        "{}: {} was {}, now {}",
        printable(&change.case),
        printable(&change.output),
        value(change.before),
        value(change.after)
    )
}

/// Remarks on a solver that are not verdicts: a likely setting, skipped problems, limits that have gone.
pub(crate) fn notes(results: &Results, solver: &SolverReport) -> Vec<String> {
    // A pinned setting that has changed says the same more exactly.
    let hint = solver.hint.iter().filter(|_| solver.changed_settings.is_empty());
    let mut notes: Vec<String> = hint.map(|hint| printable(hint)).collect();
    // Beside a broken claim, a suspicious limit is most likely the same fault.
    let is_broken = results.of(&solver.name).any(Verdict::is_broken);
    for verdict in results.of(&solver.name).filter(|_| !is_broken) {
        notes.extend(verdict.suspicion().map(|why| {
            format!("its limit in {} looks like a fault: {why}", printable(&verdict.check))
        }));
    }
    let offered = results.of(&solver.name).filter(|verdict| {
        solver.offered.contains(&verdict.check) && Standing::of(verdict) == Standing::Unclaimed
    });
    let offered: Vec<String> = offered.map(|verdict| printable(&verdict.check)).collect();
    if !offered.is_empty() {
        notes.push(format!("format 1 of dambreak.toml does not claim {}, which it keeps; `dambreak init --print` on it gives the claims to add", listed(&offered)));
    }
    if !solver.snapshot_untested.is_empty() && results.solvers.len() <= 3 {
        let names: Vec<String> =
            solver.snapshot_untested.iter().map(|name| printable(name)).collect();
        notes.push(format!(
            "its snapshot could not show a change in the flux on {}",
            few(&names, 4)
        ));
    }
    if solver.unsuited_cases > 0 {
        notes.push(format!(
            "it takes a flat bed only, so {} with a step went untested",
            plural(solver.unsuited_cases, "case")
        ));
    }
    if !solver.skipped.is_empty() {
        let families: Vec<String> = solver.skipped.keys().map(|name| printable(name)).collect();
        let skipped = solver.skipped.values().fold(0, |sum: u64, &count| sum.saturating_add(count));
        notes.push(format!(
            "after repeated crashes or hangs, {} went untested in {}",
            plural(skipped, "problem"),
            families.join(", ")
        ));
    }
    let idle = results
        .of(&solver.name)
        .filter(|verdict| verdict.has_claim && verdict.total.under_claim == 0);
    let idle: Vec<String> = idle.map(|verdict| printable(&verdict.check)).collect();
    if !idle.is_empty() && results.solvers.len() <= 3 {
        notes.push(format!("no problem in this run exercised the claim to {}", idle.join(", ")));
    }
    // A smaller run than the one behind the claims would miss rare failures, and see limits go that have not.
    let thorough = results.setup.samples.is_some_and(|samples| samples >= 1000)
        && results.setup.families.is_empty();
    if thorough && results.shard.is_none() && results.setup.command == "check" {
        for verdict in
            results.of(&solver.name).filter(|verdict| solver.limited.contains(&verdict.check))
        {
            let gained: Vec<String> = verdict
                .holding()
                .into_iter()
                .filter(|(_, claimed)| !claimed)
                .map(|(name, _)| name)
                .collect();
            if !gained.is_empty() {
                let place = if verdict.status == Status::Holds {
                    "every family".to_owned()
                } else {
                    gained.join(", ")
                };
                notes.push(format!(
                    "a limit has gone: {} now holds on {place}; claim it in dambreak.toml",
                    printable(&verdict.check)
                ));
            }
        }
    }
    notes
}

/// What was forgiven and what went untested among `verdicts`: a word and a sentence for each.
pub(crate) fn allowances<'a>(
    verdicts: impl Iterator<Item = &'a Verdict> + Clone,
) -> Vec<(&'static str, String)> {
    let line = |word: &'static str, of: fn(&Tally) -> u64, why: &str| {
        let mut checks: Vec<String> = Vec::new();
        for name in verdicts
            .clone()
            .filter(|verdict| of(&verdict.total) > 0)
            .map(|verdict| printable(&verdict.check))
        {
            if !checks.contains(&name) {
                checks.push(name);
            }
        }
        let most =
            verdicts.clone().map(|verdict| of(&verdict.total)).max().filter(|&most| most > 0)?;
        let bound = if verdicts.clone().all(|verdict| [0, most].contains(&of(&verdict.total))) {
            ""
        } else {
            "up to "
        };
        Some((word, format!("{} on {bound}{} ({why})", few(&checks, 3), plural(most, "problem"))))
    };
    let forgiven = line("forgiven", |tally| tally.forgiven, "its own rounding, under 1%");
    forgiven
        .into_iter()
        .chain(line("untested", |tally| tally.untested, "allowance over 1%"))
        .collect()
}
