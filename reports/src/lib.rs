//! Renders dambreak's results. Nothing here runs a solver, and users' text stays text in every format.
//!
//! ```
//! use dambreak_core::{Problem, State};
//!
//! let dam = Problem::new(State::new(4.0, 0.0), State::new(1.0, 0.0), 1.0);
//! let command = dambreak_reports::solve_command(&["my solver.f90".to_owned()], &dam);
//! assert_eq!(command, "dambreak solve 'my solver.f90' exact --left 4,0 --right 1,0 --gravity 1");
//! ```

#[cfg(feature = "documents")]
mod accuracy;
mod command;
mod coverage;
#[cfg(feature = "documents")]
pub mod csv;
mod diagnosis;
mod github;
#[cfg(feature = "documents")]
pub mod html;
pub mod json;
#[cfg(feature = "documents")]
mod junit;
mod layout;
mod locations;
mod markdown;
mod names;
mod outcome;
#[cfg(feature = "documents")]
mod plot;
mod settings;
pub mod text;
mod verdicts;
mod words;

pub use command::solve_command;
pub use coverage::lcov;
pub use github::github;
#[cfg(feature = "documents")]
pub use junit::junit;
pub use markdown::markdown;
#[doc(hidden)]
pub use names::{file_stem, printable};
#[cfg(feature = "documents")]
pub use plot::{case_figure, convergence_figure, matrix};
#[doc(hidden)]
pub use settings::describe_settings;
