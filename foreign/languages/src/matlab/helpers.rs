//! The files of the functions that a file calls.

use crate::project;
use crate::search::{Reach, Search};
use regex_lite::Regex;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MOST: usize = 200;

/// The folder from which the file at `path` is found: its own, or that round its package or its private folder.
fn home(path: &Path) -> PathBuf {
    let is_inner = |folder: &&Path| {
        folder
            .file_name()
            .is_some_and(|name| name == "private" || name.as_encoded_bytes().starts_with(b"+"))
    };
    path.ancestors().skip(1).find(|folder| !is_inner(folder)).unwrap_or(path).to_owned()
}

/// Those that `text`, at `path`, may call, and that those may. One that is not beside it must be the only one of its name.
pub(super) fn of(path: &Path, text: &str, search: &mut Search) -> Vec<PathBuf> {
    let pattern = |text: &str| Regex::new(text).expect("the patterns are fixed and valid");
    let (call, comment) = (pattern(r"([A-Za-z][\w.]*)\s*(\(?)"), pattern(r"[%#].*"));
    let (mut found, mut texts, mut seen, home) =
        (Vec::new(), vec![text.to_owned()], BTreeSet::new(), home(path));
    while let Some(text) = texts.pop().filter(|_| found.len() < MOST) {
        for one in call.captures_iter(&comment.replace_all(&text, "")) {
            let (packages, name) = one[1].rsplit_once('.').unwrap_or(("", &one[1]));
            if !seen.insert(one[0].to_owned()) {
                continue;
            }
            let file = packages
                .split_terminator('.')
                .map(|package| format!("+{package}"))
                .chain([format!("{name}.m")])
                .collect::<PathBuf>();
            let near = [path.with_file_name("private").join(&file), home.join(&file)]
                .into_iter()
                .find(|file| file.is_file());
            let is_own = || {
                pattern(&format!(
                    r"\b{name}\s*=[^=]|function[^\n]*\b{name}\b|\b{name}\b[^\n=(]*\]\s*="
                ))
                .is_match(&text)
            };
            let is_it = |other: &Path| {
                other.ends_with(&file) && self::home(other).join(&file) == other && !is_own()
            };
            let far = || search.only(Reach::Project, name, is_it, |_| String::new()).ok().flatten();
            if let Some(file) = near
                .or_else(|| (!one[2].is_empty()).then(far)?)
                .filter(|file| file != path && !found.contains(file))
            {
                texts.extend(project::text(&file));
                found.push(file);
            }
        }
    }
    found
}

/// The folders that must be on the path for `helpers`, beside that of the file at `path`.
pub(super) fn far_folders(path: &Path, helpers: &[PathBuf]) -> BTreeSet<PathBuf> {
    helpers.iter().map(|helper| home(helper)).filter(|folder| *folder != home(path)).collect()
}
