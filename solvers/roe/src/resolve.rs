use crate::waves::{Flanks, Waves, shared_claims};
use dambreak_core::kernel::{Conserved, Interface, Kernel, Outcome, Side};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Roe's solver, applied a second time across an outer wave that looks transonic.
///
/// A standing expansion shock is its own second problem, so it stays.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoeResolve;

impl Kernel<3> for RoeResolve {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let waves = Waves::new(face);
        let middle = waves.middle(face);
        let [slow, fast] = Flanks::of_outer_waves(face, &middle[0]);

        let mut flux = waves.flux(face);
        let again = slow.transonic | fast.transonic;
        if T::any(again) {
            // In a nearly dry middle hv/h is all rounding, which must not disturb a uniform tracer.
            let v = face.left.v;
            let varies = (face.right.v - v).abs().above(v.abs() * (4.0 * f64::EPSILON));
            let middle = middle
                .map(|side| Conserved { hv: T::select(varies, side.q.hv, side.q.h * v), ..side.q });
            let left = Conserved::select(slow.transonic, face.left.q, middle[1]);
            let right = Conserved::select(slow.transonic, middle[0], face.right.q);
            let (bed, g) = (face.left.bed, face.g);
            let inner = face.between(Side::inner(left, bed, g), Side::inner(right, bed, g));
            flux = Conserved::select(again, Waves::new(&inner).flux(&inner), flux);
        }
        waves.outcome(flux)
    }
}

impl Solver for RoeResolve {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "roe-resolve"
    }

    fn summary(&self) -> &str {
        "Roe, solved again across a wave that looks transonic"
    }

    fn claims(&self) -> Claims {
        shared_claims()
            .everywhere(&["roe-exactness"])
            .on("upwinding", &["isolated-shock", "collision", "contact"])
    }
}
