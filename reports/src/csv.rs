//! Tables for a spreadsheet or a plotting script.

use crate::verdicts::Standing;
use crate::words::exact;
use dambreak_core::State;
use dambreak_harness::Results;
use dambreak_harness::studies::converge::{Flow, Run, Study};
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
        verdict.all_tallies().into_iter().map(move |(family, tally)| {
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
            row.extend(
                [
                    breakdown.and_then(|breakdown| breakdown.y),
                    run.time.map(|time| time.0),
                    run.growth.map(|growth| growth.0),
                ]
                .map(number),
            );
            row.push(text(&study.notes.join("; ")));
            row
        })
    });
    write(
        "solver,case,cells,steps,l1,l2,linf,mass_drift,momentum_drift,least_depth,energy_growth,order,order_low,order_high,outcome,breakdown,breakdown_time,breakdown_x,breakdown_y,time,growth,notes",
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
            timing.ratio_interval.map(|[low, _]| low),
            timing.ratio_interval.map(|[_, high]| high),
        ];
        [&timing.solver, &timing.workload, timing.mode.name()]
            .map(text)
            .into_iter()
            .chain(numbers.map(number))
            .chain([timing.unoptimised.to_string()])
            .collect()
    });
    write("solver,workload,mode,nanoseconds,low,high,ratio,ratio_low,ratio_high,unoptimised", rows)
}

/// A row for each of `cells` cells, or of their square on a plane, with the state that `state` gives for
/// its number and its centre.
fn cells_of(flow: &Flow, cells: usize, state: impl Fn(usize, [f64; 2]) -> State) -> String {
    let [start, stop] = flow.case().domain;
    let centre = |cell: usize| start + (stop - start) * (cell as f64 + 0.5) / cells as f64;
    let rows = (0..if flow.is_planar() { cells * cells } else { cells }).map(|cell| {
        let [x, y] = [cell % cells, cell / cells].map(centre);
        let q = state(cell, [x, y]);
        let values = [Some(x), flow.is_planar().then_some(y)]
            .into_iter()
            .chain([q.h, q.u(), q.hu, q.v(), q.hv].map(Some));
        values.chain([flow.has_bed().then_some(q.bed)]).flatten().map(Some).map(number).collect()
    });
    let (y, bed) =
        (if flow.is_planar() { "y," } else { "" }, if flow.has_bed() { ",b" } else { "" });
    write(&format!("x,{y}h,u,hu,v,hv{bed}"), rows)
}

/// The exact solution at its final time, at the centres of `cells` cells along each side.
pub fn profile(flow: &Flow, cells: usize) -> String {
    cells_of(flow, cells, |_, centre| flow.state_at(centre, flow.case().time()))
}

/// The exact solution at each place and time.
pub fn samples(flow: &Flow, points: &[[f64; 2]]) -> String {
    let row = |&[x, time]: &[f64; 2]| {
        let q = flow.state(x, time);
        [x, time, q.h, q.u(), q.hu, q.v(), q.hv].map(Some).map(number).to_vec()
    };
    write("x,t,h,u,hu,v,hv", points.iter().map(row))
}

/// The cells at the end of a whole `run`, in the same form. `gravity` is the one that it ran under.
pub fn final_cells(flow: &Flow, run: &Run, gravity: f64) -> String {
    let pace = (flow.case().problem.gravity / gravity).sqrt();
    cells_of(flow, run.cells, |cell, centre| {
        let [h, hu, hv] = run.profile.get(cell).copied().unwrap_or([f64::NAN; 3]);
        State { h, hu: hu * pace, hv: hv * pace, bed: flow.state_at(centre, 0.0).bed }
    })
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
