//! The child process that loads a compiled solver and speaks the protocol for it.

#![allow(unsafe_code, reason = "this is the boundary with foreign code, alone in its own process")]

pub mod c;
pub mod clawpack;
mod guest;
mod transverse;
pub mod variables;

use crate::protocol::{MARK, doubles, encode};
use dambreak_core::{Detail, Problem};
use guest::Fatal;
use rustix::process::{Resource, Rlimit, setrlimit};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

pub const HEADER: &str = include_str!("dambreak.h");

/// What the host is to load.
#[derive(Clone, Serialize, Deserialize)]
pub enum Job {
    C(c::Call),
    Clawpack(clawpack::Call),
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
