//! Which file defines a symbol that a library lacks.

use super::outline::Outline;

/// Whether `text` defines what a linker calls `symbol`, for other files to use.
pub(super) fn defines(text: &str, symbol: &str) -> bool {
    let class = ["vtable for ", "typeinfo for "].iter().find_map(|kind| symbol.strip_prefix(kind));
    let name = class.unwrap_or(symbol).split(['(', '<', '[']).next().unwrap_or_default();
    let name = name.rsplit(' ').next().unwrap_or_default().replace('~', "");
    let last = name.rsplit("::").next().unwrap_or_default();
    let is_it =
        |own: &str| name == own || (own.contains("::") && name.ends_with(&format!("::{own}")));
    text.contains(last)
        && Outline::of(text).definitions.iter().any(|one| {
            let first = one.spans.first().map_or("", |span| &text[span.clone()]);
            let is_shared = !first.starts_with("static") && !first.is_empty();
            is_shared
                && match (&one.heading, class) {
                    (Some(heading), Some(_)) => heading.name.rsplit("::").nth(1) == Some(last),
                    (Some(heading), None) => is_it(&heading.name),
                    _ => {
                        let is_declaration = first.starts_with("extern")
                            || first
                                .split('=')
                                .next()
                                .is_some_and(|head| head.contains(['(', '{']));
                        class.is_none()
                            && !is_declaration
                            && one.names.iter().any(|own| own == last)
                    }
                }
        })
}

#[cfg(test)]
mod tests {
    use super::defines;

    #[test]
    fn only_a_definition_that_is_shared_supplies_a_symbol() {
        let text = "using namespace n; A::A() {} double g = f(1); void used(); extern int far; static void own() {} void f(int) {}";
        let symbols =
            ["n::A::A()", "vtable for A", "g", "f(int)", "used()", "far", "own", "B::f()"];
        assert_eq!(
            symbols.map(|symbol| defines(text, symbol)),
            [true, true, true, true, false, false, false, false]
        );
    }
}
