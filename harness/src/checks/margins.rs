//! What the selected checks made of one problem.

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

/// The number of checks.
pub(crate) const COUNT: usize = 26;
const _: () = assert!(COUNT <= u32::BITS as usize, "a set of checks is the bits of a `u32`");

/// The margin of a check that did not apply. It is below every other, so a maximum passes over it.
pub(crate) const NOT_APPLICABLE: f64 = f64::NEG_INFINITY;
/// The margin of a check that passed only within an allowance too wide to prove anything.
pub(crate) const UNTESTED: f64 = f64::MIN;

/// Each selected check's worst residual over its tolerance, in their order. None is NaN.
#[derive(Clone, Copy)]
pub(crate) struct Margins {
    pub(crate) values: [f64; COUNT],
    /// A bit for each check that failed, and was forgiven.
    pub(crate) forgiven: u32,
    /// For each check that fails, the choice of design that explains it, if one does.
    pub(crate) causes: [Option<Cause>; COUNT],
    /// A bit for each failure whose cause puts it outside the check's claim.
    pub(crate) excused: u32,
}

#[inline]
pub(crate) fn fails(margin: f64) -> bool {
    margin > 1.0
}

/// The positions of the bits that are set.
#[inline]
pub(crate) fn positions(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let next = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        next
    })
}

impl Margins {
    pub(crate) const NONE: Self =
        Self { values: [NOT_APPLICABLE; COUNT], forgiven: 0, causes: [None; COUNT], excused: 0 };

    /// The margin of check `k`, if it was tested.
    #[inline]
    pub(crate) fn get(&self, k: usize) -> Option<f64> {
        Some(self.values[k]).filter(|&margin| margin > UNTESTED)
    }

    /// Gathered without branches, since this runs for every problem.
    #[inline(always)]
    fn matching(&self, keep: impl Fn(f64) -> bool) -> u32 {
        (0..COUNT).fold(0, |bits, k| bits | u32::from(keep(self.values[k])) << k)
    }

    /// The positions of the checks that fail.
    #[inline]
    pub(crate) fn failures(&self) -> impl Iterator<Item = usize> + use<> {
        positions(self.matching(fails))
    }

    /// The positions of the checks that apply, but went untested.
    #[inline]
    pub(crate) fn untested(&self) -> impl Iterator<Item = usize> + use<> {
        positions(self.matching(|margin| margin == UNTESTED))
    }
}
