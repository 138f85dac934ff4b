//! What the heading of a column of points says: its quantity, and its unit.

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holds {
    /// The way along the channel, by a word that means only that.
    Distance,
    /// That too, unless it is one of a map's coordinates.
    X,
    Y,
    /// The height of something that the heading does not name.
    Height,
    Bed,
    Surface,
    Discharge,
    Depth,
    /// A depth in this field, and a height to some.
    H,
    /// Something that no curve is made of.
    Other,
}

/// A heading with words of several rows is of the first.
#[rustfmt::skip]
const WORDS: [(Holds, &[&str]); 10] = [
    (Holds::Other, &["lon", "long", "longitude", "lat", "latitude", "easting", "northing", "time", "date", "id", "index", "velocity", "froude", "slope", "width", "manning", "error"]),
    (Holds::Distance, &["distance", "dist", "station", "sta", "chainage", "position", "pos", "offset", "abscissa"]),
    (Holds::Depth, &["depth", "depths", "sounding", "soundings", "tiefe", "wassertiefe", "profondeur", "profundidad", "diepte"]),
    (Holds::Bed, &["bed", "riverbed", "seabed", "bottom", "topo", "topography", "bathymetry", "bathy", "ground", "invert", "thalweg", "zb"]),
    (Holds::Surface, &["surface", "water", "ws", "eta", "stage", "wse", "wsel"]),
    (Holds::Discharge, &["discharge", "flow", "q", "hu"]),
    // `b` is a width as often as a bed, so it must not outrank `z`.
    (Holds::Height, &["elevation", "elev", "height", "level", "altitude", "z", "b", "höhe", "hoehe", "cote", "cota"]),
    (Holds::X, &["x"]),
    (Holds::Y, &["y"]),
    (Holds::H, &["h"]),
];

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    /// As a case file spells it.
    pub(super) name: &'static str,
    pub(super) metres: f64,
}

pub(super) const METRE: Unit = Unit { name: "m", metres: 1.0 };
pub(super) const FOOT: Unit = Unit { name: "ft", metres: 0.3048 };

#[rustfmt::skip]
const UNITS: [(Unit, &[&str]); 10] = [
    (METRE, &["metre", "metres", "meter", "meters", "m2"]),
    (FOOT, &["foot", "feet", "ft2", "ftus", "usft"]),
    (Unit { name: "km", metres: 1e3 }, &["kilometre", "kilometres", "kilometer", "kilometers"]),
    (Unit { name: "cm", metres: 1e-2 }, &["centimetre", "centimetres", "centimeter", "centimeters", "cm2"]),
    (Unit { name: "mm", metres: 1e-3 }, &["millimetre", "millimetres", "millimeter", "millimeters"]),
    (Unit { name: "inch", metres: 0.0254 }, &["inches"]),
    (Unit { name: "yd", metres: 0.9144 }, &["yard", "yards"]),
    (Unit { name: "mi", metres: 1609.344 }, &["mile", "miles"]),
    (Unit { name: "nmi", metres: 1852.0 }, &["nm", "nautical"]),
    (Unit { name: "fathom", metres: 1.8288 }, &["fathoms", "fm"]),
];

/// Angles, and the discharge of a whole river: no factor turns these into what a channel needs.
const UNCONVERTIBLE: [&str; 9] =
    ["deg", "degree", "degrees", "°", "cfs", "ft3", "m3", "cumecs", "l"];

impl Unit {
    pub(super) fn named(word: &str) -> Option<Self> {
        let is_named =
            |(unit, others): &&(Self, &[&str])| unit.name == word || others.contains(&word);
        UNITS.iter().find(is_named).map(|(unit, _)| *unit)
    }

    pub(super) fn names() -> String {
        UNITS.map(|(unit, _)| unit.name).join(", ")
    }
}

/// The words of `text` in lower case: `distanceKm` and `Distance (km)` have the same two.
pub(super) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in text.replace('²', "2").replace('³', "3").replace('^', "").replace('°', " ° ").chars()
    {
        if c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() || c == '°' { c } else { ' ' });
        last = c;
    }
    spaced.to_lowercase().split_whitespace().map(str::to_owned).collect()
}

pub(super) fn holds(heading: &str) -> Option<Holds> {
    // As SWASHES has them: `(i-0.5)*dx`, `topo[i]+h[i]`.
    if heading.ends_with("*dx") {
        return Some(Holds::Distance);
    }
    let plain = heading.replace("[i]", "");
    let label = plain.split(['(', '[']).next().unwrap_or_default();
    if let Some((a, b)) = label.split_once('+').filter(|(_, b)| !b.trim().is_empty()) {
        let has = |wanted: &[Holds]| {
            [a, b].iter().filter_map(|term| holds(term)).any(|one| wanted.contains(&one))
        };
        let is_surface = has(&[Holds::H, Holds::Depth]) && has(&[Holds::Bed, Holds::Height]);
        return Some(if is_surface { Holds::Surface } else { Holds::Other });
    }
    let label = subject(label);
    let found =
        WORDS.iter().find(|(_, known)| label.iter().any(|word| known.contains(&word.as_str())));
    let is_downward = words(heading).iter().any(|word| word == "below" || word == "down");
    match found.map(|(holds, _)| *holds) {
        None | Some(Holds::Bed | Holds::Height) if is_downward && !label.is_empty() => {
            Some(Holds::Depth)
        }
        other => other,
    }
}

/// The words that say what a column holds. `Height above bed` is no bed, and `depth-averaged` no depth.
fn subject(label: &str) -> Vec<String> {
    let is_subject =
        |word: &String| !["above", "below", "along", "from", "in"].contains(&word.as_str());
    let mut subject: Vec<String> = words(label).into_iter().take_while(is_subject).collect();
    if subject.iter().any(|word| word == "averaged" || word == "integrated") {
        subject.retain(|word| word != "depth");
    }
    subject
}

/// Whether every word of `heading` is understood. Among several columns, `bed roughness` must not pass for the bed.
pub(super) fn is_plain(heading: &str) -> bool {
    const NEUTRAL: [&str; 9] =
        ["river", "channel", "sea", "free", "of", "the", "initial", "unit", "s"];
    let plain = heading.replace("[i]", "");
    let label = subject(plain.split(['(', '[']).next().unwrap_or_default());
    let is_known = |word: &String| {
        WORDS.iter().any(|(_, known)| known.contains(&word.as_str()))
            || NEUTRAL.contains(&word.as_str())
            || Unit::named(word).is_some()
    };
    label.iter().all(is_known)
}

/// The unit that `heading` names, if any; an error if that is no length.
pub(super) fn unit(heading: &str) -> Result<Option<Unit>, ()> {
    let words = words(heading);
    // A length comes first: `Elevation (m a.s.l.)` has no litres, and `m3/s/m` is for each metre.
    if let Some(unit) = words.iter().find_map(|word| Unit::named(word)) {
        return Ok(Some(unit));
    }
    if words.iter().skip(1).any(|word| UNCONVERTIBLE.contains(&word.as_str())) {
        return Err(());
    }
    Ok(Unit::named("inch")
        .filter(|_| words.len() > 1 && words.last().is_some_and(|word| word == "in")))
}

/// The unit that a title gives to the whole file, as in `Elevations in feet` or `units: cm`. `River km 12` gives none.
pub(super) fn unit_in_title(title: &str, usual: Unit) -> Option<Unit> {
    let words = words(&title.replace(['(', '['], " in "));
    let is_said = |pair: &&[String]| {
        // `20 ft` is the size of something, but feet are otherwise mentioned only as the unit.
        ["in", "unit", "units", "are"].contains(&pair[0].as_str())
            || (Unit::named(&pair[1]) == Some(FOOT)
                && !pair[0].starts_with(|c: char| c.is_ascii_digit()))
    };
    words
        .windows(2)
        .filter(is_said)
        .filter_map(|pair| Unit::named(&pair[1]))
        .find(|unit| *unit != usual)
}

#[cfg(test)]
mod tests {
    use super::{Holds, holds, unit};

    #[test]
    fn a_heading_gives_its_quantity_and_its_unit() {
        for (heading, quantity, name) in [
            ("Station (ft)", Some(Holds::Distance), Some("ft")),
            ("distanceKm", Some(Holds::Distance), Some("km")),
            ("X/m", Some(Holds::X), Some("m")),
            ("Bed elevation [m a.s.l.]", Some(Holds::Bed), Some("m")),
            ("ELEVATION (FEET NAVD88)", Some(Holds::Height), Some("ft")),
            ("z (in)", Some(Holds::Height), Some("inch")),
            ("Height in m", Some(Holds::Height), Some("m")),
            ("water depth", Some(Holds::Depth), None),
            ("z (m, positive down)", Some(Holds::Depth), Some("m")),
            ("Height above water level", Some(Holds::Height), None),
            ("(i-0.5)*dx", Some(Holds::Distance), None),
            ("topo[i]", Some(Holds::Bed), None),
            ("topo[i]+h[i]", Some(Holds::Surface), None),
            ("topo[i]+hc[i]", Some(Holds::Other), None),
            ("q (m³/s/m)", Some(Holds::Discharge), Some("m")),
            ("depth-averaged model", None, None),
            ("remark", None, None),
        ] {
            assert_eq!(
                (holds(heading), unit(heading).unwrap().map(|unit| unit.name)),
                (quantity, name),
                "{heading}"
            );
        }
        assert!(["x (deg)", "x (°E)", "Q (m3/s)", "flow_cfs"].map(unit).iter().all(Result::is_err));
    }
}
