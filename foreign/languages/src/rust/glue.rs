//! Glue in Rust. It is added to the routine's own module, and so can reach what is private there.

use crate::language::{Spelling, Template, expanded, indented, quoted, statement};
use crate::settings::Settings;

/// What glue starts with, before the path of the user's file. By this, glue that was printed and kept is known.
const HEADING: &str = "// dambreak adds this glue to a copy of ";

/// The file that `text` is glue for, if it is glue.
pub(super) fn subject_of(text: &str) -> Option<String> {
    serde_json::from_str(text.lines().next()?.strip_prefix(HEADING)?).ok()
}

/// Glue for the file at `path` whose work is these `statements`.
pub(super) fn around(path: &str, statements: Vec<String>) -> String {
    let (path, body) = (quoted(path), indented(statements, 8));
    format!(
        "{HEADING}{path}\nimpl crate::dambreak_host::Glue {{\n    pub fn serve() {{\n{body}    }}\n}}\n"
    )
}

/// The statements that serve the call in `template`.
pub(super) fn serving(template: &Template, spelling: &dyn Spelling, settings: &Settings) -> String {
    let real = if template.real_bytes == 4 { "f32" } else { "f64" };
    let plan = template.plan(spelling, |side, k| format!("db_p[{}]", 4 * side + k));
    let cast =
        |value: &String| if real == "f32" { format!("({value}) as f32") } else { value.clone() };
    let list = |values: Vec<String>| format!("[{}]", values.join(", "));

    let mut once = Vec::from_iter((real == "f32").then(|| "let db_g = db_g as f32;".to_owned()));
    let tolerance = template.dry_tolerance(settings);
    once.extend(tolerance.map(|depth| format!("let db_dry_tolerance: {real} = {depth:?};")));
    once.extend(template.setup.iter().map(|setup| statement(&expanded(setup))));

    let mut each = Vec::from_iter(
        template.takes_normal().then(|| "let dambreak_normal = [db_p[9], db_p[10]];".to_owned()),
    );
    each.extend(
        plan.scalars
            .iter()
            .map(|(name, value)| format!("let mut {name}: {real} = {};", cast(value))),
    );
    each.extend(plan.vectors.iter().map(|(name, values)| {
        format!("let mut {name} = {};", list(values.iter().map(cast).collect()))
    }));
    each.extend(plan.outputs.iter().map(|(name, len)| match len {
        Some(len) => format!("let mut {name} = [{real}::NAN; {len}];"),
        None => format!("let mut {name} = {real}::NAN;"),
    }));
    if template.uses(&["raw"]) {
        // An output of a trial may be any kind of number.
        let widened =
            |one: &str| format!("{one}{};", if one.starts_with("db_raw") { " as _" } else { "" });
        each.extend(expanded(&template.call).split("; ").map(widened));
    } else {
        each.push(statement(&expanded(&template.call)));
    }
    for (field, values) in plan.answer {
        let lacks_tracer = values.len() == 2 && field != "speeds";
        let values = values
            .iter()
            .map(|value| if real == "f32" { format!("({value}) as f64") } else { value.clone() });
        let values = values.chain(lacks_tracer.then(|| "0.0".to_owned()));
        each.push(format!("db_answer.{field} = Some({});", list(values.collect())));
    }
    once.push(format!("db_group.each(|db_p, db_answer| {{\n{}}});", indented(each, 4)));
    let features = quoted(&template.features(settings).join(" "));
    format!(
        "crate::dambreak_host::serve({features}, |db_g, db_group| {{\n{}}});",
        indented(once, 4)
    )
}
