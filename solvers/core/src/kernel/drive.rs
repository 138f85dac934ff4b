//! Runs a kernel on one problem, or on a batch with the widest vectors that the machine has.

use super::{Conserved, Interface, Kernel, Splitter};
use crate::batch::{ANSWER_WIDTH, FLUX_RIGHT, SPEEDS, WAVE_WIDTH, WAVES, Written};
use crate::lanes::{Packed, WIDEST};
use crate::{Answer, Answers, Batch, Detail, Middle, Problem, Speeds, Wave, WaveForm, extra};
use fearless_simd::{dispatch, prelude::*};

/// Solves one problem in scalar arithmetic.
#[inline]
pub fn solve<K: Kernel<N>, const N: usize>(kernel: &K, problem: &Problem) -> Answer {
    let outcome = kernel.kernel(&Interface::new(problem.to_array(), None));
    let [slowest, fastest] = outcome.speeds;
    let speeds =
        if K::LAYOUT.max_speed { Speeds::Max(fastest) } else { Speeds::Pair(slowest, fastest) };
    let waves = outcome.waves.map(|front| Wave::fan(front.edges, front.jump.to_array()));
    let mut answer = Answer::two_sided(outcome.flux_left.to_array(), outcome.flux_right.to_array())
        .with_speeds(speeds)
        .with_waves(K::LAYOUT.form, &waves);
    answer.middle = outcome.middle.map(|[h, u]| Middle { h, u });
    answer
}

/// Solves a batch at its [level](Batch::level).
///
/// # Panics
/// If `answers` is not as long as `batch`.
pub fn solve_batch<K: Kernel<N>, const N: usize>(kernel: &K, batch: &Batch, answers: &mut Answers) {
    assert_eq!(batch.len(), answers.len(), "the answers must be reset to the batch's length");
    let with_waves = answers.detail() == Detail::Waves;
    answers.written_by_kernel = Some(Written {
        two_sided: K::LAYOUT.bed,
        speeds: if K::LAYOUT.max_speed { 1 } else { 2 },
        waves: if with_waves { N as u8 } else { 0 },
        fans: K::LAYOUT.fans,
        form: K::LAYOUT.form,
    });
    let level = batch.level().instructions;
    if with_waves {
        dispatch!(level, simd => sweep::<_, K, N, true>(simd, kernel, batch, answers));
    } else {
        dispatch!(level, simd => sweep::<_, K, N, false>(simd, kernel, batch, answers));
    }
}

/// The columns are padded to whole vectors, so there is no remainder to handle.
#[inline(always)]
fn sweep<S: Simd, K: Kernel<N>, const N: usize, const WITH_WAVES: bool>(
    simd: S,
    kernel: &K,
    batch: &Batch,
    answers: &mut Answers,
) {
    let rows = batch.len().next_multiple_of(WIDEST);
    let inputs = batch.columns.all(rows);
    let mut outputs = answers.columns.all_mut(rows);
    let grid_speed = batch.grid_speed();
    let width = S::f64s::LEN;
    for vector in 0..rows / width {
        let row = vector * width;
        let outcome = kernel.kernel(&Interface::new(load(simd, &inputs, row), grid_speed));

        let mut out = Row { outputs: &mut outputs, row };
        out.put_all(0, outcome.flux_left);
        if K::LAYOUT.bed {
            out.put_all(FLUX_RIGHT, outcome.flux_right);
        }
        out.put(SPEEDS, outcome.speeds[0]);
        out.put(SPEEDS + 1, outcome.speeds[1]);
        if WITH_WAVES {
            for k in 0..N {
                let (first, front) = (WAVES + k * WAVE_WIDTH, outcome.waves[k]);
                out.put(first, front.edges[0]);
                if K::LAYOUT.fans {
                    out.put(first + 1, front.edges[1]);
                }
                out.put_all(first + 2, front.jump);
            }
        }
    }
}

/// Answers a batch as a transverse solver, with the [usual vectors](extra::usual_vectors) if it has no extras.
#[doc(hidden)]
pub fn split_batch<K: Splitter>(splitter: &K, batch: &Batch, answers: &mut Answers) {
    if batch.extra(0).is_none() {
        let one = |problem: Problem| extra::answer(split(splitter, &problem));
        return batch
            .iter()
            .map(one)
            .enumerate()
            .for_each(|(index, answer)| answers.set(index, &answer));
    }
    answers.written_by_kernel =
        Some(Written { two_sided: true, speeds: 0, waves: 2, fans: false, form: WaveForm::Parts });
    dispatch!(batch.level().instructions, simd => sweep_splits(simd, splitter, batch, answers));
}

/// The parts of the usual vectors.
#[doc(hidden)]
pub fn split<K: Splitter>(splitter: &K, problem: &Problem) -> extra::Parts {
    let vectors = extra::usual_vectors(problem).map(|[h, hu, hv]| Conserved { h, hu, hv });
    splitter.split(&Interface::new(problem.to_array(), None), vectors).map(Conserved::to_array)
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, columns: &[&[f64]], row: usize) -> [Packed<S>; N] {
    let mut values = [Packed::<S>(S::f64s::splat(simd, 0.0)); N];
    for (value, column) in values.iter_mut().zip(columns) {
        value.0 = S::f64s::from_slice(simd, &column[row..][..S::f64s::LEN]);
    }
    values
}

#[inline(always)]
fn sweep_splits<S: Simd, K: Splitter>(simd: S, splitter: &K, batch: &Batch, answers: &mut Answers) {
    let rows = batch.len().next_multiple_of(WIDEST);
    let (inputs, extras, mut outputs) =
        (batch.columns.all(rows), batch.extras.all(rows), answers.columns.all_mut(rows));
    for row in (0..rows).step_by(S::f64s::LEN) {
        let d: [Packed<S>; 6] = load(simd, &extras, row);
        let vectors =
            [Conserved { h: d[0], hu: d[1], hv: d[2] }, Conserved { h: d[3], hu: d[4], hv: d[5] }];
        let parts = splitter.split(&Interface::new(load(simd, &inputs, row), None), vectors);
        let mut out = Row { outputs: &mut outputs, row };
        out.put_all(0, parts[0]);
        out.put_all(FLUX_RIGHT, parts[1]);
        for k in 0..2 {
            out.put(WAVES + k * WAVE_WIDTH, Packed::<S>(S::f64s::splat(simd, 0.0)));
            out.put_all(WAVES + k * WAVE_WIDTH + 2, parts[2 + k]);
        }
    }
}

/// One vector's place in the output columns.
struct Row<'a, 'b> {
    outputs: &'a mut [&'b mut [f64]; ANSWER_WIDTH],
    row: usize,
}

impl Row<'_, '_> {
    #[inline(always)]
    fn put<S: Simd>(&mut self, column: usize, value: Packed<S>) {
        value.0.store_slice(&mut self.outputs[column][self.row..][..S::f64s::LEN]);
    }

    #[inline(always)]
    fn put_all<S: Simd>(&mut self, first: usize, values: Conserved<Packed<S>>) {
        self.put(first, values.h);
        self.put(first + 1, values.hu);
        self.put(first + 2, values.hv);
    }
}
