//! A failure to be explained, and what may be spent on that.

use crate::checks::list::Check;
use crate::results::verdict::Location;
use dambreak_cases::Family;
use dambreak_core::trace::{Line, Program};
use dambreak_core::{Problem, Solver};

/// The [cost](dambreak_core::trace::Instrumented::cost) that one check may run up.
pub(super) const BUDGET: u64 = 800_000;

pub(super) const MOST_PLACES: usize = 3;

/// Lines with the reason for each, the likeliest first.
pub(super) type Places = Vec<(Line, String)>;

pub(crate) struct Failure<'a> {
    pub(crate) solver: &'a dyn Solver,
    pub(crate) check: &'static Check,
    pub(crate) problem: Problem,
    /// Where more like it are sought.
    pub(crate) family: &'static Family,
    /// Whether it breaks a claim.
    pub(crate) is_broken: bool,
    /// Whether it is a fault, so that failures which are limits of design are no evidence on it.
    pub(crate) is_fault: bool,
    /// Sound solvers, which may show which of two answers is the right one.
    pub(crate) known: &'a [&'a dyn Solver],
}

/// What the traces of a failure point to.
pub(super) enum Finding {
    Lines(Places),
    /// No test is to blame. Each of these says where the fault shows.
    Formula(String),
    /// The evidence is too weak to name a line, or to clear the tests.
    Undecided(String),
}

#[derive(Default)]
pub(crate) struct Located {
    pub(crate) places: Vec<Location>,
    /// Why the traces point to no line.
    pub(crate) remark: Option<String>,
    /// Where the fault shows, if the traces clear every test. It stands for the remark once an edit names a line.
    pub(super) regime: Option<String>,
    pub(super) is_undecided: bool,
}

pub(super) fn location(program: &Program, line: Line, why: String) -> Location {
    let (file, text) = (program.files[line.file].path.clone(), program.text(line).to_owned());
    Location { file, line: line.number, text, why }
}

pub(super) fn is_same_line(a: &Location, b: &Location) -> bool {
    (&a.file, a.line) == (&b.file, b.line)
}
