//! The page of errors, convergence and timings.

use super::site::{FEW, Site, inline, solver_page, swatch};
use crate::names::{file_stem, printable};
use crate::plot::{charts, figure};
use crate::text::brief_conclusion;
use dambreak_harness::studies::converge::Flow;
use dambreak_harness::studies::timing::Mode;
use maud::{Markup, html};

fn convergence(site: &mut Site) -> Markup {
    let data = site.data;
    let cases: Vec<&str> =
        data.profiles[0].studies.iter().map(|study| study.case.as_str()).collect();
    let title = |case: &str| {
        format!(
            "{}, {} order",
            printable(case),
            if case == Flow::SMOOTH_WAVE { "second" } else { "first" }
        )
    };
    html! {
        h2 { "Convergence" }
        div.scroll { table.orders {
            thead { tr { th { "solver" } @for case in &cases { th { (title(case)) } } } }
            @for (index, profile) in data.profiles.iter().enumerate() {
                tr {
                    th scope="row" { (swatch(index)) a href=(solver_page(&profile.solver)) { (printable(&profile.solver)) } }
                    @for study in &profile.studies { td class=[(!study.reaches(0.0)).then_some("broken")] { (brief_conclusion(study)) } }
                }
            }
        } }
        p.quiet { "Orders of convergence, fitted to the L1 error of depth, with 95% intervals." }
        @for case in &cases {
            @let panels = crate::plot::convergence::convergence(data, case);
            @let path = site.add_plot(&format!("convergence-{}", file_stem(case)), figure(&[title(case)], &panels, 6, &[]));
            details open[*case == "transonic-dam-break"] {
                summary { (title(case)) }
                p { "The other solvers are grey. " a href=(path) { "As one SVG" } "." }
                (inline(&panels, "small"))
            }
        }
    }
}

fn glitch(site: &mut Site) -> Option<Markup> {
    let case_study =
        site.data.portraits.iter().find(|case_study| case_study.name == "transonic-dam-break")?;
    let featured = site.featured();
    let is_shown = |name: &&str| {
        name.starts_with("roe")
            || (featured.contains(name) && (*name != "hlle" || site.solvers.len() <= FEW))
    };
    let shown: Vec<&str> = site.solvers.iter().copied().filter(is_shown).collect();
    let panels = charts::glitch(case_study, &site.solvers, &shown);
    let heading =
        ["Depth at the critical point of a transonic dam break; the exact solution is black"
            .to_owned()];
    let path = site.add_plot("glitch", figure(&heading, &panels, 4, &[]));
    Some(html! {
        h2 { "The glitch at a critical point" }
        p { "Where a fan spans the interface, a solver with no entropy fix leaves a jump standing at x = 0. The exact solution is black. " a href=(path) { "As one SVG" } "." }
        (inline(&panels, "small"))
    })
}

pub(super) fn page(site: &mut Site) {
    let data = site.data;
    let modes = [
        (Mode::Batch, "Fluxes and speeds, in batches"),
        (Mode::BatchWaves, "With waves, in batches"),
        (Mode::Scalar, "With waves, one problem at a time"),
    ];
    let content = html! {
        (glitch(site).unwrap_or_default())
        (convergence(site))
        h2 { "Timings" }
        (super::advice::time_warning(data))
        div.plots { @for (mode, title) in modes { (site.picture(&format!("timings-{}", mode.name()), "", &charts::timings(data, mode, title))) } }
        h2 { "Speed estimates" }
        p { "On the wet families. Left of the dashed line, a time step taken from the estimate is too long; right of it, needlessly short." }
        div.plots { (site.picture("tightness", "", &charts::tightness(data))) }
        h2 { "Flux error by family" }
        p { "The distance of the mass and momentum flux from the exact ones, relative to the problem's scale." }
        div.plots {
            @for (index, profile) in data.profiles.iter().enumerate() {
                (site.picture(&format!("flux-error-{}", file_stem(&profile.solver)), "", &charts::flux_errors(index, profile)))
            }
        }
    };
    site.add_page("errors.html".to_owned(), "Errors and timings", &content);
}
