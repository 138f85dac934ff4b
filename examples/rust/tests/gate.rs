use dambreak::proptest::prelude::*;
use dambreak::{Outcome, Solution, Solver, apply_check, strategy};
use my_solver::{MyHlle, gate};

#[test]
fn its_claims_hold() {
    gate().assert_claims(&MyHlle);
}

#[test]
fn its_answers_stay_as_they_are() {
    insta::assert_snapshot!(gate().summary(&MyHlle));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn two_fans_lie_between_its_speeds(problem in strategy::problems(&MyHlle, &["separation"])) {
        let [slowest, fastest] = MyHlle.solve(&problem).speeds.unwrap().interval();
        let middle = Solution::new(&problem).middle();
        prop_assert!(slowest < middle.u && middle.u < fastest);
        prop_assert_eq!(apply_check(&MyHlle, "speed-bounds", &problem)?, Outcome::Holds);
    }
}
