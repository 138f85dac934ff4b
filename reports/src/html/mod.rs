//! The report's pages, and the explorer's. They load nothing from the network.

mod advice;
mod cases;
mod errors;
pub mod explorer;
mod overview;
mod runs;
mod site;
mod solvers;
mod source;

#[doc(hidden)]
pub use site::{FOLDER, GENERATOR};

use site::Site;

use crate::csv;
use crate::json;
use dambreak_harness::studies::report_data::ReportData;
use std::collections::BTreeMap;

/// A whole report.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// `index.html`.
    pub index: String,
    /// The contents of the folder `report`, by relative path. No user's text can lead a path outside it.
    pub files: BTreeMap<String, String>,
}

/// Renders every page, plot and table of `data`.
pub fn report(data: &ReportData) -> Report {
    let solvers = data.check.solvers.iter().map(|solver| solver.name.as_str()).collect();
    let mut site = Site { data, solvers, files: BTreeMap::new() };
    let mut tables = vec![
        ("check.csv", csv::results(&data.check)),
        ("check.json", format!("{}\n", json::with_bounds(&data.check))),
    ];
    tables.extend(
        Some(("coverage.info", crate::coverage::lcov(&data.check)))
            .filter(|(_, text)| !text.is_empty()),
    );
    solvers::pages(&mut site);
    if !data.benchmarks.is_empty() {
        runs::page(&mut site);
        let studies = data
            .benchmarks
            .iter()
            .flat_map(|benchmark| &benchmark.runs)
            .map(|(study, _)| study.clone());
        tables.push(("runs.csv", csv::studies(&studies.collect::<Vec<_>>())));
    }
    if !data.profiles.is_empty() {
        cases::pages(&mut site);
        errors::page(&mut site);
        let studies: Vec<_> =
            data.profiles.iter().flat_map(|profile| profile.studies.clone()).collect();
        tables.extend([
            ("convergence.csv", csv::studies(&studies)),
            ("flux-errors.csv", csv::flux_errors(&data.profiles)),
            ("tightness.csv", csv::tightness(&data.profiles)),
            ("timings.csv", csv::timings(&data.timings)),
        ]);
    }
    tables.push((
        "report.json",
        serde_json::to_string(data).expect("results have string keys and no failing parts"),
    ));
    site.files.extend(tables.into_iter().map(|(name, text)| (format!("data/{name}"), text)));
    Report { index: overview::page(&mut site), files: site.files }
}
