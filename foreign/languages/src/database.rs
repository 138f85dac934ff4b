//! The flags with which the project's own build compiles a file, as its `compile_commands.json` records them.

use crate::error::{Result, refuse};
use crate::language::Found;
use crate::project;
use crate::request::Request;
use crate::search::few;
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
fn kept(words: Vec<String>, place: impl Fn(&str) -> PathBuf) -> Vec<Vec<String>> {
    let (mut words, mut flags) = (words.into_iter(), Vec::new());
    while let Some(mut word) = words.next() {
        if PATHS.iter().chain(&["-D", "-U"]).any(|flag| *flag == word) {
            word += &words.next().unwrap_or_default();
        }
        if let Some((flag, path)) =
            PATHS.iter().find_map(|&flag| Some((flag, word.strip_prefix(flag)?)))
        {
            let path = place(path).display().to_string();
            flags.push(if flag == "-I" {
                vec![format!("-I{path}")]
            } else {
                vec![flag.to_owned(), path]
            });
        } else if MEANINGS.iter().any(|flag| word.starts_with(flag)) && !word.starts_with("-std=f")
        {
            flags.push(vec![word]);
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
    let (mut all, shown) = (Vec::new(), request.shown_as(databases.first()?));
    for database in &databases {
        let bytes = project::read(database).unwrap_or_default();
        let Ok(entries) = serde_json::from_slice::<Vec<Entry>>(&bytes) else {
            let note =
                format!("{} cannot be read, so its flags are not used", request.shown_as(database));
            return Some(Found { notes: vec![note], ..Found::default() });
        };
        let folder = database.with_file_name("");
        all.extend(
            entries.into_iter().map(|one| Entry { directory: folder.join(one.directory), ..one }),
        );
    }
    let name = today.file_name()?.to_string_lossy();
    let is_own = |one: &&Entry| {
        one.file.ends_with(&*name)
            && one.directory.join(&one.file).canonicalize().is_ok_and(|file| file == today)
    };
    // A header is built as the files that include it are.
    let includes = |one: &&Entry| {
        let text = std::fs::read_to_string(one.directory.join(&one.file)).unwrap_or_default();
        text.lines().any(|line| {
            line.contains("include") && line.split(['"', '<', '>', '/']).any(|word| word == name)
        })
    };
    let own = Some(Vec::from_iter(all.iter().filter(is_own))).filter(|own| !own.is_empty());
    let flags = |Entry { directory, command, arguments, .. }: &Entry| {
        let place = |path: &str| {
            let path = directory.join(path).canonicalize().unwrap_or(directory.join(path));
            revision.and_then(|at| at.copy_of(&path)).unwrap_or(path)
        };
        Some(kept(arguments.clone().or_else(|| shlex::split(command.as_ref()?))?, place))
    };
    let ways = Vec::from_iter(
        own.unwrap_or_else(|| all.iter().filter(includes).collect()).into_iter().filter_map(flags),
    );
    let is_common = |flag: &&Vec<String>| ways.iter().all(|way| way.contains(flag));
    let flags = Vec::from_iter(ways.first()?.iter().filter(is_common).flatten().cloned());
    let others = BTreeSet::from_iter(
        ways.iter().flatten().filter(|flag| !is_common(flag)).map(|flag| flag.concat()),
    );
    let mut notes =
        Vec::from_iter((!flags.is_empty()).then(|| format!("built with the flags in {shown}")));
    notes.extend((!others.is_empty()).then(|| {
        format!(
            "built without {}, which only some of the project's builds have",
            few(others.into_iter().collect())
        )
    }));
    Some(Found { notes, flags, sources: Vec::new() })
}

/// Refuses if one of the `sources` that were found tests a macro that it is recorded with, and that is not among `flags`.
pub(crate) fn require_same_macros(
    sources: &[PathBuf],
    flags: &[String],
    request: &Request,
) -> Result<()> {
    for path in sources {
        let (text, own) =
            (project::text(path)?, recorded(&Request { path: path.clone(), ..request.clone() }));
        let is_lost = |flag: &&String| {
            let name = flag.strip_prefix("-D").and_then(|rest| rest.split('=').next());
            name.is_some_and(|name| text.contains(name)) && !flags.contains(flag)
        };
        if let Some(flag) = own.iter().flat_map(|own| &own.flags).find(is_lost) {
            return refuse!(
                "it needs {}, which {NAME} builds with {flag} and its own file without: state the `flags` for both in dambreak.toml",
                request.shown_as(path)
            );
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_flags_that_bear_on_the_source_are_kept() {
        let words =
            "cc -O3 -I inc -D A=1 -DB -isystem/x -fplugin=p.so -std=c11 -o a.o -c a.c".split(' ');
        let flags = kept(words.map(str::to_owned).collect(), |path| Path::new("/top").join(path));
        assert_eq!(flags.concat(), ["-I/top/inc", "-DA=1", "-DB", "-isystem", "/x", "-std=c11"]);
    }
}
