//! Which file defines a symbol that a library lacks.

use super::outline::Outline;
use crate::syntax::Definition;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Defined {
    Whole,
    /// A variable that starts as zero, and that the program is likely to set.
    WithoutValue,
}

/// How `text` defines what a linker calls `symbol`, if it does so for other files to use.
pub(super) fn defined(text: &str, symbol: &str) -> Option<Defined> {
    let class = ["vtable for ", "typeinfo for "].iter().find_map(|kind| symbol.strip_prefix(kind));
    let name = class.unwrap_or(symbol).split(['(', '<', '[']).next().unwrap_or_default();
    let name = name.rsplit(' ').next().unwrap_or_default().replace('~', "");
    let last = name.rsplit("::").next().unwrap_or_default();
    let is_it =
        |own: &str| name == own || (own.contains("::") && name.ends_with(&format!("::{own}")));
    let how = |one: &Definition| {
        let first = &text[one.spans.first()?.clone()];
        let (head, value) = first.split_once('=').map_or((first, false), |(head, _)| (head, true));
        let is_variable = !head.contains(['(', '{']) && (value || !first.starts_with("extern"));
        let is_it = match (&one.heading, class) {
            (Some(heading), Some(_)) => heading.name.rsplit("::").nth(1) == Some(last),
            (Some(heading), None) => is_it(&heading.name),
            _ => class.is_none() && is_variable && one.names.iter().any(|own| own == last),
        };
        let how =
            if value || one.heading.is_some() { Defined::Whole } else { Defined::WithoutValue };
        (is_it && !first.starts_with("static")).then_some(how)
    };
    text.contains(last).then(|| Outline::of(text).definitions.iter().find_map(how))?
}

#[cfg(test)]
mod tests {
    use super::{Defined, defined};

    #[test]
    fn only_a_definition_that_is_shared_supplies_a_symbol() {
        let text = "using namespace n; A::A() {} extern const double g = f(1); double dt; void used(); extern int far; static void own() {} void f(int) {}";
        let whole =
            ["n::A::A()", "vtable for A", "g", "f(int)"].map(|symbol| defined(text, symbol));
        assert_eq!(
            (whole, defined(text, "dt")),
            ([Some(Defined::Whole); 4], Some(Defined::WithoutValue))
        );
        assert_eq!(
            ["used()", "far", "own", "B::f()"].map(|symbol| defined(text, symbol)),
            [None; 4]
        );
    }
}
