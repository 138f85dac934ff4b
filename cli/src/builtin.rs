//! The list of built-in solvers.

use dambreak_approximate_state::{Dukowicz, FluxInvariants, TwoRarefaction, TwoShock};
use dambreak_central::{LaxFriedrichs, Rusanov};
use dambreak_core::Solver;
use dambreak_exact::Exact;
use dambreak_hll::{HllBounded, HllDavis, HllMean, Hllc, HllcTwoFan, Hlle};
use dambreak_roe::{Roe, RoeFloor, RoeHartenHyman, RoeResolve};
use dambreak_well_balanced::FWave;

/// Every built-in solver, with its default parameters.
pub fn builtin_solvers() -> Vec<Box<dyn Solver>> {
    let [hydrostatic, bernoulli] = dambreak_well_balanced::over_hllc();
    vec![
        Box::new(Exact),
        Box::new(Roe),
        Box::new(RoeHartenHyman),
        Box::new(RoeFloor::default()),
        Box::new(RoeResolve),
        Box::new(HllDavis),
        Box::new(Hlle),
        Box::new(HllMean),
        Box::new(HllBounded),
        Box::new(Hllc),
        Box::new(HllcTwoFan),
        Box::new(Rusanov),
        Box::new(LaxFriedrichs::default()),
        Box::new(TwoShock),
        Box::new(Dukowicz),
        Box::new(TwoRarefaction),
        Box::new(FluxInvariants),
        Box::new(FWave),
        hydrostatic,
        bernoulli,
    ]
}

/// The built-in solver `name` with its `parameter` set to `value`.
#[cfg(feature = "cli")]
pub(crate) fn with_parameter(
    name: &str,
    parameter: &str,
    value: f64,
) -> Result<Box<dyn Solver>, String> {
    fn boxed(solver: impl Solver + 'static) -> Box<dyn Solver> {
        Box::new(solver)
    }
    let (known, range, solver) = match name {
        "roe-floor" => ("epsilon", "above 0 and at most 1", RoeFloor::new(value).map(boxed)),
        "lax-friedrichs" => ("courant", "from 0.01 to 1", LaxFriedrichs::new(value).map(boxed)),
        _ => return Err(format!("{name} has no parameters")),
    };
    if parameter != known {
        return Err(format!(
            "{name} has no parameter `{parameter}`; its one parameter is `{known}`"
        ));
    }
    solver.ok_or_else(|| format!("{parameter} is {value}: it must be {range}"))
}
