use crate::waves::{Flanks, Waves, shared_claims};
use dambreak_core::kernel::{Conserved, Front, Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Roe's solver with the entropy fix of Harten and Hyman.
///
/// A transonic wave `W` at speed `s` splits into `βW` at `λ_a` and `(1 − β)W` at `λ_b`, the
/// characteristic speeds on its two sides, with `β = (λ_b − s)/(λ_b − λ_a)`. A wave that does not
/// split is reported with an empty partner. Costs 6 divisions and 4 square roots.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoeHartenHyman;

/// An outer wave in two parts, and the viscosity that they amount to.
struct Split<T> {
    parts: [Front<T>; 2],
    viscosity: T,
}

/// `whole` holds the shares of the two parts when the wave does not split.
#[inline(always)]
fn split<T: Lanes>(
    speed: T,
    jump: Conserved<T>,
    flanks: Flanks<T>,
    per_spread: T,
    whole: [f64; 2],
) -> Split<T> {
    let Flanks { left, right, transonic } = flanks;
    let left_share = T::select(transonic, (right - speed) * per_spread, speed.splat(whole[0]));
    let right_share = T::select(transonic, (speed - left) * per_spread, speed.splat(whole[1]));
    Split {
        parts: [
            Front::new(T::select(transonic, left, speed), jump * left_share),
            Front::new(T::select(transonic, right, speed), jump * right_share),
        ],
        viscosity: T::select(transonic, right * right_share - left * left_share, speed.abs()),
    }
}

impl Kernel<5> for RoeHartenHyman {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 5> {
        let waves = Waves::new(face);
        let [slow, fast] = Flanks::of_outer_waves(face, &waves.middle(face)[0]);

        // The middle state cannot be supercritical both ways, so one division serves both waves.
        let spread = T::select(slow.transonic, slow.right - slow.left, fast.right - fast.left);
        let per_spread = spread.splat(1.0) / spread;
        let left = split(waves.speeds[0], waves.jumps[0], slow, per_spread, [1.0, 0.0]);
        let right = split(waves.speeds[2], waves.jumps[2], fast, per_spread, [0.0, 1.0]);

        let contact = Front::new(waves.speeds[1], waves.jumps[1]);
        Outcome::new(
            waves.flux_with(face, [left.viscosity, right.viscosity]),
            [waves.speeds[0], waves.speeds[2]],
            [left.parts[0], left.parts[1], contact, right.parts[0], right.parts[1]],
        )
    }
}

impl Solver for RoeHartenHyman {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "roe-harten-hyman"
    }

    fn summary(&self) -> &str {
        "Roe, with a transonic wave split in two"
    }

    fn claims(&self) -> Claims {
        shared_claims()
            .everywhere(&["roe-exactness", "expansion-shock"])
            .on(
                "positivity",
                &["isolated-shock", "collision", "contact", "expansion-shock", "small-jump"],
            )
            .on("entropy", &["isolated-shock", "collision", "contact", "expansion-shock"])
            .on("upwinding", &["isolated-shock", "collision", "contact"])
    }
}
