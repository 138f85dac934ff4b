//! Wave propagation's correction to the fluxes.

use super::method::Limiter;
use dambreak_core::{AnswerColumns, WaveColumns, WaveForm};

/// A closure would not always be inlined, and would then lose the vector instructions.
#[inline(always)]
fn dot(a: [&[f64]; 3], b: [&[f64]; 3], face: usize) -> f64 {
    a[0][face] * b[0][face] + a[1][face] * b[1][face] + a[2][face] * b[2][face]
}

#[inline(always)]
fn window(jump: [&[f64]; 3], first: usize, count: usize) -> [&[f64]; 3] {
    [&jump[0][first..][..count], &jump[1][first..][..count], &jump[2][first..][..count]]
}

/// For each face, the factor on `wave`: `|s|(1 − |s| Δt/Δx)` times its limiter, with `sign(s)` in place of
/// the first `|s|` for an f-wave. `wave` has one more face at each end.
#[inline(always)]
fn factors(wave: &WaveColumns, form: WaveForm, limiter: Limiter, ratio: f64, factors: &mut [f64]) {
    let count = factors.len();
    let (behind, here, ahead) =
        (window(wave.jump, 0, count), window(wave.jump, 1, count), window(wave.jump, 2, count));
    let (slow, fast) = (&wave.edges[0][1..][..count], &wave.edges[1][1..][..count]);
    for face in 0..count {
        let (speed, size) = (0.5 * (slow[face] + fast[face]), dot(here, here, face));
        let (behind, ahead) = (dot(here, behind, face), dot(here, ahead, face));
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
