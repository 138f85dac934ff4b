//! What a run is asked to do.

use crate::Check;
use dambreak_cases::{Case, Family};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::str::FromStr;

/// Where problems come from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// Counterexamples that earlier runs saved.
    Saved,
    /// The user's case files.
    Cases,
    /// The built-in cases.
    Curated,
    /// A generator.
    Family(&'static Family),
}

impl Source {
    /// Every source, in the order in which they are tried and shown.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Saved, Self::Cases, Self::Curated]
            .into_iter()
            .chain(Family::all().iter().map(Self::Family))
    }

    /// The source called `name`.
    ///
    /// # Errors
    /// A message that suggests the nearest name.
    pub fn named(name: &str) -> Result<Self, String> {
        let found = Self::all().find(|source| source.name() == name);
        found.ok_or_else(|| {
            dambreak_cases::unknown_name("family", name, Self::all().map(Self::name))
        })
    }

    /// The name that users type, and under which results are tallied.
    pub fn name(self) -> &'static str {
        match self {
            Self::Saved => "saved",
            Self::Cases => "cases",
            Self::Curated => "curated",
            Self::Family(family) => family.name(),
        }
    }
}

/// One of several equal parts of a run, written `2/4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl Shard {
    const WHOLE: Self = Self { index: 1, count: 1 };
    const MOST: u32 = 100_000;

    pub(crate) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= Self::MOST
    }

    /// Whether this is the first part.
    pub fn is_first(self) -> bool {
        self.index == 1
    }

    fn part_of(self, total: u64) -> Range<u64> {
        let end =
            |index: u32| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        end(self.index - 1)..end(self.index)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/');
        let shard = parts.and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        shard.filter(|shard| shard.is_valid()).ok_or_else(|| {
            format!("a shard is I/N, with I from 1 to N and N at most {}", Self::MOST)
        })
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The problems and checks of a run. The default is the whole gate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// With the family and its number, this decides a generated problem.
    pub seed: u64,
    /// Generated problems in each family.
    pub samples: u64,
    /// The checks to apply; empty for all.
    pub checks: Vec<&'static Check>,
    /// The sources to draw on; empty for all. The user's cases are always tried.
    pub sources: Vec<Source>,
    /// The user's cases.
    pub cases: Vec<Case>,
    /// Saved counterexamples.
    pub saved: Vec<Case>,
    /// The part of the run to do here.
    pub shard: Option<Shard>,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            seed: 1,
            samples: 10_000,
            checks: Vec::new(),
            sources: Vec::new(),
            cases: Vec::new(),
            saved: Vec::new(),
            shard: None,
        }
    }
}

impl Plan {
    pub(crate) fn selected_checks(&self) -> Vec<&'static Check> {
        Check::all()
            .iter()
            .filter(|check| self.checks.is_empty() || self.checks.contains(check))
            .collect()
    }

    pub(crate) fn selected_sources(&self) -> Vec<Source> {
        let selected = |source: &Source| {
            self.sources.is_empty() || self.sources.contains(source) || *source == Source::Cases
        };
        Source::all().filter(selected).collect()
    }

    pub(crate) fn selected_families(
        &self,
        support: &dambreak_core::Support,
    ) -> Vec<&'static Family> {
        let selected = self.selected_sources();
        Family::all()
            .iter()
            .filter(|family| family.suits(support) && selected.contains(&Source::Family(family)))
            .collect()
    }

    pub(crate) fn cases_of(&self, source: Source) -> &[Case] {
        match source {
            Source::Saved => &self.saved,
            Source::Cases => &self.cases,
            Source::Curated => dambreak_cases::curated(),
            Source::Family(_) => &[],
        }
    }

    pub(crate) fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    /// The numbers of the problems of `source` that fall to this shard.
    pub(crate) fn range(&self, source: Source) -> Range<u64> {
        let generated = matches!(source, Source::Family(_));
        self.shard().part_of(if generated {
            self.samples
        } else {
            self.cases_of(source).len() as u64
        })
    }

    /// The work that [`check`](crate::check) reports to its progress, for each solver.
    pub fn size(&self) -> u64 {
        self.selected_sources()
            .into_iter()
            .map(|source| self.range(source))
            .map(|range| range.end - range.start)
            .sum()
    }

    /// A digest of the cases, by which shards of different runs are told apart.
    pub(crate) fn cases_digest(&self) -> String {
        let words = self
            .saved
            .iter()
            .chain(&self.cases)
            .flat_map(|case| case.problem.to_array())
            .map(f64::to_bits);
        let digest = words.fold(0xcbf2_9ce4_8422_2325_u64, |hash, word| {
            (hash ^ word).wrapping_mul(0x0100_0000_01b3).rotate_left(23)
        });
        format!("{digest:016x}")
    }
}
