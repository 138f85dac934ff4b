//! A search for failures that random problems miss.
//!
//! It runs in independent rounds, each on one family: draw at random, climb toward the worst margin
//! of each check, then close in on the places where the solver's answer jumps or kinks. It moves the
//! draws behind a problem, so every problem tried belongs to its family. A solver that has source also
//! gets a [guided](super::guided) round beside each set of those.

use super::guided;
use crate::checks::margins::{Margins, fails};
use crate::diagnose::locate::traced::Traced;
use crate::error::Error;
use crate::results::document::Results;
use crate::results::source::Source;
use crate::run::block::BLOCK;
use crate::run::caller::{Caller, Pair};
use crate::run::coverage::Counting;
use crate::run::evaluate::Evaluator;
use crate::run::plan::{Plan, Progress};
use crate::run::solver_run::{SolverResults, SolverRun, assemble};
use crate::run::tally::{Origin, RunningTally};
use dambreak_cases::{Draws, Family};
use dambreak_core::trace::Instrument;
use dambreak_core::{Problem, Solver};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Random draws in a round.
const DRAWS: u64 = 4 * BLOCK as u64;
const GENERATIONS: usize = 12;
/// Lines followed at once, and the intervals that each is cut into.
const LINES: usize = 12;
const CUTS: u32 = 12;
/// Each zoom keeps two intervals of twelve, so this many reach the last digit.
const ZOOMS: usize = 20;

/// When a search ends.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Campaign {
    /// After the plan's number of random draws in each family, and the searches that start from them.
    Samples,
    /// After this long, shared among the solvers.
    Time(Duration),
}

/// What the search keeps of a trial.
#[derive(Clone, Copy)]
struct Reading {
    margins: Margins,
    /// The fluxes and speeds, in the problem's own units.
    outputs: [f64; 5],
}

struct Round<'a> {
    family: &'static Family,
    evaluator: Evaluator<'a>,
    running: RunningTally<'a>,
    counting: Option<Counting<'a>>,
    rng: ChaCha8Rng,
    number: u64,
    /// The draws with the worst margin so far, for each check.
    worst: Vec<Option<(f64, Draws)>>,
}

impl<'a> Round<'a> {
    /// `number` is that of its first problem.
    fn new(
        run: &'a SolverRun,
        pair: Option<&'a Pair>,
        family: &'static Family,
        round: u64,
        number: u64,
    ) -> Self {
        let mut rng =
            ChaCha8Rng::seed_from_u64(run.plan.seed ^ round.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        rng.set_stream(family.index() as u64);
        Self {
            family,
            evaluator: Evaluator::new(
                Caller::within(run.solver, pair).counting_stalls(),
                &run.checks,
            ),
            running: run.running_tally(Source::Family(family)),
            counting: run.counting(),
            rng,
            number: (round << 16) + number,
            worst: vec![None; run.checks.len()],
        }
    }

    fn results(mut self, run: &SolverRun) -> SolverResults {
        let gave_up = self.evaluator.caller.is_out_of_restarts();
        self.running.skipped = self.running.skipped.max(u64::from(gave_up));
        self.running.stalls = self.evaluator.caller.stalls();
        run.results(self.running)
    }
    /// Tries `draws`. There are fewer readings than draws once the solver is out of restarts.
    fn probe(&mut self, draws: &[Draws]) -> Result<Vec<Reading>, Error> {
        let mut readings = Vec::with_capacity(draws.len());
        if self.evaluator.caller.is_out_of_restarts() {
            return Ok(readings);
        }
        let build = |draws| self.family.try_build(draws, &self.evaluator.support());
        let problems: Vec<Problem> = draws.iter().map(build).collect::<Result<_, _>>()?;
        self.evaluator.evaluate(&problems, self.number, |trial, margins| {
            let origin = Origin {
                family: self.family,
                number: self.number + trial.index as u64,
                case: None,
            };
            self.running.record(trial, margins, &origin);
            let (flux, units) = (trial.answer.flux_left, trial.scale.flux());
            let [slow, fast] = trial
                .answer
                .speeds
                .map_or([0.0; 2], |speeds| speeds.interval().map(|s| s / trial.scale.speed));
            readings.push(Reading {
                margins: *margins,
                outputs: [flux[0] / units[0], flux[1] / units[1], flux[2] / units[2], slow, fast],
            });
        })?;
        self.number += draws.len() as u64;
        self.counting.iter_mut().for_each(|counting| counting.count(&problems[..readings.len()]));
        for (reading, draws) in readings.iter().zip(draws) {
            for (k, worst) in self.worst.iter_mut().enumerate() {
                if let Some(margin) = reading
                    .margins
                    .get(k)
                    .filter(|&margin| worst.is_none_or(|(worst, _)| margin > worst))
                {
                    *worst = Some((margin, *draws));
                }
            }
        }
        Ok(readings)
    }

    fn climb(&mut self) -> Result<(), Error> {
        for _ in 0..GENERATIONS {
            let parents = self.worst.iter().flatten().filter(|(margin, _)| !fails(*margin));
            let parents: Vec<Draws> = parents.map(|&(_, draws)| draws).collect();
            let children: Vec<Draws> = parents
                .iter()
                .cycle()
                .take(BLOCK / 2)
                .map(|parent| parent.nudged(&mut self.rng))
                .collect();
            self.probe(&children)?;
        }
        Ok(())
    }

    /// Follows lines between random problems, each time keeping the stretch that bends most.
    fn bisect(&mut self) -> Result<(), Error> {
        let mut lines: Vec<[Draws; 2]> =
            (0..LINES).map(|_| [(); 2].map(|()| Draws::random(&mut self.rng))).collect();
        let points_per_line = CUTS as usize + 1;
        for _ in 0..ZOOMS {
            let points: Vec<Draws> = lines
                .iter()
                .flat_map(|[from, to]| (0..=CUTS).map(|k| from.toward(to, k, CUTS)))
                .collect();
            let readings = self.probe(&points)?;
            let sharpest = |(points, readings): (&[Draws], &[Reading])| {
                let bend = |three: &[Reading]| {
                    let second = |k: usize| {
                        (three[0].outputs[k] - 2.0 * three[1].outputs[k] + three[2].outputs[k])
                            .abs()
                    };
                    (0..5).map(second).fold(0.0, f64::max)
                };
                let (at, bend) =
                    readings.windows(3).map(bend).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
                (bend > 0.0).then(|| [points[at], points[at + 2]])
            };
            lines = points
                .chunks(points_per_line)
                .zip(readings.chunks(points_per_line))
                .filter_map(sharpest)
                .collect();
        }
        Ok(())
    }
}

/// Round `round` on `family`, from the random draws with the numbers `draws`.
fn run_round(
    run: &SolverRun,
    family: &'static Family,
    round: u64,
    draws: std::ops::Range<u64>,
) -> Result<SolverResults, Error> {
    let pair = run.memory.pair(run.solver);
    let mut search = Round::new(run, pair.as_ref(), family, round, 0);
    if family.is_own() {
        // Its witness is drawn again by this number, for its strategy to shrink.
        search.number = draws.start;
    }
    let draws: Vec<Draws> = family.draws(run.plan.seed, draws).collect();
    let mut random = vec![0; run.checks.len()];
    for block in draws.chunks(BLOCK) {
        let readings = search.probe(block)?;
        search.running.skipped += (block.len() - readings.len()) as u64;
        for reading in readings {
            random
                .iter_mut()
                .enumerate()
                .for_each(|(k, count)| *count += u64::from(reading.margins.get(k).is_some()));
        }
    }
    if !family.is_own() {
        search.climb()?;
        search.bisect()?;
    }
    let mut found = search.results(run);
    found.verdicts.iter_mut().zip(random).for_each(|(verdict, count)| verdict.random = Some(count));
    Ok(found)
}

/// Checks the problems to which the solver's own comparisons lead, if it can be traced.
fn run_guided_round(
    run: &SolverRun,
    families: &[&'static Family],
    round: u64,
    is_over: &dyn Fn() -> bool,
) -> Result<SolverResults, Error> {
    let mut found = run.blank();
    let Some(Ok(traced)) = Traced::new(run.solver, Instrument::Values) else { return Ok(found) };
    let families: Vec<&Family> =
        families.iter().copied().filter(|family| !family.is_own()).collect();
    let points = guided::round(&traced, &families, run.plan.seed, round, is_over);
    for family in families {
        // Its problems are numbered after those of the family's own round.
        let pair = run.memory.pair(run.solver);
        let mut search = Round::new(run, pair.as_ref(), family, round, 1 << 15);
        let draws: Vec<Draws> =
            points.iter().filter(|point| point.0 == family).map(|point| point.1).collect();
        for block in draws.chunks(BLOCK) {
            search.probe(block)?;
        }
        found = found.absorb(search.results(run));
    }
    Ok(found)
}

/// Searches for failures of each solver until `campaign` ends or `stop` is set, on the current rayon
/// pool. `progress` is told of the random draws done. The plan's cases are not used.
///
/// # Errors
/// As [`check`](crate::check).
pub fn fuzz(
    solvers: &[&dyn Solver],
    plan: &Plan,
    campaign: Campaign,
    stop: &AtomicBool,
    progress: Progress,
) -> Result<Results, Error> {
    let (start, shard) = (Instant::now(), plan.shard());
    let mut all_found = Vec::new();
    for (position, &solver) in (1..).zip(solvers) {
        let run = SolverRun::new(solver, plan)?;
        let (samples, deadline) = match campaign {
            Campaign::Samples => (plan.samples, None),
            Campaign::Time(time) => {
                (1 << 56, Some(start + time.mul_f64(f64::from(position) / solvers.len() as f64)))
            }
        };
        let over = || {
            stop.load(Ordering::Relaxed)
                || deadline.is_some_and(|deadline| Instant::now() >= deadline)
        };
        let mut families = plan.selected_families(&solver.support());
        let mut rounds =
            (u64::from(shard.index - 1)..samples.div_ceil(DRAWS)).step_by(shard.count as usize);
        let mut found = run.blank();
        // Waves of rounds keep every thread busy. A foreign solver takes one round at a time, so that a
        // family is given up at the same point whatever the threads.
        let wave = if solver.is_foreign() { 1 } else { 2 * rayon::current_num_threads() };
        let mut first = true;
        while !stop.load(Ordering::Relaxed) && (first || !over()) {
            let next: Vec<u64> = rounds.by_ref().take(wave).collect();
            let tasks: Vec<_> = next
                .iter()
                .flat_map(|&round| families.iter().map(move |&family| (round, family)))
                .collect();
            if tasks.is_empty() {
                break;
            }
            // However short the time, every family gets one round.
            let due = |round: u64| {
                !over() || (first && round == next[0] && !stop.load(Ordering::Relaxed))
            };
            let one = |(round, family): (u64, &'static Family)| {
                let draws = round * DRAWS..samples.min((round + 1) * DRAWS);
                progress(draws.end - draws.start);
                run_round(&run, family, round, draws)
            };
            let new =
                tasks.into_par_iter().with_max_len(1).filter(|&(round, _)| due(round)).map(one);
            let (guided, new) = rayon::join(
                || run_guided_round(&run, &families, next[0], &over),
                || new.try_reduce(|| run.blank(), |a, b| Ok(a.absorb(b))),
            );
            found = found.absorb(new?).absorb(guided?);
            families.retain(|family| !found.report.skipped.contains_key(family.name()));
            first = false;
        }
        all_found.push(run.finish(found)?);
    }
    let interrupted = stop.load(Ordering::Relaxed);
    let samples = (matches!(campaign, Campaign::Samples) && !interrupted).then_some(plan.samples);
    let plan = Plan { cases: Vec::new(), saved: Vec::new(), ..plan.clone() };
    Ok(Results { interrupted, ..assemble("fuzz", samples, &plan, all_found) })
}
