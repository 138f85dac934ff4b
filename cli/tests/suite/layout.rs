//! The imports of `harness` and `reports` run one way.

use crate::support::{files_below, repository};
use std::collections::{BTreeMap, BTreeSet};

/// A module's path in its crate.
type Module = Vec<String>;

/// The modules that each module of the crate in `folder` names through `crate::` or `super::`.
fn imports(folder: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let root = repository(folder).join("src");
    let sources: BTreeMap<Module, String> = files_below(root.clone())
        .into_iter()
        .map(|path| {
            let name = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = name.iter().map(|part| part.to_string_lossy().into_owned());
            let module = parts.filter(|part| part != "mod" && part != "lib").collect();
            (module, std::fs::read_to_string(path).unwrap())
        })
        .collect();
    let named = |(module, text): (&Module, &String)| {
        // In a file's own tests, `super` is that file.
        let text = text.split("#[cfg(test)]").next().unwrap();
        let code = text.lines().filter(|line| !line.trim().starts_with("//"));
        let words =
            code.flat_map(|line| line.split(|c: char| !(c.is_alphanumeric() || "_:".contains(c))));
        let parent = &module[..module.len().saturating_sub(1)];
        let targets = words.filter_map(|word| {
            let (start, rest) = match word.split_once("::")? {
                ("crate", rest) => (&[][..], rest),
                ("super", rest) => (parent, rest),
                _ => return None,
            };
            let mut target: Module =
                start.iter().cloned().chain(rest.split("::").map(str::to_owned)).collect();
            while !sources.contains_key(&target) {
                target.pop();
            }
            Some(target)
        });
        // A module also depends on the children that it declares.
        let children = sources
            .keys()
            .filter(|other| other.len() == module.len() + 1 && other.starts_with(module));
        let all = targets.chain(children.cloned()).filter(|target| target != module);
        (module.clone(), all.collect())
    };
    sources.iter().map(named).collect()
}

#[test]
fn no_imports_form_a_circle() {
    for folder in ["harness", "reports"] {
        let mut left = imports(folder);
        assert!(left.len() > 20);
        while let Some(leaf) = left
            .iter()
            .find(|(_, used)| used.iter().all(|module| !left.contains_key(module)))
            .map(|(module, _)| module.clone())
        {
            left.remove(&leaf);
        }
        assert!(left.is_empty(), "these modules of {folder} lead into a circle: {left:?}");
    }
}

#[test]
fn each_folder_of_the_harness_uses_only_those_before_it() {
    let order = [
        "error", "numbers", "panics", "checks", "results", "run", "diagnose", "search", "gate",
        "studies",
    ];
    let rank = |module: &Module| order.iter().position(|folder| *folder == module[0]).unwrap();
    for (module, used) in imports("harness").into_iter().filter(|(module, _)| !module.is_empty()) {
        assert!(used.iter().all(|other| rank(other) <= rank(&module)), "{module:?} uses {used:?}");
    }
}
