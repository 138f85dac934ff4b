//! Timing solvers with criterion, on the workloads and with the timer of `dambreak bench`.

use crate::builtin::builtin_solvers;
use crate::gate::remark;
use criterion::{Criterion, Throughput};
use dambreak_cases::unknown_name;
use dambreak_core::Solver;
use dambreak_core::lanes::Level;
use dambreak_harness::Error;
use dambreak_harness::studies::timing::{IS_UNOPTIMISED, Mode, Timer, workload, workloads};
use dambreak_reports::text::UNOPTIMISED;
use std::process::ExitCode;
use std::time::Duration;

/// The whole of a criterion benchmark's `main`: times `solvers`, beside the built-in ones that are named.
///
/// Each benchmark is called `FAMILY/MODE/SOLVER`, and its throughput is in interfaces. criterion's
/// arguments work as usual, as in `cargo bench -- mixed/batch/ --save-baseline before`.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     dambreak::bench(&[&dambreak::Exact], &["hlle", "roe"])
/// }
/// ```
pub fn bench(solvers: &[&dyn Solver], beside: &[&str]) -> ExitCode {
    run(solvers, beside).map_or_else(
        |error| {
            remark(&format!("error: {error}"));
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(own: &[&dyn Solver], beside: &[&str]) -> Result<(), Error> {
    let (known, mut solvers) = (builtin_solvers(), own.to_vec());
    for &name in beside {
        let found = known.iter().find(|solver| solver.name() == name);
        let names = known.iter().map(|solver| solver.name());
        solvers.push(&**found.ok_or_else(|| unknown_name("solver", name, names))?);
    }
    for (k, solver) in solvers.iter().enumerate() {
        if solvers[..k].iter().any(|earlier| earlier.name() == solver.name()) {
            return Err(format!("two solvers are called `{}`", solver.name()).into());
        }
    }
    if IS_UNOPTIMISED {
        remark(&format!("warning: {UNOPTIMISED}"));
    }
    // There are hundreds of benchmarks, and each iteration is already thousands of problems.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(20)
        .nresamples(5_000)
        .configure_from_args();
    for (name, family) in workloads() {
        let problems = workload(family);
        for mode in Mode::ALL {
            let mut group = criterion.benchmark_group(format!("{name}/{}", mode.name()));
            group.throughput(Throughput::Elements(problems.len() as u64));
            for &solver in &solvers {
                let Some(mut timer) = Timer::new(solver, &problems, mode, Level::best())? else {
                    continue;
                };
                if timer.fault.is_none() {
                    group.bench_function(solver.name(), |bencher| {
                        // criterion takes no failure, so a solver that has begun to panic gets a time that shows.
                        bencher.iter_custom(|repeats| {
                            timer.time(repeats).unwrap_or(Duration::from_secs(repeats))
                        });
                    });
                }
                if let Some(fault) = &timer.fault {
                    remark(&format!(
                        "{name}/{}/{} is not timed: {fault}",
                        mode.name(),
                        solver.name()
                    ));
                }
            }
        }
    }
    criterion.final_summary();
    Ok(())
}
