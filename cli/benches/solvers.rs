//! Every built-in solver, on every workload and in every mode: `cargo bench -- mixed/batch/`.

fn main() -> std::process::ExitCode {
    let solvers = dambreak::builtin_solvers();
    dambreak::bench(&solvers.iter().map(|solver| &**solver).collect::<Vec<_>>(), &[])
}
