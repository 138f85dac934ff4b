//! Charts that set solvers beside one another.

use super::axis::{Axis, Point};
use super::draw::CHARACTER;
use super::panel::{ALARM, Dash, GREY, INK, Mark, Panel, Pen, label};
use super::scene::Scene;
use crate::accuracy::accuracy;
use dambreak_harness::brief;
use dambreak_harness::results::Real;
use dambreak_harness::studies::case_study::CaseStudy;
use dambreak_harness::studies::profile::Profile;
use dambreak_harness::studies::report_data::ReportData;
use dambreak_harness::studies::timing::Mode;

/// Errors at or below this are rounding, and are drawn here.
const FLOOR: f64 = 1e-16;

fn row_chart(title: impl Into<String>, x: Axis, names: Vec<String>) -> Panel {
    let size = [360.0, 72.0 + 17.0 * names.len() as f64];
    Panel { size, ..Panel::new(title, x, Axis::rows(names)) }
}

/// The range as a thin line, the middle nine tenths as a thick one, and the median as a dot.
fn whiskers(panel: &mut Panel, solver: usize, row: usize, quantiles: [Real; 5]) {
    let [least, low, median, high, most] =
        quantiles.map(|value| [value.0.max(FLOOR).log10(), -(row as f64)]);
    let pen = Pen::of_solver(solver);
    panel.add(Pen::new(pen.colour, 1.0), [Mark::Line(vec![least, most])]);
    panel.add(Pen::new(pen.colour, 4.0), [Mark::Line(vec![low, high])]);
    panel.add(pen, [Mark::Dot(median, 4.5)]);
}

fn whisker_key() -> Vec<(Pen, String)> {
    vec![
        (Pen::new(GREY, 4.0), "5% to 95%; the dot is the median".to_owned()),
        (Pen::new(GREY, 1.0), "all".to_owned()),
    ]
}

pub(crate) fn flux_errors(index: usize, profile: &Profile) -> Panel {
    let greatest = profile
        .spreads
        .iter()
        .filter_map(|spread| Some(spread.quantiles?[4].0))
        .fold(1.0, f64::max);
    let x = Axis::logarithmic("relative error (0 at 1e-16)", [FLOOR, greatest]);
    let names = profile
        .spreads
        .iter()
        .map(|spread| label(&spread.family) + if spread.not_finite > 0 { " *" } else { "" })
        .collect();
    let mut panel =
        row_chart(format!("{}: flux error by family", label(&profile.solver)), x, names);
    for (row, spread) in profile.spreads.iter().enumerate() {
        spread
            .quantiles
            .into_iter()
            .for_each(|quantiles| whiskers(&mut panel, index, row, quantiles));
    }
    panel.key = whisker_key();
    if profile.spreads.iter().any(|spread| spread.not_finite > 0) {
        panel
            .key
            .push((Pen::new(ALARM, 0.0), "* some fluxes are not finite, and not shown".to_owned()));
    }
    panel
}

fn solver_names(data: &ReportData) -> Vec<String> {
    data.profiles.iter().map(|profile| label(&profile.solver)).collect()
}

fn remark(panel: &mut Panel, row: usize, text: &str) {
    panel.add(
        Pen::new(GREY, 1.0),
        [Mark::Text([panel.x.range[0], -(row as f64)], [4.0, 0.0], text.to_owned())],
    );
}

pub(crate) fn tightness(data: &ReportData) -> Panel {
    let ratios = data
        .profiles
        .iter()
        .filter_map(|profile| profile.tightness)
        .flatten()
        .map(|ratio| ratio.0.clamp(0.05, 20.0));
    let x = Axis::logarithmic("top speed over the exact one", ratios.chain([1.0]));
    let mut panel = row_chart("Tightness of the speed estimates", x, solver_names(data));
    panel.add(
        Pen::new(INK, 0.75).with(Dash::Dashed),
        [Mark::Line(panel.y.range.map(|y| [0.0, y]).to_vec())],
    );
    for (row, profile) in data.profiles.iter().enumerate() {
        match profile.tightness {
            Some(quantiles) => whiskers(&mut panel, row, row, quantiles),
            None => remark(&mut panel, row, "no speeds"),
        }
    }
    Panel { key: whisker_key(), ..panel }
}

/// A plot may be used without its page, so it carries its own warning.
fn time_label(data: &ReportData) -> &'static str {
    if data.is_unoptimised() {
        "nanoseconds, in an UNOPTIMISED build"
    } else {
        "nanoseconds for each interface"
    }
}

pub(crate) fn timings(data: &ReportData, mode: Mode, title: &str) -> Panel {
    let all = data.timings.iter().filter_map(|timing| timing.interval).flatten();
    let mut panel = row_chart(title, Axis::logarithmic(time_label(data), all), solver_names(data));
    for (row, profile) in data.profiles.iter().enumerate() {
        let timing = data
            .timings
            .iter()
            .find(|timing| timing.solver == profile.solver && timing.mode == mode);
        let Some((median, interval)) =
            timing.and_then(|timing| timing.nanoseconds.zip(timing.interval))
        else {
            remark(&mut panel, row, "not timed");
            continue;
        };
        let y = -(row as f64);
        panel.add(Pen::of_solver(row), [Mark::Dot([median.log10(), y], 4.5)]);
        let [low, high] = interval.map(f64::log10);
        panel.add(
            Pen::new(INK, 0.75),
            [
                [[low, y], [high, y]],
                [[low, y - 0.35], [low, y + 0.35]],
                [[high, y - 0.35], [high, y + 0.35]],
            ]
            .map(|line| Mark::Line(line.to_vec())),
        );
    }
    Panel { key: vec![(Pen::new(INK, 0.75), "95% interval of the median".to_owned())], ..panel }
}

/// The depth near the critical point of a transonic fan, for each of `shown`.
pub(crate) fn glitch(case_study: &CaseStudy, solvers: &[&str], shown: &[&str]) -> Vec<Panel> {
    let panel = |name: &&str| {
        let mut scene = Scene::new(case_study, solvers, None);
        scene.attempts.retain(|(_, attempt)| attempt.solver == *name);
        let &(index, attempt) = scene.attempts.first()?;
        let mut panel = scene.profile("Depth", "h", |q| q.h);
        let dots: Vec<Mark> = panel
            .layers
            .last()?
            .marks
            .iter()
            .flat_map(
                |mark| if let Mark::Line(points) = mark { points.clone() } else { Vec::new() },
            )
            .map(|point| Mark::Dot(point, 2.5))
            .collect();
        panel.add(Pen::of_solver(index), dots);
        if attempt.breakdown.is_some() {
            panel.note(ALARM, "broke down");
        }
        Some(Panel {
            title: label(name),
            size: [240.0, 190.0],
            x: Axis::linear("x", [-1.5, 1.0]),
            y: Axis::linear("h", [2.0, 4.2]),
            ..panel
        })
    };
    shown.iter().filter_map(panel).collect()
}

pub(crate) fn cost(data: &ReportData, solver: &str) -> Option<f64> {
    data.timings
        .iter()
        .find(|timing| timing.solver == solver && timing.mode == Mode::Batch)?
        .nanoseconds
}

/// A scatter whose points are named in a column on the right, in order, so that no names collide.
pub(crate) fn accuracy_against_cost(data: &ReportData) -> Panel {
    let placed = |(index, profile): (usize, &Profile)| {
        Some((index, [cost(data, &profile.solver)?, accuracy(data, profile)?]))
    };
    let mut points: Vec<(usize, Point)> =
        data.profiles.iter().enumerate().filter_map(placed).collect();
    points.sort_by(|a, b| b.1[1].total_cmp(&a.1[1]));
    let x = Axis::logarithmic(time_label(data), points.iter().map(|(_, point)| point[0]));
    let y =
        Axis::logarithmic("mean relative error of depth", points.iter().map(|(_, point)| point[1]));
    let size = [400.0, (90.0 + 17.0 * points.len() as f64).max(260.0)];
    let mut panel =
        Panel { size, ..Panel::new("Accuracy against cost: lower left is better", x, y) };

    let names = solver_names(data);
    let column =
        CHARACTER * names.iter().map(|name| name.chars().count()).max().unwrap_or(0) as f64 + 24.0;
    let ([left, right], [bottom, top]) = (panel.x.range, panel.y.range);
    let width = panel.frame()[2];
    panel.x.range[1] = left + (right - left) * width / (width - column);
    let anchor = right + 0.05 * (right - left);
    for (row, &(index, point)) in points.iter().enumerate() {
        let name_at = [anchor, top - (top - bottom) * (row as f64 + 0.5) / points.len() as f64];
        panel.add(
            Pen::new(Pen::of_solver(index).colour, 0.5),
            [Mark::Line(vec![point.map(f64::log10), name_at])],
        );
        panel.add(Pen::new(INK, 1.0), [Mark::Text(name_at, [4.0, 0.0], names[index].clone())]);
    }
    for &(index, point) in &points {
        panel.add(Pen::of_solver(index), [Mark::Dot(point.map(f64::log10), 4.5)]);
    }
    for profile in data
        .profiles
        .iter()
        .enumerate()
        .filter(|&entry| placed(entry).is_none())
        .map(|(_, profile)| profile)
    {
        let why = accuracy(data, profile).map_or_else(
            || "broke down".to_owned(),
            |error| format!("error {}, not timed", brief(error, 2)),
        );
        panel.key.push((Pen::new(ALARM, 0.0), format!("{}: {why}", label(&profile.solver))));
    }
    panel
}
