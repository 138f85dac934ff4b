//! The command line: a file for each subcommand.

mod bench;
mod check;
mod compare;
mod converge;
mod explain;
mod explore;
mod fuzz;
mod init;
mod list;
mod merge;
mod problem;
mod report;
mod snapshot;
mod solve;
mod wrap;

use crate::context::Context;
use crate::foreign::HOST;
use crate::{Error, Gate, output};
use clap::{CommandFactory, Parser};
use dambreak_core::Solver;
use dambreak_harness::gate::Project;
use dambreak_harness::gate::config::{Config, FILE_NAME};
use dambreak_harness::results::Replay;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Verifies and benchmarks shallow-water Riemann solvers
#[derive(Parser)]
#[command(
    name = "dambreak",
    version,
    max_term_width = 100,
    after_help = "\
A SOLVER is a built-in name, a name from dambreak.toml, or a path such as flux.f90,
swe.cpp:swe::flux, mine.py:hll, hll.m or libmine.so. SOLVER@git:REV is the same at a git revision.

Exit 0: every claim holds. Exit 1: a claim is broken. Exit 2: bad usage, input or set-up."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The configuration [default: dambreak.toml, if it is in this folder]
    #[arg(long, global = true, value_name = "FILE", display_order = 100)]
    config: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 101, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// A file of more [solver.NAME] tables, through which the Python package gives its callables
    #[arg(long, global = true, hide = true, value_name = "FILE")]
    more_solvers: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Options),
    Solve(solve::Options),
    Explain(explain::Options),
    List(list::Options),
    Init(init::Options),
    Fuzz(fuzz::Options),
    Snapshot(snapshot::Options),
    Compare(compare::Options),
    Merge(merge::Options),
    Converge(converge::Options),
    Bench(bench::Options),
    Report(report::Options),
    Explore(explore::Options),
    Wrap(wrap::Options),
    /// Print dambreak.h, the interface for C and C++ solvers
    #[command(after_help = "Example:\n  dambreak header > dambreak.h")]
    Header,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  dambreak completions bash > ~/.local/share/bash-completion/completions/dambreak"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Gate {
    /// Runs the command line, with `solvers` listed beside the built-in ones. Its arguments come before
    /// what is set here.
    ///
    /// The program is run again to host foreign solvers, so `main` should do little before this call.
    pub fn main_with(&self, solvers: Vec<Box<dyn Solver>>) -> ExitCode {
        run(self, solvers).unwrap_or_else(|error| {
            output::remark(&format!("error: {error}"));
            2.into()
        })
    }
}

fn run(gate: &Gate, added: Vec<Box<dyn Solver>>) -> Result<ExitCode, Error> {
    // The way in which the program runs itself is no part of the command line.
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if let [first, job] = &words[..]
        && first == HOST
    {
        return Ok(dambreak_external::serve(job));
    }

    crate::shard_file::invalidate(&words)?;
    let Cli { command, config, threads, more_solvers } = Cli::parse();
    rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).build_global()?;
    let creates_config = matches!(command, Command::Init(_));
    let context = || {
        let is_extended = !added.is_empty() || gate.is_extended();
        let invoked = std::env::args_os().next().filter(|_| is_extended);
        let replay = invoked
            .map_or(Replay::Installed, |path| Replay::Program(path.to_string_lossy().into_owned()));
        let (program, here) = (gate.program(replay)?, Path::new(""));
        let named = config.as_deref().or(gate.config.as_deref());
        let mut project = if creates_config && !named.unwrap_or(Path::new(FILE_NAME)).exists() {
            Project::empty(program, here, named)
        } else {
            Project::open(program, here, named)?
        };
        if let Some(path) = more_solvers {
            project.config.add_solvers(Config::read(&path, &project.program.catalogue)?);
        }
        Ok::<_, Error>(Context::new(project, gate.request.clone(), added))
    };
    match command {
        Command::Check(options) => options.run(&context()?),
        Command::Solve(options) => options.run(&context()?),
        Command::Explain(options) => options.run(&context()?),
        Command::List(options) => options.run(&context()?),
        Command::Init(options) => options.run(&context()?),
        Command::Fuzz(options) => options.run(&context()?),
        Command::Snapshot(options) => options.run(&context()?),
        Command::Compare(options) => options.run(&context()?),
        Command::Merge(options) => options.run(),
        Command::Converge(options) => options.run(&context()?),
        Command::Bench(options) => options.run(&context()?),
        Command::Report(options) => options.run(&context()?),
        Command::Explore(options) => options.run(&context()?),
        Command::Wrap(options) => options.run(&context()?),
        Command::Header => output::print(dambreak_external::C_HEADER).map(|()| ExitCode::SUCCESS),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "dambreak", &mut script);
            output::print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    }
}
