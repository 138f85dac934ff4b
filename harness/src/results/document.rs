//! The outcome of `check` and `fuzz`: one versioned type that every report renders and shards merge.

use super::coverage::Coverage;
use super::kind::Kind;
use super::shard::Shard;
use super::snapshot::Change;
use super::verdict::Verdict;
use dambreak_core::Support;
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The version of every JSON document that dambreak writes.
pub const FORMAT_VERSION: u32 = 1;

/// Every verdict of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    /// [`FORMAT_VERSION`], when written.
    pub format_version: u32,
    /// What was asked.
    #[serde(flatten)]
    pub setup: Setup,
    /// The part of the run that this is, until it is merged.
    pub shard: Option<Shard>,
    /// Whether a signal cut the search short.
    #[serde(default)]
    pub interrupted: bool,
    /// After a merge, the numbers of the shards that were cut short.
    #[serde(default)]
    pub interrupted_shards: BTreeSet<u32>,
    /// The solvers, in the order given.
    #[serde(deserialize_with = "with_directions")]
    pub solvers: Vec<SolverReport>,
    /// One entry for each solver and check.
    pub results: Vec<Verdict>,
}

/// What all the shards of one run have in common.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Setup {
    /// The version of dambreak.
    pub version: String,
    /// `check` or `fuzz`.
    pub command: String,
    /// The seed.
    pub seed: u64,
    /// Random problems in each family; `None` for a search limited by time.
    pub samples: Option<u64>,
    /// The checks asked for by name; empty for all.
    pub checks: Vec<String>,
    /// The families asked for by name; empty for all.
    pub families: Vec<String>,
    /// A digest of the user's cases and the saved ones.
    pub cases_digest: String,
    /// The name and summary of each of the user's own checks.
    #[serde(default)]
    pub own_checks: BTreeMap<String, String>,
    /// The same for families.
    #[serde(default)]
    pub own_families: BTreeMap<String, String>,
}

/// The way in which an edge is crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Direction {
    /// Along x, the only way for most solvers.
    #[default]
    X,
    /// Along y.
    Y,
}

/// How a reader can run a solver again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Replay {
    /// With the `dambreak` command.
    #[default]
    Installed,
    /// With this program, which has a crate's own solvers and checks compiled into it.
    Program(String),
    /// From Rust: it was run by a test, and its crate may have no program.
    Test,
}

/// Results that were stored with no `routine` have the direction only in each name.
fn with_directions<'de, D: Deserializer<'de>>(stored: D) -> Result<Vec<SolverReport>, D::Error> {
    let mut solvers = Vec::<SolverReport>::deserialize(stored)?;
    for solver in solvers.iter_mut().filter(|solver| solver.routine.is_empty()) {
        (solver.routine, solver.direction) = match solver.name.strip_suffix("@y") {
            Some(routine) => (routine.to_owned(), Direction::Y),
            None => (solver.name.clone(), Direction::X),
        };
    }
    Ok(solvers)
}

/// What concerns a solver as a whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolverReport {
    /// Its name.
    pub name: String,
    /// The name of its x direction: its own, unless it is the y direction of a routine.
    #[serde(default)]
    pub routine: String,
    /// Which direction of that routine it is.
    #[serde(default)]
    pub direction: Direction,
    /// What it takes.
    pub support: Support,
    /// One line on what it is, unless it is built in.
    #[serde(default)]
    pub description: Option<String>,
    /// The `setup`, if any, and the `call` through which an ordinary routine was run.
    #[serde(default)]
    pub call: Vec<String>,
    /// What the user should know of how it was called.
    #[serde(default)]
    pub notes: Vec<String>,
    /// The settings in its `support` that were found by probing, as a configuration spells them.
    #[serde(default)]
    pub inferred: BTreeMap<String, serde_json::Value>,
    /// For each pinned setting that has changed, its line in the configuration and what probing finds now.
    #[serde(default)]
    pub changed_settings: Vec<[String; 2]>,
    /// The built-in solver that it agrees with.
    #[serde(default)]
    pub kind: Option<Kind>,
    /// The problems that it was given.
    pub problems: u64,
    /// For each family, the problems left out after too many crashes or hangs.
    pub skipped: BTreeMap<String, u64>,
    /// The batches that ran out of time although each of their problems is answered alone.
    #[serde(default)]
    pub stalls: u64,
    /// The user's cases that have a bed step, if it takes none.
    pub unsuited_cases: u64,
    /// Advice on its broken claims, such as a setting that it behaves as if it had.
    pub hint: Option<String>,
    /// What has moved since its snapshot, if it has one.
    pub snapshot: Option<Vec<Change>>,
    /// The cases of its snapshot on which a change could not have shown.
    #[serde(default)]
    pub snapshot_untested: Vec<String>,
    /// The arguments that select it in a printed command.
    pub arguments: Vec<String>,
    /// How a reader can run it again.
    #[doc(hidden)]
    #[serde(default)]
    pub replay: Replay,
    /// The checks for which a configuration file records a limit, which may since have gone.
    pub limited: Vec<String>,
    /// The checks that are newer than its configuration, and so are not claimed there.
    #[serde(default)]
    pub offered: Vec<String>,
    /// A digest of its code, if that is foreign.
    pub digest: Option<String>,
    /// The version or digest of each Python module that it imported, outside the standard library.
    #[serde(default)]
    pub imports: BTreeMap<String, String>,
    /// What the run reached of its source, if that was asked for.
    #[serde(default)]
    pub coverage: Option<Coverage>,
}
