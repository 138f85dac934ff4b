//! Settings are found from a solver's answers, and hide no fault.

use crate::catalogue::{IN_ANSWERS, IN_FORMULAS};
use crate::planted::Planted;
use crate::support::builtin;
use crate::tampered::{Probed, Tampered, scale};
use dambreak::{Answer, Cap, DrySide, Precision, Problem, Solver, Speeds, State, Support};
use dambreak_harness::{Plan, check};
use std::sync::atomic::{AtomicUsize, Ordering};

fn passes(solver: impl Solver) -> bool {
    let mut plan = Plan::default();
    plan.samples = 2000;
    let results = check(&[&Probed::new(solver)], &plan, &|_| {}).unwrap();
    results.passed() && results.require_exercised().is_ok()
}

/// The planted faults that pass with no configuration, and why a sound solver might do the same.
#[rustfmt::skip]
const NOT_UNIVERSAL: [(&str, &str); 12] = [
    ("no dissipation", "a central flux"),
    ("small depth added to the divisor", "a setting: damping"),
    ("velocity before the dry test", "a setting: it behaves exactly as a solver for wet flows only"),
    ("divides by equal speeds", "a limit: films below 1e-32"),
    ("roe speeds alone", "this is Roe's flux"),
    ("weights are depths", "another estimate of the speeds"),
    ("contact left out", "this is HLLE"),
    ("no entropy fix", "this is Roe's solver"),
    ("one threshold for depth and speed", "a limit: an absolute threshold"),
    ("flux off by 1e-9 across any jump", "consistent, symmetric and damped, though exact on no shock"),
    ("the step keeps the surface and not the head", "this is hydrostatic reconstruction"),
    ("waves listed right to left", "the flux is right, and only `positivity` reads the order"),
];

#[test]
fn with_no_configuration_every_fault_is_caught_that_no_sound_solver_shares() {
    let formulas = IN_FORMULAS
        .into_iter()
        .filter(|&(scheme, fault, _)| passes(Planted { scheme, fault }))
        .map(|(_, fault, _)| fault);
    let answers = IN_ANSWERS
        .into_iter()
        .filter(|&(solver, .., tamper)| passes(Tampered(builtin(solver), tamper)))
        .map(|(_, fault, ..)| fault);
    assert_eq!(formulas.chain(answers).collect::<Vec<_>>(), NOT_UNIVERSAL.map(|(fault, _)| fault));
}

#[test]
fn with_no_configuration_no_built_in_solver_or_correct_twin_is_accused() {
    for solver in dambreak::builtin_solvers() {
        let (name, declared) = (solver.name().to_owned(), solver.support());
        let probed = Probed::new(Tampered(solver, |_, _| {}));
        assert_eq!(probed.1, declared, "{name}");
        assert!(passes(probed), "{name}");
    }
    let mut schemes = IN_FORMULAS.map(|(scheme, ..)| scheme).to_vec();
    schemes.dedup();
    for scheme in schemes {
        assert!(passes(Planted { scheme, fault: "" }), "{scheme:?}");
    }
}

/// Rusanov's flux, with the design choices of real codes.
#[derive(Clone, Copy)]
struct Styled {
    gravity: Option<f64>,
    velocity: fn(f64, f64) -> f64,
    single: bool,
    /// A fault that has nothing to do with any setting.
    faulty: bool,
}

const PLAIN: Styled = Styled {
    gravity: None,
    velocity: |h, hu| if h > 0.0 { hu / h } else { 0.0 },
    single: false,
    faulty: false,
};
static CALLS: AtomicUsize = AtomicUsize::new(0);

impl Solver for Styled {
    fn name(&self) -> &str {
        "styled"
    }

    fn solve(&self, problem: &Problem) -> Answer {
        let g = self.gravity.unwrap_or(problem.gravity);
        let side = |q: State| {
            let u = (self.velocity)(q.h, q.hu);
            (
                [q.h, q.h * u],
                [q.h * u, q.h * u * u + 0.5 * g * q.h * q.h],
                u.abs() + (g * q.h).sqrt(),
            )
        };
        let ((q_l, f_l, a_l), (q_r, f_r, a_r)) = (side(problem.left), side(problem.right));
        let round = |x: f64| if self.single { Precision::Single.round(x) } else { x };
        let a = a_l.max(a_r);
        let [mass, momentum] = [0, 1].map(|k| 0.5 * (f_l[k] + f_r[k] - a * (q_r[k] - q_l[k])));
        let mass = if self.faulty && f_l[0] < 0.0 { 1.5 * mass } else { mass };
        Answer::new([round(mass), round(momentum), 0.0]).with_speeds(Speeds::Max(round(a)))
    }
}

#[test]
fn each_setting_is_found_whatever_the_others_and_beside_a_fault() {
    type Expected = fn(&Support) -> bool;
    type Velocity = fn(f64, f64) -> f64;
    let velocities: [(Velocity, Expected); 7] = [
        (PLAIN.velocity, |found| {
            found.dry_tolerance == 0.0 && found.damping.is_none() && found.cap.is_none()
        }),
        (|h, hu| hu / h, |found| found.dry == DrySide::Unsupported),
        (
            |h, hu| if h > 2.5e-4 { hu / h } else { 0.0 },
            |found| found.dry_tolerance == 2.5e-4 && found.damping.is_none(),
        ),
        (
            |h, hu| 2_f64.sqrt() * h * hu / (h.powi(4) + h.powi(4).max(1e-8)).sqrt(),
            |found| found.dry_tolerance == 1e-2,
        ),
        (
            |h, hu| hu / (h + 1e-6),
            |found| {
                found.damping.is_some_and(|damping| {
                    damping.power == 1.0 && (5e-7..=2e-6).contains(&damping.depth)
                })
            },
        ),
        (
            |h, hu| hu * h / (h * h + 1e-6),
            |found| {
                found.damping.is_some_and(|damping| {
                    damping.power == 2.0 && (5e-4..=2e-3).contains(&damping.depth)
                })
            },
        ),
        (
            |h, hu| if h > 1e-3 { (hu / h).clamp(-50.0, 50.0) } else { 0.0 },
            |found| found.cap == Some(Cap::Velocity(50.0)) && found.dry_tolerance == 1e-3,
        ),
    ];
    for (number, (velocity, expected)) in velocities.into_iter().enumerate() {
        for (gravity, single, faulty) in [
            (None, false, false),
            (Some(9.80665), false, true),
            (Some(32.2), true, false),
            (Some(9.81), true, true),
        ] {
            let solver = Styled { gravity, velocity, single, faulty };
            let found = Probed::new(solver).1;
            let place = format!("{number} {gravity:?} {single} {faulty}: {found:?}");
            assert!(
                expected(&found)
                    && found.gravity == gravity
                    && (found.precision == Precision::Single) == single,
                "{place}"
            );
            assert_eq!(passes(solver), !faulty, "{place}");
        }
    }
}

#[test]
fn a_built_in_gravity_hides_no_fault_in_it() {
    // A constant of single precision, and a pressure that has lost its half.
    for gravity in [f64::from(9.81_f32), 2.0 * 9.81] {
        let solver = Styled { gravity: Some(gravity), ..PLAIN };
        assert!(Probed::new(solver).1.gravity == Some(9.81) && !passes(solver), "{gravity}");
    }
    assert!(passes(Styled { gravity: Some(std::f64::consts::PI.powi(2)), ..PLAIN }));
}

#[test]
fn probing_takes_a_few_thousand_calls_at_most() {
    let velocity = |h: f64, hu: f64| {
        CALLS.fetch_add(1, Ordering::Relaxed);
        if h > 1e-3 { (hu / (h + 1e-12)).clamp(-50.0, 50.0) } else { 0.0 }
    };
    let found = Probed::new(Styled { velocity, ..PLAIN }).1;
    assert!(found.cap.is_some() && found.damping.is_some() && found.dry_tolerance == 1e-3);
    // Each call takes two velocities.
    assert!(CALLS.load(Ordering::Relaxed) / 2 < 1500);
}

#[test]
fn a_solver_that_means_to_handle_dry_land_is_held_to_it() {
    fn spoil(problem: &Problem, answer: &mut Answer, both_dry: bool) {
        let is_slow = [problem.left, problem.right]
            .iter()
            .all(|q| q.u().abs() <= q.celerity(problem.gravity));
        if problem.least_depth() == 0.0 && is_slow && (both_dry || problem.greatest_depth() > 0.0) {
            *answer = Answer::unwritten();
        }
    }
    assert!(passes(Tampered(builtin("hlle"), |problem, answer| spoil(problem, answer, true))));
    assert!(!passes(Tampered(builtin("hlle"), |problem, answer| spoil(problem, answer, false))));
    assert!(!passes(Tampered(builtin("hlle"), |problem, answer| {
        scale(answer, 0, if problem.left.h == 0.0 { f64::NAN } else { 0.0 });
    })));
}
