use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};
use dambreak_exact::Pattern;

/// The middle state of two fans, with a compressive wave then made a jump.
///
/// Exact when both waves are fans. Costs 6 divisions and 2 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct TwoRarefaction;

impl Kernel<3> for TwoRarefaction {
    const LAYOUT: Layout = Layout::FANS;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        updated_pattern(face).outcome(face)
    }
}

impl Solver for TwoRarefaction {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "two-rarefaction"
    }

    fn summary(&self) -> &str {
        "the middle state from the Riemann invariants, with no iteration"
    }

    fn claims(&self) -> Claims {
        // Exact wherever both waves are fans.
        crate::claims::shared()
            .everywhere(&["step-positivity", "expansion-shock", "speed-consistency", "upwinding"])
            .on("conservation", &["expansion-shock", "separation", "contact", "dry-state"])
            .on(
                "entropy",
                &["expansion-shock", "separation", "contact", "dry-state", "supercritical"],
            )
            .on("speed-bounds", &["expansion-shock", "separation", "contact", "dry-state"])
    }
}

/// Two fans, of which a compressive one becomes a jump at the speed that conserves its mass.
#[inline(always)]
pub(crate) fn updated_pattern<T: Lanes>(face: &Interface<T>) -> Pattern<T> {
    let (left, right, c) = (&face.left, &face.right, face.two_fan_celerity());
    let wet = left.wet & right.wet;
    // Δ(hu)/Δh along the integral curve, with the difference of celerities cancelled. It is taken
    // from the middle velocity, since in a violent collision the two are far closer than the outer one.
    let fans = Pattern::all_fan(face);
    let speeds = [
        fans.u - left.c * left.c * 2.0 / (c + left.c),
        fans.u + right.c * right.c * 2.0 / (c + right.c),
    ];
    fans.with_jumps([wet & c.above(left.c), wet & c.above(right.c)], speeds)
}
