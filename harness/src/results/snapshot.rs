//! A record of a solver's answers, against which any later change shows, even a valid one.

use super::real::Real;
use crate::checks::tolerance::{MAX_ALLOWANCE, Scale};
use dambreak_cases::read::{ReadError, parse_toml};
use dambreak_core::extra::PART_NAMES;
use dambreak_core::{Answer, Problem, WaveForm};
use serde::{Deserialize, Serialize};
use std::fmt::Write;

const FORMAT_VERSION: u32 = 1;

/// A solver's answers to the curated cases. It holds the problems too, so it outlives changes to them.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Snapshot {
    #[serde(rename = "format_version")]
    _version: u32,
    solver: String,
    pub(crate) case: Vec<Record>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Record {
    pub(crate) name: String,
    pub(crate) problem: [f64; 9],
    flux: Vec<f64>,
    flux_right: Vec<f64>,
    speeds: Vec<f64>,
    /// Each is two edges and a jump.
    waves: Vec<Vec<f64>>,
}

/// A number that has moved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The case's name.
    pub case: String,
    /// Which output.
    pub output: String,
    /// Its recorded value; `None` if it was not reported then.
    pub before: Option<Real>,
    /// Its value now; `None` if it is no longer reported.
    pub after: Option<Real>,
}

impl Record {
    pub(crate) fn new(name: &str, problem: &Problem, answer: &Answer, components: usize) -> Self {
        Self {
            name: name.to_owned(),
            problem: problem.to_array(),
            flux: answer.flux_left[..components].to_vec(),
            flux_right: answer.flux_right[..components].to_vec(),
            speeds: answer.speeds.map(|speeds| speeds.interval().to_vec()).unwrap_or_default(),
            waves: answer
                .waves()
                .iter()
                .map(|wave| [&wave.edges[..], &wave.jump[..components]].concat())
                .collect(),
        }
    }

    /// Whether the mass and momentum fluxes are finite.
    pub(crate) fn has_flux(&self) -> bool {
        [&self.flux, &self.flux_right]
            .iter()
            .flat_map(|flux| flux.iter().take(2))
            .all(|x| x.is_finite())
    }

    pub(crate) fn outputs(&self, scale: &Scale, form: WaveForm) -> Vec<Output> {
        // A thin, fast film has a wide tolerance because splitting its jump divides by its tiny
        // celerity. Its speeds come from no such division, so they are still held to the cap.
        let speed = scale.conditioned.min(MAX_ALLOWANCE) * scale.speed;
        let [flux_units, state_units] =
            [scale.flux(), scale.state()].map(|units| units.map(|unit| unit * scale.conditioned));
        let names = ["mass", "momentum", "tracer"];
        let jump_units = if form == WaveForm::Flux { flux_units } else { state_units };
        let right = if self.flux_right.is_empty() { &self.flux } else { &self.flux_right };
        let mut outputs = Vec::new();
        if form == WaveForm::Parts {
            let waves = self.waves.iter().map(|wave| wave.get(2..).unwrap_or_default());
            for (part, values) in
                PART_NAMES.iter().zip([&self.flux[..], right].into_iter().chain(waves))
            {
                outputs.extend(values.iter().zip(names).zip(flux_units).map(
                    |((&x, name), unit)| Output::new(format!("{name} of the {part}"), x, unit),
                ));
            }
            return outputs;
        }
        for (label, flux, left) in
            [("flux", &self.flux, &[][..]), ("flux on the right", right, &self.flux)]
        {
            for (k, ((&x, name), unit)) in flux.iter().zip(names).zip(flux_units).enumerate() {
                let repeats_left = left.get(k).is_some_and(|left| left.to_bits() == x.to_bits());
                outputs.push(Output {
                    repeats_left,
                    ..Output::new(format!("{name} {label}"), x, unit)
                });
            }
        }
        outputs.extend(
            self.speeds
                .iter()
                .zip(["slowest", "fastest"])
                .map(|(&x, name)| Output::new(format!("{name} speed"), x, speed)),
        );
        let parts = ["left edge", "right edge", "mass jump", "momentum jump", "tracer jump"];
        let units = [speed, speed, jump_units[0], jump_units[1], jump_units[2]];
        for (number, wave) in (1..).zip(&self.waves) {
            outputs.extend(
                wave.iter().zip(parts).zip(units).map(|((&x, part), unit)| {
                    Output::new(format!("wave {number} {part}"), x, unit)
                }),
            );
        }
        outputs
    }
}

/// One number of a record.
pub(crate) struct Output {
    pub(crate) name: String,
    pub(crate) value: f64,
    /// How far rounding may move it.
    pub(crate) allowed: f64,
    /// Whether it is a flux on the right that is the very same as on the left.
    pub(crate) repeats_left: bool,
}

impl Output {
    fn new(name: String, value: f64, allowed: f64) -> Self {
        Self { name, value, allowed, repeats_left: false }
    }
}

impl Snapshot {
    pub(crate) fn new(solver: &str, case: Vec<Record>) -> Self {
        Self { _version: FORMAT_VERSION, solver: solver.to_owned(), case }
    }

    /// The name under which it was recorded.
    pub(crate) fn solver(&self) -> &str {
        &self.solver
    }

    /// These answers under the name of the `earlier` snapshot, whose file is called after that name.
    #[doc(hidden)]
    #[must_use]
    pub fn in_place_of(self, earlier: Option<&Self>) -> Self {
        Self { solver: earlier.map_or(self.solver, |earlier| earlier.solver.clone()), ..self }
    }

    /// Reads what [`to_toml`](Self::to_toml) wrote.
    ///
    /// # Errors
    /// If the text is not a snapshot, or holds an invalid problem.
    pub fn from_toml(text: &str) -> Result<Self, ReadError> {
        let snapshot: Self = parse_toml(text, FORMAT_VERSION)?;
        for record in &snapshot.case {
            let valid = Problem::from_array(record.problem).validate();
            valid.map_err(|invalid| {
                ReadError::new(format!("in the case `{}`, {invalid}", record.name))
            })?;
        }
        Ok(snapshot)
    }

    /// The snapshot with one output to a line, so that it diffs well.
    pub fn to_toml(&self) -> String {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let list = |values: &[f64]| {
            let each: Vec<String> =
                values.iter().map(|x| format!("{:?}", x + 0.0).to_lowercase()).collect();
            format!("[{}]", each.join(", "))
        };
        let mut text = format!(
            "# Written by `dambreak snapshot`. A problem is h, hu, hv and the bed on each side, then g.\n\
             # A wave is its two edge speeds, then its jump.\nformat_version = {FORMAT_VERSION}\nsolver = {}\n",
            quoted(&self.solver)
        );
        for record in &self.case {
            let _ = write!(
                text,
                "\n[[case]]\nname = {}\nproblem = {}\nflux = {}\n",
                quoted(&record.name),
                list(&record.problem),
                list(&record.flux)
            );
            if !record.flux_right.is_empty() && list(&record.flux_right) != list(&record.flux) {
                let _ = writeln!(text, "flux_right = {}", list(&record.flux_right));
            }
            if !record.speeds.is_empty() {
                let _ = writeln!(text, "speeds = {}", list(&record.speeds));
            }
            if !record.waves.is_empty() {
                let waves: String =
                    record.waves.iter().map(|wave| format!("  {},\n", list(wave))).collect();
                let _ = writeln!(text, "waves = [\n{waves}]");
            }
        }
        text
    }
}
