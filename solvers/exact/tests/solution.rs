//! Sampling, paths and forced solutions, held to the equations themselves.

use dambreak_core::theory::{Field, riemann_invariants};
use dambreak_core::{Problem, State};
use dambreak_exact::{Force, Path, Solution, WaveKind};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn problem(least_depth: f64) -> impl Strategy<Value = Problem> {
    let side = || {
        (least_depth..4.0, -4.0..4.0, -1.0..1.0)
            .prop_map(|(h, u, v): (f64, _, _)| State::new(h.max(0.0), u).with_tracer(v))
    };
    (side(), side(), 1.0..10.0).prop_map(|(left, right, g)| Problem::new(left, right, g))
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_sampled_solution_conserves_everything(problem in problem(-1.0)) {
        let (solution, reach, cells) = (Solution::new(&problem), 20.0, 40_000);
        let width = 2.0 * reach / f64::from(cells);
        let (left, right, g) = (problem.left, problem.right, problem.gravity);
        for k in 0..3 {
            let total: f64 = (0..cells).map(|cell| solution.sample(-reach + width * (f64::from(cell) + 0.5)).vector()[k] * width).sum();
            let expected = reach * (left.vector()[k] + right.vector()[k]) + left.flux(g)[k] - right.flux(g)[k];
            prop_assert!((total - expected).abs() < 0.03, "component {k}: {total} against {expected}");
        }
    }

    #[test]
    fn paths_move_at_the_local_speed(problem in problem(0.1), start in prop::sample::select(vec![-2.0, -0.3, 0.4, 1.5])) {
        let solution = Solution::new(&problem);
        for (path, sign) in [(Path::Particle, 0.0), (Path::Characteristic(Field::Left), -1.0), (Path::Characteristic(Field::Right), 1.0)] {
            let points = solution.trace(path, start, 1.0);
            prop_assert_eq!(points[0], [start, 0.0]);
            prop_assert!(sign != 0.0 || (points[points.len() - 1][1] - 1.0).abs() < 1e-12);
            for &[[x0, t0], [x1, t1]] in points.array_windows().filter(|[from, to]| to[1] - from[1] > 1e-6) {
                let q = solution.sample((x0 + x1) / (t0 + t1));
                let expected = q.u() + sign * q.celerity(problem.gravity);
                prop_assert!(((x1 - x0) / (t1 - t0) - expected).abs() < 0.03, "{path:?} at t = {t0}");
            }
        }
    }

    #[test]
    fn forced_solutions_lie_on_their_own_curves(problem in problem(0.1)) {
        let (g, sides) = (problem.gravity, [(Field::Left, problem.left), (Field::Right, problem.right)]);
        let shocks = Solution::forced(&problem, Force::Shock);
        let middle = State::new(shocks.middle().h, shocks.middle().u);
        for ((field, outer), kind) in sides.into_iter().zip(shocks.kinds()) {
            for k in 0..2 {
                let imbalance = middle.flux(g)[k] - outer.flux(g)[k] - shocks.edges(field)[0] * (middle.vector()[k] - outer.vector()[k]);
                prop_assert!(imbalance.abs() < 1e-10);
            }
            prop_assert_eq!(kind, if middle.h > outer.h { WaveKind::Shock } else { WaveKind::ExpansionShock });
        }
        let fans = Solution::forced(&problem, Force::Rarefaction);
        let middle = State::new(fans.middle().h, fans.middle().u);
        for ((field, outer), kind) in sides.into_iter().zip(fans.kinds()).filter(|_| middle.h > 0.0) {
            prop_assert!((riemann_invariants(field, &middle, g)[0] - riemann_invariants(field, &outer, g)[0]).abs() < 1e-12);
            prop_assert_eq!(kind, if middle.h > outer.h { WaveKind::FoldedFan } else { WaveKind::Fan });
        }
    }
}
