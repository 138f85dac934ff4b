//! Learns a solver's settings from its answers, and what it may be held to with no configuration.
//!
//! Each setting has a probe of its own, on which the others' faults do not bear.

use super::dry_side::{dry_side, spreads};
use super::fixed_speed::has_fixed_speed;
use super::gravity::{gravity, pressure};
use super::kind::nearest;
use super::precision::precision;
use super::probe::Probe;
use super::speed_cap::speed_cap;
use super::thin_water::{deep_cut_off, thin_water};
use crate::checks::id::CheckId;
use crate::error::Error;
use crate::run::caller::require_answers;
use dambreak_core::{
    Claims, DrySide, Precision, Pressure, Scope, Solver, Support, Tracer, Turning,
};

/// What probing found of a solver.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// What it declares, with each setting as it behaves.
    pub support: Support,
    /// The built-in solver whose limits it has, if it gives that one's fluxes throughout.
    twin: Option<Claims>,
    has_speeds: bool,
    spreads: bool,
    has_fixed_speed: bool,
    /// The depth up to which it takes water as dry, if that is too great to be inferred.
    pub(crate) deep_cut_off: Option<f64>,
    misplaces_root: bool,
    pub(crate) has_short_gravity: bool,
}

impl Inference {
    /// Every check that a sound solver keeps and that applies to this one, under the settings `support`.
    pub fn claims(&self, support: &Support) -> Claims {
        if support.transverse {
            return Claims::transverse(&Scope::Usual);
        }
        let applies = |check: &&str| match CheckId::of(check) {
            CheckId::UniformTracer => support.tracer != Tracer::None,
            CheckId::BedSource => support.bed,
            CheckId::Rotation => support.turning != Turning::None,
            CheckId::Wetting => {
                support.dry == DrySide::Wall || (support.dry == DrySide::Floods && self.spreads)
            }
            CheckId::Scaling => !self.has_fixed_speed,
            CheckId::SpeedOrder => self.has_speeds,
            _ => true,
        };
        let is_textbook_limit = |check: &str| {
            [CheckId::Conservation, CheckId::SpeedOrder].contains(&CheckId::of(check))
                && self.twin.as_ref().is_some_and(|twin| twin.scope(check) != Some(&Scope::All))
        };
        let checks =
            Claims::sound_checks().filter(applies).filter(|check| !is_textbook_limit(check));
        let checks = checks.chain(self.misplaces_root.then_some(CheckId::SpeedConsistency.name()));
        checks.fold(Claims::none(), |claims, check| claims.with(check, Scope::Usual))
    }
}

/// Probes `solver` for its settings, in about a thousand calls. `known` are the built-in solvers.
///
/// # Errors
/// If a foreign solver cannot be run.
pub fn infer(solver: &dyn Solver, known: &[&dyn Solver]) -> Result<Inference, Error> {
    let declared = solver.support();
    let mut support = Support::default().with_precision(declared.precision);
    (support.tracer, support.bed) = (declared.tracer, declared.bed);
    (support.turning, support.transverse) = (declared.turning, declared.transverse);
    let mut found = Inference {
        support,
        twin: None,
        has_speeds: false,
        spreads: true,
        has_fixed_speed: false,
        deep_cut_off: None,
        misplaces_root: false,
        has_short_gravity: false,
    };
    // A solver that never answers is refused by whatever goes on to check it.
    if require_answers(solver).is_err() {
        return Ok(found);
    }

    let mut probe = Probe { solver, support };
    if declared.transverse {
        return Ok(Inference { support: super::transverse::settings(&probe)?, ..found });
    }
    if declared.precision == Precision::Double {
        probe.support.precision = precision(&probe)?;
    }
    let gravity = gravity(&probe)?;
    (probe.support.gravity, found.misplaces_root, found.has_short_gravity) =
        (gravity.fixed, gravity.misplaces_root, gravity.is_shortened);
    // Where the pressure's form is declared, the answers come with it undone.
    probe.support.pressure =
        if declared.pressure == Pressure::Standard { pressure(&probe)? } else { declared.pressure };
    probe.support.dry = dry_side(&probe)?;
    probe.support.cap = speed_cap(&probe)?;
    (probe.support.dry_tolerance, probe.support.damping) = thin_water(&probe)?;

    (found.spreads, found.has_fixed_speed) = (spreads(&probe)?, has_fixed_speed(&probe)?);
    found.deep_cut_off = deep_cut_off(&probe)?;
    let flows = [[2.0, 0.5], [1.0, -0.5]].map(|left| probe.problem(left, [1.5, 0.0]));
    found.has_speeds = probe.solve(&flows)?.iter().any(|answer| answer.speeds.is_some());
    found.twin = nearest(&probe, known)?
        .filter(|nearest| nearest.is_throughout)
        .map(|nearest| nearest.solver.claims());
    Ok(Inference { support: probe.support, ..found })
}
