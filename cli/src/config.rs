//! `dambreak.toml`.

use dambreak_cases::Family;
use dambreak_cases::read::{self, ReadError};
use dambreak_core::{Claims, Precision, Problem, Scope, State, Tracer};
use dambreak_external::{Parameter, Settings};
use dambreak_harness::Check;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use toml::{Spanned, Value};

pub(crate) const FILE_NAME: &str = "dambreak.toml";
pub(crate) const FORMAT_VERSION: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    #[serde(rename = "format_version")]
    _version: Option<u32>,
    pub(crate) seed: Option<u64>,
    pub(crate) samples: Option<u64>,
    pub(crate) cases: Vec<PathBuf>,
    pub(crate) counterexamples: Option<PathBuf>,
    pub(crate) snapshots: Option<PathBuf>,
    #[serde(alias = "solvers")]
    solver: BTreeMap<Spanned<String>, Entry>,
}

/// One `[solver.NAME]` table.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Entry {
    pub(crate) path: Option<String>,
    pub(crate) command: Option<Vec<String>>,
    pub(crate) builtin: Option<String>,
    claims: Option<BTreeMap<Spanned<String>, Value>>,
    pub(crate) parameters: BTreeMap<String, Parameter>,
    pub(crate) precision: Option<Precision>,
    pub(crate) gravity: Option<Spanned<f64>>,
    pub(crate) dry_tolerance: Option<Spanned<f64>>,
    timeout: Option<Spanned<f64>>,
    tracer: Option<Tracer>,
    bed: Option<bool>,
    f_waves: Option<bool>,
    equations: Option<usize>,
    waves: Option<usize>,
    aux: Option<usize>,
    real_kind: Option<usize>,
    cparam: Option<Vec<String>>,
    sources: Vec<PathBuf>,
    flags: Vec<String>,
    batch: Option<usize>,
}

/// A message, and the offset that it is about.
type Fault = (usize, String);

/// A claim's scope; `None` withdraws it.
fn scope(value: &Value) -> Result<Option<Scope>, String> {
    const FORMS: &str = "a claim is \"all\", \"wet\", \"none\" or a list of families";
    match value {
        Value::String(word) if word == "all" => Ok(Some(Scope::All)),
        Value::String(word) if word == "wet" => Ok(Some(Scope::Wet)),
        Value::String(word) if word == "none" => Ok(None),
        Value::Array(items) => {
            let family = |item: &Value| {
                let name = item.as_str().ok_or(FORMS)?;
                Family::named(name.strip_suffix(":wet").unwrap_or(name)).map(|_| name.to_owned())
            };
            let names = items.iter().map(family).collect::<Result<Vec<_>, _>>()?;
            Ok((!names.is_empty()).then_some(Scope::Families(names)))
        }
        _ => Err(FORMS.to_owned()),
    }
}

pub(crate) fn validate_name(name: &str) -> Result<(), String> {
    if name.is_empty() || name.starts_with('-') || name.contains(char::is_control) {
        return Err("a solver's name must be printable, and not start with `-`".to_owned());
    }
    Ok(())
}

impl Entry {
    pub(crate) fn has_claims(&self) -> bool {
        self.claims.is_some()
    }

    /// The checks that this entry claims on a list of families, or not at all.
    pub(crate) fn limited_checks(&self) -> Vec<String> {
        let stated = self.claims.iter().flatten();
        let limited =
            stated.filter(|(_, value)| matches!(scope(value), Ok(None | Some(Scope::Families(_)))));
        limited.map(|(check, _)| check.get_ref().clone()).collect()
    }

    /// `usual`, changed by the claims that this entry states. They were checked on reading.
    pub(crate) fn claims(&self, usual: Claims) -> Claims {
        self.claims.iter().flatten().fold(usual, |claims, (check, value)| {
            match scope(value).ok().flatten() {
                Some(scope) => claims.with(check.get_ref(), scope),
                None => claims.without(check.get_ref()),
            }
        })
    }

    pub(crate) fn settings(&self, directory: &Path) -> Settings {
        let number = |value: &Option<Spanned<f64>>| value.as_ref().map(|value| *value.get_ref());
        let mut settings = Settings::default();
        settings.directory = directory.to_owned();
        settings.claims = Some(self.claims(Claims::basic()));
        (settings.precision, settings.gravity, settings.dry_tolerance) =
            (self.precision, number(&self.gravity), number(&self.dry_tolerance));
        (settings.tracer, settings.bed, settings.f_waves) = (self.tracer, self.bed, self.f_waves);
        (settings.equations, settings.waves, settings.aux) = (self.equations, self.waves, self.aux);
        (settings.real_kind, settings.batch) = (self.real_kind, self.batch);
        (settings.cparam, settings.flags, settings.parameters) =
            (self.cparam.clone(), self.flags.clone(), self.parameters.clone());
        settings.sources = self.sources.iter().map(|source| directory.join(source)).collect();
        settings.timeout = number(&self.timeout).map(Duration::from_secs_f64);
        settings
    }

    pub(crate) fn is_foreign(&self) -> bool {
        self.path.is_some() || self.command.is_some()
    }

    /// Checks the values. `at` is the offset of the entry's name.
    pub(crate) fn validate(&self, at: usize) -> Result<(), Fault> {
        let ways = [self.path.is_some(), self.command.is_some(), self.builtin.is_some()];
        if ways.into_iter().filter(|&given| given).count() > 1 {
            return Err((at, "give only one of `path`, `command` and `builtin`".to_owned()));
        }
        let counts = [self.equations, self.waves, self.aux, self.real_kind, self.batch];
        let describes_code = counts.iter().any(Option::is_some)
            || [&self.gravity, &self.dry_tolerance, &self.timeout]
                .iter()
                .any(|value| value.is_some())
            || self.precision.is_some()
                | self.tracer.is_some()
                | self.bed.is_some()
                | self.f_waves.is_some()
                | self.cparam.is_some()
            || !(self.sources.is_empty() && self.flags.is_empty());
        if describes_code && !self.is_foreign() {
            return Err((at, "a built-in solver takes only `parameters` and `claims`; for your own, give its `path`".to_owned()));
        }
        for (check, value) in self.claims.iter().flatten() {
            Check::named(check.get_ref())
                .and_then(|_| scope(value))
                .map_err(|message| (check.span().start, message))?;
        }
        if let Some(gravity) = &self.gravity {
            let problem = Problem::new(State::default(), State::default(), *gravity.get_ref());
            problem.validate().map_err(|invalid| (gravity.span().start, invalid.to_string()))?;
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
    pub(crate) fn read(path: &Path) -> Result<Self, ReadError> {
        let text = read::read_text(path, MAX_BYTES)?;
        let config: Self =
            read::parse_toml(&text, FORMAT_VERSION).map_err(|error| error.in_file(path))?;
        let located =
            |(offset, message): Fault| ReadError::at_offset(&text, offset, message).in_file(path);
        for (name, entry) in &config.solver {
            validate_name(name.get_ref())
                .map_err(|message| located((name.span().start, message)))?;
            entry.validate(name.span().start).map_err(located)?;
        }
        Ok(config)
    }

    /// The solvers, in the order of the file.
    pub(crate) fn solvers(&self) -> Vec<(&str, &Entry)> {
        let mut solvers: Vec<_> = self.solver.iter().collect();
        solvers.sort_by_key(|(name, _)| name.span().start);
        solvers.into_iter().map(|(name, entry)| (name.get_ref().as_str(), entry)).collect()
    }
}
