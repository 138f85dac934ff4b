use dambreak_core::kernel::{Interface, Kernel, Layout, Outcome};
use dambreak_core::lanes::Lanes;
use dambreak_core::{Claims, Solver, solve_by_kernel};

/// Hydrostatic reconstruction over any flat-bed kernel with `WAVES` waves.
///
/// The inner solver sees `h* = max(0, h + b − max(b_l, b_r))` on each side, and each side's momentum
/// flux is raised by `g(h² − h*²)/2`. A lake stays at rest, wet or dry on top of the step.
#[derive(Clone, Debug)]
pub struct Hydrostatic<K, const WAVES: usize> {
    inner: K,
    name: String,
}

impl<K: Kernel<WAVES> + Solver, const WAVES: usize> Hydrostatic<K, WAVES> {
    /// Named `hydrostatic-` and the name of `inner`, whose claims it keeps.
    pub fn new(inner: K) -> Self {
        Self { name: format!("hydrostatic-{}", inner.name()), inner }
    }
}

impl<K: Kernel<WAVES>, const WAVES: usize> Kernel<WAVES> for Hydrostatic<K, WAVES> {
    const LAYOUT: Layout = K::LAYOUT.with_bed();

    #[inline(always)]
    fn kernel<T: Lanes>(&self, face: &Interface<T>) -> Outcome<T, WAVES> {
        let above = face.above_step();
        let mut outcome = self.inner.kernel(&above);
        [outcome.flux_left, outcome.flux_right] =
            face.restore_step(&above, outcome.flux_left, outcome.flux_right);
        outcome
    }
}

impl<K: Kernel<WAVES> + Solver, const WAVES: usize> Solver for Hydrostatic<K, WAVES> {
    solve_by_kernel!();

    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        "a flat-bed solver on the water above the step, with its pressure restored"
    }

    fn claims(&self) -> Claims {
        self.inner.claims().everywhere(&["lake-at-rest", "bed-source"])
    }
}
