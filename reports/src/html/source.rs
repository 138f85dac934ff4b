//! A solver's source, with the lines at fault and those that no problem reached.

use crate::coverage::{self, is_one_way};
use crate::names::printable;
use dambreak_harness::Results;
use dambreak_harness::results::{FileCoverage, SolverReport};
use maud::{Markup, html};

fn file(results: &Results, solver: &SolverReport, file: &FileCoverage) -> Markup {
    let suspicions = |line: u32| {
        let places = results.of(&solver.name).flat_map(|verdict| {
            verdict
                .witness
                .iter()
                .flat_map(|witness| &witness.locations)
                .map(move |place| (verdict, place))
        });
        let here = places.filter(move |(_, place)| place.file == file.file && place.line == line);
        here.map(|(verdict, place)| printable(&format!("{}: {}", verdict.check, place.why)))
            .collect::<Vec<_>>()
    };
    html! {
        h3 { (printable(&file.file)) }
        div.scroll { table.source { tbody {
            @for (line, text) in (1..).zip(&file.text) {
                @let remarks = suspicions(line);
                @let (class, word) = match file.lines.get(&line) {
                    _ if !remarks.is_empty() => ("suspect", "suspect"),
                    Some(false) => ("limit", "never run"),
                    Some(true) if is_one_way(file, line) => ("one-way", "one way"),
                    Some(true) => ("unclaimed", ""),
                    None => ("", ""),
                };
                tr class=(class) {
                    td { (line) } td { (word) }
                    td {
                        code { (printable(&text.replace('\t', "    "))) }
                        @for remark in remarks { div { (remark) } }
                    }
                }
            }
        } } }
    }
}

/// Nothing, unless the run measured coverage.
pub(super) fn annotated(results: &Results, solver: &SolverReport) -> Markup {
    let files = coverage::of(results, solver).unwrap_or_default().files;
    html! {
        @if !files.is_empty() {
            h2 #source { "Source" }
            p { "A blue line was run by some problem. A line marked “one way” has a test that always came out the same." }
            @for one in &files { (file(results, solver, one)) }
        }
    }
}
