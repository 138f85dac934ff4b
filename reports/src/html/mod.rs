//! The report's pages, and the explorer's. They load nothing from the network.

mod cases;
mod errors;
pub mod explorer;
mod overview;
mod solvers;

use crate::names::{file_stem, printable};
use crate::plot::{Dash, Panel, Pen};
use crate::{csv, json};
use dambreak_harness::dossier::Dossier;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::collections::BTreeMap;

/// The folder, beside `index.html`, that holds all the rest of a report.
pub const FOLDER: &str = "report";
/// What marks a page as written by dambreak.
pub const GENERATOR: &str = "<meta name=\"generator\" content=\"dambreak\">";

const STYLE: &str = include_str!("../../assets/style.css");
const CHOOSER: &str = include_str!("../../assets/chooser.js");
/// With more solvers than this, a case shows only a few until the reader picks others.
const FEW: usize = 4;

/// A whole report.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// `index.html`.
    pub index: String,
    /// The contents of [`FOLDER`], by relative path. No user's text can lead a path outside it.
    pub files: BTreeMap<String, String>,
}

struct Site<'a> {
    dossier: &'a Dossier,
    solvers: Vec<&'a str>,
    files: BTreeMap<String, String>,
}

fn skeleton(title: &str, body: &Markup) -> String {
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
fn swatch(index: usize) -> Markup {
    let pen = Pen::of_solver(index);
    let line = match pen.dash {
        Dash::Solid => "solid",
        Dash::Dashed => "dashed",
        Dash::Dotted => "dotted",
    };
    html! { span.swatch style=(format!("border-top: 3px {line} #{:06x}", pen.colour)) {} }
}

fn inline(panels: &[Panel], class: &str) -> Markup {
    html! { div class={ "plots " (class) } { @for panel in panels { (PreEscaped(panel.svg())) } } }
}

/// The solvers that a crowded picture starts with: two that differ, and the user's own.
fn featured<'a>(solvers: &[&'a str], own: impl Fn(&str) -> bool) -> Vec<&'a str> {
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

fn solver_page(name: &str) -> String {
    format!("solver-{}.html", file_stem(name))
}

impl Site<'_> {
    /// A page with the navigation. `inside` is the way from it to the report's folder.
    fn page(&self, title: &str, inside: &str, content: &Markup) -> String {
        let index = if inside.is_empty() { "../index.html" } else { "index.html" };
        skeleton(
            title,
            &html! {
                nav {
                    strong { "dambreak" }
                    a href=(index) { "Overview" }
                    @if !self.dossier.profiles.is_empty() {
                        a href={ (inside) "cases.html" } { "Cases" }
                        a href={ (inside) "errors.html" } { "Errors and timings" }
                    }
                }
                main { h1 { (printable(title)) } (content) }
            },
        )
    }

    fn add_page(&mut self, file: String, title: &str, content: &Markup) {
        let page = self.page(title, "", content);
        self.files.insert(file, page);
    }

    /// Stores a plot, and returns its path in the report's folder.
    fn add_plot(&mut self, stem: &str, svg: String) -> String {
        let path = format!("plots/{stem}.svg");
        self.files.insert(path.clone(), svg);
        path
    }

    /// Stores `panel`, and shows it as a link to its own file.
    fn picture(&mut self, stem: &str, inside: &str, panel: &Panel) -> Markup {
        let (path, [width, height]) =
            (format!("{inside}{}", self.add_plot(stem, panel.svg())), panel.full_size());
        html! { a href=(path) { img src=(path) alt=(printable(&panel.title)) width=(width) height=(height); } }
    }

    fn featured(&self) -> Vec<&str> {
        featured(&self.solvers, |name| {
            self.dossier
                .check
                .solvers
                .iter()
                .any(|solver| solver.name == name && solver.digest.is_some())
        })
    }
}

/// Renders every page, plot and table of `dossier`.
pub fn report(dossier: &Dossier) -> Report {
    let solvers = dossier.check.solvers.iter().map(|solver| solver.name.as_str()).collect();
    let mut site = Site { dossier, solvers, files: BTreeMap::new() };
    let mut data = vec![
        ("check.csv", csv::results(&dossier.check)),
        ("check.json", json::results(&dossier.check)),
    ];
    solvers::pages(&mut site);
    if !dossier.profiles.is_empty() {
        cases::pages(&mut site);
        errors::page(&mut site);
        let studies: Vec<_> =
            dossier.profiles.iter().flat_map(|profile| profile.studies.clone()).collect();
        data.extend([
            ("convergence.csv", csv::studies(&studies)),
            ("flux-errors.csv", csv::flux_errors(&dossier.profiles)),
            ("tightness.csv", csv::tightness(&dossier.profiles)),
            ("timings.csv", csv::timings(&dossier.timings)),
        ]);
    }
    data.push((
        "report.json",
        serde_json::to_string(dossier).expect("results have string keys and no failing parts"),
    ));
    site.files.extend(data.into_iter().map(|(name, text)| (format!("data/{name}"), text)));
    Report { index: overview::page(&mut site), files: site.files }
}
