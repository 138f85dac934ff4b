//! A Fortran, C, C++, Python, MATLAB or command-line solver, presented as a [`Solver`](dambreak_core::Solver).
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

pub use dambreak_languages::{Binding, Code, External, Parameter, Settings, load, wrap};
pub use dambreak_process::host::{C_HEADER, serve};
#[doc(hidden)]
pub use dambreak_process::revision::Revision;
