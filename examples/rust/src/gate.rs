//! What this crate adds to dambreak's gate: a check and a family of its own.

use dambreak::proptest::strategy::Strategy;
use dambreak::strategy::between;
use dambreak::{Check, Family, Gate, Problem, State};

static DOWNHILL: Check =
    Check::own("downhill", "still water flows toward the lower side", |trial| {
        let Problem { left, right, .. } = trial.problem();
        if left.hu == 0.0 && right.hu == 0.0 {
            let uphill = trial.answer().flux_left[0] * (right.h - left.h).signum();
            trial.require(uphill, trial.flux_tolerance()[0], || format!("{uphill} flows uphill"));
        }
    });

static SLUICE: Family = Family::own("sluice", "a still reservoir behind a shallow jet", || {
    (between(2.0, 30.0), between(0.05, 0.5), between(0.0, 20.0))
        .prop_map(|(deep, jet, u)| Problem::new(State::new(deep, 0.0), State::new(jet, u), 9.81))
        .boxed()
});

/// The tests and `main` both start here, and so agree.
pub fn gate() -> Gate {
    Gate::new().own_check(&DOWNHILL).own_family(&SLUICE)
}
