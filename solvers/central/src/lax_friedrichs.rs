use crate::dissipation::{central, fastest_signal};
use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// The Lax-Friedrichs flux, damped at the grid speed `Δx/Δt`.
///
/// A lone problem has no grid, so there it takes Rusanov's speed over a Courant number.
#[derive(Clone, Copy, Debug)]
pub struct LaxFriedrichs {
    courant: f64,
}

impl LaxFriedrichs {
    /// With the Courant number for lone problems, if that is from 0.01 to 1.
    pub fn new(courant: f64) -> Option<Self> {
        (0.01..=1.0).contains(&courant).then_some(Self { courant })
    }
}

impl Default for LaxFriedrichs {
    /// A Courant number of 0.5.
    fn default() -> Self {
        Self { courant: 0.5 }
    }
}

impl Kernel<2> for LaxFriedrichs {
    const LAYOUT: Layout = Layout::MAX_SPEED;

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, 2> {
        let a = match face.grid_speed {
            Some(speed) => face.g.splat(speed),
            None => fastest_signal(face) * self.courant.recip(),
        };
        central(face, a)
    }
}

impl Solver for LaxFriedrichs {
    solve_by_kernel!();

    fn name(&self) -> &str {
        "lax-friedrichs"
    }

    fn summary(&self) -> &str {
        "a central flux, damped at the grid speed (parameter: courant)"
    }

    fn claims(&self) -> Claims {
        let claims = crate::Rusanov.claims().without("speed-consistency");
        // No wave outruns |u| + 2c.
        if self.courant <= 0.5 { claims.everywhere(&["speed-bounds"]) } else { claims }
    }
}
