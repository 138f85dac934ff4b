//! From a plan to finished results. No caller adds anything to them.

use super::project::Project;
use super::subject::{Subject, solvers};
use crate::diagnose::check::check;
use crate::diagnose::kind::recognise;
use crate::diagnose::locate::locate;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::shard::Shard;
use crate::run::plan::{Plan, Progress};
use crate::run::zones::Claim;
use crate::search::fuzz::{Campaign, fuzz};
use dambreak_core::Scope;
use std::sync::atomic::AtomicBool;

/// Whether to look for the lines at fault, which takes seconds and changes no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    Locate,
    Skip,
}

impl Project {
    /// The whole gate: the claims on every problem of `plan`, the pinned settings and the snapshots.
    pub fn check(
        &self,
        subjects: &[Subject],
        plan: &Plan,
        lines: Lines,
        progress: Progress,
    ) -> Result<Results, Error> {
        let subjects = &self.with_named_claims(subjects, plan);
        let mut results = check(&solvers(subjects), plan, progress)?;
        self.describe(&mut results, subjects, plan, lines)?;
        // The shards of a run share the snapshots, so the first alone tries them.
        if plan.shard.is_none_or(Shard::is_first) {
            for (report, subject) in results.solvers.iter_mut().zip(subjects) {
                if let Some(snapshot) = self.snapshot(subject)? {
                    let (changes, untested) = snapshot.changes_and_untested(&*subject.solver)?;
                    (report.snapshot, report.snapshot_untested) = (Some(changes), untested);
                }
            }
        }
        Ok(results)
    }

    /// A search for failures, until `campaign` ends or `stop` is set.
    pub fn fuzz(
        &self,
        subjects: &[Subject],
        plan: &Plan,
        campaign: Campaign,
        stop: &AtomicBool,
        progress: Progress,
    ) -> Result<Results, Error> {
        let subjects = &self.with_named_claims(subjects, plan);
        let mut results = fuzz(&solvers(subjects), plan, campaign, stop, progress)?;
        self.describe(&mut results, subjects, plan, Lines::Locate)?;
        Ok(results)
    }

    /// If no claim covers anything in a run, nothing could fail it. The checks that were named are then its claims.
    fn with_named_claims<'a>(&self, subjects: &[Subject<'a>], plan: &Plan) -> Vec<Subject<'a>> {
        let is_covered = |subject: &Subject| {
            Claim::of_each(&*subject.solver, &plan.checks)
                .iter()
                .any(|claim| plan.is_reached_by(claim))
        };
        if plan.checks.is_empty() || subjects.iter().any(is_covered) {
            return subjects.to_vec();
        }
        let names: Vec<&str> = plan.checks.iter().map(|check| check.name()).collect();
        self.remark(&format!("note: no claim covers this run, so it claims {}", names.join(", ")));
        let claiming = |subject: &Subject<'a>| {
            // What its other claims excuse is excused here too, unless those very problems may have been asked for.
            let excuses = subject.solver.claims().iter().any(|(_, scope)| *scope == Scope::Usual);
            let scope = if excuses && plan.sources.is_empty() { Scope::Usual } else { Scope::All };
            subject.claiming(&plan.checks, &scope)
        };
        subjects.iter().map(claiming).collect()
    }

    /// Adds each solver's kind, settings and call, and the lines at fault.
    fn describe(
        &self,
        results: &mut Results,
        subjects: &[Subject],
        plan: &Plan,
        lines: Lines,
    ) -> Result<(), Error> {
        let known = self.known();
        for subject in subjects.iter().filter(|subject| subject.is_own) {
            recognise(results, &*subject.solver, &known, plan)?;
        }
        for (report, subject) in results.solvers.iter_mut().zip(subjects) {
            let code = subject.code();
            (report.arguments, report.replay) =
                (self.arguments([subject.name()]), self.program.replay.clone());
            (report.limited, report.offered) = (subject.limited.clone(), subject.offered.clone());
            (report.digest, report.imports, report.notes) = (code.digest, code.imports, code.notes);
            report.call = code.setup.into_iter().chain(code.call).collect();
            report.description = subject.is_own.then(|| subject.solver.summary().to_owned());
            report.inferred = subject
                .inferred
                .iter()
                .map(|setting| (setting.name().to_owned(), setting.value(&report.support)))
                .collect();
            report.changed_settings.clone_from(&subject.changed_settings);
        }
        if lines == Lines::Locate {
            locate(results, &solvers(subjects), &known);
        }
        Ok(())
    }
}
