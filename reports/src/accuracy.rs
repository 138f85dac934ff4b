//! The one figure by which a report ranks the accuracy of its solvers.

use dambreak_harness::studies::benchmark::Benchmark;
use dambreak_harness::studies::profile::Profile;
use dambreak_harness::studies::report_data::ReportData;

/// The benchmark runs that count. The rest have dry land, on which many a solver breaks down, or no error.
const COUNTED: [&str; 6] = [
    "bump-subcritical",
    "bump-transcritical",
    "bump-shock",
    "step-dam-break",
    "oblique-dam-break",
    "vortex",
];
const DAM_BREAKS: [&str; 2] = ["dam-break", "transonic-dam-break"];
/// The L1 norm of their greatest depth: 4, over a length of 10.
const DAM_BREAK_SIZE: f64 = 40.0;
/// A relative error counts as at least this, or one run that is exact would outweigh all the others.
const FLOOR: f64 = 1e-4;

/// Those of them that every solver of the report was run on.
fn counted(data: &ReportData) -> impl Iterator<Item = &Benchmark> {
    data.benchmarks.iter().filter(|benchmark| {
        COUNTED.contains(&benchmark.name.as_str()) && benchmark.runs.len() == data.profiles.len()
    })
}

/// The names of the runs behind [`accuracy`].
pub(crate) fn runs(data: &ReportData) -> Vec<&str> {
    DAM_BREAKS.into_iter().chain(counted(data).map(|benchmark| benchmark.name.as_str())).collect()
}

/// The geometric mean of a solver's relative L1 errors of depth; `None` if a run broke down.
pub(crate) fn accuracy(data: &ReportData, profile: &Profile) -> Option<f64> {
    let dam_break = |case: &str| {
        let study = profile.studies.iter().find(|study| study.case == case)?;
        Some(study.runs.iter().find(|run| run.cells == 400)?.errors?[0].0 / DAM_BREAK_SIZE)
    };
    let benchmark = |benchmark: &Benchmark| {
        let (study, _) = benchmark.runs.iter().find(|(study, _)| study.solver == profile.solver)?;
        Some(study.runs.first()?.errors?[0].0 / benchmark.size)
    };
    let errors: Vec<f64> = DAM_BREAKS
        .into_iter()
        .map(dam_break)
        .chain(counted(data).map(benchmark))
        .collect::<Option<_>>()?;
    Some(
        (errors.iter().map(|error| error.max(FLOOR).ln()).sum::<f64>() / errors.len() as f64).exp(),
    )
}
