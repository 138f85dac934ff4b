//! A page for each solver: its witnesses and its failure maps.

use super::site::{Site, solver_page};
use crate::diagnosis::topics;
use crate::names::{file_stem, printable};
use crate::plot::{charts, maps};
use crate::verdicts::{self, Failure, Standing};
use crate::words;
use dambreak_harness::results::{SolverReport, Verdict};
use dambreak_harness::{Check, Results};
use maud::{Markup, html};

fn witness(results: &Results, solver: &SolverReport, verdict: &Verdict) -> Option<Markup> {
    let (failure, standing) = (Failure::of(solver, verdict)?, Standing::of(verdict));
    let own = results.setup.own_checks.get(&verdict.check).map(String::as_str);
    let summary = own.or(verdict.check_id().check().map(Check::summary));
    Some(html! {
        section.witness id=(file_stem(&verdict.check)) {
            h3 { (printable(&verdict.check)) " " span class={ "tag " (standing.class()) } { (standing.meaning()) } }
            @if let Some(summary) = summary { p.quiet { "Holds when " (printable(summary)) "." } }
            p { code { (failure.problem) } }
            @for line in failure.witness.explanation.lines() { p { (printable(line)) } }
            pre { (failure.command) }
            details { summary { "Fails in " (words::count(verdict.total.violations)) " of " (words::plural(verdict.total.tested, "problem")) }
                ul { @for line in &failure.counts { li { (line) } } } }
        }
    })
}

/// What `check` says of a user's solver.
fn diagnosis(results: &Results, solver: &SolverReport) -> Markup {
    let is_its = |verdict: &Verdict| {
        verdict.solver == solver.name
            || (verdicts::is_like_x(results, solver) && solver.routine == verdict.solver)
    };
    html! {
        dl.diagnosis {
            @for (label, lines) in topics(results, solver, true) { dt { (label) } dd { @for line in lines { div { (line) } } } }
        }
        @for change in &solver.changed_settings { p.outcome.broken { "A setting has changed: " (verdicts::changed_setting(change)) } }
        @for (verdict, failure) in verdicts::faults(results).iter().filter(|(verdict, _)| is_its(verdict)) {
            h3 { span.tag.broken { "fault" } " " (printable(&verdict.check)) " " span.quiet { (failure.headline()) } }
            pre { (failure.lines().join("\n")) }
        }
    }
}

pub(super) fn pages(site: &mut Site) {
    let data = site.data;
    for (index, solver) in data.check.solvers.iter().enumerate() {
        let (stem, profile) = (
            file_stem(&solver.name),
            data.profiles.iter().find(|profile| profile.solver == solver.name),
        );
        let mut pictures = [Vec::new(), Vec::new()];
        for (number, map) in (1..).zip(profile.iter().flat_map(|profile| &profile.maps)) {
            for ((kind, row), panel) in
                ["error", "check"].iter().zip(&mut pictures).zip(maps::both(&solver.name, map))
            {
                row.push(site.picture(&format!("map-{stem}-{kind}-{number}"), "", &panel));
            }
        }
        let spread = profile.map(|profile| {
            site.picture(&format!("flux-error-{stem}"), "", &charts::flux_errors(index, profile))
        });
        let witnesses: Vec<Markup> = data
            .check
            .of(&solver.name)
            .filter_map(|verdict| witness(&data.check, solver, verdict))
            .collect();
        let content = html! {
            @if let Some(summary) = profile.map(|profile| &profile.summary).or(solver.description.as_ref()) { p.lead { (printable(summary)) } }
            @if solver.description.is_some() { (diagnosis(&data.check, solver)) }
            @for note in verdicts::notes(&data.check, solver) { p { "Note: " (note) } }
            @for change in solver.snapshot.iter().flatten() { p.broken { "Moved from its snapshot: " (verdicts::change(change)) } }
            @if let Some(spread) = spread {
                h2 { "Failure maps" }
                p { "By scaling, a wet problem is a depth ratio (right over left) and two Froude numbers. The flux error is relative to the problem's scale. Where several checks fail, the one first in the key is shown." }
                @for row in &pictures { div.plots { @for picture in row { (picture) } } }
                div.plots { (spread) }
            }
            h2 { "Witnesses" }
            @if witnesses.is_empty() { p { "It fails no check." } }
            @for witness in witnesses { (witness) }
            (super::source::annotated(&data.check, solver))
        };
        site.add_page(solver_page(&solver.name), &solver.name, &content);
    }
}
