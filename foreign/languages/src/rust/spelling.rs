//! How a call is written in Rust.

use super::modules::{Crate, Function};
use super::object::Class;
use super::types::{DEFAULT, constant, passed};
use crate::language::{
    Argument, Habits, Member, Object, Prelude, Routine, Spelling, Type, usual_call,
};
use crate::settings::{Parameter, Settings};
use std::rc::Rc;

pub(super) struct Calls {
    pub(super) all: Rc<Crate>,
    pub(super) settings: Settings,
}

impl Calls {
    fn function(&self, routine: &Routine) -> Option<Function<'_>> {
        let is_it = |one: &Function| {
            let name = &one.signature.ident;
            name == routine.short_name()
                && name.span().start().line as u64 == routine.line
                && one.routine(&self.all).name == routine.name
                && one.module.file == routine.file
        };
        self.all.functions().into_iter().find(is_it)
    }
}

fn filled(array: &Argument, values: &[String]) -> String {
    array.spelling.replace("{}", &values.join(", "))
}

impl Spelling for Calls {
    fn habits(&self) -> Habits {
        Habits {
            is_compiled: true,
            passes_by_value: true,
            checks_indices: true,
            comment: "//.*",
            makes_records_whole: true,
            ..Habits::default()
        }
    }

    fn element_or(&self, array: &str, _: &Type, k: usize, filler: f64) -> String {
        format!("{array}.iter().nth({k}).copied().unwrap_or({filler:e})")
    }

    fn velocity(&self, h: &str, momentum: &str) -> String {
        format!("{momentum} / if {h} == 0.0 {{ 1.0 }} else {{ {h} }}")
    }

    fn function(&self, name: &str, arguments: &[&str]) -> String {
        format!("f64::{name}({})", arguments.join(", "))
    }

    fn widened(&self, name: &str) -> String {
        format!("f64::from({name})")
    }

    fn constant(&self, value: &Parameter, kind: &Type) -> String {
        constant(value, kind)
    }

    fn filler(&self, number: f64, kind: &Type) -> String {
        match kind {
            Type::Other | Type::Array(_) => DEFAULT.to_owned(),
            _ => constant(&Parameter::Number(number), kind),
        }
    }

    fn anything(&self, argument: &Argument) -> String {
        passed(argument, &argument.spelling)
    }

    fn pass(&self, argument: &Argument, place: String, _: bool) -> String {
        passed(argument, &place)
    }

    fn scalar(&self, _: &Argument, name: &str, value: &str, to: &mut Prelude) {
        to.assign(&format!("let mut {name}"), value);
    }

    fn array(&self, of: &Argument, name: &str, values: &[String], to: &mut Prelude) {
        self.scalar(of, name, &filled(of, values), to);
    }

    fn record(
        &self,
        of: &Argument,
        name: &str,
        all: &[Member],
        to: &mut Prelude,
    ) -> Option<String> {
        let Type::Record(members) = &of.kind else { return None };
        let value = |(member, (name, values)): (&Argument, &Member)| {
            let value = match (&member.kind, &values[..]) {
                (Type::Other, [only]) if only == DEFAULT => passed(member, &member.spelling),
                (Type::Array(_), [only]) if only == DEFAULT => only.clone(),
                (Type::Array(_), _) => passed(member, &filled(member, values)),
                _ => values.concat(),
            };
            if of.spelling.is_empty() { value } else { format!("{name}: {value}") }
        };
        let list = Vec::from_iter(members.iter().zip(all).map(value)).join(", ");
        let record = if of.spelling.is_empty() {
            format!("({list})")
        } else {
            format!("{} {{ {list} }}", of.spelling)
        };
        self.scalar(of, name, &record, to);
        Some(name.to_owned())
    }

    fn object(&self, method: &Routine, class: &str, is_trial: bool) -> Object {
        let Self { all, settings } = self;
        match (&settings.setup, self.function(method)) {
            (None, Some(Function { module, within: Some(block), body, .. })) => {
                Class { all, module, block, settings }.object(class, Some(body), is_trial)
            }
            (stated, _) => stated.clone().map(Object::from).unwrap_or_default(),
        }
    }

    fn call(&self, routine: &Routine, arguments: &[String]) -> String {
        let Some(function) = self.function(routine) else { return usual_call(routine, arguments) };
        let call = match function.path_in_trait() {
            // A plain call would find the type's own method of that name first.
            Some(path) => {
                let own =
                    function.arguments(&self.all).0.into_iter().take(routine.is_method.into());
                let all = own.map(|one| passed(&one, "object_")).chain(arguments.to_vec());
                format!("{path}({})", Vec::from_iter(all).join(", "))
            }
            None => usual_call(routine, arguments),
        };
        if function.signature.unsafety.is_some() { format!("unsafe {{ {call} }}") } else { call }
    }

    fn keep(&self, of: &Routine, name: &str, call: &str, _: &str, _: &mut Prelude) -> String {
        format!("let {name} = {call}{}", of.results[0].spelling)
    }

    fn zero_first(&self, call: &str, place: &str) -> String {
        format!("{place} = 0.0; {call}")
    }
}
