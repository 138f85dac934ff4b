//! What is said first of a user's solver: its settings, its kind and its limits, a line or two each.

use crate::coverage;
use crate::names::printable;
use crate::settings::{depth, describe_settings};
use crate::verdicts::{self, Standing};
use crate::words::{count, describe, few, listed};
use dambreak_core::Support;
use dambreak_harness::CheckId;
use dambreak_harness::Results;
use dambreak_harness::results::{Cause, Kind, Setting, SolverReport, Verdict, Witness};

/// A label, and its lines.
pub(crate) type Topic = (&'static str, Vec<String>);

fn settings(solver: &SolverReport) -> [Topic; 2] {
    let (inferred, stated): (Vec<Setting>, Vec<Setting>) =
        Setting::ALL.into_iter().partition(|setting| solver.inferred.contains_key(setting.name()));
    let is_told = |setting: &Setting| {
        inferred.is_empty() || setting.differs(&solver.support, &Support::default())
    };
    let stated: Vec<Setting> = stated.into_iter().filter(is_told).collect();
    [("inferred", &inferred), ("settings", &stated)]
        .map(|(label, settings)| (label, vec![describe_settings(&solver.support, settings)]))
}

fn kind(kind: Option<&Kind>) -> Vec<String> {
    let Some(kind) = kind else { return vec!["none of the built-in solvers".to_owned()] };
    let parts = [(kind.other_tracer, " in mass and momentum"), (kind.other_bed, " on a level bed")];
    let parts: String =
        parts.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect();
    let mut line = format!("{}{parts}, to rounding", printable(&kind.name));
    let mut families: Vec<(&String, &u64)> = kind.exceptions.iter().collect();
    families.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let total = families.iter().fold(0, |sum: u64, (_, count)| sum.saturating_add(**count));
    if total > 0 {
        let names: Vec<String> = families.iter().map(|(name, _)| printable(name)).collect();
        line += &format!(
            ", except on {} of {} problems, in {}",
            count(total),
            count(kind.tested),
            few(&names, 3)
        );
    }
    let witness = kind.witness.iter();
    [line]
        .into_iter()
        .chain(witness.flat_map(|witness| {
            [format!("such as {}", describe(&witness.problem)), printable(&witness.explanation)]
        }))
        .collect()
}

/// One line for each cause, however many checks it fails.
fn limits_by_cause(verdicts: &[&Verdict], support: &Support) -> Vec<String> {
    let having =
        |cause: Cause| verdicts.iter().filter(move |verdict| verdict.causes.contains_key(&cause));
    let names =
        |cause: Cause| having(cause).map(|verdict| printable(&verdict.check)).collect::<Vec<_>>();
    let mut lines = Vec::new();
    if having(Cause::BothDry).any(|verdict| verdict.check_id() == CheckId::Finite) {
        lines.push(
            "NaN or no answer when both sides are dry: the caller must skip those edges".to_owned(),
        );
    }
    // What a solver owes in ordinary water is worth a word in a film; a check that fails anyway is not.
    let in_films: Vec<&&Verdict> = having(Cause::Film)
        .filter(|verdict| {
            verdict.witness.as_ref().is_some_and(|witness| witness.cause.is_some())
                && !verdict.causes.contains_key(&Cause::Threshold)
        })
        .collect();
    let thickest = |verdict: &Verdict| verdict.thickest_film.map_or(0.0, |film| film.0);
    let bound = |film: f64| depth(support, 10_f64.powf(film.log10().ceil()));
    let not_finite = having(Cause::Film)
        .find(|verdict| verdict.check_id() == CheckId::Finite)
        .map(|verdict| thickest(verdict));
    lines.extend(not_finite.map(|film| format!("NaN or no answer in films below {}", bound(film))));
    let others: Vec<_> = in_films
        .into_iter()
        .filter(|verdict| {
            not_finite.is_none_or(|film| {
                verdict.total.not_finite < verdict.total.violations
                    && thickest(verdict) > 10.0 * film
            })
        })
        .collect();
    if let Some(film) = others.iter().map(|verdict| thickest(verdict)).reduce(f64::max) {
        let names: Vec<String> = others.iter().map(|verdict| printable(&verdict.check)).collect();
        lines.push(format!("{}, in films below {}", few(&names, 4), bound(film)));
    }
    if having(Cause::Threshold).next().is_some() {
        lines.push(format!(
            "{}, from an absolute threshold: deeper water passes",
            listed(&names(Cause::Threshold))
        ));
    }
    lines
}

fn limits(verdicts: &[&Verdict], solver: &SolverReport, with_pointer: bool) -> Vec<String> {
    let is_broken = |check: &String| {
        verdicts.iter().any(|verdict| verdict.check == *check && verdict.is_broken())
    };
    let names = |keep: &dyn Fn(&Witness) -> bool| {
        let kept = verdicts.iter().filter(|verdict| {
            let is_unexplained =
                |witness: &&Witness| matches!(witness.cause, None | Some(Cause::LaterRequirement));
            !verdict.is_broken()
                && verdict.witness.as_ref().filter(is_unexplained).is_some_and(keep)
        });
        Some(kept.map(|verdict| printable(&verdict.check)).collect::<Vec<_>>())
            .filter(|names| !names.is_empty())
            .map(|names| listed(&names))
    };
    // A failure on a problem that shows a fault too may go when the fault does.
    let follows_fault = |witness: &Witness| {
        witness.also.iter().any(is_broken)
            || (!witness.finite && is_broken(&CheckId::Finite.name().to_owned()))
    };
    let kind = solver.kind.as_ref().map(|kind| printable(&kind.name));
    let own = if kind.is_some() { ", of its own" } else { "" };
    let mut lines = Vec::from_iter(
        names(&|witness| witness.textbook)
            .map(|names| format!("{names}, as for any {}", kind.as_deref().unwrap_or_default())),
    );
    lines.extend(
        names(&|witness| !witness.textbook && !follows_fault(witness)).map(|names| names + own),
    );
    lines.extend(
        names(&|witness| !witness.textbook && follows_fault(witness))
            .map(|names| format!("{names}, where a fault below shows too")),
    );
    lines.extend(limits_by_cause(verdicts, &solver.support));
    if let Some(last) = lines.last_mut().filter(|_| with_pointer) {
        *last += " (--limits shows them)";
    }
    lines
}

/// The diagnosis of `solver`, without its faults. Unless `in_full`, it points to where the rest is.
pub(crate) fn topics(results: &Results, solver: &SolverReport, in_full: bool) -> Vec<Topic> {
    let verdicts: Vec<&Verdict> = results.of(&solver.name).collect();
    let with = |standing| {
        verdicts
            .iter()
            .filter(|verdict| Standing::of(verdict) == standing)
            .map(|verdict| printable(&verdict.check))
            .collect::<Vec<_>>()
    };
    let is_kept = |verdict: &&&Verdict| !verdict.is_broken() && verdict.total.under_claim > 0;
    let kept: Vec<String> =
        verdicts.iter().filter(is_kept).map(|verdict| printable(&verdict.check)).collect();
    let unclaimed = with(Standing::Unclaimed);
    let holds = [
        kept.join(", "),
        if unclaimed.is_empty() {
            String::new()
        } else {
            format!("unclaimed: {}", unclaimed.join(", "))
        },
    ];

    let lines =
        |texts: &[String]| texts.iter().flat_map(|text| text.lines()).map(printable).collect();
    let mut topics = vec![("call", lines(&solver.call)), ("note", lines(&solver.notes))];
    topics.extend(settings(solver));
    topics.extend((!solver.support.transverse).then(|| ("kind", kind(solver.kind.as_ref()))));
    topics.push(("holds", holds.to_vec()));
    topics.push(("limits", limits(&verdicts, solver, !in_full)));
    topics.extend(
        verdicts::allowances(verdicts.iter().copied())
            .into_iter()
            .map(|(label, line)| (label, vec![line])),
    );
    topics.extend(
        coverage::of(results, solver).map(|found| ("reached", coverage::lines(&found, in_full))),
    );
    topics.iter_mut().for_each(|(_, lines)| lines.retain(|line| !line.is_empty()));
    topics.retain(|(_, lines)| !lines.is_empty());
    topics
}
