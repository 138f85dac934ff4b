//! Wave propagation's correction to the fluxes.

use super::method::Limiter;
use dambreak_core::{AnswerColumns, WaveColumns, WaveForm};

/// For each face, the factor on `wave`: `|s|(1 − |s| Δt/Δx)` times its limiter, with `sign(s)` in place of
/// the first `|s|` for an f-wave. `wave` has one more face at each end.
#[inline(always)]
fn factors(wave: &WaveColumns, form: WaveForm, limiter: Limiter, ratio: f64, factors: &mut [f64]) {
    let count = factors.len();
    let [behind, here, ahead] =
        [0, 1, 2].map(|first| wave.jump.map(|values| &values[first..][..count]));
    let [slow, fast] = wave.edges.map(|edges| &edges[1..][..count]);
    for face in 0..count {
        let dot = |other: [&[f64]; 3]| {
            here[0][face] * other[0][face]
                + here[1][face] * other[1][face]
                + here[2][face] * other[2][face]
        };
        let (speed, size, [behind, ahead]) =
            (0.5 * (slow[face] + fast[face]), dot(here), [dot(behind), dot(ahead)]);
        let kept = limiter.share(if speed > 0.0 { behind } else { ahead } / size);
        let weight = if form == WaveForm::Flux { 1.0_f64.copysign(speed) } else { speed.abs() };
        factors[face] = if size > 0.0 { weight * (1.0 - speed.abs() * ratio) * kept } else { 0.0 };
    }
}

/// Sets `correction` to twice the flux that the limited waves add, at every face but the first and the last.
#[inline(always)]
pub(super) fn correct(
    answers: &AnswerColumns,
    limiter: Limiter,
    ratio: f64,
    scratch: &mut [f64],
    correction: &mut [Vec<f64>; 3],
) {
    correction.iter_mut().for_each(|values| values.fill(0.0));
    for wave in &answers.waves {
        // The usual limiter gets a loop of its own, with no choice left in it.
        match limiter {
            Limiter::Mc => factors(wave, answers.form, Limiter::Mc, ratio, scratch),
            other => factors(wave, answers.form, other, ratio, scratch),
        }
        for (sums, jumps) in correction.iter_mut().zip(wave.jump) {
            for ((sum, jump), factor) in sums.iter_mut().zip(&jumps[1..]).zip(&*scratch) {
                *sum += factor * jump;
            }
        }
    }
}
