//! How a language spells the few things that a call needs. The defaults suit one that declares nothing.

use super::signature::{Argument, Routine, Type};
use crate::settings::Parameter;

#[derive(Clone, Copy, Default)]
pub(crate) struct Habits {
    /// Its types are declared, and a routine does not notice an array that is too long.
    pub(crate) is_compiled: bool,
    pub(crate) ignores_case: bool,
    /// A scalar is copied unless its address is taken, and an array's length is part of its type.
    pub(crate) passes_by_value: bool,
    /// Only its name tells that an argument is there to be filled.
    pub(crate) names_outputs: bool,
    /// An assignment to a whole array may fill more of it than was meant.
    pub(crate) may_overfill: bool,
    /// Though it is compiled, a routine fails on an array that is too short.
    pub(crate) checks_indices: bool,
    /// A member that points to a number may point to many.
    pub(crate) points_to_arrays: bool,
    /// A record is made by one expression, and not by assigning its members.
    pub(crate) makes_records_whole: bool,
    /// What follows a dot may be a method of an array.
    pub(crate) has_methods: bool,
    pub(crate) first_index: usize,
    /// The pattern of a comment, or of other text that is no part of the routine before it.
    pub(crate) comment: &'static str,
}

/// The statements that come before a call.
#[derive(Default)]
pub(crate) struct Prelude {
    pub(crate) declarations: Vec<String>,
    pub(crate) assignments: Vec<String>,
}

impl Prelude {
    pub(crate) fn assign(&mut self, place: &str, value: &str) {
        self.assignments.push(format!("{place} = {value}"));
    }
}

/// A member of a record that is passed, with its value or those of its elements.
pub(crate) type Member<'a> = (&'a str, Vec<String>);

/// The statements that make an object, and the names of the values that they lack.
#[derive(Default)]
pub(crate) struct Object {
    pub(crate) setup: String,
    pub(crate) open: Vec<String>,
    /// The user's parameters that go into it.
    pub(crate) parameters: Vec<String>,
}

impl From<String> for Object {
    fn from(setup: String) -> Self {
        Self { setup, ..Self::default() }
    }
}

/// `value` as most languages write it.
pub(crate) fn literal(value: &Parameter, kind: &Type) -> String {
    match (value, kind) {
        // Nothing in it may read as a placeholder, or as the end of a statement.
        (Parameter::Text(text), _) => quoted(text).replace('$', "\\x24").replace(';', "\\x3b"),
        (Parameter::Integer(number), Type::Undeclared) => number.to_string(),
        (&Parameter::Integer(number), _) => literal(&Parameter::Number(number as f64), kind),
        (&Parameter::Flag(flag), _) => literal(&Parameter::Number(flag.into()), kind),
        (Parameter::Number(number), Type::Integer(_) | Type::Logical(_)) => format!("{number}"),
        (Parameter::Number(number), _) => format!("{number:?}"),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(crate) fn usual_call(routine: &Routine, arguments: &[String]) -> String {
    let (owner, name) =
        if routine.is_method { ("object_.", routine.short_name()) } else { ("", &*routine.name) };
    format!("{owner}{name}({})", arguments.join(", "))
}

pub(crate) trait Spelling {
    fn habits(&self) -> Habits;

    /// Element `k`, counted from 0.
    fn element(&self, array: &str, k: usize) -> String {
        format!("{array}[{k}]")
    }

    /// The same from an `array` of this `kind` that may be too short, or else `filler`.
    fn element_or(&self, array: &str, _kind: &Type, k: usize, _filler: f64) -> String {
        self.element(array, k)
    }

    /// The element at two `indices` of a table with so many `rows`.
    fn entry(&self, table: &str, [row, column]: [usize; 2], rows: usize) -> String {
        self.element(table, row + column * rows)
    }

    /// `table`, with one index.
    fn flattened(&self, table: &str) -> String {
        table.to_owned()
    }

    /// `sqrt`, `max` or `min` of doubles.
    fn function(&self, name: &str, arguments: &[&str]) -> String {
        format!("{name}({})", arguments.join(", "))
    }

    /// The placeholder `name` as a double.
    fn widened(&self, name: &str) -> String {
        name.to_owned()
    }

    fn member(&self, record: &str, member: &str) -> String {
        format!("{record}.{member}")
    }

    fn transposed(&self, array: &str) -> String {
        array.to_owned()
    }

    /// It is 0 on dry land, where there is no momentum.
    fn velocity(&self, h: &str, momentum: &str) -> String {
        format!("{momentum} / ({h} + ({h} == 0))")
    }

    fn constant(&self, value: &Parameter, kind: &Type) -> String {
        literal(value, kind)
    }

    /// What an output holds before the call: `number`, if its type allows.
    fn filler(&self, number: f64, kind: &Type) -> String {
        self.constant(&Parameter::Number(number), kind)
    }

    /// What a trial passes for an argument of a type that is not understood.
    fn anything(&self, _: &Argument) -> String {
        "0".to_owned()
    }

    /// What is written for an argument whose value is in `place`, which may be an array.
    fn pass(&self, _: &Argument, place: String, _is_array: bool) -> String {
        place
    }

    /// Makes the variable `name` for an argument.
    fn scalar(&self, _: &Argument, name: &str, value: &str, to: &mut Prelude) {
        to.assign(name, value);
    }

    fn array(&self, _: &Argument, name: &str, values: &[String], to: &mut Prelude) {
        to.assign(name, &format!("[{}]", values.join(", ")));
    }

    /// An array of this shape, in which the first index runs fastest.
    fn table(
        &self,
        of: &Argument,
        name: &str,
        _shape: &[usize],
        values: &[String],
        to: &mut Prelude,
    ) {
        self.array(of, name, values, to);
    }

    /// The type of a record that is known only by the fields that are read from it, by key or as members.
    fn made_up(&self, _is_keyed: bool) -> &'static str {
        ""
    }

    /// The statement that makes `object_` by a constructor, with all else in it zero.
    fn constructed(&self, class: &str, arguments: &[String]) -> String {
        format!("object_ = {class}({})", arguments.join(", "))
    }

    /// The same with no constructor.
    fn blank(&self, class: &str) -> String {
        self.constructed(class, &[])
    }

    /// Declares the record `name`, whose members are then assigned; or else gives an expression for it whole.
    fn record(&self, _: &Argument, _name: &str, _: &[Member], _: &mut Prelude) -> Option<String> {
        None
    }

    /// Makes `object_`, for a `method` of `class`. For a trial, what is open is given some value.
    fn object(&self, _method: &Routine, class: &str, _is_trial: bool) -> Object {
        format!("object_ = {class}()").into()
    }

    fn call(&self, routine: &Routine, arguments: &[String]) -> String {
        usual_call(routine, arguments)
    }

    /// The statement that makes a `call` and assigns its results to `places`, of which there may be none.
    fn receive(&self, places: &[String], call: &str) -> String {
        if places.is_empty() { call.to_owned() } else { format!("{} = {call}", places.join(", ")) }
    }

    /// Whether an array that this routine returns can be assigned to a placeholder.
    fn assigns_array(&self, _: &Routine) -> bool {
        false
    }

    /// The statement that keeps the result of `call` in the new variable `name`. Any room to spare holds `pad`.
    fn keep(&self, _: &Routine, name: &str, call: &str, _pad: &str, _: &mut Prelude) -> String {
        format!("{name} = {call}")
    }

    /// The generated `call`, with `place` set to 0 as early as the language allows.
    fn zero_first(&self, call: &str, place: &str) -> String {
        format!("{place} = 0; {call}")
    }
}

/// A compiled language with nothing of its own.
impl Spelling for () {
    fn habits(&self) -> Habits {
        Habits { is_compiled: true, ..Habits::default() }
    }
}
