//! Glue in Python, which runs the user's module and defines `dambreak_solver` within it.

use crate::language::{
    Argument, Contents, Habits, Member, Prelude, Spelling, Template, Type, expanded, indented,
    literal, quoted,
};
use crate::settings::Parameter;

pub(super) struct Script;

impl Spelling for Script {
    fn habits(&self) -> Habits {
        Habits {
            names_outputs: true,
            makes_records_whole: true,
            has_methods: true,
            comment: r#"#.*|(?s:""".*?""")|(?ms:^(?:[^\s#@)d]|d[^e]).*)"#,
            ..Habits::default()
        }
    }

    fn element_or(&self, array: &str, _: &Type, k: usize, filler: f64) -> String {
        format!("{array}[{k}] if len({array}) > {k} else {filler:e}")
    }

    /// A member of a result comes with its own brackets or dot.
    fn member(&self, record: &str, member: &str) -> String {
        format!("{record}{}{member}", if member.starts_with(['.', '[']) { "" } else { "." })
    }

    fn entry(&self, table: &str, [row, column]: [usize; 2], _: usize) -> String {
        format!("{table}[{row}, {column}]")
    }

    fn function(&self, name: &str, arguments: &[&str]) -> String {
        format!("db_{name}({})", arguments.join(", "))
    }

    fn table(
        &self,
        _: &Argument,
        name: &str,
        shape: &[usize],
        values: &[String],
        to: &mut Prelude,
    ) {
        to.assign(
            name,
            &format!("db_np.reshape([{}], {shape:?}, order=\"F\").copy()", values.join(", ")),
        );
    }

    fn made_up(&self, is_keyed: bool) -> &'static str {
        if is_keyed { "dict" } else { "db_record" }
    }

    fn blank(&self, class: &str) -> String {
        format!("object_ = object.__new__({class})")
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

    fn record(&self, of: &Argument, _: &str, all: &[Member], _: &mut Prelude) -> Option<String> {
        let field = |(name, values): &Member| match &values[..] {
            [value] => format!("{name}={value}"),
            _ => format!("{name}=[{}]", values.join(", ")),
        };
        Some(format!("{}({})", of.spelling, Vec::from_iter(all.iter().map(field)).join(", ")))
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
    let functions = if uses_numpy {
        "db_sqrt, db_max, db_min = db_np.sqrt, db_np.maximum, db_np.minimum\n"
    } else {
        "from math import sqrt as db_sqrt\n\ndb_max, db_min = max, min\n"
    };
    let record = if template.mentions("db_record") {
        "from types import SimpleNamespace as db_record\n"
    } else {
        ""
    };
    let numpy = format!("{record}{numpy}{}", if template.derives() { functions } else { "" });
    let plan = template.plan(&Script, |side, k| format!("db_{}[{k}]", ["left", "right"][side]));
    let (mut features, is_batched) = (template.features(settings), template.is_batched);
    features.extend(is_batched.then_some("arrays"));
    let features: Vec<String> = features.into_iter().map(quoted).collect();
    // Over many edges, a constant is an array too.
    let wide = |value: &String| match is_batched && !value.contains("db_") {
        true => format!("db_np.full_like(db_left[0], {value})"),
        false => value.clone(),
    };
    let tolerance = template.dry_tolerance(settings);
    let mut once = Vec::from_iter(tolerance.map(|depth| format!("db_dry_tolerance = {depth:?}")));
    once.extend(template.setup.as_deref().map(expanded));
    let (mut each, nan) = (Vec::new(), wide(&"float(\"nan\")".to_owned()));
    each.extend(plan.scalars.iter().map(|(name, value)| format!("{name} = {}", wide(value))));
    for (name, values) in &plan.vectors {
        let list = format!("[{}]", Vec::from_iter(values.iter().map(wide)).join(", "));
        each.push(format!(
            "{name} = {}",
            if uses_numpy { format!("db_np.array({list})") } else { list }
        ));
    }
    each.extend(plan.outputs.iter().map(|(name, len)| match len {
        None => format!("{name} = {nan}"),
        Some(len) if is_batched => format!("{name} = [{nan} for _ in range({len})]"),
        Some(len) => format!("{name} = [{nan}] * {len}"),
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
    let fields: Vec<String> = plan.answer.iter().map(field).collect();
    each.push(format!("return {{{}}}", fields.join(", ")));
    let normal = if template.takes_normal() { "\ndambreak_normal = (1.0, 0.0)" } else { "" };
    format!(
        "{numpy}{load}\ndambreak_features = [{}]{normal}\n\n\ndef dambreak_solver(db_g):\n    \"\"\"Gives the function that solves problems with this gravity. Each side is (h, hu, hv, bed).\"\"\"\n{}\n    def db_solve(db_left, db_right):\n{}\n    return db_solve\n",
        features.join(", "),
        indented(once, 4),
        indented(each, 8)
    )
}
