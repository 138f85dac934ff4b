//! Timing solvers. They take turns in short rounds, so that a busy machine slows them all alike.

mod median;
mod timer;

pub use timer::Mode;
#[doc(hidden)]
pub use timer::Timer;

use crate::error::Error;
use crate::run::plan::Progress;
use dambreak_cases::Family;
use dambreak_core::lanes::Level;
use dambreak_core::{Problem, Solver, Support};
use median::median;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::{Duration, Instant};

/// The fewest rounds that give a 99% interval.
const LEAST_ROUNDS: usize = 8;
/// While the noise leaves a gate open, the rounds go on for up to this many times as long.
const PATIENCE: u32 = 8;

/// Problems in each timed batch.
pub const BATCH: usize = 4096;
/// The workload that draws on every wet, flat family but `ties`, whose coincidences no simulation meets.
pub const MIXED: &str = "mixed";

/// Whether this is a debug build, or one with little optimisation. Its times may be off by a hundred times.
#[doc(hidden)]
pub const IS_UNOPTIMISED: bool = cfg!(unoptimised);

/// One solver on one workload.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// The solver's name.
    pub solver: String,
    /// [`MIXED`], or a family.
    pub workload: String,
    /// How it was called.
    pub mode: Mode,
    /// The median nanoseconds for each interface; `None` if the answers were not good.
    pub nanoseconds: Option<f64>,
    /// The 95% confidence interval of that.
    pub interval: Option<[f64; 2]>,
    /// What was wrong with the answers.
    pub fault: Option<String>,
    /// The time over that of the solver named as the baseline.
    pub ratio: Option<f64>,
    /// The 99% confidence interval of that.
    #[serde(default)]
    pub ratio_interval: Option<[f64; 2]>,
    /// Whether it is from a debug or unoptimised build, and so says nothing of the solver's true cost.
    #[serde(default)]
    pub unoptimised: bool,
    /// The nanoseconds in each round.
    #[serde(skip)]
    rounds: Vec<f64>,
}

impl Timing {
    /// Whether it fails a gate at the ratio `limit`: its whole interval is above that. Answers that could
    /// not be timed fail any gate.
    pub fn exceeds(&self, limit: f64) -> bool {
        let least = self.ratio_interval.map(|[low, _]| low).or(self.ratio);
        self.fault.is_some() || least.is_some_and(|least| least > limit)
    }

    /// Whether the noise is too great to tell which side of `limit` its ratio is on.
    pub fn straddles(&self, limit: f64) -> bool {
        self.ratio_interval.is_some_and(|[low, high]| low <= limit && limit < high)
    }
}

/// Every workload, with its name: the mixed one, and then each family that needs no tracer and no bed.
#[doc(hidden)]
pub fn workloads() -> impl Iterator<Item = (&'static str, Option<&'static Family>)> {
    let flat = Family::all().iter().filter(|family| family.suits(&Support::default()));
    [(MIXED, None)].into_iter().chain(flat.map(|family| (family.name(), Some(family))))
}

/// The shuffled problems of a workload at `g = 9.81`, with no tracer: the same for every solver.
pub fn workload(family: Option<&'static Family>) -> Vec<Problem> {
    let support = Support::default().with_gravity(9.81);
    let families: Vec<&Family> = match family {
        Some(family) => vec![family],
        None => Family::all()
            .iter()
            .filter(|family| family.is_wet() && family.suits(&support) && family.name() != "ties")
            .collect(),
    };
    let each = BATCH.div_ceil(families.len()) as u64;
    let mut problems: Vec<Problem> =
        families.iter().flat_map(|family| family.problems(1, 0..each, support)).collect();
    problems.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
    problems.truncate(BATCH);
    problems
}

/// What to time, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schedule {
    /// The workloads; `None` is the mixed one.
    pub workloads: Vec<Option<&'static Family>>,
    /// The modes. A foreign solver is timed in batches only.
    pub modes: Vec<Mode>,
    /// The time for each solver, workload and mode.
    pub each: Duration,
    /// The vector instructions that kernels use.
    pub level: Level,
    /// The solver that the others' [ratios](Timing::ratio) are to.
    pub baseline: Option<String>,
    /// The ratio that will be gated on.
    pub limit: Option<f64>,
}

impl Schedule {
    /// The mixed workload in every mode, at the best level.
    pub fn new(each: Duration) -> Self {
        let (workloads, modes) = (vec![None], Mode::ALL.to_vec());
        Self { workloads, modes, each, level: Level::best(), baseline: None, limit: None }
    }

    fn timings(&self, timers: &[Timer], workload: &str) -> Vec<Timing> {
        let timing = |timer: &Timer| {
            let estimate = median(&timer.rounds, 0.95).filter(|_| timer.fault.is_none());
            Timing {
                solver: timer.solver.name().to_owned(),
                workload: workload.to_owned(),
                mode: timer.mode,
                nanoseconds: estimate.map(|(value, _)| value),
                interval: estimate.map(|(_, interval)| interval),
                fault: timer.fault.clone(),
                ratio: None,
                ratio_interval: None,
                unoptimised: IS_UNOPTIMISED,
                rounds: timer.rounds.clone(),
            }
        };
        let mut timings: Vec<Timing> = timers.iter().map(timing).collect();
        if let Some(baseline) = &self.baseline {
            set_ratios(&mut timings, baseline);
        }
        timings
    }

    /// Runs rounds until the time is up, and a gate can be decided.
    fn take_turns(&self, timers: &mut [Timer], progress: Progress) {
        let (mut order, mut rng) =
            ((0..timers.len()).collect::<Vec<_>>(), ChaCha8Rng::seed_from_u64(1));
        for stage in 0..PATIENCE {
            let (start, mut shown) = (Instant::now(), 0);
            for round in 0.. {
                let done = start.elapsed().div_duration_f64(self.each) as usize;
                for _ in (shown..done.min(timers.len())).filter(|_| stage == 0) {
                    progress(1);
                }
                shown = done;
                let is_over = done >= timers.len() && round >= LEAST_ROUNDS;
                if is_over || timers.iter().all(|timer| timer.fault.is_some()) {
                    break;
                }
                // No solver always runs in another's wake.
                order.shuffle(&mut rng);
                order.iter().for_each(|&index| timers[index].round());
            }
            let is_open = |limit| self.timings(timers, "").iter().any(|one| one.straddles(limit));
            if !self.limit.is_some_and(is_open) {
                break;
            }
        }
    }

    /// Times `solvers`. `progress` gets 1 for each solver, workload and mode.
    ///
    /// # Errors
    /// If a foreign solver cannot be run.
    pub fn run(&self, solvers: &[&dyn Solver], progress: Progress) -> Result<Vec<Timing>, Error> {
        let mut timings = Vec::new();
        for &family in &self.workloads {
            let (problems, mut timers) = (workload(family), Vec::new());
            for &solver in solvers {
                for &mode in &self.modes {
                    match Timer::new(solver, &problems, mode, self.level)? {
                        Some(timer) => timers.push(timer),
                        None => progress(1),
                    }
                }
            }
            self.take_turns(&mut timers, progress);
            timers.iter_mut().try_for_each(Timer::verify)?;
            timings.extend(self.timings(&timers, family.map_or(MIXED, Family::name)));
        }
        Ok(timings)
    }
}

/// [`Schedule::run`] at the best level. Nothing is written to the folder.
///
/// # Errors
/// If a foreign solver cannot be run.
pub fn measure(
    solvers: &[&dyn Solver],
    workloads: &[Option<&'static Family>],
    modes: &[Mode],
    each: Duration,
    _folder: &Path,
    progress: Progress,
) -> Result<Vec<Timing>, Error> {
    Schedule { workloads: workloads.to_vec(), modes: modes.to_vec(), ..Schedule::new(each) }
        .run(solvers, progress)
}

/// Sets each timing's [`ratio`](Timing::ratio) to that of the solver `baseline` on the same workload: the
/// median over the rounds in which both ran.
pub fn set_ratios(timings: &mut [Timing], baseline: &str) {
    let baselines: Vec<Timing> =
        timings.iter().filter(|timing| timing.solver == baseline).cloned().collect();
    for timing in timings {
        let same = baselines
            .iter()
            .find(|base| base.workload == timing.workload && base.mode == timing.mode);
        let same = same.filter(|_| timing.solver != baseline);
        timing.ratio = same.and_then(|base| Some(timing.nanoseconds? / base.nanoseconds?));
        let paired = same.filter(|_| timing.ratio.is_some()).and_then(|base| {
            let ratios = timing.rounds.iter().zip(&base.rounds).map(|(own, base)| own / base);
            median(&ratios.collect::<Vec<_>>(), 0.99)
        });
        timing.ratio = paired.map(|(ratio, _)| ratio).or(timing.ratio);
        timing.ratio_interval = paired.map(|(_, interval)| interval);
    }
}
