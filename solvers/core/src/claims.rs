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
pub struct Claims(BTreeMap<String, Scope>);

/// What any correct solver satisfies, however crude.
const BASIC: [&str; 6] =
    ["finite", "repeatability", "consistency", "conservation", "symmetry", "scaling"];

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

    /// Claims `check` on `scope`, in place of any earlier claim to it.
    #[must_use]
    pub fn with(mut self, check: &str, scope: Scope) -> Self {
        self.0.insert(check.to_owned(), scope);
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
        self.0.remove(check);
        self
    }

    /// Where `check` is claimed, if anywhere.
    pub fn scope(&self, check: &str) -> Option<&Scope> {
        self.0.get(check)
    }

    /// Every claim, ordered by the check's name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Scope)> {
        self.0.iter().map(|(check, scope)| (check.as_str(), scope))
    }
}
