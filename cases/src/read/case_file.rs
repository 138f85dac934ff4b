//! The TOML form of a list of cases.

use super::contents::{CaseFile, FamilyNamed, momentum, state_fault};
use super::error::{Fault, ReadError, fault};
use super::{channel, parse_toml};
use crate::{Case, Family, wave_pattern};
use dambreak_core::{Problem, State};
use serde::Deserialize;
use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;
use toml::Spanned;

/// Version 2 added channels. A file of cases alone is still written as version 1.
const NEWEST_VERSION: u32 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format_version")]
    _version: Option<u32>,
    #[serde(default, alias = "cases")]
    case: Vec<Entry>,
    #[serde(default)]
    channel: Vec<channel::Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Spanned<String>,
    #[serde(default)]
    description: String,
    left: Spanned<Side>,
    right: Spanned<Side>,
    #[serde(alias = "g")]
    gravity: Option<Spanned<f64>>,
    domain: Option<Spanned<[f64; 2]>>,
    time: Option<Spanned<f64>>,
    pattern: Option<Spanned<String>>,
    family: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Side {
    h: f64,
    u: Option<f64>,
    hu: Option<f64>,
    v: Option<f64>,
    hv: Option<f64>,
    #[serde(default)]
    bed: f64,
}

fn state(side: &Spanned<Side>, left: bool) -> Result<State, Fault> {
    let Side { h, u, hu, v, hv, bed } = *side.get_ref();
    let hu = momentum(h, u, hu)
        .ok_or_else(|| fault(side, "hu disagrees with h times u; give one of them"))?;
    let hv = momentum(h, v, hv)
        .ok_or_else(|| fault(side, "hv disagrees with h times v; give one of them"))?;
    let state = State { h, hu, hv, bed };
    state_fault(state, left).map_or(Ok(state), |(message, _)| Err(fault(side, message)))
}

impl Entry {
    fn case(&self, families: FamilyNamed) -> Result<Case, Fault> {
        let mut problem = Problem::new(state(&self.left, true)?, state(&self.right, false)?, 9.81);
        if let Some(gravity) = &self.gravity {
            problem.gravity = *gravity.get_ref();
            problem.validate().map_err(|invalid| fault(gravity, invalid.to_string()))?;
        }
        let mut case = Case::new(self.name.get_ref().trim(), problem);

        case.description.clone_from(&self.description);
        let sensible = |x: f64| (1e-30..=1e30).contains(&x);
        if let Some(domain) = &self.domain {
            case.domain = *domain.get_ref();
            if !(sensible(-case.domain[0]) && sensible(case.domain[1])) {
                return Err(fault(
                    domain,
                    "the domain must be finite and reach both sides of the jump at x = 0",
                ));
            }
        }
        if let Some(time) = &self.time {
            case.time = Some(*time.get_ref());
            if !sensible(*time.get_ref()) {
                return Err(fault(time, "the time must be positive and finite"));
            }
        }
        if let Some(family) = &self.family {
            case.family =
                Some(families(family.get_ref()).map_err(|message| fault(family, message))?);
        }
        if let Some(pattern) = &self.pattern {
            let actual = wave_pattern(&problem);
            if actual != *pattern.get_ref() {
                return Err(fault(pattern, format!("the exact solution's pattern is `{actual}`")));
            }
        }
        Ok(case)
    }
}

/// Reads [decoded](super::decode) TOML as cases.
///
/// # Errors
/// Anything invalid, with its line and column.
pub fn from_toml(text: &str) -> Result<Vec<Case>, ReadError> {
    read(text, Path::new(""), &Family::named).map(|file| file.cases)
}

/// The cases and the channels. The files that a channel names are in `folder`.
pub(super) fn read(
    text: &str,
    folder: &Path,
    families: FamilyNamed,
) -> Result<CaseFile, ReadError> {
    let file: File = parse_toml(text, NEWEST_VERSION)?;
    if file.case.is_empty() && file.channel.is_empty() {
        return Err(ReadError::at(1, 1, "there is no [[case]] in this file"));
    }
    let read = || {
        let mut names = HashSet::new();
        for given in file
            .case
            .iter()
            .map(|entry| &entry.name)
            .chain(file.channel.iter().map(|entry| &entry.name))
        {
            let name = given.get_ref().trim();
            if name.is_empty() {
                return Err(fault(given, "the name is empty"));
            } else if !names.insert(name) {
                return Err(fault(given, format!("the name `{name}` is already used")));
            }
        }
        Ok(CaseFile {
            cases: file.case.iter().map(|entry| entry.case(families)).collect::<Result<_, _>>()?,
            channels: file
                .channel
                .iter()
                .map(|entry| entry.channel(folder))
                .collect::<Result<_, _>>()?,
            ..CaseFile::default()
        })
    };
    read().map_err(|(offset, message)| ReadError::at_offset(text, offset, message))
}

/// Writes cases so that [`from_toml`] gives them back bit for bit.
pub fn to_toml(cases: &[Case]) -> String {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let side = |q: State| {
        let carried = |name: &str, velocity: f64, momentum: f64| {
            if q.h * velocity == momentum {
                format!(", {name} = {velocity:?}")
            } else {
                format!(", h{name} = {momentum:?}")
            }
        };
        let tracer = if q.hv == 0.0 { String::new() } else { carried("v", q.v(), q.hv) };
        let bed = if q.bed == 0.0 { String::new() } else { format!(", bed = {:?}", q.bed) };
        format!("{{ h = {:?}{}{tracer}{bed} }}", q.h, carried("u", q.u(), q.hu))
    };
    let mut text = "format_version = 1\n".to_owned();
    for case in cases {
        let fields = [
            ("name", Some(quoted(&case.name))),
            ("description", (!case.description.is_empty()).then(|| quoted(&case.description))),
            ("family", case.family.map(|family| quoted(family.name()))),
            ("left", Some(side(case.problem.left))),
            ("right", Some(side(case.problem.right))),
            ("gravity", Some(format!("{:?}", case.problem.gravity))),
            (
                "domain",
                (case.domain != Case::new("", case.problem).domain)
                    .then(|| format!("{:?}", case.domain)),
            ),
            ("time", case.time.map(|time| format!("{time:?}"))),
        ];
        text.push_str("\n[[case]]\n");
        for (key, value) in fields {
            if let Some(value) = value {
                let _ = writeln!(text, "{key} = {value}");
            }
        }
    }
    text
}
