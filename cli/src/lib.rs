//! A verification and benchmark harness for shallow-water Riemann solvers.
//!
//! This crate is the `dambreak` command, and all that a solver written in Rust needs. Implement [`Solver`], and:
//!
//! | for | use | feature |
//! |---|---|---|
//! | the gate, in a test | [`assert_claims`], or a [`Gate`] | |
//! | insta | [`summary`] | |
//! | proptest | [`strategy`], [`apply_check`] and [`Exact`] | |
//! | a check or a family of your own | [`Check::own`], [`Family::own`] | |
//! | criterion | `bench` | `criterion` |
//! | the whole command line | `main_with` | `cli`, on by default |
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

#[cfg(feature = "criterion")]
mod bench;
mod builtin;
mod gate;
pub mod strategy;

// The command line.
#[cfg(feature = "cli")]
mod arguments;
#[cfg(feature = "cli")]
mod checkout;
#[cfg(feature = "cli")]
mod claims;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod context;
#[cfg(feature = "cli")]
mod error;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod folder;
#[cfg(feature = "cli")]
mod foreign;
#[cfg(feature = "cli")]
mod git;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod publish;
#[cfg(feature = "cli")]
mod resolve;
#[cfg(feature = "cli")]
mod revision;
#[cfg(feature = "cli")]
mod server;
#[cfg(feature = "cli")]
mod shard_file;
#[cfg(feature = "cli")]
mod snapshots;
#[cfg(feature = "cli")]
mod tables;

#[cfg(feature = "criterion")]
pub use bench::bench;
pub use builtin::builtin_solvers;
pub use dambreak_core::theory;
pub use dambreak_core::{
    Answer, Answers, Batch, Cap, Claims, Damping, Detail, DrySide, Failure, Middle, Precision,
    Pressure, Problem, Scope, Solver, Speeds, State, Support, Tracer, Turning, Vector, Wave,
    WaveForm,
};

pub use dambreak_cases::Family;
pub use dambreak_exact::{Exact, Solution, WaveKind};
pub use dambreak_harness::{Check, Error as GateError, Outcome, OwnTrial};
#[cfg(feature = "cli")]
use error::Error;
pub use gate::Gate;
pub use proptest;

/// [`Gate::main_with`], with nothing added: the command line, with `solvers` beside the built-in ones.
#[cfg(feature = "cli")]
pub fn main_with(solvers: Vec<Box<dyn Solver>>) -> std::process::ExitCode {
    Gate::new().main_with(solvers)
}

/// [`Gate::assert_claims`], with nothing added: checks `solver` as `dambreak check` does, in a `#[test]`.
///
/// # Panics
/// With the same diagnosis, wherever the command would exit with 1 or 2.
#[track_caller]
pub fn assert_claims(solver: &dyn Solver) {
    Gate::new().assert_claims(solver);
}

/// [`Gate::summary`], with nothing added: verdicts and rounded answers, for `insta::assert_snapshot!`.
///
/// # Panics
/// If the project cannot be read, or the solver gives no answer at all.
#[track_caller]
pub fn summary(solver: &dyn Solver) -> String {
    Gate::new().summary(solver)
}

/// [`Gate::apply_check`], with nothing added: applies one built-in check to one problem.
///
/// # Errors
/// If there is no such check, or the problem is invalid or has a step that the solver does not take.
pub fn apply_check(
    solver: &dyn Solver,
    check: &str,
    problem: &Problem,
) -> Result<Outcome, GateError> {
    Gate::new().apply_check(solver, check, problem)
}
