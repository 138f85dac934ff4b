//! The lines and branches that no problem reached, in words and as LCOV.

use crate::locations::excerpt;
use crate::names::printable;
use crate::words::plural;
use dambreak_harness::Results;
use dambreak_harness::results::{Coverage, FileCoverage, SolverReport};
use std::fmt::Write;

/// The most gaps that are listed unless all are asked for.
const SHOWN: usize = 8;

fn joined<'a>(solvers: impl Iterator<Item = &'a SolverReport>) -> Option<Coverage> {
    solvers.filter_map(|solver| solver.coverage.clone()).reduce(|mut all, more| {
        all.absorb(more);
        all
    })
}

/// What the run reached of `solver`'s source, in both of its directions.
pub(crate) fn of(results: &Results, solver: &SolverReport) -> Option<Coverage> {
    joined(results.solvers.iter().filter(|other| other.routine == solver.routine))
}

/// Whether `line` was reached, and has a branch that never went one of its ways.
pub(crate) fn is_one_way(file: &FileCoverage, line: u32) -> bool {
    file.lines.get(&line) == Some(&true)
        && file.branches.get(&line).is_some_and(|ways| ways.as_flattened().contains(&false))
}

/// How many were reached, and how many there are.
fn counts(flags: impl Iterator<Item = bool>) -> [usize; 2] {
    flags.fold([0; 2], |[reached, all], is_reached| [reached + usize::from(is_reached), all + 1])
}

fn ways(file: &FileCoverage) -> impl Iterator<Item = bool> {
    file.branches.values().flatten().flatten().copied()
}

fn gaps(file: &FileCoverage) -> Vec<String> {
    let text = |line: u32| {
        excerpt(file.text.get((line as usize).wrapping_sub(1)).map_or("", String::as_str), 44)
    };
    let name = printable(file.file.rsplit('/').next().unwrap_or_default());
    let lines: Vec<(u32, bool)> =
        file.lines.iter().map(|(&line, &is_reached)| (line, is_reached)).collect();
    let gap = |stretch: &[(u32, bool)]| match *stretch {
        [(line, true)] => {
            is_one_way(file, line).then(|| format!("one way only: {name}:{line}  `{}`", text(line)))
        }
        [(line, false)] => Some(format!("never run: {name}:{line}  `{}`", text(line))),
        [(first, _), .., (last, _)] => {
            Some(format!("never run: {name}:{first}-{last}  `{}`", text(first)))
        }
        [] => None,
    };
    lines.chunk_by(|a, b| !a.1 && !b.1).filter_map(gap).collect()
}

/// The counts, and then a line for each gap.
pub(crate) fn lines(coverage: &Coverage, in_full: bool) -> Vec<String> {
    if let Some(error) = &coverage.error {
        return vec![format!(
            "unknown, as it cannot be traced: {}",
            printable(error.lines().next().unwrap_or_default())
        )];
    }
    let files = &coverage.files;
    let [lines, all_lines] = counts(files.iter().flat_map(|file| file.lines.values().copied()));
    let [branches, all_branches] = counts(files.iter().flat_map(ways));
    let mut gaps: Vec<String> = files.iter().flat_map(gaps).collect();
    if !in_full && gaps.len() > SHOWN {
        let more = gaps.split_off(SHOWN - 1).len();
        gaps.push(format!("and {more} more (--limits shows them)"));
    }
    let total = format!(
        "{lines} of {} and {branches} of {all_branches} branches",
        plural(all_lines as u64, "line")
    );
    [total].into_iter().chain(gaps).collect()
}

/// The coverage of every solver, as an LCOV tracefile. Each count is 1 or 0.
pub fn lcov(results: &Results) -> String {
    let mut text = String::new();
    for file in joined(results.solvers.iter()).iter().flat_map(|coverage| &coverage.files) {
        let _ = writeln!(text, "TN:\nSF:{}", printable(&file.file));
        for (line, branches) in &file.branches {
            for (block, ways) in branches.iter().enumerate() {
                for way in [0, 1] {
                    let taken =
                        if ways.contains(&true) { ["0", "1"][usize::from(ways[way])] } else { "-" };
                    let _ = writeln!(text, "BRDA:{line},{block},{way},{taken}");
                }
            }
        }
        let [taken, branches] = counts(ways(file));
        let _ = writeln!(text, "BRF:{branches}\nBRH:{taken}");
        for (line, &is_reached) in &file.lines {
            let _ = writeln!(text, "DA:{line},{}", u8::from(is_reached));
        }
        let [reached, lines] = counts(file.lines.values().copied());
        let _ = writeln!(text, "LF:{lines}\nLH:{reached}\nend_of_record");
    }
    text
}
