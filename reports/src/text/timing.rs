//! Timings.

use crate::layout::{Colour, headings, paint, table, wrap};
use crate::names::printable;
use dambreak_harness::brief;
use dambreak_harness::studies::timing::{BATCH, Mode, Timing};

/// What is said beside any time that is [unoptimised](Timing::unoptimised).
pub const UNOPTIMISED: &str = "these times are from a debug or unoptimised build, and may be off by a hundred times; build with --release";

fn ratio(timing: &Timing) -> Option<String> {
    let range = |[low, high]: [f64; 2]| format!(" ({}-{})", brief(low, 3), brief(high, 3));
    Some(brief(timing.ratio?, 3) + &timing.ratio_interval.map(range).unwrap_or_default())
}

fn cell(timing: &Timing) -> String {
    let Some((time, [low, high])) = timing.nanoseconds.zip(timing.interval) else {
        return paint(Colour::Red, "not timed");
    };
    let ratio = ratio(timing).map(|ratio| format!(" x{ratio}")).unwrap_or_default();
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
    if timings.iter().any(|timing| timing.unoptimised) {
        text += &wrap(&format!("warning: {UNOPTIMISED}"), "    ");
    }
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
    if timings.iter().any(|timing| timing.ratio_interval.is_some()) {
        text += "\nx is the median ratio within a round (99% interval)\n";
    }
    text + &max_ratio.map(|limit| gate(timings, limit)).unwrap_or_default()
}

fn gate(timings: &[Timing], limit: f64) -> String {
    let line = |timing: &Timing| {
        let (word, finding) = match ratio(timing) {
            None if timing.exceeds(limit) => (paint(Colour::Red, "ERROR"), "no ratio".to_owned()),
            Some(ratio) if timing.exceeds(limit) => {
                (paint(Colour::Red, "FAIL"), format!("a ratio of {ratio}, above {limit}"))
            }
            Some(ratio) if timing.straddles(limit) => (
                "NOISY".to_owned(),
                format!("a ratio of {ratio}: the noise is too great to tell it from {limit}"),
            ),
            _ => return None,
        };
        let (solver, mode) = (printable(&timing.solver), timing.mode.name());
        Some(format!("{word}  {solver} has {finding} ({}, {mode})\n", timing.workload))
    };
    let lines: String = timings.iter().filter_map(line).collect();
    let passed = paint(Colour::Green, "PASSED");
    if timings.iter().any(|timing| timing.exceeds(limit)) {
        format!("\n{lines}")
    } else if lines.is_empty() {
        format!("\n{passed}: no ratio is above {limit}\n")
    } else {
        format!(
            "\n{lines}{passed}: no ratio is shown to be above {limit}; more --seconds may tell\n"
        )
    }
}
