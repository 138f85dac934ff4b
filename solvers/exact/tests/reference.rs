//! The exact solver and the oracle against `reference.csv`: 200 solutions to 34 digits, from
//! 90-digit bisection in mpmath. The inputs are exact doubles.

use dambreak_core::lanes::Lanes;
use dambreak_core::{Problem, Solver, State};
use dambreak_exact::Exact;
use dambreak_exact::oracle::{self, Extended};

fn extended(text: &str) -> Extended {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let digits = mantissa.chars().filter_map(|c| c.to_digit(10));
    let whole = digits.fold(Extended::from(0.0), |sum, digit| sum * 10.0 + f64::from(digit).into());
    let power = exponent.parse::<i32>().unwrap() - decimals;
    let value =
        (0..power.abs()).fold(whole, |x, _| if power > 0 { x * 10.0 } else { x / 10.0.into() });
    if text.starts_with('-') { -value } else { value }
}

/// The worst error over the table of `h_m, u_m, s_min, s_max, flux_h, flux_hu`, relative to each
/// problem's scale.
fn worst_error(solve: impl Fn(&Problem) -> [Extended; 6]) -> f64 {
    let rows: Vec<Vec<&str>> = include_str!("reference.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    assert_eq!(rows.len(), 200);
    let mut worst = 0.0_f64;
    for row in rows {
        let [h_l, hu_l, h_r, hu_r, g] = [1, 2, 3, 4, 5].map(|k| row[k].parse::<f64>().unwrap());
        let problem =
            Problem::new(State::conserved([h_l, hu_l, 0.0]), State::conserved([h_r, hu_r, 0.0]), g);
        let depth = h_l.max(h_r).max(extended(row[6]).to_f64());
        let speed = [problem.left, problem.right]
            .map(|q| q.u().abs() + q.celerity(g))
            .into_iter()
            .fold(0.0, f64::max);
        let units = [depth, speed, speed, speed, depth * speed, depth * speed * speed];
        for (k, got) in
            solve(&problem).into_iter().enumerate().filter(|(k, _)| !row[6 + k].is_empty())
        {
            let expected = extended(row[6 + k]);
            // Near vacuum the depth is the square of a small difference, so its celerity is the sharper test.
            let celerity = (k == 0).then(|| ((got * g).sqrt() - (expected * g).sqrt(), speed));
            for (gap, unit) in celerity.into_iter().chain([(got - expected, units[k])]) {
                let error = if gap.to_f64() == 0.0 { 0.0 } else { gap.to_f64().abs() / unit };
                assert!(error.is_finite(), "{} column {k}", row[0]);
                worst = worst.max(error);
            }
        }
    }
    println!("worst error {worst:e}");
    worst
}

#[test]
fn the_exact_solver_is_within_9e_16() {
    let error = worst_error(|problem| {
        let answer = Exact.solve(problem);
        let (middle, [slowest, fastest]) =
            (answer.middle(problem).unwrap(), answer.speeds.unwrap().interval());
        [middle.h, middle.u, slowest, fastest, answer.flux_left[0], answer.flux_left[1]]
            .map(Extended::from)
    });
    assert!(error <= 9e-16);
}

#[test]
fn the_oracle_is_within_1e_31() {
    let error = worst_error(|problem| {
        let found = oracle::solve(problem);
        [
            found.h,
            found.u.unwrap_or(0.0.into()),
            found.speeds[0],
            found.speeds[1],
            found.flux[0],
            found.flux[1],
        ]
    });
    assert!(error <= 1e-31);
}
