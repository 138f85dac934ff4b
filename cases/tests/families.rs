//! Each family lies in its regime, as the double-double oracle and the textbook formulas see it.

use dambreak_cases::Family;
use dambreak_core::{Precision, Problem, Solver, Support};
use dambreak_exact::{Exact, oracle};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::collections::BTreeSet;

const COUNT: u64 = 600;

fn everything() -> Support {
    Support::default().with_tracer().with_bed()
}

/// A problem in primitive variables, with the oracle's middle state and speeds.
struct Facts {
    problem: Problem,
    h: [f64; 2],
    u: [f64; 2],
    c: [f64; 2],
    h_m: f64,
    u_m: f64,
    c_m: f64,
    speeds: [f64; 2],
}

impl Facts {
    fn new(problem: Problem) -> Self {
        let (sides, g, exact) =
            ([problem.left, problem.right], problem.gravity, oracle::solve(&problem));
        let h_m = exact.h.to_f64();
        let (u_m, speeds) =
            (exact.u.map_or(f64::NAN, |u| u.to_f64()), exact.speeds.map(|s| s.to_f64()));
        Self {
            problem,
            h: sides.map(|q| q.h),
            u: sides.map(|q| q.u()),
            c: sides.map(|q| (g * q.h).sqrt()),
            h_m,
            u_m,
            c_m: (g * h_m).sqrt(),
            speeds,
        }
    }

    fn parting(&self) -> f64 {
        (self.u[1] - self.u[0]) / (2.0 * (self.c[0] + self.c[1]))
    }
}

fn near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

/// Requires `kind` to place every problem of the family, and to find each of `kinds` in both the
/// problems and their mirror images.
fn assert_regime(name: &str, kinds: &[&str], kind: impl Fn(&Facts) -> Option<&'static str>) {
    let (mut seen, mut gravities) = (BTreeSet::new(), BTreeSet::new());
    for problem in Family::named(name).unwrap().problems(7, 0..COUNT, everything()) {
        problem.validate().unwrap();
        let (direct, mirrored) =
            (kind(&Facts::new(problem)), kind(&Facts::new(problem.mirrored())));
        assert!(direct.or(mirrored).is_some(), "not in {name}: {problem:?}");
        seen.extend(
            direct.map(|kind| (kind, false)).into_iter().chain(mirrored.map(|kind| (kind, true))),
        );
        gravities.insert(problem.gravity.to_bits());
    }
    let expected: BTreeSet<_> =
        kinds.iter().flat_map(|&kind| [(kind, false), (kind, true)]).collect();
    assert_eq!(seen, expected, "{name}");
    assert!(gravities.len() >= 4);
}

#[test]
fn general() {
    assert_regime("general", &["mild", "steep"], |f| {
        let ratio = f.h[0] / f.h[1];
        ((1.0..=1e4).contains(&ratio) && (0..2).all(|k| f.u[k].abs() <= 10.001 * f.c[k]))
            .then_some(if ratio > 1e3 { "steep" } else { "mild" })
    });
}

#[test]
fn isolated_shock() {
    assert_regime("isolated-shock", &["standing", "leftward", "rightward"], |f| {
        let speed = f.speeds[0] / f.c[1];
        (f.h_m > f.h[0] && near(f.h_m, f.h[1])).then_some(if speed.abs() < 1e-12 {
            "standing"
        } else if speed < 0.0 {
            "leftward"
        } else {
            "rightward"
        })
    });
}

#[test]
fn transonic_rarefaction() {
    assert_regime("transonic-rarefaction", &["alone", "beside"], |f| {
        (f.h_m < f.h[0] && f.u[0] < f.c[0] && f.u_m > f.c_m).then_some(if near(f.h_m, f.h[1]) {
            "alone"
        } else {
            "beside"
        })
    });
}

#[test]
fn expansion_shock() {
    assert_regime("expansion-shock", &["standing"], |f| {
        let [left, right] = [f.problem.left, f.problem.right].map(|q| q.flux(f.problem.gravity));
        ((0..3).all(|k| near(left[k], right[k])) && f.u[0] < f.c[0] && f.u[1] > f.c[1])
            .then_some("standing")
    });
}

#[test]
fn two_wave_patterns() {
    assert_regime("dam-break", &["at rest", "moving"], |f| {
        (f.h[0] > f.h_m && f.h_m > f.h[1]).then_some(if f.u == [0.0; 2] {
            "at rest"
        } else {
            "moving"
        })
    });
    assert_regime("collision", &["slow", "fast"], |f| {
        (f.h_m > f.h[0].max(f.h[1])).then_some(if f.u[0] > 300.0 * f.c[0] {
            "fast"
        } else {
            "slow"
        })
    });
    assert_regime("separation", &["wet"], |f| {
        (f.h_m > 0.0 && f.h_m < f.h[0].min(f.h[1])).then_some("wet")
    });
    assert_regime("supercritical", &["rightward"], |f| {
        (f.speeds[0] > 0.0 && f.u[0] > f.c[0] && f.u[1] > f.c[1]).then_some("rightward")
    });
}

#[test]
fn weak_jumps() {
    assert_regime("contact", &["still", "moving"], |f| {
        (f.h[0] == f.h[1]
            && f.u[0] == f.u[1]
            && f.u[0] >= 0.0
            && f.problem.left.hv != f.problem.right.hv)
            .then_some(if f.u[0] == 0.0 { "still" } else { "moving" })
    });
    assert_regime("small-jump", &["equal", "tiny", "small"], |f| {
        let jump = (f.h[1] / f.h[0] - 1.0).abs().max((f.u[1] - f.u[0]).abs() / f.c[0]);
        (jump < 1.01e-3).then_some(if jump == 0.0 {
            "equal"
        } else if jump < 1e-13 {
            "tiny"
        } else {
            "small"
        })
    });
}

#[test]
fn running_dry() {
    assert_regime("dry-state", &["both", "right", "middle"], |f| match f.h {
        [0.0, 0.0] => Some("both"),
        [_, 0.0] => Some("right"),
        [0.0, _] => None,
        _ => (f.h_m == 0.0).then_some("middle"),
    });
    assert_regime("near-vacuum", &["wet", "dry", "a hair"], |f| {
        let gap = (f.parting() - 1.0).abs();
        (gap <= 0.1001).then_some(if gap < 1e-13 {
            "a hair"
        } else if f.h_m > 0.0 {
            "wet"
        } else {
            "dry"
        })
    });
    assert_regime("thin-film", &["one", "both", "extreme"], |f| {
        (1e-100..=1e-6).contains(&f.h[1]).then_some(if f.h[1] < 1e-90 {
            "extreme"
        } else if f.h[0] <= 1e-6 {
            "both"
        } else {
            "one"
        })
    });
}

#[test]
fn ties() {
    let kinds = [
        "u = c",
        "an ulp from u = c",
        "roe",
        "u = 0",
        "equal u",
        "opposite u",
        "equal h",
        "vacuum",
    ];
    assert_regime("ties", &kinds, |f| {
        let roe = (f.c[0] * f.u[0] + f.c[1] * f.u[1]) / (f.c[0] + f.c[1]);
        let holds = [
            f.u[0].abs() == f.c[0],
            near(f.u[0].abs(), f.c[0]),
            near(roe.abs(), f.c[0].hypot(f.c[1]) / 2_f64.sqrt()),
            f.u[0].abs() <= 1e-15 * f.c[0],
            near(f.u[0], f.u[1]),
            near(f.u[0], -f.u[1]),
            near(f.h[0], f.h[1]),
            near(f.parting(), 1.0),
        ];
        holds.iter().position(|&holds| holds).map(|k| kinds[k])
    });
    let support = everything().with_dry_tolerance(1e-3);
    let depths: Vec<f64> = Family::named("ties")
        .unwrap()
        .problems(7, 0..COUNT, support)
        .map(|problem| problem.left.h)
        .collect();
    assert!([1e-3_f64.next_down(), 1e-3, 1e-3_f64.next_up()].iter().all(|h| depths.contains(h)));
}

#[test]
fn beds() {
    assert_regime("lake", &["wet", "dry"], |f| {
        let (left, right) = (f.problem.left, f.problem.right);
        let excess = (left.h + left.bed - right.h - right.bed) / left.h;
        let level = if right.h == 0.0 { excess < 1e-14 } else { excess.abs() < 1e-14 };
        (f.u == [0.0; 2] && left.bed < right.bed && level).then_some(if right.h == 0.0 {
            "dry"
        } else {
            "wet"
        })
    });
    assert_regime("bed-step", &["up", "down"], |f| {
        (f.problem.has_step() && f.u[0] != 0.0)
            .then_some(if f.problem.left.bed < f.problem.right.bed { "up" } else { "down" })
    });
}

#[test]
fn a_problem_depends_only_on_the_seed_the_family_and_its_number() {
    for family in Family::all() {
        let run = |seed, range| family.problems(seed, range, everything()).collect::<Vec<_>>();
        assert_eq!(run(3, 0..100)[37..], run(3, 37..100));
        assert_ne!(run(3, 0..10), run(4, 0..10));
    }
}

#[test]
fn problems_fit_what_a_solver_takes() {
    let support = Support::default().with_precision(Precision::Single).with_gravity(9.8);
    for family in Family::all().iter().filter(|family| family.suits(&support)) {
        for problem in family.problems(1, 0..COUNT, support) {
            assert!(
                problem.gravity == 9.8
                    && problem.left.hv == 0.0
                    && problem.right.hv == 0.0
                    && problem.validate().is_ok()
            );
            assert!(problem.to_array()[..8].iter().all(|&x| f64::from(x as f32) == x));
        }
    }
}

#[test]
fn the_exact_solver_agrees_with_the_oracle_on_every_strategy() {
    for family in Family::all() {
        let config = Config {
            cases: 400,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(&family.strategy(everything()), |problem| {
            let (facts, answer) = (Facts::new(problem), Exact.solve(&problem));
            let signal = (0..2).map(|k| facts.u[k].abs() + facts.c[k]).fold(0.0, f64::max);
            let speed = signal.max(problem.left.v().abs()).max(problem.right.v().abs());
            let mass = problem.greatest_depth().max(facts.h_m) * speed;
            let celerity = (problem.gravity * answer.middle(&problem).unwrap().h).sqrt();
            let speeds = answer.speeds.unwrap().interval();
            assert!(
                [celerity - facts.c_m, speeds[0] - facts.speeds[0], speeds[1] - facts.speeds[1]]
                    .iter()
                    .all(|gap| gap.abs() <= 1e-14 * speed)
            );
            // Rounding a film's velocity can outweigh its celerity, and so change its middle depth entirely.
            let conditioning =
                (signal / (problem.gravity * problem.greatest_depth()).sqrt()).max(1.0);
            for (k, exact) in oracle::solve(&problem).flux.into_iter().enumerate() {
                assert!(
                    (answer.flux_left[k] - exact.to_f64()).abs()
                        <= 1e-14 * conditioning * mass * if k == 0 { 1.0 } else { speed }
                );
            }
            Ok(())
        });
        outcome.unwrap();
    }
}
