//! What all pages share: their frame, and the files that they add to the report.

use crate::names::{file_stem, printable};
use crate::plot::{Dash, Panel, Pen};
use dambreak_harness::studies::report_data::ReportData;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::collections::BTreeMap;

/// The folder, beside `index.html`, that holds all the rest of a report.
pub const FOLDER: &str = "report";
/// What marks a page as written by dambreak.
pub const GENERATOR: &str = "<meta name=\"generator\" content=\"dambreak\">";

pub(super) const STYLE: &str = include_str!("../../assets/style.css");
pub(super) const CHOOSER: &str = include_str!("../../assets/chooser.js");
/// With more solvers than this, a case shows only a few until the reader picks others.
pub(super) const FEW: usize = 4;

pub(super) struct Site<'a> {
    pub(super) data: &'a ReportData,
    pub(super) solvers: Vec<&'a str>,
    pub(super) files: BTreeMap<String, String>,
}

pub(super) fn skeleton(title: &str, body: &Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                (PreEscaped(GENERATOR))
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (printable(title)) " · dambreak" }
                style { (PreEscaped(STYLE)) }
            }
            body { (body) }
        }
    };
    page.into_string()
}

/// A sample of solver `index`'s line.
pub(super) fn swatch(index: usize) -> Markup {
    let pen = Pen::of_solver(index);
    let line = match pen.dash {
        Dash::Solid => "solid",
        Dash::Dashed => "dashed",
        Dash::Dotted => "dotted",
    };
    html! { span.swatch style=(format!("border-top: 3px {line} #{:06x}", pen.colour)) {} }
}

pub(super) fn inline(panels: &[Panel], class: &str) -> Markup {
    html! { div class={ "plots " (class) } { @for panel in panels { (PreEscaped(panel.svg())) } } }
}

/// The solvers that a crowded picture starts with: two that differ, and the user's own.
pub(super) fn featured<'a>(solvers: &[&'a str], own: impl Fn(&str) -> bool) -> Vec<&'a str> {
    let chosen: Vec<&str> = solvers
        .iter()
        .copied()
        .filter(|name| ["roe", "hlle"].contains(name) || own(name))
        .take(FEW)
        .collect();
    if solvers.len() <= FEW || chosen.is_empty() {
        solvers.iter().copied().take(FEW).collect()
    } else {
        chosen
    }
}

pub(super) fn solver_page(name: &str) -> String {
    format!("solver-{}.html", file_stem(name))
}

impl Site<'_> {
    /// A page with the navigation. `inside` is the way from it to the report's folder.
    pub(super) fn page(&self, title: &str, inside: &str, content: &Markup) -> String {
        let index = if inside.is_empty() { "../index.html" } else { "index.html" };
        skeleton(
            title,
            &html! {
                nav {
                    strong { "dambreak" }
                    a href=(index) { "Overview" }
                    @if !self.data.profiles.is_empty() {
                        a href={ (inside) "cases.html" } { "Cases" }
                        @if !self.data.benchmarks.is_empty() { a href={ (inside) "runs.html" } { "Benchmark runs" } }
                        a href={ (inside) "errors.html" } { "Errors and timings" }
                    }
                }
                main { h1 { (printable(title)) } (content) }
            },
        )
    }

    pub(super) fn add_page(&mut self, file: String, title: &str, content: &Markup) {
        let page = self.page(title, "", content);
        self.files.insert(file, page);
    }

    /// Stores a plot, and returns its path in the report's folder.
    pub(super) fn add_plot(&mut self, stem: &str, svg: String) -> String {
        let path = format!("plots/{stem}.svg");
        self.files.insert(path.clone(), svg);
        path
    }

    /// Stores `panel`, and shows it as a link to its own file.
    pub(super) fn picture(&mut self, stem: &str, inside: &str, panel: &Panel) -> Markup {
        let (path, [width, height]) =
            (format!("{inside}{}", self.add_plot(stem, panel.svg())), panel.full_size());
        html! { a href=(path) { img src=(path) alt=(printable(&panel.title)) width=(width) height=(height); } }
    }

    pub(super) fn featured(&self) -> Vec<&str> {
        featured(&self.solvers, |name| {
            self.data
                .check
                .solvers
                .iter()
                .any(|solver| solver.name == name && solver.digest.is_some())
        })
    }
}
