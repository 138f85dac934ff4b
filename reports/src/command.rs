//! The command that reproduces a problem.

use crate::names::printable;
use crate::words::exact;
use dambreak_core::Problem;
use dambreak_harness::results::Replay;

/// The shortest velocity whose product with `h` is exactly `momentum`, if there is one.
fn velocity(h: f64, momentum: f64) -> Option<f64> {
    let near = if h == 0.0 { 0.0 } else { momentum / h };
    let short = (0..16).filter_map(|decimals| format!("{near:.decimals$e}").parse().ok());
    short
        .chain([near, near.next_up(), near.next_down()])
        .find(|u| (h * u).to_bits() == momentum.to_bits())
}

fn quote(word: &str) -> String {
    if !word.is_empty()
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "_-./:@=+,".contains(c))
    {
        return word.to_owned();
    }
    let word = printable(word);
    shlex::try_quote(&word).map_or_else(|_| word.clone(), Into::into)
}

/// A whole command: the program, `words` as they are, and then `arguments`, quoted.
pub(crate) fn line(replay: &Replay, words: &str, arguments: &[String]) -> String {
    let program = match replay {
        Replay::Installed => "dambreak".to_owned(),
        Replay::Program(path) => quote(path),
        Replay::Test => "cargo run --".to_owned(),
    };
    let arguments = arguments.iter().map(|word| quote(word));
    [program, words.to_owned()].into_iter().chain(arguments).collect::<Vec<_>>().join(" ")
}

/// The shell command that shows `problem`, bit for bit, to the solvers that `arguments` select.
pub fn solve_command(arguments: &[String], problem: &Problem) -> String {
    solve(&Replay::Installed, arguments, problem, true)
}

/// The same, beside the exact solution only if that `is_comparable`. A test gets the problem as Rust.
pub(crate) fn solve(
    replay: &Replay,
    arguments: &[String],
    problem: &Problem,
    is_comparable: bool,
) -> String {
    if *replay == Replay::Test {
        return format!("dambreak::Problem::from_array({:?})", problem.to_array());
    }
    let sides = [problem.left, problem.right];
    let with_tracer = sides.iter().any(|q| q.hv != 0.0);
    let primitive: Option<Vec<[f64; 3]>> =
        sides.iter().map(|q| Some([q.h, velocity(q.h, q.hu)?, velocity(q.h, q.hv)?])).collect();
    let conserved = if primitive.is_some() { "" } else { " --conserved" };
    let values = primitive.unwrap_or_else(|| sides.map(|q| q.vector()).to_vec());
    let list = |values: &[f64]| values.iter().copied().map(exact).collect::<Vec<_>>().join(",");
    let [left, right] = [0, 1].map(|side| list(&values[side][..2 + usize::from(with_tracer)]));
    let beds = sides.map(|q| q.bed);
    let bed = if beds == [0.0; 2] { String::new() } else { format!(" --bed {}", list(&beds)) };

    let mut words: Vec<String> = arguments.to_vec();
    if is_comparable && !problem.has_step() && !words.iter().any(|word| word == "exact") {
        words.push("exact".to_owned());
    }
    format!(
        "{} --left {left} --right {right}{conserved}{bed} --gravity {}",
        line(replay, "solve", &words),
        exact(problem.gravity)
    )
}
