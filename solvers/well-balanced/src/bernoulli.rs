use dambreak_core::kernel::{Conserved, Interface, Kernel, Layout, Outcome, Side};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

const ROOT_THREE: f64 = 1.732_050_807_568_877_2;
/// The greatest value of `y − y³`, which it takes at critical flow, `y = 1/√3`.
const CHOKED: f64 = 2.0 / (3.0 * ROOT_THREE);

/// Any flat-bed kernel with `WAVES` waves, on the two sides carried to the higher bed as a steady flow would be.
///
/// Each side keeps its discharge, its head and its side of critical flow, and its momentum flux is raised
/// by what it loses on the way. Where the head cannot lift the discharge, the flow is choked, and takes the
/// critical state that the head allows. Any steady flow over a step stays as it is.
#[derive(Clone, Debug)]
pub struct Bernoulli<K, const WAVES: usize> {
    inner: K,
    name: String,
}

impl<K: Kernel<WAVES> + Solver, const WAVES: usize> Bernoulli<K, WAVES> {
    /// Named `bernoulli-` and the name of `inner`.
    pub fn new(inner: K) -> Self {
        Self { name: format!("bernoulli-{}", inner.name()), inner }
    }
}

/// The root `d` of `d²(√3 + d) = gap` that has the given `sign`.
#[inline(always)]
fn offset<T: Lanes>(gap: T, sign: T) -> T {
    let root_three = gap.splat(ROOT_THREE);
    let mut d = sign * (gap / root_three).sqrt();
    d = sign * (gap / (root_three + d)).sqrt();
    // That is within 4%, from which four of Newton's steps reach the last digit.
    for _ in 0..4 {
        let slope = d * (root_three * 2.0 + d * 3.0);
        d = d - (d * d * (root_three + d) - gap) * (slope * sign).recip_or_zero() * sign;
    }
    d
}

/// `side` after it has climbed by `rise`.
///
/// With `E` the head above the new bed and `y` the speed over `√(2gE)`, the depth is `E(1 − y²)` and the
/// discharge is `E√(2gE)(y − y³)`.
#[inline(always)]
fn lifted<T: Lanes>(side: &Side<T>, rise: T, g: T) -> Side<T> {
    let (zero, one, speed) = (g.splat(0.0), g.splat(1.0), side.u.abs());
    let head = ((side.q.h - rise) + speed * speed / (g * 2.0)).max(zero);
    let free_fall = (g * head * 2.0).sqrt();
    let share = (speed * free_fall.recip_or_zero()) * (side.q.h * head.recip_or_zero());
    let (is_choked, is_fast) = (share.above(g.splat(CHOKED)), speed.above(side.c));
    let gap = (g.splat(CHOKED) - share).max(zero);
    let y = g.splat(1.0 / ROOT_THREE) + offset(gap, T::select(is_fast, one, -one));
    // Each form is free of cancellation on its own side of critical.
    let h = T::select(
        is_fast & !is_choked,
        side.q.hu.abs() * (y * free_fall).recip_or_zero(),
        head * (one - y * y),
    );
    let critical = h * y * free_fall * T::select(side.u.negative(), -one, one);
    let q = Conserved { h, hu: T::select(is_choked, critical, side.q.hu), hv: h * side.v };
    Side::inner(Conserved::select(rise.positive(), q, side.q), side.bed, g)
}

impl<K: Kernel<WAVES>, const WAVES: usize> Kernel<WAVES> for Bernoulli<K, WAVES> {
    const LAYOUT: Layout = K::LAYOUT.with_bed();

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, WAVES> {
        let rise = face.right.bed - face.left.bed;
        // Most of any bed is level, and the climb costs more than the solver.
        let left =
            if T::any(rise.positive()) { lifted(&face.left, rise, face.g) } else { face.left };
        let right =
            if T::any(rise.negative()) { lifted(&face.right, -rise, face.g) } else { face.right };
        let mut outcome = self.inner.kernel(&face.between(left, right));
        outcome.flux_left.hu = outcome.flux_left.hu + (face.left.f.hu - left.f.hu);
        outcome.flux_right.hu = outcome.flux_right.hu + (face.right.f.hu - right.f.hu);
        outcome
    }
}

impl<K: Kernel<WAVES> + Solver, const WAVES: usize> Solver for Bernoulli<K, WAVES> {
    solve_by_kernel!();

    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        "a flat-bed solver on the flow carried up the step, which keeps steady flows"
    }

    fn claims(&self) -> Claims {
        self.inner.claims().everywhere(&["lake-at-rest", "bed-source", "steady-flow"])
    }
}
