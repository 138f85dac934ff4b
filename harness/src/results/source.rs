//! Where problems come from.

use dambreak_cases::Family;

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
    /// Every built-in source, in the order in which they are tried and shown.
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

    /// Where the source called `name` comes in a run's results: a user's families are last, by name.
    pub(crate) fn order(name: &str) -> (usize, String) {
        let place = Self::all().position(|source| source.name() == name);
        place.map_or_else(|| (usize::MAX, name.to_owned()), |place| (place, String::new()))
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
