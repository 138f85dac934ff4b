//! A proptest value tree that tries a list of simpler values, and starts again from each that still fails.

use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::fmt::Debug;

/// It shrinks through the lists that its function gives, which must come to an end.
pub(crate) struct Tree<T, F> {
    best: T,
    /// The value on trial, which is not yet known to fail.
    trying: Option<T>,
    pending: std::vec::IntoIter<T>,
    simpler: F,
    /// Whether nothing simpler than `best` is left to try.
    is_spent: bool,
}

impl<T, F: Fn(&T) -> Vec<T>> Tree<T, F> {
    pub(crate) fn new(start: T, simpler: F) -> Self {
        Self {
            best: start,
            trying: None,
            pending: Vec::new().into_iter(),
            simpler,
            is_spent: false,
        }
    }

    fn advance(&mut self) {
        self.trying = self.pending.next();
        self.is_spent = self.trying.is_none();
    }
}

impl<T: Clone + Debug, F: Fn(&T) -> Vec<T>> ValueTree for Tree<T, F> {
    type Value = T;

    fn current(&self) -> T {
        self.trying.as_ref().unwrap_or(&self.best).clone()
    }

    fn simplify(&mut self) -> bool {
        if !self.is_spent {
            self.best = self.current();
            self.pending = (self.simpler)(&self.best).into_iter();
            self.advance();
        }
        !self.is_spent
    }

    fn complicate(&mut self) -> bool {
        // Going back to `best` is a step too. Otherwise proptest would stop short of the rest of a tuple.
        let can_move = self.trying.is_some();
        if can_move {
            self.advance();
        }
        can_move
    }
}

/// The most candidates that one witness is given.
const MAX_CANDIDATES: u32 = 4000;

/// A runner that reads no setting from the environment, as proptest's default does.
pub(crate) fn runner(seed: [u8; 32]) -> TestRunner {
    let config = Config {
        max_shrink_iters: MAX_CANDIDATES,
        max_shrink_time: 0,
        max_local_rejects: 65_536,
        max_flat_map_regens: 1_000_000,
        cases: 256,
        failure_persistence: None,
        verbose: 0,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &seed))
}
