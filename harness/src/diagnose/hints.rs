//! Advice on broken claims: a setting that is missing, or where to look.

use super::infer::infer;
use crate::checks::id::CheckId;
use crate::checks::tolerance::ROUNDING;
use crate::error::Error;
use crate::results::settings::Setting;
use crate::results::verdict::Verdict;
use dambreak_core::{Precision, Solver, Support};

/// The relative errors that one constant of single precision leaves.
const SINGLE_ERRORS: std::ops::Range<f64> = 1e-9..1e-6;

/// The settings that the solver behaves as if it had, and that are not declared for it.
fn missing_settings(declared: &Support, found: &Support, broken: &[&Verdict]) -> Vec<String> {
    let on_dry_land = broken.iter().any(|verdict| {
        verdict.witness.as_ref().is_some_and(|witness| witness.problem.least_depth() == 0.0)
    });
    let is_missing = |setting: &Setting| {
        setting.differs(declared, found)
            && setting.differs(found, &Support::default())
            && match setting {
                Setting::DryTolerance => found.dry_tolerance > declared.dry_tolerance,
                Setting::Dry => on_dry_land,
                _ => true,
            }
    };
    Setting::ALL
        .into_iter()
        .filter(is_missing)
        .map(|setting| format!("`{}`", setting.line(found)))
        .collect()
}

pub(crate) fn explain_broken_claims(
    solver: &dyn Solver,
    verdicts: &[Verdict],
) -> Result<Option<String>, Error> {
    let broken: Vec<&Verdict> = verdicts.iter().filter(|verdict| verdict.is_broken()).collect();
    if broken.is_empty() {
        return Ok(None);
    }
    let (declared, found) = (solver.support(), infer(solver, &[])?);
    let mut advice = Vec::new();
    let missing = missing_settings(&declared, &found.support, &broken);
    if !missing.is_empty() {
        advice.push(format!(
            "it behaves as if it had {}; if it is meant to, say so in dambreak.toml",
            missing.join(" and ")
        ));
    }
    if let Some(depth) = found.deep_cut_off.filter(|&depth| depth > declared.dry_tolerance) {
        advice.push(format!("it takes water under {depth} m as dry, which is too deep to assume; if it is meant to, set `dry_tolerance = {depth}` in dambreak.toml"));
    }
    let is_single_sized = |verdict: &&Verdict| {
        [CheckId::Consistency, CheckId::Conservation, CheckId::SpeedOrder]
            .contains(&verdict.check_id())
            && verdict
                .margin
                .is_some_and(|margin| SINGLE_ERRORS.contains(&(margin.0 * ROUNDING * f64::EPSILON)))
    };
    if found.has_short_gravity {
        advice.push(
            "its gravity is a single-precision constant, and so is off in the eighth digit"
                .to_owned(),
        );
    } else if found.support.precision == Precision::Double && broken.iter().any(is_single_sized) {
        advice.push("its errors are those of single precision: look for a constant, variable or function of that kind".to_owned());
    }
    Ok((!advice.is_empty()).then(|| advice.join("; also, ")))
}
