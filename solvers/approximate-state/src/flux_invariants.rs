use crate::two_rarefaction::updated_pattern;
use dambreak_core::kernel::{Conserved, Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Invariants written in the flux, at Davis's speeds, where the pattern of
/// [`TwoRarefaction`](crate::TwoRarefaction) puts the interface in the middle state. Elsewhere it
/// takes that pattern's flux.
///
/// Over a step the pattern is that of the water above the higher bed, so a lake stays at rest.
#[derive(Clone, Copy, Debug, Default)]
pub struct FluxInvariants;

impl Kernel<3> for FluxInvariants {
    const LAYOUT: Layout = Layout::FANS.with_bed();

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let (left, right, source) = (&face.left, &face.right, face.bed_source());
        let [slow, fast] = face.davis_speeds();
        let per_width = (fast - slow).recip_or_zero();
        let imbalance = source - (right.f.hu - left.f.hu);
        let mass = ((fast * right.f.h - slow * left.f.h) + imbalance) * per_width;
        // The mean of the two sides' momentum fluxes, which differ by the source.
        let momentum = ((left.f.hu + slow * (mass - left.f.h))
            + (right.f.hu + fast * (mass - right.f.h)))
            * 0.5;
        let inner = Conserved { h: mass, hu: momentum, hv: face.upwind_tracer(mass) };

        let above = face.above_step();
        let pattern = updated_pattern(&above);
        let mut outcome = pattern.outcome(&above);
        let [on_left, on_right] = pattern.outside_middle();
        // A dry middle passes nothing, whatever the invariants say.
        let sampled = on_left | on_right | !pattern.h.positive();
        let [outer_left, outer_right] =
            face.restore_step(&above, outcome.flux_left, outcome.flux_right);
        let half = source * 0.5;
        outcome.flux_left =
            Conserved::select(sampled, outer_left, Conserved { hu: momentum - half, ..inner });
        outcome.flux_right =
            Conserved::select(sampled, outer_right, Conserved { hu: momentum + half, ..inner });
        outcome
    }
}

impl Solver for FluxInvariants {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "flux-invariants"
    }

    fn summary(&self) -> &str {
        "invariants written in the flux, with a bed source term"
    }

    fn claims(&self) -> Claims {
        crate::claims::shared()
            .everywhere(&[
                "bed-source",
                "expansion-shock",
                "speed-consistency",
                "upwinding",
                "lake-at-rest",
            ])
            .on(
                "conservation",
                &["expansion-shock", "separation", "contact", "dry-state", "lake", "bed-step"],
            )
            .on(
                "step-positivity",
                &[
                    "isolated-shock",
                    "collision",
                    "contact",
                    "expansion-shock",
                    "small-jump",
                    "supercritical",
                    "dry-state",
                    "lake",
                ],
            )
            .on("entropy", &["contact", "supercritical", "dry-state"])
            .on("speed-bounds", &["expansion-shock", "separation", "contact", "dry-state"])
    }
}
