//! What a run is asked to do.

use super::catalogue::Catalogue;
use super::zones::Claim;
use crate::checks::list::Check;
use crate::results::shard::Shard;
use crate::results::source::Source;
use dambreak_cases::{Case, Family};
use std::ops::Range;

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
    /// Whether to record the lines and branches that the problems reach, of each solver that has source.
    pub coverage: bool,
    /// The checks and families that there are to choose from.
    #[doc(hidden)]
    pub catalogue: Catalogue,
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
            coverage: false,
            catalogue: Catalogue::default(),
        }
    }
}

impl Plan {
    pub(crate) fn selected_checks(&self) -> Vec<&'static Check> {
        self.catalogue
            .checks()
            .filter(|check| self.checks.is_empty() || self.checks.contains(check))
            .collect()
    }

    pub(crate) fn selected_sources(&self) -> Vec<Source> {
        let selected = |source: &Source| {
            self.sources.is_empty() || self.sources.contains(source) || *source == Source::Cases
        };
        self.catalogue.sources().filter(selected).collect()
    }

    pub(crate) fn selected_families(
        &self,
        support: &dambreak_core::Support,
    ) -> Vec<&'static Family> {
        let selected = self.selected_sources();
        self.catalogue
            .families()
            .filter(|family| family.suits(support) && selected.contains(&Source::Family(family)))
            .collect()
    }

    /// Whether `claim` covers any of the selected problems. A case may be of any family.
    pub(crate) fn is_reached_by(&self, claim: &Claim) -> bool {
        let sources = self.selected_sources();
        let has_cases = sources.iter().any(|&source| !self.cases_of(source).is_empty());
        let is_selected = |family| has_cases || sources.contains(&Source::Family(family));
        self.catalogue.families().any(|family| is_selected(family) && claim.reaches(family))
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

/// Told of each piece of work as it is done, from any thread.
pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);
