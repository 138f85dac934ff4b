//! A solver's settings, in words.

use dambreak_core::{Cap, DrySide, Precision, Pressure, Support};
use dambreak_harness::brief;
use dambreak_harness::results::Setting;

/// The unit of length that the solver's gravity implies.
fn unit(support: &Support) -> &'static str {
    if support.gravity.is_some_and(|gravity| (32.0..32.5).contains(&gravity)) { "ft" } else { "m" }
}

pub(crate) fn depth(support: &Support, depth: f64) -> String {
    format!("{} {}", brief(depth, 3), unit(support))
}

fn cap(support: &Support) -> Option<String> {
    Some(match support.cap? {
        Cap::Velocity(cap) => format!("a velocity of {} {}/s", brief(cap, 3), unit(support)),
        Cap::WaveSpeed(cap) => format!("a wave speed of {} {}/s", brief(cap, 3), unit(support)),
        Cap::Froude(cap) => format!("a Froude number of {}", brief(cap, 3)),
        _ => return None,
    })
}

/// `None` where the usual value goes without saying.
fn describe(support: &Support, setting: Setting) -> Option<String> {
    let tolerance = support.dry_tolerance;
    Some(match setting {
        Setting::Gravity => support.gravity.map_or_else(
            || "any gravity".to_owned(),
            |gravity| format!("gravity {}", brief(gravity, 10)),
        ),
        Setting::DryTolerance
            if support.damping.is_some_and(|damping| damping.depth >= tolerance) =>
        {
            return None;
        }
        Setting::DryTolerance if tolerance == 0.0 => "no dry tolerance".to_owned(),
        Setting::DryTolerance => format!("dry below {}", depth(support, tolerance)),
        Setting::Damping => {
            format!("damped below about {}", depth(support, support.damping?.depth))
        }
        Setting::Precision if support.precision == Precision::Single => {
            "single precision".to_owned()
        }
        Setting::Precision => "double precision".to_owned(),
        Setting::Dry => match support.dry {
            DrySide::Wall => "dry land is a wall",
            DrySide::Unsupported => "no answer beside dry land",
            _ if support.transverse => return None,
            _ => "dry land floods",
        }
        .to_owned(),
        Setting::Pressure if support.pressure == Pressure::PreBalanced => {
            "pre-balanced pressure (g b^2/2 is added back)".to_owned()
        }
        Setting::Pressure if support.pressure == Pressure::Relative => {
            "relative pressure (each side's g h^2/2 is added back)".to_owned()
        }
        Setting::Cap => format!("capped at {}", cap(support)?),
        _ => return None,
    })
}

/// As in `gravity 9.81; dry below 1e-6 m`.
pub fn describe_settings(support: &Support, settings: &[Setting]) -> String {
    settings.iter().filter_map(|&setting| describe(support, setting)).collect::<Vec<_>>().join("; ")
}

/// What a pass leaves out, given the settings.
pub(crate) fn conditions(support: &Support) -> Vec<String> {
    let conditions = [
        (support.dry == DrySide::Unsupported).then(|| WET_ONLY.to_owned()),
        (support.dry == DrySide::Wall).then(|| "with dry land as a wall".to_owned()),
        (support.dry_tolerance > 0.0)
            .then(|| format!("in water deeper than {}", depth(support, support.dry_tolerance))),
        cap(support).map(|cap| format!("below {cap}")),
        support.gravity.map(|gravity| format!("at gravity {}", brief(gravity, 10))),
        (support.precision == Precision::Single).then(|| "to single precision".to_owned()),
    ];
    conditions.into_iter().flatten().collect()
}

pub(crate) const WET_ONLY: &str = "for wet flows only";
