//! A routine's arguments and a program's variables, as the compiler or interpreter reports them.

use crate::syntax::Heading;
use std::path::PathBuf;

/// The name of a result that has none of its own.
pub(crate) const RESULT: &str = "returned";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Type {
    /// With its size in bytes, as are the next two.
    Real(usize),
    Integer(usize),
    Logical(usize),
    Array(Box<Array>),
    Record(Vec<Argument>),
    /// In a language that declares no types.
    #[default]
    Undeclared,
    Other,
}

impl Type {
    /// An array with one index.
    pub(crate) fn row(element: Self, extent: Option<usize>, storage: Storage) -> Self {
        let dimensions = vec![Dimension { extent, is_shifted: false }];
        Self::Array(Box::new(Array { element, dimensions, storage }))
    }

    /// The type of one element; a scalar is its own.
    pub(crate) fn element(&self) -> &Self {
        match self {
            Self::Array(array) => array.element.element(),
            other => other,
        }
    }

    /// The size of a number or a truth, or of each in an array.
    pub(crate) fn bytes(&self) -> Option<usize> {
        match *self.element() {
            Self::Real(bytes) | Self::Integer(bytes) | Self::Logical(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(crate) fn array(&self) -> Option<&Array> {
        match self {
            Self::Array(array) => Some(array),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Array {
    pub(crate) element: Type,
    pub(crate) dimensions: Vec<Dimension>,
    pub(crate) storage: Storage,
}

impl Array {
    /// The number of elements, if it is fixed.
    pub(crate) fn len(&self) -> Option<usize> {
        self.dimensions.iter().try_fold(1_usize, |len, next| len.checked_mul(next.extent?))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Dimension {
    pub(crate) extent: Option<usize>,
    /// Whether it starts at neither 0 nor 1, as a row with ghost cells does.
    pub(crate) is_shifted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Storage {
    Plain,
    /// It comes with its shape, as an assumed-shape argument does.
    Descriptor,
    /// In a type of the standard library that knows its length.
    Container,
    /// In a vector of a library for linear algebra, which is sized first and then filled.
    Matrix,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Passing {
    #[default]
    Value,
    Pointer,
    Reference,
}

/// An argument, a result or a member of a record.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Argument {
    pub(crate) name: String,
    pub(crate) kind: Type,
    /// How its language names the type, less any pointer or `const`.
    pub(crate) spelling: String,
    pub(crate) passing: Passing,
    pub(crate) is_constant: bool,
    /// Whether a call may leave it out. It is then given by name, if at all.
    pub(crate) is_optional: bool,
    /// Whether its type has constructors, and none that is seen to need no argument.
    pub(crate) needs_arguments: bool,
}

impl Argument {
    pub(crate) fn new(name: &str, kind: Type) -> Self {
        Self { name: name.to_owned(), kind, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Routine {
    /// With its namespaces and classes, as in `swe::flux`.
    pub(crate) name: String,
    /// The module that holds it.
    pub(crate) module: Option<String>,
    /// Whether it needs an object of the class in its name.
    pub(crate) is_method: bool,
    /// That object, if its members can be told.
    pub(crate) object: Option<Argument>,
    /// The name that the linker knows, unless it is private.
    pub(crate) symbol: Option<String>,
    /// Whether it is in the language of the file that was asked about.
    pub(crate) is_native: bool,
    /// Where it is defined.
    pub(crate) file: PathBuf,
    pub(crate) line: u64,
    pub(crate) arguments: Vec<Argument>,
    /// Most languages have at most one.
    pub(crate) results: Vec<Argument>,
}

impl Routine {
    /// As far as its `heading` tells, with no compiler to give the types.
    pub(crate) fn undeclared(heading: &Heading) -> Self {
        let arguments = heading.arguments.iter().map(|name| Argument::new(name, Type::Undeclared));
        let (name, arguments) = (heading.name.clone(), arguments.collect());
        Self { symbol: Some(name.clone()), name, arguments, ..Self::default() }
    }

    /// Its name without its class or namespace.
    pub(crate) fn short_name(&self) -> &str {
        self.name.rsplit([':', '.']).next().unwrap_or_default()
    }

    /// The class or the namespace that it is in.
    pub(crate) fn class(&self) -> Option<&str> {
        let scope = self.name.strip_suffix(self.short_name())?.trim_end_matches([':', '.']);
        (!scope.is_empty()).then_some(scope)
    }

    pub(crate) fn is_constructor(&self) -> bool {
        let own = self.class().and_then(|class| class.split('<').next()?.rsplit(':').next());
        own == Some(self.short_name()) || self.short_name() == "__init__"
    }

    /// Whether the user means it by `name`, which may leave out its namespaces or its class.
    pub(crate) fn is_named(&self, name: &str, ignoring_case: bool) -> bool {
        let name = if ignoring_case { name.to_lowercase() } else { name.to_owned() };
        let full = self
            .module
            .as_ref()
            .map_or(self.name.clone(), |module| format!("{module}::{}", self.name));
        let ends = |full: &str| {
            full.strip_suffix(&name)
                .is_some_and(|scope| scope.is_empty() || scope.ends_with([':', '.']))
        };
        ends(&full) || ends(&full.replace("<double>", "").replace("<float>", ""))
    }
}

/// A variable in a common block or a module, or a global one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) kind: Type,
    pub(crate) block: Option<String>,
    pub(crate) module: Option<String>,
    /// The routine that declares the block.
    pub(crate) routine: Option<String>,
    pub(crate) address: u64,
    /// Whether it starts as zero, and so has no value until something gives it one.
    pub(crate) is_zero: bool,
    /// Whether the source gives it, or its block, a first value.
    pub(crate) is_initialised: bool,
    /// Whether it is one of dambreak's own, which need not be set.
    pub(crate) is_provided: bool,
    /// Whether it belongs to the first file that was compiled.
    pub(crate) is_in_first_unit: bool,
}

impl Variable {
    /// One that has a value, and is in no block or module.
    pub(crate) fn new(name: &str, kind: Type, address: u64) -> Self {
        let (name, is_initialised, is_in_first_unit) = (name.to_owned(), true, true);
        Self { name, kind, address, is_initialised, is_in_first_unit, ..Self::default() }
    }
}
