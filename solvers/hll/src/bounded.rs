use crate::two_waves::{beside_dry, two_waves};
use dambreak_core::kernel::{Interface, Kernel, Outcome, Side};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// HLL with guaranteed bounds: the shock speeds at the two-rarefaction depth, which is never below
/// the true one.
///
/// Near a dry state those overshoot ten-thousandfold, so they are clipped to the range of the Riemann
/// invariants, which no solution leaves. Costs 5 divisions and 4 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct HllBounded;

impl Kernel<2> for HllBounded {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        let (left, right, c) = (&face.left, &face.right, face.two_fan_celerity());
        let lowest = (left.u - left.c * 2.0).min(right.u - right.c * 2.0);
        let highest = (left.u + left.c * 2.0).max(right.u + right.c * 2.0);
        let slow = (left.u - relative_speed(left, c)).max(lowest);
        let fast = (right.u + relative_speed(right, c)).min(highest);

        two_waves(face, beside_dry(face, [slow, fast]))
    }
}

impl Solver for HllBounded {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hll-bounded"
    }

    fn summary(&self) -> &str {
        "HLL with speeds that are guaranteed to enclose the exact ones"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
                "positivity",
                "step-positivity",
                "entropy",
                "expansion-shock",
                "speed-bounds",
                "speed-consistency",
            ])
            .on("upwinding", &["contact", "separation", "dry-state"])
            .on("tracer-upwinding", &["isolated-shock", "expansion-shock"])
    }
}

/// How fast the outer edge of a wave to the celerity `c` runs through the water of `side`.
#[inline(always)]
fn relative_speed<T: Lanes>(side: &Side<T>, c: T) -> T {
    let shock = c * ((c * c + side.c * side.c) * 0.5).sqrt() / side.c;
    T::select(c.above(side.c), shock, side.c)
}
