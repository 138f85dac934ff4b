use crate::waves::{Waves, shared_claims};
use dambreak_core::kernel::{Interface, Kernel, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Roe's solver with the viscosity of each outer wave kept at `εĉ` or more.
///
/// The floor breaks up expansion shocks, and smears slow true shocks as well.
#[derive(Clone, Copy, Debug)]
pub struct RoeFloor {
    epsilon: f64,
}

impl RoeFloor {
    /// With the floor `ε`, if that is above 0 and at most 1.
    pub fn new(epsilon: f64) -> Option<Self> {
        (epsilon > 0.0 && epsilon <= 1.0).then_some(Self { epsilon })
    }
}

impl Default for RoeFloor {
    /// `ε = 0.1`.
    fn default() -> Self {
        Self { epsilon: 0.1 }
    }
}

impl Kernel<3> for RoeFloor {
    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 3> {
        let waves = Waves::new(face);
        let floor = waves.celerity * self.epsilon;
        let viscosity = [waves.speeds[0].abs().max(floor), waves.speeds[2].abs().max(floor)];
        waves.outcome(waves.flux_with(face, viscosity))
    }
}

impl Solver for RoeFloor {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "roe-floor"
    }

    fn summary(&self) -> &str {
        "Roe with a floor under the outer waves' viscosity (parameter: epsilon)"
    }

    fn claims(&self) -> Claims {
        shared_claims().everywhere(&["expansion-shock"]).on("upwinding", &["contact"])
    }
}
