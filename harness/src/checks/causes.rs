//! Tells a limit of a solver's design from a fault in it.

use super::distance::Distance;
use super::exactness::contact_flux;
use super::id::CheckId;
use super::list::Check;
use super::margins::{Cause, fails};
use super::residuals::Residuals;
use super::support::{dry_tolerance, thinnest};
use super::tolerance::{ORDINARY_DEPTH, THRESHOLD_ERRORS};
use super::trial::Trial;
use dambreak_cases::Family;
use dambreak_core::{DrySide, Problem};

/// Each side's depth above the higher bed.
fn above_step(problem: &Problem) -> [f64; 2] {
    let top = problem.left.bed.max(problem.right.bed);
    [problem.left, problem.right].map(|q| q.h - (top - q.bed))
}

/// The cause of a failure of `check`, as far as the problem itself shows one.
pub(crate) fn evident_cause(check: &Check, trial: &mut Trial) -> Option<Cause> {
    let (problem, support) = (trial.problem, trial.support);
    let (dry, [left, right]) = (dry_tolerance(support), above_step(problem));
    // Lifting the beds may round the water above a step away.
    let blur = if problem.has_step() { trial.scale.undamped * trial.scale.depth } else { 0.0 };
    if support.dry == DrySide::Unsupported && left.min(right) <= dry + blur {
        return Some(Cause::DrySide);
    }
    if check.id() == CheckId::Repeatability {
        return None;
    }
    if problem.greatest_depth() <= dry {
        return Some(Cause::BothDry);
    }
    if left.max(right) <= dry + blur && check.forgivable && check.reads_finite(trial) {
        // No water passes this step, so only the speeds and waves of that empty problem may be off.
        let flux = [dry / trial.scale.depth; 3];
        let forgiven = std::mem::replace(
            &mut trial.allowance,
            Distance { flux, ..Distance::default().map(|_| 1e100) },
        );
        let holds = !fails(check.margin(trial));
        trial.allowance = forgiven;
        if holds {
            return Some(Cause::BothDry);
        }
    }
    let film = thinnest(problem);
    // A tolerance on one side only shows nowhere but in a film, so there symmetry is owed down to
    // the smallest tolerance that real codes use, wherever one side is clear of it.
    let is_owed = check.id() == CheckId::Symmetry
        && check.reads_finite(trial)
        && film >= 0.25 * support.precision.epsilon()
        && (support.dry_tolerance > 0.0 || problem.greatest_depth() >= Family::DEPTHS[0]);
    (film < Family::DEPTHS[0] && !is_owed).then_some(Cause::Film)
}

/// Whether a failure of `check` by `margin` is put down to a threshold, if it vanishes in deeper water.
pub(crate) fn could_be_threshold(check: &Check, trial: &Trial, margin: f64) -> bool {
    let depths = above_step(trial.problem)
        .into_iter()
        .chain([thinnest(trial.problem), trial.middle_depth()]);
    let is_ordinary = depths.filter(|&h| h > 0.0).all(|h| h >= ORDINARY_DEPTH);
    check.reads_finite(trial)
        && match check.id() {
            CheckId::Scaling => true,
            CheckId::Repeatability => false,
            // Their jumps are far smaller than the depth, and so are within a threshold's reach.
            CheckId::Dissipation | CheckId::BedSource => trial.problem.left.h < ORDINARY_DEPTH,
            CheckId::Wetting if trial.support.dry == DrySide::Floods => {
                thinnest(trial.problem) < ORDINARY_DEPTH
            }
            // Every other margin counts in tolerances that the solver's damping has widened.
            id if is_ordinary && id != CheckId::Symmetry => {
                margin * trial.scale.conditioned <= THRESHOLD_ERRORS[1]
            }
            _ => margin * trial.scale.undamped <= THRESHOLD_ERRORS[usize::from(is_ordinary)],
        }
}

/// Whether `check` fails only in a part that the first release did not have.
pub(crate) fn fails_only_later_part(check: &Check, trial: &Trial) -> bool {
    check.id() == CheckId::ContactExactness && {
        let mut residuals = Residuals::new(None);
        contact_flux(trial, &mut residuals);
        !fails(residuals.margin())
    }
}
