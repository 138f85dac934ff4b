//! proptest strategies that shrink to round numbers.

use crate::round::{Written, cost, round_to_digits, roundings};
use crate::sampler::Draws;
use crate::tree::{Tree, runner};
use crate::{Family, curated};
use dambreak_core::{Problem, Support};
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{TestCaseError, TestRunner};
use std::cell::RefCell;

/// Shrinks `tree`. The last value for which `fails` is true is the simplest. If the first passes,
/// nothing more is tried.
///
/// # Errors
/// The first that `fails` gives.
pub fn shrink<V: ValueTree, E>(
    tree: V,
    fails: impl FnMut(V::Value) -> Result<bool, E>,
) -> Result<(), E> {
    let (fails, error) = (RefCell::new(fails), RefCell::new(None));
    let test = |candidate| {
        if error.borrow().is_some() {
            return Ok(());
        }
        match fails.borrow_mut()(candidate) {
            Ok(true) => return Err(TestCaseError::fail("still fails")),
            Ok(false) => {}
            Err(cause) => *error.borrow_mut() = Some(cause),
        }
        Ok(())
    };
    let _ = runner([0; 32]).run_one(tree, test);
    error.into_inner().map_or(Ok(()), Err)
}

/// The tree of ever rounder problems from `start`, in any regime.
pub fn rounder(start: Problem) -> impl ValueTree<Value = Problem> {
    Problems(Tree::new(Written::new(start), Written::simpler))
}

struct Problems<V>(V);

impl<V: ValueTree<Value = Written>> ValueTree for Problems<V> {
    type Value = Problem;

    fn current(&self) -> Problem {
        self.0.current().problem
    }

    fn simplify(&mut self) -> bool {
        self.0.simplify()
    }

    fn complicate(&mut self) -> bool {
        self.0.complicate()
    }
}

/// The problems of a family, fitted to a solver. Those of a built-in family stay in its regime as they shrink.
#[derive(Clone, Copy, Debug)]
struct OfFamily {
    family: &'static Family,
    support: Support,
}

impl Family {
    /// The family as a proptest strategy. A built-in one shrinks to round numbers within its regime.
    pub fn strategy(&'static self, support: Support) -> impl Strategy<Value = Problem> {
        OfFamily { family: self, support }
    }
}

impl OfFamily {
    fn admit(&self, mut candidate: Written) -> Option<Written> {
        // proptest prints the momenta, and 0.1 times 3 is 0.30000000000000004.
        for side in [&mut candidate.problem.left, &mut candidate.problem.right] {
            for momentum in [&mut side.hu, &mut side.hv] {
                let short = round_to_digits(*momentum, 8);
                if (short - *momentum).abs() <= 2.0 * f64::EPSILON * short.abs() {
                    *momentum = short;
                }
            }
        }
        let Written { problem, numbers } = candidate;
        let has_gravity = self.support.gravity.is_none_or(|gravity| gravity == problem.gravity);
        let problem = self.support.fit(&problem).filter(|_| has_gravity)?;
        self.family.holds(&problem).then_some(Written { problem, numbers })
    }

    fn simpler(&self, from: &Written) -> Vec<Written> {
        // Rounding one number of an isolated shock leaves its regime, but a curated case may lie in it.
        let fitted = curated().iter().filter_map(|case| self.support.fit(&case.problem));
        let cases =
            fitted.map(Written::new).filter(|case| cost(&case.numbers) < cost(&from.numbers));
        from.simpler().into_iter().chain(cases).filter_map(|one| self.admit(one)).collect()
    }
}

impl Strategy for OfFamily {
    type Tree = Box<dyn ValueTree<Value = Problem>>;
    type Value = Problem;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (this, Self { family, support }) = (*self, *self);
        if let Some(own) = family.own_strategy() {
            let fitted = own.prop_map(move |problem| support.fit(&problem).unwrap_or(problem));
            return Ok(Box::new(fitted.new_tree(runner)?));
        }
        let start = family.build(&Draws::strategy().new_tree(runner)?.current(), &support);
        Ok(Box::new(Problems(Tree::new(Written::new(start), move |from| this.simpler(from)))))
    }
}

#[derive(Clone, Copy, Debug)]
struct Between([f64; 2]);

impl Strategy for Between {
    type Tree = Box<dyn ValueTree<Value = f64>>;
    type Value = f64;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let [low, high] = self.0;
        if !(low <= high && (high - low).is_finite()) {
            return Err(format!("there are no numbers between {low} and {high}").into());
        }
        let start = if low == high { low } else { (low..=high).new_tree(runner)?.current() };
        let simpler = move |&from: &f64| {
            let near = (0..=8).flat_map(|digits| roundings(from, digits));
            let is_simpler = |x: &f64| (low..=high).contains(x) && cost(&[*x]) < cost(&[from]);
            [0.0, 1.0, low, high].into_iter().chain(near).filter(is_simpler).collect()
        };
        Ok(Box::new(Tree::new(start, simpler)))
    }
}

/// Numbers spread evenly from `low` to `high`. Unlike a range's, they shrink to round ones.
pub fn between(low: f64, high: f64) -> impl Strategy<Value = f64> + Copy {
    Between([low, high])
}

#[cfg(test)]
mod tests {
    use super::{Family, Problem, Strategy, Support, between, round_to_digits, shrink};

    /// The simplest value found that `fails`, from the first one drawn that does.
    fn simplest<S: Strategy<Value: Copy>>(
        strategy: S,
        fails: impl Fn(S::Value) -> bool,
    ) -> S::Value {
        use proptest::strategy::ValueTree;
        let mut runner = super::runner([7; 32]);
        let mut trees = std::iter::repeat_with(|| strategy.new_tree(&mut runner).unwrap());
        let tree = trees.find(|tree| fails(tree.current())).unwrap();
        let mut last = tree.current();
        let keep = |value| Ok::<_, ()>(fails(value).then(|| last = value).is_some());
        shrink(tree, keep).unwrap();
        last
    }

    fn is_round(problem: Problem) -> bool {
        problem.to_array().iter().all(|&x| round_to_digits(x, 4) == x)
    }

    #[test]
    fn every_family_shrinks_to_round_numbers_in_its_regime() {
        let support = Support::default().with_tracer().with_bed();
        for family in Family::all() {
            let found = simplest(family.strategy(support), |_| true);
            assert!(family.holds(&found), "{}: {found:?}", family.name());
            // Their states are tied by a square root or a cubic, which few round numbers satisfy.
            let is_tied = ["expansion-shock", "steady-step"].contains(&family.name());
            assert!(is_tied || is_round(found), "{}: {found:?}", family.name());
        }
    }

    #[test]
    fn a_failure_past_a_threshold_shrinks_to_round_numbers() {
        for name in ["general", "dam-break", "collision", "thin-film", "near-vacuum"] {
            let strategy = Family::named(name).unwrap().strategy(Support::default());
            let fails = |problem: Problem| problem.left.h < 1.234e-3 && problem.right.hu > 0.0;
            let found = simplest(strategy, fails);
            assert!(fails(found) && is_round(found), "{name}: {found:?}");
        }
    }

    #[test]
    fn each_number_of_a_tuple_shrinks_within_its_range() {
        let pair = (between(2.5, 9.0), between(-3.0, 3.0));
        let (a, b) = simplest(pair, |(a, b)| (3.95..4.05).contains(&a) && b < -1.5);
        assert!(a == 4.0 && [-2.0, -3.0].contains(&b), "{a}, {b}");
        assert!(between(1.0, 0.0).new_tree(&mut super::runner([0; 32])).is_err());
    }
}
