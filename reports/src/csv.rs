//! Tables for a spreadsheet or a plotting script.

use crate::verdicts::Standing;
use crate::words::exact;
use dambreak_harness::Results;
use dambreak_harness::studies::converge::{Flow, Study};
use dambreak_harness::studies::profile::Profile;
use dambreak_harness::studies::timing::Timing;

/// A cell that a spreadsheet shows as text: a leading apostrophe stops it from being a formula.
pub(crate) fn text(value: &str) -> String {
    let shown = crate::names::printable(value);
    if shown.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{shown}") } else { shown }
}

pub(crate) fn number(value: Option<f64>) -> String {
    value.map(|value| exact(value + 0.0)).unwrap_or_default()
}

pub(crate) fn write(header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(format!("{header}\n").into_bytes());
    for row in rows {
        writer.write_record(row).expect("the rows are equally long, and go to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A row for each solver, check and family.
pub fn results(results: &Results) -> String {
    let rows = results.results.iter().flat_map(|verdict| {
        verdict.tallies().map(move |(family, tally)| {
            let words = [&verdict.solver, &verdict.check, Standing::of(verdict).meaning(), family]
                .map(text);
            words
                .into_iter()
                .chain(
                    [tally.tested, tally.violations, tally.broken, tally.forgiven, tally.untested]
                        .map(|count| count.to_string()),
                )
                .collect()
        })
    });
    write("solver,check,verdict,family,tested,violations,broken,forgiven,untested", rows)
}

/// A row for each grid of each study. A run that broke down has no errors.
pub fn studies(studies: &[Study]) -> String {
    let rows = studies.iter().flat_map(|study| {
        study.runs.iter().map(move |run| {
            let (breakdown, interval) =
                (run.breakdown.as_ref(), study.order.and_then(|order| order.interval));
            let errors = [0, 1, 2].map(|k| run.errors.map(|errors| errors[k].0));
            let health = [run.mass_drift, run.momentum_drift, run.least_depth, run.energy_growth]
                .map(|value| Some(value.0).filter(|value| !value.is_nan()));
            let order = [
                study.order.map(|order| order.value),
                interval.map(|[low, _]| low),
                interval.map(|[_, high]| high),
            ];
            let mut row = vec![
                text(&study.solver),
                text(&study.case),
                run.cells.to_string(),
                run.steps.to_string(),
            ];
            row.extend(errors.into_iter().chain(health).chain(order).map(number));
            row.extend(
                [study.outcome.describe(), breakdown.map_or("", |breakdown| &breakdown.cause)]
                    .map(text),
            );
            row.extend(
                [breakdown.map(|breakdown| breakdown.time), breakdown.map(|breakdown| breakdown.x)]
                    .map(number),
            );
            row
        })
    });
    write(
        "solver,case,cells,steps,l1,l2,linf,mass_drift,momentum_drift,least_depth,energy_growth,order,order_low,order_high,outcome,breakdown,breakdown_time,breakdown_x",
        rows,
    )
}

/// A row for each timing.
pub fn timings(timings: &[Timing]) -> String {
    let rows = timings.iter().map(|timing| {
        let numbers = [
            timing.nanoseconds,
            timing.interval.map(|[low, _]| low),
            timing.interval.map(|[_, high]| high),
            timing.ratio,
        ];
        [&timing.solver, &timing.workload, timing.mode.name()]
            .map(text)
            .into_iter()
            .chain(numbers.map(number))
            .collect()
    });
    write("solver,workload,mode,nanoseconds,low,high,ratio", rows)
}

/// The exact solution at its final time, at the centres of `cells` cells.
pub fn profile(flow: &Flow, cells: usize) -> String {
    let ([start, stop], time) = (flow.case().domain, flow.case().time());
    let rows = (0..cells).map(|cell| {
        let x = start + (stop - start) * (cell as f64 + 0.5) / cells as f64;
        let q = flow.state(x, time);
        [x, q.h, q.u(), q.hu, q.v(), q.hv].map(Some).map(number).to_vec()
    });
    write("x,h,u,hu,v,hv", rows)
}

fn quantile_cells(quantiles: Option<[dambreak_harness::results::Real; 5]>) -> [String; 5] {
    [0, 1, 2, 3, 4].map(|k| number(quantiles.map(|quantiles| quantiles[k].0)))
}

/// A row for each solver and family.
pub(crate) fn flux_errors(profiles: &[Profile]) -> String {
    let rows = profiles.iter().flat_map(|profile| {
        profile.spreads.iter().map(|spread| {
            let labels =
                [text(&profile.solver), text(&spread.family), spread.not_finite.to_string()];
            labels.into_iter().chain(quantile_cells(spread.quantiles)).collect()
        })
    });
    write("solver,family,not_finite,least,q05,median,q95,greatest", rows)
}

/// A row for each solver.
pub(crate) fn tightness(profiles: &[Profile]) -> String {
    let rows = profiles.iter().map(|profile| {
        [text(&profile.solver)].into_iter().chain(quantile_cells(profile.tightness)).collect()
    });
    write("solver,least,q05,median,q95,greatest", rows)
}
