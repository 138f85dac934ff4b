//! The settings that can be inferred, as a configuration spells them.

use dambreak_core::Support;
use serde_json::{Value, json};

/// One field of a [`Support`] that probing can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Support::gravity`].
    Gravity,
    /// [`Support::dry_tolerance`].
    DryTolerance,
    /// [`Support::damping`].
    Damping,
    /// [`Support::precision`].
    Precision,
    /// [`Support::dry`].
    Dry,
    /// [`Support::pressure`].
    Pressure,
    /// [`Support::cap`].
    Cap,
}

impl Setting {
    /// Every setting.
    pub const ALL: [Self; 7] = [
        Self::Gravity,
        Self::DryTolerance,
        Self::Damping,
        Self::Precision,
        Self::Dry,
        Self::Pressure,
        Self::Cap,
    ];

    /// Its key in `dambreak.toml`.
    pub fn name(self) -> &'static str {
        ["gravity", "dry_tolerance", "damping", "precision", "dry", "pressure", "cap"]
            [self as usize]
    }

    /// Its value in `support`.
    pub fn value(self, support: &Support) -> Value {
        let or = |value: Value, word: &str| if value.is_null() { json!(word) } else { value };
        match self {
            Self::Gravity => or(json!(support.gravity), "any"),
            Self::DryTolerance => json!(support.dry_tolerance),
            Self::Damping => or(json!(support.damping), "none"),
            Self::Precision => json!(support.precision),
            Self::Dry => json!(support.dry),
            Self::Pressure => json!(support.pressure),
            Self::Cap => or(json!(support.cap), "none"),
        }
    }

    /// The line that states it, as in `dry_tolerance = 1e-3`.
    pub fn line(self, support: &Support) -> String {
        fn spelled(value: &Value) -> String {
            match (value, value.as_f64()) {
                (Value::Object(fields), _) => {
                    let each: Vec<String> = fields
                        .iter()
                        .map(|(key, value)| format!("{key} = {}", spelled(value)))
                        .collect();
                    format!("{{ {} }}", each.join(", "))
                }
                (_, Some(small)) if small > 0.0 && small < 0.1 => format!("{small:e}"),
                (_, Some(number)) => format!("{number}"),
                _ => value.to_string(),
            }
        }
        format!("{} = {}", self.name(), spelled(&self.value(support)))
    }

    /// Copies it from `from` into `to`.
    pub fn copy(self, from: &Support, to: &mut Support) {
        match self {
            Self::Gravity => to.gravity = from.gravity,
            Self::DryTolerance => to.dry_tolerance = from.dry_tolerance,
            Self::Damping => to.damping = from.damping,
            Self::Precision => to.precision = from.precision,
            Self::Dry => to.dry = from.dry,
            Self::Pressure => to.pressure = from.pressure,
            Self::Cap => to.cap = from.cap,
        }
    }

    /// Whether it differs between `a` and `b` by more than probing can be off.
    pub fn differs(self, a: &Support, b: &Support) -> bool {
        // Damping is found to one digit, which another compiler may round the other way.
        let factor = if a.damping.and(b.damping).is_some() { 2.01 } else { 1.02 };
        let apart = |a: f64, b: f64| a.max(b) > factor * a.min(b);
        match (self, a.damping.zip(b.damping)) {
            (Self::DryTolerance, _) => apart(a.dry_tolerance, b.dry_tolerance),
            (Self::Damping, Some((a, b))) => a.power != b.power || apart(a.depth, b.depth),
            _ => self.value(a) != self.value(b),
        }
    }
}
