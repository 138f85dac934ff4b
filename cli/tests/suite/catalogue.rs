//! The catalogue of planted faults.

use crate::planted::Scheme;
use crate::tampered::{Tamper, change_waves, scale};
use dambreak::{Problem, Solver, Speeds, State, theory};
use std::cell::Cell;

/// The scheme, the fault in its formulas, and a check whose claim must break.
#[rustfmt::skip]
pub(crate) const IN_FORMULAS: [(Scheme, &str, &str); 49] = [
    (Scheme::Rusanov, "maximum speed lacks its absolute value", "speed-consistency"),
    (Scheme::Rusanov, "lesser speed", "step-positivity"),
    (Scheme::Rusanov, "left speed alone", "symmetry"),
    (Scheme::Rusanov, "dissipation has the wrong sign", "entropy"),
    (Scheme::Rusanov, "no dissipation", "expansion-shock"),
    (Scheme::Rusanov, "celerity is g root h", "speed-consistency"),
    (Scheme::Rusanov, "single-precision root", "speed-consistency"),
    (Scheme::Rusanov, "single-precision constant", "consistency"),
    (Scheme::Rusanov, "gravity built in", "consistency"),
    (Scheme::Rusanov, "pressure lacks its half", "consistency"),
    (Scheme::Rusanov, "tracer flux uses v twice", "consistency"),
    (Scheme::Rusanov, "small depth added to the divisor", "scaling"),
    (Scheme::Rusanov, "momentum dissipation has the wrong sign", "dissipation"),
    (Scheme::Rusanov, "no dissipation into dry land", "wetting"),
    (Scheme::Rusanov, "tracer is not damped", "uniform-tracer"),
    (Scheme::Rusanov, "speed is the velocity alone", "speed-order"),
    (Scheme::Davis, "velocity before the dry test", "finite"),
    (Scheme::Davis, "divides by equal speeds", "finite"),
    (Scheme::Davis, "dry branch sets the wrong side", "symmetry"),
    (Scheme::Davis, "davis reads the right state twice", "symmetry"),
    (Scheme::Davis, "speeds from one side each", "speed-consistency"),
    (Scheme::Davis, "no supercritical branch", "upwinding"),
    (Scheme::Davis, "leftward branch takes the left flux", "upwinding"),
    (Scheme::Hllc, "roe speeds alone", "step-positivity"),
    (Scheme::Hllc, "weights are depths", "roe-exactness"),
    (Scheme::Hllc, "tracer upwinded by the mean velocity", "tracer-upwinding"),
    (Scheme::Hllc, "tracer taken downwind", "contact-exactness"),
    (Scheme::Hllc, "contact left out", "contact-exactness"),
    (Scheme::Hllc, "output added to before it is set", "finite"),
    (Scheme::Roe, "roe velocity lacks its denominator", "conservation"),
    (Scheme::Roe, "mean of the celerities", "conservation"),
    (Scheme::Roe, "plain mean of the tracer", "conservation"),
    (Scheme::Roe, "strengths swapped", "conservation"),
    (Scheme::Roe, "contact strength ignores the depth", "conservation"),
    (Scheme::Roe, "contact is sent upstream", "dissipation"),
    (Scheme::Roe, "no entropy fix", "expansion-shock"),
    (Scheme::Roe, "entropy fix covers one field", "symmetry"),
    (Scheme::Roe, "entropy fix has the wrong weights", "conservation"),
    (Scheme::Roe, "one threshold for depth and speed", "scaling"),
    (Scheme::Roe, "right update has the wrong sign", "conservation"),
    (Scheme::FWave, "standing wave goes to one side", "symmetry"),
    (Scheme::FWave, "source left out", "lake-at-rest"),
    (Scheme::FWave, "source has the wrong sign", "lake-at-rest"),
    (Scheme::FWave, "source lacks its half", "bed-source"),
    (Scheme::FWave, "source uses one side's depth", "lake-at-rest"),
    (Scheme::FWave, "tracer rides on the wrong wave", "tracer-upwinding"),
    (Scheme::Hydrostatic, "step measured from the datum", "scaling"),
    (Scheme::Hydrostatic, "depth above the step is not clipped", "finite"),
    (Scheme::Hydrostatic, "pressure restored on one side", "lake-at-rest"),
];

thread_local!(static LAST_MASS_FLUX: Cell<f64> = const { Cell::new(0.0) });

pub(crate) const IN_ANSWERS: [(&str, &str, &str, Tamper); 16] = [
    ("hlle", "mass flux off by 1e-9", "consistency", |_, answer| scale(answer, 0, 1e-9)),
    ("roe", "momentum flux off by 1e-9", "consistency", |_, answer| scale(answer, 1, 1e-9)),
    ("hllc", "tracer flux off by 1e-9", "tracer-upwinding", |_, answer| scale(answer, 2, 1e-9)),
    ("hlle", "flux off by 1e-9 across any jump", "roe-exactness", |problem, answer| {
        scale(answer, 1, if problem.left == problem.right { 0.0 } else { 1e-9 });
    }),
    (
        "hlle",
        "wrong in a window 1e-6 wide around critical flow",
        "consistency",
        |problem, answer| {
            let critical = [problem.left, problem.right]
                .iter()
                .any(|q| (q.u().abs() / q.celerity(problem.gravity) - 1.0).abs() < 5e-7);
            scale(answer, 1, if critical { 1e-3 } else { 0.0 });
        },
    ),
    ("hlle", "wrong only at an exact tie of opposite velocities", "symmetry", |problem, answer| {
        if problem.left.hu == -problem.right.hu && problem.left.h == problem.right.h {
            (answer.flux_left[0], answer.flux_right[0]) = (problem.left.hu, problem.left.hu);
        }
    }),
    ("hlle", "state carried between calls", "repeatability", |problem, answer| {
        let last = LAST_MASS_FLUX.replace(answer.flux_left[0]);
        if problem.left.hu == 0.0 && problem.right.hu == 0.0 {
            (answer.flux_left[0], answer.flux_right[0]) = (last, last);
        }
    }),
    ("hlle", "panics beside a dry side", "finite", |problem, _| {
        assert!(problem.right.h > 0.0, "no water")
    }),
    (
        "exact",
        "a shock's speed is the jump in momentum over the jump in depth",
        "speed-bounds",
        |_, answer| {
            change_waves(answer, |waves| {
                for wave in waves.iter_mut().filter(|wave| !wave.is_fan() && wave.jump[0] != 0.0) {
                    wave.edges = [wave.jump[1] / wave.jump[0]; 2];
                }
            });
            answer.speeds =
                Some(Speeds::Pair(answer.waves()[0].edges[0], answer.waves()[2].edges[1]));
        },
    ),
    ("exact", "a fan ends at the middle velocity", "conservation", |_, answer| {
        change_waves(answer, |waves| {
            waves[0].edges[1] =
                if waves[0].is_fan() { waves[1].edges[0] } else { waves[0].edges[1] }
        });
    }),
    ("hll-bounded", "speeds a part in 1e9 too narrow", "speed-bounds", |_, answer| {
        let [slow, fast] = answer.speeds.unwrap().interval();
        answer.speeds =
            Some(Speeds::Pair(slow + 1e-9 * (fast - slow), fast - 1e-9 * (fast - slow)));
    }),
    ("hllc", "the shear rides on an outer wave", "contact-exactness", |_, answer| {
        let outer = if answer.flux_left[0] > 0.0 { 2 } else { 0 };
        change_waves(answer, |waves| waves[outer].jump[2] += std::mem::take(&mut waves[1].jump[2]));
    }),
    ("hlle", "a dry tolerance on one side only", "symmetry", |problem, answer| {
        if problem.left.h < 1e-8 {
            *answer = dambreak_hll::Hlle.solve(&Problem { left: State::default(), ..*problem });
        }
    }),
    ("hlle", "flux off by 1% under half a metre", "consistency", |problem, answer| {
        scale(answer, 1, if problem.greatest_depth() < 0.5 { 0.01 } else { 0.0 });
    }),
    (
        "bernoulli-hllc",
        "the step keeps the surface and not the head",
        "steady-flow",
        |problem, answer| {
            *answer = crate::support::builtin("hydrostatic-hllc").solve(problem);
        },
    ),
    ("hlle", "waves listed right to left", "positivity", |_, answer| {
        change_waves(answer, <[_]>::reverse)
    }),
];

/// These hide within 1e-9 of a switch in the solver itself, which no family aims at. They need `fuzz`.
pub(crate) const NEEDING_FUZZ: [(&str, &str, &str, Tamper); 2] = [
    ("roe-floor", "wrong just where the floor takes over", "symmetry", |problem, answer| {
        let [slow, u, _] = theory::roe_speeds(problem);
        scale(
            answer,
            1,
            if (1e-12..1e-9).contains(&(slow / (u - slow) - 0.1).abs()) { 0.01 } else { 0.0 },
        );
    }),
    (
        "hll-davis",
        "not finite just where the slowest estimate changes sides",
        "finite",
        |problem, answer| {
            let [left, right] =
                [problem.left, problem.right].map(|q| q.u() - q.celerity(problem.gravity));
            let apart = problem.least_depth() > 1e-6
                && problem.greatest_depth() > 2.0 * problem.least_depth();
            scale(
                answer,
                0,
                if apart && left != right && (1e-12..1e-9).contains(&(left / right - 1.0).abs()) {
                    f64::NAN
                } else {
                    0.0
                },
            );
        },
    ),
];
