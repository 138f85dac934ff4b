//! Between the frame of an edge and that of a solver which takes the edge's normal.

use dambreak_core::extra::Extra;
use dambreak_core::{Answer, Answers, Batch, Problem, State, Vector, Wave};

/// What of a solver's is in the frame of `x` and `y`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Frame {
    /// Its states and its answer.
    #[default]
    Both,
    /// Its states; its answer is in the frame of the edge.
    States,
    /// Not its states, so there is nothing to turn.
    Neither,
}

fn turned([h, across, along]: Vector, [x, y]: [f64; 2]) -> Vector {
    [h, x * across - y * along + 0.0, y * across + x * along + 0.0]
}

/// `batch`, which has normals, with its velocities in `x` and `y`.
pub(crate) fn into_plane(batch: &Batch) -> Batch {
    let one = |(problem, &normal): (Problem, &[f64; 2])| {
        let side = |q: State| State::conserved(turned(q.vector(), normal)).with_bed(q.bed);
        Problem::new(side(problem.left), side(problem.right), problem.gravity)
    };
    let mut plane = Batch::new(&batch.iter().zip(batch.normals()).map(one).collect::<Vec<_>>());
    plane.set_extras(&Vec::from_iter(batch.normals().iter().copied().map(Extra::Normal)));
    plane
}

/// Turns the answers to `plane` into those to `batch`. Net updates come added to the flux along `x` of the
/// states that were sent, in place of that across the edge.
pub(crate) fn into_edge(
    batch: &Batch,
    plane: &Batch,
    frame: Frame,
    has_updates: bool,
    answers: &mut Answers,
) {
    for (index, (own, sent)) in batch.iter().zip(plane.iter()).enumerate() {
        let [x, y] = batch.normals()[index];
        let back =
            |vector: Vector| if frame == Frame::Both { turned(vector, [x, -y]) } else { vector };
        let flux = |flux: Vector, own: State, along_x: State| {
            let [added, meant] =
                [along_x, own].map(|q| if has_updates { q.flux(sent.gravity) } else { [0.0; 3] });
            let rest = back([0, 1, 2].map(|k| flux[k] - added[k]));
            [0, 1, 2].map(|k| rest[k] + meant[k])
        };
        let given = answers.get(index);
        let waves: Vec<Wave> =
            given.waves().iter().map(|wave| Wave::fan(wave.edges, back(wave.jump))).collect();
        let mut answer = Answer::two_sided(
            flux(given.flux_left, own.left, sent.left),
            flux(given.flux_right, own.right, sent.right),
        )
        .with_waves(given.wave_form(), &waves);
        answer.speeds = given.speeds;
        answers.set(index, &answer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn across_an_edge_whose_normal_is_y_the_flow_is_along_y() {
        let side = State::conserved([2.0, 3.0, 5.0]);
        let mut batch = Batch::new(&[Problem::new(side, side, 1.0)]);
        batch.set_extras(&[Extra::Normal([0.0, 1.0])]);
        assert_eq!(into_plane(&batch).iter().next().unwrap().left.vector(), [2.0, -5.0, 3.0]);
    }
}
