//! Failure maps over the two Froude numbers.

use super::axis::{Axis, Point};
use super::panel::{Colour, Dash, INK, Mark, Panel, Pen, label};
use dambreak_harness::brief;
use dambreak_harness::studies::profile::{ERROR_LEVELS, MAP_CELLS, MAP_FROUDE, MAPPED_CHECKS, Map};

/// Light to dark, so that the order shows without colour too.
const ERROR_COLOURS: [Colour; 7] =
    [0xf7f7f7, 0xfff3b0, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x2c7fb8, 0x4a4fa8];
/// From Okabe and Ito's palette, after the grey for what is not finite.
const CHECK_COLOURS: [Colour; 6] = [0x555555, 0xd55e00, 0xe69f00, 0x0072b2, 0xcc79a7, 0xbfe1f5];
const BOUNDARY: Pen = Pen::new(INK, 1.5);
const CRITICAL: Pen = Pen::new(INK, 0.75).with(Dash::Dashed);

/// Rectangles that cover the cells holding `letter`, of a square of `count` each way, each as large as a greedy sweep makes it.
pub(super) fn cells(rows: &[String], letter: u8, count: usize, [start, stop]: Point) -> Vec<Mark> {
    let wanted = |row: usize, column: usize| {
        rows.get(row).and_then(|text| text.as_bytes().get(column)) == Some(&letter)
    };
    let mut open: Vec<Vec<bool>> =
        (0..count).map(|row| (0..count).map(|column| wanted(row, column)).collect()).collect();
    let edge = |index: usize| start + (stop - start) * index as f64 / count as f64;
    let mut marks = Vec::new();
    for (row, column) in (0..count).flat_map(|row| (0..count).map(move |column| (row, column))) {
        let columns = column..column + open[row][column..].iter().take_while(|&&open| open).count();
        if !columns.is_empty() {
            let height = open[row..]
                .iter()
                .take_while(|line| line[columns.clone()].iter().all(|&open| open))
                .count();
            open[row..row + height].iter_mut().for_each(|line| line[columns.clone()].fill(false));
            marks.push(Mark::Cell(
                [edge(column), edge(row + height)],
                [edge(columns.end), edge(row)],
            ));
        }
    }
    marks
}

fn panel(
    title: String,
    ratio: f64,
    rows: &[String],
    legend: impl Iterator<Item = (u8, Colour, String)>,
) -> Panel {
    let range = [-MAP_FROUDE, MAP_FROUDE];
    let mut panel = Panel::new(
        title,
        Axis::linear("left Froude number", range),
        Axis::linear("right Froude number", range),
    );
    panel.size = [360.0, 350.0];
    for (letter, colour, meaning) in legend.chain([(b'?', 0xbbbbbb, "untested".to_owned())]) {
        let marks = cells(rows, letter, MAP_CELLS, range);
        if !marks.is_empty() {
            panel.add(Pen::new(colour, 0.0), marks);
            panel.key.push((Pen::new(colour, 0.0), meaning));
        }
    }
    let critical = [-1.0, 1.0]
        .map(|froude| [range.map(|other| [froude, other]), range.map(|other| [other, froude])]);
    panel.add(CRITICAL, critical.as_flattened().iter().map(|line| Mark::Line(line.to_vec())));
    // The middle is dry where u_r − u_l ≥ 2(c_l + c_r).
    panel.add(
        BOUNDARY,
        [Mark::Line(range.map(|right| [(right - 2.0) * ratio.sqrt() - 2.0, right]).to_vec())],
    );
    panel.key.extend([
        (CRITICAL, "critical flow".to_owned()),
        (BOUNDARY, "edge of the dry middle".to_owned()),
    ]);
    panel
}

/// The map coloured by flux error, and by failing check.
pub(crate) fn both(solver: &str, map: &Map) -> [Panel; 2] {
    let title =
        |what: &str| format!("{}: {what}, depth ratio {}", label(solver), brief(map.ratio, 3));
    let levels = ["rounding".to_owned()]
        .into_iter()
        .chain(ERROR_LEVELS[1..].iter().map(|level| format!("≤ {level}")));
    let levels = levels.chain([format!("> {}", ERROR_LEVELS[ERROR_LEVELS.len() - 1])]);
    let errors = (b'0'..)
        .zip(ERROR_COLOURS)
        .zip(levels)
        .map(|((letter, colour), text)| (letter, colour, text));
    let checks = (b'0'..)
        .zip(CHECK_COLOURS)
        .zip(MAPPED_CHECKS)
        .map(|((letter, colour), name)| (letter, colour, name.to_owned()));
    let rest = [
        (b'o', 0x009e73, "another check".to_owned()),
        (b'.', ERROR_COLOURS[0], "all hold".to_owned()),
    ];
    [
        panel(
            title("flux error"),
            map.ratio,
            &map.errors,
            errors.chain([(b'x', super::panel::ALARM, "not finite".to_owned())]),
        ),
        panel(title("failing check"), map.ratio, &map.checks, checks.chain(rest)),
    ]
}
