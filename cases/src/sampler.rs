//! The random numbers behind one generated problem.

use dambreak_core::{Precision, Support};
use proptest::prelude::{Strategy, any};
use rand::Rng;

const VALUES: usize = 11;

/// Everything random in one problem: a word of discrete choices, and a word for each real value.
///
/// A family turns any draws into one of its problems, so a search can move them freely without
/// leaving the family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Draws {
    choices: u64,
    values: [u64; VALUES],
}

impl Draws {
    /// The 32-bit words of a generator that one set of draws uses up.
    pub(crate) const WORDS: u128 = 2 * (VALUES as u128 + 1);

    /// Fresh draws.
    #[inline]
    pub fn random(rng: &mut impl Rng) -> Self {
        Self { choices: rng.next_u64(), values: std::array::from_fn(|_| rng.next_u64()) }
    }

    pub(crate) fn strategy() -> impl Strategy<Value = Self> {
        any::<(u64, [u64; VALUES])>().prop_map(|(choices, values)| Self { choices, values })
    }

    /// A seed for another generator.
    pub(crate) fn seed(&self) -> [u8; 32] {
        std::array::from_fn(|k| self.values[k / 8].to_le_bytes()[k % 8])
    }

    /// These draws with a few values moved, by steps of every size from the last digit upward.
    #[must_use]
    pub fn nudged(mut self, rng: &mut impl Rng) -> Self {
        for _ in 0..3 {
            let (control, step) = (rng.next_u64(), rng.next_u64());
            // The product of two uniform shifts favours large steps.
            let shift = 1 + (control >> 8 & 63) * (control >> 16 & 63) / 72;
            let value = &mut self.values[(control >> 32) as usize % VALUES];
            *value = value.saturating_add_signed(step.cast_signed() >> shift);
        }
        self
    }

    /// The words behind the real values. Each value grows with its word.
    pub fn values(&mut self) -> &mut [u64] {
        &mut self.values
    }

    /// The point `step / steps` of the way to the values of `other`, with these choices.
    #[must_use]
    pub fn toward(self, other: &Self, step: u32, steps: u32) -> Self {
        let values = std::array::from_fn(|k| {
            let (from, to) = (i128::from(self.values[k]), i128::from(other.values[k]));
            (from + (to - from) * i128::from(step) / i128::from(steps)) as u64
        });
        Self { values, ..self }
    }
}

/// Reads [`Draws`] as numbers. Only exactly rounded operations are used, so a problem is the same
/// on every platform.
pub(crate) struct Sampler<'a> {
    choices: u64,
    values: std::slice::Iter<'a, u64>,
    pub(crate) support: &'a Support,
    pub(crate) gravity: f64,
}

/// Earth in metres and in feet, the Moon, and the textbook's 1, at which `g√h` passes for `√(gh)`.
const GRAVITIES: [f64; 4] = [9.81, 1.0, 32.174, 1.62];

impl<'a> Sampler<'a> {
    #[inline]
    pub(crate) fn new(draws: &'a Draws, support: &'a Support) -> Self {
        let mut sampler =
            Self { choices: draws.choices, values: draws.values.iter(), support, gravity: 0.0 };
        let drawn = sampler.pick(GRAVITIES);
        sampler.gravity = support.gravity.unwrap_or(drawn);
        sampler
    }

    #[inline]
    pub(crate) fn choice(&mut self, count: u64) -> u64 {
        let choice = self.choices % count;
        self.choices /= count;
        choice
    }

    #[inline]
    pub(crate) fn pick<T: Copy, const N: usize>(&mut self, options: [T; N]) -> T {
        options[self.choice(N as u64) as usize]
    }

    #[inline]
    pub(crate) fn one_in(&mut self, count: u64) -> bool {
        self.choice(count) == 0
    }

    #[inline]
    pub(crate) fn sign(&mut self) -> f64 {
        self.pick([1.0, -1.0])
    }

    #[inline]
    fn word(&mut self) -> u64 {
        *self.values.next().expect("no family needs more values than are drawn")
    }

    #[inline]
    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * ((self.word() >> 11) as f64 / (1_u64 << 53) as f64)
    }

    #[inline]
    pub(crate) fn within(&mut self, bound: f64) -> f64 {
        self.between(-bound, bound)
    }

    /// Uniform over the doubles from `low` to `high`: log-uniform from one octave to the next.
    #[inline]
    pub(crate) fn log(&mut self, low: f64, high: f64) -> f64 {
        let span = u128::from(high.to_bits().saturating_sub(low.to_bits()));
        f64::from_bits(low.to_bits() + ((span * u128::from(self.word())) >> 64) as u64)
    }

    /// A limit that single precision cannot reach, and its stand-in there.
    #[inline]
    pub(crate) fn by_precision(&self, double: f64, single: f64) -> f64 {
        if self.support.precision == Precision::Double { double } else { single }
    }
}
