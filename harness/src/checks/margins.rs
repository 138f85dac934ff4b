//! What the selected checks made of one problem.

use super::set::{CheckSet, MOST_CHECKS};
use serde::{Deserialize, Serialize};

/// A choice of design that explains a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// A side is dry, and the solver is for wet flows only.
    DrySide,
    /// Both sides are dry: callers commonly skip such edges.
    BothDry,
    /// A side is a film, less than a micrometre deep.
    Film,
    /// An absolute threshold: the check holds on the same problem made deep enough.
    Threshold,
    /// Only a part of the check fails that a configuration of format 1 does not claim.
    LaterRequirement,
}

/// The margin of a check that did not apply. It is below every other, so a maximum passes over it.
pub(crate) const NOT_APPLICABLE: f64 = f64::NEG_INFINITY;
/// The margin of a check that passed only within an allowance too wide to prove anything.
pub(crate) const UNTESTED: f64 = f64::MIN;

/// Each selected check's worst residual over its tolerance, in their order. None is NaN.
#[derive(Clone, Copy)]
pub(crate) struct Margins {
    /// The number of selected checks.
    count: usize,
    pub(crate) values: [f64; MOST_CHECKS],
    /// The checks that failed, and were forgiven.
    pub(crate) forgiven: CheckSet,
    /// For each check that fails, the choice of design that explains it, if one does.
    pub(crate) causes: [Option<Cause>; MOST_CHECKS],
    /// The failures whose cause puts them outside the check's claim.
    pub(crate) excused: CheckSet,
}

#[inline]
pub(crate) fn fails(margin: f64) -> bool {
    margin > 1.0
}

impl Margins {
    /// For `count` checks, of which none has applied.
    #[inline]
    pub(crate) fn new(count: usize) -> Self {
        Self {
            count,
            values: [NOT_APPLICABLE; MOST_CHECKS],
            forgiven: CheckSet::EMPTY,
            causes: [None; MOST_CHECKS],
            excused: CheckSet::EMPTY,
        }
    }

    /// The margin of check `k`, if it was tested.
    #[inline]
    pub(crate) fn get(&self, k: usize) -> Option<f64> {
        Some(self.values[k]).filter(|&margin| margin > UNTESTED)
    }

    #[inline(always)]
    fn matching(&self, keep: impl Fn(f64) -> bool) -> CheckSet {
        let values = &self.values[..self.count];
        CheckSet::matching(values.len(), |k| keep(values[k]))
    }

    /// The positions of the checks that fail.
    #[inline]
    pub(crate) fn failures(&self) -> impl Iterator<Item = usize> + use<> {
        self.matching(fails).iter()
    }

    /// The positions of the checks that apply, but went untested.
    #[inline]
    pub(crate) fn untested(&self) -> impl Iterator<Item = usize> + use<> {
        self.matching(|margin| margin == UNTESTED).iter()
    }
}
