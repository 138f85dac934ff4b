//! A page for each case, and their list.

use super::site::{CHOOSER, Site, inline, solver_page, swatch};
use crate::names::{file_stem, printable};
use crate::plot::scene::Scene;
use crate::words::describe;
use dambreak_cases::wave_pattern;
use dambreak_harness::brief;
use dambreak_harness::studies::case_study::{Attempt, CELLS, CaseStudy};
use maud::{Markup, PreEscaped, html};

/// How a first-order run ended.
pub(super) fn fate(attempt: &Attempt) -> Markup {
    html! {
        @if let Some(breakdown) = &attempt.breakdown {
            span.tag.broken { "broke down:" } " " (printable(breakdown.cause.lines().next().unwrap_or_default())) " at t = " (brief(breakdown.time, 3)) ", x = " (brief(breakdown.x, 3))
        } @else { "finished" }
    }
}

fn page(site: &mut Site, case_study: &CaseStudy, stem: &str) -> Markup {
    let scene = Scene::new(case_study, &site.solvers, None);
    let mut shown: Vec<String> = site.featured().into_iter().map(str::to_owned).collect();
    if scene.attempts.iter().all(|(_, attempt)| !shown.contains(&attempt.solver)) {
        shown = scene
            .attempts
            .iter()
            .map(|(_, attempt)| attempt.solver.clone())
            .take(super::site::FEW)
            .collect();
    }
    let mut few = Scene::new(case_study, &site.solvers, None);
    few.attempts.retain(|(_, attempt)| shown.contains(&attempt.solver));
    let figure = site.add_plot(&format!("case-{stem}"), few.figure());
    html! {
        p.lead { (printable(&case_study.description)) }
        p { code { (describe(&case_study.problem)) } br; "Pattern: " (wave_pattern(&case_study.problem)) "." }
        p {
            @if scene.solution.is_some() { "The exact solution is black. " } @else { "Over a step there is no agreed exact solution. " }
            "Each solver is shown by a first-order run on " (CELLS) " cells, by its waves and by its middle states. "
            a href=(figure) { "As one SVG" } "."
        }
        fieldset.chooser {
            legend { "Solvers" }
            @for &(index, attempt) in &scene.attempts {
                label {
                    input type="checkbox" value=(index) checked[shown.contains(&attempt.solver)];
                    (swatch(index)) (printable(&attempt.solver))
                    @if attempt.breakdown.is_some() { " " span.tag.broken { "broke down" } }
                }
            }
        }
        (inline(&scene.panels(), ""))
        div.scroll { table {
            thead { tr { th { "solver" } th { "run" } th { "checks that fail on this problem" } } }
            @for &(index, attempt) in &scene.attempts {
                tr {
                    th scope="row" { (swatch(index)) a href=(solver_page(&attempt.solver)) { (printable(&attempt.solver)) } }
                    td { (fate(attempt)) }
                    td { @for (check, why) in &attempt.verdicts { @if let Some(why) = why { span.tag.(if attempt.broken.contains(check) { "broken" } else { "limit" }) title=(printable(why)) { (printable(check)) } " " } } }
                }
            }
        } }
        script { (PreEscaped(CHOOSER)) }
    }
}

pub(super) fn pages(site: &mut Site) {
    let mut rows = Vec::new();
    for (number, case_study) in site.data.portraits.iter().enumerate() {
        let mut stem = file_stem(&case_study.name);
        if site.files.contains_key(&format!("case-{stem}.html")) {
            stem = format!("{stem}.{number}");
        }
        let (file, content) = (format!("case-{stem}.html"), page(site, case_study, &stem));
        site.add_page(file.clone(), &case_study.name, &content);
        let broken: Vec<String> = case_study
            .attempts
            .iter()
            .filter(|attempt| attempt.breakdown.is_some())
            .map(|attempt| printable(&attempt.solver))
            .collect();
        rows.push(html! {
            dt { a href=(file) { (printable(&case_study.name)) } }
            dd { (printable(&case_study.description)) @if !broken.is_empty() { br; span.tag.broken { "broke down" } " " (broken.join(", ")) } }
        });
    }
    site.add_page("cases.html".to_owned(), "Cases", &html! { dl { @for row in rows { (row) } } });
}
