//! One problem's solution, to be sampled anywhere.

use crate::Pattern;
use dambreak_core::kernel::Interface;
use dambreak_core::theory::{Field, riemann_invariants};
use dambreak_core::{Answer, Middle, NEGLIGIBLE_DEPTH, Problem, Speeds, State, Wave, WaveForm};

/// The kind of wave that both sides are made to take, admissible or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Force {
    /// The Hugoniot locus for every depth.
    Shock,
    /// The integral curve for every depth.
    Rarefaction,
}

/// What an outer wave is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WaveKind {
    /// The side is dry, or equals the middle state to eleven digits.
    None,
    /// A shock that satisfies Lax's condition.
    Shock,
    /// A rarefaction fan.
    Fan,
    /// A forced jump that characteristics leave. It breaks Lax's condition.
    ExpansionShock,
    /// A forced fan whose characteristics cross, so that it has three values.
    FoldedFan,
}

impl WaveKind {
    /// The name used in case files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Shock => "shock",
            Self::Fan => "fan",
            Self::ExpansionShock => "expansion shock",
            Self::FoldedFan => "folded fan",
        }
    }
}

/// Case files give about twelve digits, so a weaker wave than this is no wave.
const NO_WAVE: f64 = 1e-11;

/// The self-similar solution of a Riemann problem. The bed is ignored.
#[derive(Clone, Copy, Debug)]
pub struct Solution {
    problem: Problem,
    pattern: Pattern<f64>,
    force: Option<Force>,
}

impl Solution {
    /// The entropy solution.
    pub fn new(problem: &Problem) -> Self {
        let pattern = Pattern::exact(&Interface::new(problem.to_array(), None));
        Self { problem: *problem, pattern, force: None }
    }

    /// The all-shock or the all-rarefaction solution. A wave into a dry side is always a fan.
    pub fn forced(problem: &Problem, force: Force) -> Self {
        let face = Interface::new(problem.to_array(), None);
        let pattern = match force {
            Force::Shock => Pattern::all_shock(&face),
            Force::Rarefaction => Pattern::all_fan(&face),
        };
        Self { problem: *problem, pattern, force: Some(force) }
    }

    pub(crate) fn mirrored(&self) -> Self {
        let problem = self.problem.mirrored();
        self.force.map_or_else(|| Self::new(&problem), |force| Self::forced(&problem, force))
    }

    /// The problem that this solves.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The state between the outer waves.
    pub fn middle(&self) -> Middle {
        let Pattern { h, u, .. } = self.pattern;
        Middle { h, u: if h > 0.0 { u } else { 0.0 } }
    }

    /// The speeds of the left and right edges of the wave in `field`.
    pub fn edges(&self, field: Field) -> [f64; 2] {
        match field {
            Field::Left => self.pattern.left,
            Field::Right => self.pattern.right,
        }
    }

    pub(crate) fn outer(&self, field: Field) -> State {
        let side = if field == Field::Left { self.problem.left } else { self.problem.right };
        side.with_bed(0.0)
    }

    /// What the left and the right wave are.
    pub fn kinds(&self) -> [WaveKind; 2] {
        [Field::Left, Field::Right].map(|field| {
            let (outer, middle) = (self.outer(field).h, self.pattern.h);
            if outer <= NEGLIGIBLE_DEPTH || (middle - outer).abs() <= NO_WAVE * outer {
                return WaveKind::None;
            }
            match (middle > outer, self.force) {
                (true, Some(Force::Rarefaction)) => WaveKind::FoldedFan,
                (true, _) => WaveKind::Shock,
                (false, Some(Force::Shock)) if middle > 0.0 => WaveKind::ExpansionShock,
                (false, _) => WaveKind::Fan,
            }
        })
    }

    /// The state at `ξ = x/t`. Where a folded fan has three values, this is the outer one.
    pub fn sample(&self, xi: f64) -> State {
        let Pattern { h, u, left, right } = self.pattern;
        if xi < left[0] {
            self.outer(Field::Left)
        } else if xi > right[1] {
            self.outer(Field::Right)
        } else if xi < left[1] {
            self.fan_state(Field::Left, xi)
        } else if xi > right[0] {
            self.fan_state(Field::Right, xi)
        } else {
            let side = if xi < u { Field::Left } else { Field::Right };
            State::new(h, u).with_tracer(self.outer(side).v())
        }
    }

    /// The state at `ξ` on the integral curve of `field`, whether or not a fan reaches that far.
    pub fn fan_state(&self, field: Field, xi: f64) -> State {
        let g = self.problem.gravity;
        let [w, v] = riemann_invariants(field, &self.outer(field), g);
        State::new((w - xi).powi(2) / (9.0 * g), (w + 2.0 * xi) / 3.0).with_tracer(v)
    }

    /// The solution in the form that a solver gives.
    pub fn answer(&self) -> Answer {
        let outcome = self.pattern.outcome(&Interface::new(self.problem.to_array(), None));
        let waves = outcome.waves.map(|front| Wave::fan(front.edges, front.jump.to_array()));
        Answer::new(outcome.flux_left.to_array())
            .with_speeds(Speeds::Pair(outcome.speeds[0], outcome.speeds[1]))
            .with_waves(WaveForm::State, &waves)
    }
}
