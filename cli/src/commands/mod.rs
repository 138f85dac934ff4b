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

use crate::loaded::HOST;
use crate::project::Project;
use crate::{Error, output};
use clap::{CommandFactory, Parser};
use dambreak_core::Solver;
use dambreak_harness::gate::config::Config;
use std::path::PathBuf;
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

pub(crate) fn run(added: Vec<Box<dyn Solver>>) -> Result<ExitCode, Error> {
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
    let project = || {
        let mut project = Project::open(config, added, !creates_config)?;
        if let Some(path) = more_solvers {
            project.config.add_solvers(Config::read(&path)?);
        }
        Ok::<_, Error>(project)
    };
    match command {
        Command::Check(options) => options.run(&project()?),
        Command::Solve(options) => options.run(&project()?),
        Command::Explain(options) => options.run(&project()?),
        Command::List(options) => options.run(&project()?),
        Command::Init(options) => options.run(&project()?),
        Command::Fuzz(options) => options.run(&project()?),
        Command::Snapshot(options) => options.run(&project()?),
        Command::Compare(options) => options.run(&project()?),
        Command::Merge(options) => options.run(),
        Command::Converge(options) => options.run(&project()?),
        Command::Bench(options) => options.run(&project()?),
        Command::Report(options) => options.run(&project()?),
        Command::Explore(options) => options.run(&project()?),
        Command::Wrap(options) => options.run(&project()?),
        Command::Header => output::print(dambreak_external::C_HEADER).map(|()| ExitCode::SUCCESS),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "dambreak", &mut script);
            output::print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    }
}
