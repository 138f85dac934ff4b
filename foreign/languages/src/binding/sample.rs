//! What the probes share that find out how a routine is to be called.

use crate::error::{Result, refuse};
use dambreak_core::{Answer, State};

pub(crate) const GRAVITY: f64 = 9.81;
/// Two ordinary states with no value in common, subcritical even where gravity is fixed at 1.
pub(crate) const LEFT: State = State { h: 2.5, hu: 1.5, hv: 0.875, bed: 0.0 };
pub(crate) const RIGHT: State = State { h: 1.5, hu: 0.375, hv: -0.75, bed: 0.0 };

/// Loose enough for single precision and for a padded divisor. Verdicts never rest on it.
pub(crate) fn near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2e-3 * a.abs().max(b.abs())
}

/// All the numbers in `answer`.
pub(super) fn numbers(answer: &Answer) -> Vec<f64> {
    let speeds = answer.speeds.map_or([0.0; 2], |speeds| speeds.interval());
    [&answer.flux_left[..], &answer.flux_right, &speeds].concat()
}

/// Whether gravity shows in the answer to still water at the depths of the two states.
pub(crate) fn feels_gravity(dam: &Answer, is_from_updates: bool) -> bool {
    let is_gravity = |gravity: f64| (1e-3..1e4).contains(&gravity.abs());
    // Net updates were turned into fluxes with the gravity that was asked for.
    let from_updates = GRAVITY
        - (dam.flux_left[1] - dam.flux_right[1]) / (0.5 * (LEFT.h.powi(2) - RIGHT.h.powi(2)));
    // Without gravity, still water has nothing to move it.
    is_gravity(dam.flux_left[0])
        || is_gravity(dam.flux_left[2])
        || is_gravity(if is_from_updates { from_updates } else { dam.flux_left[1] })
        || dam.speeds.is_some_and(|speeds| is_gravity(speeds.interval()[1].powi(2)))
}

/// The error for a routine that gives only NaN, and whose variables `unset` are zero.
pub(crate) fn nothing_sets<T>(unset: &[String]) -> Result<T> {
    refuse!(
        "it gives no finite answer, and nothing sets `{}`: give values under `parameters` in dambreak.toml",
        unset.join("`, `")
    )
}

/// The error for a routine that feels no gravity, and whose variables `unset` are zero.
pub(crate) fn no_gravity<T>(unset: &[String]) -> Result<T> {
    let advice = match unset {
        [] => "none of its variables is called `g`, `grav` or `gravity`".to_owned(),
        [first, ..] => format!(
            "nothing sets `{}`; give gravity its value in dambreak.toml, as in parameters = {{ {first} = 9.81 }}",
            unset.join("`, `")
        ),
    };
    refuse!("it has no gravity built in, and none that dambreak can set: {advice}")
}
