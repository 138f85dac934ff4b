//! What a solver's settings mean for one problem.

use dambreak_core::{NEGLIGIBLE_DEPTH, Problem, Support, Tracer};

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
