//! Errors against the number of cells.

use super::axis::{Axis, Point};
use super::draw::figure;
use super::panel::{ALARM, INK, Mark, PALE, Panel, Pen, label};
use dambreak_harness::studies::converge::{Outcome, Study};
use dambreak_harness::studies::report_data::ReportData;

fn error_points(study: &Study) -> Vec<Point> {
    study
        .runs
        .iter()
        .map(|run| [run.cells as f64, run.errors.map_or(f64::NAN, |errors| errors[0].0)])
        .collect()
}

/// A small panel for each solver, with the others behind it in grey.
pub(crate) fn convergence(data: &ReportData, case: &str) -> Vec<Panel> {
    let of_case = data.profiles.iter().enumerate().filter_map(|(index, profile)| {
        Some((index, profile.studies.iter().find(|study| study.case == case)?))
    });
    panels(&of_case.collect::<Vec<_>>())
}

/// Each study's error against its cells, as SVG.
pub fn convergence_figure(studies: &[Study]) -> String {
    let cases: Vec<&[Study]> = studies.chunk_by(|a, b| a.case == b.case).collect();
    let of_case = |studies: &&[Study]| {
        let mut panels = panels(&studies.iter().enumerate().collect::<Vec<_>>());
        for panel in panels.iter_mut().filter(|_| cases.len() > 1) {
            panel.title += &format!(", {}", label(&studies[0].case));
        }
        panels
    };
    let names: Vec<String> = cases.iter().map(|studies| label(&studies[0].case)).collect();
    let heading = if let [name] = &names[..] { name.clone() } else { "Convergence".to_owned() };
    figure(&[heading], &cases.iter().flat_map(of_case).collect::<Vec<_>>(), 3, &[])
}

/// The studies of one case, each with its solver's place in the list of colours.
fn panels(studies: &[(usize, &Study)]) -> Vec<Panel> {
    let Some((_, first)) = studies.first() else { return Vec::new() };
    let points: Vec<Point> = studies.iter().flat_map(|(_, study)| error_points(study)).collect();
    let mut x = Axis::logarithmic("cells", points.iter().map(|point| point[0]));
    x.ticks = first
        .runs
        .iter()
        .step_by(first.runs.len().div_ceil(4).max(1))
        .map(|run| ((run.cells as f64).log10(), run.cells.to_string()))
        .collect();
    // Room at the top for the note.
    let y = Axis::logarithmic(
        ["L1 error of depth", "L1 error of hu", "L1 error of hv"][first.variable as usize],
        points.iter().flat_map(|point| [point[1], 2.5 * point[1]]),
    );
    let logarithms = |study: &Study| {
        error_points(study).into_iter().map(|point| point.map(f64::log10)).collect::<Vec<_>>()
    };
    let panel = |&(index, study): &(usize, &Study)| {
        let mut panel = Panel {
            size: [240.0, 190.0],
            ..Panel::new(label(&study.solver), x.clone(), y.clone())
        };
        panel.add(
            Pen::new(PALE, 0.75),
            studies.iter().map(|(_, other)| Mark::Line(logarithms(other))),
        );
        panel.add(
            Pen::of_solver(index),
            logarithms(study)
                .into_iter()
                .map(|point| Mark::Dot(point, 3.0))
                .chain([Mark::Line(logarithms(study))]),
        );
        let order = study.order.map(|order| format!("order {:.2}", order.value));
        match (study.outcome, order) {
            (Outcome::Converging, Some(order)) => panel.note(INK, order),
            (Outcome::Exact | Outcome::Stable | Outcome::Undecided, _) => {
                panel.note(INK, study.outcome.describe())
            }
            (outcome, _) => panel.note(ALARM, outcome.describe()),
        }
        panel
    };
    studies.iter().map(panel).collect()
}
