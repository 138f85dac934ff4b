//! The built-in solvers' answers: pinned on the curated cases, and the same at every vector level.

use crate::support::{builtin, problem};
use dambreak::{Answer, Answers, Batch, Problem, Support, builtin_solvers, theory};
use dambreak_cases::Family;
use dambreak_core::Detail;
use dambreak_core::lanes::Level;

#[test]
fn the_verdicts_and_answers_of_every_solver() {
    for solver in builtin_solvers() {
        insta::assert_snapshot!(solver.name(), dambreak::summary(&*solver));
    }
}

fn bits(answer: &Answer, detail: Detail) -> Vec<u64> {
    let waves = answer
        .waves()
        .iter()
        .filter(|_| detail == Detail::Waves)
        .flat_map(|wave| wave.edges.into_iter().chain(wave.jump));
    let fluxes = answer.flux_left.into_iter().chain(answer.flux_right);
    fluxes.chain(answer.speeds.unwrap().interval()).chain(waves).map(f64::to_bits).collect()
}

#[test]
fn every_vector_level_gives_the_scalar_bits_at_any_batch_length() {
    let support = Support::default().with_tracer().with_bed();
    let (mut batch, mut answers) = (Batch::default(), Answers::default());
    for (solver, family) in builtin_solvers()
        .iter()
        .flat_map(|solver| Family::all().iter().map(move |family| (solver, family)))
    {
        let problems: Vec<Problem> = family.problems(5, 0..203, support).collect();
        for (&level, detail) in Level::available()
            .iter()
            .flat_map(|level| [(level, Detail::Flux), (level, Detail::Waves)])
        {
            // Long first, so that the short ones run beside stale padding.
            for part in [203].into_iter().chain(0..=17).map(|length| &problems[203 - length..]) {
                batch.refill(part);
                batch.set_level(level);
                answers.reset(part.len(), detail);
                solver.solve_batch(&batch, &mut answers).unwrap();
                for (index, problem) in part.iter().enumerate() {
                    let (name, level) = (solver.name(), level.name());
                    assert_eq!(
                        bits(&answers.get(index), detail),
                        bits(&solver.solve(problem), detail),
                        "{name}, {level}: {problem:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn roe_is_the_central_flux_less_the_absolute_roe_matrix() {
    let roe = builtin("roe");
    for problem in
        Family::named("dam-break").unwrap().problems(1, 0..500, Support::default().with_tracer())
    {
        let (left, right, g) = (problem.left, problem.right, problem.gravity);
        for (k, row) in theory::roe_matrix_abs(&problem).into_iter().enumerate() {
            let terms = (0..3)
                .map(|j| -row[j] * (right.vector()[j] - left.vector()[j]))
                .chain([left.flux(g)[k], right.flux(g)[k]]);
            let (sum, size) =
                terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            assert!(
                (roe.solve(&problem).flux_left[k] - 0.5 * sum).abs() <= 1e-12 * size,
                "{problem:?}"
            );
        }
    }
}

#[test]
fn dukowicz_balances_the_two_pressures() {
    let dukowicz = builtin("dukowicz");
    for problem in Family::named("general").unwrap().problems(1, 0..2000, Support::default()) {
        let (g, middle) = (problem.gravity, dukowicz.solve(&problem).middle(&problem).unwrap());
        let pressures = [(problem.left, 1.0), (problem.right, -1.0)].map(|(q, sign)| {
            let squeeze = sign * (q.u() - middle.u);
            0.5 * g * q.h * q.h + q.h * (q.celerity(g) + 0.75 * squeeze.abs()) * squeeze
        });
        let unit = g * problem.greatest_depth().powi(2);
        // A dry middle is reported as still, so its velocity says nothing.
        assert!(
            middle.h == 0.0
                || pressures
                    .iter()
                    .all(|p| (p - 0.5 * g * middle.h * middle.h).abs() < 1e-10 * unit),
            "{problem:?}"
        );
    }
}

#[test]
fn fluxes_worked_by_hand() {
    for (name, states, flux) in [
        // a = 2: (0, 8.5)/2 − (−3, 0).
        ("rusanov", [4.0, 0.0, 1.0, 0.0], [3.0, 4.25]),
        ("lax-friedrichs", [4.0, 0.0, 1.0, 0.0], [6.0, 4.25]),
        // Speeds ∓1.5.
        ("hll-mean", [4.0, 0.0, 1.0, 0.0], [2.25, 4.25]),
        // c_m = 1.5 and u_m = 1.
        ("two-rarefaction", [4.0, 0.0, 1.0, 0.0], [2.25, 4.78125]),
        // Speeds ∓2: F_h = 7.5/4, and F_hu = 8 − 2 F_h.
        ("flux-invariants", [4.0, 0.0, 1.0, 0.0], [1.875, 4.25]),
        // The fan's edges are −1 and 2.
        ("hll-bounded", [1.0, 0.0, 0.0, 0.0], [2.0 / 3.0, 1.0 / 3.0]),
        // A standing wave of strength −7, under a floor of 0.1 √4.5 in place of 0.
        ("roe-floor", [8.0, 0.75, 1.0, 6.0], [6.0 + 0.35 * 4.5_f64.sqrt(), 36.5]),
        // λ = 0.75 − √8 and 5, with s = 0.
        (
            "roe-harten-hyman",
            [8.0, 0.75, 1.0, 6.0],
            [6.0 + 35.0 * (8_f64.sqrt() - 0.75) / (4.25 + 8_f64.sqrt()), 36.5],
        ),
    ] {
        let got = builtin(name).solve(&problem(states)).flux_left;
        assert!((0..2).all(|k| (got[k] - flux[k]).abs() < 1e-13), "{name}: {got:?}");
    }
}

#[test]
fn a_nearly_dry_middle_leaves_a_uniform_tracer_alone() {
    let mut problem = problem([1.0, -2.0, 1.0 + f64::EPSILON, 0.0]);
    (problem.left, problem.right) = (problem.left.with_tracer(1.0), problem.right.with_tracer(1.0));
    let [mass, _, tracer] = builtin("roe-resolve").solve(&problem).flux_left;
    assert!(mass < -0.3 && (tracer - mass).abs() < 1e-15, "{mass} {tracer}");
}
