//! Glue in C or C++, which includes the user's source so that it can reach what is static or inline.

use super::compiler::Dialect;
use crate::error::{Result, refuse};
use crate::language::template::{Template, expanded, indented, listed};
use crate::settings::Settings;

/// By this, glue that was printed and kept is known.
pub(super) const HEADING: &str = "void dambreak_solve_many(size_t db_count";

/// `globals` are the user's global variables that are to be set, with their values.
pub(super) fn glue(
    template: &Template,
    dialect: Dialect,
    path: &str,
    globals: &[(&str, String)],
    settings: &Settings,
) -> Result<String> {
    if path.contains(['"', '\n', '\r']) {
        return refuse!("its path holds a quote or a line break, which `#include` cannot name");
    }
    let real = if template.real_bytes == 4 { "float" } else { "double" };
    let plan = template.plan(&dialect, |side, k| {
        format!("db_{}->{}", ["left", "right"][side], ["h", "hu", "hv", "bed"][k])
    });
    let (features, waves) = template.declaration(settings);
    let features: Vec<&str> = features.iter().map(|(name, _)| name.as_str()).collect();
    let features = if features.is_empty() { "0".to_owned() } else { features.join(" | ") };

    let setup = expanded(template.setup.as_deref().unwrap_or_default());
    let (directives, setup): (Vec<&str>, Vec<&str>) =
        setup.lines().partition(|line| line.trim_start().starts_with('#'));
    let mut once =
        vec![format!("{real} db_g = db_gravity(db_problems);"), "(void)db_g;".to_owned()];
    once.extend(
        template
            .dry_tolerance(settings)
            .map(|depth| format!("{real} db_dry_tolerance = {depth:?};")),
    );
    once.extend(globals.iter().map(|(name, value)| format!("{name} = {};", expanded(value))));
    once.extend(
        (!setup.is_empty()).then(|| setup.join("\n").trim_end_matches(';').to_owned() + ";"),
    );

    // C++ narrows nothing within braces.
    let narrowed = |value: &String| {
        if template.real_bytes == 4 { format!("(float)({value})") } else { value.clone() }
    };
    let mut each: Vec<String> =
        plan.scalars.iter().map(|(name, value)| format!("{real} {name} = {value};")).collect();
    each.extend(plan.vectors.iter().map(|(name, values)| {
        format!(
            "{real} {name}[3] = {{{}}};",
            values.iter().map(narrowed).collect::<Vec<_>>().join(", ")
        )
    }));
    each.extend(plan.outputs.iter().map(|(name, len)| match len {
        Some(len) => format!("{real} {name}[] = {{{}}};", vec!["NAN"; *len.max(&3)].join(", ")),
        None => format!("{real} {name} = NAN;"),
    }));
    each.push(listed(&template.call).trim_end().trim_end_matches(';').to_owned() + ";");
    for (field, values) in &plan.answer {
        each.extend(values.iter().enumerate().map(|(k, value)| match *field {
            "raw" => format!("((double *)db_answers[db_k].waves)[{k}] = {value};"),
            "max_speed" => format!("db_answers[db_k].{field} = {value};"),
            _ => format!("db_answers[db_k].{field}[{k}] = {value};"),
        }));
    }
    let normal = if template.takes_normal() { "double dambreak_normal[2] = {1, 0};\n" } else { "" };
    // Otherwise C would pass doubles for floats, with only a warning.
    let strict = if dialect == Dialect::C {
        "\n#pragma GCC diagnostic error \"-Wincompatible-pointer-types\"\n"
    } else {
        ""
    };
    Ok(format!(
        "\
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER({features}, {waves});
{normal}
/* This comes first, in case the solver makes a macro of the word. */
static double db_gravity(const dambreak_problem *problem) {{ return problem->gravity; }}

{}#include \"{path}\"
{strict}
{HEADING}, const dambreak_problem *db_problems, dambreak_answer *db_answers) {{
{}    for (size_t db_k = 0; db_k < db_count; db_k++) {{
        const dambreak_state *db_left = &db_problems[db_k].left, *db_right = &db_problems[db_k].right;
{}    }}
}}
",
        indented(directives.into_iter().map(str::to_owned), 0),
        indented(once, 4),
        indented(each, 8)
    ))
}
