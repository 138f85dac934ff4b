//! Many problems and their answers, stored a column for each quantity.

use crate::extra::{Extra, Split, SplitColumns};
use crate::lanes::{Level, WIDEST};
use crate::{Answer, Failure, MAX_WAVES, Problem, Speeds, Vector, Wave, WaveForm};
use std::collections::BTreeMap;

/// `N` columns of doubles, each starting on a cache line and padded to whole vectors.
#[derive(Debug, Default)]
pub(crate) struct Columns<const N: usize> {
    data: Vec<f64>,
    start: usize,
    stride: usize,
}

impl<const N: usize> Columns<N> {
    fn reserve(&mut self, rows: usize) {
        // An odd number of cache lines spreads the columns over the sets of the cache.
        let stride = (rows.div_ceil(WIDEST) | 1) * WIDEST;
        if stride > self.stride {
            self.data = vec![0.0; N * stride + WIDEST];
            self.start = self.data.as_ptr().align_offset(WIDEST * size_of::<f64>()) % WIDEST;
            self.stride = stride;
        }
    }

    #[inline(always)]
    fn at(&self, column: usize, row: usize) -> f64 {
        self.data[self.start + column * self.stride + row]
    }

    #[inline(always)]
    fn put(&mut self, column: usize, row: usize, value: f64) {
        self.data[self.start + column * self.stride + row] = value;
    }

    #[inline(always)]
    fn one(&self, column: usize, rows: usize) -> &[f64] {
        &self.data[self.start + column * self.stride..][..rows]
    }

    /// Every column's first `rows` entries.
    #[inline(always)]
    pub(crate) fn all(&self, rows: usize) -> [&[f64]; N] {
        std::array::from_fn(|column| self.one(column, rows))
    }

    #[inline(always)]
    pub(crate) fn all_mut(&mut self, rows: usize) -> [&mut [f64]; N] {
        let mut columns = self.data[self.start..].chunks_mut(self.stride.max(1));
        std::array::from_fn(|_| &mut columns.next().unwrap_or_default()[..rows])
    }
}

/// Problems in struct-of-arrays form.
#[derive(Debug, Default)]
pub struct Batch {
    pub(crate) columns: Columns<9>,
    /// Empty, or one for each problem.
    normals: Vec<[f64; 2]>,
    pub(crate) splits: Columns<10>,
    pub(crate) has_splits: bool,
    len: usize,
    grid_speed: Option<f64>,
    level: Option<Level>,
}

impl Batch {
    /// A batch of `problems`.
    pub fn new(problems: &[Problem]) -> Self {
        let mut batch = Self::default();
        batch.refill(problems);
        batch
    }

    /// Replaces the problems, reusing the memory.
    pub fn refill(&mut self, problems: &[Problem]) {
        let mut columns = self.columns_mut(problems.len());
        for (row, problem) in problems.iter().enumerate() {
            for (column, value) in columns.iter_mut().zip(problem.to_array()) {
                column[row] = value;
            }
        }
    }

    /// Makes room for `len` problems with no extras, and gives their [columns](Self::columns) to be filled.
    #[doc(hidden)]
    #[inline]
    pub fn columns_mut(&mut self, len: usize) -> [&mut [f64]; 9] {
        (self.len, self.has_splits) = (len, false);
        self.normals.clear();
        self.columns.reserve(len);
        self.columns.all_mut(len)
    }

    /// Gives each problem a [`Split`], and returns their columns to be filled.
    #[doc(hidden)]
    #[inline]
    pub fn splits_mut(&mut self) -> SplitColumns<'_> {
        self.has_splits = true;
        self.splits.reserve(self.len);
        let [a, b, c, d, e, f, g, h, i, j] = self.splits.all_mut(self.len);
        SplitColumns { vectors: [[a, b, c], [d, e, f]], beds: [[g, h], [i, j]] }
    }

    /// Gives each problem one of `extras`, which are all of a kind. With none it does nothing.
    #[doc(hidden)]
    pub fn set_extras(&mut self, extras: &[Extra]) {
        self.normals.clear();
        if let [Extra::Split(_), ..] = extras {
            self.splits_mut();
        }
        for (row, extra) in extras.iter().take(self.len).enumerate() {
            match extra {
                Extra::Normal(normal) => self.normals.push(*normal),
                Extra::Split(split) => {
                    let values = split.to_array().into_iter().enumerate();
                    values.for_each(|(column, value)| self.splits.put(column, row, value));
                }
            }
        }
    }

    /// The [`Extra`] of problem `index`, if there are any.
    #[doc(hidden)]
    pub fn extra(&self, index: usize) -> Option<Extra> {
        let split =
            || Split::from_array(std::array::from_fn(|column| self.splits.at(column, index)));
        let normal = self.normals.get(index).copied().map(Extra::Normal);
        normal.or_else(|| (self.has_splits && index < self.len).then(|| Extra::Split(split())))
    }

    /// The edges' normals; empty if it has none.
    #[doc(hidden)]
    pub fn normals(&self) -> &[[f64; 2]] {
        &self.normals
    }

    /// The number of problems.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The problems, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Problem> {
        let columns = self.columns();
        (0..self.len).map(move |row| Problem::from_array(columns.map(|column| column[row])))
    }

    /// The columns, in the order of [`Problem::to_array`].
    pub fn columns(&self) -> [&[f64]; 9] {
        self.columns.all(self.len)
    }

    /// `Δx/Δt`, when the batch comes from a time stepper.
    pub fn grid_speed(&self) -> Option<f64> {
        self.grid_speed
    }

    /// Sets [`grid_speed`](Self::grid_speed).
    pub fn set_grid_speed(&mut self, speed: Option<f64>) {
        self.grid_speed = speed;
    }

    /// The vector instructions that kernels use on this batch: by default the best there are.
    pub fn level(&self) -> Level {
        self.level.unwrap_or_else(Level::best)
    }

    /// Forces a level, to test or time it.
    pub fn set_level(&mut self, level: Level) {
        self.level = Some(level);
    }
}

/// How much of each answer the caller will read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Fluxes and speeds; a solver may skip its waves.
    Flux,
    /// Waves as well.
    #[default]
    Waves,
}

/// Which columns of a row hold values.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Written {
    pub(crate) two_sided: bool,
    /// 0, 1 for a lone maximum, or 2 for a pair.
    pub(crate) speeds: u8,
    pub(crate) waves: u8,
    pub(crate) fans: bool,
    pub(crate) form: WaveForm,
}

// Where each part of an answer starts. A wave is two edges and a jump.
pub(crate) const FLUX_RIGHT: usize = 3;
pub(crate) const SPEEDS: usize = 6;
pub(crate) const WAVES: usize = 8;
pub(crate) const WAVE_WIDTH: usize = 5;
pub(crate) const ANSWER_WIDTH: usize = WAVES + MAX_WAVES * WAVE_WIDTH;

/// One wave of every answer.
pub struct WaveColumns<'a> {
    /// The speeds of its edges.
    pub edges: [&'a [f64]; 2],
    /// Its jump.
    pub jump: [&'a [f64]; 3],
}

/// Every answer, a slice for each quantity.
pub struct AnswerColumns<'a> {
    /// As [`Answer::flux_left`].
    pub flux_left: [&'a [f64]; 3],
    /// As [`Answer::flux_right`].
    pub flux_right: [&'a [f64]; 3],
    /// From left to right.
    pub waves: Vec<WaveColumns<'a>>,
    /// What they add up to.
    pub form: WaveForm,
}

/// The answers to a [`Batch`], in struct-of-arrays form.
#[derive(Debug, Default)]
pub struct Answers {
    pub(crate) columns: Columns<ANSWER_WIDTH>,
    /// A kernel writes the same columns in every row, and says so once.
    pub(crate) written_by_kernel: Option<Written>,
    written: Vec<Written>,
    detail: Detail,
    failures: BTreeMap<usize, Failure>,
}

impl Answers {
    /// Room for `len` answers, all unwritten.
    pub fn new(len: usize, detail: Detail) -> Self {
        let mut answers = Self::default();
        answers.reset(len, detail);
        answers
    }

    /// Makes room for `len` answers. One that the solver does not write reads as NaN.
    pub fn reset(&mut self, len: usize, detail: Detail) {
        self.columns.reserve(len);
        for column in &mut self.columns.all_mut(len)[..FLUX_RIGHT] {
            column.fill(f64::NAN);
        }
        self.written.clear();
        self.written.resize(len, Written::default());
        self.written_by_kernel = None;
        self.detail = detail;
        self.failures.clear();
    }

    /// The number of answers.
    pub fn len(&self) -> usize {
        self.written.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// How much the caller will read.
    pub fn detail(&self) -> Detail {
        self.detail
    }

    /// Stores the answer to problem `index`.
    #[inline]
    pub fn set(&mut self, index: usize, answer: &Answer) {
        if let Some(written) = self.written_by_kernel.take() {
            self.written.fill(written);
        }
        let waves = if self.detail == Detail::Waves { answer.waves() } else { &[] };
        let (speed_count, speeds) = match answer.speeds {
            None => (0, [0.0; 2]),
            Some(Speeds::Max(a)) => (1, [-a, a]),
            Some(Speeds::Pair(slowest, fastest)) => (2, [slowest, fastest]),
        };
        self.written[index] = Written {
            two_sided: true,
            speeds: speed_count,
            waves: waves.len() as u8,
            fans: true,
            form: answer.wave_form,
        };
        let mut put = |first: usize, values: &[f64]| {
            for (offset, &value) in values.iter().enumerate() {
                self.columns.put(first + offset, index, value);
            }
        };
        put(0, &answer.flux_left);
        put(FLUX_RIGHT, &answer.flux_right);
        put(SPEEDS, &speeds);
        for (k, wave) in waves.iter().enumerate() {
            put(WAVES + k * WAVE_WIDTH, &wave.edges);
            put(WAVES + k * WAVE_WIDTH + 2, &wave.jump);
        }
    }

    #[inline(always)]
    fn written(&self, index: usize) -> Written {
        self.written_by_kernel.unwrap_or(self.written[index])
    }

    #[inline(always)]
    fn vector(&self, first: usize, index: usize) -> Vector {
        [0, 1, 2].map(|k| self.columns.at(first + k, index))
    }

    /// The fluxes and speeds of problem `index`, which are quicker to read than the whole answer.
    #[inline(always)]
    pub fn get_without_waves(&self, index: usize) -> Answer {
        let (written, at) = (self.written(index), |column: usize| self.columns.at(column, index));
        let right = if written.two_sided { FLUX_RIGHT } else { 0 };
        let mut answer = Answer::two_sided(self.vector(0, index), self.vector(right, index));
        answer.speeds = match written.speeds {
            0 => None,
            1 => Some(Speeds::Max(at(SPEEDS + 1))),
            _ => Some(Speeds::Pair(at(SPEEDS), at(SPEEDS + 1))),
        };
        answer
    }

    /// The answer to problem `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Answer {
        let (written, at) = (self.written(index), |column: usize| self.columns.at(column, index));
        let mut answer = self.get_without_waves(index);
        answer.wave_count = usize::from(written.waves);
        answer.wave_form = written.form;
        for (k, wave) in answer.waves[..answer.wave_count].iter_mut().enumerate() {
            let first = WAVES + k * WAVE_WIDTH;
            *wave = Wave::fan(
                [at(first), at(first + usize::from(written.fans))],
                self.vector(first + 2, index),
            );
        }
        answer
    }

    /// Whether `answer` is exactly the answer to problem `index`, once that has its fluxes, its speeds and its
    /// jumps multiplied as given. With a negative factor for `speed`, left and right are exchanged too.
    #[doc(hidden)]
    #[inline(always)]
    pub fn gives(
        &self,
        index: usize,
        answer: &Answer,
        flux: Vector,
        speed: f64,
        jump: Vector,
    ) -> bool {
        let (written, turn) = (self.written(index), usize::from(speed < 0.0));
        let gap = |column: usize, factor: f64, value: f64| {
            (self.columns.at(column, index) * factor - value).abs()
        };
        let gaps = |first: usize, factors: Vector, values: Vector| {
            gap(first, factors[0], values[0])
                + gap(first + 1, factors[1], values[1])
                + gap(first + 2, factors[2], values[2])
        };
        let sides = [0, if written.two_sided { FLUX_RIGHT } else { 0 }];
        let mut total = gaps(sides[turn], flux, answer.flux_left)
            + gaps(sides[1 - turn], flux, answer.flux_right);
        total += match (answer.speeds, written.speeds) {
            (None, 0) => 0.0,
            (Some(Speeds::Max(a)), 1) => gap(SPEEDS + 1, speed.abs(), a),
            (Some(Speeds::Pair(a, b)), 2) => {
                gap(SPEEDS + turn, speed, a) + gap(SPEEDS + 1 - turn, speed, b)
            }
            _ => return false,
        };
        let count = usize::from(written.waves);
        if count != answer.wave_count || (count > 0 && written.form != answer.wave_form) {
            return false;
        }
        for (k, wave) in answer.waves().iter().enumerate() {
            let first = WAVES + [k, count - 1 - k][turn] * WAVE_WIDTH;
            let edges = [first, first + usize::from(written.fans)];
            total += gap(edges[turn], speed, wave.edges[0])
                + gap(edges[1 - turn], speed, wave.edges[1])
                + gaps(first + 2, jump, wave.jump);
        }
        total == 0.0
    }

    /// The answers a column at a time. A wave that only some have is empty in the rest.
    #[doc(hidden)]
    pub fn columns(&mut self) -> AnswerColumns<'_> {
        let (len, by_kernel) = (self.len(), self.written_by_kernel);
        let fullest =
            by_kernel.or_else(|| self.written.iter().copied().max_by_key(|written| written.waves));
        let written = fullest.unwrap_or_default();
        for row in (0..len).filter(|_| by_kernel.is_none()) {
            let [first, end] =
                [self.written[row], written].map(|one| WAVES + WAVE_WIDTH * usize::from(one.waves));
            (first..end).for_each(|column| self.columns.put(column, row, 0.0));
        }
        let column = |number: usize| self.columns.one(number, len);
        let vector = |first: usize| [0, 1, 2].map(|k| column(first + k));
        let wave = |k: usize| {
            let first = WAVES + k * WAVE_WIDTH;
            WaveColumns {
                edges: [first, first + usize::from(written.fans)].map(column),
                jump: vector(first + 2),
            }
        };
        AnswerColumns {
            flux_left: vector(0),
            flux_right: vector(if written.two_sided || by_kernel.is_none() {
                FLUX_RIGHT
            } else {
                0
            }),
            waves: (0..usize::from(written.waves)).map(wave).collect(),
            form: written.form,
        }
    }

    /// The first problem that has no answer, and why.
    #[doc(hidden)]
    pub fn first_failure(&self) -> Option<(usize, &Failure)> {
        self.failures.first_key_value().map(|(&index, failure)| (index, failure))
    }

    /// Records that problem `index` has no answer, and why.
    pub fn fail(&mut self, index: usize, failure: Failure) {
        self.set(index, &Answer::unwritten());
        self.failures.insert(index, failure);
    }

    /// Why problem `index` has no answer, if it has none.
    #[inline]
    pub fn failure(&self, index: usize) -> Option<&Failure> {
        self.failures.get(&index)
    }
}
