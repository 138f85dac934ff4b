//! What the verdicts say of a solver.

pub(crate) mod check;
pub(crate) mod hints;
