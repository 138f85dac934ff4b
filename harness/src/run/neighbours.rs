//! A second opinion on a failure, from the problem's neighbours a few ulps away.
//!
//! A correct solver may jump at a switch of its own, or lose digits beside one, as Harten and Hyman's
//! fix does when the middle depth is nearly 0. There, two answers that should agree can differ by as
//! much as the neighbours' do, with no fault in the formulas.

use super::caller::Caller;
use crate::checks::distance::{flux_distance, speed_distance};
use crate::checks::list::Check;
use crate::checks::margins::{Margins, fails};
use crate::checks::tolerance::{NEIGHBOURHOOD, SENSITIVITY};
use crate::checks::trial::Trial;
use crate::checks::variant::LIFT;
use crate::error::Error;
use dambreak_core::{Problem, State};

/// Whether the problem's numbers are so short that a solver meets its ties with no rounding at all.
fn is_exact_tie(problem: &Problem) -> bool {
    let short = |x: f64| x.to_bits().trailing_zeros() >= 40;
    let exact = |q: State| {
        let c = q.celerity(problem.gravity);
        short(q.h) && ((short(q.u()) && short(c)) || q.u().abs() == c)
    };
    let mirror_image = problem.left.h == problem.right.h && problem.left.hu == -problem.right.hu;
    let sides = [problem.left, problem.right];
    let critical =
        sides.iter().any(|q| short(q.h) && q.h > 0.0 && q.u().abs() == q.celerity(problem.gravity));
    !problem.has_step() && (sides.into_iter().all(exact) || (critical && !mirror_image))
}

/// Whether a check has failed that enough sensitivity would excuse.
#[inline]
pub(crate) fn is_doubtful(trial: &mut Trial, checks: &[&Check], margins: &Margins) -> bool {
    trial.sensitivity = 1e100;
    let excusable =
        margins.failures().any(|k| checks[k].allows_sensitivity && !fails(checks[k].margin(trial)));
    trial.sensitivity = 0.0;
    excusable && !is_exact_tie(trial.problem)
}

/// The allowance, relative to the scale, for how far the answer moves when the inputs move by rounding.
pub(crate) fn sensitivity(caller: &mut Caller, trial: &Trial) -> Result<f64, Error> {
    if caller.is_out_of_restarts() {
        return Ok(0.0);
    }
    let (problem, step) = (trial.problem, NEIGHBOURHOOD * trial.support.precision.epsilon());
    // Over a step, a depth is known only as well as the surface above the lifted bed.
    let bed = problem.left.bed.abs().max(problem.right.bed.abs()) + LIFT * problem.greatest_depth();
    let blur = if problem.has_step() { bed } else { 0.0 };
    let values = problem.to_array();
    let moves = [0, 4].into_iter().filter(|&h| values[h] > 0.0).flat_map(|h| {
        let (depth, momentum) = (values[h] + blur, values[h] * trial.scale.signal);
        [(h, depth), (h, -depth), (h + 1, momentum), (h + 1, -momentum)]
    });
    let neighbours = moves.filter_map(|(slot, size)| {
        let mut moved = values;
        moved[slot] += step * size;
        trial.support.fit(&Problem::from_array(moved)).filter(|moved| moved.validate().is_ok())
    });
    // Rounding may be severe in one direction only, so the mirror image is probed too.
    let direct: Vec<Problem> = [*problem].into_iter().chain(neighbours).collect();
    let both: Vec<Problem> =
        direct.iter().copied().chain(direct.iter().map(Problem::mirrored)).collect();
    let mut farthest = 0.0_f64;
    for answers in caller.solve_each(&both)?.chunks(direct.len()) {
        let Some(Ok(centre)) = &answers[0] else { continue };
        let distances = answers.iter().flatten().flatten().map(|answer| {
            let flux = flux_distance(centre, answer, &trial.scale, trial.carried());
            flux.max(speed_distance(centre, answer, &trial.scale))
        });
        farthest = distances.filter(|far| far.is_finite()).fold(farthest, f64::max);
    }
    Ok(SENSITIVITY * farthest)
}
