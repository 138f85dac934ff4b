//! Every tolerance, with its reason, and the scale that it is measured against.

use super::support::thinnest;
use dambreak_core::{Pressure, Problem, State, Support, Vector};
use dambreak_exact::Solution;

/// In machine epsilons, for every residual. A flux is a few dozen operations on terms that reach
/// several times the problem's scale, and Newton's method stops an ulp or two from its root.
pub(crate) const ROUNDING: f64 = 128.0;

/// For entropy, whose variables are of size `V²` and multiply the errors of all three fluxes.
pub(crate) const ENTROPY: f64 = 4.0;

/// Times a special problem's own impurity, such as the stray wave beside a shock typed in with
/// twelve digits. A solver may send that wave the wrong way, at up to its full speed.
pub(crate) const IMPURITY: f64 = 16.0;

/// A standing expansion shock is tested only if the exact flux moves by this many tolerances, since
/// a working entropy fix may move it by a small part of that.
pub(crate) const CLEAR_SIGNAL: f64 = 100.0;

/// In machine epsilons: how far the inputs are moved to learn whether a solver sits on one of its
/// own switches, where rounding alone may choose the branch.
pub(crate) const NEIGHBOURHOOD: f64 = 16.0;

/// Times the farthest that those neighbours' answers lie. They are a small sample of the noise.
pub(crate) const SENSITIVITY: f64 = 16.0;

/// The cap on every allowance. A relative tolerance beyond it proves nothing, so a pass within one
/// is counted as untested.
pub(crate) const MAX_ALLOWANCE: f64 = 1e-2;

/// Times the relative error that a solver's damping makes in its shallower side. A flux holds the
/// square of the velocity, and the damping is known only to its leading digit.
pub(crate) const DAMPING: f64 = 8.0;

/// The relative size of the small jumps behind `dissipation` and `bed-source`, unless rounding
/// demands larger ones, up to [`LARGEST_JUMP`].
pub(crate) const SMALL_JUMP: f64 = 1e-4;
pub(crate) const LARGEST_JUMP: f64 = 1e-2;

/// Times the size of a small jump, for the terms of the next order, which a sound flux may have with
/// either sign.
pub(crate) const NEXT_ORDER: f64 = 4.0;

/// From this depth on, water is ordinary: no dry tolerance reaches it.
pub(crate) const ORDINARY_DEPTH: f64 = 0.1;

/// The largest relative errors that an absolute threshold may leave outside `scaling`: in shallower
/// water, and in ordinary water, where it is well below the trace of a single-precision constant.
pub(crate) const THRESHOLD_ERRORS: [f64; 2] = [1e-3, 1e-9];

/// A problem's own units, and what rounding amounts to in them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// `H`: the greatest depth, the exact middle one too.
    pub(crate) depth: f64,
    /// `V`: the greatest `|u| + c`.
    pub(crate) speed: f64,
    /// `T`: the greater of `V` and `|v|`. It is kept apart, so that a large tracer loosens only itself.
    pub(crate) tracer: f64,
    /// The relative tolerance of a speed.
    pub(crate) rounding: f64,
    /// The relative tolerance of a flux or a wave. Splitting a jump along eigenvectors divides by
    /// their separation `2c`, so it widens with the Froude number; and a surface `h + b` carries the
    /// rounding of the bed.
    pub(crate) conditioned: f64,
    /// The same without the solver's damping, which cannot tell a problem from its mirror image.
    pub(crate) undamped: f64,
}

impl Scale {
    #[inline(always)]
    pub(crate) fn new(problem: &Problem, middle_depth: f64, support: &Support) -> Self {
        let (left, right, g) = (problem.left, problem.right, problem.gravity);
        let depth = problem.greatest_depth().max(middle_depth);
        // A transverse solver's waves run along the edge.
        let pace =
            |q: State| if support.transverse { q.u().abs().max(q.v().abs()) } else { q.u().abs() };
        let speed = (pace(left) + left.celerity(g)).max(pace(right) + right.celerity(g));
        let rounding = ROUNDING * support.precision.epsilon();
        let bed = if support.bed { left.bed.abs().max(right.bed.abs()) } else { 0.0 };
        let froude = if depth > 0.0 { speed / (g * depth).sqrt() } else { 1.0 };
        let height = if bed > 0.0 && depth > 0.0 { bed / depth } else { 0.0 };
        // The pre-balanced pressure is a difference of squares of the bed's size.
        let height = if support.pressure == Pressure::PreBalanced {
            height + height * height
        } else {
            height
        };
        let conditioning = (froude + height).clamp(1.0, f64::MAX);
        let damping =
            support.damping.map_or(0.0, |damping| DAMPING * damping.at(thinnest(problem)).min(1.0));
        let (undamped, rounding) = (rounding * conditioning, rounding + damping);
        let tracer = speed.max(left.v().abs()).max(right.v().abs());
        Self { depth, speed, tracer, rounding, conditioned: rounding * conditioning, undamped }
    }

    /// For a caller that has not solved the problem exactly already.
    pub(crate) fn of(problem: &Problem, support: &Support) -> Self {
        Self::new(problem, Solution::new(problem).middle().h, support)
    }

    /// `(H, HV, HT)`.
    #[inline]
    pub(crate) fn state(&self) -> Vector {
        [self.depth, self.depth * self.speed, self.depth * self.tracer]
    }

    /// `(HV, HV², HVT)`.
    #[inline]
    pub(crate) fn flux(&self) -> Vector {
        self.state().map(|unit| unit * self.speed)
    }
}

/// `units` times a `relative` tolerance, with each component's own `allowance` on top.
#[inline(always)]
pub(crate) fn widened(units: Vector, relative: f64, allowance: Vector) -> Vector {
    [0, 1, 2].map(|k| units[k] * (relative + allowance[k]))
}
