//! How far apart two answers are.

use super::support::{carried, conserved};
use super::tolerance::Scale;
use crate::numbers::worse;
use dambreak_core::{Answer, MAX_WAVES, Speeds, Support, Vector, Wave, WaveForm};

/// The difference in each kind of output, relative to the problem's scale.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Distance {
    pub(crate) flux: Vector,
    pub(crate) speeds: f64,
    pub(crate) waves: Vector,
}

impl Distance {
    /// Speeds and waves count only where both answers have the same kind.
    pub(crate) fn between(a: &Answer, b: &Answer, scale: &Scale, support: &Support) -> Self {
        let same_waves =
            a.wave_form() == b.wave_form() && !a.waves().is_empty() && !b.waves().is_empty();
        let first =
            |count: usize, gaps: Vector| [gaps[0], gaps[1], if count > 2 { gaps[2] } else { 0.0 }];
        let waves = if same_waves {
            wave_gaps(a.waves(), b.waves(), a.wave_form(), scale)
        } else {
            [0.0; 3]
        };
        Self {
            flux: first(carried(support), flux_gaps(a, b, scale)),
            speeds: speed_gap(a, b, scale),
            waves: first(conserved(support), waves),
        }
    }

    /// `join` of each output's two values.
    pub(crate) fn joined(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            flux: [0, 1, 2].map(|k| join(self.flux[k], other.flux[k])),
            speeds: join(self.speeds, other.speeds),
            waves: [0, 1, 2].map(|k| join(self.waves[k], other.waves[k])),
        }
    }

    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        self.joined(self, |value, _| change(value))
    }

    pub(crate) fn greatest(&self) -> f64 {
        self.flux.into_iter().chain(self.waves).fold(self.speeds, worse)
    }
}

/// With no water the unit is 0, and so must the gap be.
#[inline]
fn relative(gap: f64, unit: f64) -> f64 {
    if gap == 0.0 { 0.0 } else { gap / unit }
}

#[inline]
fn flux_gaps(a: &Answer, b: &Answer, scale: &Scale) -> Vector {
    let units = scale.flux();
    [0, 1, 2].map(|k| {
        let gap = worse(
            (a.flux_left[k] - b.flux_left[k]).abs(),
            (a.flux_right[k] - b.flux_right[k]).abs(),
        );
        relative(gap, units[k])
    })
}

/// The greatest difference in the first `components` of two answers' fluxes, relative to the scale.
#[inline]
pub(crate) fn flux_distance(a: &Answer, b: &Answer, scale: &Scale, components: usize) -> f64 {
    flux_gaps(a, b, scale).into_iter().take(components).fold(0.0, worse)
}

fn speed_gap(a: &Answer, b: &Answer, scale: &Scale) -> f64 {
    let [a, b] = match (a.speeds, b.speeds) {
        (Some(a @ Speeds::Pair(..)), Some(b @ Speeds::Pair(..)))
        | (Some(a @ Speeds::Max(_)), Some(b @ Speeds::Max(_))) => [a.interval(), b.interval()],
        _ => return 0.0,
    };
    let gap = worse((a[0] - b[0]).abs(), (a[1] - b[1]).abs());
    relative(gap, scale.speed.max(a[0].abs()).max(a[1].abs()))
}

/// For each component, the area between the profiles in `x/t` that two sets of waves add up to.
///
/// It does not depend on how the waves are listed or split, nor on the speed of one that carries
/// nothing. A fan counts as half its jump at each edge.
pub(crate) fn wave_gaps(a: &[Wave], b: &[Wave], form: WaveForm, scale: &Scale) -> Vector {
    if form == WaveForm::Parts {
        let gap =
            |k: usize| a.iter().zip(b).map(|(a, b)| (a.jump[k] - b.jump[k]).abs()).fold(0.0, worse);
        return [0, 1, 2].map(|k| relative(gap(k), scale.flux()[k]));
    }
    let (mut steps, mut count) = ([(0.0, [0.0; 3]); 4 * MAX_WAVES], 0);
    let (mut sizes, mut reach) = ([0.0; 3], scale.speed);
    for (waves, share) in [(a, 0.5), (b, -0.5)] {
        for wave in waves {
            let (edges, share) = if wave.is_fan() {
                (&wave.edges[..], share)
            } else {
                (&wave.edges[..1], 2.0 * share)
            };
            for &edge in edges {
                (steps[count], count) = ((edge, wave.jump.map(|jump| share * jump)), count + 1);
                reach = worse(edge.abs(), reach);
            }
            sizes = [0, 1, 2].map(|k| sizes[k] + 0.5 * wave.jump[k].abs());
        }
    }
    let steps = &mut steps[..count];
    steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut height, mut area) = ([0.0; 3], [0.0; 3]);
    for (index, (edge, jump)) in steps.iter().enumerate() {
        // What is left after the last wave is weighed over the whole reach.
        let width = steps.get(index + 1).map_or(reach, |(next, _)| next - edge);
        height = [0, 1, 2].map(|k| height[k] + jump[k]);
        area = [0, 1, 2].map(|k| area[k] + height[k].abs() * width);
    }
    // Waves far larger than the problem carry rounding of their own size.
    let units = if form == WaveForm::Flux { scale.flux() } else { scale.state() };
    [0, 1, 2].map(|k| relative(area[k], units[k].max(sizes[k]) * reach))
}
