//! Calls a Clawpack `rpt2`, once for each value of `imp`.

use super::clawpack::{Array, GHOST, Integer, Reals, Routine, UNTOUCHED, UNWRITTEN};
use super::guest::Timed;
use dambreak_core::extra::{self, Split};
use dambreak_core::{Problem, Vector};
use std::ffi::c_void;
use std::time::{Duration, Instant};

#[rustfmt::skip]
type Rpt2 = unsafe extern "C" fn(Integer, Integer, Integer, Integer, Integer, Integer, Integer, Integer, Array, Array, Array, Array, Array, Array, Array, Array);

impl Routine {
    /// The parts that go down and up from the left cells, for `side` 0, or from the right ones.
    fn split_side(
        &self,
        problems: &[Problem],
        splits: &[Split],
        side: usize,
        repeats: u64,
    ) -> (Vec<[Vector; 2]>, Duration) {
        let (equations, aux, bytes) = (self.call.equations, self.call.aux, self.call.real_bytes);
        let inner = problems.len().max(2) - 1;
        let cells = inner + 2 * GHOST;
        let [ql, qr, right_beds, left_beds] = self.inputs(problems, cells);
        // There is one row of beds for both sides, so it holds those of the cells that are entered.
        let level = if side == 0 { left_beds } else { right_beds };
        let (mut below, mut above, mut vectors) =
            (level.clone(), level.clone(), vec![0.0; equations * cells]);
        let at = |interface: usize| &splits[interface.saturating_sub(GHOST).min(splits.len() - 1)];
        for cell in 0..cells {
            let beds = at(cell + 1 - side).beds[side];
            (below[cell * aux], above[cell * aux]) = (beds[0], beds[1]);
            for (k, equation) in self.order().into_iter().enumerate() {
                vectors[cell * equations + equation] = at(cell).vectors[side][k];
            }
        }
        let mut inputs =
            [ql, qr, below, level, above, vectors].map(|values| Reals::new(values, 1.0, bytes));
        let mut outputs =
            [(); 2].map(|()| Reals::new(vec![UNWRITTEN; equations * cells], UNTOUCHED, bytes));
        let ([ql, qr, aux1, aux2, aux3, asdq], [down, up]) =
            (inputs.each_mut().map(Reals::pointer), outputs.each_mut().map(Reals::pointer));
        let (direction, waves) = (self.call.direction.unwrap_or(1), self.call.waves);
        let counts =
            self.integers([direction, side + 1, inner, equations, waves, aux, GHOST, inner]);
        let [ixy, imp, maxm, meqn, mwaves, maux, mbc, mx] =
            counts.each_ref().map(std::ptr::from_ref);
        let start = Instant::now();
        for _ in 0..repeats {
            // SAFETY: as for `rpn2`, the arrays have the shapes that Clawpack's convention gives for these counts.
            unsafe {
                std::mem::transmute::<*mut c_void, Rpt2>(self.entry)(
                    ixy, imp, maxm, meqn, mwaves, maux, mbc, mx, ql, qr, aux1, aux2, aux3, asdq,
                    down, up,
                );
            }
        }
        let (elapsed, outputs) = (start.elapsed(), outputs.map(Reals::into_doubles));
        let parts = |index: usize| {
            outputs.each_ref().map(|values| {
                self.order().map(|equation| values[(index + GHOST) * equations + equation])
            })
        };
        ((0..problems.len()).map(parts).collect(), elapsed)
    }

    pub(super) fn split_row(&self, problems: &[Problem], splits: &[Split], repeats: u64) -> Timed {
        self.call.variables.set(self.entry, problems[0].gravity);
        let [(left, first), (right, second)] =
            [0, 1].map(|side| self.split_side(problems, splits, side, repeats));
        let answers =
            left.into_iter().zip(right).map(|([a, b], [c, d])| extra::answer([a, b, c, d]));
        (answers.collect(), first + second)
    }
}
