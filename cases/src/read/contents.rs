//! What a case file holds, in either form.

use crate::{Case, Channel, Family};
use dambreak_core::State;

/// What a case file holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CaseFile {
    /// The cases, in order.
    pub cases: Vec<Case>,
    /// The runs over a bed, in order.
    pub channels: Vec<Channel>,
    /// The headings of a table's columns that were not used.
    pub ignored: Vec<String>,
    /// Whether the file was not Unicode, and was read as Windows-1252. Only names depend on that.
    pub guessed_encoding: bool,
}

/// The family that a name stands for, or why none does.
pub(super) type FamilyNamed<'a> = &'a dyn Fn(&str) -> Result<&'static Family, String>;

/// The momentum from a velocity, from itself, or from both if they agree to the digits that people
/// print. `None` if they do not.
pub(super) fn momentum(h: f64, velocity: Option<f64>, given: Option<f64>) -> Option<f64> {
    match (velocity.map(|u| h * u + 0.0), given) {
        (Some(product), Some(given)) => {
            ((product - given).abs() <= 1e-5 * product.abs().max(given.abs())).then_some(given)
        }
        (product, given) => product.or(given).or(Some(0.0)),
    }
}

/// Why `state` is invalid, and whether its depth is to blame.
pub(super) fn state_fault(state: State, left: bool) -> Option<(String, bool)> {
    let fault = |state: State| {
        let (l, r) = if left { (state, State::default()) } else { (State::default(), state) };
        dambreak_core::Problem::new(l, r, 1.0).validate().err()
    };
    Some((fault(state)?.to_string(), fault(State::new(state.h, 0.0)).is_some()))
}
