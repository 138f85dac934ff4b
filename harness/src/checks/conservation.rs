use super::finite::is_finite;
use super::residuals::{Requirement, Residuals};
use super::support::is_obstructed;
use super::trial::Trial;
use dambreak_core::{State, Vector, Wave, WaveForm};

pub(super) fn conservation(trial: &Trial, residuals: &mut Residuals) {
    let (answer, problem, scale) = (trial.answer, trial.problem, &trial.scale);
    let (mut jumps, mut moved, mut top_speed) = (Sum::default(), Sum::default(), 0.0_f64);
    for wave in answer.waves() {
        jumps.add(wave.jump);
        top_speed = top_speed.max(wave.edges[0].abs()).max(wave.edges[1].abs());
    }
    // A wave's share of the jump is rounded before it is multiplied by its speed, however great.
    let sizes = jumps
        .size
        .map(|size| if answer.wave_form() == WaveForm::Flux { size } else { size * top_speed });
    same_on_both_sides(trial, residuals, sizes);
    if is_obstructed(problem, trial.support) || answer.waves().is_empty() {
        return;
    }

    let (left, right, g) = (problem.left, problem.right, problem.gravity);
    for (index, wave) in answer.waves().iter().enumerate() {
        moved.add(if wave.is_fan() {
            fan_moment(trial, index)
        } else {
            wave.jump.map(|jump| jump * wave.edges[0])
        });
    }
    moved.size = sizes;
    let fluxes = [left.flux(g), right.flux(g)];
    if answer.wave_form() == WaveForm::Flux {
        jumps.require(trial, residuals, fluxes, scale.flux(), (0, "the f-waves", "flux"));
    } else {
        jumps.require(
            trial,
            residuals,
            [left.vector(), right.vector()],
            scale.state(),
            (0, "the waves", "state"),
        );
        moved.require(
            trial,
            residuals,
            fluxes,
            scale.flux(),
            (1, "the waves times their speeds", "flux"),
        );
    }
}

/// Each side's flux is a sum over the waves, and carries the rounding of their `sizes`.
#[inline(always)]
fn same_on_both_sides(trial: &Trial, residuals: &mut Residuals, sizes: Vector) {
    let (answer, scale) = (trial.answer, &trial.scale);
    if answer.flux_left == answer.flux_right && is_finite(answer, trial.carried()) {
        return residuals.pass();
    }
    // A step or a wall pushes on the water, and a transverse flow may be held back at it too.
    let components =
        if is_obstructed(trial.problem, trial.support) { 1 } else { trial.conserved() };
    let units = [0, 1, 2].map(|k| scale.flux()[k].max(sizes[k]));
    residuals.allowing(scale.conditioned * (units[0] / scale.flux()[0]));
    // Water that leaves one cell and does not enter the other is never forgiven.
    let allowed = [0.0, trial.allowance.flux[1], trial.allowance.flux[2]];
    let tolerance = [0, 1, 2].map(|k| units[k] * scale.conditioned + scale.flux()[k] * allowed[k]);
    residuals.equal_vectors(
        Requirement::Flux,
        [answer.flux_left, answer.flux_right],
        tolerance,
        components,
        |name, left, right| {
            format!("the {name} flux is {left} out of the left cell and {right} into the right one")
        },
    );
}

#[derive(Default)]
struct Sum {
    total: Vector,
    size: Vector,
}

impl Sum {
    /// Requires the total to be the change between `ends`.
    #[inline(always)]
    fn require(
        &self,
        trial: &Trial,
        residuals: &mut Residuals,
        ends: [Vector; 2],
        units: Vector,
        (number, terms, quantity): (usize, &str, &str),
    ) {
        // Waves far larger than the problem carry rounding of their own size.
        let size = |k: usize| if self.size[k] > units[k] { self.size[k] } else { units[k] };
        let (change, tolerance) = (
            [0, 1, 2].map(|k| ends[1][k] - ends[0][k]),
            [0, 1, 2].map(|k| trial.scale.conditioned * size(k)),
        );
        residuals.equal_vectors(
            |k| Requirement::Waves(3 * number + k),
            [self.total, change],
            tolerance,
            trial.conserved(),
            |name, got, expected| {
                format!(
                    "in {name}, {terms} add up to {got}; the jump in the {quantity} is {expected}"
                )
            },
        );
    }

    #[inline(always)]
    fn add(&mut self, term: Vector) {
        self.total = [0, 1, 2].map(|k| self.total[k] + term[k]);
        self.size = [0, 1, 2].map(|k| self.size[k] + term[k].abs());
    }
}

/// `∫ ξ dq` across the fan at `index`, which stands in for speed times jump.
///
/// By parts it is `[ξ q] − ∫ q dξ`. The profile is anchored at the fan's deep end, where the state is
/// well known even beside a dry middle. It is cubic in `ξ`, so Simpson's rule is exact.
fn fan_moment(trial: &Trial, index: usize) -> Vector {
    let (waves, problem) = (trial.answer.waves(), trial.problem);
    let Wave { edges, jump, .. } = waves[index];
    let walk = |start: State, waves: &[Wave], sign: f64| {
        waves.iter().fold(start.vector(), |q, wave| [0, 1, 2].map(|k| q[k] + sign * wave.jump[k]))
    };
    let (deep, far_edge, sign) = if jump[0] < 0.0 || (jump[0] == 0.0 && index == 0) {
        (walk(problem.left, &waves[..index], 1.0), edges[1], 1.0)
    } else {
        (walk(problem.right, &waves[index + 1..], -1.0), edges[0], -1.0)
    };
    let (state, width) = (State::conserved(deep), edges[1] - edges[0]);
    let (c, u, v, per_g) =
        (state.celerity(problem.gravity), state.u(), state.v(), problem.gravity.recip());
    let inside = |distance: f64| {
        let h = (c - distance * (1.0 / 3.0)).powi(2) * per_g;
        [h, h * (u + sign * distance * (2.0 / 3.0)), h * v]
    };
    let (halfway, far) = (inside(0.5 * width), inside(width));
    [0, 1, 2].map(|k| {
        far_edge * jump[k] + width * (5.0 * deep[k] - 4.0 * halfway[k] - far[k]) * (1.0 / 6.0)
    })
}
