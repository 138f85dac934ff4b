//! The child process that loads a compiled solver and speaks the protocol for it.

#![allow(unsafe_code, reason = "this is the boundary with foreign code, alone in its own process")]

pub mod c;
pub mod clawpack;
mod transverse;
pub mod variables;

use crate::protocol::{MARK, doubles, encode};
use dambreak_core::{Answer, Detail, Problem};
use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
use rustix::process::{Resource, Rlimit, setrlimit};
use serde::{Deserialize, Serialize};
use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsFd;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

pub const HEADER: &str = include_str!("dambreak.h");

/// What the host is to load.
#[derive(Clone, Serialize, Deserialize)]
pub enum Job {
    C(c::Call),
    Clawpack(clawpack::Call),
}

/// Why the host cannot go on. It is only ever shown.
type Fatal = Box<dyn Error>;

/// Answers, and the time that the solver spent on them.
type Timed = (Vec<Answer>, Duration);

/// A loaded solver.
trait Guest {
    /// Its words in the greeting.
    fn features(&self) -> Vec<&'static str>;

    /// How many numbers follow each problem.
    fn extras(&self) -> usize;

    /// Solves `problems`, each with the numbers that follow it, `repeats` times.
    fn solve(&mut self, problems: &[Problem], extras: &[&[f64]], repeats: u64) -> Timed;
}

/// Solves `problems` in rows of at most `batch` that share a gravity, which is often a global variable.
/// `solve` is given each row, and the places of its problems.
fn by_gravity(
    problems: &[Problem],
    batch: usize,
    solve: impl Fn(&[Problem], &[usize]) -> Timed,
) -> Timed {
    let mut order: Vec<usize> = (0..problems.len()).collect();
    order.sort_by_key(|&index| problems[index].gravity.to_bits());
    let groups = order.chunk_by(|&a, &b| problems[a].gravity == problems[b].gravity);
    let (mut answers, mut elapsed) = (vec![Answer::unwritten(); problems.len()], Duration::ZERO);
    for row in groups.flat_map(|group| group.chunks(batch)) {
        let (solved, time) =
            solve(&row.iter().map(|&index| problems[index]).collect::<Vec<_>>(), row);
        row.iter().zip(solved).for_each(|(&index, answer)| answers[index] = answer);
        elapsed += time;
    }
    (answers, elapsed)
}

fn cause(error: &libloading::Error) -> String {
    error.source().map_or_else(|| error.to_string(), ToString::to_string)
}

/// Makes a library that came ready built find its own names before the C library's. It would also get round
/// a preloaded allocator, and so free what another one had allocated.
fn own_names_first() -> std::ffi::c_int {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if std::env::var_os("LD_PRELOAD").is_none_or(|list| list.is_empty()) {
        return libc::RTLD_DEEPBIND;
    }
    0
}

/// Loads a library for the life of the process, resolving every symbol now so that a missing one is
/// an error in the set-up and not a crash.
fn open(path: &Path) -> Result<&'static Library, Fatal> {
    // SAFETY: this runs the library's initialisers, which the user asked for by naming it.
    let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL | own_names_first()) };
    let advice = |text: String| match text.split_once("undefined symbol: ") {
        Some((_, name)) => format!(
            "it needs `{name}`: add the file that defines it under `sources` in dambreak.toml"
        ),
        None => format!("cannot load it: {text}"),
    };
    Ok(Box::leak(Box::new(library.map_err(|error| advice(cause(&error)))?)))
}

fn address(library: &Library, name: &str) -> Result<*mut std::ffi::c_void, Fatal> {
    // SAFETY: only the address is taken.
    let symbol = unsafe { library.get::<*mut std::ffi::c_void>(name) };
    symbol.map(|symbol| symbol.into_raw()).map_err(|_| format!("it has no symbol `{name}`").into())
}

/// Takes the protocol's streams away from the solver: what it prints goes to stderr, and it reads nothing.
fn private_streams() -> io::Result<(BufReader<File>, File)> {
    let input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdout(io::stderr())?;
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    Ok((BufReader::new(input), output))
}

fn converse(job: &str) -> Result<(), Fatal> {
    let (mut input, mut output) = private_streams()?;
    // A crash is an expected result here, and must not fill the disk with core files.
    setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) })?;
    let guest = match serde_json::from_str(job)? {
        Job::C(call) => c::load(call),
        Job::Clawpack(call) => clawpack::load(call),
    };
    let mut guest = match guest {
        Ok(guest) => guest,
        Err(cause) => {
            return Ok(writeln!(
                output,
                "{MARK} fatal {}",
                cause.to_string().replace('\n', "\\n")
            )?);
        }
    };
    writeln!(output, "{MARK} hello 1 binary timer {}", guest.features().join(" "))?;

    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let words: Vec<&str> = line.split_whitespace().collect();
        let (count, repeats) = match words[..] {
            ["solve", count, ..] => (count.parse::<usize>()?, None),
            ["time", count, repeats, ..] => (count.parse()?, Some(repeats.parse()?)),
            _ => return Err(format!("unknown request `{line}`").into()),
        };
        let detail = if words.last() == Some(&"flux") { Detail::Flux } else { Detail::Waves };
        let width = 9 + guest.extras();
        let mut bytes = vec![0; count * width * size_of::<f64>()];
        input.read_exact(&mut bytes)?;
        let values = doubles(&bytes);
        let rows = || values.chunks(width);
        let problems: Vec<Problem> =
            rows().map(|row| Problem::from_array(std::array::from_fn(|k| row[k]))).collect();
        let extras: Vec<&[f64]> = rows().map(|row| &row[9..]).collect();
        let (answers, elapsed) = guest.solve(&problems, &extras, repeats.unwrap_or(1));
        bytes.clear();
        answers.iter().for_each(|answer| encode(answer, detail, &mut bytes));
        let seconds = repeats
            .map(|_| format!("{MARK} seconds {}\n", elapsed.as_secs_f64()))
            .unwrap_or_default();
        let (head, tail) =
            (format!("{seconds}{MARK} data {}\n", bytes.len()), format!("{MARK} done\n"));
        output.write_all(&[head.as_bytes(), &bytes, tail.as_bytes()].concat())?;
        line.clear();
    }
    Ok(())
}

pub fn serve(job: &str) -> ExitCode {
    match converse(job) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "{error}");
            ExitCode::from(2)
        }
    }
}
