//! A verification and benchmark harness for shallow-water Riemann solvers.
//!
//! This crate is the `dambreak` command, and all that a solver written in Rust needs: implement
//! [`Solver`], call [`assert_claims`] in a test, and pass it to [`main_with`] for the whole command line.
//!
//! ```
//! use dambreak::{Answer, Claims, Problem, Solver, Speeds};
//!
//! struct Rusanov;
//!
//! impl Solver for Rusanov {
//!     fn name(&self) -> &str {
//!         "my-rusanov"
//!     }
//!
//!     fn claims(&self) -> Claims {
//!         Claims::robust().everywhere(&["entropy", "step-positivity"])
//!     }
//!
//!     fn solve(&self, &Problem { left, right, gravity: g }: &Problem) -> Answer {
//!         let a = (left.u().abs() + left.celerity(g)).max(right.u().abs() + right.celerity(g));
//!         let (f_l, f_r, q_l, q_r) = (left.flux(g), right.flux(g), left.vector(), right.vector());
//!         let flux = [0, 1, 2].map(|k| 0.5 * (f_l[k] + f_r[k] - a * (q_r[k] - q_l[k])));
//!         Answer::new(flux).with_speeds(Speeds::Max(a))
//!     }
//! }
//!
//! dambreak::assert_claims(&Rusanov);
//! ```

mod arguments;
mod builtin;
mod claims_table;
mod commands;
mod files;
mod loaded;
mod output;
mod project;
mod publish;
mod resolve;
mod revision;
mod server;
mod shard_file;

pub use builtin::builtin_solvers;
pub use dambreak_core::theory;
pub use dambreak_core::{
    Answer, Answers, Batch, Cap, Claims, Damping, Detail, DrySide, Failure, Middle, Precision,
    Pressure, Problem, Scope, Solver, Speeds, State, Support, Tracer, Turning, Vector, Wave,
    WaveForm,
};

use std::process::ExitCode;

/// Bad usage, input or set-up: a message for the user, and exit code 2.
type Error = Box<dyn std::error::Error + Send + Sync>;

/// Runs the command line, with `solvers` listed beside the built-in ones.
///
/// The program is run again to host foreign solvers, so `main` should do little
/// before this call.
pub fn main_with(solvers: Vec<Box<dyn Solver>>) -> ExitCode {
    commands::run(solvers).unwrap_or_else(|error| {
        output::remark(&format!("error: {error}"));
        ExitCode::from(2)
    })
}

/// Checks `solver` as `dambreak check` does, for use in a `#[test]`.
///
/// # Panics
/// With the same diagnosis, if a claim is broken or no problem exercises it.
#[track_caller]
pub fn assert_claims(solver: &dyn Solver) {
    let results =
        match dambreak_harness::check(&[solver], &dambreak_harness::Plan::default(), &|_| {}) {
            Ok(results) => results,
            Err(error) => panic!("{error}"),
        };
    let text = dambreak_reports::text::results(&results, true);
    assert!(results.passed(), "\n{}", anstream::adapter::strip_str(&text));
    if let Err(error) = results.require_exercised() {
        panic!("{error}");
    }
}
