use dambreak_core::kernel::{Conserved, Front, Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Scope, Solver, solve_by_kernel};

/// The f-wave solver: `Δf − (0, S, 0)` split along `(1, s, v)` at Einfeldt's speeds.
///
/// A steady state has no waves, so it keeps a wet lake at rest, and a standing expansion shock too.
/// Costs 4 divisions and 3 square roots, and one more division for the waves.
#[derive(Clone, Copy, Debug, Default)]
pub struct FWave;

/// The share of a wave that goes left: half, if it stands still.
#[inline(always)]
fn left_share<T: Lanes>(speed: T) -> T {
    T::select(speed.negative(), speed.splat(1.0), speed.splat(0.5).keep(!speed.positive()))
}

impl Kernel<3> for FWave {
    const LAYOUT: Layout = Layout::F_WAVES.with_bed();

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right, [slow, fast]) = (&face.left, &face.right, face.einfeldt_speeds());
        let jump = right.f - left.f;
        let momentum = jump.hu - face.bed_source();

        // In a thin moving film the speeds round to one value, and any split will do.
        let (width, even) = (fast - slow, jump.h * 0.5);
        let per_width = width.recip_or_zero();
        let slow_mass = T::select(width.positive(), (fast * jump.h - momentum) * per_width, even);
        let fast_mass = T::select(width.positive(), (momentum - slow * jump.h) * per_width, even);
        let slow_wave = Conserved::along(slow_mass, slow, left.v);
        let fast_wave = Conserved::along(fast_mass, fast, right.v);

        let mut flux_left = left.f + (slow_wave * left_share(slow) + fast_wave * left_share(fast));
        let mut flux_right =
            right.f - (slow_wave * left_share(-slow) + fast_wave * left_share(-fast));
        flux_left.hv = face.upwind_tracer(flux_left.h);
        flux_right.hv = face.upwind_tracer(flux_right.h);

        // The contact goes the way of the water between the outer waves.
        let carried = ((left.f.h + slow_mass) + (right.f.h - fast_mass)) * 0.5;
        let drift = carried * 2.0 * (left.q.h + right.q.h).recip_or_zero();
        let contact =
            Front::new(drift.max(slow).min(fast), Conserved::tracer(carried * (right.v - left.v)));

        let waves = [Front::new(slow, slow_wave), contact, Front::new(fast, fast_wave)];
        let mut outcome = Outcome::new(flux_left, [slow, fast], waves);
        outcome.flux_right = flux_right;
        outcome
    }
}

impl Solver for FWave {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "f-wave"
    }

    fn summary(&self) -> &str {
        "the jump in flux, less the bed source, split at Einfeldt's speeds"
    }

    fn claims(&self) -> Claims {
        Claims::built_in()
            .everywhere(&[
                "roe-exactness",
                "bed-source",
                "speed-consistency",
                "contact-exactness",
                "tracer-upwinding",
            ])
            .on(
                "step-positivity",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "small-jump",
                    "supercritical",
                    "lake:wet",
                ],
            )
            .on("entropy", &["isolated-shock", "collision", "contact", "supercritical"])
            .on(
                "speed-bounds",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "separation",
                    "dry-state:wet",
                ],
            )
            .on("lake-at-rest", &["lake:wet"])
            .with("upwinding", Scope::Wet)
    }
}
