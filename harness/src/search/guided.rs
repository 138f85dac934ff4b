//! Steers by the solver's own comparisons: toward each outcome not yet seen, and onto each exact tie.
//!
//! The gap between a comparison's two sides is a function of each draw behind a problem. Newton's method
//! finds its root, and the problems on either side of that take both ways.

use crate::diagnose::locate::traced::{Kind, Run, Traced};
use dambreak_cases::{Draws, Family};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// The random problems from each family that a round starts with.
const SEEDS: u64 = 12;
/// The [cost](dambreak_core::trace::Instrumented::cost) of a round, and the most problems that it proposes.
const BUDGET: u64 = 700_000;
const MOST_PROBLEMS: usize = 8_000;
/// Enough for the double root of a squared distance, on which each step only halves the error.
const STEPS: usize = 48;
/// The starts that are kept for each comparison.
const STARTS: usize = 24;

/// A problem, by its family and its draws.
pub(super) type Point = (&'static Family, Draws);

/// What is known of one comparison.
#[derive(Default)]
struct Target {
    /// Whether its left side has been less than its right, equal, and greater.
    seen: [bool; 3],
    /// Problems that reach it. The last did something new on its line or before it.
    starts: Vec<Point>,
    attempts: u32,
}

struct Search<'a> {
    traced: &'a Traced,
    targets: BTreeMap<usize, Target>,
    /// Each run of outcomes that a line has had. Fortran makes both comparisons of an `.and.`, so only
    /// the pair shows progress toward the branch.
    patterns: BTreeSet<Vec<(usize, Ordering)>>,
    points: Vec<Point>,
    rng: ChaCha8Rng,
}

fn comparisons(run: &Run) -> impl Iterator<Item = (usize, [f64; 2])> {
    let steps = run.steps.iter().filter(|step| step.kind == Kind::Compare);
    steps.map(|step| (step.event.site, step.event.operands))
}

impl Search<'_> {
    fn visit(&mut self, point: Point) -> Run {
        let run = self.traced.run(&point.0.build(&point.1, &self.traced.support));
        let mut is_new = false;
        for line in run.steps.chunk_by(|a, b| a.line == b.line) {
            let compared = line.iter().filter(|step| step.kind == Kind::Compare).take(8);
            let pattern = compared.filter_map(|step| {
                let [a, b] = step.event.operands;
                Some((step.event.site, a.partial_cmp(&b)?))
            });
            is_new |= self.patterns.insert(pattern.collect());
        }
        for (site, [a, b]) in comparisons(&run) {
            let target = self.targets.entry(site).or_default();
            if let Some(order) = a.partial_cmp(&b) {
                target.seen[(order as i8 + 1) as usize] = true;
            }
            if target.starts.last() != Some(&point) && (is_new || target.starts.len() < STARTS) {
                target.starts.push(point);
            }
        }
        self.points.push(point);
        run
    }

    /// Moves one draw of `start` until the comparison at `site` ties, and then steps to either side.
    fn steer(&mut self, site: usize, (family, mut start): Point, index: usize) {
        let first = i128::from(start.values()[index]);
        // A loop makes the comparison several times, and one of those is followed.
        let turn = self.rng.random_range(0..3);
        let mut gap_at = |word: i128| {
            let mut draws = start;
            draws.values()[index] = u64::try_from(word).ok()?;
            let run = self.visit((family, draws));
            let [a, b] = comparisons(&run).filter(|one| one.0 == site).take(turn + 1).last()?.1;
            Some(a - b).filter(|gap| gap.is_finite())
        };
        let Some(mut best) = gap_at(first).map(|gap| (first, gap)) else { return };
        let (mut reach, mut setbacks) = (1_i128 << 52, 0);
        for _ in 0..STEPS {
            // The slope is taken on the near side, since the gap may turn back at its root.
            let mut probe = |step: i128| {
                gap_at(best.0 + step).filter(|&gap| gap != best.1).map(|gap| (step, gap))
            };
            let Some((step, gap)) =
                probe(reach).or_else(|| probe(-reach)).or_else(|| probe(reach << 8))
            else {
                break;
            };
            let mut jump = (-best.1 * step as f64 / (gap - best.1)).clamp(-2e18, 2e18) as i128;
            let better = (0..4).find_map(|_| {
                let word = (best.0 + jump).clamp(0, u64::MAX.into());
                jump /= 3;
                gap_at(word).filter(|gap| gap.abs() < best.1.abs()).map(|gap| (word, gap))
            });
            match better {
                Some(better) => {
                    reach = ((best.0 - better.0) >> 12).signum()
                        * ((best.0 - better.0).abs() >> 12).max(1 << 12);
                    reach = if reach == 0 { 1 << 12 } else { reach };
                    best = better;
                }
                None => (reach, setbacks) = (-reach, setbacks + 1),
            }
            if best.1 == 0.0 || setbacks > 1 {
                break;
            }
        }
        if best.0 != first || best.1 == 0.0 {
            for shift in [4, 8, 11, 14, 20, 26] {
                gap_at(best.0 + (1 << shift));
                gap_at(best.0 - (1 << shift));
            }
        }
    }
}

/// The problems of round `round`. It ends early once `is_over`.
pub(super) fn round(
    traced: &Traced,
    families: &[&'static Family],
    seed: u64,
    round: u64,
    is_over: &dyn Fn() -> bool,
) -> Vec<Point> {
    let (start, rng) = (traced.cost(), ChaCha8Rng::seed_from_u64(seed ^ round.rotate_left(32)));
    let mut search = Search {
        traced,
        targets: BTreeMap::new(),
        patterns: BTreeSet::new(),
        points: Vec::new(),
        rng,
    };
    let is_spent = |search: &Search| {
        is_over() || traced.cost() - start > BUDGET || search.points.len() > MOST_PROBLEMS
    };
    for number in round * SEEDS..(round + 1) * SEEDS {
        for &family in families {
            if traced.cost() - start < BUDGET / 4 && !is_over() {
                family
                    .draws(seed, number..number + 1)
                    .for_each(|draws| _ = search.visit((family, draws)));
            }
        }
    }
    while !is_spent(&search) {
        // A way not yet taken gets the most attempts, and then a tie not yet met.
        let turn = |target: &Target| match target.seen {
            [false, _, _] | [_, _, false] => target.attempts,
            [_, false, _] => 4 * target.attempts + 3,
            _ => 8 * target.attempts + 7,
        };
        let Some((&site, target)) =
            search.targets.iter_mut().min_by_key(|(_, target)| turn(target))
        else {
            break;
        };
        target.attempts += 1;
        let count = target.starts.len();
        let from = if search.rng.random() { count.saturating_sub(3) } else { 0 };
        let mut start = target.starts[search.rng.random_range(from..count)];
        // Most draws go unused or leave this comparison as it is, which costs only a few runs to learn.
        let offset = search.rng.random_range(0..start.1.values().len());
        for index in (0..start.1.values().len()).cycle().skip(offset).take(11) {
            let before = search.points.len();
            search.steer(site, start, index);
            if search.points.len() - before > 6 || is_spent(&search) {
                break;
            }
        }
    }
    search.points
}
