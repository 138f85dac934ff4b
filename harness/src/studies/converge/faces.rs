//! The Riemann problems at the faces of one line of cells.

use super::method::Limiter;
use dambreak_core::State;

/// The left state's `h`, `hu`, `hv` and bed, the right state's, and `g`: the columns of a batch.
pub(super) type Faces<'a> = [&'a mut [f64]; 9];

/// Gives each face the two cells beside it. The first is between cell `first` and the next.
#[inline(always)]
pub(super) fn constant(line: [&[f64]; 4], first: usize, faces: &mut Faces) {
    let count = faces[0].len();
    for (k, values) in line.into_iter().enumerate() {
        faces[k].copy_from_slice(&values[first..][..count]);
        faces[4 + k].copy_from_slice(&values[first + 1..][..count]);
    }
}

/// The states at the two faces of the middle cell, reconstructed in `h`, `u`, `v` and the surface.
fn reconstructed(around: [State; 3], limiter: Limiter, dry: f64) -> [State; 2] {
    if around.iter().any(|q| q.h <= dry) {
        return [around[1]; 2];
    }
    let [back, here, forth] = around.map(|q| [q.h, q.u(), q.v(), q.h + q.bed]);
    let slope = [0, 1, 2, 3].map(|k| match (here[k] - back[k], forth[k] - here[k]) {
        (behind, ahead) if limiter == Limiter::None => 0.5 * (behind + ahead),
        (_, 0.0) => 0.0,
        (behind, ahead) => ahead * limiter.share(behind / ahead),
    });
    // The bed under a limited surface keeps a lake level.
    let tilt =
        if around.iter().all(|q| q.bed == around[1].bed) { 0.0 } else { slope[3] - slope[0] };
    // Rounding must not take a face below its neighbour, which may be far shallower.
    let floor = if limiter == Limiter::None { 0.0 } else { back[0].min(forth[0]).min(here[0]) };
    [-0.5, 0.5].map(|side| {
        let [h, u, v] = [0, 1, 2].map(|k| here[k] + side * slope[k]);
        State::new(h.max(floor), u).with_tracer(v).with_bed(around[1].bed + side * tilt)
    })
}

/// Gives each face of the line's own cells limited slopes on its two sides. Adds to `force`, for each
/// cell, what the bed's slope within it gives.
pub(super) fn sloped(
    line: [&[f64]; 4],
    limiter: Limiter,
    dry: f64,
    faces: &mut Faces,
    force: &mut [f64],
) {
    let cell = |index: usize| State {
        h: line[0][index],
        hu: line[1][index],
        hv: line[2][index],
        bed: line[3][index],
    };
    let (count, gravity) = (faces[0].len(), faces[8][0]);
    for index in 0..=count {
        let [low, high] = reconstructed([index, index + 1, index + 2].map(cell), limiter, dry);
        for (first, face, q) in [(4, index.wrapping_sub(1), low), (0, index, high)] {
            for (column, value) in
                faces[first..].iter_mut().zip([q.h, q.hu, q.hv, q.bed]).filter(|_| face < count)
            {
                column[face] = value;
            }
        }
        if let Some(force) = force.get_mut(index.wrapping_sub(1)) {
            *force = 0.5 * gravity * (low.h + high.h) * (low.bed - high.bed);
        }
    }
}

/// Hydrostatic reconstruction, for a solver that takes no bed: each side keeps its water above the higher
/// bed, and `pressures` gets what each has lost.
pub(super) fn level(faces: &mut Faces, pressures: &mut [Vec<f64>; 2]) {
    pressures.iter_mut().for_each(Vec::clear);
    for face in 0..faces[0].len() {
        let top = faces[3][face].max(faces[7][face]);
        for (side, pressure) in [0, 4].into_iter().zip(pressures.iter_mut()) {
            let h = faces[side][face];
            let above = (h - (top - faces[side + 3][face])).max(0.0);
            let share = if h > 0.0 { above / h } else { 0.0 };
            (1..3).for_each(|k| faces[side + k][face] *= share);
            (faces[side][face], faces[side + 3][face]) = (above, 0.0);
            pressure.push(0.5 * faces[8][face] * (h - above) * (h + above));
        }
    }
}
