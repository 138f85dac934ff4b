//! How C and C++ are compiled, and what their debug information means.

use super::editing::Editor;
use crate::language::{Argument, Routine, Storage, Type};
use crate::project::extension;
use crate::syntax::Editing;
use crate::toolchain::{Compiler, Conventions, Options, PLAIN, Purpose, is_for_mac};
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
            _ => is_device(path).then_some(&Self::Cpp),
        }
    }
}

pub(super) fn is_device(path: &Path) -> bool {
    ["cu", "cuh"].contains(&extension(path))
}

pub(super) fn is_header(path: &Path) -> bool {
    Dialect::of(path).is_some()
        && (extension(path).starts_with(['h', 'H']) || extension(path) == "cuh")
}

impl Compiler for Dialect {
    fn options(&self) -> Options {
        let names = if *self == Self::C { ["CC", "cc"] } else { ["CXX", "c++"] };
        let strict =
            "-fsanitize=bounds -fsanitize-undefined-trap-on-error -ftrivial-auto-var-init=pattern";
        Options { names, listing: "-M", strict, bad_index: |_| None, edits: ("", None) }
    }

    fn flags(&self, purpose: Purpose, version: &str) -> [String; 2] {
        let flags = match purpose {
            Purpose::Inspect if version.contains("clang") => {
                "-g -O0 -femit-all-decls -fstandalone-debug"
            }
            Purpose::Inspect => {
                "-g -O0 -fkeep-inline-functions -fkeep-static-functions -femit-class-debug-always"
            }
            Purpose::Glue if is_for_mac(version) => "-Wl,-dead_strip",
            Purpose::Glue => {
                "-fvisibility=hidden -ffunction-sections -fdata-sections -Wl,--gc-sections"
            }
            _ => "",
        };
        // In C99 a function that is only `inline` has no definition to call. In C++, glue sets and reads the private members of an object.
        let more = match (purpose, self) {
            (Purpose::Run, _) => "",
            (_, Self::C) => "-fgnu89-inline",
            (_, Self::Cpp) => "-fno-access-control",
        };
        [String::new(), format!("{flags} {more}")]
    }

    fn reading_of(&self, source: &Path) -> Option<&'static str> {
        let is_c = *self == Self::C && extension(source) == "h";
        (is_header(source) || is_device(source)).then_some(if is_c { "c" } else { "c++" })
    }

    fn editing(&self, _: &Path, _: &[String]) -> Option<Box<dyn Editing>> {
        Some(Box::new(Editor))
    }
}

pub(super) const CONVENTIONS: Conventions =
    Conventions { record_keyword: "struct ", container, finish, ..PLAIN };

fn container(name: &str, _: bool) -> Option<Type> {
    let (template, parameters) = name.split_once('<')?;
    let mut words = parameters.split([',', '>']).map(str::trim).filter(|word| !word.is_empty());
    let real = |word: &str| match word {
        "double" => Type::Real(8),
        "float" => Type::Real(4),
        _ => Type::Other,
    };
    // The members of a tuple are named by their positions.
    let member = |(k, word): (usize, &str)| Argument::new(&k.to_string(), real(word));
    match template {
        "std::array" | "std::vector" | "std::valarray" | "Eigen::Matrix" | "Eigen::Array" => {
            let (element, len) = (real(words.next()?), words.next());
            if template.starts_with("Eigen") && words.next() != Some("1") {
                return Some(Type::Other);
            }
            Some(Type::row(
                element,
                len.and_then(|len| len.trim_end_matches(['U', 'L']).parse().ok()),
                if template.starts_with("Eigen") { Storage::Matrix } else { Storage::Container },
            ))
        }
        "std::tuple" => Some(Type::Record(words.enumerate().map(member).collect())),
        "std::pair" => None,
        _ => (template.starts_with("std::") || template.starts_with("Eigen::"))
            .then_some(Type::Other),
    }
}

fn finish(mut routine: Routine, _: bool) -> Option<Routine> {
    routine.object = routine.arguments.extract_if(.., |one| one.name == "this").last();
    routine.is_method = routine.object.is_some();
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
        let operators = ["operator+", "Vec::operator[]", "operator new", "a::operator double"];
        assert!(operators.into_iter().all(is_operator));
        // In C it is no keyword.
        let others = ["hll_operator", "operator_split", "operators::hll", "operator"];
        assert!(!others.into_iter().any(is_operator));
    }
}
