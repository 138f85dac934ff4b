//! The page of benchmark runs, over beds and on a plane.

use super::site::{Site, solver_page, swatch};
use crate::names::{file_stem, printable};
use crate::plot::{figure, runs};
use dambreak_harness::brief;
use dambreak_harness::studies::benchmark::Benchmark;
use dambreak_harness::studies::converge::{Outcome, Study};
use maud::{Markup, html};

/// The class and the text of one cell of the table.
fn cell(benchmark: &Benchmark, study: &Study) -> (&'static str, String) {
    let run = study.runs.first();
    let error = format!(
        "{:.1e}",
        run.and_then(|run| run.errors).map_or(f64::NAN, |errors| errors[0].0) / benchmark.size
    );
    let growth = brief(run.and_then(|run| run.growth).map_or(f64::NAN, |growth| growth.0), 2);
    match study.outcome {
        Outcome::Exact => ("ok", "rounding".to_owned()),
        Outcome::BrokeDown => ("broken", "broke down".to_owned()),
        Outcome::NeverSteady => ("limit", "unsteady".to_owned()),
        Outcome::Grows => ("limit", format!("grows ×{growth}")),
        Outcome::Stable => ("ok", "no growth".to_owned()),
        _ => ("", error),
    }
}

fn table(site: &Site) -> Markup {
    let benchmarks = &site.data.benchmarks;
    html! {
        div.scroll { table.matrix.runs {
            thead { tr { th { "solver" } @for benchmark in benchmarks { th scope="col" { span { (printable(&benchmark.name)) } } } } }
            tbody { @for (index, &name) in site.solvers.iter().enumerate() {
                @let studies: Vec<Option<&Study>> = benchmarks.iter().map(|benchmark| benchmark.runs.iter().map(|(study, _)| study).find(|study| study.solver == name)).collect();
                @let is_levelled = studies.iter().flatten().flat_map(|study| &study.runs).any(|run| run.hydrostatic);
                tr {
                    th scope="row" { (swatch(index)) a href=(solver_page(name)) { (printable(name)) } @if is_levelled { " *" } }
                    @for (benchmark, study) in benchmarks.iter().zip(studies) {
                        @let (class, text) = study.map_or(("idle", "-".to_owned()), |study| cell(benchmark, study));
                        td class=(class) { (text) }
                    }
                }
            } }
        } }
        p.quiet { "A solver marked * takes no bed, and runs under hydrostatic reconstruction. One that does not carry hv is not run on a plane." }
    }
}

fn maps(site: &mut Site, benchmark: &Benchmark, shown: &[(usize, &str)]) -> Markup {
    // Solvers differ most on the carbuncle, so every one is shown there.
    let is_shown = |study: &Study| {
        study.runs.iter().any(|run| run.growth.is_some())
            || shown.iter().any(|(_, name)| *name == study.solver)
    };
    let exact = (!benchmark.exact.is_empty())
        .then(|| runs::map(benchmark, "exact solution", &benchmark.exact));
    let own = benchmark
        .runs
        .iter()
        .filter(|(study, _)| is_shown(study))
        .map(|(study, depths)| runs::map(benchmark, &study.solver, depths));
    let panels: Vec<_> = exact.into_iter().chain(own).collect();
    let title = format!("{}: depth at the end", printable(&benchmark.name));
    let path = site.add_plot(
        &format!("run-{}", file_stem(&benchmark.name)),
        figure(std::slice::from_ref(&title), &panels, 5, &runs::map_key(benchmark)),
    );
    html! {
        h3 { (printable(&benchmark.name)) }
        p { (printable(&benchmark.description)) }
        div.scroll { a href=(path) { img src=(path) alt=(title); } }
    }
}

pub(super) fn page(site: &mut Site) {
    let (data, featured) =
        (site.data, site.featured().into_iter().map(str::to_owned).collect::<Vec<_>>());
    let is_shown = |name: &str| {
        featured.iter().any(|other| other == name)
            || ["hydrostatic-hllc", "bernoulli-hllc"].contains(&name)
    };
    let shown: Vec<(usize, &str)> =
        site.solvers.iter().copied().enumerate().filter(|(_, name)| is_shown(name)).collect();
    let (planes, lines): (Vec<&Benchmark>, Vec<&Benchmark>) =
        data.benchmarks.iter().partition(|benchmark| benchmark.planar);
    let content = html! {
        p {
            "Godunov's scheme at first order, on 100 cells or 40 by 40. Each number is the L1 error of depth, over that of the "
            "flow's greatest depth; for circular-dam-break it is the loss of radial symmetry. "
            code { "dambreak converge SOLVER --case NAME" } " repeats a run on finer grids."
        }
        (table(site))
        h2 { "Over a bed" }
        div.plots { @for benchmark in lines { (site.picture(&format!("run-{}", file_stem(&benchmark.name)), "", &runs::surface(benchmark, &shown))) } }
        @if !planes.is_empty() { h2 { "On a plane" } }
        @for benchmark in planes { (maps(site, benchmark, &shown)) }
    };
    site.add_page("runs.html".to_owned(), "Benchmark runs", &content);
}
