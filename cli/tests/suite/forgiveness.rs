//! What is forgiven is bounded, and counted.

use crate::locations::fifth;
use crate::support::{Folder, builtin, edited, kept, problem, verdict};
use crate::tampered::{Tamper, Tampered, change_waves, scale};
use dambreak::{Answer, Problem, Speeds, State};
use dambreak_cases::Case;
use dambreak_harness::results::Snapshot;
use dambreak_harness::studies::compare::compare;
use dambreak_harness::{Check, Plan, Source, check, inspect};
use std::cell::Cell;

/// What becomes of `check` on `problem`, for `solver` with its answers tampered with.
fn outcome(solver: &str, tamper: Tamper, check: &str, problem: &Problem) -> &'static str {
    let found = inspect(&Tampered(builtin(solver), tamper), problem, true).unwrap();
    let check = Check::named(check).unwrap();
    match found.verdicts.iter().find(|(tried, _)| *tried == check) {
        Some((_, Some(_))) => "fails",
        Some(_) if found.forgiven.contains(&check) => "forgiven",
        Some(_) => "holds",
        None if found.untested.contains(&check) => "untested",
        None => "not applicable",
    }
}

/// A problem on a switch at `h = 1.1`, in numbers that are not short.
fn on_a_switch() -> Problem {
    problem([1.1, 0.3, 0.7, 0.1])
}

fn is_switched(problem: &Problem) -> bool {
    problem.left.h >= 1.1
}

#[test]
fn a_small_jump_is_forgiven_and_a_large_one_is_untested() {
    let small: Tamper = |problem, answer| scale(answer, 1, 1e-5 * f64::from(is_switched(problem)));
    let large: Tamper = |problem, answer| scale(answer, 1, 0.1 * f64::from(is_switched(problem)));
    assert_eq!(outcome("hlle", small, "symmetry", &on_a_switch()), "forgiven");
    assert_eq!(outcome("hlle", large, "symmetry", &on_a_switch()), "untested");
    assert_eq!(outcome("hlle", small, "symmetry", &problem([1.2, 0.3, 0.7, 0.1])), "fails");

    let mut plan = Plan::default();
    (plan.sources, plan.cases) = (vec![Source::Cases], vec![Case::new("switch", on_a_switch())]);
    for (tamper, counts, words) in
        [(small, (1, 1, 0), "1 forgiven"), (large, (0, 0, 1), "untested")]
    {
        let results = check(&[&Tampered(builtin("hlle"), tamper)], &plan, &|_| {}).unwrap();
        let total =
            results.results.iter().find(|verdict| verdict.check == "symmetry").unwrap().total;
        assert_eq!((total.tested, total.forgiven, total.untested), counts);
        assert!(dambreak_reports::text::results(&results, true).contains(words));
    }
}

#[test]
fn lost_mass_is_never_forgiven() {
    let tamper: Tamper =
        |problem, answer| answer.flux_left[0] += 1e-6 * f64::from(is_switched(problem));
    assert_eq!(outcome("hlle", tamper, "conservation", &on_a_switch()), "fails");
}

#[test]
fn a_jump_in_one_output_excuses_no_other() {
    let speed: Tamper = |problem, answer| {
        let [slowest, fastest] = answer.speeds.unwrap().interval();
        answer.speeds = Some(Speeds::Pair(slowest, fastest + f64::from(is_switched(problem))));
        scale(answer, 1, 1e-6 * f64::from(problem.left.h > problem.right.h));
    };
    let tracer: Tamper = |problem, answer| {
        scale(answer, 2, f64::from(is_switched(problem)));
        scale(answer, 1, 1e-6 * f64::from(problem.left.h > problem.right.h));
    };
    let dyed = Problem { left: on_a_switch().left.with_tracer(1.0), ..on_a_switch() };
    for tamper in [speed, tracer] {
        assert_eq!(outcome("hlle", tamper, "symmetry", &dyed), "fails");
    }
}

#[test]
fn a_large_tracer_loosens_only_itself() {
    let dyed = |h: f64, u: f64| State::new(h, u).with_tracer(1e9);
    let problem = Problem::new(dyed(1.0, 0.5), dyed(1.0, 0.5), 1.0);
    let tampers: [Tamper; 2] =
        [|_, answer| scale(answer, 0, 1e-9), |_, answer| scale(answer, 1, 1e-9)];
    for tamper in tampers {
        assert_eq!(outcome("hllc", tamper, "consistency", &problem), "fails");
    }
    let parting = Problem::new(dyed(1.0, 0.0), dyed(0.25, 2.0), 1.0);
    assert_eq!(outcome("roe", |_, _| {}, "entropy", &parting), "fails");
    for solver in dambreak::builtin_solvers()
        .iter()
        .filter(|solver| solver.claims().scope("entropy") == Some(&dambreak::Scope::All))
    {
        for check in ["consistency", "conservation", "symmetry", "scaling", "entropy"] {
            assert_eq!(outcome(solver.name(), |_, _| {}, check, &parting), "holds");
        }
    }
}

/// Moves the tracer's jump from the contact to the last wave, and leaves the fluxes as they are.
fn shift_tracer(answer: &mut Answer, when: bool) {
    change_waves(answer, |waves| {
        if when {
            waves[2].jump[2] += std::mem::take(&mut waves[1].jump[2]);
        }
    });
}

#[test]
fn the_waves_are_held_to_what_the_fluxes_are() {
    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
    let dyed = Problem::new(State::new(1.3, 0.3).with_tracer(1.0), State::new(0.7, 0.1), 1.0);
    let tampers: [(&str, Tamper); 3] = [
        ("symmetry", |_, answer| shift_tracer(answer, true)),
        ("scaling", |problem, answer| shift_tracer(answer, problem.gravity == 1.0)),
        ("repeatability", |_, answer| shift_tracer(answer, CALLS.replace(CALLS.get() + 1) == 2)),
    ];
    for (check, tamper) in tampers {
        assert_eq!(outcome("f-wave", |_, _| {}, check, &dyed), "holds");
        assert_eq!(outcome("f-wave", tamper, check, &dyed), "fails", "{check}");
    }
    let mut plan = Plan::default();
    plan.samples = 50;
    let agrees = |tamper: Tamper| {
        compare([&*builtin("f-wave"), &Tampered(builtin("f-wave"), tamper)], &plan, None, &|_| {})
            .unwrap()
            .agree()
    };
    assert!(!agrees(tampers[0].1));
    assert!(agrees(|_, answer| change_waves(answer, <[_]>::reverse)));
}

#[test]
fn what_is_untested_is_counted_and_never_said_to_hold() {
    let folder = Folder::new();
    // At a Froude number of 3e19, rounding alone is larger than the flux.
    folder.write("film.csv", "h_l,u_l,h_r,u_r\n1e-40,1,2e-40,1\n");
    let results = folder.json("check hlle --cases film.csv --family cases", 0);
    let entropy = verdict(&results, "entropy");
    assert!(
        entropy["status"] == "not-applicable" && entropy["untested"] == 1 && entropy["tested"] == 0
    );
    folder.run("check hlle --cases film.csv --family cases").exits(0).says("entropy untested");
    let solved =
        folder.run("solve hlle --cases film.csv").exits(0).says("untested, as the allowance");
    assert!(!solved.stdout.contains("holds"));
    folder
        .run("compare hlle hllc --cases film.csv --family cases")
        .exits(2)
        .says("could be compared");
    folder
        .run("compare hllc hydrostatic-hllc --cases film.csv --family cases,contact")
        .exits(0)
        .says("1 went untested");
}

#[test]
fn a_snapshot_does_not_move_beside_a_flux_that_is_still_nan() {
    fn spoil(problem: &Problem, answer: &mut Answer, speed: f64) {
        if problem.least_depth() == 0.0 {
            *answer = Answer::unwritten().with_speeds(Speeds::Max(speed));
        }
    }
    let before =
        Snapshot::take(&Tampered(builtin("hlle"), |problem, answer| spoil(problem, answer, 1.0)))
            .unwrap();
    let after = Tampered(builtin("hlle"), |problem, answer| spoil(problem, answer, f64::NAN));
    let (changes, untested) = before.changes_and_untested(&after).unwrap();
    assert!(changes.is_empty() && untested.contains(&"ritter".to_owned()), "{changes:?}");
    assert!(
        before.changes(&*builtin("hlle")).unwrap().iter().any(|change| change.case == "ritter")
    );
}

#[test]
#[ignore = "needs cc"]
fn a_problem_that_is_its_own_mirror_image_is_never_forgiven() {
    let (folder, solver) = (Folder::new(), kept("verdicts/tie-goes-right.c"));
    for gravity in ["1", "9.81", "1.62"] {
        folder
            .run(&format!("solve {solver} --left 1,1 --right 1,-1 --gravity {gravity}"))
            .exits(0)
            .says("fails symmetry: the mass flux is -1");
    }
    folder
        .run(&format!("solve {solver} --left 0.3,0.7 --right 0.3,-0.7"))
        .exits(0)
        .says("fails symmetry");
}

#[test]
#[ignore = "needs cc"]
fn a_film_on_a_high_bed_in_single_precision_is_untested() {
    let line = format!(
        "solve {} --left 2e-5,1 --right 2e-5,1 --bed 1000,1000",
        kept("verdicts/level-in-single.c")
    );
    let ran = Folder::new().run(&line).exits(0).says("passes 1% here:").says("consistency");
    assert!(!ran.stdout.contains("holds"));
}

#[test]
#[ignore = "needs cc"]
fn compare_sees_a_shear_on_the_wrong_wave() {
    let [wrong, sound] =
        ["", "-sound"].map(|twin| kept(&format!("verdicts/shear-on-outer-wave{twin}.c")));
    Folder::new().run(&format!("compare {wrong} {sound} --samples 100")).exits(1).says("wave at");
}

/// The error shrinks with depth, as a threshold's does, and the solver's damping widens its tolerances.
#[test]
#[ignore = "needs Python"]
fn a_pressure_that_is_rounded_down_is_no_threshold() {
    let source = edited(&fifth("vfroe_ncv.py"), "g * h * h / 2", "g * h * h // 2");
    let results =
        Folder::new().write("s.py", &source).json("check s.py --samples 300 --no-locate", 1);
    assert_eq!(verdict(&results, "consistency")["witness"]["broken"], true);
}
