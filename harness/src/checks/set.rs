//! A set of the checks of one run, by their places in its list.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// The most checks in one run.
pub(crate) const MOST_CHECKS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckSet(u64);

impl CheckSet {
    pub(crate) const EMPTY: Self = Self(0);

    /// The places below `count` for which `keep` is true. It has no branches, as it runs for every problem.
    #[inline(always)]
    pub(crate) fn matching(count: usize, keep: impl Fn(usize) -> bool) -> Self {
        Self((0..count).fold(0, |bits, place| bits | u64::from(keep(place)) << place))
    }

    #[inline]
    pub(crate) fn insert(&mut self, place: usize) {
        self.0 |= 1 << place;
    }

    #[inline]
    pub(crate) fn contains(self, place: usize) -> bool {
        self.0 >> place & 1 == 1
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The places, in order.
    #[inline]
    pub(crate) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let next = (!self.is_empty()).then(|| self.0.trailing_zeros() as usize);
            self.0 &= self.0.wrapping_sub(1);
            next
        })
    }

    pub(crate) fn union_of(sets: &[Self]) -> Self {
        sets.iter().fold(Self::EMPTY, |all, &set| all | set)
    }
}

impl FromIterator<usize> for CheckSet {
    fn from_iter<I: IntoIterator<Item = usize>>(places: I) -> Self {
        Self(places.into_iter().fold(0, |bits, place| bits | 1 << place))
    }
}

impl BitOr for CheckSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for CheckSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for CheckSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for CheckSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::{CheckSet, MOST_CHECKS};

    #[test]
    fn it_holds_every_place_up_to_the_last() {
        let ends = CheckSet::from_iter([0, 32, MOST_CHECKS - 1]);
        let even = CheckSet::matching(MOST_CHECKS, |place| place % 2 == 0);
        assert_eq!((ends & even).iter().collect::<Vec<_>>(), [0, 32]);
        assert_eq!((ends - even).iter().collect::<Vec<_>>(), [MOST_CHECKS - 1]);
        assert_eq!((ends | even).len(), MOST_CHECKS / 2 + 1);
    }
}
