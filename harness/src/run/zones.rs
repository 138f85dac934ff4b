//! The problems that a solver's claims cover.

use crate::checks::list::Check;
use crate::checks::set::CheckSet;
use crate::checks::support::dry_tolerance;
use dambreak_cases::Family;
use dambreak_core::{Problem, Scope, Solver, Support};

/// A family's problems with water on both sides, or those with a dry side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zone {
    pub(crate) family: &'static Family,
    pub(crate) dry: bool,
}

impl Zone {
    #[inline]
    pub(crate) fn new(family: &'static Family, problem: &Problem, support: &Support) -> Self {
        Self { family, dry: problem.least_depth() <= dry_tolerance(support) }
    }

    pub(crate) fn name(self) -> String {
        format!("{}:{}", self.family.name(), if self.dry { "dry" } else { "wet" })
    }

    /// The checks whose `claims` cover it.
    pub(crate) fn covered_by(self, claims: &[Claim]) -> CheckSet {
        CheckSet::matching(claims.len(), |k| claims[k].covers(self))
    }
}

/// What a solver claims of one check.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    scope: Option<Scope>,
    first_format: bool,
}

impl Claim {
    /// What `solver` claims of each of `checks`.
    pub(crate) fn of_each(solver: &dyn Solver, checks: &[&Check]) -> Vec<Self> {
        let claims = solver.claims();
        let claim = |check: &&Check| Self {
            scope: claims.scope(check.name()).cloned(),
            first_format: claims.is_of_first_format(),
        };
        checks.iter().map(claim).collect()
    }

    pub(crate) fn covers(&self, Zone { family, dry }: Zone) -> bool {
        match &self.scope {
            None => false,
            Some(Scope::Families(names)) => names.iter().any(|name| {
                name == family.name() || (!dry && name.strip_suffix(":wet") == Some(family.name()))
            }),
            // A configuration of format 1 cannot have meant a family that came after it.
            Some(_) if self.first_format && family.name() == "steady-step" => false,
            Some(Scope::Wet) => family.is_wet() && !dry,
            Some(_) => true,
        }
    }

    /// Whether it covers any problem of `family`. No claim covers the dry ones alone.
    pub(crate) fn reaches(&self, family: &'static Family) -> bool {
        self.covers(Zone { family, dry: false })
    }
}

#[cfg(test)]
mod tests {
    use super::{Claim, Family, Scope, Zone};

    #[test]
    fn a_scope_covers_what_the_manual_says() {
        let covered = |scope: Scope, first_format: bool| {
            let claim = Claim { scope: Some(scope), first_format };
            [("lake", false), ("lake", true), ("thin-film", false), ("steady-step", false)]
                .map(|(name, dry)| claim.covers(Zone { family: Family::named(name).unwrap(), dry }))
        };
        let listed = |name: &str| Scope::Families(vec![name.to_owned()]);
        assert_eq!(covered(Scope::All, false), [true; 4]);
        assert_eq!(covered(Scope::All, true), [true, true, true, false]);
        assert_eq!(covered(Scope::Wet, false), [true, false, false, true]);
        assert_eq!(covered(listed("lake"), false), [true, true, false, false]);
        assert_eq!(covered(listed("lake:wet"), false), [true, false, false, false]);
        assert_eq!(covered(listed("steady-step"), true), [false, false, false, true]);
    }
}
