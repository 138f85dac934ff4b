use crate::three_waves::three_waves;
use crate::two_waves::beside_dry;
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// [`Hllc`](crate::Hllc) at the speeds that many flood codes use: each side's own, or that of the
/// two-rarefaction middle state if it lies further out.
///
/// Against a thin film these speeds can fall far short of the bore's, and the flux then creates energy.
/// Costs 3 divisions and 2 square roots, and one more division for the waves.
#[derive(Clone, Copy, Debug, Default)]
pub struct HllcTwoFan;

impl Kernel<3> for HllcTwoFan {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right) = (&face.left, &face.right);
        let middle_c = face.two_fan_celerity();
        let middle_u = (left.u + right.u) * 0.5 + (left.c - right.c);
        let slowest = (left.u - left.c).min(middle_u - middle_c);
        let fastest = (right.u + right.c).max(middle_u + middle_c);
        three_waves(face, beside_dry(face, [slowest, fastest]))
    }
}

impl Solver for HllcTwoFan {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "hllc-two-fan"
    }

    fn summary(&self) -> &str {
        "HLLC at the speeds of the two-rarefaction middle state, as in many flood codes"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
                "positivity",
                "step-positivity",
                "expansion-shock",
                "speed-consistency",
                "contact-exactness",
                "tracer-upwinding",
            ])
            .on(
                "entropy",
                &[
                    "isolated-shock",
                    "transonic-rarefaction",
                    "expansion-shock",
                    "dam-break",
                    "separation",
                    "supercritical",
                    "contact",
                    "small-jump",
                    "dry-state",
                    "near-vacuum",
                ],
            )
            .on("speed-bounds", &["expansion-shock", "separation", "contact", "dry-state"])
            .on("upwinding", &["separation", "contact", "dry-state"])
    }
}
