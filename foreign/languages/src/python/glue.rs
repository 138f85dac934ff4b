//! Glue in Python, which runs the user's module and defines `dambreak_solver` within it.

use crate::language::Contents;
use crate::language::signature::{Argument, Type};
use crate::language::spelling::{Habits, Member, Spelling, Statements, literal, quoted};
use crate::language::template::{Template, expanded, indented};
use crate::settings::Parameter;

pub(super) struct Script;

impl Spelling for Script {
    fn habits(&self) -> Habits {
        Habits { names_outputs: true, ..Habits::default() }
    }

    fn element_or(&self, array: &str, _: &Type, k: usize, filler: f64) -> String {
        format!("{array}[{k}] if len({array}) > {k} else {filler:e}")
    }

    /// A member of a result comes with its own brackets or dot.
    fn member(&self, record: &str, member: &str) -> String {
        format!("{record}{member}")
    }

    fn transposed(&self, array: &str) -> String {
        format!("{array}.T")
    }

    fn constant(&self, value: &Parameter, kind: &Type) -> String {
        match value {
            Parameter::Flag(flag) => if *flag { "True" } else { "False" }.to_owned(),
            _ => literal(value, kind),
        }
    }

    fn record(
        &self,
        argument: &Argument,
        _: &str,
        members: &[Member],
        _: &mut Statements,
    ) -> String {
        let field = |Member { name, values, .. }: &Member| match &values[..] {
            [value] => format!("{name}={value}"),
            _ => format!("{name}=[{}]", values.join(", ")),
        };
        format!(
            "{}({})",
            argument.spelling,
            members.iter().map(field).collect::<Vec<_>>().join(", ")
        )
    }
}

/// A relative `path` starts at the glue's own folder.
pub(super) fn glue(template: &Template, path: &str, contents: &Contents) -> String {
    let (request, settings, uses_numpy) =
        (&contents.request, &contents.request.settings, contents.takes_arrays);
    let load = if request.path.as_os_str().is_empty() {
        format!(
            "import importlib\n\nglobals().update((key, value) for key, value in vars(importlib.import_module({})).items() if key[:2] != \"__\")\n",
            quoted(&request.shown)
        )
    } else {
        format!(
            "import os\nimport sys\n\n__file__ = os.path.join(os.path.dirname(__file__), {})\nsys.path.insert(0, os.path.dirname(__file__))\nwith open(__file__, \"rb\") as db_source:\n    exec(compile(db_source.read(), __file__, \"exec\"))\n",
            quoted(path)
        )
    };
    let numpy = if uses_numpy { "import numpy as db_np\n" } else { "" };
    let plan = template.plan(&Script, |side, k| format!("db_{}[{k}]", ["left", "right"][side]));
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
