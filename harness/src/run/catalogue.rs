//! The checks and families that a run knows: the built-in ones, and then a user's own.

use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::checks::set::MOST_CHECKS;
use crate::results::source::Source;
use dambreak_cases::{Family, unknown_name};
use dambreak_core::{Claims, Scope};

/// It leaves room in a set of checks for more built-in ones.
const MOST_OWN_CHECKS: usize = 24;
const _: () = assert!(CheckId::BUILT_IN + MOST_OWN_CHECKS <= MOST_CHECKS);

/// Words that stand where a name could: in JUnit beside the checks, and after `--family`.
const RESERVED: [&str; 6] = ["notes", "snapshot", "settings", "complete", "mixed", "all"];

/// The checks and families that a run knows. By default, the built-in ones.
#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    pub(crate) own_checks: Vec<&'static Check>,
    pub(crate) own_families: Vec<&'static Family>,
}

/// A name goes as it is into TOML keys, file names and lists with commas.
fn validate_name(kind: &str, name: &str, is_taken: bool) -> Result<(), String> {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c);
    if !(1..=40).contains(&name.len()) || !name.chars().all(is_plain) || name.starts_with('-') {
        return Err(format!(
            "{name:?} cannot name a {kind}: use up to 40 lower-case letters, digits, `_` and inner `-`"
        ));
    }
    if is_taken || RESERVED.contains(&name) {
        return Err(format!("`{name}` cannot name a {kind} of your own, as that name is taken"));
    }
    Ok(())
}

impl Catalogue {
    /// The built-in checks and families, and these.
    ///
    /// # Errors
    /// If a name is taken or is not plain, or there are too many checks.
    pub fn with(checks: &[&'static Check], families: &[&'static Family]) -> Result<Self, String> {
        if checks.len() > MOST_OWN_CHECKS {
            return Err(format!(
                "{} checks of your own are beyond the limit of {MOST_OWN_CHECKS}",
                checks.len()
            ));
        }
        let mut catalogue = Self::default();
        for &check in checks {
            validate_name("check", check.name(), catalogue.check(check.name()).is_ok())?;
            catalogue.own_checks.push(check);
        }
        for &family in families {
            validate_name("family", family.name(), catalogue.source(family.name()).is_ok())?;
            catalogue.own_families.push(family);
        }
        Ok(catalogue)
    }

    /// Every check, in the order in which they are shown.
    pub fn checks(&self) -> impl Iterator<Item = &'static Check> {
        Check::all().iter().chain(self.own_checks.iter().copied())
    }

    /// Every family, in the order in which they are tried.
    pub fn families(&self) -> impl Iterator<Item = &'static Family> {
        Family::all().iter().chain(self.own_families.iter().copied())
    }

    /// The lists of cases, and then every family.
    pub fn sources(&self) -> impl Iterator<Item = Source> {
        Source::all().chain(self.own_families.iter().copied().map(Source::Family))
    }

    /// The check called `name`, or a message that suggests the nearest name.
    pub fn check(&self, name: &str) -> Result<&'static Check, String> {
        let found = self.checks().find(|check| check.name() == name);
        found.ok_or_else(|| unknown_name("check", name, self.checks().map(Check::name)))
    }

    /// The same for a family.
    pub fn family(&self, name: &str) -> Result<&'static Family, String> {
        let found = self.families().find(|family| family.name() == name);
        found.ok_or_else(|| unknown_name("family", name, self.families().map(Family::name)))
    }

    /// The same for a source.
    pub fn source(&self, name: &str) -> Result<Source, String> {
        let found = self.sources().find(|source| source.name() == name);
        found.ok_or_else(|| unknown_name("family", name, self.sources().map(Source::name)))
    }

    /// Checks that a claim names only what is here.
    pub(crate) fn validate_claim(&self, check: &str, scope: Option<&Scope>) -> Result<(), String> {
        self.check(check)?;
        let Some(Scope::Families(names)) = scope else { return Ok(()) };
        let known =
            |name: &String| self.family(name.strip_suffix(":wet").unwrap_or(name)).map(drop);
        names.iter().try_for_each(known)
    }

    pub(crate) fn validate_claims(&self, claims: &Claims) -> Result<(), String> {
        claims.iter().try_for_each(|(check, scope)| self.validate_claim(check, Some(scope)))
    }
}

#[cfg(test)]
mod tests {
    use super::{Catalogue, Check};

    #[test]
    fn a_name_must_be_plain_and_free() {
        let refusal = |names: &[&'static str]| {
            let leak = |&name| &*Box::leak(Box::new(Check::own(name, "", |_| {})));
            Catalogue::with(&names.iter().map(leak).collect::<Vec<_>>(), &[]).err()
        };
        assert_eq!(refusal(&["no-backflow", "rule_2"]), None);
        for taken in [&["entropy"][..], &["snapshot"], &["mine", "mine"]] {
            assert!(refusal(taken).unwrap().contains("is taken"));
        }
        for odd in ["", "a,b", "../up", "-x", "Mine"] {
            assert!(refusal(&[odd]).unwrap().contains("lower-case"));
        }
        assert!(refusal(&["many"; 25]).unwrap().contains("the limit of 24"));
    }
}
