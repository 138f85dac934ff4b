//! Runs a kernel on one problem, or on a batch with the widest vectors that the machine has.

use super::{Conserved, Interface, Kernel, Splitter};
use crate::batch::{FLUX_RIGHT, SPEEDS, WAVE_WIDTH, WAVES, Written};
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
    let (inputs, mut outputs) = (batch.columns.all(rows), answers.columns.all_mut(rows));
    let inputs = cut(inputs, rows);
    let mut flux_left = take(&mut outputs, 0, rows);
    let mut flux_right = take(&mut outputs, FLUX_RIGHT, rows);
    let mut speeds = take(&mut outputs, SPEEDS, rows);
    let mut waves: [_; N] = std::array::from_fn(|_| Default::default());
    for (k, wave) in waves.iter_mut().enumerate() {
        let first = WAVES + k * WAVE_WIDTH;
        let slow: [_; 1] = take(&mut outputs, first, rows);
        let fast: [_; 1] = take(&mut outputs, first + 1, rows);
        let jump: [_; 3] = take(&mut outputs, first + 2, rows);
        *wave = (slow, fast, jump);
    }
    let (grid_speed, width) = (batch.grid_speed(), S::f64s::LEN);
    let Some(last) = rows.checked_sub(width) else { return };
    let mut next = Interface::slow_parts(load(simd, &inputs, 0));
    for vector in 0..rows / width {
        let row = vector * width;
        let face = Interface::finished(load(simd, &inputs, row), next, grid_speed);
        // Started a vector early, they run beside this one's arithmetic and not before their own.
        next = Interface::slow_parts(load(simd, &inputs, last.min(row + width)));
        let outcome = kernel.kernel(&face);
        store(&mut flux_left, row, outcome.flux_left.to_array());
        if K::LAYOUT.bed {
            store(&mut flux_right, row, outcome.flux_right.to_array());
        }
        store(&mut speeds, row, outcome.speeds);
        if WITH_WAVES {
            for ((slow, fast, jump), front) in waves.iter_mut().zip(&outcome.waves) {
                store(slow, row, [front.edges[0]]);
                if K::LAYOUT.fans {
                    store(fast, row, [front.edges[1]]);
                }
                store(jump, row, front.jump.to_array());
            }
        }
    }
}

/// `columns`, cut to one length in the compiler's sight, so that one bounds check does for all.
#[inline(always)]
fn cut<const N: usize>(mut columns: [&[f64]; N], rows: usize) -> [&[f64]; N] {
    for column in &mut columns {
        *column = &column[..rows];
    }
    columns
}

/// The same for `N` of the output columns, from `first` on.
#[inline(always)]
fn take<'a, const N: usize>(
    columns: &mut [&'a mut [f64]],
    first: usize,
    rows: usize,
) -> [&'a mut [f64]; N] {
    let mut taken: [&mut [f64]; N] = std::array::from_fn(|_| Default::default());
    for (place, column) in taken.iter_mut().zip(&mut columns[first..first + N]) {
        *place = &mut std::mem::take(column)[..rows];
    }
    taken
}

#[inline(always)]
fn store<S: Simd, const N: usize>(
    columns: &mut [&mut [f64]; N],
    row: usize,
    values: [Packed<S>; N],
) {
    for (column, value) in columns.iter_mut().zip(&values) {
        value.0.store_slice(&mut column[row..][..S::f64s::LEN]);
    }
}

/// Answers a batch as a transverse solver, with the [usual vectors](extra::usual_vectors) if it has no extras.
#[doc(hidden)]
pub fn split_batch<K: Splitter>(splitter: &K, batch: &Batch, answers: &mut Answers) {
    if !batch.has_splits {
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
        (batch.columns.all(rows), batch.splits.all(rows), answers.columns.all_mut(rows));
    let (inputs, extras) = (cut(inputs, rows), cut(extras, rows));
    let mut parts: [[_; 3]; 4] = std::array::from_fn(|_| Default::default());
    for (part, first) in parts.iter_mut().zip([0, FLUX_RIGHT, WAVES + 2, WAVES + WAVE_WIDTH + 2]) {
        *part = take(&mut outputs, first, rows);
    }
    outputs[WAVES].fill(0.0);
    outputs[WAVES + WAVE_WIDTH].fill(0.0);
    for vector in 0..rows / S::f64s::LEN {
        let row = vector * S::f64s::LEN;
        let d: [Packed<S>; 6] = load(simd, &extras, row);
        let vectors =
            [Conserved { h: d[0], hu: d[1], hv: d[2] }, Conserved { h: d[3], hu: d[4], hv: d[5] }];
        let split = splitter.split(&Interface::new(load(simd, &inputs, row), None), vectors);
        for (part, values) in parts.iter_mut().zip(&split) {
            store(part, row, values.to_array());
        }
    }
}
