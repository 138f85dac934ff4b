//! The flags with which the project's own build compiles a file, as its `compile_commands.json` records them.

use crate::language::Found;
use crate::project;
use crate::request::Request;
use serde::Deserialize;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const NAME: &str = "compile_commands.json";
/// Those that name a file or folder.
const PATHS: [&str; 5] = ["-isystem", "-iquote", "-idirafter", "-include", "-I"];
/// The others that change what the source means. None can run a program or write a file.
const MEANINGS: [&str; 9] = [
    "-D",
    "-U",
    "-std=",
    "-fdefault-",
    "-ffixed-form",
    "-ffixed-line",
    "-ffree-form",
    "-cpp",
    "-fsingle-precision-constant",
];

#[derive(Deserialize)]
struct Entry {
    directory: PathBuf,
    file: PathBuf,
    command: Option<String>,
    arguments: Option<Vec<String>>,
}

/// Those of `words` that bear on the source, with each path as `place` gives it.
fn kept(words: Vec<String>, place: impl Fn(&str) -> PathBuf) -> Vec<String> {
    let (mut words, mut flags) = (words.into_iter(), Vec::new());
    while let Some(mut word) = words.next() {
        if PATHS.iter().chain(&["-D", "-U"]).any(|flag| *flag == word) {
            word += &words.next().unwrap_or_default();
        }
        if let Some((flag, path)) =
            PATHS.iter().find_map(|&flag| Some((flag, word.strip_prefix(flag)?)))
        {
            let path = place(path).display().to_string();
            flags.extend(if flag == "-I" {
                vec![format!("-I{path}")]
            } else {
                vec![flag.to_owned(), path]
            });
        } else if MEANINGS.iter().any(|flag| word.starts_with(flag)) && !word.starts_with("-std=f")
        {
            flags.push(word);
        }
    }
    flags
}

/// The flags for the file of `request`, if it states none and a database has it. An earlier revision gets today's.
pub(crate) fn recorded(request: &Request) -> Option<Found> {
    let revision = request.settings.revision.as_ref();
    let real = request.path.canonicalize().ok().filter(|_| request.settings.flags.is_empty())?;
    let today = revision
        .and_then(|at| Some(at.today.join(real.strip_prefix(&at.then).ok()?)))
        .unwrap_or(real);
    // It is in a folder above the file, or in a build folder of one of those.
    let top = today.ancestors().position(|folder| folder.join(".git").exists());
    let here = Path::new(".").join(&request.settings.directory).canonicalize().ok()?;
    let folders =
        today.ancestors().enumerate().skip(1).take_while(|(k, folder)| {
            top.is_some_and(|top| *k <= top) || folder.starts_with(&here)
        });
    let mut databases = folders.map(|(_, folder)| {
        let below =
            folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path().join(NAME));
        let own = Some(folder.join(NAME)).filter(|path| path.is_file());
        own.map_or_else(
            || BTreeSet::from_iter(below.filter(|path| path.is_file())),
            |own| [own].into(),
        )
    });
    let databases = databases.find(|all| !all.is_empty())?;
    let (mut found, shown) = (BTreeSet::new(), request.shown_as(databases.first()?));
    let unused = |why: String| {
        Some(Found {
            notes: vec![format!("{why}, so its flags are not used; `flags` states them")],
            ..Found::default()
        })
    };
    for database in &databases {
        let entries =
            project::read(database).ok().map(|bytes| serde_json::from_slice::<Vec<Entry>>(&bytes));
        let Some(Ok(entries)) = entries else {
            return unused(format!("{} cannot be read", request.shown_as(database)));
        };
        for Entry { directory, file, command, arguments } in entries {
            let directory = database.with_file_name("").join(directory);
            if file.file_name() == today.file_name()
                && directory.join(file).canonicalize().is_ok_and(|file| file == today)
            {
                let place = |path: &str| {
                    let path = directory.join(path).canonicalize().unwrap_or(directory.join(path));
                    revision.and_then(|at| at.copy_of(&path)).unwrap_or(path)
                };
                found.insert(kept(arguments.or_else(|| shlex::split(&command?))?, place));
            }
        }
    }
    if found.len() > 1 {
        return unused(format!("{NAME} builds it in {} ways", found.len()));
    }
    let flags = found.pop_first().filter(|flags| !flags.is_empty())?;
    Some(Found {
        notes: vec![format!("built with the flags in {shown}")],
        flags,
        sources: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_flags_that_bear_on_the_source_are_kept() {
        let words =
            "cc -O3 -I inc -D A=1 -DB -isystem/x -fplugin=p.so -std=c11 -o a.o -c a.c".split(' ');
        let flags = kept(words.map(str::to_owned).collect(), |path| Path::new("/top").join(path));
        assert_eq!(flags, ["-I/top/inc", "-DA=1", "-DB", "-isystem", "/x", "-std=c11"]);
    }
}
