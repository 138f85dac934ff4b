//! What a solver's settings mean for one problem.

use dambreak_core::{DrySide, NEGLIGIBLE_DEPTH, Problem, State, Support, Tracer};

/// Whether a side holds water that the solver is entitled to take as none.
#[inline]
pub(crate) fn is_damp(problem: &Problem, support: &Support) -> bool {
    let tolerance = dry_tolerance(support);
    [problem.left.h, problem.right.h].iter().any(|&h| h > 0.0 && h <= tolerance)
}

#[inline]
pub(crate) fn carried(support: &Support) -> usize {
    if support.tracer == Tracer::None { 2 } else { 3 }
}

#[inline]
pub(crate) fn conserved(support: &Support) -> usize {
    if support.tracer == Tracer::Conserved { 3 } else { 2 }
}

/// The solver's dry tolerance, taken generously enough to cover its rounding to single precision.
#[inline]
pub(crate) fn dry_tolerance(support: &Support) -> f64 {
    support.dry_tolerance.max(support.precision.round(support.dry_tolerance)).max(NEGLIGIBLE_DEPTH)
}

/// The lesser depth that is not zero; infinite with no water at all.
#[inline]
pub(crate) fn thinnest(problem: &Problem) -> f64 {
    [problem.left.h, problem.right.h].into_iter().filter(|&h| h > 0.0).fold(f64::INFINITY, f64::min)
}

/// Whether a side reaches the solver's cap, with `surge` celerities added to its velocity.
#[inline]
pub(crate) fn reaches_cap(problem: &Problem, support: &Support, surge: f64) -> bool {
    support.cap.is_some_and(|cap| {
        [problem.left, problem.right].iter().any(|q| {
            let c = q.celerity(problem.gravity);
            // A hair more, for a cap that the solver holds in single precision.
            cap.is_reached((q.u().hypot(q.v()) + surge * c) * 1.000_001, c)
        })
    })
}

/// Whether the solver is entitled to change the states before it solves them.
#[inline]
pub(crate) fn is_altered(problem: &Problem, support: &Support) -> bool {
    is_damp(problem, support) || reaches_cap(problem, support, 0.0)
}

/// Whether a step or a wall pushes on the water, so that the flat exact solution does not apply.
#[inline]
pub(crate) fn is_obstructed(problem: &Problem, support: &Support) -> bool {
    problem.has_step() || (support.dry == DrySide::Wall && problem.least_depth() == 0.0)
}

/// Whether rounding cannot be what chose the solver's branch.
pub(super) fn is_unforgivable(problem: &Problem) -> bool {
    let Problem { left, right, gravity } = *problem;
    // Its own mirror image is the very same numbers, so its mass flux must vanish on any branch.
    let own_mirror = left.h == right.h && left.hu == -right.hu;
    // With numbers this short, a solver meets its ties with no rounding at all.
    let short = |x: f64| x.to_bits().trailing_zeros() >= 40;
    let critical = |q: State| short(q.h) && q.h > 0.0 && q.u().abs() == q.celerity(gravity);
    let exact = |q: State| short(q.h) && short(q.u()) && short(q.celerity(gravity));
    !problem.has_step()
        && (own_mirror || critical(left) || critical(right) || (exact(left) && exact(right)))
}
