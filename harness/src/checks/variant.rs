//! The problems that are derived from the one on trial, and their answers.

use super::support::{dry_tolerance, is_unforgivable, reaches_cap};
use super::tolerance::{DAMPING, LARGEST_JUMP, ROUNDING, SMALL_JUMP};
use dambreak_cases::regime;
use dambreak_core::extra::{self, Extra, Split};
use dambreak_core::{Answers, Cap, Detail, Problem, State, Support, Tracer, Turning};

/// How far the beds are moved, in depths: enough to put the surface on either side of the datum.
pub(crate) const LIFT: f64 = 4.0;

/// A problem that is derived from the one on trial, and solved beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    /// The same problem, elsewhere in another batch.
    Reordered,
    /// The left state on both sides.
    Uniform,
    Mirrored,
    /// Depths scaled by a power of 4.
    Deeper,
    /// Gravity scaled by a power of 4.
    Heavier,
    /// Both beds raised or lowered.
    Lifted,
    /// A small jump in one field, from the left state.
    SmallJump,
    /// A small jump from the left state, over a small step.
    SmallStep,
    /// The left tracer on both sides.
    SameTracer,
    /// The same problem, across an edge that points another way.
    Turned,
    /// For a transverse solver, the problem with `y` reversed.
    Flipped,
    /// For a transverse solver, the left state on both sides, and a unit vector to split.
    UnitMass,
    UnitMomentum,
    UnitTracer,
}

impl Variant {
    pub(crate) const UNITS: [Self; 3] = [Self::UnitMass, Self::UnitMomentum, Self::UnitTracer];
    pub(crate) const COUNT: usize = Self::UnitTracer as usize + 1;
    /// How many of them `finite` answers for. A failure on a later one fails the check that reads it, so
    /// that a new check cannot break an old claim.
    pub(crate) const UNDER_FINITE: usize = Self::Lifted as usize + 1;

    /// How much of its answer the checks read.
    pub(crate) fn detail(self) -> Detail {
        match self {
            Self::Reordered
            | Self::Mirrored
            | Self::Deeper
            | Self::Heavier
            | Self::Flipped
            | Self::UnitMass
            | Self::UnitMomentum
            | Self::UnitTracer => Detail::Waves,
            _ => Detail::Flux,
        }
    }

    /// Whether a solver has what this variant needs.
    pub(crate) fn suits(self, support: &Support) -> bool {
        match self {
            Self::Turned => support.turning != Turning::None,
            Self::Flipped | Self::UnitMass | Self::UnitMomentum | Self::UnitTracer => {
                support.transverse
            }
            _ => true,
        }
    }

    /// What goes with the `derived` problem, if anything does.
    #[inline(always)]
    pub(crate) fn extra(self, derived: &Problem, support: &Support) -> Option<Extra> {
        let vectors = match self {
            Self::Turned => {
                let share = scrambled(derived) as f64 / f64::from(1 << 24);
                return Some(Extra::Normal(normal(derived, support, share)));
            }
            Self::Flipped => extra::usual_vectors(derived).map(|[h, hu, hv]| [h, hu, -hv]),
            Self::UnitMass => [[1.0, 0.0, 0.0]; 2],
            Self::UnitMomentum => [[0.0, 1.0, 0.0]; 2],
            Self::UnitTracer => [[0.0, 0.0, 1.0]; 2],
            _ => return None,
        };
        Some(Extra::Split(Split::level(derived, vectors)))
    }

    /// The derived problem, if the solver can take it. It depends on `problem` alone, so a witness
    /// fails in the same way wherever it is replayed.
    #[inline(always)]
    pub(crate) fn of(self, problem: &Problem, support: &Support) -> Option<Problem> {
        let pick = |count: u64| (scrambled(problem) % count) as usize;
        match self {
            _ if !self.suits(support) => None,
            Self::Reordered | Self::Turned => Some(*problem),
            Self::Flipped => {
                let [left, right] =
                    [problem.left, problem.right].map(|q| State { hv: 0.0 - q.hv, ..q });
                Some(Problem { left, right, ..*problem })
            }
            Self::UnitMass | Self::UnitMomentum | Self::UnitTracer => (problem.left.h
                > support.dry_tolerance)
                .then_some(Problem { right: problem.left, ..*problem }),
            // Two dry sides are a case of their own, for which a shore is not to blame.
            Self::Uniform
                if problem.left.h <= support.dry_tolerance
                    && problem.right.h > support.dry_tolerance =>
            {
                None
            }
            Self::Uniform => Some(Problem { right: problem.left, ..*problem }),
            Self::Mirrored => Some(problem.mirrored()),
            Self::Deeper => {
                let factor = [4.0, 1024.0, 0.25, 1.0 / 1024.0, 64.0, 1.0 / 64.0][pick(6)];
                let factor = [factor, 1.0 / factor, 4.0, 0.25]
                    .into_iter()
                    .find(|&factor| stays_in_range(problem, factor, support))?;
                clear_of_cap(problem, problem.rescaled(factor, problem.gravity), support)
            }
            Self::Heavier => {
                let gravity = problem.gravity * [4.0, 0.25][pick(2)];
                support
                    .gravity
                    .is_none()
                    .then(|| clear_of_cap(problem, problem.rescaled(1.0, gravity), support))?
            }
            Self::Lifted if support.bed => {
                let lift = [LIFT, -LIFT][pick(2)] * problem.greatest_depth();
                let [left, right] = [problem.left, problem.right].map(|q| q.with_bed(q.bed + lift));
                support.fit(&Problem { left, right, ..*problem })
            }
            Self::SmallJump if !problem.has_step() => {
                small_jump(problem, support, false, pick(360))
            }
            Self::SmallStep if support.bed => small_jump(problem, support, true, pick(360)),
            // A dry side has no tracer to be the same.
            Self::SameTracer
                if support.tracer != Tracer::None
                    && !problem.has_step()
                    && problem.least_depth() > 0.0 =>
            {
                let v = if problem.left.hv != 0.0 { problem.left.v() } else { problem.right.v() };
                let [left, right] = [problem.left, problem.right].map(|q| q.with_tracer(v));
                let same = !regime::has_contact(problem, support.precision.epsilon());
                let dyed = if same {
                    *problem
                } else {
                    support.fit(&Problem { left, right, ..*problem })?
                };
                (v != 0.0 && !reaches_cap(&dyed, support, 0.0)).then_some(dyed)
            }
            Self::Lifted | Self::SmallJump | Self::SmallStep | Self::SameTracer => None,
        }
    }
}

/// The normal that `problem` is tried with, given `choice`, from 0 to 1.
///
/// An oblique one rounds the velocities, so a problem that sits exactly on a switch gets an axis.
fn normal(problem: &Problem, support: &Support, choice: f64) -> [f64; 2] {
    let quarter = (16.0 * choice) as usize % 4;
    if support.turning == Turning::Twin {
        [0.0, 1.0]
    } else if choice < 0.25 || is_unforgivable(problem) {
        [[0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0]][quarter]
    } else {
        // From the tangent of half the angle, which needs no function that platforms round differently.
        let t = (4096.0 * choice).fract();
        let [c, s] = [1.0 - t * t, 2.0 * t].map(|part| part / (1.0 + t * t));
        [[c, s], [-s, c], [-c, -s], [s, -c]][quarter]
    }
}

/// 24 bits that follow from `problem` alone.
#[inline(always)]
fn scrambled(problem: &Problem) -> u64 {
    let bits = problem.left.h.to_bits() ^ problem.right.hu.to_bits().rotate_left(29);
    bits.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40
}

/// Whether scaling the depths keeps them among those of the wet families, and clear of the solver's
/// dry tolerance. A solver is not blamed in one family for what it does in another.
#[inline]
fn stays_in_range(problem: &Problem, factor: f64, support: &Support) -> bool {
    let [shallowest, deepest] = dambreak_cases::Family::DEPTHS;
    let greatest = problem.greatest_depth();
    let least = if problem.least_depth() > 0.0 { problem.least_depth() } else { greatest };
    if factor > 1.0 {
        greatest * factor <= deepest
    } else {
        // The tolerance allows for damping at the problem's own depth, and no shallower.
        least * factor >= shallowest
            && least * factor > support.dry_tolerance
            && support.damping.is_none()
    }
}

/// `scaled`, unless it or `problem` could reach a cap that does not scale. No wave outruns `|u| + 2c`.
#[inline]
fn clear_of_cap(problem: &Problem, scaled: Problem, support: &Support) -> Option<Problem> {
    let reaches = |problem| reaches_cap(problem, support, 2.0);
    (matches!(support.cap, Some(Cap::Froude(_))) || !(reaches(problem) || reaches(&scaled)))
        .then_some(scaled)
}

/// The jump in `h`, `u`, `v` or the bed that is greatest beside the left depth and celerity.
#[inline]
pub(super) fn jump_size(&Problem { left, right, gravity }: &Problem) -> f64 {
    let velocities = (right.u() - left.u()).abs().max((right.v() - left.v()).abs());
    let heights = (right.h - left.h).abs().max((right.bed - left.bed).abs());
    (velocities / left.celerity(gravity)).max(heights / left.h)
}

/// A small jump at the left depth, at a Froude number up to 3. `choice` picks its field, its sign and
/// whether the flow is still or critical. A problem that is such a jump already stands for itself, so
/// that a witness fails on its own.
#[inline]
fn small_jump(
    problem: &Problem,
    support: &Support,
    with_step: bool,
    choice: usize,
) -> Option<Problem> {
    let (h, g) = (problem.left.h, problem.gravity);
    let noise = ROUNDING * support.precision.epsilon()
        + support.damping.map_or(0.0, |damping| DAMPING * damping.at(h));
    let size = [SMALL_JUMP, 1e-3, LARGEST_JUMP].into_iter().find(|size| size * size >= noise)?;
    if h <= 4.0 * dry_tolerance(support) {
        return None;
    }
    let c = problem.left.celerity(g);
    let own = problem.left.u() / c;
    // At critical flow a step has no small effect.
    let suits =
        |froude: f64| froude.abs() <= 3.001 && !(with_step && (froude.abs() - 1.0).abs() < 0.2);
    let step = (problem.right.bed - problem.left.bed).abs() / h;
    let is_near = |other: f64| (0.5 * size..2.0 * size).contains(&other);
    let is_one =
        is_near(jump_size(problem)) && (!with_step || is_near(step)) && problem.left.bed == 0.0;
    if is_one && suits(own) && problem.left.v().abs() <= 3.0 * c {
        return Some(*problem);
    }

    let sign = [size, -size][choice % 2];
    let field = choice / 2 % if support.tracer == Tracer::Conserved { 3 } else { 2 };
    let froude = [0.0, 1.0, -1.0, own % 3.0, own % 3.0][choice / 72];
    let u = c * if suits(froude) { froude } else { 0.5 * froude };
    let v = if problem.left.v().abs() <= 2.0 * c { problem.left.v() } else { 0.0 };
    let [dh, du, dv] = [[sign, -sign, 0.0], [sign, sign, 0.0], [0.0, 0.0, sign]][field];
    // In still water the two equations are damped apart, and a wrong sign in one cancels along either wave.
    let is_apart = froude == 0.0 && field < 2 && !with_step;
    let [dh, du] =
        if is_apart { [[dh, du], [dh, 0.0], [0.0, du]][choice / 24 % 3] } else { [dh, du] };
    let bed = if with_step { [size, -size][choice / 12 % 2] * h } else { 0.0 };
    let right = State::new(h + dh * h, u + du * c).with_tracer(v + dv * c).with_bed(bed);
    let jump = support.fit(&Problem::new(State::new(h, u).with_tracer(v), right, g))?;
    (!reaches_cap(&jump, support, 0.0)).then_some(jump)
}

/// One variant of every problem in a block, and the answers.
#[derive(Default)]
pub(crate) struct VariantBatch {
    pub(crate) problems: Vec<Problem>,
    pub(crate) answers: Answers,
    /// The row of each problem of the block, if it has this variant and the solver got to it.
    pub(crate) rows: Vec<Option<usize>>,
}
