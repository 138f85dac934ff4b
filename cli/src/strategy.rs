//! proptest strategies that shrink to round numbers.
//!
//! ```
//! use dambreak::proptest::prelude::*;
//! use dambreak::{Exact, Outcome, apply_check, strategy};
//!
//! proptest!(|(problem in strategy::problems(&Exact, &["collision", "dam-break"]))| {
//!     prop_assert_eq!(apply_check(&Exact, "entropy", &problem)?, Outcome::Holds);
//! });
//! ```

use dambreak_cases::Family;
use dambreak_core::{Problem, Solver, Support};
use proptest::sample::select;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

pub use dambreak_cases::strategy::between;

#[derive(Debug)]
struct Problems {
    families: Result<Vec<&'static Family>, String>,
    support: Support,
}

impl Strategy for Problems {
    type Tree = Box<dyn ValueTree<Value = Problem>>;
    type Value = Problem;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        // A failure stays in its family, so the choice of family is not shrunk.
        let family = select(self.families.clone()?).new_tree(runner)?.current();
        family.strategy(self.support).boxed().new_tree(runner)
    }
}

/// Problems that `solver` takes, from the built-in `families`; with none named, from all that suit it.
///
/// A failure shrinks to round numbers within its family's regime. A family that does not exist, or that
/// needs a tracer or a bed which the solver lacks, fails the property with a message that says so.
pub fn problems(solver: &dyn Solver, families: &[&str]) -> impl Strategy<Value = Problem> + use<> {
    let support = solver.support();
    let named = |name: &&str| {
        let lacking =
            || format!("`{name}` needs a tracer or a bed, which {} does not take", solver.name());
        Some(Family::named(name)?).filter(|family| family.suits(&support)).ok_or_else(lacking)
    };
    let families = if families.is_empty() {
        Ok(Family::all().iter().filter(|family| family.suits(&support)).collect())
    } else {
        families.iter().map(named).collect()
    };
    Problems { families, support }
}
