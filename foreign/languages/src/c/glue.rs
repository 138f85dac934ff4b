//! Glue in C or C++, which includes the user's source so that it can reach what is static or inline.

use super::compiler::Dialect;
use crate::binding::variables::by_name;
use crate::error::{Result, refuse};
use crate::language::{Subject, Template, expanded, indented, listed, statement};

/// By this, glue that was printed and kept is known.
pub(super) const HEADING: &str = "void dambreak_solve_many(size_t db_count";

/// Makes a value by its default constructor, or else as zeros.
const MADE: &str = "#include <type_traits>
template <class T, bool = std::is_default_constructible<T>::value> struct dambreak_made { T value{}; };
template <class T> struct dambreak_made<T, false> {
    alignas(T) char bytes[sizeof(T)]{};
    T &value = *reinterpret_cast<T *>(bytes);
};
";

pub(super) fn glue(
    template: &Template,
    path: &str,
    subject: &dyn Subject,
    dialect: Dialect,
) -> Result<String> {
    let (globals, settings) = (by_name(subject), subject.settings());
    if path.contains(['"', '\n', '\r']) {
        return refuse!("its path holds a quote or a line break, which `#include` cannot name");
    }
    let real = if template.real_bytes == 4 { "float" } else { "double" };
    let plan = template.plan(&dialect, |side, k| {
        format!("db_{}->{}", ["left", "right"][side], ["h", "hu", "hv", "bed"][k])
    });
    let (features, _, waves) = template.declaration(settings);
    let features = if features.is_empty() { "0".to_owned() } else { features.join(" | ") };

    let setup = expanded(template.setup());
    let (directives, setup): (Vec<&str>, Vec<&str>) =
        setup.lines().partition(|line| line.trim_start().starts_with('#'));
    let mut once = vec![format!("{real} db_g = db_gravity(db_problems);\n(void)db_g;")];
    let tolerance = template.dry_tolerance(settings);
    once.extend(tolerance.map(|depth| format!("{real} db_dry_tolerance = {depth:?};")));
    once.extend(globals.iter().map(|(name, value)| format!("{name} = {};", expanded(value))));
    once.extend((!setup.is_empty()).then(|| statement(&setup.join("\n"))));

    // C++ narrows nothing within braces.
    let narrowed = |value: &String| {
        if template.real_bytes == 4 { format!("(float)({value})") } else { value.clone() }
    };
    let mut each = Vec::new();
    each.extend(plan.scalars.iter().map(|(name, value)| format!("{real} {name} = {value};")));
    for (name, values) in &plan.vectors {
        let values: Vec<String> = values.iter().map(narrowed).collect();
        each.push(format!("{real} {name}[3] = {{{}}};", values.join(", ")));
    }
    each.extend(plan.outputs.iter().map(|(name, len)| match len {
        Some(len) => format!("{real} {name}[] = {{{}}};", vec!["NAN"; *len.max(&3)].join(", ")),
        None => format!("{real} {name} = NAN;"),
    }));
    each.push(statement(&listed(&template.call)));
    for (field, values) in &plan.answer {
        each.extend(values.iter().enumerate().map(|(k, value)| match *field {
            "raw" => format!("((double *)db_answers[db_k].waves)[{k}] = {value};"),
            "max_speed" => format!("db_answers[db_k].{field} = {value};"),
            _ => format!("db_answers[db_k].{field}[{k}] = {value};"),
        }));
    }
    let normal = if template.takes_normal() { "double dambreak_normal[2] = {1, 0};\n" } else { "" };
    // Otherwise C would pass doubles for floats, with only a warning.
    let pragma = "\n#pragma GCC diagnostic error \"-Wincompatible-pointer-types\"\n";
    let strict = if dialect == Dialect::C {
        pragma
    } else if template.mentions("dambreak_made") {
        MADE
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
