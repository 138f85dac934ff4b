//! Timings of every built-in solver, on the mixed workload and on each family named as an
//! argument: `cargo bench --bench solvers -- near-vacuum`.

use dambreak_cases::Family;
use dambreak_core::lanes::Level;
use dambreak_harness::studies::timing::Schedule;
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let named = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .map(|name| Family::named(&name).map(Some));
    let workloads: Vec<_> = [Ok(None)].into_iter().chain(named).collect::<Result<_, _>>()?;
    let solvers = dambreak::builtin_solvers();
    let solvers: Vec<_> = solvers.iter().map(|solver| &**solver).collect();
    let mut schedule = Schedule::new(Duration::from_millis(500));
    schedule.workloads = workloads;
    let timings = schedule.run(&solvers, &|_| {})?;
    anstream::print!("{}", dambreak_reports::text::timings(&timings, Level::best().name(), None));
    Ok(())
}
