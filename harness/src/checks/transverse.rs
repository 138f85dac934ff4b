//! Checks on a transverse solver, which splits a vector `d` into the parts of `B d` that go down and up.

use super::residuals::{COMPONENTS, Requirement, Residuals};
use super::support::dry_tolerance;
use super::tolerance::Scale;
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::brief;
use dambreak_core::extra::{PART_NAMES, Parts, parts};
use dambreak_core::{Problem, Vector};

fn written(vector: Vector) -> String {
    format!("({})", vector.map(|x| brief(x, 6)).join(", "))
}

/// Requires the trial's parts to be `expected`.
pub(super) fn same_parts(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: Parts,
    relative: f64,
    source: &dyn Fn() -> String,
) {
    residuals.allowing(relative);
    // Parts far larger than the problem, as in a thin cell beside a deep one, carry rounding of their own size.
    let tolerance = [0, 1, 2].map(|k| {
        let size =
            expected.iter().fold(trial.scale.flux()[k], |size, part| size.max(part[k].abs()));
        size * relative
            + trial.scale.flux()[k] * trial.allowance.flux[k].max(trial.allowance.waves[k])
    });
    for (number, (got, expected)) in parts(trial.answer).into_iter().zip(expected).enumerate() {
        residuals.equal_vectors(
            |k| Requirement::Part(number, k),
            [got, expected],
            tolerance,
            3,
            |name, got, expected| {
                format!(
                    "the {name} of the {} is {got}; {} {expected}",
                    PART_NAMES[number],
                    source()
                )
            },
        );
    }
}

/// Reversing `x` exchanges the two cells, and reversing `y` exchanges down and up.
pub(super) fn symmetry(trial: &Trial, residuals: &mut Residuals) {
    if let Some((_, mirrored)) = trial.variant_with_waves(Variant::Mirrored) {
        let [a, b, c, d] = parts(&mirrored).map(|[h, hu, hv]| [h, -hu, hv]);
        same_parts(trial, residuals, [c, d, a, b], trial.scale.undamped, &|| {
            "the problem mirrored in x implies".to_owned()
        });
    }
    if let Some((_, flipped)) = trial.variant_with_waves(Variant::Flipped) {
        let [a, b, c, d] = parts(&flipped).map(|[h, hu, hv]| [-h, -hu, hv]);
        same_parts(trial, residuals, [b, a, d, c], trial.scale.undamped, &|| {
            "the problem mirrored in y implies".to_owned()
        });
    }
}

/// The parts of each unit vector, between equal states.
struct Uniform<'a> {
    problem: &'a Problem,
    columns: [Parts; 3],
    /// `u`, `v` and `c`.
    speeds: Vector,
    scale: Scale,
}

impl<'a> Uniform<'a> {
    fn of(trial: &'a Trial) -> Option<Self> {
        let [first, second, third] =
            Variant::UNITS.map(|variant| trial.variant_with_waves(variant));
        let problem = first.filter(|(problem, _)| problem.left.h > dry_tolerance(trial.support))?.0;
        let q = problem.left;
        Some(Self {
            problem,
            columns: [first?, second?, third?].map(|(_, answer)| parts(&answer)),
            speeds: [q.u(), q.v(), q.celerity(problem.gravity)],
            scale: Scale::new(problem, 0.0, trial.support),
        })
    }
}

pub(super) fn consistency(trial: &Trial, residuals: &mut Residuals) {
    let Some(Uniform { problem, columns, speeds: [u, v, c], scale }) = Uniform::of(trial) else {
        return;
    };
    let jacobian = [[0.0, -u * v, c * c - v * v], [0.0, v, 0.0], [1.0, u, 2.0 * v]];
    let units = [1.0, scale.speed, scale.speed];
    residuals.allowing(scale.conditioned);
    residuals.on_behalf_of(problem, |residuals| {
        // The last column is the plainest, so it is told first.
        for (column, side) in [2, 1, 0].into_iter().flat_map(|column| [(column, 0), (column, 1)]) {
            let sum = [0, 1, 2].map(|k| columns[column][2 * side][k] + columns[column][2 * side + 1][k]);
            for k in 0..3 {
                let tolerance = scale.conditioned * scale.speed * units[k] / units[column];
                residuals.require(Requirement::Part(side, k), (sum[k] - jacobian[column][k]).abs(), tolerance, || {
                    let unit = written([0, 1, 2].map(|k| f64::from(k == column)));
                    format!(
                        "the {} is off: for imp = {}, the two parts of {unit} add up to {}; B times it is {}",
                        COMPONENTS[k], side + 1, written(sum), written(jacobian[column])
                    )
                });
            }
        }
    });
}

/// Of each eigenvector, the down part may hold only a negative multiple, and the up part only a positive
/// one. A central splitting has both, and passes.
pub(super) fn direction(trial: &Trial, residuals: &mut Residuals) {
    let Some(Uniform { problem, columns, speeds: [u, v, c], scale }) = Uniform::of(trial) else {
        return;
    };
    let fields = [
        ("v - c", [1.0, u, v - c], [v + c, 0.0, -1.0].map(|x| x / (2.0 * c))),
        ("v", [0.0, 1.0, 0.0], [-u, 1.0, 0.0]),
        ("v + c", [1.0, u, v + c], [c - v, 0.0, 1.0].map(|x| x / (2.0 * c))),
    ];
    // Reading a wave back out of a part divides by the celerity once more.
    let relative = scale.conditioned * 4.0 * scale.speed / c;
    residuals.allowing(relative);
    residuals.on_behalf_of(problem, |residuals| {
        let all = (0..4).flat_map(|part| fields.map(|field| (part, field)));
        for (number, (part, (name, right, left))) in all.enumerate() {
            let term = |column: usize| {
                right[column] * (0..3).map(|k| left[k] * columns[column][part][k]).sum::<f64>()
            };
            let speed = term(0) + term(1) + term(2);
            residuals.require(
                Requirement::Waves(number),
                if part % 2 == 0 { speed } else { -speed },
                relative * scale.speed,
                || {
                    format!(
                        "the {} carries the wave of {name} at the speed {}, which is the other way",
                        PART_NAMES[part],
                        brief(speed, 6)
                    )
                },
            );
        }
    });
}
