//! The wave theory, held to its defining identities.

use dambreak_core::theory::*;
use dambreak_core::{Problem, State, Vector};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn state() -> impl Strategy<Value = State> {
    (0.05..20.0, -8.0..8.0, -3.0..3.0).prop_map(|(h, u, v)| State::new(h, u).with_tracer(v))
}

fn gravity() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.62, 9.81, 32.174])
}

fn field() -> impl Strategy<Value = Field> {
    prop::sample::select(vec![Field::Left, Field::Right])
}

fn apply(matrix: Matrix, x: Vector) -> Vector {
    matrix.map(|row| (0..3).map(|k| row[k] * x[k]).sum())
}

fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|k| a[k] - b[k])
}

#[track_caller]
fn assert_close(a: Vector, b: Vector, tolerance: f64) {
    let size = a.iter().chain(&b).fold(1.0, |size: f64, x| size.max(x.abs()));
    assert!(minus(a, b).iter().all(|gap| gap.abs() <= tolerance * size), "{a:?} against {b:?}");
}

/// The central difference of `f` at `q`, along `direction`.
fn slope(f: impl Fn(&State) -> Vector, q: State, direction: Vector) -> Vector {
    let moved =
        |step: f64| f(&State::conserved([0, 1, 2].map(|k| q.vector()[k] + step * direction[k])));
    minus(moved(1e-6), moved(-1e-6)).map(|change| change / 2e-6)
}

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_jacobian_is_the_derivative_of_the_flux(q in state(), g in gravity()) {
        for direction in [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] {
            assert_close(apply(jacobian(&q, g), direction), slope(|q| q.flux(g), q, direction), 1e-5);
        }
    }

    #[test]
    fn eigenvectors_are_scaled_by_their_eigenvalues(q in state(), g in gravity()) {
        for (speed, vector) in eigenvalues(&q, g).into_iter().zip(eigenvectors(&q, g)) {
            assert_close(apply(jacobian(&q, g), vector), vector.map(|x| speed * x), 1e-12);
        }
    }

    #[test]
    fn only_the_middle_field_is_linearly_degenerate(q in state(), g in gravity()) {
        let measured = [0, 1, 2].map(|k| slope(|q| eigenvalues(q, g), q, eigenvectors(&q, g)[k])[k]);
        assert_close(nonlinearity(&q, g), measured, 1e-6);
        prop_assert!(measured[0] < -0.1 && measured[1] == 0.0 && measured[2] > 0.1);
    }

    #[test]
    fn the_roe_matrix_is_consistent_conservative_and_hyperbolic(left in state(), right in state(), g in gravity()) {
        for (row, expected) in roe_matrix(&Problem::new(left, left, g)).into_iter().zip(jacobian(&left, g)) {
            assert_close(row, expected, 1e-12);
        }
        let problem = Problem::new(left, right, g);
        let (matrix, jump) = (roe_matrix(&problem), minus(right.vector(), left.vector()));
        assert_close(apply(matrix, jump), minus(right.flux(g), left.flux(g)), 1e-11);

        let speeds = roe_speeds(&problem);
        prop_assert!(speeds[0] < speeds[1] && speeds[1] < speeds[2]);
        let v = matrix[2][1];
        for (speed, vector) in speeds.into_iter().zip([[1.0, speeds[0], v], [0.0, 0.0, 1.0], [1.0, speeds[2], v]]) {
            assert_close(apply(matrix, vector), vector.map(|x| speed * x), 1e-12);
            assert_close(apply(roe_matrix_abs(&problem), vector), vector.map(|x| speed.abs() * x), 1e-11);
        }
    }

    #[test]
    fn the_hugoniot_locus_meets_rankine_hugoniot(q in state(), h in 0.05..20.0, g in gravity(), field in field()) {
        let (other, speed) = (hugoniot_point(field, &q, h, g), shock_speed(field, &q, h, g));
        assert_close(minus(other.flux(g), q.flux(g)), minus(other.vector(), q.vector()).map(|x| speed * x), 1e-11);
        let (left, right) = if field == Field::Left { (q, other) } else { (other, q) };
        prop_assert_eq!(satisfies_lax(field, &left, &right, g), h > q.h);
    }

    #[test]
    fn invariants_are_constant_along_integral_curves(q in state(), h in 0.05..20.0, g in gravity(), field in field()) {
        let invariants = |q: &State| { let [w, v] = riemann_invariants(field, q, g); [w, v, 0.0] };
        assert_close(invariants(&integral_point(field, &q, h, g)), invariants(&q), 1e-12);
        let tangent = eigenvectors(&q, g)[if field == Field::Left { 0 } else { 2 }];
        assert_close(slope(invariants, q, tangent), [0.0; 3], 1e-5);
        let expected = if h > q.h { hugoniot_point(field, &q, h, g) } else { integral_point(field, &q, h, g) };
        prop_assert_eq!(admissible_point(field, &q, h, g), expected);
    }

    #[test]
    fn the_two_curves_touch_to_second_order(q in state(), g in gravity(), field in field()) {
        let gap = |step: f64| {
            let h = q.h * (1.0 + step);
            hugoniot_point(field, &q, h, g).u() - integral_point(field, &q, h, g).u()
        };
        prop_assert!((gap(0.004) / gap(0.002) - 8.0).abs() < 0.05);
    }
}
