//! A failure to be explained, and what may be spent on that.

use crate::checks::list::Check;
use dambreak_cases::Family;
use dambreak_core::trace::Line;
use dambreak_core::{Problem, Solver};

/// The [cost](dambreak_core::trace::Instrumented::cost) that one check may run up.
pub(super) const BUDGET: u64 = 800_000;

/// Lines with the reason for each, the likeliest first.
pub(super) type Places = Vec<(Line, String)>;

pub(crate) struct Failure<'a> {
    pub(crate) solver: &'a dyn Solver,
    pub(crate) check: &'static Check,
    pub(crate) problem: Problem,
    /// Where more like it are sought.
    pub(crate) family: &'static Family,
    /// Whether it is a fault, so that failures which are limits of design are no evidence on it.
    pub(crate) is_fault: bool,
    /// Sound solvers, which may show which of two answers is the right one.
    pub(crate) known: &'a [&'a dyn Solver],
}

/// How the reason starts when the evidence is too weak to name a line, or to clear the branches.
pub(super) const UNDECIDED: &str = "no one line stands out";
