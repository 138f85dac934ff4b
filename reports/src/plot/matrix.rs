//! The solver-by-check matrix as a picture.

use super::draw::{CHARACTER, Lettering, sheet};
use super::panel::label;
use crate::verdicts::{self, Standing};
use dambreak_harness::Results;

const CELL: [f64; 2] = [32.0, 20.0];
const FILLS: [u32; 6] = [0xd5ecf4, 0xeaf5f9, 0xfbd98b, 0xf08a7c, 0xf4f4f4, 0xf4f4f4];

/// The verdict of each check on each solver, as SVG.
pub fn matrix(results: &Results) -> String {
    let checks = verdicts::applied_checks(results);
    let longest = |names: &mut dyn Iterator<Item = String>| {
        16.0 + CHARACTER * names.map(|name| name.chars().count()).max().unwrap_or(0) as f64
    };
    let left = longest(&mut results.solvers.iter().map(|solver| label(&solver.name)));
    let top = longest(&mut checks.iter().map(|check| label(check)));
    let corner =
        |column: usize, row: usize| [left + CELL[0] * column as f64, top + CELL[1] * row as f64];

    let (mut boxes, mut texts) = (Vec::new(), Vec::new());
    for (column, check) in checks.iter().enumerate() {
        texts.push((
            [corner(column, 0)[0] + 0.5 * CELL[0], top - 6.0],
            Lettering::Upward,
            label(check),
        ));
    }
    for (row, solver) in results.solvers.iter().enumerate() {
        texts.push((
            [8.0, corner(0, row)[1] + 0.5 * CELL[1]],
            Lettering::Left,
            label(&solver.name),
        ));
        let shown =
            results.of(&solver.name).filter(|verdict| checks.contains(&verdict.check.as_str()));
        for (column, standing) in shown.map(Standing::of).enumerate() {
            let [x, y] = corner(column, row);
            boxes.push((
                [[x + 1.0, y + 1.0], [x + CELL[0] - 1.0, y + CELL[1] - 1.0]],
                FILLS[standing as usize],
            ));
            texts.push((
                [x + 0.5 * CELL[0], y + 0.5 * CELL[1]],
                Lettering::Centred,
                standing.mark().to_owned(),
            ));
        }
    }
    let key = Standing::ALL.map(|standing| {
        (
            super::panel::Pen::new(FILLS[standing as usize], 0.0),
            format!("{}: {}", standing.mark(), standing.meaning()),
        )
    });
    sheet(
        "Verdicts by solver and check",
        corner(checks.len(), results.solvers.len()).map(|edge| edge + 8.0),
        &boxes,
        &texts,
        &key,
    )
}
