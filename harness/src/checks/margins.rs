//! What the selected checks made of one problem.

/// The number of checks.
pub(crate) const COUNT: usize = 17;

/// The margin of a check that did not apply. It is below every other, so a maximum passes over it.
pub(crate) const UNTESTED: f64 = f64::NEG_INFINITY;

/// Each selected check's worst residual over its tolerance, in their order. None is NaN.
#[derive(Clone, Copy)]
pub(crate) struct Margins(pub(crate) [f64; COUNT]);

#[inline]
pub(crate) fn fails(margin: f64) -> bool {
    margin > 1.0
}

impl Margins {
    pub(crate) const NONE: Self = Self([UNTESTED; COUNT]);

    /// The margin of check `k`, if it applied.
    #[inline]
    pub(crate) fn get(&self, k: usize) -> Option<f64> {
        Some(self.0[k]).filter(|&margin| margin > UNTESTED)
    }

    /// The positions of the checks that fail.
    #[inline]
    pub(crate) fn failures(&self) -> impl Iterator<Item = usize> + use<> {
        // Gathered without branches, since this runs for every problem.
        let mut rest = (0..COUNT).fold(0_u32, |bits, k| bits | u32::from(fails(self.0[k])) << k);
        std::iter::from_fn(move || {
            let next = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            next
        })
    }
}
