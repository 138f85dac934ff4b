//! Glue in Python, which runs the user's module and defines `dambreak_solver` within it.

use crate::Settings;
use crate::language::template::{Dialect, Template, expanded, indented};

/// Where the user's code is.
pub(crate) enum Origin<'a> {
    /// If relative, it starts at the glue's own folder.
    File(&'a str),
    Module(&'a str),
}

pub(crate) fn glue(
    template: &Template,
    origin: &Origin,
    uses_numpy: bool,
    settings: &Settings,
) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let load = match origin {
        Origin::File(path) => format!(
            "import os\nimport sys\n\n__file__ = os.path.join(os.path.dirname(__file__), {})\nsys.path.insert(0, os.path.dirname(__file__))\nwith open(__file__, \"rb\") as db_source:\n    exec(compile(db_source.read(), __file__, \"exec\"))\n",
            quoted(path)
        ),
        Origin::Module(module) => format!(
            "import importlib\n\nglobals().update((key, value) for key, value in vars(importlib.import_module({})).items() if key[:2] != \"__\")\n",
            quoted(module)
        ),
    };
    let numpy = if uses_numpy { "import numpy as db_np\n" } else { "" };
    let plan =
        template.plan(Dialect::Python, |side, k| format!("db_{}[{k}]", ["left", "right"][side]));
    let features: Vec<String> = template
        .features(settings)
        .into_iter()
        .chain(template.is_batched.then_some("arrays"))
        .map(quoted)
        .collect();
    // Over many edges, a constant is an array too.
    let wide = |value: &str| {
        if template.is_batched && !value.contains("db_") {
            format!("db_np.full_like(db_left[0], {value})")
        } else {
            value.to_owned()
        }
    };
    let array = |values: Vec<String>| {
        if uses_numpy {
            format!("db_np.array([{}])", values.join(", "))
        } else {
            format!("[{}]", values.join(", "))
        }
    };
    let nan = wide("float(\"nan\")");

    let mut once: Vec<String> = template
        .dry_tolerance(settings)
        .map(|depth| format!("db_dry_tolerance = {depth:?}"))
        .into_iter()
        .collect();
    once.extend(template.setup.as_deref().map(expanded));
    let mut each: Vec<String> =
        plan.scalars.iter().map(|(name, value)| format!("{name} = {}", wide(value))).collect();
    each.extend(plan.vectors.iter().map(|(name, values)| {
        format!("{name} = {}", array(values.iter().map(|value| wide(value)).collect()))
    }));
    each.extend(plan.outputs.iter().map(|(name, len)| {
        format!(
            "{name} = {}",
            len.map_or(nan.clone(), |len| match template.is_batched {
                true => format!("[{nan} for _ in range({len})]"),
                false => format!("[{nan}] * {len}"),
            })
        )
    }));
    each.push(expanded(&template.call));
    let field = |(field, values): &(&str, Vec<String>)| match *field {
        "raw" => format!(
            "\"flux\": [0.0] * 3, \"waves\": [(db_raw[k], db_raw[k + 1 : k + 4]) for k in range(0, {}, 4)]",
            values.len()
        ),
        "max_speed" => format!("\"{field}\": {}", values[0]),
        _ => format!("\"{field}\": [{}]", values.join(", ")),
    };
    each.push(format!(
        "return {{{}}}",
        plan.answer.iter().map(field).collect::<Vec<_>>().join(", ")
    ));
    let normal =
        if features.contains(&quoted("normal")) { "\ndambreak_normal = (1.0, 0.0)" } else { "" };
    format!(
        "{numpy}{load}\ndambreak_features = [{}]{normal}\n\n\ndef dambreak_solver(db_g):\n    \"\"\"Gives the function that solves problems with this gravity. Each side is (h, hu, hv, bed).\"\"\"\n{}\n    def db_solve(db_left, db_right):\n{}\n    return db_solve\n",
        features.join(", "),
        indented(once, 4),
        indented(each, 8)
    )
}
