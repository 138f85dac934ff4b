//! A solver's claims, resolved from names to the problems that they cover.

use crate::checks::list::Check;
use crate::checks::support::dry_tolerance;
use crate::error::Error;
use dambreak_cases::Family;
use dambreak_core::{Problem, Scope, Solver, Support};

/// A family's problems with water on both sides, or those with a dry side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zone {
    pub(crate) family: &'static Family,
    pub(crate) dry: bool,
}

const _: () =
    assert!(2 * Family::COUNT <= u64::BITS as usize, "a set of zones is the bits of a `u64`");

impl Zone {
    #[inline]
    pub(crate) fn new(family: &'static Family, problem: &Problem, support: &Support) -> Self {
        Self { family, dry: problem.least_depth() <= dry_tolerance(support) }
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        2 * self.family.index() + usize::from(self.dry)
    }

    #[inline]
    pub(crate) fn bit(self) -> u64 {
        1 << self.index()
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Family::all().iter().flat_map(|family| [false, true].map(|dry| Self { family, dry }))
    }

    pub(crate) fn name(self) -> String {
        format!("{}:{}", self.family.name(), if self.dry { "dry" } else { "wet" })
    }
}

/// A set of zones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ZoneSet(pub(crate) u64);

impl ZoneSet {
    fn of(scope: &Scope) -> Result<Self, String> {
        let zones =
            |keep: &dyn Fn(&Zone) -> bool| Zone::all().filter(keep).map(Zone::bit).sum::<u64>();
        Ok(Self(match scope {
            Scope::Wet => zones(&|zone| zone.family.is_wet() && !zone.dry),
            Scope::Families(names) => names.iter().try_fold(0, |bits, name| {
                let wet_only = name.strip_suffix(":wet");
                let family = Family::named(wet_only.unwrap_or(name))?;
                Ok::<_, String>(
                    bits | zones(&|zone| {
                        zone.family == family && !(zone.dry && wet_only.is_some())
                    }),
                )
            })?,
            _ => u64::MAX,
        }))
    }

    /// What `solver` claims of each of `checks`.
    pub(crate) fn claimed(
        solver: &dyn Solver,
        checks: &[&'static Check],
    ) -> Result<Vec<Self>, Error> {
        let claims = solver.claims();
        let located =
            |message: String| Error(format!("in the claims of {}: {message}", solver.name()));
        for (check, scope) in claims.iter() {
            Check::named(check).and_then(|_| Self::of(scope)).map_err(located)?;
        }
        let zones = |check: &&Check| match claims.scope(check.name()) {
            // A configuration of format 1 cannot have meant a family that came after it.
            Some(scope @ (Scope::All | Scope::Wet | Scope::Usual))
                if claims.is_of_first_format() =>
            {
                let later = Self::of(&Scope::Families(vec!["steady-step".to_owned()]))?;
                Ok(Self(Self::of(scope)?.0 & !later.0))
            }
            scope => scope.map_or(Ok(Self(0)), Self::of),
        };
        checks.iter().map(zones).collect::<Result<_, _>>().map_err(located)
    }

    pub(crate) fn covers(self, zone: Zone) -> bool {
        self.0 & zone.bit() != 0
    }

    pub(crate) fn zones(self) -> impl Iterator<Item = Zone> {
        Zone::all().filter(move |&zone| self.covers(zone))
    }
}
