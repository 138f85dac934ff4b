//! A user's own solver, given as source, a library or a command, and presented as a [`Solver`](dambreak_core::Solver).
//!
//! Foreign code always runs in a child process, so that it cannot take the caller down. Compiled
//! code is loaded by a *host*: any program that passes its argument on to [`serve`].
//!
//! ```
//! use dambreak_core::{Problem, Solver, State};
//! use dambreak_external::{Code, Settings, load};
//!
//! let script = "echo dambreak: hello 1
//!     while read request count; do
//!         for _ in $(seq $count); do read problem; echo dambreak: flux 1 2; done
//!         echo dambreak: done
//!     done";
//! let code = Code::Command(vec!["sh".into(), "-c".into(), script.into()]);
//! let solver = load("constant", &code, &Settings::default())?.remove(0);
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! assert_eq!(solver.solve(&dam).flux_left, [1.0, 2.0, 0.0]);
//! # Ok::<(), String>(())
//! ```

mod code;
mod solver;

pub use code::Code;
#[doc(inline)]
pub use dambreak_languages::{Binding, Parameter, Settings};
#[doc(hidden)]
pub use dambreak_languages::{is_source, survey};
#[doc(hidden)]
pub use dambreak_process::Revision;
pub use solver::External;

/// The text of `dambreak.h`, the interface for compiled solvers.
pub const C_HEADER: &str = dambreak_process::host::HEADER;

/// Compiles the solver if need be, finds out how to call it, and starts it.
///
/// There is one solver, except that a Clawpack routine for two dimensions, one that takes the edge's normal, or one with a twin across y, gives `name` for
/// its x direction and `name@y` for its y direction.
///
/// # Errors
/// A missing file, compiler or symbol, a compile error, a routine that cannot be told how to call, or a
/// solver that does not start.
pub fn load(name: &str, code: &Code, settings: &Settings) -> Result<Vec<External>, String> {
    let names = [(name.to_owned(), None), (format!("{name}@y"), Some(name.to_owned()))];
    let start = |((name, x), runnable)| External::start(name, x, runnable, settings);
    let loaded = dambreak_languages::load(&code.place(), settings, false);
    let all =
        loaded.and_then(|loaded| names.into_iter().zip(loaded.directions).map(start).collect());
    all.map_err(|error| error.to_string())
}

/// The glue through which an ordinary routine is called, as source that is a solver itself.
///
/// # Errors
/// As for [`load`], and if the code needs no glue.
pub fn wrap(code: &Code, settings: &Settings) -> Result<String, String> {
    let loaded = dambreak_languages::load(&code.place(), settings, true);
    let glue = loaded.map_err(|error| error.to_string())?.glue;
    glue.ok_or_else(|| "dambreak calls this as it is, with no glue".to_owned())
}

/// Runs as the host of a compiled solver until the harness hangs up. `job` is the argument that
/// [`load`] adds to [`Settings::host`].
pub fn serve(job: &str) -> std::process::ExitCode {
    dambreak_process::host::serve(job)
}
