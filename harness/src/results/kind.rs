//! Which built-in solver another one is.

use dambreak_core::Problem;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The built-in solver whose fluxes a solver gives, to rounding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Kind {
    /// The built-in solver's name.
    pub name: String,
    /// Whether the solver has a tracer that it carries in another way.
    pub other_tracer: bool,
    /// Whether the solver takes a bed, and treats it in another way.
    pub other_bed: bool,
    /// The problems compared.
    pub tested: u64,
    /// For each family, the problems on which the two differ.
    pub exceptions: BTreeMap<String, u64>,
    /// The smallest of those that was found.
    pub witness: Option<Exception>,
}

/// A problem on which a solver departs from its kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exception {
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
    /// How the two answers differ.
    pub explanation: String,
}
