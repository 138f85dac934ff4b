//! What a user can say about a foreign solver.

use dambreak_core::{Claims, Precision, Tracer};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// The value of a solver's own parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, true or false, or a string")]
#[non_exhaustive]
pub enum Parameter {
    /// True or false.
    Flag(bool),
    /// A number.
    Number(f64),
    /// Text, for an interpreter only.
    Text(String),
    /// A whole number, which an interpreter is given as one.
    Integer(i64),
}

/// Everything here is optional: what is not set is found out, or has a default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The command that runs `serve` on one more argument. Compiled solvers need it.
    pub host: Vec<OsString>,
    /// The folder that relative flags and commands start from; empty for the current one.
    pub directory: PathBuf,
    /// What the solver promises.
    pub claims: Option<Claims>,
    /// The arithmetic that its tolerances follow.
    pub precision: Option<Precision>,
    /// Its one value of `g`, if that is fixed.
    pub gravity: Option<f64>,
    /// The depth up to which it takes a side as dry. It is also handed to the solver.
    pub dry_tolerance: Option<f64>,
    /// How it carries the third component.
    pub tracer: Option<Tracer>,
    /// Whether it takes a bed.
    pub bed: Option<bool>,
    /// Whether its waves are jumps in the flux.
    pub f_waves: Option<bool>,
    /// The number of equations of a Clawpack routine.
    pub equations: Option<usize>,
    /// The number of its waves; 0 if it sets neither waves nor speeds.
    pub waves: Option<usize>,
    /// The number of its auxiliary fields. The first is the bed and the rest are 0.
    pub aux: Option<usize>,
    /// The bytes in each of its reals: 4 or 8.
    pub real_kind: Option<usize>,
    /// The names in its `common /cparam/`, in order.
    pub cparam: Option<Vec<String>>,
    /// Values for its common-block or module variables, or for PyClaw's `problem_data`.
    pub parameters: BTreeMap<String, Parameter>,
    /// More files to compile with it.
    pub sources: Vec<PathBuf>,
    /// More flags for the compiler.
    pub flags: Vec<String>,
    /// The most interfaces in one call of a routine that takes many.
    pub batch: Option<usize>,
    /// How long it may take over one request.
    pub timeout: Option<Duration>,
    /// Statements in the solver's own language that call it, with placeholders such as `$h_l` and `$flux`.
    pub call: Option<String>,
    /// Statements that run before `call`, once for each batch of problems.
    pub setup: Option<String>,
    /// Whether all of a script is run, where it is, and not only what its routine depends on.
    pub import_all: bool,
    /// The earlier revision that its files are of.
    #[doc(hidden)]
    pub revision: Option<dambreak_process::Revision>,
    /// What a refusal prints above a `call` for the user to complete: where it goes, and the lines that it needs there.
    #[doc(hidden)]
    pub call_heading: Option<String>,
    /// The name of the program in its folder that has it compiled in. The routine is then the solver's own name.
    #[doc(hidden)]
    pub program: Option<String>,
}

/// How a routine is called, as the [`Settings`] of the same names would state it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// The statements that call it.
    pub call: String,
    /// The statements that run first.
    pub setup: Option<String>,
    /// The bytes in each placeholder.
    pub real_kind: usize,
}

impl Settings {
    /// The parameter called `name`, in any case.
    pub(crate) fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|one| one.1)
    }

    pub(crate) fn batch(&self) -> usize {
        // Small enough for the fixed work arrays of older routines.
        self.batch.unwrap_or(256).clamp(1, 1 << 20)
    }
}
