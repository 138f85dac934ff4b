//! How C and C++ are compiled, and what their debug information means.

use super::editing::Editor;
use crate::language::signature::{Argument, Routine, Storage, Type};
use crate::project::extension;
use crate::syntax::plan::Editing;
use crate::toolchain::compile::{Compiler, Purpose};
use crate::toolchain::debug_info::{Conventions, PLAIN};
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    C,
    Cpp,
}

impl Dialect {
    pub(super) fn of(path: &Path) -> Option<&'static Self> {
        match extension(path) {
            "c" | "h" => Some(&Self::C),
            "C" | "cc" | "cpp" | "cxx" | "c++" | "H" | "hh" | "hpp" | "hxx" => Some(&Self::Cpp),
            _ => None,
        }
    }
}

pub(super) fn is_header(path: &Path) -> bool {
    Dialect::of(path).is_some() && extension(path).starts_with(['h', 'H'])
}

impl Compiler for Dialect {
    fn names(&self) -> [&'static str; 2] {
        if *self == Self::C { ["CC", "cc"] } else { ["CXX", "c++"] }
    }

    fn flags(&self, purpose: Purpose, version: &str) -> [Vec<&'static str>; 2] {
        let mut flags = match purpose {
            Purpose::Inspect if version.contains("clang") => vec!["-g", "-O0", "-femit-all-decls"],
            Purpose::Inspect => {
                vec!["-g", "-O0", "-fkeep-inline-functions", "-fkeep-static-functions"]
            }
            Purpose::Glue if cfg!(target_os = "linux") => {
                vec![
                    "-fvisibility=hidden",
                    "-ffunction-sections",
                    "-fdata-sections",
                    "-Wl,--gc-sections",
                ]
            }
            _ => Vec::new(),
        };
        // In C99 a function that is only `inline` has no definition to call.
        flags.extend((purpose != Purpose::Run && *self == Self::C).then_some("-fgnu89-inline"));
        [Vec::new(), flags]
    }

    fn reading_of(&self, source: &Path) -> Option<&'static str> {
        is_header(source).then_some(if *self == Self::C && extension(source) == "h" {
            "c"
        } else {
            "c++"
        })
    }

    fn strict_flags(&self) -> &'static [&'static str] {
        &[
            "-fsanitize=bounds",
            "-fsanitize-undefined-trap-on-error",
            "-ftrivial-auto-var-init=pattern",
        ]
    }

    fn editing(&self, _: &Path, _: &[String]) -> Option<Box<dyn Editing>> {
        Some(Box::new(Editor))
    }
}

pub(super) const CONVENTIONS: Conventions =
    Conventions { record_keyword: "struct ", container, finish, ..PLAIN };

fn container(name: &str, _: bool) -> Option<Type> {
    let (template, parameters) = name.split_once('<')?;
    let mut parameters =
        parameters.split([',', '>']).map(str::trim).filter(|word| !word.is_empty());
    let real = |word: &str| match word {
        "double" => Type::Real(8),
        "float" => Type::Real(4),
        _ => Type::Other,
    };
    // The members of a tuple are named by their positions.
    let member = |(k, word): (usize, &str)| Argument::new(&k.to_string(), real(word));
    match template {
        "std::array" | "std::vector" => {
            let element = real(parameters.next()?);
            Some(Type::row(
                element,
                parameters.next().and_then(|count| count.parse().ok()),
                Storage::Container,
            ))
        }
        "std::tuple" => Some(Type::Record(parameters.enumerate().map(member).collect())),
        _ => None,
    }
}

fn finish(mut routine: Routine, _: bool) -> Option<Routine> {
    routine.is_method =
        routine.arguments.extract_if(.., |argument| argument.name == "this").count() > 0;
    (!is_operator(&routine.name)).then_some(routine)
}

/// Whether `name` has C++'s keyword, as in `Vec::operator+` and `operator new`.
fn is_operator(name: &str) -> bool {
    name != "operator"
        && name.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "operator")
}

#[cfg(test)]
mod tests {
    use super::is_operator;

    #[test]
    fn only_the_keyword_makes_an_operator() {
        assert!(
            ["operator+", "Vec::operator[]", "operator new", "a::operator double"]
                .into_iter()
                .all(is_operator)
        );
        // In C it is no keyword.
        assert!(
            !["hll_operator", "operator_split", "operators::hll", "operator"]
                .into_iter()
                .any(is_operator)
        );
    }
}
