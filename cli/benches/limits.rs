//! How far each kernel is from the limit that its divisions and square roots set.
//!
//! The operations are counted by running the kernel on a number type that records them, keeping only
//! those that the flux and speeds depend on. Their cost is timed by kernels that do nothing else.

use dambreak::{Problem, Solver};
use dambreak_approximate_state::{Dukowicz, FluxInvariants, TwoRarefaction, TwoShock};
use dambreak_core::kernel::{Conserved, Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::solve_by_kernel;
use dambreak_harness::studies::timing::{Mode, measure, workload};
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

macro_rules! count_all {
    ($problems:expr; $($kernel:expr),*) => { [$(counted($kernel, $problems)),*] };
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    use dambreak_central::{LaxFriedrichs, Rusanov};
    use dambreak_well_balanced::{FWave, Hydrostatic};
    let problems = workload(None);
    let kernels = count_all!(&problems; Only::<false>, Only::<true>, dambreak_exact::Exact, Roe, RoeHartenHyman, RoeFloor::default(),
        RoeResolve, HllDavis, Hlle, HllMean, HllBounded, Hllc, HllcTwoFan, Rusanov, LaxFriedrichs::default(), TwoShock, Dukowicz,
        TwoRarefaction, FluxInvariants, FWave, Hydrostatic::new(Hllc));
    let (solvers, scratch): (Vec<&dyn Solver>, _) =
        (kernels.iter().map(|(solver, _)| &**solver).collect(), tempfile::tempdir()?);
    let timings = measure(
        &solvers,
        &[None],
        &[Mode::Batch],
        Duration::from_secs(1),
        scratch.path(),
        &|_| {},
    )?;
    let times: Vec<f64> = timings
        .iter()
        .map(|timing| timing.nanoseconds.ok_or("an answer was wrong"))
        .collect::<Result<_, _>>()?;

    let [division, root] = [0, 1].map(|k| times[k] / REPEATS as f64);
    println!(
        "\nfor each interface, a division takes {division:.3} ns and a square root {root:.3} ns\n"
    );
    println!(
        "| solver | divisions | square roots | other operations | limit, ns | measured, ns | over the limit |\n|---|---|---|---|---|---|---|"
    );
    for ((solver, [divisions, roots, others]), time) in kernels.iter().zip(times).skip(2) {
        let limit = divisions * division + roots * root;
        println!(
            "| `{}` | {divisions:.1} | {roots:.1} | {others:.0} | {limit:.2} | {time:.2} | {:.1} |",
            solver.name(),
            time / limit
        );
    }
    Ok(())
}
