//! Running the command in a folder of its own.

use dambreak::{Problem, Solver, State};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub(crate) fn builtin(name: &str) -> Box<dyn Solver> {
    dambreak::builtin_solvers().into_iter().find(|solver| solver.name() == name).unwrap()
}

/// `(h, u | h, u)` at `g = 1`.
pub(crate) fn problem([h_l, u_l, h_r, u_r]: [f64; 4]) -> Problem {
    Problem::new(State::new(h_l, u_l), State::new(h_r, u_r), 1.0)
}

/// A path in the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

pub(crate) fn example(path: &str) -> String {
    std::fs::read_to_string(repository("examples").join(path)).unwrap()
}

/// `text` with `from` replaced, which must be in it.
pub(crate) fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "no `{from}` to replace");
    text.replace(from, to)
}

/// The C example, with `statement` run first in each call.
pub(crate) fn c_solver(statement: &str) -> String {
    let headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\n";
    headers.to_owned()
        + &edited(
            &example("c/hlle.c"),
            "    const double g =",
            &format!("    {statement}\n    const double g ="),
        )
}

pub(crate) fn python_solver(statement: &str) -> String {
    edited(
        &example("python/hlle.py"),
        "    (h_l, hu_l), (h_r, hu_r) =",
        &format!("    {statement}\n    (h_l, hu_l), (h_r, hu_r) ="),
    )
}

/// A shell program that greets, and replies to every problem with `reply` and to every request with `end`.
pub(crate) fn program(folder: &Folder, reply: &str, end: &str) {
    let script = format!(
        "echo dambreak: hello 1\nwhile read word count; do\nwhile [ $count -gt 0 ]; do read line; count=$((count - 1)); {reply}; done\n{end}\ndone\n"
    );
    folder
        .write("solver.sh", &script)
        .write("dambreak.toml", "[solver.script]\ncommand = [\"sh\", \"solver.sh\"]\n");
}

/// The processes that were started in `folder`.
pub(crate) fn processes_in(folder: &Folder) -> usize {
    let here = folder.path("").canonicalize().unwrap();
    std::fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter(|entry| entry.path().join("cwd").read_link().is_ok_and(|cwd| cwd == here))
        .count()
}

pub(crate) fn wait_until(condition: impl Fn() -> bool) {
    assert!((0..400).any(|_| condition() || {
        std::thread::sleep(Duration::from_millis(50));
        false
    }));
}

/// The path of a solver that the tests keep, quoted for a command line.
pub(crate) fn kept(path: &str) -> String {
    format!("'{}'", repository("cli/tests/solvers").join(path).display())
}

pub(crate) fn files_below(path: PathBuf) -> Vec<PathBuf> {
    path.read_dir().map_or(vec![path], |entries| {
        entries.flat_map(|entry| files_below(entry.unwrap().path())).collect()
    })
}

pub(crate) struct Folder(tempfile::TempDir);

pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
        self
    }

    /// Copies in the files of a folder of solvers that the tests keep.
    pub(crate) fn copy(&self, kept: &str) -> &Self {
        for path in files_below(repository("cli/tests/solvers").join(kept)) {
            std::fs::copy(&path, self.0.path().join(path.file_name().unwrap())).unwrap();
        }
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file below the folder, by relative path.
    pub(crate) fn files(&self) -> Vec<String> {
        let mut all: Vec<String> = files_below(self.path(""))
            .iter()
            .map(|path| path.strip_prefix(self.0.path()).unwrap().display().to_string())
            .collect();
        all.sort();
        all
    }

    /// The command for `line`, split as a shell would.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dambreak"));
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command.env("DAMBREAK_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// The JSON of a run that must exit with `code`.
    #[track_caller]
    pub(crate) fn json(&self, line: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --format json")).exits(code).stdout)
            .unwrap()
    }
}

impl Ran {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Requires `words` on either stream, however the lines are wrapped.
    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        let flat = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            flat(&format!("{} {}", self.stdout, self.stderr)).contains(&flat(words)),
            "no `{words}` in\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// The arguments of each command that the output offers for seeing a failure.
    pub(crate) fn reproductions(&self) -> Vec<&str> {
        self.stdout
            .lines()
            .filter_map(|line| line.trim().strip_prefix("see it: dambreak "))
            .collect()
    }
}

/// The first solver's verdict on `check`.
pub(crate) fn verdict<'a>(results: &'a Value, check: &str) -> &'a Value {
    results["results"].as_array().unwrap().iter().find(|verdict| verdict["check"] == check).unwrap()
}

/// The first solver's status on each check.
pub(crate) fn statuses(results: &Value) -> Vec<String> {
    results["results"]
        .as_array()
        .unwrap()
        .iter()
        .take(dambreak_harness::Check::all().len())
        .map(|verdict| format!("{} {}", verdict["check"], verdict["status"]))
        .collect()
}

/// The message with which `test` panics, if it does.
pub(crate) fn failure(test: impl FnOnce()) -> Option<String> {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).err()?;
    Some(*payload.downcast::<String>().unwrap())
}

pub(crate) fn git(folder: &Folder, line: &str) -> String {
    let mut git = Command::new("git");
    git.args([
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "-c",
        "protocol.file.allow=always",
    ]);
    Ran::of(git.args(line.split(' ')).current_dir(folder.path(""))).exits(0).stdout
}

pub(crate) fn commit(folder: &Folder) {
    for line in ["init -q", "add -A", "commit -qm files"] {
        git(folder, line);
    }
}

/// The [`statuses`] of an HLLE solver with no tracer, as each example is, at 2,000 samples.
pub(crate) fn statuses_of_hlle() -> Vec<String> {
    let mut all = statuses(&Folder::new().json("check hlle --samples 2000", 0));
    for status in
        all.iter_mut().filter(|status| status.contains("contact") || status.contains("tracer"))
    {
        *status = status.replace("fails", "not-applicable").replace("holds", "not-applicable");
    }
    all
}
