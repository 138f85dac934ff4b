//! The imports of every crate run one way, and each language keeps to its folder.

use crate::support::{files_below, repository};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// A module's path in its crate, or that of an item.
type Module = Vec<String>;

/// For each crate that has folders, their order. Those joined by `|` do not use each other.
const ORDERS: [(&str, &str); 7] = [
    ("solvers/core", "lanes batch kernel"),
    ("cases", "families read"),
    ("harness", "error numbers panics checks results run diagnose search gate studies"),
    ("reports", "text plot html"),
    ("cli", "gate context commands"),
    ("foreign/process", "child protocol launch pool host"),
    (
        "foreign/languages",
        "error settings project cache request search syntax language tracing toolchain binding omitted \
         database c|fortran|matlab|python|rust load survey",
    ),
];

/// The words for each language that has a folder.
const LANGUAGES: [(&str, &[&str]); 5] = [
    ("c", &["c++", "::cpp"]),
    ("fortran", &["fortran"]),
    ("matlab", &["matlab", "octave"]),
    ("python", &["python", "numpy"]),
    ("rust", &["rust ", "rust\"", "rust::", "cargo"]),
];

fn crates() -> Vec<String> {
    let inner = ["solvers", "foreign"].into_iter().flat_map(|top| {
        let folders = repository(top).read_dir().unwrap();
        folders.map(move |folder| format!("{top}/{}", folder.unwrap().file_name().display()))
    });
    inner.chain(["cases", "harness", "reports", "cli"].map(str::to_owned)).collect()
}

/// Each Rust file of a crate, without its comments and its own tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let root = repository(folder).join("src");
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
        let code: Vec<&str> = lines.filter(|line| !line.trim().starts_with("//")).collect();
        (path.strip_prefix(&root).unwrap().to_owned(), code.join("\n"))
    };
    let is_module = |path: &PathBuf| {
        let is_other = path.ends_with("main.rs") || path.parent().unwrap().ends_with("support");
        path.extension().unwrap() == "rs" && !is_other
    };
    files_below(root.clone()).into_iter().filter(is_module).map(read).collect()
}

/// The paths that `text` starts with: one, or with braces several.
fn paths(text: &mut &str) -> Vec<Module> {
    *text = text.trim_start();
    if let Some(rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        *text = rest;
        while !text.trim_start().starts_with('}') {
            all.extend(paths(text));
            *text = text[text.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        *text = &text.trim_start()[1..];
        return all;
    }
    let end = text.find(|c: char| !(c.is_alphanumeric() || "_*".contains(c)));
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    *text = rest.strip_prefix("::").unwrap_or(rest);
    let tails = if rest.starts_with("::") { paths(text) } else { vec![Vec::new()] };
    tails.into_iter().map(|tail| [vec![word.to_owned()], tail].concat()).collect()
}

struct Crate(BTreeMap<Module, String>);

impl Crate {
    fn read(folder: &str) -> Self {
        let module = |(path, text): (PathBuf, String)| {
            let parts = path.with_extension("");
            let parts = parts.iter().map(|part| part.display().to_string());
            (parts.filter(|part| part != "mod" && part != "lib").collect(), text)
        };
        Self(sources(folder).into_iter().map(module).collect())
    }

    /// The module that defines what `path` names from within `module`, through any re-exports.
    fn resolve(&self, module: &[String], path: &[String]) -> Module {
        let [first, rest @ ..] = path else { return module.to_vec() };
        let child = [module, &path[..1]].concat();
        match first.as_str() {
            "crate" => return self.resolve(&[], rest),
            "super" => return self.resolve(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => return self.resolve(&child, rest),
            _ => {}
        }
        let text = &self.0[module];
        let used = text.match_indices("use ").flat_map(|(at, _)| {
            let is_statement = text[..at].rsplit('\n').next().unwrap().split(' ').count() <= 2;
            if is_statement { paths(&mut &text[at + 4..]) } else { Vec::new() }
        });
        for mut used in used {
            let last = used.pop().unwrap();
            let home = self.0.get(&[module, &used].concat()).filter(|_| !used.is_empty());
            let words =
                home.iter().flat_map(|home| home.lines().filter(|line| line.starts_with("pub")));
            let has = |line: &str| {
                line.split([' ', '(', '<', ':', ';']).take(5).any(|word| word == first)
            };
            if (last == *first && home.is_some()) || (last == "*" && words.into_iter().any(has)) {
                return self.resolve(&[module, &used].concat(), path);
            }
        }
        module.to_vec()
    }

    /// The modules that each names through `crate::` or `super::`, and the children that it declares.
    fn imports(&self) -> BTreeMap<Module, BTreeSet<Module>> {
        let named = |(module, text): (&Module, &String)| {
            let starts =
                ["crate::", "super::"].into_iter().flat_map(|word| text.match_indices(word));
            let starts = starts.filter(|(at, _)| {
                ![":", "$", "(in "].iter().any(|word| text[..*at].ends_with(word))
            });
            // Generated code speaks of a crate of its own.
            let starts = starts.filter(|(at, _)| {
                !text[*at..].starts_with("crate::dambreak_") && !text[..*at].ends_with('"')
            });
            let targets = starts.flat_map(|(at, _)| paths(&mut &text[at..]));
            let is_child = |other: &&Module| other.split_last().is_some_and(|(_, up)| up == module);
            let children = self.0.keys().filter(is_child).cloned();
            let all = targets.map(|path| self.resolve(module, &path)).chain(children);
            (module.clone(), all.filter(|target| target != module).collect())
        };
        self.0.iter().map(named).collect()
    }
}

/// All that `start` imports, and that those do.
fn reached(imports: &BTreeMap<Module, BTreeSet<Module>>, start: &Module) -> BTreeSet<Module> {
    let (mut found, mut next) = (BTreeSet::new(), vec![start]);
    while let Some(module) = next.pop() {
        next.extend(imports[module].iter().filter(|&used| found.insert(used.clone())));
    }
    found
}

fn circles(all: &Crate) -> Vec<String> {
    let imports = all.imports();
    let in_circle = imports.keys().filter(|module| reached(&imports, module).contains(*module));
    in_circle.map(|module| module.join("::")).collect()
}

#[test]
fn a_circle_is_seen_through_braces_and_re_exports() {
    let of = |b: &str| {
        let files = [
            ("", "pub use a::A;\npub use b::*;"),
            ("a", "use crate::{c, B};"),
            ("b", b),
            ("c", ""),
        ];
        let module = |name: &str| Vec::from_iter(name.split_terminator("::").map(str::to_owned));
        circles(&Crate(files.map(|(name, text)| (module(name), text.to_owned())).into()))
    };
    assert_eq!(of("pub struct B(crate::A);"), ["a", "b"]);
    assert!(of("pub struct B(super::c::C);").is_empty());
}

#[test]
fn no_imports_form_a_circle() {
    let all = crates().into_iter().map(|folder| (circles(&Crate::read(&folder)), folder));
    let found: Vec<_> = all.filter(|(circles, _)| !circles.is_empty()).collect();
    assert!(found.is_empty(), "these modules are in circles: {found:?}");
}

#[test]
fn each_folder_uses_only_those_before_it() {
    for folder in crates() {
        let order = ORDERS.iter().find(|(name, _)| *name == folder).map_or("", |(_, order)| order);
        let rank = |module: &Module| {
            let has = |names: &str| {
                names.split('|').any(|name| Some(name) == module.first().map(|top| &**top))
            };
            order.split_whitespace().position(has)
        };
        let imports = Crate::read(&folder).imports();
        for module in imports.keys() {
            assert!(
                module.len() < 2 || rank(module).is_some(),
                "give {module:?} of {folder} a place"
            );
            let Some(own) = rank(module) else { continue };
            for used in
                reached(&imports, module).iter().filter(|used| used.first() != module.first())
            {
                assert!(
                    rank(used).is_none_or(|rank| rank < own),
                    "in {folder}, {module:?} uses {used:?}"
                );
            }
        }
    }
}

#[test]
fn outside_its_folder_a_language_is_named_only_in_the_list() {
    for folder in crates() {
        for (path, text) in sources(&folder) {
            // The variants of `Code` were released under their names, and a crate must declare its modules.
            let file = format!("{folder}/src/{}", path.display());
            if ["solvers/external/src/code.rs", "foreign/languages/src/lib.rs"].contains(&&*file) {
                continue;
            }
            let (before, list) = text.split_once("const LANGUAGES").unwrap_or((&text, ";"));
            let text = [before, list.split_once(';').unwrap().1].concat().to_lowercase();
            // That is a folder of any toolchain.
            let text = text.replace("/include/c++/", "");
            for (home, words) in LANGUAGES {
                let is_home = folder == "foreign/languages" && path.starts_with(home);
                // The other crates are a library for Rust themselves.
                let is_home = is_home || (home == "rust" && !folder.starts_with("foreign"));
                let found = words.iter().find(|word| text.contains(**word) && !is_home);
                assert_eq!(found, None, "in {file}");
            }
        }
    }
}
