//! What the harness finds in the built-in solvers, against a table measured with a separate
//! extended-precision program.

use crate::support::{builtin, problem};
use dambreak::{Problem, Solver, State, Support, builtin_solvers};
use dambreak_cases::{Case, Family};
use dambreak_harness::inspect;
use dambreak_harness::results::Status;
use dambreak_harness::{Plan, Results, Source, check};
use std::sync::OnceLock;

#[derive(Clone, Copy)]
enum Expected {
    Holds,
    Fails,
    /// Fails on `(h, u | h, u)` at `g = 1`.
    On([f64; 4]),
    Unknown,
}
use Expected::{Fails, Holds, On, Unknown};

const CHECKS: [&str; 6] = [
    "positivity",
    "step-positivity",
    "entropy",
    "speed-bounds",
    "roe-exactness",
    "expansion-shock",
];
const DAM: Expected = On([4.0, 0.0, 1.0, 0.0]);
const MOVING_DAM: Expected = On([4.0, 0.0, 1.0, 1.0]);
const PARTING: Expected = On([1.0, -1.5, 1.0, 1.5]);
const DRAINING: Expected = On([1.0, -1.0, 0.25, 3.0]);
const SPREADING: Expected = On([1.0, 0.0, 0.25, 2.0]);
const BORE: Expected = On([1.0, 1.0, 0.01, -3.0]);

#[rustfmt::skip]
const TABLE: [(&str, [Expected; 6]); 14] = [
    ("exact", [Holds, Holds, Holds, Holds, Holds, Holds]),
    ("roe", [PARTING, DRAINING, SPREADING, DAM, Holds, Fails]),
    ("roe-harten-hyman", [PARTING, On([1.0, -2.0, 0.01, 0.0]), SPREADING, DAM, Holds, Holds]),
    ("roe-floor", [PARTING, DRAINING, SPREADING, DAM, Fails, Holds]),
    ("roe-resolve", [PARTING, DRAINING, SPREADING, DAM, Holds, Fails]),
    ("hll-davis", [Holds, Holds, Holds, MOVING_DAM, Fails, Holds]),
    ("hlle", [Holds, Holds, Holds, DAM, Holds, Holds]),
    ("hll-mean", [SPREADING, On([1.0, -1.0, 0.25, 2.0]), On([1.0, 0.0, 0.25, 1.0]), DAM, Fails, Fails]),
    ("hll-bounded", [Holds, Holds, Holds, Holds, Fails, Holds]),
    ("rusanov", [Holds, Holds, Holds, MOVING_DAM, Fails, Holds]),
    ("two-shock", [Holds, Holds, On([4.0, 1.0, 1.0, 2.0]), DAM, Holds, Fails]),
    ("two-rarefaction", [Holds, Holds, BORE, DAM, Fails, Holds]),
    ("dukowicz", [Holds, Holds, On([1.0, 1.0, 0.25, 1.0]), DAM, Unknown, Unknown]),
    ("flux-invariants", [Holds, On([1.0, -1.0, 0.1, 0.0]), BORE, DAM, Unknown, Unknown]),
];

fn check_all(plan: &Plan) -> Results {
    let solvers = builtin_solvers();
    check(&solvers.iter().map(|solver| &**solver).collect::<Vec<&dyn Solver>>(), plan, &|_| {})
        .unwrap()
}

fn default_run() -> &'static Results {
    static RESULTS: OnceLock<Results> = OnceLock::new();
    RESULTS.get_or_init(|| check_all(&Plan::default()))
}

fn fails(solver: &str, check: &str, problem: &Problem) -> bool {
    let verdicts = inspect(&*builtin(solver), problem, true).unwrap().verdicts;
    verdicts.iter().any(|(tried, why)| tried.name() == check && why.is_some())
}

#[test]
fn the_findings_agree_with_the_table() {
    for (solver, row) in TABLE {
        for (name, expected) in CHECKS.into_iter().zip(row) {
            let status =
                default_run().of(solver).find(|verdict| verdict.check == name).unwrap().status;
            let agrees = match expected {
                Holds => status == Status::Holds,
                Fails => status == Status::Fails,
                On(states) => status == Status::Fails && fails(solver, name, &problem(states)),
                Unknown => true,
            };
            assert!(agrees, "{solver} {name}");
        }
    }
}

#[test]
fn the_default_run_passes_and_claims_all_that_holds() {
    let results = default_run();
    assert!(results.results.iter().all(|verdict| verdict.suspicion().is_none()));
    assert!(results.passed() && results.require_exercised().is_ok());
    assert!(
        results.solvers.len() == 20
            && results.solvers.iter().all(|solver| solver.problems >= 100_000)
    );
    for verdict in results.results.iter().filter(|verdict| verdict.status == Status::Holds) {
        assert_eq!(
            verdict.total.under_claim, verdict.total.tested,
            "{} {}",
            verdict.solver, verdict.check
        );
    }
}

#[test]
fn every_witness_fails_on_its_own() {
    for verdict in &default_run().results {
        assert!(
            verdict.witness.as_ref().is_none_or(|witness| fails(
                &verdict.solver,
                &verdict.check,
                &witness.problem
            )),
            "{verdict:?}"
        );
    }
}

#[test]
fn the_matrix() {
    let text = anstream::adapter::strip_str(&dambreak_reports::text::results(default_run(), false))
        .to_string();
    assert!(text.lines().all(|line| line.chars().count() <= 100));
    insta::assert_snapshot!(text);
}

#[test]
fn lakes_stay_at_rest_as_claimed() {
    let lake = |h: f64, bed: f64| {
        Problem::new(State::new(2.0, 0.0), State::new(h, 0.0).with_bed(bed), 9.81)
    };
    for (solver, keeps_a_shore) in
        [("f-wave", false), ("flux-invariants", true), ("hydrostatic-hllc", true)]
    {
        assert!(!fails(solver, "lake-at-rest", &lake(1.0, 1.0)));
        assert_eq!(fails(solver, "lake-at-rest", &lake(0.0, 3.0)), !keeps_a_shore);
    }
}

/// A claim on a family reaches users' cases through `Family::of`, so it must hold wherever they come from.
#[test]
fn claims_hold_on_cases_from_every_other_family() {
    let problems = Family::all().iter().flat_map(|family| {
        family.problems(9, 0..2000, Support::default().with_tracer().with_bed())
    });
    let mut plan = Plan::default();
    (plan.sources, plan.cases) =
        (vec![Source::Cases], problems.map(|problem| Case::new("own", problem)).collect());
    let broken: Vec<_> =
        check_all(&plan).results.into_iter().filter(|verdict| verdict.is_broken()).collect();
    assert_eq!(broken, []);
}

#[test]
fn counterexamples_from_fuzzing_stay_fixed() {
    for (solver, check, states) in [
        // Roe's middle depth is under 1e-110, and over it once scaled.
        (
            "roe-harten-hyman",
            "scaling",
            [3.4468978538342752e-99, 0.0, 1.8500483447562609e-100, 1.9381195494585118e-49],
        ),
        (
            "roe-resolve",
            "scaling",
            [2.2949569839624183e-97, 0.0, 2.2949569839624183e-97, 9.581141860889864e-49],
        ),
        // The shocks move at about 0.1, far below the rounding of the outer velocities.
        ("two-rarefaction", "step-positivity", [1.0, 6e16, 0.8, -6e16]),
    ] {
        assert!(!fails(solver, check, &problem(states)), "{solver}");
    }
}

/// The depth above this step is 0 or a rounding error, as the datum falls, and the flux follows its root.
#[test]
fn rounding_of_the_datum_is_no_fault() {
    let step = Problem::from_array([1.0, 0.0, 0.0, 0.00102, 0.00102, -0.000714, 0.0, 0.0, 1.0]);
    assert!(!fails("hydrostatic-hllc", "scaling", &step));
}
