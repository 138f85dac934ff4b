//! Flows whose exact solution is known at every time.

use super::method::Variable;
use crate::checks::support::dry_tolerance;
use crate::checks::tolerance::Scale;
use crate::numbers::brief;
use dambreak_cases::{Case, regime};
use dambreak_core::{Problem, State, Support};
use dambreak_exact::Solution;

/// An initial state on a domain, a final time, and the exact solution.
#[derive(Clone, Debug)]
pub struct Flow {
    case: Case,
    /// Whether the case's two states are joined by a smooth simple wave instead of a jump.
    smooth: bool,
    solution: Solution,
}

/// The smooth wave's celerity is `1 − AMPLITUDE · tanh x`. It breaks at `t = 1/(3 · AMPLITUDE)`.
const AMPLITUDE: f64 = 0.1;

impl Flow {
    /// The name of [`smooth_wave`](Self::smooth_wave).
    pub const SMOOTH_WAVE: &str = "smooth-wave";

    /// A Riemann problem.
    ///
    /// # Errors
    /// If water moves over a bed step, for which there is no agreed exact solution.
    pub fn new(case: &Case) -> Result<Self, String> {
        if case.problem.has_step() && !regime::is_lake(&case.problem, f64::EPSILON) {
            return Err(format!(
                "in `{}` water moves over a bed step, so it has no agreed exact solution",
                case.name
            ));
        }
        Ok(Self::unchecked(case))
    }

    /// Any case. Where water moves over a step, only the initial state is right.
    pub(crate) fn unchecked(case: &Case) -> Self {
        Self { case: case.clone(), smooth: false, solution: Solution::new(&case.problem) }
    }

    /// A right-going simple wave that steepens, stopped at a third of the time to its breaking.
    pub fn smooth_wave() -> Self {
        let [left, right] = [1.0 + AMPLITUDE, 1.0 - AMPLITUDE].map(|c| on_integral_curve(c, 1.0));
        let mut case = Case::new(Self::SMOOTH_WAVE, Problem::new(left, right, 1.0)).until(1.0);
        case.domain = [-10.0, 10.0];
        Self { solution: Solution::new(&case.problem), case, smooth: true }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.case.name
    }

    /// The far states, the domain and the final time.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The same flow as a solver can take it. Under another gravity, time runs at another rate.
    pub(super) fn fitted(&self, support: &Support) -> Option<Self> {
        let problem = support.fit(&self.case.problem)?;
        let mut case = self
            .case
            .clone()
            .until(self.case.time() * (self.case.problem.gravity / problem.gravity).sqrt());
        case.problem = problem;
        Some(Self { case, smooth: self.smooth, solution: Solution::new(&problem) })
    }

    /// Why a solver with `support` would find no water in this flow, if it would not.
    pub fn too_shallow_for(&self, support: &Support) -> Option<String> {
        let depth = self.case.problem.greatest_depth();
        if depth == 0.0 {
            return Some("the case holds no water".to_owned());
        }
        (depth <= dry_tolerance(support)).then(|| {
            format!(
                "the case lies below the dry tolerance of {}: it is at most {} deep",
                brief(dry_tolerance(support), 6),
                brief(depth, 6)
            )
        })
    }

    /// The exact state at `x` and `time`.
    pub fn state(&self, x: f64, time: f64) -> State {
        let Problem { left, right, gravity } = self.case.problem;
        if self.smooth {
            // Each celerity travels at u + c = 3c − 2. Before breaking, this iteration contracts.
            let celerity = |start: f64| 1.0 - AMPLITUDE * start.tanh();
            let start = (0..40)
                .fold(x, |start, _| x - (3.0 * celerity(start) - 2.0) * time * gravity.sqrt());
            on_integral_curve(celerity(start), gravity)
        } else if time == 0.0 || self.case.problem.has_step() {
            if x < 0.0 { left } else { right }
        } else {
            self.solution.sample(x / time)
        }
    }

    /// The initial state of the cell between `edges`. One that holds the jump gets the mean.
    pub(super) fn initial(&self, edges: [f64; 2]) -> State {
        let share = -edges[0] / (edges[1] - edges[0]);
        let Problem { left, right, .. } = self.case.problem;
        if self.smooth || self.case.problem.has_step() || !(1e-9..1.0 - 1e-9).contains(&share) {
            return self.state(0.5 * (edges[0] + edges[1]), 0.0);
        }
        State::conserved(
            [0, 1, 2].map(|k| share * left.vector()[k] + (1.0 - share) * right.vector()[k]),
        )
    }

    /// The L1 norm that `variable` would have at its natural scale.
    pub(super) fn size(&self, variable: Variable) -> f64 {
        let scale = Scale::new(&self.case.problem, 0.0, &Support::default());
        scale.state()[variable as usize] * (self.case.domain[1] - self.case.domain[0])
    }
}

fn on_integral_curve(celerity: f64, gravity: f64) -> State {
    State::new(celerity * celerity, 2.0 * (celerity - 1.0) * gravity.sqrt())
}
