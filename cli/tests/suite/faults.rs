//! The default `check` must tell each planted fault from its correct twin.

use crate::catalogue::{IN_ANSWERS, IN_FORMULAS, NEEDING_FUZZ};
use crate::planted::{Planted, Scheme};
use crate::support::builtin;
use crate::tampered::{Tamper, Tampered, scale};
use dambreak::{Answer, Answers, Batch, Claims, Failure, Precision, Problem, Solver};
use dambreak_harness::{Campaign, Check, Plan, Results, check, fuzz};
use std::sync::atomic::AtomicBool;

fn gate(solver: &dyn Solver) -> Results {
    check(&[solver], &Plan::default(), &|_| {}).unwrap()
}

fn broken(results: &Results) -> Vec<&str> {
    results
        .results
        .iter()
        .filter(|verdict| verdict.is_broken())
        .map(|verdict| verdict.check.as_str())
        .collect()
}

fn search(solver: &dyn Solver) -> Results {
    let mut plan = Plan::default();
    plan.samples = 2048;
    fuzz(&[solver], &plan, Campaign::Samples, &AtomicBool::new(false), &|_| {}).unwrap()
}

#[test]
fn no_correct_twin_is_accused() {
    for scheme in [
        Scheme::Rusanov,
        Scheme::Davis,
        Scheme::Hllc,
        Scheme::Roe,
        Scheme::FWave,
        Scheme::Hydrostatic,
    ] {
        let twin = Planted { scheme, fault: "" };
        for results in [gate(&twin), search(&twin)] {
            assert!(
                results.passed(),
                "{scheme:?}\n{}",
                dambreak_reports::text::results(&results, false)
            );
        }
    }
}

#[test]
fn every_fault_in_a_formula_is_caught() {
    for (scheme, fault, check) in IN_FORMULAS {
        let results = gate(&Planted { scheme, fault });
        assert!(broken(&results).contains(&check), "{fault}: {:?}", broken(&results));
    }
}

#[test]
fn every_fault_in_an_answer_is_caught() {
    for (solver, fault, check, tamper) in IN_ANSWERS {
        let results = gate(&Tampered(builtin(solver), tamper));
        assert!(broken(&results).contains(&check), "{fault}: {:?}", broken(&results));
    }
}

#[test]
fn fuzzing_finds_what_the_gate_cannot() {
    for (solver, fault, check, tamper) in NEEDING_FUZZ {
        let tampered = Tampered(builtin(solver), tamper);
        assert!(gate(&tampered).passed(), "{fault}: no longer needs fuzzing");
        assert!(broken(&search(&tampered)).contains(&check), "{fault}");
        assert!(search(&*builtin(solver)).passed());
    }
}

#[test]
fn a_gross_fault_is_pointed_out_even_if_nothing_is_claimed() {
    let suspects = |scheme, fault| {
        let verdicts = gate(&Planted { scheme, fault }).results.into_iter();
        verdicts
            .filter(|verdict| verdict.suspicion().is_some())
            .map(|verdict| verdict.check)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        suspects(Scheme::Rusanov, "dissipation has the wrong sign"),
        ["entropy", "dissipation"]
    );
    assert_eq!(
        suspects(Scheme::FWave, "source has the wrong sign"),
        ["lake-at-rest", "bed-source"]
    );
    assert_eq!(suspects(Scheme::Davis, "dry branch sets the wrong side"), ["symmetry"]);
}

#[test]
fn every_check_has_a_planted_fault() {
    let formulas = IN_FORMULAS.into_iter().map(|(_, _, check)| check);
    let planar = crate::transverse::FAULTS
        .map(|(.., check)| check)
        .into_iter()
        .chain(crate::rotation::FAULTS.map(|_| "rotation"));
    let checks: Vec<&str> =
        formulas.chain(IN_ANSWERS.map(|(_, _, check, _)| check)).chain(planar).collect();
    assert!(Check::all().iter().all(|check| checks.contains(&check.name())));
}

/// A solver whose batch method leaves the last answer unwritten.
struct Short;

impl Solver for Short {
    fn name(&self) -> &str {
        "short"
    }
    fn solve(&self, problem: &Problem) -> Answer {
        dambreak_hll::Hlle.solve(problem)
    }
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        batch
            .iter()
            .enumerate()
            .take(batch.len().max(2) - 1)
            .for_each(|(index, problem)| answers.set(index, &self.solve(&problem)));
        Ok(())
    }
}

#[test]
#[should_panic(expected = "or was never written")]
fn a_test_gets_the_diagnosis_of_an_unwritten_answer() {
    dambreak::assert_claims(&Short);
}

#[test]
fn a_panic_fails_finite_and_the_run_goes_on() {
    let results =
        gate(&Tampered(builtin("hlle"), |problem, _| assert!(problem.right.h > 0.0, "no water")));
    let finite = &results.results[0];
    assert_eq!(finite.total.tested, gate(&*builtin("hlle")).results[0].total.tested);
    let witness = finite.witness.as_ref().unwrap();
    assert!(
        witness.problem.right.h == 0.0
            && witness.explanation.contains("panicked")
            && witness.explanation.contains("no water")
    );
}

#[test]
#[should_panic(expected = "claims `positivity`, but no problem exercised it")]
fn a_claim_that_cannot_be_tested_is_an_error() {
    struct Boastful;
    impl Solver for Boastful {
        fn name(&self) -> &str {
            "boastful"
        }
        fn claims(&self) -> Claims {
            Claims::basic().everywhere(&["positivity"])
        }
        fn solve(&self, problem: &Problem) -> Answer {
            Answer::new(dambreak_hll::Hlle.solve(problem).flux_left)
        }
    }
    dambreak::assert_claims(&Boastful);
}

#[test]
fn a_missing_setting_is_named() {
    let hint = |tamper: Tamper| {
        struct Basic(Tampered);
        impl Solver for Basic {
            fn name(&self) -> &str {
                "basic"
            }
            fn solve(&self, problem: &Problem) -> Answer {
                self.0.solve(problem)
            }
        }
        gate(&Basic(Tampered(builtin("hlle"), tamper))).solvers[0].hint.clone().unwrap_or_default()
    };
    assert!(
        hint(
            |_, answer| *answer = Answer::new(answer.flux_left.map(|x| Precision::Single.round(x)))
        )
        .contains("`precision = \"single\"`")
    );
    assert!(
        hint(|problem, answer| scale(answer, 0, -f64::from(problem.least_depth() < 1e-3)))
            .contains("`dry_tolerance = 1e-3`")
    );
    assert!(
        hint(|problem, answer| *answer =
            dambreak_hll::Hlle.solve(&Problem { gravity: 9.80665, ..*problem }))
        .contains("`gravity = 9.80665`")
    );
    assert_eq!(hint(|_, answer| scale(answer, 0, 0.01)), "");
}

#[test]
fn a_panic_that_is_first_met_on_a_derived_problem_is_shrunk() {
    let solver = Tampered(builtin("hlle"), |problem, _| {
        assert!(problem.left.h < 1.0 || problem.right.h > problem.left.h / 300.0)
    });
    let mut plan = Plan::default();
    (plan.samples, plan.sources) = (300, vec![dambreak_harness::Source::named("general").unwrap()]);
    for seed in 1..=6 {
        plan.seed = seed;
        let results = check(&[&solver], &plan, &|_| {}).unwrap();
        let found = results.results[0].witness.as_ref().unwrap().problem;
        assert!(found.to_array().iter().all(|x| format!("{x:.1e}").parse() == Ok(*x)), "{found:?}");
    }
}
