//! Timings.

use super::layout::{Colour, headings, paint, table};
use crate::names::printable;
use dambreak_harness::brief;
use dambreak_harness::studies::timing::{BATCH, Mode, Timing};

fn cell(timing: &Timing) -> String {
    let Some((time, [low, high])) = timing.nanoseconds.zip(timing.interval) else {
        return paint(Colour::Red, "not timed");
    };
    let ratio = timing.ratio.map(|ratio| format!(" x{}", brief(ratio, 3))).unwrap_or_default();
    format!(
        "{} {}{ratio}",
        brief(time, 3),
        paint(Colour::Faint, &format!("({}-{})", brief(low, 3), brief(high, 3)))
    )
}

/// A table for each workload and, given `max_ratio`, the timings beyond it.
pub fn timings(timings: &[Timing], level: &str, max_ratio: Option<f64>) -> String {
    let mut text = format!(
        "nanoseconds for each interface: median (95% interval), batches of {BATCH}, {level} kernels\n"
    );
    let modes: Vec<Mode> = Mode::ALL
        .into_iter()
        .filter(|&mode| timings.iter().any(|timing| timing.mode == mode))
        .collect();
    for workload in timings.chunk_by(|a, b| a.workload == b.workload) {
        let names: Vec<&str> = [workload[0].workload.as_str()]
            .into_iter()
            .chain(modes.iter().map(|mode| mode.name()))
            .collect();
        let mut rows = vec![headings(&names)];
        for solver in workload.chunk_by(|a, b| a.solver == b.solver) {
            let cells = modes.iter().map(|&mode| {
                solver
                    .iter()
                    .find(|timing| timing.mode == mode)
                    .map_or_else(|| "-".to_owned(), cell)
            });
            let fault = solver.iter().find_map(|timing| timing.fault.as_deref()).map(printable);
            rows.push(
                [printable(&solver[0].solver)].into_iter().chain(cells).chain(fault).collect(),
            );
        }
        text += &format!("\n{}", table(&rows));
    }
    if let Some(limit) = max_ratio {
        let over: Vec<&Timing> = timings.iter().filter(|timing| timing.exceeds(limit)).collect();
        text += &if over.is_empty() {
            format!("\n{}: no ratio is above {limit}\n", paint(Colour::Green, "PASSED"))
        } else {
            "\n".to_owned()
        };
        for timing in over {
            let ratio = timing.ratio.map_or_else(
                || "no ratio".to_owned(),
                |ratio| format!("a ratio of {}, above {limit}", brief(ratio, 3)),
            );
            text += &format!(
                "{}  {} has {ratio} ({}, {})\n",
                paint(Colour::Red, "FAIL"),
                printable(&timing.solver),
                timing.workload,
                timing.mode.name()
            );
        }
    }
    text
}
