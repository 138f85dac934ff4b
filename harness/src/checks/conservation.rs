use super::residuals::Residuals;
use super::trial::Trial;
use dambreak_core::{State, Vector, Wave, WaveForm};

pub(super) fn conservation(trial: &Trial, residuals: &mut Residuals) {
    let (answer, problem, scale) = (trial.answer, trial.problem, &trial.scale);
    // A step pushes on the water, and a transverse flow may be held back at it too.
    let components = if problem.has_step() { 1 } else { trial.conserved() };
    let tolerance = scale.flux().map(|unit| unit * (scale.conditioned + trial.sensitivity));
    residuals.equal_vectors(
        [answer.flux_left, answer.flux_right],
        tolerance,
        components,
        |name, left, right| {
            format!("the {name} flux is {left} out of the left cell and {right} into the right one")
        },
    );
    if problem.has_step() || answer.waves().is_empty() {
        return;
    }

    let (left, right, g) = (problem.left, problem.right, problem.gravity);
    let (mut jumps, mut moved) = (Sum::default(), Sum::default());
    for (index, wave) in answer.waves().iter().enumerate() {
        jumps.add(wave.jump);
        moved.add(if wave.is_fan() {
            fan_moment(trial, index)
        } else {
            wave.jump.map(|jump| jump * wave.edges[0])
        });
    }
    // A wave's share of the jump is rounded before it is multiplied by its speed, however great.
    let top_speed = answer
        .waves()
        .iter()
        .flat_map(|wave| wave.edges)
        .fold(0.0, |top: f64, speed| top.max(speed.abs()));
    moved.size = jumps.size.map(|size| size * top_speed);
    let fluxes = [left.flux(g), right.flux(g)];
    if answer.wave_form() == WaveForm::Flux {
        jumps.require(trial, residuals, fluxes, scale.flux(), ["the f-waves", "flux"]);
    } else {
        jumps.require(
            trial,
            residuals,
            [left.vector(), right.vector()],
            scale.state(),
            ["the waves", "state"],
        );
        moved.require(
            trial,
            residuals,
            fluxes,
            scale.flux(),
            ["the waves times their speeds", "flux"],
        );
    }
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
        [terms, quantity]: [&str; 2],
    ) {
        // Waves far larger than the problem carry rounding of their own size.
        let size = |k: usize| if self.size[k] > units[k] { self.size[k] } else { units[k] };
        let (change, tolerance) = (
            [0, 1, 2].map(|k| ends[1][k] - ends[0][k]),
            [0, 1, 2].map(|k| trial.scale.conditioned * size(k)),
        );
        residuals.equal_vectors(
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
