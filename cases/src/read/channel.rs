//! The `[[channel]]` tables of a case file.

use super::curve::{self, Curved, File};
use super::error::{Fault, fault};
use crate::{Boundary, Channel, Curve};
use serde::Deserialize;
use std::path::Path;
use toml::{Spanned, Value};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    pub(super) name: Spanned<String>,
    #[serde(default)]
    description: String,
    #[serde(alias = "g")]
    gravity: Option<Spanned<f64>>,
    domain: Option<Spanned<[f64; 2]>>,
    bed: Spanned<Value>,
    surface: Spanned<Value>,
    discharge: Option<Spanned<Value>>,
    left: Spanned<Value>,
    right: Spanned<Value>,
    time: Spanned<Value>,
}

fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

fn is_positive(value: f64) -> bool {
    (1e-30..=1e30).contains(&value)
}

/// A number, a list of points, or a file of points in `folder`.
fn read_curve(
    curved: Curved,
    given: &Spanned<Value>,
    folder: &Path,
    gravity: f64,
) -> Result<Curve, Fault> {
    let name = curved.key();
    let within = |why: &dyn std::fmt::Display| fault(given, format!("in `{name}`: {why}"));
    let read = |file: File| file.read(folder, curved, gravity).map_err(|error| within(&error));
    let points = match given.get_ref() {
        Value::String(file) => return read(File::named(file)),
        keys @ Value::Table(_) => {
            return read(
                keys.clone()
                    .try_into()
                    .map_err(|error: toml::de::Error| within(&error.message()))?,
            );
        }
        Value::Array(points) => {
            let point = |point: &Value| match point.as_array()?.as_slice() {
                [x, y] => Some([number(x)?, number(y)?]),
                _ => None,
            };
            points.iter().map(point).collect::<Option<Vec<_>>>().filter(|points| points.len() > 1)
        }
        level => number(level).map(|level| vec![[0.0, level]]),
    };
    let points = points.ok_or_else(|| fault(given, format!("`{name}` is a number, a list of two or more [x, value] points, or the name of a file of them")))?;
    curve::checked(points)
        .map_err(|(index, why)| fault(given, format!("at point {} of `{name}`, {why}", index + 1)))
}

fn read_end(given: &Spanned<Value>, gravity: f64) -> Result<Boundary, Fault> {
    let entries = given.get_ref().as_table().into_iter().flatten();
    let entries: Option<Vec<(&str, f64)>> = entries
        .map(|(key, value)| Some((key.as_str(), number(value).filter(|&x| is_positive(x))?)))
        .collect();
    match (given.get_ref().as_str(), entries.as_deref()) {
        (Some("wall"), _) => Ok(Boundary::Wall),
        (Some("open"), _) => Ok(Boundary::Open),
        (_, Some(&[("outflow", depth)])) => Ok(Boundary::Outflow(depth)),
        (_, Some(&[("inflow", discharge)])) => Ok(Boundary::Inflow(discharge, None)),
        (
            _,
            Some(
                &[("depth", depth), ("inflow", discharge)]
                | &[("inflow", discharge), ("depth", depth)],
            ),
        ) => {
            if discharge / depth <= (gravity * depth).sqrt() {
                return Err(fault(
                    given,
                    "this inflow is subcritical, so the flow decides its depth: leave out `depth`",
                ));
            }
            Ok(Boundary::Inflow(discharge, Some(depth)))
        }
        _ => Err(fault(
            given,
            "an end is \"wall\", \"open\", { inflow = DISCHARGE }, { inflow = DISCHARGE, depth = H } or { outflow = H }, with positive numbers",
        )),
    }
}

impl Entry {
    /// Refuses an end that does not fit the flow.
    fn check_ends(&self, channel: &Channel) -> Result<(), Fault> {
        for (side, given) in [&self.left, &self.right].into_iter().enumerate() {
            let (x, other) = (channel.domain[side], channel.ends[1 - side]);
            let depth = channel.surface.at(x) - channel.bed.at(x);
            let critical = |discharge: f64| (discharge * discharge / channel.gravity).cbrt();
            let why = match (channel.ends[side], other) {
                (Boundary::Inflow(discharge, None), _) if depth <= critical(discharge) => format!(
                    "the water here starts {:.4} deep, and this inflow is supercritical below {:.4}: give its `depth` too, or start deeper",
                    depth.max(0.0),
                    critical(discharge)
                ),
                (Boundary::Outflow(depth), Boundary::Inflow(discharge, _))
                    if depth < critical(discharge) =>
                {
                    format!(
                        "the inflow is supercritical below a depth of {:.4}, so this depth cannot be held: make this end \"open\"",
                        critical(discharge)
                    )
                }
                (Boundary::Inflow(..), Boundary::Wall | Boundary::Inflow(..))
                    if channel.time.is_none() =>
                {
                    "water enters here and cannot leave, so the flow is never steady: give a `time`"
                        .to_owned()
                }
                _ => continue,
            };
            return Err(fault(given, why));
        }
        Ok(())
    }

    pub(super) fn channel(&self, folder: &Path) -> Result<Channel, Fault> {
        let gravity = self.gravity.as_ref().map_or(9.81, |gravity| *gravity.get_ref());
        if let Some(given) = self.gravity.as_ref().filter(|_| !(1e-10..=1e10).contains(&gravity)) {
            return Err(fault(given, "gravity must be from 1e-10 to 1e10"));
        }
        let bed = read_curve(Curved::Bed, &self.bed, folder, gravity)?;
        let span = |curve: &Curve| [curve.0[0][0], curve.0[curve.0.len() - 1][0]];
        let domain = self.domain.as_ref().map_or(span(&bed), |domain| *domain.get_ref());
        if !is_positive(domain[1] - domain[0]) {
            return Err(match &self.domain {
                Some(given) => {
                    fault(given, "the domain must be finite, and run from left to right")
                }
                None => fault(&self.bed, "this bed has no length: give a `domain`"),
            });
        }
        let covering = |curved: Curved, given: &Spanned<Value>| {
            let (name, curve) = (curved.key(), read_curve(curved, given, folder, gravity)?);
            let [from, to] = span(&curve);
            if curve.0.len() > 1 && (from > domain[0] || to < domain[1]) {
                let [start, stop] = domain;
                return Err(fault(
                    given,
                    format!(
                        "`{name}` runs from {from} to {to}, which leaves a gap in the domain from {start} to {stop}"
                    ),
                ));
            }
            Ok(curve)
        };
        let time = match (self.time.get_ref().as_str(), number(self.time.get_ref())) {
            (Some("steady"), _) => None,
            (_, Some(time)) if is_positive(time) => Some(time),
            _ => return Err(fault(&self.time, "the time is a positive number, or \"steady\"")),
        };
        let channel = Channel {
            name: self.name.get_ref().trim().to_owned(),
            description: self.description.clone(),
            gravity,
            domain,
            bed: covering(Curved::Bed, &self.bed)?,
            surface: covering(Curved::Surface, &self.surface)?,
            discharge: self
                .discharge
                .as_ref()
                .map_or(Ok(Curve::level(0.0)), |given| covering(Curved::Discharge, given))?,
            ends: [read_end(&self.left, gravity)?, read_end(&self.right, gravity)?],
            time,
        };
        self.check_ends(&channel)?;
        Ok(channel)
    }
}
