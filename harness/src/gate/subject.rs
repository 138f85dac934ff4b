//! A solver, under the settings and claims that its project gives it.

use super::config::Entry;
use crate::checks::id::CheckId;
use crate::checks::list::Check;
use crate::diagnose::infer::infer;
use crate::error::Error;
use crate::results::settings::Setting;
use crate::run::catalogue::Catalogue;
use dambreak_core::trace::Instrument;
use dambreak_core::{
    Answer, Answers, Batch, Claims, Failure, ForeignCode, Instrumented, Problem, Scope, Solver,
    Support,
};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// A solver that is ready to be judged.
#[derive(Clone)]
pub struct Subject<'a> {
    pub solver: Arc<dyn Solver + 'a>,
    /// Whether it is the user's, and not a built-in one under any name.
    pub is_own: bool,
    /// The settings that were found by probing.
    pub inferred: Vec<Setting>,
    /// Its snapshot, if that was recorded under another name.
    pub(super) other_snapshot: Option<PathBuf>,
    /// For each pinned setting that has changed, its stated line and the one that probing gives.
    pub(super) changed_settings: Vec<[String; 2]>,
    /// The checks for which the configuration records a limit.
    pub(super) limited: Vec<String>,
    /// The checks that are newer than the configuration.
    pub(super) offered: Vec<String>,
    /// The checks and families that it claims, and that only its own crate has.
    pub(super) absent: Vec<String>,
}

impl<'a> Subject<'a> {
    fn new(
        name: &str,
        entry: &Entry,
        inner: impl Deref<Target = dyn Solver + 'a> + Send + Sync + 'a,
        support: Support,
        claims: Claims,
    ) -> Self {
        let mut claims = entry.claims(claims);
        // It compares the two directions, and so is judged once, on the first.
        if inner.x_direction().is_some() {
            claims = claims.without(CheckId::Rotation.name());
        }
        Self {
            solver: Arc::new(Configured { name: name.to_owned(), support, claims, inner }),
            is_own: true,
            inferred: Vec::new(),
            other_snapshot: None,
            changed_settings: Vec::new(),
            limited: entry.limited_checks(),
            offered: entry.offered_checks(),
            absent: Vec::new(),
        }
    }

    /// A solver in Rust, which states its own settings and claims. `entry` may change the claims.
    pub fn of_rust(
        name: &str,
        entry: &Entry,
        inner: impl Deref<Target = dyn Solver + 'a> + Send + Sync + 'a,
        is_own: bool,
    ) -> Self {
        let (support, claims) = (inner.support(), inner.claims());
        // A built-in solver has come to claim checks that a configuration of format 1 never asked for.
        let claims = if entry.first_format && !is_own { claims.of_first_format() } else { claims };
        Self { is_own, ..Self::new(name, entry, inner, support, claims) }
    }

    /// `code` with the settings that it or `entry` states and, unless that is of format 1, the rest inferred.
    /// `known` are the built-in solvers.
    pub fn of_foreign(
        code: Arc<dyn Solver + 'a>,
        entry: &Entry,
        known: &[&dyn Solver],
    ) -> Result<Self, Error> {
        // No transverse solver could be given under format 1.
        let is_first_format = entry.first_format && !code.support().transverse;
        let probed =
            (!is_first_format || entry.has_pins()).then(|| infer(&*code, known)).transpose()?;
        let own = code.foreign_code().unwrap_or_default();
        let usual = probed.as_ref().filter(|_| !is_first_format);
        let applied = usual.filter(|_| !own.states_support);
        let (support, stated) = entry.stated(applied.map_or(code.support(), |found| found.support));
        let claims = match usual {
            _ if own.states_claims => code.claims(),
            Some(found) => found.claims(&support),
            None => Claims::basic().of_first_format(),
        };
        let changed = |setting: Setting| {
            let found = probed.as_ref().filter(|found| {
                entry.is_pinned(setting) && setting.differs(&support, &found.support)
            })?;
            Some([setting.line(&support), setting.line(&found.support)])
        };
        Ok(Self {
            inferred: Setting::ALL
                .into_iter()
                .filter(|setting| applied.is_some() && !stated.contains(setting))
                .collect(),
            changed_settings: Setting::ALL.into_iter().filter_map(changed).collect(),
            ..Self::new(code.name(), entry, Arc::clone(&code), support, claims)
        })
    }

    /// The same solver, without its claims to what `catalogue` lacks. Its notes then name those.
    #[must_use]
    pub fn within(&self, catalogue: &Catalogue) -> Self {
        let (mut claims, mut absent) = (self.solver.claims(), Vec::new());
        for (check, scope) in self.solver.claims().iter() {
            let is_here = |scope: Option<&Scope>| catalogue.validate_claim(check, scope).is_ok();
            if !is_here(None) {
                absent.push(check.to_owned());
                claims = claims.without(check);
            } else if let Scope::Families(all) = scope {
                let has = |name: &String| is_here(Some(&Scope::Families(vec![name.clone()])));
                let (here, others): (Vec<_>, Vec<_>) = all.iter().cloned().partition(has);
                absent.extend(others.iter().map(|family| format!("{check} on {family}")));
                let is_left = !here.is_empty() || others.is_empty();
                claims = if is_left {
                    claims.with(check, Scope::Families(here))
                } else {
                    claims.without(check)
                };
            }
        }
        Self { absent, ..self.with(self.solver.support(), claims) }
    }

    /// The same solver, judged by other settings.
    #[must_use]
    pub fn with_support(&self, support: Support) -> Self {
        self.with(support, self.solver.claims())
    }

    /// The same solver, held to the snapshot at `path` unless it has one under its own name.
    #[must_use]
    pub fn with_snapshot(&self, path: &Path) -> Self {
        Self { other_snapshot: Some(path.to_owned()), ..self.clone() }
    }

    /// The same solver, with a claim to each of `checks` on `scope`.
    pub(super) fn claiming(&self, checks: &[&Check], scope: &Scope) -> Self {
        let is_judged = |check: &&&Check| {
            check.id() != CheckId::Rotation || self.solver.x_direction().is_none()
        };
        let claim = |claims: Claims, check: &&Check| claims.with(check.name(), scope.clone());
        self.with(
            self.solver.support(),
            checks.iter().filter(is_judged).fold(self.solver.claims(), claim),
        )
    }

    fn with(&self, support: Support, claims: Claims) -> Self {
        let (name, inner) = (self.name().to_owned(), Arc::clone(&self.solver));
        Self { solver: Arc::new(Configured { name, support, claims, inner }), ..self.clone() }
    }

    pub fn name(&self) -> &str {
        self.solver.name()
    }

    /// What is known of its code; nothing, for a solver in this process.
    pub fn code(&self) -> ForeignCode {
        let (mut code, absent) =
            (self.solver.foreign_code().unwrap_or_default(), self.absent.join(", "));
        if !absent.is_empty() {
            code.notes.push(format!("claimed, and NOT checked here: {absent}; a crate's own checks and families run only in its tests and its own program"));
        }
        code
    }
}

pub fn solvers<'a>(subjects: &'a [Subject]) -> Vec<&'a dyn Solver> {
    subjects.iter().map(|subject| &*subject.solver as &dyn Solver).collect()
}

struct Configured<S> {
    name: String,
    support: Support,
    claims: Claims,
    inner: S,
}

impl<S: Deref<Target: Solver> + Send + Sync> Solver for Configured<S> {
    fn name(&self) -> &str {
        &self.name
    }
    fn summary(&self) -> &str {
        self.inner.summary()
    }
    fn support(&self) -> Support {
        self.support
    }
    fn claims(&self) -> Claims {
        self.claims.clone()
    }
    fn is_foreign(&self) -> bool {
        self.inner.is_foreign()
    }
    fn afresh(&self) -> Option<Box<dyn Solver>> {
        let (name, claims) = (self.name.clone(), self.claims.clone());
        Some(Box::new(Configured {
            name,
            support: self.support,
            claims,
            inner: self.inner.afresh()?,
        }))
    }
    fn foreign_code(&self) -> Option<ForeignCode> {
        self.inner.foreign_code()
    }
    fn x_direction(&self) -> Option<&str> {
        self.inner.x_direction()
    }
    fn instrumented(&self, how: Instrument) -> Option<Result<Box<dyn Instrumented>, String>> {
        self.inner.instrumented(how)
    }

    fn solve(&self, problem: &Problem) -> Answer {
        self.inner.solve(problem)
    }
    fn try_solve(&self, problem: &Problem) -> Result<Answer, Failure> {
        self.inner.try_solve(problem)
    }
    fn solve_batch(&self, batch: &Batch, answers: &mut Answers) -> Result<(), Failure> {
        self.inner.solve_batch(batch, answers)
    }
    fn time_batch(
        &self,
        batch: &Batch,
        answers: &mut Answers,
        repeats: u64,
    ) -> Result<Duration, Failure> {
        self.inner.time_batch(batch, answers, repeats)
    }
}
