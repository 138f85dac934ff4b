//! Checks on problems whose right answer any good solver can give exactly.

use super::residuals::{COMPONENTS, Requirement, Residuals};
use super::tolerance::{IMPURITY, Scale};
use super::trial::Trial;
use super::variant::Variant;
use crate::numbers::{brief, contrast};
use dambreak_cases::regime;
use dambreak_core::theory::Field;
use dambreak_core::{Problem, Vector, Wave, WaveForm};

#[inline(always)]
fn require_flux(
    trial: &Trial,
    residuals: &mut Residuals,
    expected: Vector,
    relative: f64,
    components: usize,
    source: &str,
) {
    let tolerance = trial.scale.flux().map(|unit| unit * relative);
    residuals
        .equal_fluxes(trial.answer, [expected; 2], tolerance, components, &|| source.to_owned());
}

pub(super) fn consistency(trial: &Trial, residuals: &mut Residuals) {
    let Some((uniform, answer)) = trial.variant(Variant::Uniform) else { return };
    // Restating the right side lets the compiler work out one side for both.
    let scale = Scale::new(&Problem { right: uniform.left, ..*uniform }, 0.0, trial.support);
    let tolerance = scale.flux().map(|unit| unit * scale.conditioned);
    let physical = uniform.left.flux(uniform.gravity);
    residuals.allowing(scale.conditioned);
    residuals.on_behalf_of(uniform, |residuals| {
        residuals.equal_fluxes(&answer, [physical; 2], tolerance, trial.carried(), &|| {
            "the physical one is".to_owned()
        });
    });
}

pub(super) fn roe_exactness(trial: &Trial, residuals: &mut Residuals) {
    let epsilon = trial.support.precision.epsilon();
    let Some((speed, impurity)) = regime::isolated_shock(trial.problem, trial.exact, epsilon)
    else {
        return;
    };
    let (scale, waves) = (&trial.scale, trial.answer.waves());
    let relative = scale.conditioned + IMPURITY * impurity;
    require_flux(
        trial,
        residuals,
        trial.exact.flux_left,
        relative,
        trial.conserved(),
        "on this lone shock the exact one is",
    );

    let Some(nearest) = waves.iter().min_by(|a, b| offset(a, speed).total_cmp(&offset(b, speed)))
    else {
        return;
    };
    for edge in nearest.edges {
        residuals.equal(
            Requirement::Waves(0),
            edge,
            speed,
            relative * scale.speed,
            |got, exact| {
                format!("the nearest wave moves at {got}; this lone shock moves at {exact}")
            },
        );
    }
    require_one_wave(trial, residuals, speed, relative, "shock");
}

/// How far a wave's edges lie from `speed`.
fn offset(wave: &Wave, speed: f64) -> f64 {
    (wave.edges[0] - speed).abs().max((wave.edges[1] - speed).abs())
}

/// Requires every wave that carries anything to move at the `speed` of the lone shock or contact.
fn require_one_wave(
    trial: &Trial,
    residuals: &mut Residuals,
    speed: f64,
    relative: f64,
    kind: &str,
) {
    let scale = &trial.scale;
    let units =
        if trial.answer.wave_form() == WaveForm::Flux { scale.flux() } else { scale.state() };
    for (wave, k) in
        trial.answer.waves().iter().flat_map(|wave| (0..trial.conserved()).map(move |k| (wave, k)))
    {
        // Weighted by its offset, a wave of rounding-size strength counts for nothing.
        residuals.require(
            Requirement::Waves(1),
            wave.jump[k].abs() * offset(wave, speed),
            relative * units[k] * scale.speed,
            || {
                let (stray, speed) = contrast(wave.edges[0], speed);
                format!(
                    "a wave at speed {stray} carries {} of {}; this lone {kind} moves at {speed}",
                    brief(wave.jump[k], 6),
                    COMPONENTS[k]
                )
            },
        );
    }
}

pub(super) fn upwinding(trial: &Trial, residuals: &mut Residuals) {
    let (problem, scale) = (trial.problem, &trial.scale);
    let Some(side) = regime::upstream(problem, trial.exact, scale.rounding * scale.speed) else {
        return;
    };
    let upstream = if side == Field::Left { problem.left } else { problem.right };
    let source = "in this supercritical flow the upstream one is";
    require_flux(
        trial,
        residuals,
        upstream.flux(problem.gravity),
        scale.conditioned,
        trial.conserved(),
        source,
    );
}

/// The part of `contact-exactness` that looks at the flux.
pub(super) fn contact_flux(trial: &Trial, residuals: &mut Residuals) {
    let source = "on this lone contact the exact one is";
    require_flux(trial, residuals, trial.exact.flux_left, trial.scale.conditioned, 3, source);
}

pub(super) fn contact_exactness(trial: &Trial, residuals: &mut Residuals) {
    if regime::is_lone_contact(trial.problem) {
        contact_flux(trial, residuals);
        if trial.answer.waves().len() > 2 {
            require_one_wave(
                trial,
                residuals,
                trial.problem.left.u(),
                trial.scale.conditioned,
                "contact",
            );
        }
    }
}

pub(super) fn uniform_tracer(trial: &Trial, residuals: &mut Residuals) {
    let Some((dyed, answer)) = trial.variant(Variant::SameTracer) else { return };
    let v = dyed.left.v();
    let tolerance = trial.scale.conditioned * trial.scale.flux()[2];
    residuals.on_behalf_of(dyed, |residuals| {
        for [mass, _, tracer] in [answer.flux_left, answer.flux_right] {
            residuals.equal(Requirement::Flux(2), tracer, mass * v, tolerance, |got, expected| {
                format!(
                    "the tracer flux is {got}; the mass flux times the one tracer is {expected}"
                )
            });
        }
    });
}

pub(super) fn tracer_upwinding(trial: &Trial, residuals: &mut Residuals) {
    let (left, right) = (trial.problem.left, trial.problem.right);
    if trial.conserved() < 3 || (left.hv == 0.0 && right.hv == 0.0) {
        return;
    }
    let (tolerance, tracers) =
        (trial.scale.conditioned * trial.scale.flux()[2], [left.v(), right.v()]);
    for [mass, _, tracer] in [trial.answer.flux_left, trial.answer.flux_right] {
        residuals.equal(
            Requirement::Flux(2),
            tracer,
            mass * tracers[usize::from(mass <= 0.0)],
            tolerance,
            |got, expected| {
                format!(
                    "the tracer flux is {got}; the mass flux times the upwind tracer is {expected}"
                )
            },
        );
    }
}

pub(super) fn lake_at_rest(trial: &Trial, residuals: &mut Residuals) {
    let problem = trial.problem;
    if problem.has_step() && regime::is_lake(problem, trial.support.precision.epsilon()) {
        let still = [problem.left, problem.right].map(|side| side.flux(problem.gravity));
        let tolerance = trial.scale.flux().map(|unit| unit * trial.scale.conditioned);
        // Still water may diffuse its tracer; `contact-exactness` sees to that.
        residuals.equal_fluxes(trial.answer, still, tolerance, 2, &|| {
            "to keep this lake still it must be".to_owned()
        });
    }
}

pub(super) fn steady_flow(trial: &Trial, residuals: &mut Residuals) {
    let problem = trial.problem;
    let Some(impurity) = regime::steady_step(problem, trial.support.precision.epsilon()) else {
        return;
    };
    let relative = trial.scale.conditioned + IMPURITY * impurity;
    residuals.allowing(relative);
    let steady = [problem.left, problem.right].map(|side| side.flux(problem.gravity));
    let tolerance = trial.scale.flux().map(|unit| unit * relative);
    residuals.equal_fluxes(trial.answer, steady, tolerance, trial.conserved(), &|| {
        "to keep this flow steady it must be".to_owned()
    });
}
