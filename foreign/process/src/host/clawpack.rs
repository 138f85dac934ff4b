//! Calls a Clawpack `rp1` or `rpn2`.
//!
//! Interface `i` has its left state in `qr(:, i−1)` and its right state in `ql(:, i)`, so `n`
//! unrelated problems fit in a row of `n + 1` cells.

use super::guest::{Fatal, Guest, Timed, address, by_gravity, open};
use super::variables::Variables;
use dambreak_core::extra::Split;
use dambreak_core::{Answer, MAX_WAVES, Problem, Speeds, State, Vector, Wave, WaveForm};
use serde::{Deserialize, Serialize};
use std::ffi::c_void;
use std::path::PathBuf;
use std::time::Instant;

pub(super) const GHOST: usize = 2;
/// The values after each array, into which a routine with more equations or waves strays harmlessly.
const GUARD: usize = 128;
pub(super) const UNTOUCHED: f64 = -77.25;
/// A NaN that arithmetic does not make, and that single precision keeps.
pub const UNWRITTEN: f64 = f64::from_bits(0x7FFD_0000_0000_0000);

/// How to call a routine.
#[derive(Clone, Serialize, Deserialize)]
pub struct Call {
    pub library: PathBuf,
    pub symbol: String,
    /// `ixy`, for `rpn2`.
    pub direction: Option<usize>,
    /// Whether it is an `rpt2`.
    pub is_transverse: bool,
    pub equations: usize,
    pub waves: usize,
    /// Whether it sets its waves and their speeds.
    pub has_waves: bool,
    pub aux: usize,
    /// The value of every auxiliary field but the bed.
    pub other_aux: f64,
    pub bed: bool,
    pub f_waves: bool,
    pub concentration: bool,
    pub integer_bytes: usize,
    pub real_bytes: usize,
    pub batch: usize,
    /// Whether writing past the end of an output ends the process.
    pub is_guarded: bool,
    pub variables: Variables,
}

pub(super) type Integer = *const i64;
pub(super) type Array = *mut c_void;
#[rustfmt::skip]
type Rp1 = unsafe extern "C" fn(Integer, Integer, Integer, Integer, Integer, Integer, Array, Array, Array, Array, Array, Array, Array, Array);
#[rustfmt::skip]
type Rpn2 = unsafe extern "C" fn(Integer, Integer, Integer, Integer, Integer, Integer, Integer, Array, Array, Array, Array, Array, Array, Array, Array);

/// A Fortran array of either size of real.
pub(super) enum Reals {
    Single(Vec<f32>),
    Double(Vec<f64>),
}

impl Reals {
    pub(super) fn new(mut values: Vec<f64>, guard: f64, bytes: usize) -> Self {
        values.extend([guard; GUARD]);
        if bytes == 4 {
            Self::Single(values.into_iter().map(|x| x as f32).collect())
        } else {
            Self::Double(values)
        }
    }

    pub(super) fn pointer(&mut self) -> Array {
        match self {
            Self::Single(values) => values.as_mut_ptr().cast(),
            Self::Double(values) => values.as_mut_ptr().cast(),
        }
    }

    pub(super) fn into_doubles(self) -> Vec<f64> {
        match self {
            Self::Single(values) => values.into_iter().map(f64::from).collect(),
            Self::Double(values) => values,
        }
    }
}

pub(super) struct Routine {
    pub(super) call: Call,
    pub(super) entry: *mut c_void,
}

pub(super) fn load(call: Call) -> Result<Box<dyn Guest>, Fatal> {
    let library = open(&call.library)?;
    Ok(Box::new(Routine { entry: address(library, &call.symbol)?, call }))
}

impl Routine {
    /// Where `h`, `hu` and `hv` stand among the equations: in the y direction the momenta swap.
    pub(super) fn order(&self) -> [usize; 3] {
        if self.call.direction == Some(2) { [0, 2, 1] } else { [0, 1, 2] }
    }

    /// `ql`, `qr`, `auxl` and `auxr`. The ghost interfaces repeat the first and the last problem.
    pub(super) fn inputs(&self, problems: &[Problem], cells: usize) -> [Vec<f64>; 4] {
        let Call { equations, aux, .. } = self.call;
        let (state, field) = ((equations, 0.0), (aux, self.call.other_aux));
        let mut arrays =
            [state, state, field, field].map(|(width, value)| vec![value; width * cells]);
        for cell in 0..cells {
            let at = |interface: usize| {
                &problems[interface.saturating_sub(GHOST).min(problems.len() - 1)]
            };
            for (side, state) in [at(cell).right, at(cell + 1).left].into_iter().enumerate() {
                let values =
                    [state.h, state.hu, if self.call.concentration { state.v() } else { state.hv }];
                for (value, equation) in values.into_iter().zip(self.order()).take(equations) {
                    arrays[side][cell * equations + equation] = value;
                }
                arrays[2 + side][cell * aux] = state.bed;
            }
        }
        arrays
    }

    /// A narrow integer is read from the first half of a wide one.
    pub(super) fn integers<const N: usize>(&self, counts: [usize; N]) -> [i64; N] {
        let shift = if cfg!(target_endian = "big") { 64 - 8 * self.call.integer_bytes } else { 0 };
        counts.map(|count| (count as i64) << shift)
    }

    /// Solves problems that share a gravity in one call, made `repeats` times.
    fn solve_row(&self, problems: &[Problem], repeats: u64) -> Timed {
        let Call { equations, waves, aux, real_bytes, .. } = self.call;
        let inner = problems.len().max(2) - 1;
        let cells = inner + 2 * GHOST;
        let mut inputs =
            self.inputs(problems, cells).map(|values| Reals::new(values, 1.0, real_bytes));
        let widths = [equations * waves, waves, equations, equations];
        let mut outputs =
            widths.map(|width| Reals::new(vec![UNWRITTEN; width * cells], UNTOUCHED, real_bytes));
        let [ql, qr, auxl, auxr] = inputs.each_mut().map(Reals::pointer);
        let [wave, speed, amdq, apdq] = outputs.each_mut().map(Reals::pointer);
        let direction = self.call.direction.unwrap_or(0);
        let counts = self.integers([direction, inner, equations, waves, aux, GHOST, inner]);
        let [ixy, maxm, meqn, mwaves, maux, mbc, mx] = counts.each_ref().map(std::ptr::from_ref);

        self.call.variables.set(self.entry, problems[0].gravity);
        let start = Instant::now();
        for _ in 0..repeats {
            // SAFETY: the arrays have the shapes that Clawpack's convention gives for these counts. A
            // routine that breaks it can harm only this process, whose death is a verdict.
            unsafe {
                match &self.call.direction {
                    None => std::mem::transmute::<*mut c_void, Rp1>(self.entry)(
                        maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, speed, amdq,
                        apdq,
                    ),
                    Some(_) => std::mem::transmute::<*mut c_void, Rpn2>(self.entry)(
                        ixy, maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, speed,
                        amdq, apdq,
                    ),
                }
            }
        }
        let elapsed = start.elapsed();
        let outputs = outputs.map(Reals::into_doubles);
        let has_strayed = |(k, values): (usize, &Vec<f64>)| {
            let (values, guard) = values.split_at(values.len() - GUARD);
            // A loop that stops short of the last cell strays into that instead.
            let written =
                values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
            guard != [UNTOUCHED; GUARD] || (k == 2 && written % widths[k] == 1)
        };
        if self.call.is_guarded && outputs.iter().enumerate().any(has_strayed) {
            std::process::exit(1);
        }
        let row = |at: usize| [0, 1, 2, 3].map(|k| &outputs[k][at * widths[k]..][..widths[k]]);
        let answer = |(index, problem)| self.answer(problem, row(index + GHOST));
        (problems.iter().enumerate().map(answer).collect(), elapsed)
    }

    fn answer(
        &self,
        problem: &Problem,
        [jumps, speeds, left_going, right_going]: [&[f64]; 4],
    ) -> Answer {
        let vector = |values: &[f64]| {
            self.order().map(|equation| values.get(equation).copied().unwrap_or(0.0))
        };
        // An update to a concentration v changes hv by h dv + v dh.
        let update = |values: &[f64], side: State| -> Vector {
            let [h, hu, third] = vector(values);
            [h, hu, if self.call.concentration { side.h * third + side.v() * h } else { third }]
        };
        let mut waves = [Wave::default(); MAX_WAVES];
        let waves = &mut waves[..speeds.len()];
        for ((wave, &speed), jump) in
            waves.iter_mut().zip(speeds).zip(jumps.chunks(self.call.equations))
        {
            *wave = Wave::new(speed, vector(jump));
        }
        // A contact may be listed last. Two waves stay as they are, so that crossed speeds show.
        if waves.len() > 2 {
            waves.sort_by(|a, b| a.edges[0].total_cmp(&b.edges[0]));
        }
        let mut answer = Answer::from_net_updates(
            problem,
            update(left_going, problem.left),
            update(right_going, problem.right),
        );
        answer.speeds = self
            .call
            .has_waves
            .then_some(Speeds::Pair(waves[0].edges[0], waves[waves.len() - 1].edges[0]));
        let form = if self.call.f_waves { WaveForm::Flux } else { WaveForm::State };
        answer.with_waves(form, if self.call.has_waves { waves } else { &[] })
    }
}

impl Guest for Routine {
    fn features(&self) -> Vec<&'static str> {
        let words = [
            (self.call.equations > 2, "tracer"),
            (self.call.bed, "bed"),
            (self.call.real_bytes == 4, "single"),
            (self.call.is_transverse, "transverse"),
        ];
        words.into_iter().filter_map(|(has, word)| has.then_some(word)).collect()
    }

    fn extras(&self) -> usize {
        if self.call.is_transverse { size_of::<Split>() / size_of::<f64>() } else { 0 }
    }

    fn solve(&mut self, problems: &[Problem], extras: &[&[f64]], repeats: u64) -> Timed {
        by_gravity(problems, self.call.batch, |row, places| {
            if self.call.is_transverse {
                let split = |&at: &usize| Split::from_array(std::array::from_fn(|k| extras[at][k]));
                self.split_row(row, &places.iter().map(split).collect::<Vec<_>>(), repeats)
            } else {
                self.solve_row(row, repeats)
            }
        })
    }
}
