//! Where a foreign solver's code is.

use dambreak_languages::{Place, is_library};
use std::path::{Path, PathBuf};

/// Where a foreign solver's code is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Code {
    /// Fortran, C, C++, MATLAB or Rust source, a crate's folder, a shared library, or a program that speaks the protocol.
    File(PathBuf),
    /// A function in a Python file; `None` to take the one called `flux`, or the only one that fits.
    PythonFile(PathBuf, Option<String>),
    /// A function in an importable Python module.
    PythonModule(String, String),
    /// A program that speaks the protocol, with its arguments.
    Command(Vec<String>),
    /// One routine or type in such source, such as `swe::flux`.
    Routine(PathBuf, String),
}

impl Code {
    pub(crate) fn place(&self) -> Place {
        let file = |path: &PathBuf, language| Place::File {
            path: path.clone(),
            routine: self.routine().map(str::to_owned),
            language,
        };
        match self {
            Self::File(path) | Self::Routine(path, _) => file(path, None),
            Self::PythonFile(path, _) => file(path, Some("Python")),
            Self::PythonModule(name, routine) => {
                Place::Module { name: name.clone(), routine: routine.clone(), language: "Python" }
            }
            Self::Command(words) => Place::Command(words.clone()),
        }
    }

    /// If it is a module, where that would be below `directory`: as a package, and as a file.
    #[doc(hidden)]
    pub fn module_paths(&self, directory: &Path) -> Option<[PathBuf; 2]> {
        let Self::PythonModule(name, _) = self else { return None };
        let package = directory.join(name.replace('.', "/"));
        Some([package.clone(), package.with_extension("py")])
    }

    /// Whether it names the routine that is taken anyway.
    #[doc(hidden)]
    pub fn names_the_usual(&self) -> bool {
        matches!(self, Self::PythonFile(_, Some(name)) if name == "flux")
    }

    /// The routine that is named, if one is.
    #[doc(hidden)]
    pub fn routine(&self) -> Option<&str> {
        match self {
            Self::Routine(_, name)
            | Self::PythonFile(_, Some(name))
            | Self::PythonModule(_, name) => Some(name),
            _ => None,
        }
    }

    /// The file that holds the code, if one is named.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::PythonFile(path, _) | Self::Routine(path, _) => Some(path),
            Self::PythonModule(..) | Self::Command(_) => None,
        }
    }

    /// Reads `flux.f90`, `swe.cpp:swe::flux`, `flux.py:function` or `module:function`, with a relative path starting at
    /// `directory`. `None` if `text` looks like none of those.
    pub fn parse(text: &str, directory: &Path) -> Option<Self> {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.')
        };
        let path = directory.join(text);
        // A Python module may be named like a file, as in `package.f:flux`.
        let is_source = |file: &str| {
            let path = directory.join(file);
            let is_known = dambreak_languages::is_source(&path);
            let is_other = path.extension().is_some() && !is_library(&path);
            !file.ends_with(".py")
                && ((is_known && (file.contains('/') || file == "."))
                    || (is_other && path.is_file()))
        };
        let mut splits = text.match_indices(':').map(|(at, _)| (&text[..at], &text[at + 1..]));
        if let Some((file, routine)) = splits.find(|(file, routine)| {
            is_source(file) && routine.split("::").all(is_name) && !path.exists()
        }) {
            return Some(Self::Routine(directory.join(file), routine.to_owned()));
        }
        match text.rsplit_once(':').filter(|(_, function)| is_name(function) && !path.exists()) {
            Some((file, function)) if file.ends_with(".py") => {
                Some(Self::PythonFile(directory.join(file), Some(function.to_owned())))
            }
            Some((module, function)) if is_name(module) => {
                Some(Self::PythonModule(module.to_owned(), function.to_owned()))
            }
            _ if text.ends_with(".py") => Some(Self::PythonFile(path, None)),
            _ => (text.contains(['/', '.'])
                || path.is_file()
                || (path.is_dir() && dambreak_languages::is_source(&path)))
            .then_some(Self::File(path)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn a_name_after_a_colon_is_in_a_file_if_there_is_one_and_otherwise_in_a_module() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        for name in ["swe.cpp", "flux.jl", "flux.py", "model", "a:b.c"] {
            std::fs::write(at(name), "").unwrap();
        }
        for (text, code) in [
            ("swe.cpp:swe::flux", Code::Routine(at("swe.cpp"), "swe::flux".into())),
            ("flux.jl:hll", Code::Routine(at("flux.jl"), "hll".into())),
            ("absent/a.f90:hll", Code::Routine(at("absent/a.f90"), "hll".into())),
            ("flux.py:hll", Code::PythonFile(at("flux.py"), Some("hll".into()))),
            ("package.f:flux", Code::PythonModule("package.f".into(), "flux".into())),
            ("model:flux", Code::PythonModule("model".into(), "flux".into())),
            ("a:b.c", Code::File(at("a:b.c"))),
        ] {
            assert_eq!(Code::parse(text, folder.path()), Some(code), "{text}");
        }
        assert_eq!(Code::parse("hlle", folder.path()), None);
    }
}
