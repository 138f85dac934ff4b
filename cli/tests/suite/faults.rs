//! The catalogue of planted faults. The default `check` must tell each from its correct twin.

use crate::planted::{Planted, Scheme};
use crate::support::builtin;
use crate::tampered::{Tamper, Tampered, change_waves, scale};
use dambreak::{
    Answer, Answers, Batch, Claims, Failure, Precision, Problem, Solver, Speeds, theory,
};
use dambreak_harness::{Campaign, Check, Plan, Results, check, fuzz};
use std::cell::Cell;
use std::sync::atomic::AtomicBool;

/// The scheme, the fault in its formulas, and a check whose claim must break.
#[rustfmt::skip]
const IN_FORMULAS: [(Scheme, &str, &str); 43] = [
    (Scheme::Rusanov, "maximum speed lacks its absolute value", "speed-consistency"),
    (Scheme::Rusanov, "lesser speed", "step-positivity"),
    (Scheme::Rusanov, "left speed alone", "symmetry"),
    (Scheme::Rusanov, "dissipation has the wrong sign", "entropy"),
    (Scheme::Rusanov, "no dissipation", "expansion-shock"),
    (Scheme::Rusanov, "celerity is g root h", "speed-consistency"),
    (Scheme::Rusanov, "single-precision root", "speed-consistency"),
    (Scheme::Rusanov, "single-precision constant", "consistency"),
    (Scheme::Rusanov, "gravity built in", "consistency"),
    (Scheme::Rusanov, "pressure lacks its half", "consistency"),
    (Scheme::Rusanov, "tracer flux uses v twice", "consistency"),
    (Scheme::Rusanov, "small depth added to the divisor", "scaling"),
    (Scheme::Davis, "velocity before the dry test", "finite"),
    (Scheme::Davis, "divides by equal speeds", "finite"),
    (Scheme::Davis, "dry branch sets the wrong side", "symmetry"),
    (Scheme::Davis, "davis reads the right state twice", "symmetry"),
    (Scheme::Davis, "speeds from one side each", "speed-consistency"),
    (Scheme::Davis, "no supercritical branch", "upwinding"),
    (Scheme::Davis, "leftward branch takes the left flux", "upwinding"),
    (Scheme::Hllc, "roe speeds alone", "step-positivity"),
    (Scheme::Hllc, "weights are depths", "roe-exactness"),
    (Scheme::Hllc, "tracer upwinded by the mean velocity", "tracer-upwinding"),
    (Scheme::Hllc, "tracer taken downwind", "contact-exactness"),
    (Scheme::Hllc, "contact left out", "contact-exactness"),
    (Scheme::Hllc, "output added to before it is set", "finite"),
    (Scheme::Roe, "roe velocity lacks its denominator", "conservation"),
    (Scheme::Roe, "mean of the celerities", "conservation"),
    (Scheme::Roe, "plain mean of the tracer", "conservation"),
    (Scheme::Roe, "strengths swapped", "conservation"),
    (Scheme::Roe, "contact strength ignores the depth", "conservation"),
    (Scheme::Roe, "no entropy fix", "expansion-shock"),
    (Scheme::Roe, "entropy fix covers one field", "symmetry"),
    (Scheme::Roe, "entropy fix has the wrong weights", "conservation"),
    (Scheme::Roe, "one threshold for depth and speed", "scaling"),
    (Scheme::Roe, "right update has the wrong sign", "conservation"),
    (Scheme::FWave, "standing wave goes to one side", "symmetry"),
    (Scheme::FWave, "source left out", "lake-at-rest"),
    (Scheme::FWave, "source has the wrong sign", "lake-at-rest"),
    (Scheme::FWave, "source uses one side's depth", "lake-at-rest"),
    (Scheme::FWave, "tracer rides on the wrong wave", "tracer-upwinding"),
    (Scheme::Hydrostatic, "step measured from the datum", "scaling"),
    (Scheme::Hydrostatic, "depth above the step is not clipped", "finite"),
    (Scheme::Hydrostatic, "pressure restored on one side", "lake-at-rest"),
];

thread_local!(static LAST_MASS_FLUX: Cell<f64> = const { Cell::new(0.0) });

const IN_ANSWERS: [(&str, &str, &str, Tamper); 12] = [
    ("hlle", "mass flux off by 1e-9", "consistency", |_, answer| scale(answer, 0, 1e-9)),
    ("roe", "momentum flux off by 1e-9", "consistency", |_, answer| scale(answer, 1, 1e-9)),
    ("hllc", "tracer flux off by 1e-9", "tracer-upwinding", |_, answer| scale(answer, 2, 1e-9)),
    ("hlle", "flux off by 1e-9 across any jump", "roe-exactness", |problem, answer| {
        scale(answer, 1, if problem.left == problem.right { 0.0 } else { 1e-9 });
    }),
    (
        "hlle",
        "wrong in a window 1e-6 wide around critical flow",
        "consistency",
        |problem, answer| {
            let critical = [problem.left, problem.right]
                .iter()
                .any(|q| (q.u().abs() / q.celerity(problem.gravity) - 1.0).abs() < 5e-7);
            scale(answer, 1, if critical { 1e-3 } else { 0.0 });
        },
    ),
    ("hlle", "wrong only at an exact tie of opposite velocities", "symmetry", |problem, answer| {
        if problem.left.hu == -problem.right.hu && problem.left.h == problem.right.h {
            (answer.flux_left[0], answer.flux_right[0]) = (problem.left.hu, problem.left.hu);
        }
    }),
    ("hlle", "state carried between calls", "repeatability", |problem, answer| {
        let last = LAST_MASS_FLUX.replace(answer.flux_left[0]);
        if problem.left.hu == 0.0 && problem.right.hu == 0.0 {
            (answer.flux_left[0], answer.flux_right[0]) = (last, last);
        }
    }),
    ("hlle", "panics beside a dry side", "finite", |problem, _| {
        assert!(problem.right.h > 0.0, "no water")
    }),
    (
        "exact",
        "a shock's speed is the jump in momentum over the jump in depth",
        "speed-bounds",
        |_, answer| {
            change_waves(answer, |waves| {
                for wave in waves.iter_mut().filter(|wave| !wave.is_fan() && wave.jump[0] != 0.0) {
                    wave.edges = [wave.jump[1] / wave.jump[0]; 2];
                }
            });
            answer.speeds =
                Some(Speeds::Pair(answer.waves()[0].edges[0], answer.waves()[2].edges[1]));
        },
    ),
    ("exact", "a fan ends at the middle velocity", "conservation", |_, answer| {
        change_waves(answer, |waves| {
            waves[0].edges[1] =
                if waves[0].is_fan() { waves[1].edges[0] } else { waves[0].edges[1] }
        });
    }),
    ("hll-bounded", "speeds a part in 1e9 too narrow", "speed-bounds", |_, answer| {
        let [slow, fast] = answer.speeds.unwrap().interval();
        answer.speeds =
            Some(Speeds::Pair(slow + 1e-9 * (fast - slow), fast - 1e-9 * (fast - slow)));
    }),
    ("hlle", "waves listed right to left", "positivity", |_, answer| {
        change_waves(answer, <[_]>::reverse)
    }),
];

/// These hide within 1e-9 of a switch in the solver itself, which no family aims at. They need `fuzz`.
const NEEDING_FUZZ: [(&str, &str, &str, Tamper); 2] = [
    ("roe-floor", "wrong just where the floor takes over", "symmetry", |problem, answer| {
        let [slow, u, _] = theory::roe_speeds(problem);
        scale(
            answer,
            1,
            if (1e-12..1e-9).contains(&(slow / (u - slow) - 0.1).abs()) { 0.01 } else { 0.0 },
        );
    }),
    (
        "hll-davis",
        "not finite just where the slowest estimate changes sides",
        "finite",
        |problem, answer| {
            let [left, right] =
                [problem.left, problem.right].map(|q| q.u() - q.celerity(problem.gravity));
            let apart = problem.least_depth() > 1e-6
                && problem.greatest_depth() > 2.0 * problem.least_depth();
            scale(
                answer,
                0,
                if apart && left != right && (1e-12..1e-9).contains(&(left / right - 1.0).abs()) {
                    f64::NAN
                } else {
                    0.0
                },
            );
        },
    ),
];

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
    assert_eq!(suspects(Scheme::Rusanov, "dissipation has the wrong sign"), ["entropy"]);
    assert_eq!(suspects(Scheme::FWave, "source has the wrong sign"), ["lake-at-rest"]);
    assert_eq!(suspects(Scheme::Davis, "dry branch sets the wrong side"), ["symmetry"]);
}

#[test]
fn every_check_has_a_planted_fault() {
    let formulas = IN_FORMULAS.into_iter().map(|(_, _, check)| check);
    let checks: Vec<&str> = formulas.chain(IN_ANSWERS.map(|(_, _, check, _)| check)).collect();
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
