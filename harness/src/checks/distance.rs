//! How far apart two answers are.

use super::tolerance::Scale;
use crate::numbers::worse;
use dambreak_core::Answer;

/// The greatest difference between two answers' fluxes, relative to the scale.
#[inline]
pub(crate) fn flux_distance(a: &Answer, b: &Answer, scale: &Scale, components: usize) -> f64 {
    let units = scale.flux();
    (0..components).fold(0.0, |far, k| {
        let gap = worse(
            (a.flux_left[k] - b.flux_left[k]).abs(),
            (a.flux_right[k] - b.flux_right[k]).abs(),
        );
        worse(far, if gap == 0.0 { 0.0 } else { gap / units[k] })
    })
}

/// The same for their speeds, if both have them.
pub(crate) fn speed_distance(a: &Answer, b: &Answer, scale: &Scale) -> f64 {
    let (Some(a), Some(b)) = (a.speeds, b.speeds) else { return 0.0 };
    let (a, b) = (a.interval(), b.interval());
    let gap = worse((a[0] - b[0]).abs(), (a[1] - b[1]).abs());
    if gap == 0.0 { 0.0 } else { gap / scale.speed.max(a[0].abs()).max(a[1].abs()) }
}
