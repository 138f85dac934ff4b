//! Timing solvers with criterion.
//!
//! Criterion prints and returns nothing, so [`measure`] belongs in a child process with its output
//! discarded, and reads its estimates back from the folder that criterion writes.

use crate::checks::distance::flux_distance;
use crate::checks::finite::is_finite;
use crate::checks::support::carried;
use crate::checks::tolerance::Scale;
use crate::error::Error;
use crate::run::caller::{Caller, catch};
use crate::run::plan::Progress;
use criterion::{Criterion, SamplingMode};
use dambreak_cases::Family;
use dambreak_core::{Answers, Batch, Detail, Problem, Solver, Support};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

/// Problems in each timed batch.
pub const BATCH: usize = 4096;
/// The workload that draws on every wet, flat family but `ties`, whose coincidences no simulation meets.
pub const MIXED: &str = "mixed";

/// How a solver is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// A batch, for fluxes and speeds.
    Batch,
    /// A batch, with waves.
    BatchWaves,
    /// One problem at a time, with waves.
    Scalar,
}

impl Mode {
    /// Every mode.
    pub const ALL: [Self; 3] = [Self::Batch, Self::BatchWaves, Self::Scalar];

    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Batch => "batch",
            Self::BatchWaves => "batch-waves",
            Self::Scalar => "scalar",
        }
    }
}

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
}

impl Timing {
    /// Whether it fails a gate at the ratio `limit`. Answers that could not be timed fail any gate.
    pub fn exceeds(&self, limit: f64) -> bool {
        self.fault.is_some() || self.ratio.is_some_and(|ratio| ratio > limit)
    }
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

/// Why the timed `answers` cannot be trusted: they must be finite, and those that a plain call gives.
fn fault(
    solver: &dyn Solver,
    problems: &[Problem],
    answers: &Answers,
) -> Result<Option<String>, Error> {
    let (support, mut caller) = (solver.support(), Caller::new(solver));
    for (index, problem) in problems.iter().enumerate() {
        let timed = answers.get(index);
        if !is_finite(&timed, carried(&support)) {
            return Ok(Some("an answer is not finite".to_owned()));
        }
        if !solver.is_foreign() || index % 16 == 0 {
            let scale = Scale::of(problem, &support);
            let agrees = |alone| {
                flux_distance(&timed, &alone, &scale, carried(&support)) <= scale.conditioned
            };
            if !caller.alone(problem)?.is_ok_and(agrees) {
                return Ok(Some("an answer differs from the same problem solved alone".to_owned()));
            }
        }
    }
    Ok(None)
}

/// Times one solver under the name `id`, and returns what was wrong with its answers.
fn time(
    criterion: &mut Criterion,
    id: &str,
    solver: &dyn Solver,
    problems: &[Problem],
    mode: Mode,
) -> Result<Option<String>, Error> {
    let batch = Batch::new(problems);
    let mut answers = Answers::new(
        problems.len(),
        if mode == Mode::Batch { Detail::Flux } else { Detail::Waves },
    );
    let run = |answers: &mut Answers, repeats: u64| {
        catch(|| {
            if mode != Mode::Scalar {
                return solver.time_batch(&batch, answers, repeats);
            }
            let start = Instant::now();
            for problem in (0..repeats).flat_map(|_| problems) {
                black_box(&solver.solve(black_box(problem)));
            }
            let elapsed = start.elapsed();
            problems
                .iter()
                .enumerate()
                .for_each(|(index, problem)| answers.set(index, &solver.solve(problem)));
            Ok(elapsed)
        })
    };
    let mut failure = run(&mut answers, 1).err();
    if failure.is_none() {
        if let Some(fault) = fault(solver, problems, &answers)? {
            return Ok(Some(fault));
        }
        let mut group = criterion.benchmark_group(id);
        group.sampling_mode(SamplingMode::Flat).bench_function("time", |bencher| {
            bencher.iter_custom(|repeats| {
                let timed = if let Some(failure) = &failure {
                    Err(failure.clone())
                } else {
                    run(&mut answers, repeats)
                };
                // Criterion cannot be stopped, and does not take a time of zero.
                timed.unwrap_or_else(|cause| {
                    failure = Some(cause);
                    Duration::from_millis(repeats)
                })
            });
        });
        group.finish();
    }
    failure
        .map_or_else(|| fault(solver, problems, &answers), |failure| Ok(Some(failure.to_string())))
}

fn read_estimate(path: &Path) -> Option<[f64; 3]> {
    let estimates: serde_json::Value = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
    let number = |pointer: &str| Some(estimates.pointer(pointer)?.as_f64()? / BATCH as f64);
    Some([
        number("/median/point_estimate")?,
        number("/median/confidence_interval/lower_bound")?,
        number("/median/confidence_interval/upper_bound")?,
    ])
}

/// Times each solver on each workload (`None` is the mixed one) for about `each`, with criterion's
/// files in the empty folder `scratch`. A foreign solver is timed in batches only. `progress` gets 1
/// for each solver, workload and mode.
///
/// # Errors
/// If a foreign solver cannot be run, or criterion leaves no estimate.
pub fn measure(
    solvers: &[&dyn Solver],
    workloads: &[Option<&'static Family>],
    modes: &[Mode],
    each: Duration,
    scratch: &Path,
    progress: Progress,
) -> Result<Vec<Timing>, Error> {
    let mut criterion = Criterion::default()
        .output_directory(scratch)
        .without_plots()
        .warm_up_time(each / 4)
        .measurement_time(each)
        .sample_size(20)
        .nresamples(5000);
    let mut timings = Vec::new();
    for &family in workloads {
        let problems = workload(family);
        for (&solver, &mode) in
            solvers.iter().flat_map(|solver| modes.iter().map(move |mode| (solver, mode)))
        {
            let support = solver.support();
            let fitted: Option<Vec<Problem>> =
                problems.iter().map(|problem| support.fit(problem)).collect();
            if let Some(fitted) = fitted.filter(|_| mode != Mode::Scalar || !solver.is_foreign()) {
                // Numbered, since criterion makes a folder of the name.
                let id = timings.len().to_string();
                let fault = time(&mut criterion, &id, solver, &fitted, mode)?;
                let estimate = match fault {
                    Some(_) => None,
                    None => Some(
                        read_estimate(&scratch.join(&id).join("time/new/estimates.json"))
                            .ok_or_else(|| {
                                format!("criterion left no estimate for {}", solver.name())
                            })?,
                    ),
                };
                timings.push(Timing {
                    solver: solver.name().to_owned(),
                    workload: family.map_or(MIXED, Family::name).to_owned(),
                    mode,
                    nanoseconds: estimate.map(|[median, ..]| median),
                    interval: estimate.map(|[_, low, high]| [low, high]),
                    fault,
                    ratio: None,
                });
            }
            progress(1);
        }
    }
    Ok(timings)
}

/// Sets each timing's [`ratio`](Timing::ratio) to that of the solver `baseline` on the same workload.
pub fn set_ratios(timings: &mut [Timing], baseline: &str) {
    let baselines: Vec<Timing> =
        timings.iter().filter(|timing| timing.solver == baseline).cloned().collect();
    for timing in timings {
        let same = baselines
            .iter()
            .find(|base| base.workload == timing.workload && base.mode == timing.mode);
        let same = same.filter(|_| timing.solver != baseline);
        timing.ratio = same.and_then(|base| Some(timing.nanoseconds? / base.nanoseconds?));
    }
}
