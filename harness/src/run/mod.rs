//! Running a plan: calling a solver safely, evaluating blocks, tallying and shrinking.

pub(crate) mod block;
pub(crate) mod caller;
pub(crate) mod catalogue;
pub(crate) mod coverage;
pub(crate) mod evaluate;
pub(crate) mod inspect;
pub(crate) mod memory;
pub(crate) mod plan;
pub(crate) mod resized;
pub(crate) mod shrink;
pub(crate) mod snapshot;
pub(crate) mod solver_run;
pub(crate) mod tally;
pub(crate) mod zones;
