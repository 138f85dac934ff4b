//! `dambreak.toml`.

use crate::checks::id::CheckId;
use crate::results::settings::Setting;
use crate::run::catalogue::Catalogue;
use dambreak_cases::read::{self, ReadError};
use dambreak_core::{Cap, Claims, Damping, DrySide, Precision, Pressure, Scope, Support, Tracer};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use toml::{Spanned, Value};

pub const FILE_NAME: &str = "dambreak.toml";
pub const FORMAT_VERSION: u32 = 2;
const MAX_BYTES: u64 = 1 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The first release allowed it to be left out. It is then the least that has all the keys.
    pub format_version: Option<u32>,
    pub seed: Option<u64>,
    pub samples: Option<u64>,
    pub cases: Vec<PathBuf>,
    pub counterexamples: Option<PathBuf>,
    pub snapshots: Option<PathBuf>,
    #[serde(alias = "solvers")]
    solver: BTreeMap<Spanned<String>, Entry>,
}

/// One `[solver.NAME]` table.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    pub path: Option<String>,
    pub command: Option<Vec<String>>,
    pub builtin: Option<String>,
    claims: Option<BTreeMap<Spanned<String>, Value>>,
    pub parameters: BTreeMap<String, Parameter>,
    pub precision: Option<Precision>,
    pub gravity: Option<Spanned<Value>>,
    pub dry_tolerance: Option<Spanned<f64>>,
    damping: Option<Spanned<Value>>,
    dry: Option<DrySide>,
    pressure: Option<Pressure>,
    cap: Option<Spanned<Value>>,
    /// The settings that must still be what probing finds.
    pinned: Vec<Spanned<String>>,
    /// Whether it is from a file of format 1, under which nothing is inferred.
    #[serde(skip)]
    pub first_format: bool,
    pub timeout: Option<Spanned<f64>>,
    pub tracer: Option<Tracer>,
    pub bed: Option<bool>,
    pub f_waves: Option<bool>,
    pub equations: Option<usize>,
    pub waves: Option<usize>,
    pub aux: Option<usize>,
    pub real_kind: Option<usize>,
    pub cparam: Option<Vec<String>>,
    pub sources: Vec<PathBuf>,
    pub flags: Vec<String>,
    pub batch: Option<usize>,
    pub call: Option<String>,
    pub setup: Option<String>,
    pub import_all: bool,
}

/// The value of a solver's own parameter.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, true or false, or a string")]
pub enum Parameter {
    Flag(bool),
    Integer(i64),
    Number(f64),
    Text(String),
}

/// A message, and the offset that it is about.
type Fault = (usize, String);

/// A claim's scope; `None` withdraws it.
fn scope(value: &Value) -> Result<Option<Scope>, String> {
    const FORMS: &str = "a claim is \"all\", \"usual\", \"wet\", \"none\" or a list of families";
    match value {
        Value::String(word) if word == "all" => Ok(Some(Scope::All)),
        Value::String(word) if word == "usual" => Ok(Some(Scope::Usual)),
        Value::String(word) if word == "wet" => Ok(Some(Scope::Wet)),
        Value::String(word) if word == "none" => Ok(None),
        Value::Array(items) => {
            let family = |item: &Value| item.as_str().map(str::to_owned).ok_or(FORMS);
            let names = items.iter().map(family).collect::<Result<Vec<_>, _>>()?;
            Ok((!names.is_empty()).then_some(Scope::Families(names)))
        }
        _ => Err(FORMS.to_owned()),
    }
}

/// A setting that is stated as `word` when it is absent, and otherwise has the given `form`.
fn optional<T: DeserializeOwned>(
    value: &Option<Spanned<Value>>,
    word: &str,
    form: &str,
    is_valid: impl Fn(&T) -> bool,
) -> Result<Option<Option<T>>, Fault> {
    let Some(value) = value else { return Ok(None) };
    if value.get_ref().as_str() == Some(word) {
        return Ok(Some(None));
    }
    let parsed = value.get_ref().clone().try_into().ok().filter(is_valid);
    Ok(Some(Some(parsed.ok_or_else(|| (value.span().start, format!("{form}, or \"{word}\"")))?)))
}

pub fn validate_name(name: &str) -> Result<(), String> {
    if name.is_empty() || name.starts_with('-') || name.contains(char::is_control) {
        return Err("a solver's name must be printable, and not start with `-`".to_owned());
    }
    Ok(())
}

impl Entry {
    /// Whether it has a key, a check or a scope that came with format 2.
    fn has_later_key(&self) -> bool {
        let is_later = |(check, scope): (&Spanned<String>, &Value)| {
            !CheckId::of(check.get_ref()).is_of_first_format() || scope.as_str() == Some("usual")
        };
        [&self.call, &self.setup].iter().any(|key| key.is_some())
            || [&self.damping, &self.cap].iter().any(|key| key.is_some())
            || self.dry.is_some()
            || self.pressure.is_some()
            || self.import_all
            || self.has_pins()
            || self.gravity.as_ref().is_some_and(|gravity| gravity.get_ref().is_str())
            || self.claims.iter().flatten().any(is_later)
    }

    /// The checks that are too new for this entry to claim unless it names them.
    pub fn offered_checks(&self) -> Vec<String> {
        let is_named =
            |check: &str| self.claims.iter().flatten().any(|(name, _)| name.get_ref() == check);
        let newer = Claims::sound_checks()
            .filter(|check| Claims::basic().scope(check).is_none() && !is_named(check));
        newer.filter(|_| self.first_format).map(str::to_owned).collect()
    }

    /// Puts the settings that this entry states into `support`, and returns them.
    fn read_settings(&self, support: &mut Support) -> Result<Vec<Setting>, Fault> {
        fn put<T>(setting: Setting, value: Option<T>, place: &mut T) -> Option<Setting> {
            *place = value?;
            Some(setting)
        }
        let gravity = optional(
            &self.gravity,
            "any",
            "gravity must be a number from 1e-10 to 1e10",
            |gravity: &f64| (1e-10..=1e10).contains(gravity),
        )?;
        let damping = optional(
            &self.damping,
            "none",
            "damping must be as in { depth = 1e-8, power = 1 }, with a depth up to 1 and a power from 0.5 to 8",
            |damping: &Damping| {
                damping.depth > 0.0 && damping.depth <= 1.0 && (0.5..=8.0).contains(&damping.power)
            },
        )?;
        let cap = optional(
            &self.cap,
            "none",
            "cap must be a positive `velocity`, `wave-speed` or `froude`, as in { velocity = 50 }",
            |cap: &Cap| !cap.is_reached(1e-30, 1e-15) && cap.is_reached(1e30, 1.0),
        )?;
        let tolerance = self.dry_tolerance.as_ref().map(|value| *value.get_ref());
        let stated = [
            put(Setting::Gravity, gravity, &mut support.gravity),
            put(Setting::DryTolerance, tolerance, &mut support.dry_tolerance),
            put(Setting::Damping, damping, &mut support.damping),
            put(Setting::Precision, self.precision, &mut support.precision),
            put(Setting::Dry, self.dry, &mut support.dry),
            put(Setting::Pressure, self.pressure, &mut support.pressure),
            put(Setting::Cap, cap, &mut support.cap),
        ];
        Ok(stated.into_iter().flatten().collect())
    }

    /// `support` with the settings that this entry states, and which those are. They were checked on reading.
    pub fn stated(&self, mut support: Support) -> (Support, Vec<Setting>) {
        let stated = self.read_settings(&mut support).unwrap_or_default();
        (support, stated)
    }

    pub fn has_pins(&self) -> bool {
        !self.pinned.is_empty()
    }

    pub fn is_pinned(&self, setting: Setting) -> bool {
        self.pinned.iter().any(|name| name.get_ref() == setting.name())
    }

    /// The checks that this entry claims on a list of families, or not at all.
    pub fn limited_checks(&self) -> Vec<String> {
        let stated = self.claims.iter().flatten();
        let limited =
            stated.filter(|(_, value)| matches!(scope(value), Ok(None | Some(Scope::Families(_)))));
        limited.map(|(check, _)| check.get_ref().clone()).collect()
    }

    /// `usual`, changed by the claims that this entry states. They were checked on reading.
    pub fn claims(&self, usual: Claims) -> Claims {
        self.claims.iter().flatten().fold(usual, |claims, (check, value)| {
            match scope(value).ok().flatten() {
                Some(scope) => claims.with(check.get_ref(), scope),
                None => claims.without(check.get_ref()),
            }
        })
    }

    /// This entry with `change` made to all its text that may hold a path.
    pub fn with_paths(&self, change: impl Fn(&str) -> String) -> Self {
        let mut entry = self.clone();
        let words = entry.command.iter_mut().flatten().chain(&mut entry.flags);
        words.chain(&mut entry.path).for_each(|text| *text = change(text));
        entry.sources.iter_mut().for_each(|path| *path = change(&path.to_string_lossy()).into());
        entry
    }

    pub fn is_foreign(&self) -> bool {
        self.path.is_some() || self.command.is_some()
    }

    /// Checks the values. `at` is the offset of the entry's name.
    pub fn validate(&self, at: usize, catalogue: &Catalogue) -> Result<(), Fault> {
        let ways = [self.path.is_some(), self.command.is_some(), self.builtin.is_some()];
        if ways.into_iter().filter(|&given| given).count() > 1 {
            return Err((at, "give only one of `path`, `command` and `builtin`".to_owned()));
        }
        let counts = [self.equations, self.waves, self.aux, self.real_kind, self.batch];
        let stated = self.read_settings(&mut Support::default())?;
        let describes_code = counts.iter().any(Option::is_some)
            || !stated.is_empty()
            || self.timeout.is_some()
                | self.tracer.is_some()
                | self.bed.is_some()
                | self.f_waves.is_some()
                | self.cparam.is_some()
                | self.call.is_some()
                | self.setup.is_some()
                | self.import_all
            || !(self.sources.is_empty() && self.flags.is_empty());
        if describes_code && !self.is_foreign() {
            return Err((at, "a built-in solver takes only `parameters` and `claims`; for your own, give its `path`, or in Rust state this in `support`".to_owned()));
        }
        for (check, value) in self.claims.iter().flatten() {
            catalogue
                .check(check.get_ref())
                .and_then(|_| scope(value))
                .and_then(|scope| catalogue.validate_claim(check.get_ref(), scope.as_ref()))
                .map_err(|message| (check.span().start, message))?;
        }
        if let Some(name) = self
            .pinned
            .iter()
            .find(|name| stated.iter().all(|setting| setting.name() != name.get_ref()))
        {
            return Err((
                name.span().start,
                format!(
                    "`{}` is pinned, but is not a setting that this solver states",
                    name.get_ref()
                ),
            ));
        }
        for (name, value, range) in [
            ("dry_tolerance", &self.dry_tolerance, 0.0..=1.0),
            ("timeout", &self.timeout, 0.01..=86_400.0),
        ] {
            if let Some(value) = value.as_ref().filter(|value| !range.contains(value.get_ref())) {
                return Err((
                    value.span().start,
                    format!("{name} must be from {} to {}", range.start(), range.end()),
                ));
            }
        }
        Ok(())
    }
}

impl Config {
    pub fn read(path: &Path, catalogue: &Catalogue) -> Result<Self, ReadError> {
        let text = read::read_text(path, MAX_BYTES)?;
        let mut config: Self =
            read::parse_toml(&text, FORMAT_VERSION).map_err(|error| error.in_file(path))?;
        let located =
            |(offset, message): Fault| ReadError::at_offset(&text, offset, message).in_file(path);
        for (name, entry) in &config.solver {
            validate_name(name.get_ref())
                .map_err(|message| located((name.span().start, message)))?;
            entry.validate(name.span().start, catalogue).map_err(located)?;
        }
        let has_later_key = config.solver.values().any(Entry::has_later_key);
        let first_format = config.format_version.map_or(!has_later_key, |version| version == 1);
        for entry in config.solver.values_mut() {
            // A `call` is pasted from a refusal, into whatever file there is. Format 1 had no such routine.
            entry.first_format = first_format && entry.call.is_none();
        }
        Ok(config)
    }

    /// Adds the solvers of another file, in place of any of the same names.
    pub fn add_solvers(&mut self, other: Self) {
        self.solver.extend(other.solver);
    }

    /// The solvers, in the order of the file.
    pub fn solvers(&self) -> Vec<(&str, &Entry)> {
        let mut solvers: Vec<_> = self.solver.iter().collect();
        solvers.sort_by_key(|(name, _)| name.span().start);
        solvers.into_iter().map(|(name, entry)| (name.get_ref().as_str(), entry)).collect()
    }
}
