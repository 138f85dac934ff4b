//! The properties that a solver promises.

use std::collections::BTreeMap;

/// The problems on which a claim is made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Every valid problem.
    All,
    /// The wet families, and only their problems with water on both sides.
    Wet,
    /// These families. A name such as `lake:wet` leaves out the problems with a dry side.
    Families(Vec<String>),
    /// Every problem, but for the failures that are limits of a design and not faults: in films, with
    /// both sides dry, at a dry side that is unsupported, or from an absolute threshold.
    Usual,
}

/// The checks that a solver promises to pass, by name. A broken claim fails the gate.
///
/// ```
/// use dambreak_core::{Claims, Scope};
///
/// let claims = Claims::basic().everywhere(&["finite"]).on("entropy", &["collision"]);
/// assert_eq!(claims.scope("finite"), Some(&Scope::All));
/// assert_eq!(claims.scope("symmetry"), Some(&Scope::Wet));
/// assert_eq!(claims.scope("positivity"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claims {
    scopes: BTreeMap<String, Scope>,
    first_format: bool,
}

/// What any correct solver satisfies, however crude.
const BASIC: [&str; 6] =
    ["finite", "repeatability", "consistency", "conservation", "symmetry", "scaling"];

/// What it satisfies as well, wherever the check applies. A configuration of format 1 does not know these.
const FURTHER: [&str; 6] =
    ["dissipation", "uniform-tracer", "bed-source", "wetting", "speed-order", "rotation"];
/// What any correct transverse solver satisfies.
const TRANSVERSE: [&str; 6] = [
    "finite",
    "repeatability",
    "symmetry",
    "scaling",
    "transverse-consistency",
    "transverse-direction",
];

impl Claims {
    /// No claim at all.
    pub fn none() -> Self {
        Self::default()
    }

    /// `finite`, `repeatability`, `consistency`, `conservation`, `symmetry` and `scaling`, on wet
    /// problems: what a solver claims unless it says otherwise.
    pub fn basic() -> Self {
        BASIC.iter().fold(Self::none(), |claims, check| claims.with(check, Scope::Wet))
    }

    /// The [basic](Self::basic) checks on every problem, dry ones too.
    pub fn robust() -> Self {
        Self::none().everywhere(&BASIC)
    }

    /// The checks that every sound solver keeps, wherever they apply.
    #[doc(hidden)]
    pub fn sound_checks() -> impl Iterator<Item = &'static str> {
        BASIC.into_iter().chain(FURTHER)
    }

    /// Those checks on every problem, for a solver with speeds and a tracer, on a flat bed.
    #[doc(hidden)]
    pub fn built_in() -> Self {
        Self::robust().everywhere(&FURTHER).without("bed-source").without("rotation")
    }

    /// The checks that every sound transverse solver keeps, on `scope`.
    #[doc(hidden)]
    pub fn transverse(scope: &Scope) -> Self {
        TRANSVERSE.iter().fold(Self::none(), |claims, check| claims.with(check, scope.clone()))
    }

    /// These claims as the first release made them: with no later check, nor any later part of one.
    #[doc(hidden)]
    #[must_use]
    pub fn of_first_format(self) -> Self {
        Self { first_format: true, ..FURTHER.into_iter().fold(self, Self::without) }
    }

    /// Whether these are [`of_first_format`](Self::of_first_format).
    #[doc(hidden)]
    pub fn is_of_first_format(&self) -> bool {
        self.first_format
    }

    /// Claims `check` on `scope`, in place of any earlier claim to it.
    #[must_use]
    pub fn with(mut self, check: &str, scope: Scope) -> Self {
        self.scopes.insert(check.to_owned(), scope);
        self
    }

    /// Claims each of `checks` on every problem.
    #[must_use]
    pub fn everywhere(self, checks: &[&str]) -> Self {
        checks.iter().fold(self, |claims, check| claims.with(check, Scope::All))
    }

    /// Claims `check` on `families` alone.
    #[must_use]
    pub fn on(self, check: &str, families: &[&str]) -> Self {
        self.with(check, Scope::Families(families.iter().map(|&name| name.to_owned()).collect()))
    }

    /// Withdraws the claim to `check`.
    #[must_use]
    pub fn without(mut self, check: &str) -> Self {
        self.scopes.remove(check);
        self
    }

    /// Where `check` is claimed, if anywhere.
    pub fn scope(&self, check: &str) -> Option<&Scope> {
        self.scopes.get(check)
    }

    /// Every claim, ordered by the check's name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Scope)> {
        self.scopes.iter().map(|(check, scope)| (check.as_str(), scope))
    }
}
