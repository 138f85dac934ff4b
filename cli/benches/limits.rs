//! How far each kernel is from the limit that its operations set, at AVX2 and at the best level.
//!
//! The operations are counted by running the kernel on a number type that records them, keeping only
//! those that the flux and speeds depend on. Their cost is timed by kernels that do nothing else.

use dambreak::{Problem, Solver};
use dambreak_approximate_state::{Dukowicz, FluxInvariants, TwoRarefaction, TwoShock};
use dambreak_core::kernel::{Conserved, Interface, Kernel, Outcome};
use dambreak_core::lanes::{Lanes, Level};
use dambreak_core::solve_by_kernel;
use dambreak_harness::studies::timing::{Mode, Schedule, workload};
use dambreak_hll::{HllBounded, HllDavis, HllMean, Hllc, HllcTwoFan, Hlle};
use dambreak_roe::{Roe, RoeFloor, RoeHartenHyman, RoeResolve};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};
use std::time::Duration;

/// A lane's iterations cost its whole vector, so the count is for the widest.
const WIDTH: usize = 8;
const REPEATS: usize = 12;

/// A vector, and the identity of the expression that gave it. A mask is 0 or 1 in each lane.
#[derive(Clone, Copy)]
struct Traced([f64; WIDTH], u64);

thread_local! {
    static GRAPH: RefCell<HashMap<u64, (&'static str, [u64; 3])>> = RefCell::default();
    /// The expressions that something depends on.
    static NEEDED: RefCell<Vec<u64>> = RefCell::default();
}

fn record(
    name: &'static str,
    [a, b, c]: [Traced; 3],
    each: impl Fn(f64, f64, f64) -> f64,
) -> Traced {
    let node = (name, [a.1, b.1, c.1]);
    let identity = BuildHasherDefault::<DefaultHasher>::default().hash_one(node);
    GRAPH.with_borrow_mut(|graph| graph.insert(identity, node));
    Traced(std::array::from_fn(|k| each(a.0[k], b.0[k], c.0[k])), identity)
}

macro_rules! binary {
    ($($operator:ident $method:ident $each:expr),*) => {$(
        impl $operator for Traced {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                record(stringify!($method), [self, other, other], |a, b, _| $each(a, b))
            }
        }
    )*};
}
binary!(Add add f64::add, Sub sub f64::sub, Mul mul f64::mul, Div div f64::div, BitAnd bitand f64::min, BitOr bitor f64::max);

impl Mul<f64> for Traced {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * self.splat(factor)
    }
}

impl Neg for Traced {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Not for Traced {
    type Output = Self;
    fn not(self) -> Self {
        self.splat(1.0) - self
    }
}

impl Lanes for Traced {
    type Mask = Self;
    fn splat(self, value: f64) -> Self {
        Self([value; WIDTH], value.to_bits())
    }
    fn sqrt(self) -> Self {
        record("sqrt", [self; 3], |a, _, _| a.sqrt())
    }
    fn abs(self) -> Self {
        record("abs", [self; 3], |a, _, _| a.abs())
    }
    fn below(self, other: Self) -> Self {
        record("below", [self, other, other], |a, b, _| f64::from(a < b))
    }
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        record("select", [mask, yes, no], |mask, yes, no| if mask == 1.0 { yes } else { no })
    }
    fn min(self, other: Self) -> Self {
        record("min", [self, other, other], |a, b, _| if a < b { a } else { b })
    }
    fn max(self, other: Self) -> Self {
        record("max", [self, other, other], |a, b, _| if a > b { a } else { b })
    }
    fn any(mask: Self) -> bool {
        NEEDED.with_borrow_mut(|needed| needed.push(mask.1));
        mask.0.contains(&1.0)
    }
}

/// A solver, with its mean number of divisions, of square roots and of all other operations.
fn counted<K: Kernel<N> + Solver + 'static, const N: usize>(
    kernel: K,
    problems: &[Problem],
) -> (Box<dyn Solver>, [f64; 3]) {
    let mut counts = [0.0; 3];
    for vector in problems.chunks_exact(WIDTH) {
        let inputs = std::array::from_fn(|column| {
            Traced(std::array::from_fn(|k| vector[k].to_array()[column]), column as u64 + 1)
        });
        let outcome = kernel.kernel(&Interface::new(inputs, None));
        let outputs = outcome
            .flux_left
            .to_array()
            .into_iter()
            .chain(outcome.flux_right.to_array())
            .chain(outcome.speeds);
        let (mut pending, graph, mut seen) = (NEEDED.take(), GRAPH.take(), HashSet::new());
        pending.extend(outputs.map(|output| output.1));
        while let Some(identity) = pending.pop() {
            if let Some((name, operands)) = graph.get(&identity).filter(|_| seen.insert(identity)) {
                counts[["div", "sqrt"].iter().position(|kind| kind == name).unwrap_or(2)] +=
                    WIDTH as f64 / problems.len() as f64;
                pending.extend(operands);
            }
        }
    }
    (Box::new(kernel), counts)
}

/// Nothing but independent square roots, or else divisions.
struct Only<const ROOTS: bool>;

impl<const ROOTS: bool> Kernel<0> for Only<ROOTS> {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 0> {
        let (h, mut sum) = (face.left.q.h, face.g);
        for k in 1..=REPEATS {
            let x = h + h.splat(k as f64);
            sum = sum + if ROOTS { x.sqrt() } else { h / x };
        }
        Outcome::new(Conserved::tracer(sum), [h; 2], [])
    }
}

impl<const ROOTS: bool> Solver for Only<ROOTS> {
    solve_by_kernel!();

    fn name(&self) -> &str {
        if ROOTS { "square roots" } else { "divisions" }
    }
}

/// Nothing but sums and products, in enough independent chains to keep every unit busy.
struct Arithmetic;

impl Kernel<0> for Arithmetic {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 0> {
        let (h, g) = (face.left.q.h, face.g);
        let mut chains = [h; REPEATS];
        for (k, chain) in chains.iter_mut().enumerate() {
            *chain = h + h.splat(k as f64);
        }
        for _ in 0..8 {
            for chain in &mut chains {
                *chain = *chain * g + h;
            }
        }
        let mut sum = g;
        for chain in chains {
            sum = sum + chain;
        }
        Outcome::new(Conserved::tracer(sum), [h; 2], [])
    }
}

impl Solver for Arithmetic {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "sums and products"
    }
}

macro_rules! count_all {
    ($problems:expr; $($kernel:expr),*) => { [$(counted($kernel, $problems)),*] };
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    use dambreak_central::{LaxFriedrichs, Rusanov};
    use dambreak_well_balanced::{Bernoulli, FWave, Hydrostatic};
    let problems = workload(None);
    let kernels = count_all!(&problems; Only::<false>, Only::<true>, Arithmetic, dambreak_exact::Exact, Roe, RoeHartenHyman, RoeFloor::default(),
        RoeResolve, HllDavis, Hlle, HllMean, HllBounded, Hllc, HllcTwoFan, Rusanov, LaxFriedrichs::default(), TwoShock, Dukowicz,
        TwoRarefaction, FluxInvariants, FWave, Hydrostatic::new(Hllc), Bernoulli::new(Hllc));
    let solvers: Vec<&dyn Solver> = kernels.iter().map(|(solver, _)| &**solver).collect();
    let mut rows: Vec<String> = kernels
        .iter()
        .map(|(solver, [divisions, roots, others])| {
            format!("| `{}` | {divisions:.1} | {roots:.1} | {others:.0} |", solver.name())
        })
        .collect();
    let levels = Level::available()
        .iter()
        .filter(|level| ["avx2", Level::best().name()].contains(&level.name()));
    for &level in levels {
        let mut schedule = Schedule::new(Duration::from_secs(1));
        (schedule.modes, schedule.level) = (vec![Mode::Batch], level);
        let times: Vec<f64> = schedule
            .run(&solvers, &|_| {})?
            .iter()
            .map(|timing| timing.nanoseconds.ok_or("an answer was wrong"))
            .collect::<Result<_, _>>()?;
        let [division, root, other] = [0, 1, 2].map(|k| times[k] / kernels[k].1[k]);
        println!(
            "{}: for each interface, a division takes {division:.3} ns, a square root {root:.3} ns and another operation {other:.4} ns",
            level.name()
        );
        for ((row, (_, [divisions, roots, others])), time) in
            rows.iter_mut().zip(&kernels).zip(times)
        {
            // The divider works beside the other units, so the busier of the two sets the limit.
            let limit = (divisions * division + roots * root).max(others * other);
            *row += &format!(" {time:.2} | {:.2} |", time / limit);
        }
    }
    println!(
        "\nAfter the counts, each level has its nanoseconds, and their ratio to the limit.\n\n{}",
        rows[3..].join("\n")
    );
    Ok(())
}
