//! Glue in Fortran, which presents the interface of `dambreak.h`.

use super::spelling::{FreeForm, OPEN_RESULT, type_of};
use crate::language::{
    Argument, Array, Contents, Passing, Routine, Storage, Template, Type, Variable, expanded,
    indented, listed,
};

const DECLARATIONS: &str = "integer(c_size_t), value :: db_count
type(db_problem), intent(in) :: db_problems(db_count)
type(db_answer), intent(inout) :: db_answers(db_count)
type(db_state) :: db_left, db_right
integer(c_size_t) :: db_k";

/// The interface of an external procedure, so that the compiler checks the call and passes what it expects.
fn interface(routine: &Routine) -> Option<String> {
    let declaration = |argument: &Argument, name: &str, len: &str| {
        let shape = match argument.kind.array() {
            Some(array) if array.storage == Storage::Descriptor && len == "*" => {
                format!("({})", vec![":"; array.dimensions.len()].join(", "))
            }
            Some(_) => format!("({len})"),
            None => String::new(),
        };
        let value = if argument.passing == Passing::Value && len == "*" { ", value" } else { "" };
        (*argument.kind.element() != Type::Other)
            .then(|| format!("    {}{value} :: {name}{shape}\n", type_of(argument)))
    };
    let (all, room) = (&routine.arguments, OPEN_RESULT.to_string());
    let names: Vec<&str> = all.iter().map(|argument| argument.name.as_str()).collect();
    let arguments = all.iter().map(|argument| declaration(argument, &argument.name, "*"));
    let results = routine.results.iter().map(|result| declaration(result, &routine.name, &room));
    let declarations: String = arguments.chain(results).collect::<Option<_>>()?;
    let kind = if routine.results.is_empty() { "subroutine" } else { "function" };
    let symbol = routine.symbol.as_ref().filter(|symbol| !symbol.ends_with('_'));
    let bound = symbol.map(|symbol| format!(" bind(c, name=\"{symbol}\")")).unwrap_or_default();
    Some(format!(
        "interface\n  {kind} {}({}){bound}\n    import\n{declarations}  end {kind}\nend interface",
        routine.name,
        names.join(", ")
    ))
}

/// The declarations of each common block that `template` names a variable of, as the routine that it calls has them.
fn common_blocks(template: &Template, contents: &Contents) -> Vec<String> {
    let is_seen = |one: &&Variable| {
        one.block.is_some()
            && one.module.is_none()
            && one.routine.as_ref().is_some_and(|name| template.mentions(name))
    };
    let all = Vec::from_iter(contents.variables.iter().filter(is_seen));
    let (mut lines, mut done) = (Vec::new(), Vec::new());
    for block in all.chunk_by(|a, b| (&a.block, &a.routine) == (&b.block, &b.routine)) {
        if done.contains(&&block[0].block) || !block.iter().any(|one| template.mentions(&one.name))
        {
            continue;
        }
        for Variable { name, kind, .. } in block {
            let extent =
                kind.array().and_then(Array::len).map(|len| format!("({len})")).unwrap_or_default();
            lines
                .push(format!("{} :: {name}{extent}", type_of(&Argument::new(name, kind.clone()))));
        }
        let name =
            block[0].block.as_deref().filter(|name| !name.starts_with('_')).unwrap_or_default();
        lines.push(format!(
            "common /{name}/ {}",
            Vec::from_iter(block.iter().map(|one| &*one.name)).join(", ")
        ));
        done.push(&block[0].block);
    }
    lines
}

pub(super) fn glue(template: &Template, modules: &[String], contents: &Contents) -> String {
    let settings = &contents.request.settings;
    let tolerance = template.dry_tolerance(settings);
    let real = format!("real({})", template.real_bytes);
    let plan = template.plan(&FreeForm, |side, k| {
        format!("db_{}%{}", ["left", "right"][side], ["h", "hu", "hv", "bed"][k])
    });
    let (names, bits, waves) = template.declaration(settings);
    let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };

    let mut head: Vec<String> = modules.iter().map(|module| format!("use {module}")).collect();
    head.push(DECLARATIONS.to_owned());
    let is_called = |one: &&Routine| one.module.is_none() && template.mentions(&one.name);
    head.extend(contents.routines.iter().filter(is_called).filter_map(interface));
    head.extend(common_blocks(template, contents));
    let mut variables = vec!["db_g".to_owned()];
    variables.extend(tolerance.map(|_| "db_dry_tolerance".to_owned()));
    variables.extend(plan.scalars.iter().map(|(name, _)| name.clone()));
    variables.extend(plan.vectors.iter().map(|(name, values)| format!("{name}({})", values.len())));
    for (name, len) in &plan.outputs {
        variables.push(len.map_or(name.clone(), |len| format!("{name}({len})")));
    }
    head.push(format!("{real} :: {}\ndb_g = db_problems(1)%gravity", variables.join(", ")));
    head.extend(tolerance.map(|depth| format!("db_dry_tolerance = {depth:?}_8")));

    let mut each =
        ["left", "right"].map(|side| format!("db_{side} = db_problems(db_k)%{side}")).to_vec();
    each.extend(plan.scalars.iter().map(|(name, value)| format!("{name} = {value}")));
    each.extend(plan.vectors.iter().map(|(name, all)| format!("{name} = [{}]", all.join(", "))));
    each.extend(plan.outputs.iter().map(|one| one.0.clone() + " = transfer(db_unwritten, 1.0_8)"));
    let call = listed(&template.call).replace(";\n", "\n");
    each.push(format!("block\n{}end block", indented([call], 2)));
    each.extend(plan.answer.iter().map(|(field, values)| match *field {
        "raw" => "db_answers(db_k)%waves = db_raw".to_owned(),
        "max_speed" => format!("db_answers(db_k)%{field} = {}", values[0]),
        _ => format!("db_answers(db_k)%{field}(1:{}) = [{}]", values.len(), values.join(", ")),
    }));
    let normal = if template.takes_normal() {
        "  real(c_double), bind(c, name=\"dambreak_normal\") :: dambreak_normal(2) = [1, 0]\n"
    } else {
        ""
    };
    format!(
        "\
! This is in free form: keep it in a .f90 file, beside the routine.
module dambreak_glue
  use, intrinsic :: iso_c_binding
  implicit none
  ! The types of dambreak.h.
  type, bind(c) :: db_state
    real(c_double) :: h, hu, hv, bed
  end type
  type, bind(c) :: db_problem
    type(db_state) :: left, right
    real(c_double) :: gravity
  end type
  type, bind(c) :: db_answer
    real(c_double) :: flux(3), flux_right(3), left_going(3), right_going(3), speeds(2), max_speed, waves(20)
  end type
  ! The header's version, the features ({names}) and the number of waves.
  integer(c_int32_t), bind(c, name=\"dambreak_solver\") :: db_declaration(3) = [1, {bits}, {waves}]
{normal}  ! The bits of a NaN.
  integer(c_int64_t) :: db_unwritten = -1
contains
  subroutine db_solve_many(db_count, db_problems, db_answers) bind(c, name=\"dambreak_solve_many\")
{}    block
{}      do db_k = 1, db_count
{}      end do
    end block
  end subroutine
end module
",
        indented(head, 4),
        indented(template.setup.as_deref().map(expanded), 6),
        indented(each, 8)
    )
}
