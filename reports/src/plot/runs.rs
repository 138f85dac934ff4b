//! Pictures of the benchmark runs: the surface over its bed, and maps of depth.

use super::axis::Axis;
use super::maps::cells;
use super::panel::{ALARM, Colour, INK, Mark, Panel, Pen, label};
use dambreak_harness::brief;
use dambreak_harness::studies::benchmark::Benchmark;

const LAND: Colour = 0xd9cdb4;
/// Light to dark, so that the order shows without colour too.
const BLUES: [Colour; 9] =
    [0xf7fbff, 0xdeebf7, 0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6, 0x2171b5, 0x08519c, 0x08306b];
/// Water thinner than this share of the deepest is drawn as dry land.
const FILM: f64 = 2e-3;

fn greatest(depths: &[f64]) -> f64 {
    depths.iter().copied().fold(0.0, f64::max)
}

/// The exact surface and those of the solvers `shown`, each with its place in the report.
pub(crate) fn surface(benchmark: &Benchmark, shown: &[(usize, &str)]) -> Panel {
    let Benchmark { domain: [start, stop], bed, exact, .. } = benchmark;
    let x = |k: usize| start + (stop - start) * (k as f64 + 0.5) / benchmark.cells as f64;
    let film = FILM * greatest(exact);
    let line = |depths: &[f64]| {
        let height = |(k, (h, bed)): (usize, (&f64, &f64))| {
            [x(k), if *h > film { h + bed } else { f64::NAN }]
        };
        depths.iter().zip(bed).enumerate().map(height).collect::<Vec<_>>()
    };
    let lowest = bed.iter().copied().fold(f64::INFINITY, f64::min);
    let y = Axis::around(
        "height",
        line(exact).iter().map(|point| point[1]).chain([lowest, lowest + 1.3 * greatest(exact)]),
    );
    let mut panel = Panel::new(label(&benchmark.name), Axis::linear("x", benchmark.domain), y);
    let (floor, ends) =
        (panel.y.range[0], [bed.first(), bed.last()].map(|bed| bed.copied().unwrap_or(0.0)));
    let top = bed.iter().enumerate().map(|(k, &bed)| [x(k), bed]);
    panel.add(
        Pen::new(LAND, 0.0),
        [Mark::Area(
            [[*start, floor], [*start, ends[0]]]
                .into_iter()
                .chain(top)
                .chain([[*stop, ends[1]], [*stop, floor]])
                .collect(),
        )],
    );
    panel.add(Pen::new(INK, 2.5), [Mark::Line(line(exact))]);
    panel.key = vec![
        (Pen::new(LAND, 0.0), "bed".to_owned()),
        (Pen::new(INK, 2.5), "exact solution".to_owned()),
    ];
    for &(index, name) in shown {
        let Some((_, depths)) = benchmark.runs.iter().find(|(study, _)| study.solver == name)
        else {
            continue;
        };
        panel.add_solver(index, [Mark::Line(line(depths))]);
        panel.key.push((
            Pen::of_solver(index),
            label(name) + if depths.is_empty() { " (broke down)" } else { "" },
        ));
    }
    panel
}

/// The least and the greatest depth that the maps of `benchmark` tell apart.
fn range(benchmark: &Benchmark) -> [f64; 2] {
    // The median run, since one that has gone wrong may be far out.
    let median = |of: &dyn Fn(&[f64]) -> f64| {
        let mut all: Vec<f64> = benchmark
            .runs
            .iter()
            .map(|(_, depths)| &depths[..])
            .filter(|depths| !depths.is_empty())
            .map(of)
            .collect();
        all.sort_by(f64::total_cmp);
        if benchmark.exact.is_empty() {
            all.get(all.len() / 2).copied().unwrap_or(0.0)
        } else {
            of(&benchmark.exact)
        }
    };
    [median(&|depths| depths.iter().copied().fold(f64::INFINITY, f64::min)), median(&greatest)]
}

/// What the colours of [`map`] stand for.
pub(crate) fn map_key(benchmark: &Benchmark) -> Vec<(Pen, String)> {
    let [low, high] = range(benchmark);
    let level = |(k, &colour): (usize, &Colour)| {
        let depth = brief(low + (high - low) * k as f64 / (BLUES.len() - 1) as f64, 3);
        (Pen::new(colour, 0.0), if k == 0 { format!("depth {depth}") } else { depth })
    };
    let dry = (low == 0.0).then(|| (Pen::new(LAND, 0.0), "dry".to_owned()));
    dry.into_iter().chain(BLUES.iter().enumerate().map(level)).collect()
}

/// A map of `depths`, which are empty if the run broke down.
pub(crate) fn map(benchmark: &Benchmark, title: &str, depths: &[f64]) -> Panel {
    let axes = ["x", "y"].map(|name| Axis::linear(name, benchmark.domain));
    let mut panel = Panel {
        size: [230.0, 236.0],
        ..Panel::new(label(title), axes[0].clone(), axes[1].clone())
    };
    let ([low, high], last) = (range(benchmark), (BLUES.len() - 1) as f64);
    let letter = |&h: &f64| {
        if h <= FILM * high {
            'a'
        } else {
            char::from(b'b' + ((h - low) / (high - low) * last).round().clamp(0.0, last) as u8)
        }
    };
    let rows: Vec<String> =
        depths.chunks(benchmark.cells.max(1)).map(|row| row.iter().map(letter).collect()).collect();
    for (letter, colour) in (b'a'..).zip([LAND].into_iter().chain(BLUES)) {
        panel.add(Pen::new(colour, 0.0), cells(&rows, letter, rows.len(), benchmark.domain));
    }
    if depths.is_empty() {
        panel.note(ALARM, "broke down");
    }
    panel
}
