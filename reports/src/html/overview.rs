//! The first page: which solver to use, and where each one breaks.

use super::advice::{advice, breakdowns, link, time_warning};
use super::site::{FOLDER, Site, swatch};
use crate::accuracy::{self, accuracy};
use crate::names::{file_stem, printable};
use crate::plot::charts::{accuracy_against_cost, cost};
use crate::plot::matrix;
use crate::verdicts::{self, Standing};
use crate::words::count;
use dambreak_harness::brief;
use dambreak_harness::studies::report_data::ReportData;
use maud::{Markup, html};

fn table(site: &Site) -> Markup {
    let results = &site.data.check;
    let checks = verdicts::applied_checks(results);
    html! {
        div.scroll { table.matrix {
            thead { tr { th { "solver" } @for check in &checks { th scope="col" { span { (printable(check)) } } } } }
            tbody {
                @for (index, name) in site.solvers.iter().enumerate() {
                    tr {
                        th scope="row" { (swatch(index)) a href=(link(name, "")) { (printable(name)) } }
                        @for verdict in results.of(name).filter(|verdict| checks.contains(&verdict.check.as_str())) {
                            @let standing = Standing::of(verdict);
                            @let title = format!("{}: {}, fails {} of {}", printable(&verdict.check), standing.meaning(), count(verdict.total.violations), count(verdict.total.tested));
                            td class=(standing.class()) title=(title) {
                                @if verdict.witness.is_some() { a href=(link(name, &format!("#{}", file_stem(&verdict.check)))) { (standing.mark()) } }
                                @else { (standing.mark()) }
                            }
                        }
                    }
                }
            }
        } }
        p.legend { @for standing in Standing::ALL { span { b class=(standing.class()) { (standing.mark()) } " " (standing.meaning()) } } }
    }
}

fn ranking(data: &ReportData) -> Markup {
    let number = |value: Option<f64>, otherwise: &str| {
        value.map_or_else(|| otherwise.to_owned(), |value| brief(value, 3))
    };
    html! {
        div.scroll { table {
            thead { tr { th { "solver" } th { "error" } th { "ns" } th { "cases that break down" } } }
            @for (index, profile) in data.profiles.iter().enumerate() {
                tr {
                    th scope="row" { (swatch(index)) a href=(link(&profile.solver, "")) { (printable(&profile.solver)) } }
                    td { (number(accuracy(data, profile), "broke down")) }
                    td { (number(cost(data, &profile.solver), "not timed")) }
                    td { (breakdowns(data, &profile.solver)) }
                }
            }
        } }
    }
}

pub(super) fn page(site: &mut Site) -> String {
    let (data, inside) = (site.data, format!("{FOLDER}/"));
    let (results, measured) = (&data.check, !data.profiles.is_empty());
    let scatter = measured
        .then(|| site.picture("accuracy-against-cost", &inside, &accuracy_against_cost(data)));
    let matrix = site.add_plot("matrix", matrix(results));
    let content = html! {
        @let outcome = crate::outcome::outcome(results);
        p class=(if outcome == "passed" { "outcome ok" } else { "outcome broken" }) { b { (outcome[..1].to_uppercase()) (outcome[1..]) ": " } (crate::outcome::summary(results)) }
        @if measured { (advice(data)) }
        h2 { "Where each one breaks" }
        p { "A failing cell leads to its witness, and a solver's name to its failure maps. " a href={ (inside) (matrix) } { "As SVG" } "." }
        (table(site))
        @for (word, what) in verdicts::allowances(results.results.iter()) { p.quiet { b { (word) } " " (what) } }
        @if let Some(scatter) = scatter {
            h2 { "Accuracy against cost" }
            (time_warning(data))
            p { "The error is the geometric mean, over " (crate::words::listed(&accuracy::runs(data))) ", of the L1 error of depth at first order, relative to each flow's depth and taken as at least 1e-4. The cost is that of fluxes and speeds, in batches, on a level bed." }
            div.beside { (scatter) (ranking(data)) }
        }
        h2 { "This run" }
        dl {
            dt { "Version" } dd { "dambreak " (printable(&results.setup.version)) }
            dt { "Seed" } dd { (results.setup.seed) }
            dt { "Samples" } dd { @if let Some(samples) = results.setup.samples { (count(samples)) " for each family" } @else { "as many as time allowed" } }
            @if !data.machine.is_empty() { dt { "Machine" } dd { (printable(&data.machine)) } }
            dt { "Numbers" }
            dd { @for name in site.files.keys().filter_map(|path| path.strip_prefix("data/")) { a href={ (inside) "data/" (name) } { (name) } " " } }
        }
    };
    site.page("Shallow-water Riemann solvers compared", &inside, &content)
}
