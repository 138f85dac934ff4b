//! A second opinion on a failure, from the problem's neighbours a few ulps away.
//!
//! A correct solver may jump at a switch of its own, or lose digits beside one, as Harten and Hyman's
//! fix does when the middle depth is nearly 0. There, two answers that should agree can differ by as
//! much as the neighbours' do, with no fault in the formulas. Each output has its own allowance, so
//! that a jump in one excuses no other.

use super::distance::Distance;
use super::list::Check;
use super::margins::{Margins, UNTESTED, fails};
use super::support::is_unforgivable;
use super::tolerance::{MAX_ALLOWANCE, NEIGHBOURHOOD, SENSITIVITY, Scale};
use super::trial::Trial;
use super::variant::LIFT;
use dambreak_core::{Answer, Problem, Support};

/// Whether a check has failed that a large enough allowance would excuse.
#[inline]
pub(crate) fn is_doubtful(trial: &mut Trial, checks: &[&Check], margins: &Margins) -> bool {
    let mut failures = margins.failures().filter(|&k| checks[k].forgivable).peekable();
    if failures.peek().is_none() || is_unforgivable(trial.problem) {
        return false;
    }
    trial.allowance = Distance::default().map(|_| 1e100);
    let excusable = failures.any(|k| !fails(checks[k].margin(trial)));
    trial.allowance = Distance::default();
    excusable
}

/// The problem and its neighbours, then the mirror image of each: rounding may be severe in one
/// direction only.
pub(crate) fn neighbours(problem: &Problem, scale: &Scale, support: &Support) -> Vec<Problem> {
    let step = NEIGHBOURHOOD * support.precision.epsilon();
    // Over a step, a depth is known only as well as the surface above the lifted bed.
    let bed = problem.left.bed.abs().max(problem.right.bed.abs()) + LIFT * problem.greatest_depth();
    let blur = if problem.has_step() { bed } else { 0.0 };
    let values = problem.to_array();
    let moves = [0, 4].into_iter().filter(|&h| values[h] > 0.0).flat_map(|h| {
        let (depth, momentum) = (values[h] + blur, values[h] * scale.speed);
        [(h, depth), (h, -depth), (h + 1, momentum), (h + 1, -momentum)]
    });
    let moved = moves.filter_map(|(slot, size)| {
        let mut moved = values;
        moved[slot] += step * size;
        support.fit(&Problem::from_array(moved)).filter(|moved| moved.validate().is_ok())
    });
    let direct: Vec<Problem> = [*problem].into_iter().chain(moved).collect();
    direct.iter().copied().chain(direct.iter().map(Problem::mirrored)).collect()
}

/// How far each output may be off, given the `answers` to the [`neighbours`].
pub(crate) fn allowance(answers: &[Option<Answer>], scale: &Scale, support: &Support) -> Distance {
    let mut farthest = Distance::default();
    for half in answers.chunks(answers.len() / 2) {
        let Some(centre) = &half[0] else { continue };
        for answer in half.iter().flatten() {
            let distance = Distance::between(centre, answer, scale, support);
            farthest = farthest
                .joined(distance, |far, new| if new.is_finite() { far.max(new) } else { far });
        }
    }
    farthest.map(|far| SENSITIVITY * far)
}

/// Judges the failures again. One that passes within the cap on `allowance` is forgiven, and one that
/// needs more of it is untested.
pub(crate) fn reconsider(
    trial: &mut Trial,
    checks: &[&Check],
    allowance: Distance,
    margins: &mut Margins,
) {
    let room = (MAX_ALLOWANCE - trial.scale.conditioned).max(0.0);
    for k in margins.failures().filter(|&k| checks[k].forgivable) {
        trial.allowance = allowance.map(|far| if far <= room { far } else { 0.0 });
        let capped = checks[k].margin(trial);
        trial.allowance = allowance;
        let whole = checks[k].margin(trial);
        margins.values[k] = if !fails(capped) {
            capped
        } else if fails(whole) {
            whole
        } else {
            UNTESTED
        };
        if margins.get(k).is_some_and(|margin| !fails(margin)) {
            margins.forgiven.insert(k);
        }
    }
}
